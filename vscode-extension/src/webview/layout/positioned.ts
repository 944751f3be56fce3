// Draws a net whose nodes have their positions already: routes the arcs, then finds room for the captions.
import type { Drawing, DrawnArc, NodeKind, Point } from "../../shared/protocol";
import type { Caption } from "./caption";
import type { Placement } from "./filePositions";
import {
  type Box,
  boxAround,
  centerOf,
  crosses,
  COMPASS,
  distance,
  grown,
  overlap,
  type Segment,
  segmentsOf,
  towards,
} from "./geometry";
import { type Geometry, known, PLACE_SIZE, type Shape } from "./scene";

const CAPTION_GAP = 8;
const DETOURS = [26, -26, 44, -44, 70, -70, 104, -104];

interface Body {
  kind: NodeKind;
  box: Box;
}

function rim({ kind, box }: Body, outside: Point): Point {
  const center = centerOf(box);
  const longerAxis = Math.max(Math.abs(outside.x - center.x), Math.abs(outside.y - center.y)) || 1;
  const stretch = kind === "place" ? 1 : distance(center, outside) / longerAxis;
  return towards(center, outside, (PLACE_SIZE / 2) * stretch);
}

/** The point `share` of the way along the segment, and `offset` to its side. */
function beside([from, to]: Segment, share: number, offset: number): Point {
  const [dx, dy] = [to.x - from.x, to.y - from.y];
  const side = offset / (distance(from, to) || 1);
  return { x: from.x + dx * share - dy * side, y: from.y + dy * share + dx * side };
}

/** The bends that take a segment round the nodes in its way, if a simple detour does. */
function detour(segment: Segment, obstacles: Box[]): Point[] {
  const isClear = (bends: Point[]): boolean =>
    segmentsOf([segment[0], ...bends, segment[1]]).every((part) => !obstacles.some((box) => crosses(part, box)));
  if (isClear([])) {
    return [];
  }
  const ways = DETOURS.flatMap((offset) => {
    const early = Math.min(0.3, 40 / distance(...segment));
    return [[beside(segment, 0.5, offset)], [beside(segment, early, offset), beside(segment, 1 - early, offset)]];
  });
  return ways.find(isClear) ?? [];
}

function route(arc: DrawnArc, hasTwin: boolean, scale: number, bodies: Map<string, Body>): Point[] {
  const [source, target] = [known(bodies, arc.source), known(bodies, arc.target)];
  const [from, to] = [centerOf(source.box), centerOf(target.box)];
  const written = arc.bends.map(({ x, y }) => ({ x: x * scale, y: y * scale }));
  // Some tools list an arc's two ends among its bends.
  let bends = written.filter((bend) => distance(bend, from) > PLACE_SIZE && distance(bend, to) > PLACE_SIZE);
  if (bends.length === 0 && hasTwin) {
    bends = [beside([from, to], 0.5, 12)];
  }
  const obstacles = [...bodies.values()]
    .filter((body) => body !== source && body !== target)
    .map(({ box }) => grown(box, 4));
  bends = segmentsOf([from, ...bends, to])
    .flatMap((segment) => [...detour(segment, obstacles), segment[1]])
    .slice(0, -1);
  return [rim(source, bends[0] ?? to), ...bends, rim(target, bends.at(-1) ?? from)];
}

/** The spots around a node, best first. */
function spotsAround(body: Box, { width, height }: Caption): Shape[] {
  const center = centerOf(body);
  const spot = (x: number, y: number, reachX: number, reachY: number): Shape => ({
    body,
    caption: boxAround(
      { x: center.x + x * (reachX + width / 2), y: center.y + y * (reachY + height / 2) },
      width,
      height,
    ),
    align: x === 0 ? "middle" : x > 0 ? "start" : "end",
  });
  const reach = PLACE_SIZE / 2 + CAPTION_GAP;
  return [
    ...COMPASS.map(([x, y]) => spot(x, y, x * y === 0 ? reach : 4, reach)),
    ...COMPASS.slice(4).map(([x, y]) => spot(x, y, reach, 6)),
    ...COMPASS.slice(4).map(([x, y]) => spot(x, y, -PLACE_SIZE / 2, reach)),
  ];
}

function placeCaptions(
  bodies: Map<string, Body>,
  captions: Map<string, Caption>,
  routes: Point[][],
): Map<string, Shape> {
  const segments = routes.flatMap(segmentsOf);
  const boxes = [...bodies.values()].map(({ box }) => box);
  const shapes = new Map<string, Shape>();
  // The second round lets early captions make way for later ones.
  for (const [id, { box }] of [...bodies, ...bodies]) {
    const caption = known(captions, id);
    const area = grown(box, Math.max(caption.width, caption.height) + 2 * CAPTION_GAP);
    shapes.delete(id);
    const solid = [...boxes, ...Array.from(shapes.values(), (shape) => shape.caption)].filter((other) =>
      overlap(area, other),
    );
    const lines = segments.filter((segment) => crosses(segment, area));
    const cost = ({ caption }: Shape): number =>
      10 * solid.filter((other) => overlap(grown(caption, 3), other)).length +
      lines.filter((line) => crosses(line, caption)).length;
    shapes.set(
      id,
      spotsAround(box, caption).reduce((best, spot) => (cost(spot) < cost(best) ? spot : best)),
    );
  }
  return shapes;
}

export function positioned(drawing: Drawing, captions: Map<string, Caption>, { centers, scale }: Placement): Geometry {
  const bodies = new Map(
    drawing.nodes.map(({ id, kind }) => [id, { kind, box: boxAround(known(centers, id), PLACE_SIZE, PLACE_SIZE) }]),
  );
  const pairs = new Set(drawing.arcs.map(({ source, target }) => JSON.stringify([source, target])));
  const routes = drawing.arcs.map((arc) =>
    route(arc, pairs.has(JSON.stringify([arc.target, arc.source])), scale, bodies),
  );
  return { shapes: placeCaptions(bodies, captions, routes), routes };
}
