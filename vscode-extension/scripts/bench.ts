// Measures how quickly the diagram answers the hand: the packaged extension in a real VS Code.
import type { Browser } from "@playwright/test";
import { CodeServer, launchBrowser } from "../test/support/codeServer";
import type { DiagramView } from "../test/support/diagramView";
import { Workbench } from "../test/support/workbench";
import { runScript } from "./support/programs";

const GESTURES = 15;
const DRAG_FRAMES = 120;
const GESTURE_TARGET_MS = 100;
/** Nine frames in ten come at 30 a second or better. */
const FRAME_TARGET_MS = 34;

/** A sound sequence with positions, which winds through rows of 20 nodes. */
function sequence(nodes: number): string {
  const id = (index: number): string => `${index % 2 === 0 ? "place" : "step"}${index}`;
  const lines = Array.from({ length: nodes + 1 }, (_, index) => {
    const [row, column] = [Math.floor(index / 20), index % 20];
    const position = `<position x="${60 + (row % 2 === 0 ? column : 19 - column) * 110}" y="${60 + row * 90}"/>`;
    const tag = index % 2 === 0 ? "place" : "transition";
    const arc = index === 0 ? "" : `\n<arc id="a${index}" source="${id(index - 1)}" target="${id(index)}"/>`;
    return `<${tag} id="${id(index)}"><graphics>${position}</graphics></${tag}>${arc}`;
  });
  const type = "http://www.pnml.org/version-2009/grammar/ptnet";
  return `<pnml><net id="net" type="${type}"><page id="page">\n${lines.join("\n")}\n</page></net></pnml>\n`;
}

function percentile(values: number[], share: number): number {
  return values.toSorted((a, b) => a - b)[Math.floor((values.length - 1) * share)] ?? NaN;
}

/** From the key that adds an alternative to the frame that shows it. */
async function gestureTimes(diagram: DiagramView): Promise<number[]> {
  const times: number[] = [];
  await diagram.select("step5");
  for (let done = 0; done < GESTURES; done++) {
    await diagram.verdict.getByText("Sound").waitFor();
    await diagram.settled();
    const time = await diagram.frame.locator(".picture").evaluate(async (picture) => {
      const [before, start] = [picture.querySelectorAll(".node").length, performance.now()];
      picture.dispatchEvent(new KeyboardEvent("keydown", { key: "a", bubbles: true, cancelable: true }));
      do {
        await new Promise(requestAnimationFrame);
      } while (picture.querySelectorAll(".node").length === before);
      // A task that is queued during a frame runs after its paint.
      await new Promise((resolve) => setTimeout(resolve));
      return performance.now() - start;
    });
    times.push(time);
    await diagram.nameBox.press("Escape");
  }
  return times;
}

/** The time between frames while a node is dragged, one move a frame, with the whole net in view. */
async function frameTimes(diagram: DiagramView): Promise<number[]> {
  await diagram.button("Fit the whole net (0)").click();
  await diagram.settled();
  return diagram.body("step505").evaluate(async (body, frames) => {
    const { x, y, width, height } = body.getBoundingClientRect();
    const times: number[] = [];
    for (let frame = 0, last = performance.now(); frame <= frames; frame++) {
      const type = frame === 0 ? "pointerdown" : frame === frames ? "pointerup" : "pointermove";
      const at = { clientX: x + width / 2 + frame, clientY: y + height / 2 + frame };
      body.dispatchEvent(new PointerEvent(type, { ...at, bubbles: true, buttons: 1 }));
      if (frame === frames - 1 && document.querySelector(".overlay .node") === null) {
        throw new Error("No node is being dragged.");
      }
      await new Promise(requestAnimationFrame);
      times.push(performance.now() - last);
      last = performance.now();
    }
    return times;
  }, DRAG_FRAMES);
}

async function measure(
  [browser, server]: [Browser, CodeServer],
  nodes: number,
  timesOf: (diagram: DiagramView) => Promise<number[]>,
): Promise<number[]> {
  const setup = { files: { "net.pnml": sequence(nodes) }, settings: { "pnml.diagram.maxNodes": 2000 } };
  const vscode = await Workbench.open(browser, server, setup);
  try {
    const diagram = await vscode.reopenAsDiagram();
    await diagram.verdict.getByText("Sound").waitFor();
    return await timesOf(diagram);
  } finally {
    await vscode.close();
  }
}

function report(what: string, times: number[], share: number, target: number): void {
  const [median, high] = [percentile(times, 0.5), percentile(times, 0.9)];
  const isMet = percentile(times, share) <= target;
  const goal = `${share === 0.5 ? "median" : "90th percentile"} within ${target} ms`;
  console.log(
    `${what}: median ${median.toFixed(0)} ms, 90th percentile ${high.toFixed(0)} ms (${goal}: ${isMet ? "met" : "MISSED"})`,
  );
  if (!isMet) {
    process.exitCode = 1;
  }
}

runScript(async () => {
  const server = await CodeServer.start();
  const browser = await launchBrowser();
  try {
    report("A gesture, at 200 nodes", await measure([browser, server], 200, gestureTimes), 0.5, GESTURE_TARGET_MS);
    report(
      "A frame of a drag, at 1,000 nodes",
      await measure([browser, server], 1000, frameTimes),
      0.9,
      FRAME_TARGET_MS,
    );
  } finally {
    await browser.close();
    await server.stop();
  }
});
