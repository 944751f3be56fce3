// The automatic layout: ELK's layered algorithm, with each caption inside its node's own box.
import type { ElkExtendedEdge, ElkNode, ElkPort } from "elkjs/lib/elk-api";
import type { Drawing, DrawnNode, Point } from "../../shared/protocol";
import type { Caption } from "./caption";
import { boxAround, centerOf, moved, towards } from "./geometry";
import { type Geometry, known, PLACE_SIZE, type Shape } from "./scene";

export type RunLayout = (graph: ElkNode) => Promise<ElkNode>;
export type Direction = "down" | "right";

const CAPTION_GAP = 9;
/** The room that each arc needs along a transition's side. */
const ARC_PITCH = 11;

interface Cell {
  /** Relative to the cell's top left corner. */
  shape: Shape;
  width: number;
  height: number;
}

function transitionCell(caption: Caption, arcs: number, direction: Direction): Cell {
  const side = (arcs + 1) * ARC_PITCH;
  const width = Math.max(caption.width + 16, 36, direction === "down" ? side : 0);
  const height = Math.max(caption.height + 12, direction === "right" ? side : 0);
  const body = { x: 0, y: 0, width, height };
  return {
    shape: { body, caption: boxAround(centerOf(body), caption.width, caption.height), align: "middle" },
    width,
    height,
  };
}

/** The caption goes beside the flow, where no arc runs. */
function placeCell(caption: Caption, direction: Direction): Cell {
  const beyond = PLACE_SIZE + CAPTION_GAP;
  const [width, height] =
    direction === "down"
      ? [beyond + caption.width, Math.max(PLACE_SIZE, caption.height)]
      : [Math.max(PLACE_SIZE, caption.width), beyond + caption.height];
  const center = direction === "down" ? { x: PLACE_SIZE / 2, y: height / 2 } : { x: width / 2, y: PLACE_SIZE / 2 };
  const corner =
    direction === "down"
      ? { x: beyond, y: (height - caption.height) / 2 }
      : { x: (width - caption.width) / 2, y: beyond };
  const shape: Shape = {
    body: boxAround(center, PLACE_SIZE, PLACE_SIZE),
    caption: { ...corner, width: caption.width, height: caption.height },
    align: direction === "down" ? "start" : "middle",
  };
  return { shape, width, height };
}

/** All arcs of a place meet in line with its circle, not with the middle of its cell. */
function portsOf(key: string, { shape, width, height }: Cell, direction: Direction): ElkPort[] {
  const { x, y } = centerOf(shape.body);
  const port = (name: string, side: string, at: Point): ElkPort => ({
    id: `${key}${name}`,
    ...at,
    layoutOptions: { "port.side": side },
  });
  return direction === "down"
    ? [port("in", "NORTH", { x, y: 0 }), port("out", "SOUTH", { x, y: height })]
    : [port("in", "WEST", { x: 0, y }), port("out", "EAST", { x: width, y })];
}

/** The most arcs on one side of each node. */
function busiestSides({ arcs }: Drawing): Map<string, number> {
  const sides = new Map<string, number>();
  for (const end of ["source", "target"] as const) {
    const counts = new Map<string, number>();
    arcs.forEach((arc) => counts.set(arc[end], (counts.get(arc[end]) ?? 0) + 1));
    counts.forEach((count, id) => sides.set(id, Math.max(count, sides.get(id) ?? 0)));
  }
  return sides;
}

function options(direction: Direction, nodes: number, keepsOrder: boolean): Record<string, string> {
  return {
    algorithm: "layered",
    "elk.direction": direction.toUpperCase(),
    "elk.edgeRouting": "ORTHOGONAL",
    "elk.spacing.nodeNode": "22",
    "elk.spacing.edgeNode": "14",
    "elk.spacing.componentComponent": "36",
    "elk.layered.spacing.nodeNodeBetweenLayers": "22",
    "elk.layered.spacing.edgeNodeBetweenLayers": "14",
    "elk.layered.spacing.edgeEdgeBetweenLayers": "8",
    // From the start place, so that the arcs which point back are those that close a loop.
    "elk.layered.cycleBreaking.strategy": "DEPTH_FIRST",
    "elk.layered.nodePlacement.strategy": "BRANDES_KOEPF",
    "elk.layered.nodePlacement.bk.fixedAlignment": "BALANCED",
    // The number of attempts at fewer crossings. In a large net each takes a noticeable time.
    "elk.layered.thoroughness": nodes > 150 ? "2" : "7",
    "elk.layered.crossingMinimization.semiInteractive": String(keepsOrder),
  };
}

/** Nodes that `earlier` has keep their order across the flow, so that an edit does not swap branches. */
export async function layered(
  drawing: Drawing,
  captions: Map<string, Caption>,
  direction: Direction,
  earlier: Map<string, Shape> | undefined,
  run: RunLayout,
): Promise<Geometry> {
  const sides = busiestSides(drawing);
  const cellOf = ({ id, kind }: DrawnNode): Cell =>
    kind === "place"
      ? placeCell(known(captions, id), direction)
      : transitionCell(known(captions, id), sides.get(id) ?? 0, direction);
  // ELK gets keys of ours, since an id from the file could clash with that of a port or an edge.
  const entries = new Map(
    drawing.nodes.map((node, index) => [node.id, { node, key: `n${index}`, cell: cellOf(node) }]),
  );

  const children = [...entries.values()].map(({ node, key, cell }): ElkNode => {
    const before = earlier?.get(node.id);
    const hint = before && centerOf(before.body);
    return {
      id: key,
      width: cell.width,
      height: cell.height,
      ports: node.kind === "place" ? portsOf(key, cell, direction) : [],
      layoutOptions: {
        "elk.portConstraints": node.kind === "place" ? "FIXED_POS" : "FREE",
        "elk.alignment": "CENTER",
        ...(hint && { "elk.position": `(${hint.x},${hint.y})` }),
      },
    };
  });
  const end = (id: string, port: string): string[] => {
    const { node, key } = known(entries, id);
    return [node.kind === "place" ? key + port : key];
  };
  const edges = drawing.arcs.map((arc, index): ElkExtendedEdge => ({
    id: `e${index}`,
    sources: end(arc.source, "out"),
    targets: end(arc.target, "in"),
  }));
  const result = await run({
    id: "net",
    layoutOptions: options(direction, children.length, earlier !== undefined),
    children,
    edges,
  });

  const corners = new Map(result.children?.map(({ id, x = 0, y = 0 }) => [id, { x, y }]));
  const shapes = new Map<string, Shape>();
  for (const [id, { key, cell }] of entries) {
    const corner = known(corners, key);
    shapes.set(id, { ...cell.shape, body: moved(cell.shape.body, corner), caption: moved(cell.shape.caption, corner) });
  }
  const onRim = (id: string, point: Point): Point =>
    known(entries, id).node.kind === "place" ? towards(centerOf(known(shapes, id).body), point, PLACE_SIZE / 2) : point;
  const sections = new Map(result.edges?.map(({ id, sections }) => [id, sections?.[0]]));
  const routes = drawing.arcs.map((arc, index) => {
    const section = sections.get(`e${index}`);
    return section
      ? [onRim(arc.source, section.startPoint), ...(section.bendPoints ?? []), onRim(arc.target, section.endPoint)]
      : [];
  });
  return { shapes, routes };
}
