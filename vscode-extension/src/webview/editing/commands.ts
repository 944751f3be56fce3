// What the pad, the palette and the keys can do. Each works on the selection.
import type { DrawnNode, NodeKind, Point, Refinement } from "../../shared/protocol";
import { ask } from "../host";
import { placedAutomatically } from "../layout/arrange";
import { browserTools } from "../layout/browserTools";
import { boxAround, longestSegment, midpoint, moved, union } from "../layout/geometry";
import { boxesOf, known, type Scene } from "../layout/scene";
import type { Editor } from "./editor";
import { arcCalled, arcsOf, type LaidArc, nodeCalled, nodeTowards } from "./finding";
import { footprint, sidestep } from "./placing";
import type { Plan } from "./plan";

/** The selected node's center, or else the middle of the view. */
function here({ stage, selection }: Editor): Point {
  return stage.scene?.centers.get(selection[0] ?? "") ?? stage.camera.frame.center;
}

export function middleOf({ route }: LaidArc): Point {
  const origin = { x: 0, y: 0 };
  return midpoint(...(longestSegment(route) ?? [origin, origin]));
}

/** Adds a node after the selected node, on the selected arc, or else in the middle of the view. */
export function add(editor: Editor, kind: NodeKind): void {
  const { center } = editor.stage.camera.frame;
  editor.create((plan, [id]) => {
    const { scene } = plan;
    const [node, arc] = [nodeCalled(scene, id), arcCalled(scene, id)];
    if (node) {
      plan.append(node, kind);
    } else if (arc) {
      plan.insert(arc, kind, middleOf(arc));
    } else {
      plan.addNode(kind, plan.isFluid ? undefined : moved(center, sidestep(scene, [footprint(scene, kind, center)])));
    }
  }, here(editor));
}

/** Adds a node at a point, or on the arc that runs there. */
export function addAt(editor: Editor, kind: NodeKind, center: Point, onArc?: string): void {
  editor.create((plan) => {
    const arc = arcCalled(plan.scene, onArc);
    if (arc) {
      plan.insert(arc, kind, center);
    } else {
      plan.addNode(kind, center);
    }
  }, center);
}

export function connect(editor: Editor, source: DrawnNode, target: DrawnNode): void {
  const planner = (plan: Plan): void => plan.connect(source, target);
  if (source.kind === "place" && target.kind === "place") {
    editor.create(planner, here(editor));
  } else {
    void editor.changeAndSelect(planner, () => [target.id]);
  }
}

export function refine(editor: Editor, kind: Refinement): void {
  editor.create((plan, selection) => selection.slice(0, 1).forEach((id) => plan.refine(id, kind)), here(editor));
}

/** Makes the node that only an arc names so far. */
export function createMissing(editor: Editor, { id, kind }: DrawnNode): void {
  void editor.change((plan) => {
    const position = plan.isFluid ? undefined : plan.positionAt(plan.scene.centers.get(id));
    plan.add({ op: kind === "place" ? "addPlace" : "addTransition", id, position, page: plan.page });
  });
}

export function remove(editor: Editor): void {
  void editor.changeAndSelect(
    (plan, selection) => plan.remove(selection),
    () => [],
  );
}

/** Moves the selected nodes, or bends the selected arc. */
export function nudge(editor: Editor, by: Point): void {
  editor.rearrange((plan) => {
    const nodes = editor.selection.filter((id) => plan.scene.shapes.has(id));
    const arc = arcCalled(plan.scene, editor.selection[0]);
    if (nodes.length > 0) {
      plan.move(nodes, by);
    } else if (arc) {
      const bends = arc.ownBends.length > 0 ? arc.ownBends : [middleOf(arc)];
      plan.bend(
        arc.id,
        bends.map((bend) => moved(bend, by)),
      );
    }
  });
}

export function straighten(editor: Editor): void {
  void editor.change((plan, selection) => selection.forEach((id) => plan.bend(id, [])));
}

export async function tidyUp(editor: Editor): Promise<void> {
  await editor.change(async (plan) => {
    const { scene } = plan;
    const isAutomatic = scene.arrangement !== "file";
    plan.place(isAutomatic ? scene : await placedAutomatically(scene.drawing, scene.flow, browserTools, scene.centers));
  });
}

function copyOf(editor: Editor, scene: Scene, selection: string[]): Promise<string> | undefined {
  const nodes = selection.filter((id) => nodeCalled(scene, id)?.missing === false);
  return nodes.length === 0 ? undefined : ask("copy", editor.target, nodes, editor.page);
}

export function copy(editor: Editor, cuts: boolean): void {
  void editor.change(async (plan, selection) => {
    const text = await copyOf(editor, plan.scene, selection);
    if (text !== undefined) {
      await ask("writeClipboard", text);
      plan.remove(cuts ? selection : []);
    }
  });
}

/** Where the top left node of a copy goes: beside the selected nodes, or else beside the whole net. */
function spotForCopy(scene: Scene, selection: string[]): Point {
  const selected = selection.filter((id) => scene.shapes.has(id));
  const ids = selected.length > 0 ? selected : [...scene.shapes.keys()];
  const { x, y } = union(ids.map((id) => boxAround(known(scene.centers, id), 0, 0)));
  return moved({ x, y }, sidestep(scene, [union(boxesOf(scene, ids))]));
}

type TextSource = (scene: Scene, selection: string[]) => Promise<string> | undefined;

function insertCopy(editor: Editor, textOf: TextSource, at?: Point): void {
  void editor.changeAndSelect(
    async (plan, selection) => {
      const text = await textOf(plan.scene, selection);
      if (text !== undefined) {
        const position = plan.positionAt(at ?? spotForCopy(plan.scene, selection));
        plan.add({ op: "paste", text, page: plan.page, position });
      }
    },
    (created) => created.filter((id) => editor.stage.scene?.shapes.has(id)),
  );
}

/** Pastes at a point, or else beside the selection or the net. */
export function paste(editor: Editor, at: Point | undefined): void {
  insertCopy(editor, () => ask("readClipboard"), at);
}

export function duplicate(editor: Editor): void {
  insertCopy(editor, (scene, selection) => copyOf(editor, scene, selection));
}

/** Selects the next node that way, alone or with the others. */
export function walk(editor: Editor, direction: Point, extendsSelection: boolean): void {
  const { scene } = editor.stage;
  const last = editor.selection.at(-1) ?? "";
  const from = scene && (arcCalled(scene, last)?.source ?? nodeCalled(scene, last)?.id);
  const next = scene && from !== undefined ? nodeTowards(scene, from, direction) : undefined;
  if (next === undefined) {
    return;
  }
  if (extendsSelection) {
    editor.select([...editor.selection.filter((id) => id !== next), next]);
  } else {
    editor.pick(next);
  }
  editor.onReveal([next]);
}

/** Selects the arcs of a node one after the other, those that leave it first. */
export function nextArc(editor: Editor, node: string): void {
  const { scene } = editor.stage;
  const arcs = scene ? arcsOf(scene, [node]).sort((a, b) => Number(a.target === node) - Number(b.target === node)) : [];
  editor.select([arcs[arcs.findIndex(({ id }) => id === editor.selection[0]) + 1]?.id ?? node]);
}

export function selectStart(editor: Editor): void {
  const nodes = editor.stage.scene?.drawing.nodes ?? [];
  const start = nodes.find(({ end }) => end === "source") ?? nodes[0];
  if (start) {
    editor.pick(start.id);
    editor.onReveal([start.id]);
  }
}

/** Goes into the node if it is a subprocess, and else lets the user name it. */
export function open(editor: Editor, { opens }: DrawnNode): void {
  if (opens === null) {
    editor.rename();
  } else {
    showPage(editor, opens);
  }
}

export function showPage(editor: Editor, page: string): void {
  editor.select([]);
  void editor.inTurn(() => ask("showPage", page));
}
