import { useLayoutEffect } from "preact/hooks";
import type { Editor } from "../editing/editor";
import { nodeCalled } from "../editing/finding";
import { focusPicture } from "../view/focus";
import type { Game } from "./game";

/** The game's keys come before those of the picture, which leaves a key alone once it is handled. */
export function useGameKeys(game: Game, editor: Editor): void {
  useLayoutEffect(() => {
    const actionOf = (key: string, target: Element): (() => void) | undefined => {
      const { enabled = [], question } = game.position ?? {};
      const node = editor.stage.scene && nodeCalled(editor.stage.scene, editor.selection[0]);
      const numbered = /^[1-9]$/.test(key) && !question ? enabled[Number(key) - 1] : undefined;
      if (key === "Escape") {
        return () => {
          focusPicture();
          if (question?.blank.transition) {
            game.back();
          } else {
            game.close();
          }
        };
      } else if (target.matches("input")) {
        return undefined;
      } else if (key === "Enter" && target.matches("body, .picture") && node?.kind === "transition" && !node.opens) {
        return () => game.fire(node.id, ...node.members);
      } else if (numbered) {
        return () => game.fire(numbered.transition);
      }
      return new Map([
        ["Backspace", () => game.back()],
        ["r", () => game.stepAtRandom()],
      ]).get(key);
    };
    const onKeyDown = (event: KeyboardEvent): void => {
      const target = event.target as Element;
      const isOurs = target.matches("body, .picture, header button, .game *");
      const act = isOurs && !event.ctrlKey && !event.metaKey && !event.altKey && actionOf(event.key, target);
      if (act) {
        event.preventDefault();
        act();
      }
    };
    document.addEventListener("keydown", onKeyDown, true);
    return () => document.removeEventListener("keydown", onKeyDown, true);
  }, [game, editor]);
}
