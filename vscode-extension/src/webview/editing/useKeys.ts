import { useLayoutEffect, useRef } from "preact/hooks";
import type { Point } from "../../shared/protocol";
import { moved } from "../layout/geometry";
import * as commands from "./commands";
import type { Editor } from "./editor";
import { nodeCalled } from "./finding";
import { times } from "./placing";
import type { Pointer } from "./pointer";

export const ZOOM_STEP = 1.35;
const PAN_STEP = 60;
const NUDGE_STEP = 10;

const ARROWS: Record<string, Point> = {
  arrowleft: { x: -1, y: 0 },
  arrowright: { x: 1, y: 0 },
  arrowup: { x: 0, y: -1 },
  arrowdown: { x: 0, y: 1 },
};

/** What keys can ask of the view. */
export interface ViewActions {
  fit: () => void;
  search: (purpose: "find" | "connect") => void;
  showCard: (id: string | undefined) => void;
}

type Keys = Record<string, (() => void) | undefined>;

/** Such as `ctrl+shift+z`. `ctrl` is also the Mac's command key. */
function chordOf({ key, code, ctrlKey, metaKey, shiftKey, altKey }: KeyboardEvent): string {
  // A keyboard without Latin letters has the shortcuts where an American one has them.
  const name = /^\p{L}$/u.test(key) && !/^[a-z]$/i.test(key) ? code.replace("Key", "") : key;
  const isSymbol = /^[^a-z]$/i.test(name);
  const parts = [(ctrlKey || metaKey) && "ctrl", altKey && "alt", shiftKey && !isSymbol && "shift", name.toLowerCase()];
  return parts.filter(Boolean).join("+");
}

/** In a field, undo is the field's own. VS Code would take the key away from it. */
function fieldKeys(editor: Editor, view: ViewActions): Keys {
  // eslint-disable-next-line @typescript-eslint/no-deprecated -- Nothing else reaches a field's history.
  const native = (command: string) => (): void => void document.execCommand(command);
  return {
    "ctrl+z": native("undo"),
    "ctrl+y": native("redo"),
    "ctrl+shift+z": native("redo"),
    "ctrl+s": () => editor.run("save"),
    "ctrl+f": () => view.search("find"),
  };
}

function viewingKeys(editor: Editor, pointer: Pointer, view: ViewActions, anchor: string | undefined): Keys {
  const { selection, stage } = editor;
  const { camera, scene } = stage;
  const node = scene && nodeCalled(scene, selection[0]);
  const { pages = [], page } = stage.document.good ?? {};
  const parent = pages.find(({ id }) => id === page)?.parent ?? undefined;
  const keys: Keys = {
    "+": () => camera.zoomBy(ZOOM_STEP),
    "=": () => camera.zoomBy(ZOOM_STEP),
    "-": () => camera.zoomBy(1 / ZOOM_STEP),
    "0": view.fit,
    "ctrl+f": () => view.search("find"),
    "ctrl+a": () => editor.select([...(scene?.shapes.keys() ?? [])]),
    "ctrl+c": () => commands.copy(editor, false),
    escape: () => {
      view.showCard(undefined);
      if (pointer.isDragging) {
        pointer.cancel();
      } else {
        editor.select([]);
      }
    },
    home: () => commands.selectStart(editor),
    enter: () => (node ? commands.open(editor, node) : commands.selectStart(editor)),
    " ": () => view.showCard(node?.id),
    e: () => anchor !== undefined && commands.nextArc(editor, anchor),
    pageup: () => parent !== undefined && commands.showPage(editor, parent),
  };
  for (const [arrow, direction] of Object.entries(ARROWS)) {
    const pan = (): void => camera.panTo(moved(camera.frame.center, times(direction, PAN_STEP / camera.frame.scale)));
    keys[arrow] = selection.length === 0 ? pan : () => commands.walk(editor, direction, false);
    keys[`ctrl+${arrow}`] = () => commands.walk(editor, direction, true);
  }
  return keys;
}

function editingKeys(editor: Editor, pointer: Pointer, view: ViewActions): Keys {
  const keys: Keys = {
    t: () => commands.add(editor, "transition"),
    p: () => commands.add(editor, "place"),
    c: () => view.search("connect"),
    s: () => commands.refine(editor, "step"),
    a: () => commands.refine(editor, "alternative"),
    b: () => commands.refine(editor, "parallel"),
    r: () => commands.refine(editor, "repeat"),
    f2: () => editor.rename(),
    delete: () => commands.remove(editor),
    backspace: () => commands.remove(editor),
    "ctrl+x": () => commands.copy(editor, true),
    "ctrl+v": () => commands.paste(editor, pointer.spot),
    "ctrl+d": () => commands.duplicate(editor),
  };
  for (const [arrow, direction] of Object.entries(ARROWS)) {
    keys[`shift+${arrow}`] = () => commands.nudge(editor, times(direction, NUDGE_STEP));
  }
  return keys;
}

/** These work while the text is broken too, where undo is the way out. */
function fileKeys(editor: Editor): Keys {
  return {
    "ctrl+z": () => editor.run("undo"),
    "ctrl+y": () => editor.run("redo"),
    "ctrl+shift+z": () => editor.run("redo"),
    "ctrl+s": () => editor.run("save"),
  };
}

/** Gives the diagram its keys. Those that it does not use go on to VS Code. */
export function useKeys(editor: Editor, pointer: Pointer, view: ViewActions): void {
  /** The node that was selected last, whose arcs `E` goes through. */
  const anchor = useRef<string | undefined>(undefined);
  const previous = useRef("");
  useLayoutEffect(() => {
    const onKeyDown = (event: KeyboardEvent): void => {
      const { stage, selection } = editor;
      const chord = chordOf(event);
      const isSecondOfTwo = previous.current === "ctrl+k";
      previous.current = ["Control", "Meta", "Shift"].includes(event.key) ? previous.current : chord;
      anchor.current = selection.find((id) => stage.scene?.shapes.has(id)) ?? anchor.current;
      const target = event.target as Element;
      const isTyping = target.matches("input:not([type=checkbox], [type=range]), textarea");
      const isOnPicture =
        target.matches("body, .picture") ||
        (target.matches(".pad *, header button") && !["enter", " "].includes(chord));
      const keys = isTyping
        ? fieldKeys(editor, view)
        : {
            ...(isOnPicture && viewingKeys(editor, pointer, view, anchor.current)),
            ...(isOnPicture && stage.isEditable && editingKeys(editor, pointer, view)),
            ...(stage.document.isWritable && fileKeys(editor)),
          };
      const act = Object.hasOwn(keys, chord) ? keys[chord] : undefined;
      if (act && !isSecondOfTwo && !event.defaultPrevented) {
        event.preventDefault();
        event.stopPropagation();
        act();
      }
    };
    document.addEventListener("keydown", onKeyDown);
    return () => document.removeEventListener("keydown", onKeyDown);
  }, [editor, pointer, view]);
}
