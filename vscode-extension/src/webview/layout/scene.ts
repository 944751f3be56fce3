import type { LayoutChoice } from "../../shared/messages";
import type { Drawing, DrawnNode, Point } from "../../shared/protocol";
import type { Caption } from "./caption";
import { type Box, boxAround, union } from "./geometry";

export const PLACE_SIZE = 28;
const SILENT_SIZE = 20;
const SMALLEST_BOX = { width: 40, height: 30 };
const BOX_PADDING = { x: 16, y: 12 };

export type Direction = "down" | "right";

/** A transition is a box with its name inside, or, where the file's positions leave no room, a square with it outside. */
export type Style = "boxes" | "compact";

/** How the file's positions are drawn: each is multiplied by `scale`, and counts from `origin`. */
export interface Projection {
  scale: number;
  origin: Point;
  style: Style;
}

/** Where the nodes and bends are. The rest of the picture follows from it, whoever chose them. */
export interface Placement extends Projection {
  centers: Map<string, Point>;
  /** For each arc of the drawing. */
  bends: Point[][];
}

export function toFile({ scale, origin }: Projection, { x, y }: Point): Point {
  return { x: Math.round((x - origin.x) / scale), y: Math.round((y - origin.y) / scale) };
}

export function fromFile({ scale, origin }: Projection, { x, y }: Point): Point {
  return { x: x * scale + origin.x, y: y * scale + origin.y };
}

export function holdsCaption({ kind, silent }: DrawnNode, style: Style): boolean {
  return kind === "transition" && !silent && style === "boxes";
}

export function bodyOf(node: DrawnNode, caption: Caption, style: Style, center: Point): Box {
  if (holdsCaption(node, style)) {
    const width = Math.max(caption.width + BOX_PADDING.x, SMALLEST_BOX.width);
    return boxAround(center, width, Math.max(caption.height + BOX_PADDING.y, SMALLEST_BOX.height));
  }
  const size = node.silent ? SILENT_SIZE : PLACE_SIZE;
  return boxAround(center, size, size);
}

export interface Figure {
  body: Box;
  isRound: boolean;
}

/** Where one node and its caption are. */
export interface Shape extends Figure {
  caption: Box;
  align: "start" | "middle" | "end";
}

export interface Geometry {
  shapes: Map<string, Shape>;
  /** For each arc of the drawing, the points from the rim of its source to the rim of its target. */
  routes: Point[][];
}

/** A drawing, laid out. */
export interface Scene extends Geometry, Placement {
  drawing: Drawing;
  captions: Map<string, Caption>;
  bounds: Box;
  /** What was asked for, and what it came to: a direction where the file has no usable positions. */
  choice: LayoutChoice;
  arrangement: LayoutChoice;
  /** The way that most arcs point. */
  flow: Direction;
  /** Equal for drawings that have the same geometry. */
  signature: string;
}

export function boundsOf({ shapes, routes }: Geometry): Box {
  const nodes = [...shapes.values()].flatMap(({ body, caption }) => [body, caption]);
  return union([...nodes, ...routes.flat().map((point) => boxAround(point, 0, 0))]);
}

/** The extent of each of these nodes that the scene has. */
export function boxesOf(scene: Scene, ids: string[]): Box[] {
  return ids.flatMap((id) => scene.shapes.get(id) ?? []).map(({ body, caption }) => union([body, caption]));
}

/** A map's value for a key that must be there. */
export function known<Key, Value>(map: Map<Key, Value>, key: Key): Value {
  const value = map.get(key);
  if (value === undefined) {
    throw new Error(`The layout lost ${String(key)}.`);
  }
  return value;
}
