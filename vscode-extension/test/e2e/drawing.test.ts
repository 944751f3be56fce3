import type { Locator } from "@playwright/test";
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, net, test } from "../support/fixtures";

const oneStep = net("one-step");

test("a process of eight transitions is drawn in few gestures, and undo takes it back byte for byte", async ({
  open,
}) => {
  const vscode = await open({ files: { "net.pnml": oneStep } });
  const diagram = await vscode.reopenAsDiagram();
  const { keyboard, mouse } = vscode.page;
  await diagram.frame.locator("body").evaluate((body) => {
    const count = (): void => void (body.dataset.gestures = String(Number(body.dataset.gestures ?? 0) + 1));
    document.addEventListener("pointerdown", count, true);
  });

  const task = await diagram.at("task");
  await mouse.dblclick(task.x, task.y);
  await diagram.name("Receive order");
  await diagram.usePad("Insert a step", "Check order");
  await diagram.usePad("Insert a step", "Ship goods");
  await diagram.usePad("Insert a step", "Archive");
  await diagram.select("Ship goods");
  await diagram.usePad("Add an alternative", "Hand over");
  await diagram.select("Check order");
  await diagram.usePad("Add a parallel branch", "Check credit");
  await diagram.usePad("Allow repeating", "Ask again");
  await diagram.select("Receive order");
  await diagram.usePad("Add an alternative", "Take call");

  await diagram.idOf("Take call");
  await expect(diagram.frame.locator(".picture .transition:not(.silent)")).toHaveCount(8);
  await expect(diagram.verdict).toHaveText("Sound");
  expect(Number(await diagram.frame.locator("body").getAttribute("data-gestures"))).toBeLessThanOrEqual(25);
  await expect(vscode.activeTab).toHaveClass(/dirty/);
  await keyboard.press("Control+s");
  await expect.poll(() => vscode.read("net.pnml")).toContain("Take call");
  await expect(vscode.activeTab).not.toHaveClass(/dirty/);

  // Seven additions and eight names.
  for (let edits = 15; edits > 0; edits--) {
    await keyboard.press("Control+z");
  }
  await keyboard.press("Control+s");
  await expect.poll(() => vscode.read("net.pnml")).toBe(oneStep);
  await keyboard.press("Control+y");
  await expect(diagram.node("task")).toHaveText("Receive order");
});

test("a new colored net is drawn with a gap in its guards, which the side panel then closes", async ({ open }) => {
  const vscode = await open({ files: { "notes.txt": "" } });
  await vscode.run("PNML: Draw New Workflow Net");
  const diagram = await vscode.diagram();
  await diagram.field("Declarations").fill("color Amount = 0..9");
  await diagram.select("start");
  await diagram.field("Color").fill("Amout");
  await expect(diagram.frame.locator(".problem")).toContainText("Amout");
  await diagram.field("Color").fill("Amount");
  await diagram.select("task");
  await diagram.field("Transformer").fill("start(n) -> if n < 5");
  await diagram.usePad("Add an alternative", "large");
  await diagram.settled();
  await diagram.field("Transformer").fill("start(n) -> if n > 5");
  await expect(diagram.verdict).toHaveText("Data unsound");
  await expect(diagram.faultBar).toContainText("5");

  await diagram.field("Transformer").fill("start(n) -> if n >= 5");
  await expect(diagram.verdict).toHaveText("Sound");
  await vscode.page.keyboard.press("Control+s");
  await expect(() => expect(vscode.read("workflow.pnml")).toContain("start(n) -> if n >= 5")).toPass();
  await expect(vscode.activeTab).not.toHaveClass(/dirty/);
  await expect((await vscode.diagram()).verdict).toHaveText("Sound");
});

test("quick gestures, and typing in the text meanwhile, lose nothing", async ({ open }) => {
  const vscode = await open({ files: { "net.pnml": oneStep.replace("</pnml>", "<!--  -->\n</pnml>") } });
  const diagram = await vscode.openDiagram();
  const { keyboard } = vscode.page;
  await vscode.moveTo(vscode.read("net.pnml"), "<!-- $0");
  await diagram.settled();
  // All in one instant, so that they are still under way when the typing begins.
  await diagram.frame.locator(".picture").evaluate((picture) => {
    for (const key of "pppppppp") {
      picture.dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true, cancelable: true }));
    }
  });
  await vscode.focusText();
  await keyboard.type("typed while the diagram was at work");
  await expect(diagram.nodes).toHaveCount(3 + 1 + 7 * 2);
  await vscode.expectSaved("net.pnml", (text) => {
    expect(text).toContain("<!-- typed while the diagram was at work -->");
    expect(text.match(/<arc /g)).toHaveLength(2 + 7 * 2);
  });
});

test("beside the text, the diagram undoes and saves, and follows the active file and a rename", async ({ open }) => {
  const vscode = await open({ files: { "first.pnml": oneStep, "second.pnml": net("choice-then-join") } });
  const diagram = await vscode.openDiagram();
  const { keyboard } = vscode.page;
  const tab = vscode.page.locator(".tab", { hasText: "Diagram:" });
  const file = (name: string): Locator => vscode.page.locator(".explorer-folders-view").getByText(name);
  await diagram.select("task");
  await keyboard.press("Control+c");
  await keyboard.press("Delete");
  await expect(diagram.nodes).toHaveCount(2);
  await expect(tab).toContainText("first.pnml ●");
  await keyboard.press("Control+z");
  await expect(diagram.nodes).toHaveCount(3);
  await expect(tab).not.toContainText("●");

  await vscode.focusText();
  await file("second.pnml").dblclick();
  await expect(diagram.nodes).toHaveCount(7);
  await diagram.select("join");
  await keyboard.press("Control+v");
  await keyboard.press("Control+s");
  await expect.poll(() => vscode.read("second.pnml")).toContain('<transition id="task"');

  await vscode.focusText();
  await file("second.pnml").click();
  await keyboard.press("F2");
  await vscode.page.locator(".explorer-folders-view input").fill("third.pnml");
  await keyboard.press("Enter");
  await expect(tab).toContainText("third.pnml");
  await diagram.select("task");
  await keyboard.press("Delete");
  await expect(diagram.nodes).toHaveCount(7);
});

test("Git's old version is drawn, and cannot be changed", async ({ open }) => {
  const vscode = await open({
    files: { "net.pnml": net("choice-then-join") },
    settings: { "git.enabled": true },
    prepare: (folder) => {
      const git = (...args: string[]): Buffer => execFileSync("git", args, { cwd: folder, stdio: "pipe" });
      git("init");
      git("add", ".");
      git("-c", "user.name=Test", "-c", "user.email=test@example.org", "commit", "-m", "Add a net");
      writeFileSync(join(folder, "net.pnml"), oneStep);
    },
  });
  await expect(vscode.verdict).toHaveText("Sound");
  await vscode.page.locator(".editor-actions").getByRole("button", { name: "Open Changes" }).click();
  const oldSide = vscode.page.locator(".monaco-diff-editor .editor.original");
  await oldSide.getByText("choice-then-join").click();
  await vscode.run("PNML: Open Diagram");
  const diagram = await vscode.diagram();
  await expect(diagram.verdict).toHaveText("Unsound");
  await expect(diagram.notice).toContainText("read-only");
  await expect(diagram.frame.getByRole("toolbar")).toHaveCount(0);
  await expect(vscode.page.locator('[id="status.problems"]')).toHaveText("0 0");
});
