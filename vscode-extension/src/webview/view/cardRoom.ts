// Where a node's card goes. All boxes are in pixels on screen.
import { type Box, grown, overlap } from "../layout/geometry";
import type { Size } from "./framing";

export const LARGEST_CARD: Size = { width: 600, height: 420 };
/** In less room than this, a card cannot be read. */
const SMALLEST_CARD: Size = { width: 220, height: 110 };
const EDGE = 8;
const GAP = 4;
/** A room this far from the node is worth half as much as one beside it. */
const HALVING_DISTANCE = 120;
/** Each splits the rooms further. The nodes most to blame come first. */
const MOST_KEPT_CLEAR = 40;

/** The largest parts of a room on each side of a box. */
function around(room: Box, box: Box): Box[] {
  const [right, bottom] = [box.x + box.width, box.y + box.height];
  return [
    { ...room, y: bottom, height: room.y + room.height - bottom },
    { ...room, height: box.y - room.y },
    { ...room, x: right, width: room.x + room.width - right },
    { ...room, width: box.x - room.x },
  ];
}

function worth(room: Box, anchor: Box): number {
  const apart = (start: "x" | "y", length: keyof Size): number =>
    Math.max(0, room[start] - anchor[start] - anchor[length], anchor[start] - room[start] - room[length]);
  const distance = Math.hypot(apart("x", "width"), apart("y", "height"));
  const area = Math.min(room.width, LARGEST_CARD.width) * Math.min(room.height, LARGEST_CARD.height);
  return area / 2 ** (distance / HALVING_DISTANCE);
}

/** The best free part of the view for the card of the node at `anchor`. It covers as few of `keptClear` as it can. */
export function cardRoom(anchor: Box, keptClear: Box[], view: Size): Box {
  const fits = ({ width, height }: Box): boolean => width >= SMALLEST_CARD.width && height >= SMALLEST_CARD.height;
  const whole = grown({ x: 0, y: 0, ...view }, -EDGE);
  const beside = around(whole, grown(anchor, GAP));
  let rooms = beside.some(fits) ? beside.filter(fits) : beside;
  for (const box of keptClear.slice(0, MOST_KEPT_CLEAR).map((box) => grown(box, GAP))) {
    const parts = rooms.flatMap((room) => (overlap(room, box) ? around(room, box) : [room])).filter(fits);
    const different = new Map(parts.map((part) => [[part.x, part.y, part.width, part.height].join(), part]));
    rooms = different.size > 0 ? [...different.values()] : rooms;
  }
  return rooms.reduce((best, room) => (worth(room, anchor) > worth(best, anchor) ? room : best));
}
