import type { Locator } from "@playwright/test";
import type { Point } from "../../src/shared/protocol";
import { type BareWebview, expect, net, test } from "../support/bareWebview";

const oneStep = net("one-step");

function shifted({ x, y }: Point, right: number, down: number): Point {
  return { x: x + right, y: y + down };
}

/** Where each node, caption and arc is drawn, in whole pixels. */
async function picture(view: BareWebview, selector: string): Promise<string[]> {
  await view.settled();
  return view.frame.locator(`.picture :is(${selector})`).evaluateAll((elements) =>
    elements.map((element) => {
      const { x, y, width, height } = element.getBoundingClientRect();
      return [x, y, width, height].map(Math.round).join();
    }),
  );
}

async function middleOfArc(view: BareWebview, id: string): Promise<Point> {
  await view.settled();
  const box = await view.frame.locator(`.picture [data-arc="${id}"] .line`).boundingBox();
  return box ? shifted(box, box.width / 2, box.height / 2) : { x: NaN, y: NaN };
}

test("the first drag moves one node and nothing else, and the file then opens as it was left", async ({ draw }) => {
  const view = await draw(net("insurance-claim"));
  await expect(view.faultBar).toBeVisible();
  const others = '.node:not([data-id="o"]) .body, .arc .line';
  const before = await picture(view, others);
  const from = await view.at("o");
  await view.drag(from, shifted(from, 150, 0));
  const after = await picture(view, others);
  expect(
    after.filter((box) => !before.includes(box)),
    "only the arc to the node",
  ).toHaveLength(1);
  expect(Math.abs((await view.at("o")).x - from.x - 150)).toBeLessThan(8);
  expect(view.text.match(/<position /g)?.length).toBeGreaterThanOrEqual(23);

  const shapes = (): Promise<string[]> =>
    view.frame
      .locator(".picture .body")
      .evaluateAll((all) =>
        all.map((body) => `${body.getAttribute("width") ?? ""} ${body.parentElement?.style.transform ?? ""}`),
      );
  const drawn = await shapes();
  await view.page.reload();
  await expect.poll(shapes).toEqual(drawn);
  await expect(view.frame.getByLabel("Layout", { exact: true })).toHaveValue("file");
});

test("nodes come from the palette and by double click, and are connected by their rims", async ({ draw }) => {
  const view = await draw(oneStep);
  const task = await view.at("task");
  await view.page.mouse.dblclick(task.x + 200, task.y + 3);
  await view.name("Other");
  expect((await view.at("Other")).y, "in line with its neighbour").toBeCloseTo(task.y, 0);
  await expect(view.verdict).toHaveText("Not connected yet");
  expect(await view.ids(".loose")).toEqual([await view.idOf("Other")]);
  expect(await view.ids(".blamed")).toEqual([]);

  await view.dragRim("start", await view.at("Other"));
  await view.button("Add a place: drag it into the picture or onto an arc").click();
  await view.page.mouse.move(task.x + 200, task.y + 120);
  await view.page.mouse.click(task.x + 200, task.y + 130);
  await view.name("half");
  await view.dragRim("Other", await view.at("half"));
  await view.dragRim("half", await view.at("end"));
  await view.name("Between");
  expect(await view.wiring()).toEqual([
    "Between>end",
    "Other>half",
    "half>Between",
    "start>Other",
    "start>task",
    "task>end",
  ]);
  await expect(view.verdict).toHaveText("Sound");
});

test("a node that is dropped on an arc is put into it, and the rest makes room", async ({ draw }) => {
  const view = await draw(oneStep);
  const task = await view.at("task");
  await view.page.mouse.dblclick(task.x - 250, task.y);
  await view.name("Check");
  await view.drag(await view.at("Check"), await middleOfArc(view, "a2"));
  await expect(view.verdict).toHaveText("Sound");
  expect((await view.wiring()).join(" ")).toMatch(/^Check>end (\w+)>Check start>task task>\1$/);
  const [check, end] = [await view.at("Check"), await view.at("end")];
  expect(check.y - task.y).toBeGreaterThan(100);
  expect(end.y - check.y).toBeGreaterThan(50);
});

test("an arc is bent, straightened, moved to another node and deleted", async ({ draw }) => {
  const view = await draw(net("choice-then-join"));
  await view.button("Tidy up: write an automatic layout to the file").click();
  const arc = (): string => /<arc id="a2".*?(\/>\n|<\/arc>)/s.exec(view.text)?.[0] ?? "";
  const middle = await middleOfArc(view, "a2");
  const outside = shifted(middle, middle.x < (await view.at("join")).x ? -130 : 130, 0);
  await view.drag(middle, outside);
  await expect.poll(arc).toContain("<position");
  await view.usePad("Straighten");
  await expect.poll(arc).not.toContain("<position");

  await view.settled();
  const head = await view.frame.locator(".handle").last().boundingBox();
  await view.drag(shifted(head ?? middle, 4, 4), await view.at("q"));
  expect(await view.wiring()).toContain("left>q");
  await view.page.keyboard.press("Delete");
  expect((await view.wiring()).filter((wire) => wire.startsWith("left>"))).toEqual([]);
});

test("several nodes are selected, moved, copied and deleted together", async ({ draw }) => {
  const view = await draw(oneStep);
  const [start, task] = [await view.at("start"), await view.at("task")];
  await view.page.keyboard.down("Shift");
  await view.drag(shifted(start, -120, -40), shifted(task, 120, 25));
  await view.page.keyboard.up("Shift");
  await view.drag(task, shifted(task, -130, 0));
  expect((await view.at("start")).x).toBeCloseTo((await view.at("task")).x, 0);
  expect((await view.at("start")).x).toBeLessThan(start.x - 100);

  await view.page.keyboard.press("Control+d");
  await expect(view.nodes).toHaveCount(5);
  await expect(view.arcs).toHaveCount(3);
  await view.page.keyboard.press("Control+x");
  await expect(view.nodes).toHaveCount(3);
  await view.page.mouse.move(task.x + 200, task.y);
  await view.page.keyboard.press("Control+v");
  await expect(view.arcs).toHaveCount(3);
  await view.page.keyboard.press("Control+a");
  await view.page.keyboard.press("Delete");
  await expect(view.notice).toContainText("Double-click to add");
});

test("the keyboard alone draws a net, however fast it is typed", async ({ draw }) => {
  const view = await draw(oneStep);
  await view.settled();
  const { keyboard } = view.page;
  await keyboard.type("\ntAsk\npasked\ntAnswer\n");
  await view.settled();
  await keyboard.type("cend\n");
  expect(await view.wiring()).toEqual([
    "Answer>end",
    "Ask>asked",
    "asked>Answer",
    "start>Ask",
    "start>task",
    "task>end",
  ]);

  await keyboard.press("Control+f");
  await keyboard.type("asked\n");
  await expect(view.field("Name")).toHaveValue("asked");
  await keyboard.press("ArrowDown");
  await expect(view.field("Name")).toHaveValue("Answer");
  const before = await view.at("Answer");
  await keyboard.press("Shift+ArrowRight");
  expect((await view.at("Answer")).x).toBeGreaterThan(before.x + 5);
  await keyboard.press("e");
  await expect(view.field("To")).toHaveValue("end");
});

test("the side panel changes a node and an arc, and says what it refuses", async ({ draw }) => {
  const view = await draw(oneStep);
  const enter = async (label: string, text: string): Promise<void> => {
    await view.field(label).fill(text);
    await view.field(label).press("Enter");
    await view.settled();
  };
  await view.select("end");
  await enter("Final tokens", "2");
  await expect(view.node("end").locator(".final")).toHaveText("2");
  await expect(view.verdict).toHaveText("Unsound");
  await enter("Id", "task");
  await expect(view.notice).toContainText("task");
  await expect(view.field("Id")).toHaveValue("end");
  await enter("Id", "done");
  await expect(view.field("Final tokens")).toHaveValue("2");

  const { x, y } = await middleOfArc(view, "a2");
  await view.page.mouse.click(x, y);
  await enter("Weight", "2");
  await expect(view.verdict).toHaveText("Sound");

  await view.select("task");
  await view.field("Name").fill("Typed, and then clicked away");
  await view.select("start");
  await view.select("Typed, and then clicked away");
  await view.field("Silent").check();
  await expect(view.node("task").locator(".caption")).toHaveText("");
});

test("an arc to an unknown node is drawn, and the pad creates the node", async ({ draw }) => {
  const view = await draw(oneStep);
  await view.setText(oneStep.replace('<place id="end"/>', ""));
  await expect.poll(() => view.ids(".missing")).toEqual(["end"]);
  await view.select("end");
  await view.usePad("Create this place");
  await expect(view.verdict).toHaveText("Sound");
});

test("inscriptions can be switched off", async ({ draw }) => {
  const view = await draw(net("guard-gap"));
  await expect(view.node("small")).toContainText("n < 5");
  await view.button("Show colors, guards and inscriptions").click();
  await expect(view.node("small")).toHaveText("small");
  await expect(view.frame.locator(".picture .weight")).toHaveCount(0);
});

test("an operator is one node, and a subprocess is entered, changed and found from outside", async ({ draw }) => {
  const view = await draw(net("woped"));
  await expect(view.nodes).toHaveCount(5);
  await expect(view.node(await view.idOf("Decide")).locator(".gate")).toHaveCount(1);
  const { x, y } = await view.at("Handle");
  await view.page.mouse.dblclick(x, y);
  await view.select("Pack");
  await view.usePad("Insert a step", "Send");
  await expect(view.nodes).toHaveCount(5);
  await view.idOf("Send");
  await view.page.keyboard.press("PageUp");
  await view.idOf("Handle");
  await expect(view.verdict).toHaveText("Sound");

  await view.page.keyboard.press("Control+f");
  await view.page.keyboard.type("send");
  await view.frame.getByRole("option", { name: "Send" }).click();
  await expect(view.field("Name")).toHaveValue("Send");
});

test("a click on a fact shows its evidence, in the picture or as a run", async ({ draw }) => {
  const view = await draw(net("choice-then-join"));
  await view.button("Facts about the net").click();
  const fact = (label: RegExp): Locator => view.frame.locator(".fact", { hasText: label });
  await expect(fact(/^Bounded/)).toContainText("yes");
  await fact(/^Well.structured/).click();
  await expect.poll(() => view.ids(".active")).toEqual(expect.arrayContaining(["i", "join"]));
  await fact(/deadlocks/).click();
  await expect(view.player).toContainText("Step 0 of 1");
});

test("a run of a Data Petri net shows its variables", async ({ draw }) => {
  const view = await draw(net("guard-on-variable"));
  await view.button("Replay").click();
  await view.button("Last step").click();
  await expect(view.player.locator(".written")).toHaveText("amount = 5");
});
