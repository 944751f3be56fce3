import { expect, net, test } from "../support/fixtures";

const unsound = net("choice-then-join");
const insurance = net("insurance-claim");

test("an unsound net shows in the Problems panel, and a typed fix clears it", async ({ open }) => {
  const vscode = await open({ files: { "net.pnml": unsound } });
  await expect(vscode.verdict).toHaveText("Unsound");
  await vscode.run("View: Focus Problems (Errors, Warnings, Infos)");
  await expect(vscode.problems).toContainText(/`join`.*`p`.*`q`/);
  await expect(vscode.problems).toContainText("deadlock");

  await vscode.moveTo(unsound, 'source="join" target="o"/>$0');
  await vscode.page.keyboard.type('<arc id="a8" source="left" target="q"/><arc id="a9" source="right" target="p"/>', {
    delay: 15,
  });
  await expect(vscode.verdict).toHaveText("Sound");
  await expect(vscode.problems).toContainText("No problems have been detected");
});

test("hovering a transition shows its transformer", async ({ open }) => {
  const vscode = await open({ files: { "net.pnml": insurance } });
  await vscode.analyzed("Sound, 1 error");
  await vscode.moveTo(insurance, '<transition id="eval$0uate"');
  await vscode.pointAt("evaluate");
  await expect(vscode.hover).toContainText("c2(x, k) -> c4((x, k), NPR) if k in 1..3");
});

test("the lightbulb applies a reduction, and one undo takes it back", async ({ open }) => {
  const vscode = await open({ files: { "net.pnml": insurance } });
  await vscode.analyzed("Sound, 1 error");
  await vscode.moveTo(insurance, '<transition id="time_$0out"');
  await vscode.chooseAction(/Merge/);
  await vscode.expectSaved("net.pnml", (text) => expect(text.match(/<transition /g)).toHaveLength(11));

  await vscode.page.keyboard.press("Control+z");
  await vscode.expectSaved("net.pnml", (text) => expect(text).toBe(insurance));
});

test("Reduce Completely leaves one transition, and Show Summary lists its pairs", async ({ open }) => {
  const vscode = await open({ files: { "net.pnml": insurance } });
  await vscode.analyzed("Sound, 1 error");
  await vscode.run("PNML: Reduce Completely");
  await vscode.expectSaved("net.pnml", (text) => expect(text.match(/<transition /g)).toHaveLength(1));

  await vscode.run("PNML: Show Summary");
  const summary = vscode.page.locator(".editor-instance .view-lines").nth(1);
  await expect(summary).toContainText(/20\spairs/);
  await expect(summary).toContainText(/i\(B,\s4(\.\.5)?\)\s+->\so\(B,\s2\)/);
});

test("New Workflow Net opens a sound net beside its diagram", async ({ open }) => {
  const vscode = await open({ files: { "notes.txt": "" } });
  await vscode.run("PNML: New Workflow Net");
  const diagram = await vscode.diagram();
  await expect.poll(() => diagram.ids("")).toEqual(["end", "start", "task"]);
  await expect(vscode.verdict).toHaveText("Sound");
});

test("a changed setting takes effect at once", async ({ open }) => {
  const vscode = await open({ files: { "net.apnml": net("two-ends") } });
  await expect(vscode.verdict).toHaveText("Sound");
  await vscode.changeSettings({ "pnml.ends": "all" });
  await expect(vscode.verdict).toHaveText("Unsound");
});

test("a Latin-1 file keeps its accents through a reduction and a save", async ({ open }) => {
  const text = insurance.replace("UTF-8", "ISO-8859-1").replace("with its colors", "geprüft");
  const vscode = await open({ files: { "net.pnml": Buffer.from(text, "latin1") } });
  await expect(vscode.text).toContainText("geprüft");
  await vscode.analyzed("Sound, 1 error");
  await vscode.run("PNML: Reduce Completely");
  await vscode.expectSaved("net.pnml", (saved) => expect(saved.match(/<transition /g)).toHaveLength(1));
  expect(vscode.read("net.pnml", "latin1")).toContain("geprüft");
});
