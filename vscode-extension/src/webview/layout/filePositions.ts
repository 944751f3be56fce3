// Decides whether the file's positions are usable, and mends their small flaws.
import type { Drawing, Point } from "../../shared/protocol";
import { COMPASS, distance } from "./geometry";

/** Positions are scaled until neighbours are about this far apart, which leaves room for captions. */
const ROOMY = 84;
/** No two nodes are closer than this on both axes. */
const CLEARANCE = 44;

/** Much further out, steps of that size are lost in rounding. */
const FARTHEST = 1e6;

export interface Placement {
  centers: Map<string, Point>;
  scale: number;
}

/** In coarse steps, so that moving one node does not resize the picture. */
function scaleFor(spots: Point[]): number {
  const nearest = spots.map((spot) =>
    spots.reduce((least, other) => (other === spot ? least : Math.min(least, distance(spot, other))), Infinity),
  );
  const median = nearest.sort((a, b) => a - b)[nearest.length >> 1] ?? Infinity;
  return Number.isFinite(median) ? 2 ** (Math.round(Math.log2(ROOMY / median) * 4) / 4) : 1;
}

/** The free spot nearest to `wanted`, on a grid around it. */
function freeSpot(wanted: Point, taken: Point[]): Point {
  const isFree = (spot: Point): boolean =>
    taken.every(({ x, y }) => Math.max(Math.abs(x - spot.x), Math.abs(y - spot.y)) >= CLEARANCE - 0.01);
  let spot = isFree(wanted) ? wanted : undefined;
  for (let reach = CLEARANCE / 2; spot === undefined; reach += CLEARANCE / 2) {
    spot = COMPASS.map(([x, y]) => ({ x: wanted.x + x * reach, y: wanted.y + y * reach })).find(isFree);
  }
  return spot;
}

function neighboursOf(id: string, { arcs }: Drawing): string[] {
  return arcs.flatMap(({ source, target }) => (source === id ? [target] : target === id ? [source] : []));
}

function mean(points: Point[], axis: keyof Point): number {
  return points.reduce((sum, point) => sum + point[axis], 0) / (points.length || 1);
}

/** Between the neighbours that have a position, or below all else if none has. */
function nearNeighbours(id: string, drawing: Drawing, centers: Map<string, Point>): Point {
  const points = neighboursOf(id, drawing).flatMap((neighbour) => centers.get(neighbour) ?? []);
  if (points.length === 0) {
    const all = [...centers.values()];
    return { x: Math.min(...all.map(({ x }) => x)), y: Math.max(...all.map(({ y }) => y)) + ROOMY };
  }
  return { x: mean(points, "x"), y: mean(points, "y") + (points.length === 1 ? ROOMY : 0) };
}

/** `undefined` if too many nodes have no position, share one, or lie on each other. */
export function filePositions(drawing: Drawing): Placement | undefined {
  // WoPeD gives all the transitions of one XOR operator the same position.
  const stacks = new Map<string, { at: Point; ids: string[] }>();
  for (const { id, position } of drawing.nodes) {
    if (position) {
      const key = `${position.x} ${position.y}`;
      const stack = stacks.get(key) ?? { at: position, ids: [] };
      stack.ids.push(id);
      stacks.set(key, stack);
    }
  }
  if (stacks.size * 2 <= drawing.nodes.length) {
    return undefined;
  }
  const scale = scaleFor([...stacks.values()].map(({ at }) => at));
  if ([...stacks.values()].some(({ at }) => !(Math.hypot(at.x, at.y) * scale < FARTHEST))) {
    return undefined;
  }
  const centers = new Map<string, Point>();
  const taken: Point[] = [];
  const put = (id: string, wanted: Point): boolean => {
    const spot = freeSpot(wanted, taken);
    centers.set(id, spot);
    taken.push(spot);
    return spot === wanted;
  };
  let displaced = 0;
  for (const { at, ids } of [...stacks.values()].sort((a, b) => a.ids.length - b.ids.length)) {
    // In the order of their neighbours, so that their arcs do not cross.
    const height = (id: string): number =>
      mean(
        neighboursOf(id, drawing).flatMap((other) => centers.get(other) ?? []),
        "y",
      );
    ids.sort((a, b) => height(a) - height(b));
    ids.forEach((id, index) => {
      const fits = put(id, { x: at.x * scale, y: at.y * scale + (index - (ids.length - 1) / 2) * CLEARANCE });
      displaced += fits ? 0 : 1;
    });
    if (displaced * 4 > drawing.nodes.length) {
      return undefined;
    }
  }
  for (const { id } of drawing.nodes.filter(({ position }) => position === null)) {
    put(id, nearNeighbours(id, drawing, centers));
  }
  return { centers, scale };
}
