import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { centerOf } from "../layout/geometry";
import type { Scene } from "../layout/scene";
import { useStores } from "../store";
import { focusPicture } from "../view/focus";
import type { Editor, Naming } from "./editor";

/** Keeps the box this far from the edges of the view, in pixels. */
const EDGE = { x: 56, y: 16 };

/** The box in which a node's name is typed, on the spot where the name will stand. */
export function NameBox({ editor, scene, naming }: { editor: Editor; scene: Scene; naming: Naming }): JSX.Element {
  const { camera } = editor.stage;
  useStores(camera, editor);
  const input = useRef<HTMLInputElement>(null);
  useLayoutEffect(() => {
    input.current?.focus({ preventScroll: true });
    input.current?.select();
  }, []);
  const caption = scene.shapes.get(naming.node ?? "")?.caption ?? { ...naming.near, width: 0, height: 0 };
  const { x, y } = centerOf(camera.onScreen(caption));
  const { width, height } = camera.size;
  const onKeyDown = (event: KeyboardEvent): void => {
    if (["Enter", "Tab", "Escape"].includes(event.key) && !event.isComposing) {
      event.preventDefault();
      event.stopPropagation();
      if (event.key === "Escape") {
        editor.cancelNaming();
      }
      // Leaving the box hands in the name.
      focusPicture();
    }
  };
  return (
    <input
      ref={input}
      type="text"
      class="name-box"
      aria-label="Name of the node"
      placeholder="Name"
      value={naming.text}
      style={{
        left: `${Math.min(Math.max(x, EDGE.x), width - EDGE.x)}px`,
        top: `${Math.min(Math.max(y, EDGE.y), height - EDGE.y)}px`,
      }}
      onInput={({ currentTarget }) => (naming.text = currentTarget.value)}
      onKeyDown={onKeyDown}
      onBlur={() => editor.naming === naming && editor.finishNaming()}
    />
  );
}
