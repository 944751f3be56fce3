import { existsSync } from "node:fs";
import { join } from "node:path";
import { packagedServer } from "../../scripts/support/paths";
import { expect, net, test } from "../support/fixtures";

/** A workspace that names a server of its own, which leaves its process id behind. */
const withOwnServer = {
  "net.pnmlx": net("choice-then-join"),
  "server.sh": `#!/bin/sh\necho $$ > "$(dirname "$0")/pid"\nexec '${packagedServer}' "$@"\n`,
  ".vscode/settings.json": JSON.stringify({ "pnml.server.path": "./server.sh" }),
};

test("a missing server is named, and mending the setting starts one", async ({ open }) => {
  const vscode = await open({
    files: {
      "net.pnml": net("choice-then-join"),
      ".vscode/settings.json": JSON.stringify({ "pnml.server.path": "/no/such/server" }),
    },
  });
  await expect(vscode.notification("could not be started")).toContainText("/no/such/server does not exist");
  await expect(vscode.verdict).toHaveText("PNML server stopped");
  await vscode.changeSettings({ "pnml.server.path": "" });
  await expect(vscode.verdict).toHaveText("Unsound");
});

test("a crashed server says so and restarts, as it does on command", async ({ open }) => {
  const vscode = await open({ files: withOwnServer });
  const diagram = await vscode.openDiagram();
  await expect(vscode.verdict).toHaveText("Unsound");
  process.kill(Number(vscode.read("pid")), "SIGKILL");
  await expect(diagram.notice).toContainText("stopped unexpectedly (SIGKILL)");
  await vscode.notification("stopped unexpectedly").getByRole("button", { name: "Restart" }).click();
  await expect(vscode.verdict).toHaveText("Unsound");
  await expect(diagram.notice).toBeHidden();

  const second = vscode.read("pid");
  await vscode.run("PNML: Restart Server");
  await expect.poll(() => vscode.read("pid")).not.toBe(second);
  await expect(vscode.verdict).toHaveText("Unsound");
  await expect(vscode.notification("stopped unexpectedly")).toBeHidden();
  // One error and no warning: the earlier servers left no diagnostics behind.
  await expect(vscode.page.locator('[id="status.problems"]')).toHaveText("1 0");
});

test("an untrusted workspace cannot choose the server", async ({ open }) => {
  const settings = { "security.workspace.trust.enabled": true, "security.workspace.trust.startupPrompt": "never" };
  const vscode = await open({ files: withOwnServer, settings });
  await expect(vscode.page.locator(".statusbar")).toContainText("Restricted Mode");
  await expect(vscode.verdict).toHaveText("Unsound");
  expect(existsSync(join(vscode.folder, "pid"))).toBe(false);
});
