// Decides whether the file's positions are usable, and fixes their small flaws.
import type { Drawing, DrawnNode, Point } from "../../shared/protocol";
import { BoxIndex } from "./boxIndex";
import type { Caption } from "./caption";
import { boxAround, COMPASS, contains, distance, grown } from "./geometry";
import { bodyOf, fromFile, known, PLACE_SIZE, type Placement, type Projection } from "./scene";

/** Positions are scaled until neighbours are about this far apart, which leaves room for captions. */
const ROOMY = 84;
/** No two nodes are closer than this on both axes. */
const CLEARANCE = PLACE_SIZE;
/** The distance between nodes that the file puts on one spot. */
const STACK_PITCH = 44;
/** Nodes that are further apart than this are drawn closer. */
const SPARSE = 200;
/** An arrowhead needs this much room between two nodes. */
const LEAST_GAP = 12;

/** Much further out, steps of that size are lost in rounding. */
const FARTHEST = 1e6;

/** The usual distance from a spot to the next. */
function spacingOf(spots: Point[]): number {
  const nearest = spots.map((spot) =>
    spots.reduce((least, other) => (other === spot ? least : Math.min(least, distance(spot, other))), Infinity),
  );
  return nearest.sort((a, b) => a - b)[nearest.length >> 1] ?? Infinity;
}

/** Whether nearly all transitions have room for their names, at the file's own scale. */
function hasRoomForBoxes({ nodes }: Drawing, captions: Map<string, Caption>): boolean {
  const bodies = nodes.flatMap((node) =>
    node.position ? [bodyOf(node, known(captions, node.id), "boxes", node.position)] : [],
  );
  const index = new BoxIndex(bodies, (body) => body);
  return bodies.filter((body) => index.near(grown(body, LEAST_GAP)).length > 1).length * 5 <= bodies.length;
}

/** The best way to draw these positions. `captions` are those that boxes would hold. */
export function projectionFor(drawing: Drawing, captions: Map<string, Caption>): Projection {
  const origin = { x: 0, y: 0 };
  const spacing = spacingOf(stacksOf(drawing).map(({ at }) => at));
  if (!Number.isFinite(spacing) || (spacing <= SPARSE && hasRoomForBoxes(drawing, captions))) {
    return { scale: 1, origin, style: "boxes" };
  }
  return { scale: 2 ** (Math.round(Math.log2(ROOMY / spacing) * 4) / 4), origin, style: "compact" };
}

/** The free spot nearest to `wanted`, on a grid around it. */
function freeSpot(wanted: Point, taken: BoxIndex<Point>, clearance: number): Point {
  const side = 2 * clearance - 0.01;
  const isFree = (spot: Point): boolean => taken.near(boxAround(spot, side, side)).length === 0;
  let spot = isFree(wanted) ? wanted : undefined;
  for (let reach = STACK_PITCH; spot === undefined; reach += STACK_PITCH / 2) {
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

/** The nodes by their position. WoPeD gives all the transitions of one XOR operator the same. */
function stacksOf({ nodes }: Drawing): { at: Point; ids: string[] }[] {
  const stacks = new Map<string, { at: Point; ids: string[] }>();
  for (const { id, position } of nodes) {
    if (position) {
      const key = `${position.x} ${position.y}`;
      const stack = stacks.get(key) ?? { at: position, ids: [] };
      stack.ids.push(id);
      stacks.set(key, stack);
    }
  }
  return [...stacks.values()];
}

/** False for a node that is drawn only because an arc names it: it does not exist, or is on another page. */
export function isPlaceable({ missing, reference, position }: DrawnNode): boolean {
  return !missing && !(reference && position === null);
}

/** Whether most nodes have a position of their own. */
export function hasPositions(drawing: Drawing): boolean {
  return stacksOf(drawing).length * 2 > drawing.nodes.filter(isPlaceable).length;
}

/** `undefined` if the positions are absurd, or too many nodes lie on each other. */
export function filePositions(drawing: Drawing, projection: Projection): Placement | undefined {
  const stacks = stacksOf(drawing).sort((a, b) => a.ids.length - b.ids.length);
  if (stacks.some(({ at }) => !(Math.hypot(at.x, at.y) * projection.scale < FARTHEST))) {
    return undefined;
  }
  const centers = new Map<string, Point>();
  const taken = new BoxIndex<Point>([], (spot) => boxAround(spot, 0, 0));
  const put = (id: string, wanted: Point, clearance: number): boolean => {
    const spot = freeSpot(wanted, taken, clearance);
    centers.set(id, spot);
    taken.insert(spot);
    return spot === wanted;
  };
  let displaced = 0;
  for (const { at, ids } of stacks) {
    // In the order of their neighbours, so that their arcs do not cross.
    const height = (id: string): number =>
      mean(
        neighboursOf(id, drawing).flatMap((other) => centers.get(other) ?? []),
        "y",
      );
    ids.sort((a, b) => height(a) - height(b));
    const { x, y } = fromFile(projection, at);
    ids.forEach((id, index) => {
      displaced += put(id, { x, y: y + (index - (ids.length - 1) / 2) * STACK_PITCH }, CLEARANCE) ? 0 : 1;
    });
    if (displaced > 1 && displaced * 4 > drawing.nodes.length) {
      return undefined;
    }
  }
  for (const { id } of drawing.nodes.filter(({ position }) => position === null)) {
    put(id, nearNeighbours(id, drawing, centers), STACK_PITCH);
  }
  const bends = drawing.arcs.map(({ source, target, bends: written }) => {
    // Some tools list an arc's two ends among its bends.
    const ends = [source, target].map((id) => boxAround(known(centers, id), PLACE_SIZE * 1.6, PLACE_SIZE * 1.6));
    return written.map((bend) => fromFile(projection, bend)).filter((bend) => !ends.some((end) => contains(end, bend)));
  });
  const { scale, origin, style } = projection;
  return { scale, origin, style, centers, bends };
}
