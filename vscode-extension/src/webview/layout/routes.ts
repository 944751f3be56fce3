// The lines of the arcs, from the nodes' shapes and the bends.
import type { DrawnArc, Point } from "../../shared/protocol";
import { BoxIndex } from "./boxIndex";
import {
  type Box,
  boxBetween,
  centerOf,
  contains,
  crosses,
  distance,
  grown,
  type Segment,
  segmentsOf,
  towards,
} from "./geometry";
import { type Figure, known } from "./scene";

/** How far to each side an arc may swerve to miss a node, the least first. */
const DETOURS = [30, -30, 48, -48, 74, -74, 108, -108];
/** The distance between the middles of two arcs that join the same nodes. */
const TWIN_GAP = 20;

/** Where a line from outside meets the figure. A box is met at a right angle where it can be. */
function rim({ body, isRound }: Figure, outside: Point): Point {
  const center = centerOf(body);
  if (isRound) {
    return towards(center, outside, body.width / 2);
  }
  const [dx, dy] = [outside.x - center.x, outside.y - center.y];
  const [halfWidth, halfHeight] = [body.width / 2, body.height / 2];
  if (Math.abs(dx) < halfWidth) {
    return { x: outside.x, y: center.y + Math.sign(dy) * halfHeight };
  }
  if (Math.abs(dy) < halfHeight) {
    return { x: center.x + Math.sign(dx) * halfWidth, y: outside.y };
  }
  const share = Math.min(halfWidth / Math.abs(dx), halfHeight / Math.abs(dy));
  return { x: center.x + dx * share, y: center.y + dy * share };
}

export function routeThrough(source: Figure, bends: Point[], target: Figure): Point[] {
  const seen = bends.filter((bend) => !contains(source.body, bend) && !contains(target.body, bend));
  // A straight line leaves a circle towards the spot where it meets the box.
  const aim = (from: Figure, to: Figure): Point => (from.isRound ? rim(to, centerOf(from.body)) : centerOf(to.body));
  return [rim(source, seen[0] ?? aim(source, target)), ...seen, rim(target, seen.at(-1) ?? aim(target, source))];
}

/** The point `share` of the way along the segment, and `offset` to its side. */
function beside([from, to]: Segment, share: number, offset: number): Point {
  const [dx, dy] = [to.x - from.x, to.y - from.y];
  const side = offset / (distance(from, to) || 1);
  return { x: from.x + dx * share - dy * side, y: from.y + dy * share + dx * side };
}

/** A straight route, or one that goes round the nodes in its way if a simple detour does. */
function clearRoute(source: Figure, target: Figure, bodies: BoxIndex<Box>): Point[] {
  const isClear = (route: Point[]): boolean =>
    segmentsOf(route).every((part) =>
      bodies
        .near(grown(boxBetween(...part), 4))
        .every((body) => body === source.body || body === target.body || !crosses(part, grown(body, 4))),
    );
  const straight = routeThrough(source, [], target);
  if (isClear(straight)) {
    return straight;
  }
  const line: Segment = [centerOf(source.body), centerOf(target.body)];
  const early = Math.min(0.3, 40 / distance(...line));
  const ways = DETOURS.flatMap((offset) => [
    [beside(line, 0.5, offset)],
    [beside(line, early, offset), beside(line, 1 - early, offset)],
  ]);
  return ways.map((bends) => routeThrough(source, bends, target)).find(isClear) ?? straight;
}

export function routesOf(arcs: DrawnArc[], bends: Point[][], figures: Map<string, Figure>): Point[][] {
  const bodies = new BoxIndex(
    Array.from(figures.values(), ({ body }) => body),
    (body) => body,
  );
  const pairOf = ({ source, target }: DrawnArc): string => JSON.stringify([source, target].sort());
  const twins = new Map<string, DrawnArc[]>();
  for (const arc of arcs.filter((_, index) => bends[index]?.length === 0)) {
    twins.set(pairOf(arc), [...(twins.get(pairOf(arc)) ?? []), arc]);
  }
  return arcs.map((arc, index) => {
    const [source, target] = [known(figures, arc.source), known(figures, arc.target)];
    const own = bends[index] ?? [];
    if (own.length > 0) {
      return routeThrough(source, own, target);
    }
    const all = known(twins, pairOf(arc));
    if (all.length === 1) {
      return clearRoute(source, target, bodies);
    }
    const [from = centerOf(source.body), to = from] = routeThrough(source, [], target);
    const side = (all.indexOf(arc) - (all.length - 1) / 2) * (arc.source < arc.target ? TWIN_GAP : -TWIN_GAP);
    return routeThrough(source, [beside([from, to], 0.5, side)], target);
  });
}
