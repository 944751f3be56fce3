// Where the camera goes. All boxes are in the scene's coordinates.
import type { Point } from "../../shared/protocol";
import { type Box, centerOf, grown, union } from "../layout/geometry";

/** Below this scale captions cannot be read. */
export const LEGIBLE = 0.7;
/** Seeing all of a net is worth a little squinting. */
const BARELY_LEGIBLE = 0.6;
const LARGEST_FIT = 1.3;
/** A part of a net is shown no larger, so that its surroundings show too. */
const LARGEST_PART = 0.85;
/** Room for the palette and the pad. */
const MARGIN = 48;

export interface Size {
  width: number;
  height: number;
}

export interface Frame {
  center: Point;
  scale: number;
}

function scaleToFit(box: Box, view: Size): number {
  const { width, height } = grown(box, MARGIN);
  return Math.min(view.width / width, view.height / height);
}

export function whole(bounds: Box, view: Size): Frame {
  return { center: centerOf(bounds), scale: Math.min(scaleToFit(bounds, view), LARGEST_FIT) };
}

/** The first subject, and as many of the others as fit in with it at this scale. */
function asManyAsFit(subjects: Box[], view: Size, scale: number): Box {
  return subjects.reduce((box, next) => (scaleToFit(union([box, next]), view) >= scale ? union([box, next]) : box));
}

/** Shows no empty space past the net's edge while some of the net is out of sight. */
function withinNet({ center, scale }: Frame, bounds: Box, view: Size): Frame {
  const { x, y, width, height } = grown(bounds, MARGIN);
  const along = (wanted: number, start: number, length: number, visible: number): number =>
    length <= visible
      ? start + length / 2
      : Math.min(Math.max(wanted, start + visible / 2), start + length - visible / 2);
  return {
    center: { x: along(center.x, x, width, view.width / scale), y: along(center.y, y, height, view.height / scale) },
    scale,
  };
}

/** The whole net if it is legible so, and else the subjects. */
export function overview(bounds: Box, subjects: Box[], view: Size): Frame {
  const all = whole(bounds, view);
  if (all.scale >= BARELY_LEGIBLE || subjects.length === 0) {
    return all;
  }
  const box = asManyAsFit(subjects, view, LEGIBLE);
  const scale = Math.min(Math.max(scaleToFit(box, view), LEGIBLE), LARGEST_PART);
  return withinNet({ center: centerOf(box), scale }, bounds, view);
}

/** The whole net if it is legible so, and else all the subjects, as large as they fit. */
export function closeUp(bounds: Box, subjects: Box[], view: Size): Frame {
  const all = whole(bounds, view);
  if (all.scale >= BARELY_LEGIBLE || subjects.length === 0) {
    return all;
  }
  const box = union(subjects);
  return withinNet({ center: centerOf(box), scale: Math.min(scaleToFit(box, view), LARGEST_PART) }, bounds, view);
}

/** Pans to the subjects, unless they are in sight already. */
export function revealing(bounds: Box, subjects: Box[], view: Size, now: Frame): Frame {
  if (subjects.length === 0) {
    return now;
  }
  const box = asManyAsFit(subjects, view, now.scale);
  const center = centerOf(box);
  const isInSight =
    Math.abs(center.x - now.center.x) + box.width / 2 <= view.width / now.scale / 2 &&
    Math.abs(center.y - now.center.y) + box.height / 2 <= view.height / now.scale / 2;
  return isInSight ? now : withinNet({ center, scale: now.scale }, bounds, view);
}

/** Keeps all of a growing net in sight while it stays legible, and after that the subjects. */
export function following(bounds: Box, subjects: Box[], view: Size, now: Frame): Frame {
  const scale = Math.min(whole(bounds, view).scale, now.scale);
  if (scale < LEGIBLE) {
    return revealing(bounds, subjects, view, now);
  }
  return scale === now.scale ? revealing(bounds, [grown(bounds, MARGIN)], view, now) : whole(bounds, view);
}
