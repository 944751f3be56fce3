import type { Point } from "../../shared/protocol";

export interface Box extends Point {
  width: number;
  height: number;
}

export type Segment = [Point, Point];

/** Down, up, right and left, and then the four diagonals. */
// prettier-ignore
export const COMPASS = [[0, 1], [0, -1], [1, 0], [-1, 0], [1, 1], [-1, 1], [1, -1], [-1, -1]] as const;

export function boxAround({ x, y }: Point, width: number, height: number): Box {
  return { x: x - width / 2, y: y - height / 2, width, height };
}

export function centerOf({ x, y, width, height }: Box): Point {
  return { x: x + width / 2, y: y + height / 2 };
}

export function grown({ x, y, width, height }: Box, margin: number): Box {
  return { x: x - margin, y: y - margin, width: width + 2 * margin, height: height + 2 * margin };
}

export function moved<T extends Point>(item: T, by: Point): T {
  return { ...item, x: item.x + by.x, y: item.y + by.y };
}

export function distance(a: Point, b: Point): number {
  return Math.hypot(a.x - b.x, a.y - b.y);
}

/** The point that lies `length` along the line from `from` to `to`. */
export function towards(from: Point, to: Point, length: number): Point {
  const share = length / (distance(from, to) || 1);
  return { x: from.x + (to.x - from.x) * share, y: from.y + (to.y - from.y) * share };
}

export function union(boxes: Box[]): Box {
  let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const { x, y, width, height } of boxes) {
    [left, top] = [Math.min(left, x), Math.min(top, y)];
    [right, bottom] = [Math.max(right, x + width), Math.max(bottom, y + height)];
  }
  return boxes.length === 0
    ? boxAround({ x: 0, y: 0 }, 0, 0)
    : { x: left, y: top, width: right - left, height: bottom - top };
}

export function overlap(a: Box, b: Box): boolean {
  return a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;
}

export function segmentsOf(route: Point[]): Segment[] {
  return route.slice(1).map((to, index) => [route[index] ?? to, to]);
}

/** Whether the segment passes through the box, by Liang and Barsky's clipping. */
export function crosses([from, to]: Segment, box: Box): boolean {
  let [enter, leave] = [0, 1];
  const clip = (start: number, step: number, low: number, high: number): boolean => {
    if (step === 0) {
      return low < start && start < high;
    }
    const [a, b] = [(low - start) / step, (high - start) / step];
    [enter, leave] = [Math.max(enter, Math.min(a, b)), Math.min(leave, Math.max(a, b))];
    return enter < leave;
  };
  return (
    clip(from.x, to.x - from.x, box.x, box.x + box.width) && clip(from.y, to.y - from.y, box.y, box.y + box.height)
  );
}

export function contains({ x, y, width, height }: Box, point: Point): boolean {
  return x <= point.x && point.x <= x + width && y <= point.y && point.y <= y + height;
}

/** The step that leads from one point to another. */
export function offset(from: Point, to: Point): Point {
  return { x: to.x - from.x, y: to.y - from.y };
}

export function midpoint(a: Point, b: Point): Point {
  return { x: (a.x + b.x) / 2, y: (a.y + b.y) / 2 };
}

export function boxBetween(a: Point, b: Point): Box {
  return boxAround(midpoint(a, b), Math.abs(a.x - b.x), Math.abs(a.y - b.y));
}

/** The point of the segment that is nearest to `point`. */
export function nearestOn([from, to]: Segment, point: Point): Point {
  const [along, aside, length] = [offset(from, to), offset(from, point), distance(from, to)];
  const reach = (along.x * aside.x + along.y * aside.y) / (length || 1);
  return towards(from, to, Math.min(Math.max(reach, 0), length));
}

export function longestSegment(route: Point[]): Segment | undefined {
  return segmentsOf(route).sort((a, b) => distance(...b) - distance(...a))[0];
}
