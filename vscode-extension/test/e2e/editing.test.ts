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

  await vscode.expectSaved("workflow.pnml", (text) => expect(text).toContain("<net "));
  await diagram.select("task");
  await diagram.usePad("Insert a step", "Saved");
  await diagram.idOf("Saved");
  await vscode.expectSaved("workflow.pnml", (text) => expect(text).toContain("Saved"));
});

test("a verdict shows its caveat, and a changed setting takes effect at once", async ({ open }) => {
  const vscode = await open({ files: { "net.tapn": net("two-ends") } });
  await expect(vscode.verdict).toHaveText(/^\s*Sound \(.*end.*\)$/);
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

test("what is typed into a Latin-1 file without accents is saved as the file declares", async ({ open }) => {
  const text = unsound
    .replace("UTF-8", "ISO-8859-1")
    .replace('id="left"/>', 'id="left"><name><text></text></name></transition>');
  const vscode = await open({ files: { "net.apnml": text } });
  await expect(vscode.page.locator('[id="status.editor.encoding"]')).toHaveText("ISO 8859-1");
  await vscode.moveTo(text, "<name><text>$0");
  await vscode.page.keyboard.insertText("für 5 €");
  await vscode.expectSaved("net.apnml", () => expect(vscode.read("net.apnml", "latin1")).toContain("für 5 &#8364;"));
});

test("Tab goes to a snippet's next field, whatever is typed", async ({ open }) => {
  const vscode = await open({ files: { "net.pnml": "" } });
  const list = vscode.page.locator(".suggest-widget.visible");
  const { keyboard } = vscode.page;
  await vscode.verdict.waitFor();
  await vscode.focusText();
  await keyboard.type("workflow-net");
  await expect(list.locator(".focused")).toContainText("workflow-net");
  await keyboard.press("Enter");
  await expect(vscode.selection).toContainText("selected");
  for (const field of ["order", "close"]) {
    await keyboard.type(field);
    await keyboard.press("Tab");
  }
  await keyboard.type("step");
  await expect(list.locator(".focused")).toContainText("step");
  await keyboard.press("Enter");
  await expect(vscode.selection).toContainText("selected");
  await keyboard.type("skip");
  await keyboard.press("Tab");
  await keyboard.type("st");
  await expect(list, "the list is open, and Tab must still go on").toContainText("start");
  await keyboard.press("Tab");
  await keyboard.type("end");
  await vscode.expectSaved("net.pnml", (text) => {
    expect(text).toContain('<net id="order"');
    expect(text).toContain('source="close" target="end"');
    expect(text).toContain('source="st" target="skip"');
    expect(text).toContain('source="skip" target="end"');
  });
});
