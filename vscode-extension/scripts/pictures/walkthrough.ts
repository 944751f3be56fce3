// One picture for each step of the walkthrough, taken by doing what the step says.
import type { Browser } from "@playwright/test";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { CodeServer } from "../../test/support/codeServer";
import type { DiagramView } from "../../test/support/diagramView";
import { Workbench } from "../../test/support/workbench";
import { extensionRoot, repositoryRoot } from "../support/paths";
import { writePng } from "./png";

const themes = { light: "Default Light Modern", dark: "Default Dark Modern" };

interface Step {
  id: string;
  example: string;
  pose: (diagram: DiagramView) => Promise<void>;
}

const steps: Step[] = [
  { id: "draw", example: "order", pose: (diagram) => diagram.select("Ship goods") },
  { id: "break", example: "order-canceled", pose: (diagram) => diagram.faultBar.waitFor() },
  {
    id: "replay",
    example: "order-canceled",
    pose: async (diagram) => {
      await diagram.button("Replay").click();
      await diagram.player.waitFor();
      await diagram.page.keyboard.press("End");
    },
  },
  {
    id: "repair",
    example: "order-canceled",
    pose: async (diagram) => {
      await diagram.button("Fix").click();
      await diagram.fixes.first().hover();
    },
  },
  { id: "data", example: "guard-gap", pose: (diagram) => diagram.select("large") },
];

export async function photographWalkthrough(
  browser: Browser,
  server: CodeServer,
  theme: keyof typeof themes,
): Promise<void> {
  for (const { id, example, pose } of steps) {
    const name = `${example}.pnml`;
    const vscode = await Workbench.open(browser, server, {
      files: { [name]: readFileSync(join(repositoryRoot, "examples", name)) },
      settings: {
        "workbench.colorTheme": themes[theme],
        "workbench.activityBar.location": "hidden",
        "pnml.diagram.layout": "right",
      },
      viewport: { width: 1000, height: 620 },
    });
    await vscode.run("View: Toggle Primary Side Bar Visibility");
    const diagram = await vscode.reopenAsDiagram();
    await diagram.verdict.getByText(/sound/i).waitFor();
    await pose(diagram);
    await diagram.settled();
    const png = await vscode.page.locator("iframe.webview").screenshot();
    writePng(join(extensionRoot, "media/walkthrough", `${id}-${theme}.png`), [{ png, milliseconds: 0 }]);
    await vscode.close();
  }
}
