import type { Drawing, Fault, Tokens } from "../../shared/protocol";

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
  /** The nodes that bear out a fact about the net. */
  evidence: string[];
  /** The ways among them to point out. Without any, all arcs among them are. */
  paths: string[][];
  /** The transitions that the player's current step fired or made. */
  active: string[];
  /** The transitions that fired earlier in the run. */
  trail: string[];
  /** The transitions that can fire in the token game. */
  enabled: string[];
  /** Those that have their tokens, and do not allow their values. */
  refusing: string[];
  /** The one that has just fired there. Only its arcs stand out, so that it does not look enabled. */
  lastFired: string[];
  /** The nodes and arcs that a previewed fix adds. */
  comes: string[];
  /** Those that it removes. */
  goes: string[];
  /** The nodes whose text or tokens it changes. */
  rewritten: string[];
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
  evidence: [],
  paths: [],
  active: [],
  trail: [],
  enabled: [],
  refusing: [],
  lastFired: [],
  comes: [],
  goes: [],
  rewritten: [],
  marking: undefined,
  firing: undefined,
};

/** A net that is only unfinished gets no marks: its loose nodes are drawn faintly. */
export function faultMarks(faults: Fault[], chosen: Fault | undefined): Marks {
  const others = faults.filter((fault) => fault !== chosen && !fault.unfinished);
  const { nodes = [], blocking = [], between = [] } = chosen?.unfinished === false ? chosen : {};
  return {
    ...noMarks,
    blamed: nodes,
    blocking,
    between,
    alsoFaulty: others.flatMap((other) => other.nodes.slice(0, 1)),
  };
}

/** Gives the drawn node that stands for a node of the net: an operator for its parts, a subprocess for its inside. */
export function drawnIds({ nodes }: Drawing): (id: string) => string {
  const drawn = new Map(nodes.flatMap(({ id, members }) => members.map((member) => [member, id])));
  nodes.forEach(({ id }) => drawn.delete(id));
  return (id) => drawn.get(id) ?? id;
}

/** The nodes of the net that can be seen, alone or as parts of an operator. The inside of a subprocess cannot. */
export function idsInSight({ nodes }: Drawing): Set<string> {
  return new Set(nodes.flatMap(({ id, members, opens }) => (opens === null ? [id, ...members] : [id])));
}

/** The marks, moved to the nodes that are drawn. */
export function marksOn(drawing: Drawing, marks: Marks): Marks {
  const drawn = drawnIds(drawing);
  const marking = new Map<string, Tokens>();
  for (const { place, count, values } of marks.marking?.values() ?? []) {
    const before = marking.get(drawn(place));
    const sum = { count: count + (before?.count ?? 0), values: [...(before?.values ?? []), ...values] };
    marking.set(drawn(place), { place: drawn(place), ...sum });
  }
  return {
    ...marks,
    blamed: marks.blamed.map(drawn),
    blocking: marks.blocking.map(drawn),
    between: marks.between.map(drawn),
    alsoFaulty: marks.alsoFaulty.map(drawn),
    evidence: marks.evidence.map(drawn),
    paths: marks.paths.map((path) => path.map(drawn)),
    active: marks.active.map(drawn),
    trail: marks.trail.map(drawn),
    enabled: marks.enabled.map(drawn),
    refusing: marks.refusing.map(drawn),
    lastFired: marks.lastFired.map(drawn),
    marking: marks.marking && marking,
  };
}

export function classes(flags: Record<string, boolean>): string {
  return Object.keys(flags)
    .filter((name) => flags[name])
    .join(" ");
}
