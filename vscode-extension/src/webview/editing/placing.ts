// Where new and moved nodes go. All points are in the scene's coordinates.
import type { NodeKind, Point } from "../../shared/protocol";
import { type Box, boxAround, centerOf, moved, overlap, type Segment } from "../layout/geometry";
import { fromFile, known, PLACE_SIZE, type Scene, toFile } from "../layout/scene";
import type { LaidArc } from "./finding";

/** In the file's units. */
const GRID = 10;

/** From one node to the next: along the flow, and across it to the next branch. */
export function stepsOf({ style, flow }: Scene): { along: Point; across: Point } {
  const [along, across] = style === "compact" ? [84, 84] : flow === "right" ? [110, 80] : [70, 160];
  return flow === "right"
    ? { along: { x: along, y: 0 }, across: { x: 0, y: across } }
    : { along: { x: 0, y: along }, across: { x: across, y: 0 } };
}

export function times({ x, y }: Point, factor: number): Point {
  return { x: x * factor, y: y * factor };
}

/** About what a new node will cover once it has a name. */
export function footprint({ style }: Scene, kind: NodeKind, center: Point): Box {
  const isBox = kind === "transition" && style === "boxes";
  return isBox ? boxAround(center, 100, 32) : boxAround(center, PLACE_SIZE, PLACE_SIZE);
}

/** The step across the flow, as short as can be, that takes all these boxes clear of the nodes. */
export function sidestep(scene: Scene, boxes: Box[]): Point {
  const { across } = stepsOf(scene);
  const bodies = Array.from(scene.shapes.values(), ({ body }) => body);
  for (let tries = 0; ; tries++) {
    const step = times(across, tries % 2 === 1 ? (tries + 1) / 2 : -tries / 2);
    const shifted = boxes.map((box) => moved(box, step));
    // Other tools show nothing above or left of zero.
    const isOnPage = tries % 2 === 1 || tries === 0 || shifted.every((box) => isPositive(toFile(scene, centerOf(box))));
    if (isOnPage && !shifted.some((box) => bodies.some((body) => overlap(box, body)))) {
      return step;
    }
  }
}

function isPositive({ x, y }: Point): boolean {
  return x > 0 && y > 0;
}

export interface Snapped {
  at: Point;
  /** From the point to each one that it is in line with. */
  guides: Segment[];
}

/** Draws a point into line with others that are within `reach` of that, and else onto the grid. */
export function snapped(scene: Scene, point: Point, others: Point[], reach: number): Snapped {
  const { x, y } = toFile(scene, point);
  const onGrid = fromFile(scene, { x: Math.round(x / GRID) * GRID, y: Math.round(y / GRID) * GRID });
  const partner = (axis: keyof Point, other: keyof Point): Point | undefined =>
    others
      .filter((candidate) => Math.abs(candidate[axis] - point[axis]) <= reach)
      .sort((a, b) => Math.abs(a[other] - point[other]) - Math.abs(b[other] - point[other]))[0];
  const [above, beside] = [partner("x", "y"), partner("y", "x")];
  const at = { x: (above ?? onGrid).x, y: (beside ?? onGrid).y };
  return { at, guides: [above, beside].flatMap((other): Segment[] => (other ? [[at, other]] : [])) };
}

/** The arc's bends once these nodes have moved. A stretch that leaves a node level or upright stays so. */
export function bendsAfterMove(scene: Scene, arc: LaidArc, nodes: Set<string>, by: Point): Point[] {
  const { ownBends, source, target } = arc;
  if (nodes.has(source) && nodes.has(target)) {
    return ownBends.map((bend) => moved(bend, by));
  }
  const [end, index] = nodes.has(source) ? [source, 0] : [target, ownBends.length - 1];
  const { x, y, width, height } = known(scene.shapes, end).body;
  return ownBends.map((bend, at) => {
    if (at === index && x <= bend.x && bend.x <= x + width) {
      return { x: bend.x + by.x, y: bend.y };
    }
    return at === index && y <= bend.y && bend.y <= y + height ? { x: bend.x, y: bend.y + by.y } : bend;
  });
}
