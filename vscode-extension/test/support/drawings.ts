import ELK from "elkjs/lib/elk.bundled";
import type { Drawing, DrawnArc, DrawnNode, Point } from "../../src/shared/protocol";
import type { Tools } from "../../src/webview/layout/arrange";

const nowhere = { start: { line: 0, character: 0 }, end: { line: 0, character: 0 } };
const elk = new ELK();

export const tools: Tools = { measure: (text) => text.length * 7, run: (graph) => elk.layout(graph) };

/** A net from paths such as `i A p B o`. Ids that begin with a capital are transitions. */
export function drawingOf(paths: string[], positions: Record<string, Point> = {}): Drawing {
  const walks = paths.map((path) => path.split(" "));
  const nodes = [...new Set(walks.flat())].map((id): DrawnNode => ({
    id,
    kind: /^[A-Z]/.test(id) ? "transition" : "place",
    label: id,
    position: positions[id] ?? null,
    tokens: 0,
    color: null,
    end: null,
    silent: false,
    hiddenNeighbours: 0,
    origin: null,
    name: null,
    members: [],
    operator: null,
    opens: null,
    reference: false,
    missing: false,
    loose: false,
    finalTokens: 0,
    inscription: null,
    text: null,
    refinements: [],
    range: nowhere,
    idRange: nowhere,
  }));
  const ends = walks.flatMap((walk) => walk.slice(1).map((target, index) => ({ source: walk[index] ?? "", target })));
  const arcs = ends.map((arc): DrawnArc => ({
    ...arc,
    id: `${arc.source}-${arc.target}`,
    kind: "normal",
    weight: 1,
    bends: [],
    inscription: null,
    range: null,
  }));
  return { nodes, arcs, totalNodes: nodes.length, center: [] };
}
