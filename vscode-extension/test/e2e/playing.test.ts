import { expect, net, test } from "../support/fixtures";

test("a plain net is played to its end, and the file stays as it is", async ({ open }) => {
  const text = net("two-ends");
  const vscode = await open({ files: { "net.pnml": text } });
  await vscode.verdict.waitFor();
  await vscode.run("PNML: Play Token Game");
  const diagram = await vscode.diagram();
  await expect(diagram.game).toContainText("The case starts.");
  expect(await diagram.marked()).toEqual(["i"]);
  await diagram.fire("receive");
  await expect.poll(() => diagram.ids(".enabled")).toEqual(["accept", "reject"]);
  await diagram.fire("reject");
  await expect(diagram.game).toContainText("The case has ended properly.");
  expect(await diagram.ids(".enabled")).toEqual([]);
  await vscode.expectSaved("net.pnml", (saved) => expect(saved).toBe(text));
});

test("a colored net is played to its end, as its summary for that input says", async ({ open }) => {
  const vscode = await open({ files: { "net.pnml": net("guard-gap") } });
  const diagram = await vscode.openDiagram();
  await diagram.button("Token game").click();
  await diagram.button("i = 7").click();
  await diagram.fire("receive");
  await expect(diagram.frame.locator('.values[data-place="p"]')).toHaveText("7");
  expect([await diagram.ids(".enabled"), await diagram.ids(".refusing")]).toEqual([["large"], ["small"]]);
  await diagram.fire("large");
  await expect(diagram.game).toContainText("The case has ended properly.");
  await expect(diagram.frame.locator('.values[data-place="o"]')).toHaveText("1");

  await vscode.focusText();
  await vscode.run("PNML: Show Summary for an Input…");
  await expect(vscode.page.locator(".quick-input-title")).toHaveText("Show Summary for an Input");
  await vscode.page.locator(".quick-input-widget input[type=text]").fill("7");
  await vscode.page.keyboard.press("Enter");
  await expect(vscode.page.locator('.monaco-editor[data-uri^="pnml-summary"] .view-lines')).toContainText(
    /1\spair\sfor\sthe\sinput\s7.*i\(7\)\s->\so\(1\)/,
  );
});

test("a repair is previewed, applied and undone", async ({ open }) => {
  const text = net("choice-then-join");
  const vscode = await open({ files: { "net.pnml": text } });
  const diagram = await vscode.reopenAsDiagram();
  const changes = diagram.frame.locator(".picture :is(.comes, .goes)");
  await diagram.button("Fix").click();
  await diagram.fixes.first().hover();
  await expect(changes.first()).toBeAttached();
  await expect(vscode.activeTab).not.toHaveClass(/dirty/);
  const count = (selector: string): Promise<number> => diagram.frame.locator(`.picture ${selector}`).count();
  const promised = [await count(".node:not(.goes)"), await count(".arc:not(.goes)")];

  await diagram.fixes.first().click();
  await expect(diagram.verdict).toHaveText("Sound");
  await expect(changes).toHaveCount(0);
  await expect.poll(async () => [await count(".node"), await count(".arc")]).toEqual(promised);
  await expect(vscode.activeTab).toHaveClass(/dirty/);

  await vscode.page.keyboard.press("Control+z");
  await expect(diagram.faultBar).toContainText("deadlock", { ignoreCase: true });
  await expect(vscode.activeTab).not.toHaveClass(/dirty/);
});

test("a card covers no node of the fault", async ({ open }) => {
  const diagram = await (await open({ files: { "net.pnml": net("choice-then-join") } })).reopenAsDiagram();
  await expect.poll(() => diagram.ids(".blamed")).toEqual(expect.arrayContaining(["join", "p", "q"]));
  const nowhere = { x: NaN, y: NaN, width: NaN, height: NaN };
  for (const id of ["left", "join"]) {
    await diagram.showCard(id);
    await expect(diagram.card).toContainText("Takes from");
    const card = (await diagram.card.boundingBox()) ?? nowhere;
    for (const other of await diagram.ids(".blamed")) {
      const { x, y, width, height } = (await diagram.body(other).boundingBox()) ?? nowhere;
      const isApart = x > card.x + card.width || card.x > x + width || y > card.y + card.height || card.y > y + height;
      expect(isApart, `the card of ${id} and ${other}`).toBe(true);
    }
    await diagram.verdict.hover();
    await expect(diagram.card).toBeHidden();
  }
});
