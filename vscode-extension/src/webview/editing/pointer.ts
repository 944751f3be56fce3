import type { DrawnNode, Point } from "../../shared/protocol";
import { contains, distance, moved } from "../layout/geometry";
import type { Scene } from "../layout/scene";
import { Store } from "../store";
import { addAt, open } from "./commands";
import type { Editor } from "./editor";
import { arcAt, arcCalled, type LaidArc, nearestSegment, nodeAt, nodeCalled } from "./finding";
import { snapped } from "./placing";
import { bendTool, connectTool, lassoTool, moveTool, type Preview, reconnectTool, type Tool } from "./tools";

// All in pixels on screen.
const CLICK_DISTANCE = 4;
const HANDLE_REACH = 8;
const ARC_REACH = 5;
/** The band around a node from which a drag draws an arc. */
export const RIM_WIDTH = 9;
/** A drag this near to the edge of the view scrolls it, by `SCROLL_STEP` a frame. */
const SCROLL_BAND = 16;
const SCROLL_STEP = 8;
/** Below this scale nodes are so small that a drag at the rim was meant to move them. */
const LEAST_RIM_SCALE = 0.5;

export type Hit =
  | { part: "node" | "rim"; node: DrawnNode }
  | { part: "arc"; arc: LaidArc }
  /** A point of the selected arc's route. */
  | { part: "handle"; arc: LaidArc; index: number };

interface Drag {
  tool: Tool;
  /** Where it began on screen. */
  start: Point;
  hasMoved: boolean;
  /** What a release without a move does. Without one, the tool stays on the pointer until the next click. */
  onClick: (() => void) | undefined;
}

function screenPoint({ clientX, clientY }: MouseEvent): Point {
  return { x: clientX, y: clientY };
}

/** Follows the mouse, pen or finger, and gives each drag to a tool. */
export class Pointer extends Store {
  preview: Preview | undefined;
  hover: Hit | undefined;
  /** Where the pointer is in the scene, while it is over the picture. */
  spot: Point | undefined;

  private drag: Drag | undefined;
  private listening: AbortController | undefined;
  private last: PointerEvent | undefined;
  private isOnBackground = false;

  constructor(private readonly editor: Editor) {
    super();
    editor.stage.camera.mayPan = () => this.drag === undefined;
  }

  get isDragging(): boolean {
    return this.drag !== undefined;
  }

  /** A press on the picture. One on the background is left to the camera. */
  press(event: PointerEvent, onPick: (node: DrawnNode) => void): void {
    const { editor } = this;
    const { scene, camera, isEditable } = editor.stage;
    this.isOnBackground = false;
    if (event.button !== 0 || scene === undefined || this.drag) {
      return;
    }
    const point = camera.toScene(screenPoint(event));
    const hit = this.hitAt(scene, event);
    const adds = event.shiftKey || event.ctrlKey || event.metaKey;
    if (hit === undefined) {
      this.isOnBackground = !adds;
      if (adds) {
        this.begin(lassoTool(editor, scene, point), event, () => undefined);
      }
      return;
    }
    const { id } = "node" in hit ? hit.node : hit.arc;
    const wasSelected = editor.selection.includes(id);
    if (!wasSelected) {
      editor.select(adds ? [...editor.selection, id] : [id]);
    }
    const onClick = (): void => {
      if (!adds) {
        editor.select([id]);
        if ("node" in hit) {
          onPick(hit.node);
        }
      } else if (wasSelected) {
        editor.select(editor.selection.filter((other) => other !== id));
      }
    };
    this.begin(isEditable ? this.toolFor(scene, hit, point) : () => ({ drop: onClick }), event, onClick);
  }

  click(): void {
    if (this.isOnBackground) {
      this.editor.select([]);
    }
  }

  doubleClick(event: MouseEvent): void {
    const { editor } = this;
    const { scene, camera, isEditable } = editor.stage;
    const hit = scene && this.hitAt(scene, event);
    if (hit && "node" in hit) {
      open(editor, hit.node);
    } else if (scene && isEditable && hit?.part === "handle") {
      const bends = hit.arc.route.filter((_, index) => index !== hit.index).slice(1, -1);
      if (hit.index > 0 && hit.index < hit.arc.route.length - 1) {
        editor.rearrange((plan) => plan.bend(hit.arc.id, bends));
      }
    } else if (scene && isEditable) {
      const { at } = snapped(scene, camera.toScene(screenPoint(event)), [...scene.centers.values()], 2 * HANDLE_REACH);
      addAt(editor, event.shiftKey ? "place" : "transition", at, hit?.arc.id);
    }
  }

  /** The pointer moved over the picture, or left it. */
  pass(event: PointerEvent | undefined): void {
    const { scene, camera } = this.editor.stage;
    this.spot = event && camera.toScene(screenPoint(event));
    const hover = event?.buttons === 0 && scene && !this.drag ? this.hitAt(scene, event) : undefined;
    const keyOf = (hit: Hit | undefined): string =>
      hit ? `${hit.part} ${("node" in hit ? hit.node : hit.arc).id}` : "";
    if (keyOf(hover) !== keyOf(this.hover)) {
      this.hover = hover;
      this.changed();
    }
  }

  begin(tool: Tool, event: PointerEvent, onClick?: () => void): void {
    this.cancel();
    this.drag = { tool, start: screenPoint(event), hasMoved: false, onClick };
    this.hover = undefined;
    this.listening = new AbortController();
    const options = { signal: this.listening.signal };
    window.addEventListener("pointermove", (next) => this.follow(next), options);
    window.addEventListener("pointerup", (next) => this.release(next), options);
    window.addEventListener("pointercancel", () => this.cancel(), options);
    this.changed();
  }

  cancel(): void {
    this.listening?.abort();
    this.drag = this.preview = this.last = undefined;
    this.changed();
  }

  private follow(event: PointerEvent): void {
    const { drag } = this;
    if (drag && (drag.hasMoved ||= distance(drag.start, screenPoint(event)) > CLICK_DISTANCE)) {
      if (this.last === undefined) {
        requestAnimationFrame(() => this.scroll(drag));
      }
      this.last = event;
      this.preview = drag.tool(this.editor.stage.camera.toScene(screenPoint(event)), event.altKey);
      this.changed();
    }
  }

  private release(event: PointerEvent): void {
    const { drag } = this;
    if (drag === undefined || event.button !== 0 || (!drag.hasMoved && drag.onClick === undefined)) {
      return;
    }
    this.cancel();
    const { camera } = this.editor.stage;
    // A tool from the palette or the pad is put back by a drop outside the picture.
    const isOnPicture = document.elementFromPoint(event.clientX, event.clientY)?.closest(".picture, .pad") != null;
    if (!drag.hasMoved) {
      drag.onClick?.();
    } else if (isOnPicture || drag.onClick) {
      drag.tool(camera.toScene(screenPoint(event)), event.altKey).drop();
    }
  }

  private scroll(drag: Drag): void {
    const { last } = this;
    if (this.drag !== drag || last === undefined) {
      return;
    }
    const { camera } = this.editor.stage;
    const { x, y, width, height } = camera.viewport;
    const push = (at: number, start: number, length: number): number =>
      at < start + SCROLL_BAND ? -1 : at > start + length - SCROLL_BAND ? 1 : 0;
    const step = SCROLL_STEP / camera.frame.scale;
    const by = { x: push(last.clientX, x, width) * step, y: push(last.clientY, y, height) * step };
    if (last.buttons === 1 && (by.x !== 0 || by.y !== 0)) {
      camera.panTo(moved(camera.frame.center, by));
      this.follow(last);
    }
    requestAnimationFrame(() => this.scroll(drag));
  }

  private hitAt(scene: Scene, event: MouseEvent): Hit | undefined {
    const { selection, stage } = this.editor;
    const { scale } = stage.camera.frame;
    const point = stage.camera.toScene(screenPoint(event));
    const selected = selection.length === 1 && stage.isEditable ? arcCalled(scene, selection[0]) : undefined;
    const index = selected?.route.findIndex((handle) => distance(handle, point) <= HANDLE_REACH / scale) ?? -1;
    if (selected && index >= 0) {
      return { part: "handle", arc: selected, index };
    }
    const node = nodeAt(scene, point, 1);
    const arc = node ? undefined : arcAt(scene, point, ARC_REACH / scale);
    if (node ?? arc) {
      return node ? { part: "node", node } : arc && { part: "arc", arc };
    }
    const near = nodeAt(scene, point, RIM_WIDTH / scale);
    if (near) {
      return { part: stage.isEditable && scale >= LEAST_RIM_SCALE ? "rim" : "node", node: near };
    }
    const captioned = nodeCalled(scene, [...scene.shapes].find(([, { caption }]) => contains(caption, point))?.[0]);
    return captioned && { part: "node", node: captioned };
  }

  private toolFor(scene: Scene, hit: Hit, point: Point): Tool {
    const { editor } = this;
    switch (hit.part) {
      case "node":
        return moveTool(editor, scene, hit.node, point);
      case "rim":
        return connectTool(editor, scene, hit.node);
      case "arc":
        return bendTool(editor, scene, hit.arc, nearestSegment(hit.arc.route, point).index + 1, true);
      case "handle":
        return hit.index === 0 || hit.index === hit.arc.route.length - 1
          ? reconnectTool(editor, scene, hit.arc, hit.index === 0 ? "source" : "target")
          : bendTool(editor, scene, hit.arc, hit.index, false);
    }
  }
}
