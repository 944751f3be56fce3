import type { Drawing, Operation, Point } from "../../shared/protocol";

/**
 * The drawing as it will be after the moves and bends among these operations, which must not snap back while the
 * server answers. Doing them twice does no harm, so it does not matter whether the drawing has them already.
 */
export function predicted(drawing: Drawing, operations: Operation[]): Drawing {
  const positions = new Map<string, Point>();
  const bends = new Map<string | null, Point[]>();
  for (const operation of operations) {
    if (operation.op === "move") {
      positions.set(operation.id, operation.position);
    } else if (operation.op === "setBends") {
      bends.set(operation.id, operation.bends);
    }
  }
  if (positions.size + bends.size === 0) {
    return drawing;
  }
  return {
    ...drawing,
    nodes: drawing.nodes.map((node) => ({ ...node, position: positions.get(node.id) ?? node.position })),
    arcs: drawing.arcs.map((arc) => ({ ...arc, bends: bends.get(arc.id) ?? arc.bends })),
  };
}
