import type { Drawing, Fix } from "../../shared/protocol";
import { type Marks, noMarks } from "../view/marks";

/** The fix's arcs that are new. Each gets an id that no other has: a reconnected arc both goes and comes. */
function newArcs({ drawing, removedArcs }: Fix): Drawing["arcs"] {
  return drawing.arcs.flatMap((arc, index) => (removedArcs.includes(index) ? [] : { ...arc, id: `new arc ${index}` }));
}

function oldArcs({ drawing, removedArcs }: Fix): Drawing["arcs"] {
  return drawing.arcs.filter((_, index) => removedArcs.includes(index));
}

/** The net with both what the fix adds and what it removes. */
export function withFix(drawing: Drawing, fix: Fix): Drawing {
  const drawn = new Set([...drawing.nodes, ...drawing.arcs].map(({ id }) => id));
  const rewritten = new Map(
    fix.drawing.nodes.flatMap((node) => (fix.rewritten.includes(node.id) ? [[node.id, node]] : [])),
  );
  return {
    ...drawing,
    nodes: [
      ...drawing.nodes.map((node) => rewritten.get(node.id) ?? node),
      ...fix.drawing.nodes.filter(({ id }) => !drawn.has(id)),
    ],
    arcs: [...drawing.arcs, ...oldArcs(fix).filter(({ id }) => !drawn.has(id)), ...newArcs(fix)],
  };
}

/** The nodes that the fix changes, and then the ends of the arcs that it changes. */
export function changedNodes(fix: Fix): string[] {
  const ends = fix.drawing.arcs.flatMap(({ source, target }) => [source, target]);
  return [...fix.added, ...fix.removed, ...fix.rewritten, ...ends];
}

export function fixMarks(fix: Fix): Marks {
  const ids = (arcs: Drawing["arcs"]): string[] => arcs.flatMap(({ id }) => id ?? []);
  return {
    ...noMarks,
    comes: [...fix.added, ...ids(newArcs(fix))],
    goes: [...fix.removed, ...ids(oldArcs(fix))],
    rewritten: fix.rewritten,
  };
}
