import { expect, test } from "@playwright/test";
import { closeUp, LEGIBLE, overview, revealing } from "../../src/webview/view/framing";

const view = { width: 600, height: 600 };
const large = { x: 0, y: 0, width: 5000, height: 5000 };
const fault = { x: 3000, y: 2000, width: 40, height: 40 };

test("a small net is shown whole", () => {
  const frame = overview({ x: 0, y: 0, width: 300, height: 504 }, [{ ...fault, x: 0, y: 0 }], view);
  expect(frame).toEqual({ center: { x: 150, y: 252 }, scale: 1 });
});

test("a large net opens on its fault at a legible scale, without the nodes that are too far off", () => {
  const frame = overview(large, [fault, { ...fault, x: 100 }, { ...fault, y: 2200 }], view);
  expect(frame.center).toEqual({ x: 3020, y: 2120 });
  expect(frame.scale).toBeGreaterThanOrEqual(LEGIBLE);
});

test("a close-up keeps all its nodes in sight, even if they are then too small to read", () => {
  expect(closeUp(large, [fault], view).scale).toBeGreaterThanOrEqual(LEGIBLE);
  const frame = closeUp(large, [fault, { ...fault, x: 1936 }], view);
  expect(frame).toEqual({ center: { x: 2488, y: 2020 }, scale: 0.5 });
});

test("the camera pans only to what is out of sight", () => {
  const near = { center: { x: 2900, y: 2100 }, scale: 1 };
  expect(revealing(large, [fault], view, near)).toBe(near);
  expect(revealing(large, [fault], view, { center: { x: 0, y: 0 }, scale: 2 })).toEqual({
    center: { x: 3020, y: 2020 },
    scale: 2,
  });
});
