import { useEffect, useLayoutEffect, useState } from "preact/hooks";
import { messageOf } from "../../shared/errors";
import type { Fix } from "../../shared/protocol";
import type { Editor } from "../editing/editor";
import { ask } from "../host";
import { focusPicture } from "../view/focus";

export interface Fixes {
  isOpen: boolean;
  /** `undefined` while they are looked for. A string says why that failed. */
  found: Fix[] | string | undefined;
  /** The one that the picture shows. */
  previewed: Fix | undefined;
  toggle: () => void;
  close: () => void;
  preview: (fix: Fix) => void;
  apply: (fix: Fix) => void;
}

/** The list of one fault's fixes. It closes when the text, the net or the fault changes. */
export function useFixes(editor: Editor, fault: number): Fixes {
  const { stage, page } = editor;
  const { version = 0, net } = stage.document.latest ?? {};
  const key = JSON.stringify([version, net, fault]);
  const [openFor, setOpenFor] = useState<string>();
  const [answer, setAnswer] = useState<{ found: Fixes["found"]; previewed?: Fix }>();
  const isOpen = openFor === key;
  const { found, previewed } = (isOpen ? answer : undefined) ?? {};

  useEffect(() => setOpenFor(undefined), [key]);
  useEffect(() => {
    let isWanted = isOpen;
    if (isOpen) {
      ask("fixes", version, fault, page).then(
        (fixes) => isWanted && setAnswer({ found: fixes, previewed: fixes[0] }),
        (error: unknown) => isWanted && setAnswer({ found: messageOf(error) }),
      );
    }
    return () => {
      isWanted = false;
      setAnswer(undefined);
    };
  }, [isOpen, page]);
  useLayoutEffect(() => stage.preview(previewed), [previewed]);

  const close = (): void => setOpenFor(undefined);
  return {
    isOpen,
    found,
    previewed,
    toggle: () => setOpenFor(isOpen ? undefined : key),
    close,
    preview: (fix) => setAnswer({ found, previewed: fix }),
    apply: (fix) => {
      const index = Array.isArray(found) ? found.indexOf(fix) : -1;
      close();
      focusPicture();
      void editor.inTurn(() => ask("applyFix", version, index));
    },
  };
}
