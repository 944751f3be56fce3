import { useRef, useState } from "preact/hooks";
import { messageOf } from "../../shared/errors";
import type { Reel, Still } from "./player";

export interface Player {
  still: Still | undefined;
  failure: string | undefined;
  open: (reel: Reel) => void;
  go: (step: number) => void;
  /** Counts from the step last asked for, so that quick clicks all count. */
  advance: (by: number) => void;
  close: () => void;
}

/** Runs one reel at a time. An answer that a later request has overtaken is dropped. */
export function usePlayer(): Player {
  const [shown, setShown] = useState<{ still?: Still; failure?: string }>({});
  const current = useRef<{ reel: Reel; step: number } | undefined>(undefined);

  const request = (reel: Reel, step: number): void => {
    const wish = (current.current = { reel, step });
    const settle = (next: typeof shown): void => {
      if (current.current === wish) {
        setShown(next);
      }
    };
    reel(step, shown.still?.step ?? 0).then(
      (still) => settle({ still }),
      (error: unknown) => settle({ failure: messageOf(error) }),
    );
  };
  const go = (step: number): void => {
    if (current.current && shown.still) {
      request(current.current.reel, Math.min(Math.max(step, 0), shown.still.steps));
    }
  };
  return {
    still: shown.still,
    failure: shown.failure,
    open: (reel) => request(reel, 0),
    go,
    advance: (by) => go((current.current?.step ?? 0) + by),
    close: () => {
      current.current = undefined;
      setShown({});
    },
  };
}
