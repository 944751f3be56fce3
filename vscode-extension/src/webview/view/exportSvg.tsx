import { render } from "preact";
import { grown } from "../layout/geometry";
import type { Scene } from "../layout/scene";
import type { Marks } from "./marks";
import { NetView } from "./NetView";

const PAINT = [
  "fill",
  "stroke",
  "stroke-width",
  "stroke-dasharray",
  "stroke-linecap",
  "stroke-linejoin",
  "paint-order",
];
const TYPE = ["font-family", "font-size", "font-style", "font-weight", "text-anchor"];

/** Writes the element's style into attributes, which every SVG reader knows. */
function freeze(element: SVGElement): [string, string][] {
  const style = getComputedStyle(element);
  const isText = element instanceof SVGTextContentElement;
  const names = element instanceof SVGGElement ? ["opacity"] : isText ? [...PAINT, ...TYPE] : PAINT;
  const attributes = names.map((name): [string, string] => [name, style.getPropertyValue(name)]);
  return element.style.transform ? [...attributes, ["transform", style.transform]] : attributes;
}

/** The scene as a file that stands alone, on white whatever the theme. */
export function exportSvg(scene: Scene, marks: Marks): string {
  const { x, y, width, height } = grown(scene.bounds, 24);
  const stage = document.body.appendChild(document.createElement("div"));
  stage.className = "paper";
  render(
    <svg width={Math.ceil(width)} height={Math.ceil(height)} viewBox={`${x} ${y} ${width} ${height}`}>
      <rect class="sheet" x={x} y={y} width={width} height={height} />
      <NetView scene={scene} marks={marks} />
    </svg>,
    stage,
  );
  const frozen = Array.from(
    stage.querySelectorAll<SVGElement>("svg *"),
    (element) => [element, freeze(element)] as const,
  );
  for (const [element, attributes] of frozen) {
    attributes.forEach(([name, value]) => element.setAttribute(name, value));
    ["class", "style", "role", "data-arc", "data-tokens"].forEach((name) => element.removeAttribute(name));
  }
  const markup = new XMLSerializer().serializeToString(stage.firstChild ?? stage);
  render(null, stage);
  stage.remove();
  // The tolerant reader lets through characters that XML forbids.
  return `<?xml version="1.0" encoding="UTF-8"?>\n${markup.replace(/[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu, "\ufffd")}\n`;
}
