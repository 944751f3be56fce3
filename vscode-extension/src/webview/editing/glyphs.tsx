import type { JSX } from "preact";

/** Each is what is there already, and what the button adds, on a grid of 22 by 22. */
const GLYPHS = {
  place: ["M3,11a8,8 0 1 0 16,0a8,8 0 1 0 -16,0", ""],
  transition: ["M2,5h18v12h-18Z", ""],
  nextPlace: ["M1,11h7M5.5,8.5L8,11L5.5,13.5", "M10,11a5.5,5.5 0 1 0 11,0a5.5,5.5 0 1 0 -11,0"],
  nextTransition: ["M1,11h7M5.5,8.5L8,11L5.5,13.5", "M10,6h11v10h-11Z"],
  connect: ["M4,18L18,4M11,4h7v7", ""],
  straighten: ["M3,19L19,3", ""],
  step: ["M1,8h6v6h-6ZM7,11h6", "M13,7h8v8h-8Z"],
  alternative: ["M1,11a2,2 0 1 0 4,0a2,2 0 1 0 -4,0M4.5,9.5L12,5M4.5,12.5L12,17M12,2h8v6h-8Z", "M12,14h8v6h-8Z"],
  parallel: ["M2,2v18M20,2v18M2,6h5M15,6h5M2,16h5M15,16h5M7,3h8v6h-8Z", "M7,13h8v6h-8Z"],
  repeat: ["M15,16h5v-10h-5M7,6h-5v10h5M4.5,13.5L7,16L4.5,18.5M7,13h8v6h-8Z", "M7,3h8v6h-8Z"],
} as const;

export type GlyphName = keyof typeof GLYPHS;

export function Glyph({ name }: { name: GlyphName }): JSX.Element {
  const [old, added] = GLYPHS[name];
  return (
    <svg class="glyph" viewBox="0 0 22 22" aria-hidden="true">
      <path d={old} />
      {added !== "" && <path class="new" d={added} />}
    </svg>
  );
}
