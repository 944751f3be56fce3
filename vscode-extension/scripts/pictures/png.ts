import UPNG from "@pdf-lib/upng";
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";

/** A palette makes the file several times smaller, and an editor's window needs no more colors. */
const COLORS = 256;

export interface Frame {
  png: Buffer;
  milliseconds: number;
}

/** Writes frames of one size as a PNG, which is animated if there are several. */
export function writePng(path: string, frames: Frame[]): void {
  const images = frames.map(({ png }) => UPNG.decode(new Uint8Array(png).buffer));
  const { width = 0, height = 0 } = images[0] ?? {};
  const pixels = images.flatMap((image) => UPNG.toRGBA8(image));
  const delays = frames.map(({ milliseconds }) => milliseconds);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, new Uint8Array(UPNG.encode(pixels, width, height, COLORS, delays)));
}
