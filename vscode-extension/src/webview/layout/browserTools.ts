import ELK, { type ELK as Elk } from "elkjs/lib/elk-api";
import workerSource from "elkjs/lib/elk-worker.min.js";
import type { Tools } from "./arrange";
import { FONT_SIZE } from "./caption";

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
    return ruler?.measureText(text).width ?? text.length * FONT_SIZE;
  },
  run: (graph) => (elk ??= new ELK({ workerFactory: startWorker, algorithms: ["layered"] })).layout(graph),
};
