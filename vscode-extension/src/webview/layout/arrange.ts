import type { LayoutChoice } from "../../shared/messages";
import type { Drawing, Point } from "../../shared/protocol";
import { type Caption, captionOf, INSCRIPTION_WIDTH, LINE_HEIGHT, type Measure } from "./caption";
import { filePositions, hasPositions, projectionFor } from "./filePositions";
import { distance, moved, offset } from "./geometry";
import { layered, type RunLayout } from "./layered";
import { positioned } from "./positioned";
import { boundsOf, type Direction, known, type Placement, type Scene, type Style, toFile } from "./scene";

const CAPTION_WIDTHS: Record<Style, number> = { boxes: 112, compact: 84 };

export interface Tools {
  measure: Measure;
  run: RunLayout;
}

/** The picture on screen, and the point of it that the user looks at. */
export interface Earlier {
  scene: Scene;
  focus: Point;
}

function captionsOf({ nodes }: Drawing, style: Style, { measure }: Tools): Map<string, Caption> {
  return new Map(nodes.map((node) => [node.id, captionOf(node, CAPTION_WIDTHS[style], measure)]));
}

function signatureOf({ nodes, arcs }: Drawing, captions: Map<string, Caption>, arrangement: LayoutChoice): string {
  const isFromFile = arrangement === "file";
  return JSON.stringify([
    arrangement,
    nodes.map(({ id, kind, silent, position }) => {
      const { width, height } = known(captions, id);
      return [id, kind, silent, width, height, isFromFile && position];
    }),
    arcs.map(({ source, target, bends, inscription }) => [source, target, inscription?.length, isFromFile && bends]),
  ]);
}

/** Shifts a new placement so that what the user looks at stays where it was. */
function anchored(placement: Placement, { scene, focus }: Earlier): Placement {
  const shared = [...placement.centers].flatMap(([id, from]) => {
    const to = scene.centers.get(id);
    return to ? [{ from, to }] : [];
  });
  // The median of a few, so that the one node that the user just moved does not drag the rest along.
  const nearest = shared.sort((a, b) => distance(a.to, focus) - distance(b.to, focus)).slice(0, 5);
  const shift = (axis: keyof Point): number =>
    nearest.map(({ from, to }) => to[axis] - from[axis]).sort((a, b) => a - b)[nearest.length >> 1] ?? 0;
  const by = { x: shift("x"), y: shift("y") };
  return {
    ...placement,
    origin: moved(placement.origin, by),
    centers: new Map([...placement.centers].map(([id, center]) => [id, moved(center, by)])),
    bends: placement.bends.map((bends) => bends.map((bend) => moved(bend, by))),
  };
}

/** Whether the positions are those of the scene but for a gesture: most nodes stayed, or moved together. */
function continues(scene: Scene, { nodes }: Drawing): boolean {
  const counts = new Map<string, number>();
  let shared = 0;
  for (const { id, position } of nodes) {
    const before = scene.centers.get(id);
    if (before && position) {
      const { x, y } = offset(toFile(scene, before), position);
      const step = `${Math.round(x / 2)} ${Math.round(y / 2)}`;
      counts.set(step, (counts.get(step) ?? 0) + 1);
      shared++;
    }
  }
  const [most = 0, next = 0] = [...counts.values()].sort((a, b) => b - a);
  return shared === 0 ? scene.centers.size <= 1 : (most + next) * 2 > shared;
}

function placedByFile(drawing: Drawing, tools: Tools, earlier: Earlier | undefined): Placement | undefined {
  if (!hasPositions(drawing)) {
    return undefined;
  }
  const isKept = earlier !== undefined && continues(earlier.scene, drawing);
  const projection = isKept ? earlier.scene : projectionFor(drawing, captionsOf(drawing, "boxes", tools));
  // The terms of a reduction outgrow the room that was left for the names.
  if (projection.style === "boxes" && drawing.nodes.some(({ origin }) => origin !== null)) {
    return undefined;
  }
  const placement = filePositions(drawing, projection);
  return placement && earlier && !isKept ? anchored(placement, earlier) : placement;
}

function flowOf({ arcs }: Drawing, { centers }: Placement): Direction | undefined {
  const steps = arcs.map(({ source, target }) => offset(known(centers, source), known(centers, target)));
  const sideways = steps.filter(({ x, y }) => Math.abs(x) >= Math.abs(y)).length;
  const forward = (axis: keyof Point): number => steps.reduce((sum, step) => sum + Math.sign(step[axis]), 0);
  const lead = forward("x") - forward("y") || sideways * 2 - steps.length;
  return lead === 0 ? undefined : lead > 0 ? "right" : "down";
}

/** The automatic layout, in the file's units. */
export function placedAutomatically(
  drawing: Drawing,
  direction: Direction,
  tools: Tools,
  earlier?: Map<string, Point>,
): Promise<Placement> {
  const widths = drawing.arcs.flatMap(({ inscription }) => (inscription === null ? [] : [tools.measure(inscription)]));
  const widest = Math.min(Math.max(0, ...widths), INSCRIPTION_WIDTH);
  const arcRoom = direction === "right" ? widest * 0.8 : Math.min(widest, LINE_HEIGHT / 2);
  return layered(drawing, captionsOf(drawing, "boxes", tools), { direction, arcRoom, earlier }, tools.run);
}

/** Lays a drawing out, changing as little of the earlier picture as it can. */
export async function arrange(drawing: Drawing, choice: LayoutChoice, tools: Tools, earlier?: Earlier): Promise<Scene> {
  let placement = choice === "file" ? placedByFile(drawing, tools, earlier) : undefined;
  const direction = choice === "file" ? (earlier?.scene.flow ?? "down") : choice;
  const arrangement = placement ? "file" : direction;
  const captions = captionsOf(drawing, placement?.style ?? "boxes", tools);
  const signature = signatureOf(drawing, captions, arrangement);
  if (earlier?.scene.signature === signature) {
    return { ...earlier.scene, drawing, captions, choice };
  }
  const flow = (placement && flowOf(drawing, placement)) ?? direction;
  if (placement === undefined) {
    const kept = drawing.nodes.filter(({ id }) => earlier?.scene.shapes.has(id)).length;
    const isAlike = earlier?.scene.arrangement === arrangement && kept * 2 >= drawing.nodes.length;
    const fresh = await placedAutomatically(drawing, direction, tools, isAlike ? earlier.scene.centers : undefined);
    placement = earlier ? anchored(fresh, earlier) : fresh;
  }
  const geometry = positioned(drawing, captions, placement);
  const bounds = boundsOf(geometry);
  return { ...placement, ...geometry, drawing, captions, bounds, choice, arrangement, flow, signature };
}
