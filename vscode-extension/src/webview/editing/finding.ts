// What lies where in a scene.
import type { DrawnArc, DrawnNode, Point } from "../../shared/protocol";
import { type Box, contains, distance, grown, nearestOn, offset, type Segment, segmentsOf } from "../layout/geometry";
import { known, type Scene } from "../layout/scene";

/** An arc that operations can name, with its line. */
export interface LaidArc extends DrawnArc {
  id: string;
  route: Point[];
  /** Its own bends, in the scene's coordinates. The route may have a detour instead. */
  ownBends: Point[];
}

export function nodeCalled({ drawing }: Scene, id: string | undefined): DrawnNode | undefined {
  return drawing.nodes.find((node) => node.id === id);
}

export function arcsWhere(
  { drawing, routes, bends }: Scene,
  isWanted: (arc: DrawnArc, route: Point[]) => boolean,
): LaidArc[] {
  return drawing.arcs.flatMap((arc, index) => {
    const route = routes[index] ?? [];
    return arc.id !== null && isWanted(arc, route) ? [{ ...arc, id: arc.id, route, ownBends: bends[index] ?? [] }] : [];
  });
}

export function arcCalled(scene: Scene, id: string | undefined): LaidArc | undefined {
  return arcsWhere(scene, (arc) => arc.id === id)[0];
}

export function arcsOf(scene: Scene, nodes: string[]): LaidArc[] {
  const ends = new Set(nodes);
  return arcsWhere(scene, ({ source, target }) => ends.has(source) || ends.has(target));
}

export function nodeAt(scene: Scene, point: Point, margin: number): DrawnNode | undefined {
  return scene.drawing.nodes.findLast(({ id }) => {
    const { body, isRound } = known(scene.shapes, id);
    return (
      contains(grown(body, margin), point) &&
      (!isRound || distance(known(scene.centers, id), point) <= body.width / 2 + margin)
    );
  });
}

/** The index of the route's segment that is nearest to the point, and how near. */
export function nearestSegment(route: Point[], point: Point): { index: number; segment?: Segment; gap: number } {
  return segmentsOf(route).reduce<ReturnType<typeof nearestSegment>>(
    (best, segment, index) => {
      const gap = distance(nearestOn(segment, point), point);
      return gap < best.gap ? { index, segment, gap } : best;
    },
    { index: 0, gap: Infinity },
  );
}

export function arcAt(scene: Scene, point: Point, margin: number): LaidArc | undefined {
  const gap = (route: Point[]): number => nearestSegment(route, point).gap;
  return arcsWhere(scene, (_, route) => gap(route) <= margin).sort((a, b) => gap(a.route) - gap(b.route))[0];
}

export function nodesIn({ centers }: Scene, box: Box): string[] {
  return [...centers].filter(([, center]) => contains(box, center)).map(([id]) => id);
}

/** The node that an arrow key leads to: the best in that direction along an arc, or else of all. */
export function nodeTowards(scene: Scene, from: string, direction: Point): string | undefined {
  const start = known(scene.centers, from);
  const best = (ids: string[]): string | undefined => {
    const ranked = ids.flatMap((id) => {
      const { x, y } = offset(start, known(scene.centers, id));
      const [ahead, aside] = [x * direction.x + y * direction.y, Math.abs(x * direction.y - y * direction.x)];
      // Not one that is only just ahead and far to the side.
      return ahead > 0 && ahead * 4 >= aside ? [{ id, cost: ahead + 2 * aside }] : [];
    });
    return ranked.sort((a, b) => a.cost - b.cost)[0]?.id;
  };
  return (
    best(arcsOf(scene, [from]).flatMap(({ source, target }) => [source, target])) ?? best([...scene.centers.keys()])
  );
}
