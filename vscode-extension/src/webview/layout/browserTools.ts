import ELK, { type ELK as Elk } from "elkjs/lib/elk-api";
import workerSource from "elkjs/lib/elk-worker.min.js";
import type { Tools } from "./arrange";
import { FONT_SIZE } from "./caption";

/** Each gesture measures all names again, so the widths are kept, up to this many. */
const MOST_WIDTHS = 50_000;

const widths = new Map<string, number>();
let elk: Elk | undefined;
let ruler: CanvasRenderingContext2D | null = null;

function startWorker(): Worker {
  return new Worker(URL.createObjectURL(new Blob([workerSource], { type: "text/javascript" })));
}

/** Measures with the workbench's font, and lays out in a worker. */
export const browserTools: Tools = {
  measure: (text) => {
    if (ruler === null && (ruler = document.createElement("canvas").getContext("2d"))) {
      ruler.font = `${FONT_SIZE}px ${getComputedStyle(document.body).fontFamily}`;
    }
    const width = widths.get(text) ?? ruler?.measureText(text).width ?? text.length * FONT_SIZE;
    if (widths.size > MOST_WIDTHS) {
      widths.clear();
    }
    widths.set(text, width);
    return width;
  },
  run: (graph) => (elk ??= new ELK({ workerFactory: startWorker, algorithms: ["layered"] })).layout(graph),
};
