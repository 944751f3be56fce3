import type { DrawnNode } from "../../shared/protocol";

/** The width of a line of text in the diagram's font. */
export type Measure = (text: string) => number;

export const FONT_SIZE = 13;
export const LINE_HEIGHT = 15;
const MOST_LINES = 4;
/** A term of the reduction is many names long. */
const TERM_STRETCH = 1.7;
const MOST_TERM_LINES = 7;
/** Widths are rounded up to this, so that most keystrokes in a name move nothing. */
const WIDTH_STEP = 12;
/** Far more than the lines can show. Keeps a huge name from costing time. */
const MOST_CHARACTERS = 600;

export interface Caption {
  lines: string[];
  /** A place's color or a transition's guard, on a line of its own. */
  detail: string | undefined;
  width: number;
  height: number;
}

const graphemes = new Intl.Segmenter();

function charactersOf(text: string): string[] {
  return Array.from(graphemes.segment(text), ({ segment }) => segment);
}

/** Drops characters from one end until the text fits behind or before an ellipsis. */
function elided(text: string, end: "start" | "end", width: number, measure: Measure): string {
  const characters = charactersOf(text);
  const shown = (): string => (end === "start" ? `…${characters.join("")}` : `${characters.join("")}…`);
  while (characters.length > 1 && measure(shown()) > width) {
    characters.splice(end === "start" ? 0 : -1, 1);
  }
  return shown();
}

/** Breaks a name into lines. Of a long one, the middle is left out: generated ids differ at their ends. */
export function wrap(name: string, width: number, measure: Measure, mostLines = MOST_LINES): string[] {
  const half = MOST_CHARACTERS / 2;
  const short = name.length > MOST_CHARACTERS ? name.slice(0, half) + name.slice(-half) : name;
  const broken = (pieces: string[], split: (piece: string) => string[]): string[] =>
    pieces.flatMap((piece) => (measure(piece.trimEnd()) > width * 1.25 ? split(piece) : [piece]));
  const words = short
    .replace(/\s+/g, " ")
    .trim()
    .split(/(?<= )(?![;|] )/);
  const parts = broken(words, (word) => word.split(/(?<=[._#-])(?![ ._#-])/));
  const lines: string[] = [];
  let line = "";
  for (const piece of broken(parts, charactersOf)) {
    if (line !== "" && measure((line + piece).trimEnd()) > width) {
      lines.push(line);
      line = "";
    }
    line += piece;
  }
  lines.push(line);
  if (lines.length > mostLines) {
    lines.splice(mostLines - 1, Infinity, elided(lines.slice(-2).join(""), "start", width, measure));
  }
  return lines.map((text) => text.trim());
}

export function captionOf(node: DrawnNode, width: number, measure: Measure): Caption {
  const { label, origin, silent } = node;
  const isTerm = origin !== null;
  const named = isTerm ? wrap(label, width * TERM_STRETCH, measure, MOST_TERM_LINES) : wrap(label, width, measure);
  const lines = silent ? [] : named;
  const written = [node.color, node.inscription].filter((text) => text !== null).join(": ");
  const detail = written === "" ? undefined : fitted(written, width * 1.25, measure);
  const all = detail === undefined ? lines : [...lines, detail];
  const widest = Math.max(0, ...all.map(measure));
  return { lines, detail, width: Math.ceil(widest / WIDTH_STEP) * WIDTH_STEP, height: all.length * LINE_HEIGHT };
}

/** The text on one line, cut short if it is wider than this. */
export function fitted(text: string, width: number, measure: Measure): string {
  const line = text.replace(/\s+/g, " ").slice(0, MOST_CHARACTERS);
  return measure(line) > width ? elided(line, "end", width, measure) : line;
}

/** The widest that an arc's inscription is drawn. */
export const INSCRIPTION_WIDTH = 84;
