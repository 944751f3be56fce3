import { expect, net, test } from "../support/fixtures";

const unsound = net("choice-then-join");
const insurance = net("insurance-claim");

/** The unsound net, with a chain of 2,000 nodes before its choice. */
function longNet(): string {
  const links = Array.from({ length: 1000 }, (_, n) => [
    `<transition id="t${n}"/><place id="p${n}"/>`,
    `<arc id="in${n}" source="${n === 0 ? "i" : `p${n - 1}`}" target="t${n}"/><arc id="out${n}" source="t${n}" target="p${n}"/>`,
  ]);
  return unsound.replaceAll('source="i"', 'source="p999"').replace("</page>", `\n${links.flat().join("\n")}</page>`);
}

test("a click selects a node's text, and the cursor marks its node", async ({ open }) => {
  const vscode = await open({ files: { "net.pnml": unsound } });
  const diagram = await vscode.openDiagram();
  await expect(diagram.nodes).toHaveCount(7);
  await expect.poll(() => diagram.ids(".blamed")).toEqual(expect.arrayContaining(["join", "p", "q"]));
  await expect(diagram.node("join").locator(".flag")).toBeVisible();

  await diagram.select("right");
  await vscode.focusText();
  await expect(vscode.selection).toHaveText("Ln 13, Col 28 (5 selected)");
  await vscode.moveTo(unsound, '<place $0id="q"');
  await expect.poll(() => diagram.ids(".cursor")).toEqual(["q"]);
  await vscode.moveTo(unsound, '<arc $0id="a2"');
  await expect.poll(() => diagram.ids(".cursor")).toEqual(["left", "p"]);
  await diagram.faultBar.getByRole("link", { name: "join" }).first().click();
  await expect(diagram.frame.locator(".spoken")).toHaveText("transition join");
  await vscode.focusText();
  await expect(vscode.selection).toContainText("(4 selected)");
});

test("a witness replays step by step to its deadlock", async ({ open }) => {
  const diagram = await (await open({ files: { "net.pnml": unsound } })).openDiagram();
  await diagram.button("Replay").click();
  await expect(diagram.player).toContainText("Step 0 of 1");
  expect(await diagram.marked()).toEqual(["i"]);

  await diagram.button("Next step").click();
  await expect(diagram.player).toContainText(/Step 1 of 1.*(left|right) fires.*Nothing can fire/);
  const [fired] = await diagram.ids(".active");
  expect(await diagram.marked()).toEqual([fired === "left" ? "p" : "q"]);

  await diagram.button("Previous step").click();
  await expect.poll(() => diagram.marked()).toEqual(["i"]);
});

test("a witness in a colored net shows its tokens' values", async ({ open }) => {
  const diagram = await (await open({ files: { "net.pnml": net("guard-gap") } })).openDiagram();
  await diagram.button("Replay").click();
  await expect(diagram.frame.locator('.values[data-place="i"]')).toHaveText("5");
  await diagram.button("Play").click();
  await expect(diagram.frame.locator('.values[data-place="p"]')).toHaveText("5");
  await expect(diagram.frame.locator(".values")).toHaveCount(1);
});

test("the reduction plays down to one transition, and the file stays as it is", async ({ open }) => {
  const vscode = await open({ files: { "net.pnml": insurance } });
  const diagram = await vscode.openDiagram();
  await expect(diagram.faultBar).toContainText("fair_to_b");
  await diagram.button("Reduction").click();
  await expect(diagram.player).toContainText("Step 0 of");
  await diagram.button("Next step").click();
  await expect(diagram.player).toContainText(/Reduction: (merge|iteration|shortcut|d-shortcut)Step 1 of/);
  await expect(diagram.frame.locator(".node.transition")).toHaveCount(11);

  await diagram.button("Last step").click();
  await expect(diagram.nodes).toHaveCount(3);
  await expect(diagram.player).toContainText("One transition is left");
  await diagram.button("Close the player").click();
  await expect(diagram.nodes).toHaveCount(23);
  await vscode.expectSaved("net.pnml", (text) => expect(text).toBe(insurance));
});

test("a transition's card shows its transformer, and applies a rule", async ({ open }) => {
  const vscode = await open({ files: { "net.pnml": insurance } });
  const diagram = await vscode.openDiagram();
  await expect(diagram.faultBar).toContainText("fair_to_b");
  await diagram.showCard("time_out");
  await expect(diagram.card).toContainText("-> c5(TO)");
  await diagram.card.getByRole("button", { name: /^Merge/ }).click();
  await expect(diagram.frame.locator(".node.transition")).toHaveCount(11);
  await vscode.expectSaved("net.pnml", (text) => expect(text.match(/<transition /g)).toHaveLength(11));
});

test("a repair from the card makes the net sound", async ({ open }) => {
  const vscode = await open({ files: { "net.pnml": unsound } });
  const diagram = await vscode.openDiagram();
  await expect(diagram.faultBar).toBeVisible();
  await diagram.showCard("join");
  await diagram.card
    .getByRole("button")
    .filter({ has: diagram.frame.locator(".codicon-wrench") })
    .first()
    .click();
  await expect(vscode.verdict).toHaveText("Sound");
  await expect(diagram.faultBar).toBeHidden();
});

test("the picture stays put while the XML is broken, and then follows the text", async ({ open }) => {
  const vscode = await open({ files: { "net.pnml": unsound } });
  const diagram = await vscode.openDiagram();
  await expect(diagram.faultBar).toBeVisible();
  await diagram.settled();
  const view = await diagram.frame.locator(".layer").getAttribute("transform");
  const before = await diagram.body("right").boundingBox();

  await vscode.moveTo(unsound, '<transition id="left"$0/>');
  await vscode.page.keyboard.insertText("><name><text>west</te");
  await expect(diagram.notice).toContainText("last good picture");
  await expect(diagram.nodes).toHaveCount(7);
  await expect(diagram.node("left")).toHaveText("left");

  await vscode.page.keyboard.insertText("xt></name><graphics");
  await vscode.page.keyboard.press("End");
  await vscode.page.keyboard.insertText("</transition>");
  await expect(diagram.node("left")).toHaveText("west");
  await expect(diagram.notice).toBeHidden();
  await diagram.settled();
  await expect(diagram.frame.locator(".layer")).toHaveAttribute("transform", view ?? "");
  expect((await diagram.body("right").boundingBox())?.y).toBe(before?.y);
});

test("the picture pans, zooms and fits, and follows the theme", async ({ open }) => {
  const text = net("two-ends").replace('id="reject"', 'id="reject" invisible="true"');
  const vscode = await open({ files: { "net.pnml": text } });
  const diagram = await vscode.openDiagram();
  const source = async (): Promise<{ x: number; width: number }> => {
    await diagram.settled();
    const { x = NaN, width = NaN } = (await diagram.body("i").boundingBox()) ?? {};
    return { x: Math.round(x), width: Math.round(width) };
  };
  const fitted = await source();
  const picture = diagram.frame.locator(".picture");
  await picture.dragTo(picture, { sourcePosition: { x: 60, y: 20 }, targetPosition: { x: 160, y: 20 } });
  await expect.poll(source).toEqual({ ...fitted, x: fitted.x + 100 });
  await diagram.button("Zoom in (+)").click();
  await expect.poll(async () => (await source()).width).toBeGreaterThan(fitted.width);
  await diagram.button("Fit the whole net (0)").click();
  await expect.poll(source).toEqual(fitted);

  await expect(diagram.body("i")).toHaveCSS("fill", "rgb(255, 255, 255)");
  await vscode.changeSettings({ "workbench.colorTheme": "Default High Contrast" });
  await expect(diagram.body("i")).toHaveCSS("fill", "rgb(0, 0, 0)");
  await expect(diagram.body("i")).toHaveCSS("stroke", "rgb(255, 255, 255)");
  await expect(diagram.body("reject"), "a silent transition is filled").toHaveCSS("fill", "rgb(255, 255, 255)");
});

test("a large net opens on its fault, and then follows the cursor", async ({ open }) => {
  const text = longNet();
  const vscode = await open({ files: { "net.pnml": text }, settings: { "pnml.diagram.maxNodes": 100 } });
  const diagram = await vscode.openDiagram();
  await expect(diagram.frame.locator("header")).toContainText("100 of 2,007 nodes");
  await expect(diagram.node("join")).toBeInViewport();
  await expect(diagram.node("t500")).toHaveCount(0);
  await vscode.moveTo(text, '<transition $0id="t500"');
  await expect(diagram.node("t500")).toBeInViewport();
  await expect(diagram.node("join")).toHaveCount(0);

  await diagram.button("Go to the fault").click();
  await expect(diagram.node("join")).toBeInViewport();
  await diagram.button("Replay").click();
  await diagram.button("Next step").click();
  await expect(diagram.player).toContainText("Step 1 of 1001");
  await expect(diagram.node("t0")).toBeInViewport();
  expect(await diagram.marked()).toEqual(["p0"]);
});

test("the code lens opens the diagram, and it comes back in its layout after a reload", async ({ open }) => {
  const vscode = await open({ files: { "net.pnml": unsound } });
  await vscode.clickLens("Unsound", "join");
  const diagram = await vscode.diagram();
  await diagram.frame.getByLabel("Layout", { exact: true }).selectOption("right");
  await expect(diagram.faultBar).toBeVisible();
  await diagram.settled();
  await vscode.reload();
  await expect(diagram.faultBar).toContainText("Deadlock", { ignoreCase: true });
  await expect(diagram.frame.getByLabel("Layout", { exact: true })).toHaveValue("right");
});

test("in a file with several nets, each code lens shows its own", async ({ open }) => {
  const second = `<net id="second"><page id="other"><place id="from"/><transition id="step"/><place id="to"/>
    <arc id="in" source="from" target="step"/><arc id="out" source="step" target="to"/></page></net>`;
  const vscode = await open({ files: { "net.pnml": unsound.replace("</pnml>", `${second}\n</pnml>`) } });
  await vscode.clickLens("Sound", "step");
  const diagram = await vscode.diagram();
  expect(await diagram.ids("")).toEqual(["from", "step", "to"]);
  await vscode.clickLens("Unsound", "join");
  await expect(diagram.faultBar).toBeVisible();
});

test("a name full of markup shows as typed, in the picture, the hovers and the export", async ({ open }) => {
  const name = "<img src=x> **a** [b](c) `d` &amp;";
  const text = net("markup");
  const vscode = await open({ files: { "net.pnml": text } });
  const diagram = await vscode.openDiagram();
  expect((await diagram.node("join").locator("tspan").allTextContents()).join(" ")).toBe(name);
  await expect(diagram.faultBar).toContainText(name);
  await diagram.showCard("join");
  await expect(diagram.card.locator(".markdown")).toContainText(name);
  await expect(diagram.frame.locator("img, a")).toHaveCount(0);

  await vscode.moveTo(text, '<transition id="jo$0in"');
  await vscode.run("Show or Focus Hover");
  await expect(vscode.hover.locator(".markdown-hover").first()).toContainText(name);
  await expect(vscode.hover.locator(".markdown-hover :is(img, a)")).toHaveCount(0);

  await vscode.run("PNML: Export Diagram as SVG");
  await expect(vscode.page.locator(".quick-input-widget input[type=text]")).toHaveValue(/net\.svg$/);
  await vscode.page.locator(".quick-input-widget").getByRole("button", { name: "OK" }).click();
  await expect(vscode.notification("Exported")).toBeVisible();

  const blank = await vscode.page.context().newPage();
  const exported = await blank.evaluate((svg) => {
    const image = new DOMParser().parseFromString(svg, "image/svg+xml");
    return {
      strays: image.querySelectorAll("parsererror, img").length,
      nodes: image.querySelectorAll("[data-id]").length,
      label: Array.from(image.querySelectorAll('[data-id="join"] tspan'), (line) => line.textContent).join(" "),
    };
  }, vscode.read("net.svg"));
  expect(exported).toEqual({ strays: 0, nodes: 7, label: name });
});

test("the webview's policy allows no connection and no script but ours", async ({ open }) => {
  const diagram = await (await open({ files: { "net.pnml": unsound } })).openDiagram();
  const refused = await diagram.frame.locator("body").evaluate(async (body) => {
    const directives = new Set<string>();
    const allSeen = new Promise<void>((resolve) => {
      document.addEventListener("securitypolicyviolation", ({ effectiveDirective }) => {
        if (directives.add(effectiveDirective).size === 3) {
          resolve();
        }
      });
    });
    fetch(location.href).catch(() => undefined);
    new Image().src = location.href;
    body.appendChild(document.createElement("script")).textContent = "document.title = 'ran'";
    await allSeen;
    return [...directives].sort();
  });
  expect(refused).toEqual(["connect-src", "img-src", "script-src-elem"]);
});
