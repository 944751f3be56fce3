import { useEffect, useState } from "preact/hooks";
import { messageOf } from "../../shared/errors";
import type { LayoutChoice } from "../../shared/messages";
import type { Drawing, Point } from "../../shared/protocol";
import { arrange } from "./arrange";
import { browserTools } from "./browserTools";
import type { Scene } from "./scene";

interface Outcome {
  /** The last scene that was finished. It stays until the next is. */
  scene: Scene | undefined;
  failure: string | undefined;
}

/** Lays out one drawing at a time, and skips those that are out of date before their turn. */
export function useScene(drawing: Drawing | undefined, choice: LayoutChoice, focus: () => Point): Outcome {
  const [outcome, setOutcome] = useState<Outcome>({ scene: undefined, failure: undefined });
  const [line] = useState<{ tail: Promise<void>; last?: Scene }>({ tail: Promise.resolve() });
  useEffect(() => {
    let isWanted = true;
    line.tail = line.tail.then(async () => {
      if (!isWanted || drawing === undefined) {
        return;
      }
      try {
        line.last = await arrange(drawing, choice, browserTools, line.last && { scene: line.last, focus: focus() });
        setOutcome({ scene: line.last, failure: undefined });
      } catch (error) {
        setOutcome({ scene: line.last, failure: messageOf(error) });
      }
    });
    return () => {
      isWanted = false;
    };
  }, [drawing, choice]);
  return outcome;
}
