import { expect, test } from "@playwright/test";
import type { Point } from "../../src/shared/protocol";
import { arrange } from "../../src/webview/layout/arrange";
import { wrap } from "../../src/webview/layout/caption";
import { centerOf, crosses, grown, overlap, segmentsOf } from "../../src/webview/layout/geometry";
import { known, type Scene } from "../../src/webview/layout/scene";
import { drawingOf, tools } from "../support/drawings";

const claim = [
  "i Register_the_claim c1 Send_questionnaire c3 Process_questionnaire c5 Required c7 Process c8 Check c9 Accept c6 Archive o",
  "Register_the_claim a_place_with_a_long_name Evaluate c4 Required",
  "c3 Time_out c5 Skip c6",
  "c4 Skip",
  "c9 Redo c7",
];

function at(scene: Scene, id: string): Point {
  return centerOf(known(scene.shapes, id).body);
}

/** Each case of a node or caption on another, or of an arc through either. */
function collisions({ shapes, routes, drawing }: Scene): string[] {
  const parts = [...shapes].flatMap(([id, { body, caption }]) =>
    [body, caption].map((box) => ({ id, box: grown(box, -1) })),
  );
  const stacked = parts.flatMap((a) =>
    parts.filter((b) => a.id < b.id && overlap(a.box, b.box)).map((b) => `${a.id} on ${b.id}`),
  );
  const pierced = drawing.arcs.flatMap(({ source, target }, index) =>
    parts
      .filter(({ id }) => id !== source && id !== target)
      .filter(({ box }) => segmentsOf(routes[index] ?? []).some((segment) => crosses(segment, box)))
      .map(({ id }) => `${source}-${target} through ${id}`),
  );
  return [...stacked, ...pierced];
}

function inRow(ids: string): Record<string, Point> {
  return Object.fromEntries(ids.split(" ").map((id, index) => [id, { x: index * 80, y: 100 }]));
}

for (const [direction, axis] of [
  ["down", "y"],
  ["right", "x"],
] as const) {
  test(`the ${direction} layout follows the flow, and nothing overlaps`, async () => {
    const scene = await arrange(drawingOf(claim), direction, tools);
    expect(collisions(scene)).toEqual([]);
    const flow = (claim[0] ?? "").split(" ").map((id) => at(scene, id)[axis]);
    expect(flow).toEqual(flow.toSorted((a, b) => a - b));
    expect(scene.routes.filter((route) => route.length < 2)).toEqual([]);
  });

  test(`reordering the file does not swap the branches of the ${direction} layout`, async () => {
    const branches = ["A", "B", "C", "D"];
    const order = (scene: Scene): string[] =>
      branches.toSorted((a, b) => at(scene, a).x + at(scene, a).y - at(scene, b).x - at(scene, b).y);
    const scene = await arrange(drawingOf(branches.map((branch) => `i ${branch} o`)), direction, tools);
    const edited = drawingOf(["C", "A", "E", "D", "B"].map((branch) => `i ${branch} o`));
    expect(order(await arrange(edited, direction, tools, { scene, focus: at(scene, "i") }))).toEqual(order(scene));
  });
}

test("an edit that keeps the shape runs no layout", async () => {
  const scene = await arrange(drawingOf(claim), "down", tools);
  const renamed = drawingOf(claim);
  renamed.nodes = renamed.nodes.map((node) => (node.id === "Check" ? { ...node, label: "Prove" } : node));
  const run = (): Promise<never> => Promise.reject(new Error("laid out again"));
  const next = await arrange(renamed, "down", { ...tools, run }, { scene, focus: { x: 0, y: 0 } });
  expect(next.shapes).toEqual(scene.shapes);
  expect(next.captions.get("Check")?.lines).toEqual(["Prove"]);
});

test("what the user looks at stays put when the net grows above it", async () => {
  const scene = await arrange(drawingOf(claim), "down", tools);
  const next = await arrange(drawingOf(["start First p Second i", ...claim]), "down", tools, {
    scene,
    focus: at(scene, "Check"),
  });
  expect(at(next, "Check").x).toBeCloseTo(at(scene, "Check").x);
  expect(at(next, "Check").y).toBeCloseTo(at(scene, "Check").y);
});

test("the file's positions are kept, and an arc goes round the nodes in its way", async () => {
  const scene = await arrange(drawingOf(["i A p B q C o", "A q"], inRow("i A p B q C o")), "file", tools);
  expect(scene.arrangement).toBe("file");
  expect(["i", "p", "o"].map((id) => at(scene, id))).toEqual([0, 160, 480].map((x) => ({ x, y: 100 })));
  expect(collisions(scene)).toEqual([]);
});

test("nodes that share a position, or have none, get room of their own", async () => {
  const positions = { ...inRow("i A p B q C o"), Twin: { x: 240, y: 100 } };
  const scene = await arrange(drawingOf(["i A p B q C o", "p Twin q", "q New o"], positions), "file", tools);
  expect(scene.arrangement).toBe("file");
  expect(collisions(scene)).toEqual([]);
});

test("positions that are all alike, mostly missing or absurd give way to the layout", async () => {
  const far = { x: 1e300, y: 1e300 };
  const spot = { x: 6.25, y: 6.25 };
  for (const positions of [
    { i: spot, A: spot, p: spot, B: spot, o: spot },
    inRow("i A"),
    { ...inRow("i A p"), B: far, o: far },
  ]) {
    expect((await arrange(drawingOf(["i A p B o"], positions), "file", tools)).arrangement).toBe("down");
  }
});

test("names break at their separators, and a long one keeps both its ends", () => {
  expect(wrap("check the claim", 70, tools.measure)).toEqual(["check the", "claim"]);
  expect(wrap("task.s0743.input.s0699", 80, tools.measure)).toEqual(["task.s0743.", "input.s0699"]);
  const lines = wrap(`first${"x".repeat(100_000)}last`, 70, tools.measure);
  expect(lines).toEqual(["firstxxxxx", "xxxxxxxxxx", "xxxxxxxxxx", "…xxxxxlast"]);
});
