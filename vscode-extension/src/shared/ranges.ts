import type { Drawing, NetStatus, Position, Range } from "./protocol";

function isBefore(a: Position, b: Position): boolean {
  return a.line < b.line || (a.line === b.line && a.character < b.character);
}

function contains(range: Range, position: Position): boolean {
  return !isBefore(position, range.start) && !isBefore(range.end, position);
}

/** The index of the net whose element holds the position. */
export function netAt(nets: NetStatus[], position: Position): number | undefined {
  const index = nets.findIndex((net) => contains(net.range, position));
  return index < 0 ? undefined : index;
}

/** The node whose element holds the position, or the two ends of the arc that does. */
export function nodesAt(drawing: Drawing, position: Position): string[] {
  // Where two elements touch, the position belongs to the one that starts there.
  const node = drawing.nodes.findLast(({ range }) => contains(range, position));
  const arc = drawing.arcs.findLast(({ range }) => range !== null && contains(range, position));
  return node ? [node.id] : arc ? [arc.source, arc.target] : [];
}
