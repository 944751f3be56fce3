// What a drag does, for each thing that can be dragged.
import type { DrawnNode, NodeKind, Point } from "../../shared/protocol";
import { type Box, boxAround, boxBetween, distance, moved, nearestOn, offset, type Segment } from "../layout/geometry";
import { routeThrough } from "../layout/routes";
import { type Figure, known, type Scene } from "../layout/scene";
import { addAt, connect } from "./commands";
import type { Editor } from "./editor";
import { arcAt, arcCalled, arcsOf, type LaidArc, nodeAt, nodesIn } from "./finding";
import { bendsAfterMove, footprint, snapped, type Snapped } from "./placing";
import { otherKind } from "./plan";

/** In pixels on screen. */
const SNAP_REACH = 7;
const DROP_REACH = 10;
/** A connection that ends nearer than this to where it began was a slip, and adds no node. */
const SHORTEST_CONNECTION = 45;

/** What is drawn over the picture during a drag. */
export interface Preview {
  /** Nodes and arcs that are drawn faintly in the picture, because they are being moved. */
  lifted?: string[];
  /** How far the lifted nodes have moved. */
  by?: Point;
  routes?: Point[][];
  guides?: Segment[];
  lasso?: Box;
  newNode?: Figure;
  /** The node or arc that a drop would go to. */
  target?: string;
}

/** What a drop at this point would look like, and what it would do. */
export type Tool = (point: Point, isFree: boolean) => Preview & { drop: () => void };

function pixels({ stage }: Editor, count: number): number {
  return count / stage.camera.frame.scale;
}

function snap(editor: Editor, scene: Scene, point: Point, others: Point[], isFree: boolean): Snapped {
  return isFree ? { at: point, guides: [] } : snapped(scene, point, others, pixels(editor, SNAP_REACH));
}

function dot(point: Point): Figure {
  return { body: boxAround(point, 0, 0), isRound: true };
}

function newFigure(scene: Scene, kind: NodeKind, center: Point): Figure {
  return { body: footprint(scene, kind, center), isRound: kind === "place" };
}

/** Moves nodes. One that has no arcs yet can be dropped on an arc. */
export function moveTool(editor: Editor, scene: Scene, held: DrawnNode, start: Point): Tool {
  const ids = editor.selection.filter((id) => scene.shapes.has(id));
  const nodes = new Set(ids);
  const arcs = arcsOf(scene, ids);
  const stretched = arcs.filter(({ source, target }) => nodes.has(source) !== nodes.has(target));
  const lifted = [...ids, ...arcs.map(({ id }) => id)];
  const others = [...scene.centers].filter(([id]) => !nodes.has(id)).map(([, center]) => center);
  const center = known(scene.centers, held.id);
  return (point, isFree) => {
    const { at, guides } = snap(editor, scene, moved(center, offset(start, point)), others, isFree);
    const by = offset(center, at);
    const figure = (id: string): Figure => {
      const { body, isRound } = known(scene.shapes, id);
      return { body: nodes.has(id) ? moved(body, by) : body, isRound };
    };
    const routes = stretched.map((arc) =>
      routeThrough(figure(arc.source), bendsAfterMove(scene, arc, nodes, by), figure(arc.target)),
    );
    const target = lifted.length === 1 ? arcAt(scene, at, pixels(editor, DROP_REACH)) : undefined;
    const drop = (): void => {
      if (target) {
        void editor.change((plan) => plan.insert(arcCalled(plan.scene, target.id) ?? target, held.kind, at, held.id));
      } else if (by.x !== 0 || by.y !== 0) {
        editor.rearrange((plan) => plan.move(ids, by));
      }
    };
    return { lifted, by, routes, guides, target: target?.id, drop };
  };
}

/** Draws an arc to a node, or to a new one. */
export function connectTool(editor: Editor, scene: Scene, source: DrawnNode): Tool {
  const from = known(scene.shapes, source.id);
  const others = [...scene.centers.values()];
  return (point, isFree) => {
    const target = nodeAt(scene, point, pixels(editor, DROP_REACH));
    if (target && target.id !== source.id) {
      const routes = [routeThrough(from, [], known(scene.shapes, target.id))];
      return { routes, target: target.id, drop: () => connect(editor, source, target) };
    }
    if (
      nodeAt(scene, point, SHORTEST_CONNECTION / 2) ||
      distance(point, known(scene.centers, source.id)) < SHORTEST_CONNECTION
    ) {
      return { routes: target ? [] : [routeThrough(from, [], dot(point))], drop: () => undefined };
    }
    const { at, guides } = snap(editor, scene, point, others, isFree);
    const kind = otherKind(source.kind);
    const newNode = newFigure(scene, kind, at);
    const drop = (): void => editor.create((plan) => plan.append(source, kind, at), at);
    return { routes: [routeThrough(from, [], newNode)], guides, newNode, drop };
  };
}

/** Brings a new node from the palette. */
export function createTool(editor: Editor, scene: Scene, kind: NodeKind): Tool {
  const others = [...scene.centers.values()];
  return (point, isFree) => {
    const { at, guides } = snap(editor, scene, point, others, isFree);
    const target = arcAt(scene, point, pixels(editor, DROP_REACH))?.id;
    return { newNode: newFigure(scene, kind, at), guides, target, drop: () => addAt(editor, kind, at, target) };
  };
}

/** Drags the point with this index in the arc's route, or a new one before it. A bend that is pulled straight goes. */
export function bendTool(editor: Editor, scene: Scene, arc: LaidArc, index: number, isNew: boolean): Tool {
  const [source, target] = [known(scene.shapes, arc.source), known(scene.shapes, arc.target)];
  const inner = arc.route.slice(1, -1);
  const [before, after] = [inner.slice(0, index - 1), inner.slice(isNew ? index - 1 : index)];
  const neighbours: Segment = [
    before.at(-1) ?? known(scene.centers, arc.source),
    after[0] ?? known(scene.centers, arc.target),
  ];
  return (point, isFree) => {
    const { at, guides } = snap(editor, scene, point, neighbours, isFree);
    const isStraight = distance(nearestOn(neighbours, at), at) < pixels(editor, SNAP_REACH);
    const bends = [...before, ...(isStraight ? [] : [at]), ...after];
    const drop = (): void => editor.rearrange((plan) => plan.bend(arc.id, bends));
    return { lifted: [arc.id], routes: [routeThrough(source, bends, target)], guides, drop };
  };
}

/** Drags one end of an arc to another node of that kind. */
export function reconnectTool(editor: Editor, scene: Scene, arc: LaidArc, end: "source" | "target"): Tool {
  const fixed = known(scene.shapes, arc[end === "source" ? "target" : "source"]);
  return (point) => {
    const node = nodeAt(scene, point, pixels(editor, DROP_REACH));
    const target = node && known(scene.shapes, node.id).isRound !== fixed.isRound ? node.id : undefined;
    const loose = target === undefined ? dot(point) : known(scene.shapes, target);
    const drop = (): void => {
      if (target !== undefined && target !== arc[end]) {
        void editor.change((plan) => plan.reconnect(arc, end, target));
      }
    };
    const route = end === "source" ? routeThrough(loose, [], fixed) : routeThrough(fixed, [], loose);
    return { lifted: [arc.id], routes: [route], target, drop };
  };
}

export function lassoTool(editor: Editor, scene: Scene, start: Point): Tool {
  return (point) => {
    const lasso = boxBetween(start, point);
    return { lasso, drop: () => editor.select([...new Set([...editor.selection, ...nodesIn(scene, lasso)])]) };
  };
}
