// The README's picture: an order process is drawn, until one arc makes it unsound.
import type { Browser } from "@playwright/test";
import type { CodeServer } from "../../test/support/codeServer";
import type { DiagramView } from "../../test/support/diagramView";
import { Workbench } from "../../test/support/workbench";
import { screenshot } from "../support/paths";
import { type Frame, writePng } from "./png";

const STEP_MS = 900;
const RESULT_MS = 2500;

async function draw(diagram: DiagramView, shoot: (verdict: string) => Promise<void>): Promise<void> {
  const { keyboard, mouse } = diagram.page;
  await shoot("Sound");
  const task = await diagram.at("task");
  await mouse.dblclick(task.x, task.y);
  await diagram.name("Accept order");
  await shoot("Sound");
  await diagram.usePad("Insert a step", "Ship goods");
  await shoot("Sound");
  await diagram.usePad("Insert a step", "Archive");
  await shoot("Sound");
  await diagram.select("Ship goods");
  await diagram.usePad("Add a parallel branch", "Send invoice");
  await shoot("Sound");

  // From the transition back along its arc, to the place before it.
  await diagram.select("Ship goods");
  await keyboard.press("ArrowLeft");
  await diagram.settled();
  await keyboard.press("t");
  await diagram.name("Cancel order");
  await shoot("");
  await diagram.dragRim("Cancel order", await diagram.at("end"));
  await diagram.faultBar.waitFor();
  await keyboard.press("Escape");
  await mouse.move(0, 0);
  await shoot("Unsound");
}

export async function filmDrawing(browser: Browser, server: CodeServer): Promise<void> {
  const vscode = await Workbench.open(browser, server, {
    files: { "notes.txt": "" },
    settings: {
      "breadcrumbs.enabled": false,
      "workbench.activityBar.location": "hidden",
      "workbench.editor.showTabs": "none",
    },
    viewport: { width: 1200, height: 560 },
  });
  await vscode.run("View: Close Editor");
  await vscode.run("View: Toggle Primary Side Bar Visibility");
  await vscode.run("PNML: Draw New Workflow Net");
  const diagram = await vscode.diagram();
  const frames: Frame[] = [];
  await draw(diagram, async (verdict) => {
    await diagram.verdict.filter({ hasText: new RegExp(`^\\s*${verdict}`) }).waitFor();
    await diagram.settled();
    frames.push({ png: await vscode.page.screenshot(), milliseconds: STEP_MS });
  });
  await vscode.close();
  // The result also comes first, for viewers that show one frame only.
  const result = frames.slice(-1).map((frame) => ({ ...frame, milliseconds: RESULT_MS }));
  writePng(screenshot, [...result, ...frames.slice(0, -1), ...result]);
}
