// Turns what the user did into the operations of one `pnml/edit` request.
import type { DrawnNode, NodeKind, Operation, Point, Refinement } from "../../shared/protocol";
import { hasPositions, isPlaceable } from "../layout/filePositions";
import { distance, midpoint, moved, offset, towards } from "../layout/geometry";
import { known, type Placement, type Scene, toFile } from "../layout/scene";
import { arcsOf, arcsWhere, type LaidArc, nearestSegment } from "./finding";
import { bendsAfterMove, footprint, sidestep, stepsOf, times } from "./placing";

/** Up to this size, a net without positions is laid out anew after each gesture. A larger one would take too long. */
const MOST_FLUID_NODES = 60;

export function otherKind(kind: NodeKind): NodeKind {
  return kind === "place" ? "transition" : "place";
}

/** The first node that a plan adds is the one to select and name. */
export class Plan {
  readonly operations: Operation[] = [];
  /** Whether the file gets the positions that are on screen. */
  isPinned = false;

  constructor(
    readonly scene: Scene,
    readonly page: string,
  ) {}

  /** Returns the name by which later operations know what this one creates. */
  add(operation: Operation): string {
    return `$${this.operations.push(operation) - 1}`;
  }

  /** Without a center, the node is left to the automatic layout. */
  addNode(kind: NodeKind, center: Point | undefined): string {
    const op = kind === "place" ? "addPlace" : "addTransition";
    return this.add({ op, page: this.page, position: this.positionAt(center) });
  }

  positionAt(center: Point | undefined): Point | undefined {
    if (center) {
      this.pin();
    }
    return center && toFile(this.scene, center);
  }

  /** Writes down where the nodes without a position are drawn, so that they stay there. */
  pin(): void {
    if (this.isPinned) {
      return;
    }
    const { scene } = this;
    const isAutomatic = scene.arrangement !== "file";
    if (isAutomatic && scene.choice !== "file" && hasPositions(scene.drawing)) {
      throw new Error(
        "The file has positions of its own. Choose the layout “As in the file” to change them, or Tidy up to replace them.",
      );
    }
    if (isAutomatic) {
      this.place(scene);
    } else {
      const unplaced = scene.drawing.nodes.filter((node) => node.position === null && isPlaceable(node));
      unplaced.forEach(({ id }) => this.moveTo(id, known(scene.centers, id)));
    }
    this.isPinned = true;
  }

  /** Writes a whole layout. */
  place(placement: Placement): void {
    const { nodes, arcs, totalNodes } = this.scene.drawing;
    if (nodes.length < totalNodes) {
      throw new Error("Only a part of this net is drawn. Raise the setting pnml.diagram.maxNodes to arrange it.");
    }
    for (const { id } of nodes.filter(isPlaceable)) {
      this.add({ op: "move", id, page: this.page, position: toFile(placement, known(placement.centers, id)) });
    }
    arcs.forEach(({ id, bends: written }, index) => {
      const bends = placement.bends[index]?.map((bend) => toFile(placement, bend)) ?? [];
      if (id !== null && bends.length + written.length > 0) {
        this.add({ op: "setBends", id, bends });
      }
    });
    this.isPinned = true;
  }

  move(ids: string[], by: Point): void {
    this.pin();
    const chosen = new Set(ids);
    const nodes = this.scene.drawing.nodes.filter((node) => chosen.has(node.id) && isPlaceable(node));
    nodes.forEach(({ id }) => this.moveTo(id, moved(known(this.scene.centers, id), by)));
    for (const arc of arcsOf(this.scene, ids).filter(({ ownBends }) => ownBends.length > 0)) {
      this.bend(arc.id, bendsAfterMove(this.scene, arc, chosen, by));
    }
  }

  bend(id: string, bends: Point[]): void {
    this.pin();
    this.add({ op: "setBends", id, bends: bends.map((bend) => toFile(this.scene, bend)) });
  }

  /** Adds a node after this one, and one in between if they are of a kind. */
  append(from: DrawnNode, kind: NodeKind, chosenCenter?: Point): void {
    const { scene } = this;
    const start = known(scene.centers, from.id);
    const kinds = kind === from.kind ? [otherKind(kind), kind] : [kind];
    const inLine = (index: number): Point => moved(start, times(stepsOf(scene).along, index + 1));
    const aside = sidestep(
      scene,
      kinds.map((each, index) => footprint(scene, each, inLine(index))),
    );
    const spot = (index: number): Point | undefined => (this.isFluid ? undefined : moved(inLine(index), aside));
    const node = this.addNode(kind, chosenCenter ?? spot(kinds.length - 1));
    const middle = chosenCenter ? midpoint(start, chosenCenter) : spot(0);
    this.chain(kind === from.kind ? [from.id, this.addNode(otherKind(kind), middle), node] : [from.id, node]);
  }

  /** Adds an arc, or, between two of a kind, a node and two arcs. */
  connect(source: DrawnNode, target: DrawnNode): void {
    if (source.kind !== target.kind) {
      this.chain([source.id, target.id]);
      return;
    }
    const { scene } = this;
    const kind = otherKind(source.kind);
    const middle = midpoint(known(scene.centers, source.id), known(scene.centers, target.id));
    const center = this.isFluid ? undefined : moved(middle, sidestep(scene, [footprint(scene, kind, middle)]));
    this.chain([source.id, this.addNode(kind, center), target.id]);
  }

  /** Puts a node on the arc, with the one of the other kind that it needs. `existing` is a node to use for it. */
  insert(arc: LaidArc, kind: NodeKind, near: Point, existing?: string): void {
    const comesFirst = this.scene.shapes.get(arc.source)?.isRound !== (kind === "place");
    const spots = this.isFluid ? [] : this.roomOn(arc, near);
    const [own, other] = comesFirst ? spots : spots.toReversed();
    if (existing !== undefined && own) {
      this.moveTo(existing, own);
    }
    this.add({ op: "insert", id: existing ?? this.addNode(kind, own), arc: arc.id, position: this.positionAt(other) });
  }

  refine(id: string, kind: Refinement): void {
    if (!this.isFluid) {
      this.pin();
    }
    this.add({ op: "refine", id, kind, makeRoom: true });
  }

  /** Moves one end of an arc. Its bends would lead to the old one. */
  reconnect(arc: LaidArc, end: "source" | "target", node: string): void {
    if (arc.bends.length > 0) {
      this.add({ op: "setBends", id: arc.id, bends: [] });
    }
    this.add({ op: "reconnect", id: arc.id, [end]: node });
  }

  /** Removes nodes and arcs. A node that only an arc names goes with that arc. */
  remove(ids: string[]): void {
    const missing = this.scene.drawing.nodes
      .filter((node) => node.missing && ids.includes(node.id))
      .map(({ id }) => id);
    const doomed = [...arcsOf(this.scene, missing).map(({ id }) => id), ...ids.filter((id) => !missing.includes(id))];
    new Set(doomed).forEach((id) => this.add({ op: "remove", id }));
  }

  /** Whether new nodes are left to the automatic layout. */
  get isFluid(): boolean {
    const { arrangement, choice, drawing } = this.scene;
    const canPin = drawing.nodes.length >= drawing.totalNodes && (choice === "file" || !hasPositions(drawing));
    return arrangement !== "file" && !this.isPinned && (drawing.nodes.length <= MOST_FLUID_NODES || !canPin);
  }

  /** Two spots on the arc, in its direction. If it is straight and too short, all that lies beyond it makes way. */
  private roomOn(arc: LaidArc, near: Point): Point[] {
    const { scene } = this;
    const [from, to] = [known(scene.centers, arc.source), known(scene.centers, arc.target)];
    const { along } = stepsOf(scene);
    const step = along.x + along.y;
    const axis = scene.flow === "right" ? "x" : "y";
    const length = offset(from, to)[axis];
    this.pin();
    if (length <= 0) {
      const [start, end] = nearestSegment(arc.route, near).segment ?? [from, to];
      const reach = Math.min(step, distance(start, end)) / 2;
      return [towards(near, start, reach), towards(near, end, reach)];
    }
    const by = times(along, Math.max(3 - length / step, 0));
    if (by[axis] > 0) {
      const border = from[axis] + length / 2;
      const beyond = scene.drawing.nodes.filter(
        (node) => isPlaceable(node) && known(scene.centers, node.id)[axis] > border,
      );
      beyond.forEach(({ id }) => this.moveTo(id, moved(known(scene.centers, id), by)));
      for (const { id, ownBends } of arcsWhere(scene, ({ id }) => id !== arc.id)) {
        if (ownBends.some((bend) => bend[axis] > border)) {
          this.bend(
            id,
            ownBends.map((bend) => (bend[axis] > border ? moved(bend, by) : bend)),
          );
        }
      }
    }
    return [1, 2].map((third) => ({ ...near, [axis]: from[axis] + ((length + by[axis]) * third) / 3 }));
  }

  private moveTo(id: string, center: Point): void {
    this.add({ op: "move", id, page: this.page, position: toFile(this.scene, center) });
  }

  private chain(ids: string[]): void {
    ids.slice(1).forEach((target, index) => this.add({ op: "addArc", source: ids[index] ?? target, target }));
  }
}
