// Takes the README's screenshot: the packaged extension in a real VS Code.
import { mkdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { CodeServer, launchBrowser } from "../test/support/codeServer";
import { Workbench } from "../test/support/workbench";
import { screenshot } from "./support/paths";
import { runScript } from "./support/programs";

const name = "order-handling.pnml";

async function pose(vscode: Workbench): Promise<void> {
  await vscode.analyzed("Unsound");
  await vscode.run("View: Toggle Primary Side Bar Visibility");
  const diagram = await vscode.openDiagram();
  await diagram.faultBar.waitFor();
  await diagram.select("Send invoice");
  await vscode.page.mouse.move(0, 0);
  await diagram.settled();
}

runScript(async () => {
  const server = await CodeServer.start();
  const browser = await launchBrowser();
  try {
    const vscode = await Workbench.open(browser, server, {
      files: { [name]: readFileSync(join(__dirname, name), "utf8") },
      settings: {
        "editor.fontSize": 13,
        "editor.links": false,
        "editor.cursorBlinking": "solid",
        "breadcrumbs.enabled": false,
      },
      viewport: { width: 1280, height: 780 },
    });
    await pose(vscode);
    mkdirSync(dirname(screenshot), { recursive: true });
    await vscode.page.screenshot({ path: screenshot });
  } finally {
    await browser.close();
    await server.stop();
  }
});
