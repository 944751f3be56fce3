import type { LayoutChoice } from "../../shared/messages";
import type { Drawing, Point } from "../../shared/protocol";
import { type Caption, captionOf, type Measure } from "./caption";
import { filePositions } from "./filePositions";
import { centerOf, distance, moved } from "./geometry";
import { layered, type RunLayout } from "./layered";
import { positioned } from "./positioned";
import { boundsOf, type Geometry, type Scene } from "./scene";

const CAPTION_WIDTHS: Record<LayoutChoice, number> = { file: 84, down: 168, right: 108 };

export interface Tools {
  measure: Measure;
  run: RunLayout;
}

/** The picture on screen, and the point of it that the user looks at. */
export interface Earlier {
  scene: Scene;
  focus: Point;
}

function signatureOf({ nodes, arcs }: Drawing, captions: Map<string, Caption>, arrangement: LayoutChoice): string {
  const isFromFile = arrangement === "file";
  return JSON.stringify([
    arrangement,
    nodes.map(({ id, kind, position }) => [
      id,
      kind,
      captions.get(id)?.width,
      captions.get(id)?.height,
      isFromFile && position,
    ]),
    arcs.map(({ source, target, bends }) => [source, target, isFromFile && bends]),
  ]);
}

/** Shifts a new layout so that what the user looks at stays where it was. */
function anchored(geometry: Geometry, { scene, focus }: Earlier): Geometry {
  const shared = [...geometry.shapes].flatMap(([id, { body }]) => {
    const before = scene.shapes.get(id);
    return before ? [{ from: centerOf(body), to: centerOf(before.body) }] : [];
  });
  // The median of a few, so that the one node that the user just moved does not drag the rest along.
  const nearest = shared.sort((a, b) => distance(a.to, focus) - distance(b.to, focus)).slice(0, 5);
  const shift = (axis: keyof Point): number =>
    nearest.map(({ from, to }) => to[axis] - from[axis]).sort((a, b) => a - b)[nearest.length >> 1] ?? 0;
  const by = { x: shift("x"), y: shift("y") };
  return {
    shapes: new Map(
      [...geometry.shapes].map(([id, shape]) => [
        id,
        { ...shape, body: moved(shape.body, by), caption: moved(shape.caption, by) },
      ]),
    ),
    routes: geometry.routes.map((route) => route.map((point) => moved(point, by))),
  };
}

/** Lays a drawing out, changing as little of the earlier picture as it can. */
export async function arrange(drawing: Drawing, choice: LayoutChoice, tools: Tools, earlier?: Earlier): Promise<Scene> {
  const placement = choice === "file" ? filePositions(drawing) : undefined;
  const direction = choice === "right" ? "right" : "down";
  const arrangement = placement ? "file" : direction;
  const captions = new Map(
    drawing.nodes.map((node) => [node.id, captionOf(node, CAPTION_WIDTHS[arrangement], tools.measure)]),
  );
  const signature = signatureOf(drawing, captions, arrangement);
  if (earlier?.scene.signature === signature) {
    return { ...earlier.scene, drawing, captions, choice };
  }
  const kept = drawing.nodes.filter(({ id }) => earlier?.scene.shapes.has(id)).length;
  const alike = earlier?.scene.arrangement === arrangement && kept * 2 >= drawing.nodes.length ? earlier : undefined;
  const fresh = placement
    ? positioned(drawing, captions, placement)
    : await layered(drawing, captions, direction, alike?.scene.shapes, tools.run);
  const geometry = earlier ? anchored(fresh, earlier) : fresh;
  return { ...geometry, drawing, captions, bounds: boundsOf(geometry), choice, arrangement, signature };
}
