// Draws a net whose nodes have their positions already: routes the arcs, then finds room for the captions.
import type { Drawing, Point } from "../../shared/protocol";
import { BoxIndex } from "./boxIndex";
import type { Caption } from "./caption";
import { type Box, boxAround, boxBetween, centerOf, COMPASS, crosses, grown, overlap, segmentsOf } from "./geometry";
import { routesOf } from "./routes";
import { bodyOf, type Figure, type Geometry, holdsCaption, known, type Placement, type Shape } from "./scene";

export const CAPTION_GAP = 6;
/** A caption on a node or another caption is this much worse than one on an arc. */
const COVERING_COST = 10;

/** The spots around a node, best first. */
function spotsAround(figure: Figure, { width, height }: Caption): Shape[] {
  const center = centerOf(figure.body);
  const spot = (x: number, y: number, reachX: number, reachY: number): Shape => ({
    ...figure,
    caption: boxAround(
      { x: center.x + x * (reachX + width / 2), y: center.y + y * (reachY + height / 2) },
      width,
      height,
    ),
    align: x === 0 ? "middle" : x > 0 ? "start" : "end",
  });
  const radius = figure.body.width / 2;
  const reach = radius + CAPTION_GAP;
  return [
    ...COMPASS.map(([x, y]) => spot(x, y, x * y === 0 ? reach : 4, reach)),
    ...COMPASS.slice(4).map(([x, y]) => spot(x, y, reach, 6)),
    ...COMPASS.slice(4).map(([x, y]) => spot(x, y, -radius, reach)),
  ];
}

/** Finds room for the captions that stand outside their nodes. */
function placeCaptions(
  figures: Map<string, Figure>,
  outside: Map<string, Caption>,
  routes: Point[][],
): Map<string, Shape> {
  const lines = new BoxIndex(routes.flatMap(segmentsOf), (segment) => boxBetween(...segment));
  const solids = new BoxIndex<Box>(
    Array.from(figures.values(), ({ body }) => body),
    (box) => box,
  );
  const shapes = new Map<string, Shape>();
  // The second round lets early captions make way for later ones.
  for (const [id, caption] of [...outside, ...outside]) {
    const earlier = shapes.get(id);
    if (earlier) {
      solids.remove(earlier.caption);
    }
    let least = Infinity;
    for (const spot of spotsAround(known(figures, id), caption)) {
      const room = grown(spot.caption, 3);
      const cost =
        COVERING_COST * solids.near(room).filter((other) => overlap(room, other)).length +
        lines.near(spot.caption).filter((line) => crosses(line, spot.caption)).length;
      if (cost < least) {
        shapes.set(id, spot);
        least = cost;
      }
      if (cost === 0) {
        break;
      }
    }
    solids.insert(known(shapes, id).caption);
  }
  return shapes;
}

export function positioned(drawing: Drawing, captions: Map<string, Caption>, placement: Placement): Geometry {
  const { centers, style } = placement;
  const figures = new Map<string, Figure>();
  const outside = new Map<string, Caption>();
  for (const node of drawing.nodes) {
    const caption = known(captions, node.id);
    figures.set(node.id, {
      body: bodyOf(node, caption, style, known(centers, node.id)),
      isRound: node.kind === "place",
    });
    if (!holdsCaption(node, style) && caption.height > 0) {
      outside.set(node.id, caption);
    }
  }
  const routes = routesOf(drawing.arcs, placement.bends, figures);
  const placed = placeCaptions(figures, outside, routes);
  const shapeOf = (id: string, figure: Figure): Shape => {
    const { width, height } = known(captions, id);
    return placed.get(id) ?? { ...figure, caption: boxAround(known(centers, id), width, height), align: "middle" };
  };
  return { shapes: new Map([...figures].map(([id, figure]) => [id, shapeOf(id, figure)])), routes };
}
