import { test as base, type Browser } from "@playwright/test";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { CodeServer, launchBrowser } from "./codeServer";
import { type Setup, Workbench } from "./workbench";

export { expect } from "@playwright/test";

export function net(name: string): string {
  return readFileSync(join(__dirname, "../nets", `${name}.pnml`), "utf8");
}

/** One VS Code serves all tests. Each opens a window of its own on a folder of its own. */
export const test = base.extend<{ open: (setup: Setup) => Promise<Workbench> }, { vscode: [Browser, CodeServer] }>({
  vscode: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
    async ({}, use) => {
      const server = await CodeServer.start();
      try {
        const browser = await launchBrowser();
        await use([browser, server]);
        await browser.close();
      } finally {
        await server.stop();
      }
    },
    { scope: "worker", timeout: 300_000 },
  ],
  open: async ({ vscode }, use, info) => {
    const opened: Workbench[] = [];
    await use(async (setup) => {
      const workbench = await Workbench.open(...vscode, setup);
      opened.push(workbench);
      return workbench;
    });
    for (const workbench of opened) {
      if (info.status !== info.expectedStatus) {
        await workbench.page.screenshot({ path: info.outputPath("failure.png") });
      }
      await workbench.close();
    }
  },
});
