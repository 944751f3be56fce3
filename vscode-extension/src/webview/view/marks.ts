import type { Fault, Tokens } from "../../shared/protocol";

/** What the picture shows besides the net itself. */
export interface Marks {
  /** The nodes that a fault names. The first is the one most to blame. */
  blamed: string[];
  /** The cluster or fragment that blocks the reduction. */
  blocking: string[];
  /** The paths that link the blamed nodes. */
  between: string[];
  /** The first node of each other fault. */
  alsoFaulty: string[];
  cursor: string[];
  /** The transitions that the player's current step fired or made. */
  active: string[];
  /** The transitions that fired earlier in the run. */
  trail: string[];
  /** Replaces the file's initial marking. */
  marking: Map<string, Tokens> | undefined;
  /** Changes with each firing that the tokens should be seen to make. */
  firing: number | undefined;
}

export const noMarks: Marks = {
  blamed: [],
  blocking: [],
  between: [],
  alsoFaulty: [],
  cursor: [],
  active: [],
  trail: [],
  marking: undefined,
  firing: undefined,
};

export function faultMarks(faults: Fault[], chosen: Fault | undefined): Marks {
  const alsoFaulty = faults.filter((fault) => fault !== chosen).flatMap(({ nodes }) => nodes.slice(0, 1));
  const { nodes = [], blocking = [], between = [] } = chosen ?? {};
  return { ...noMarks, blamed: nodes, blocking, between, alsoFaulty };
}

export function classes(flags: Record<string, boolean>): string {
  return Object.keys(flags)
    .filter((name) => flags[name])
    .join(" ");
}
