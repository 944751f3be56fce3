import RBush, { type BBox } from "rbush";
import type { Box } from "./geometry";

function limitsOf({ x, y, width, height }: Box): BBox {
  return { minX: x, minY: y, maxX: x + width, maxY: y + height };
}

/** Finds the items near a spot without looking at all of them. */
export class BoxIndex<Item> {
  private readonly tree = new RBush<BBox & { item: Item }>();

  constructor(
    items: Item[],
    private readonly boxOf: (item: Item) => Box,
  ) {
    this.tree.load(items.map((item) => this.entry(item)));
  }

  /** The items whose boxes touch this one. */
  near(box: Box): Item[] {
    return this.tree.search(limitsOf(box)).map(({ item }) => item);
  }

  insert(item: Item): void {
    this.tree.insert(this.entry(item));
  }

  remove(item: Item): void {
    this.tree.remove(this.entry(item), (a, b) => a.item === b.item);
  }

  private entry(item: Item): BBox & { item: Item } {
    return { ...limitsOf(this.boxOf(item)), item };
  }
}
