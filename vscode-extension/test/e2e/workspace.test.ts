import { expect, net, test } from "../support/fixtures";

test("a workspace shows the faults of its nets while none is open, until that is switched off", async ({ open }) => {
  const unsound = net("choice-then-join");
  const vscode = await open({
    files: {
      "notes.txt": "No net is open.",
      "nets/order.pnml": unsound,
      "nets/return [old].pnml": unsound,
      "build/copy.pnml": unsound,
      ".gitignore": "build\n",
    },
  });
  const counts = vscode.page.locator('[id="status.problems"]');
  await expect(counts).toHaveText("2 0");
  await vscode.run("View: Focus Problems (Errors, Warnings, Infos)");
  await expect(vscode.problems).toContainText("return [old].pnml");

  await vscode.problems.getByText("waits for both").last().click();
  await expect(vscode.verdict).toHaveText("Unsound");
  await expect(counts).toHaveText("2 0");

  await vscode.changeSettings({ "pnml.check.workspace": false });
  await expect(counts).toHaveText("1 0");
});
