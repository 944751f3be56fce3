import type { LayoutChoice } from "../../shared/messages";
import type { Drawing, Point } from "../../shared/protocol";
import type { Caption } from "./caption";
import { type Box, boxAround, union } from "./geometry";

export const PLACE_SIZE = 28;

/** Where one node and its caption are. */
export interface Shape {
  body: Box;
  caption: Box;
  align: "start" | "middle" | "end";
}

export interface Geometry {
  shapes: Map<string, Shape>;
  /** For each arc of the drawing, the points from the rim of its source to the rim of its target. */
  routes: Point[][];
}

/** A drawing, laid out. */
export interface Scene extends Geometry {
  drawing: Drawing;
  captions: Map<string, Caption>;
  bounds: Box;
  /** What was asked for, and what it came to: `down` where the file has no usable positions. */
  choice: LayoutChoice;
  arrangement: LayoutChoice;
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
