// The automatic layout: ELK's layered algorithm, with each caption inside its node's own box.
import type { ElkExtendedEdge, ElkNode, ElkPort } from "elkjs/lib/elk-api";
import type { Drawing, DrawnNode, Point } from "../../shared/protocol";
import type { Caption } from "./caption";
import { moved } from "./geometry";
import { CAPTION_GAP } from "./positioned";
import { bodyOf, type Direction, holdsCaption, known, type Placement } from "./scene";

export type RunLayout = (graph: ElkNode) => Promise<ElkNode>;

/** Keeps positions well above zero, where other tools' pages end. */
const MARGIN = 40;
const LAYER_GAP = 26;
/** More than the gap that a caption needs, so that it is sure to be put in the room kept for it. */
const CAPTION_ROOM = CAPTION_GAP + 1;

/** The room for a node and its caption. */
interface Cell {
  /** Of the node's body, from the cell's top left corner. */
  center: Point;
  width: number;
  height: number;
  /** Whether all arcs meet in line with the center, or spread along the sides. */
  hasPorts: boolean;
}

/** A caption that is not inside its node goes beside the flow, where no arc runs. */
function cellOf(node: DrawnNode, caption: Caption, direction: Direction): Cell {
  const body = bodyOf(node, caption, "boxes", { x: 0, y: 0 });
  if (holdsCaption(node, "boxes")) {
    return { center: { x: -body.x, y: -body.y }, width: body.width, height: body.height, hasPorts: false };
  }
  if (direction === "down") {
    const height = Math.max(body.height, caption.height);
    const width = body.width + CAPTION_ROOM + caption.width;
    return { center: { x: -body.x, y: height / 2 }, width, height, hasPorts: true };
  }
  const width = Math.max(body.width, caption.width);
  const height = body.height + CAPTION_ROOM + caption.height;
  return { center: { x: width / 2, y: -body.y }, width, height, hasPorts: true };
}

function portsOf(key: string, { center: { x, y }, width, height }: Cell, direction: Direction): ElkPort[] {
  const port = (name: string, side: string, at: Point): ElkPort => ({
    id: `${key}${name}`,
    ...at,
    layoutOptions: { "port.side": side },
  });
  return direction === "down"
    ? [port("in", "NORTH", { x, y: 0 }), port("out", "SOUTH", { x, y: height })]
    : [port("in", "WEST", { x: 0, y }), port("out", "EAST", { x: width, y })];
}

export interface Wishes {
  direction: Direction;
  /** How much longer than usual the arcs must be, for their inscriptions. */
  arcRoom: number;
  /** Nodes that have a center here keep their order across the flow, so that an edit does not swap branches. */
  earlier: Map<string, Point> | undefined;
}

function options({ direction, arcRoom, earlier }: Wishes, nodes: number): Record<string, string> {
  return {
    algorithm: "layered",
    "elk.direction": direction.toUpperCase(),
    "elk.edgeRouting": "ORTHOGONAL",
    "elk.spacing.nodeNode": "22",
    "elk.spacing.edgeNode": "14",
    "elk.spacing.componentComponent": "36",
    "elk.layered.spacing.nodeNodeBetweenLayers": String(LAYER_GAP + arcRoom),
    "elk.layered.spacing.edgeNodeBetweenLayers": "18",
    "elk.layered.spacing.edgeEdgeBetweenLayers": "8",
    // From the start place, so that the arcs which point back are those that close a loop.
    "elk.layered.cycleBreaking.strategy": "DEPTH_FIRST",
    "elk.layered.nodePlacement.strategy": "BRANDES_KOEPF",
    "elk.layered.nodePlacement.bk.fixedAlignment": "BALANCED",
    // The number of attempts at fewer crossings. In a large net each takes a noticeable time.
    "elk.layered.thoroughness": nodes > 150 ? "2" : "7",
    "elk.layered.crossingMinimization.semiInteractive": String(earlier !== undefined),
  };
}

export async function layered(
  drawing: Drawing,
  captions: Map<string, Caption>,
  wishes: Wishes,
  run: RunLayout,
): Promise<Placement> {
  const { direction, earlier } = wishes;
  // ELK gets keys of ours, since an id from the file could clash with that of a port or an edge.
  const entries = new Map(
    drawing.nodes.map((node, index) => [
      node.id,
      { key: `n${index}`, cell: cellOf(node, known(captions, node.id), direction) },
    ]),
  );
  const children = [...entries].map(([id, { key, cell }]): ElkNode => {
    const hint = earlier?.get(id);
    return {
      id: key,
      width: cell.width,
      height: cell.height,
      ports: cell.hasPorts ? portsOf(key, cell, direction) : [],
      layoutOptions: {
        "elk.portConstraints": cell.hasPorts ? "FIXED_POS" : "FREE",
        "elk.alignment": "CENTER",
        ...(hint && { "elk.position": `(${hint.x},${hint.y})` }),
      },
    };
  });
  const end = (id: string, port: string): string[] => {
    const { cell, key } = known(entries, id);
    return [cell.hasPorts ? key + port : key];
  };
  const edges = drawing.arcs.map((arc, index): ElkExtendedEdge => ({
    id: `e${index}`,
    sources: end(arc.source, "out"),
    targets: end(arc.target, "in"),
  }));
  const result = await run({ id: "net", layoutOptions: options(wishes, children.length), children, edges });

  // Whole numbers, so that writing them to the file moves nothing.
  const onPage = ({ x, y }: Point): Point => ({ x: Math.round(x) + MARGIN, y: Math.round(y) + MARGIN });
  const corners = new Map(result.children?.map(({ id, x = 0, y = 0 }) => [id, { x, y }]));
  const bends = new Map(result.edges?.map(({ id, sections }) => [id, sections?.[0]?.bendPoints]));
  return {
    centers: new Map([...entries].map(([id, { key, cell }]) => [id, onPage(moved(cell.center, known(corners, key)))])),
    bends: edges.map(({ id }) => bends.get(id)?.map(onPage) ?? []),
    scale: 1,
    origin: { x: 0, y: 0 },
    style: "boxes",
  };
}
