import { useLayoutEffect, useRef } from "preact/hooks";
import type { Fault } from "../shared/protocol";
import { isChecked } from "./documentState";
import type { Editor } from "./editing/editor";
import type { Pointer } from "./editing/pointer";
import { changedNodes } from "./fixes/preview";
import { onHostEvent } from "./host";
import type { Still } from "./players/player";
import { type Shot, useShots } from "./view/useShots";

export function subjectsOf(fault: Fault | undefined): string[] {
  return fault ? [...fault.nodes, ...fault.blocking] : [];
}

/** Decides when the camera moves by itself. Returns the function that moves it on request. */
export function useDirector(
  editor: Editor,
  pointer: Pointer,
  fault: Fault | undefined,
  still: Still | undefined,
): (shot: Shot) => void {
  const { stage } = editor;
  const { camera, scene, isDrawn } = stage;
  const { good } = stage.document;
  const isReady = isDrawn && still?.drawing === stage.standIn;
  const shoot = useShots(camera, scene, isReady);

  useLayoutEffect(() => {
    editor.onReveal = (nodes) => shoot({ kind: "follow", nodes });
    return onHostEvent((event) => {
      if (event.type === "cursor" && event.moved && event.nodes.length > 0) {
        shoot({ kind: "reveal", nodes: event.nodes });
      }
    });
  }, []);

  // The version whose first picture and first fault the camera shows by itself.
  const firstVersion = useRef<number | undefined>(undefined);
  firstVersion.current ??= good && good.drawing.nodes.length > 0 && !camera.isTouched ? good.version : undefined;
  useLayoutEffect(() => {
    shoot({ kind: "overview", nodes: still?.subjects ?? subjectsOf(fault) });
  }, [firstVersion.current, stage.sceneKey, still === undefined, still?.drawing]);

  // A new fault comes into view as far as that leaves the selection in sight, and never under the user's hand.
  const faultKey = fault?.unfinished === false ? JSON.stringify([fault.code, fault.nodes[0]]) : undefined;
  useLayoutEffect(() => {
    if (good?.version === firstVersion.current && !camera.isTouched) {
      shoot({ kind: "overview", nodes: subjectsOf(fault) });
    }
  }, [good && isChecked(good), faultKey]);
  useLayoutEffect(() => {
    const isOpening = good?.version === firstVersion.current;
    if (faultKey !== undefined && !isOpening && !pointer.isDragging && editor.naming === undefined) {
      shoot({ kind: "reveal", nodes: [...editor.selection.slice(0, 1), ...subjectsOf(fault)] });
    }
  }, [faultKey]);

  useLayoutEffect(() => {
    if (still && still.drawing === undefined && still.step > 0) {
      shoot({ kind: "reveal", nodes: still.subjects });
    }
  }, [still]);

  const { previewed } = stage;
  useLayoutEffect(() => {
    if (previewed) {
      shoot({ kind: camera.isTouched ? "reveal" : "closeUp", nodes: changedNodes(previewed) });
    }
  }, [previewed]);
  return shoot;
}
