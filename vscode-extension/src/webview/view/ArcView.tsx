import type { JSX } from "preact";
import type { DrawnArc, Point } from "../../shared/protocol";
import { browserTools } from "../layout/browserTools";
import { fitted, INSCRIPTION_WIDTH } from "../layout/caption";
import { distance, longestSegment, midpoint, offset, segmentsOf, towards } from "../layout/geometry";

const CORNER = 9;
const HEAD = 8;

function at({ x, y }: Point): string {
  return `${x.toFixed(1)},${y.toFixed(1)}`;
}

/** The route as path data, with rounded corners. */
export function pathOf(route: Point[]): string {
  const parts = route.map((point, index) => {
    const [before, after] = [route[index - 1], route[index + 1]];
    if (before === undefined || after === undefined) {
      return `${index === 0 ? "M" : "L"}${at(point)}`;
    }
    const radius = Math.min(CORNER, distance(before, point) / 2, distance(point, after) / 2);
    return `L${at(towards(point, before, radius))}Q${at(point)} ${at(towards(point, after, radius))}`;
  });
  return parts.join("");
}

function arrowhead(tip: Point, from: Point): string {
  const base = towards(tip, from, HEAD);
  const side = { x: (tip.y - base.y) * 0.45, y: (base.x - tip.x) * 0.45 };
  return `M${at(tip)}L${at({ x: base.x + side.x, y: base.y + side.y })}L${at({ x: base.x - side.x, y: base.y - side.y })}Z`;
}

function Head({ kind, tip, from }: { kind: DrawnArc["kind"]; tip: Point; from: Point }): JSX.Element | null {
  switch (kind) {
    case "read":
      return null;
    case "inhibitor": {
      const { x, y } = towards(tip, from, HEAD / 2);
      return <circle class="head hollow" cx={x} cy={y} r={HEAD / 2} />;
    }
    case "reset":
      return (
        <path
          class="head"
          d={arrowhead(tip, from) + arrowhead(towards(tip, from, HEAD - 2), towards(tip, from, 2 * HEAD))}
        />
      );
    case "normal":
      return <path class="head" d={arrowhead(tip, from)} />;
  }
}

/** The weight or inscription: above a level stretch, and beside a steep one. */
function Label({ text, route }: { text: string; route: Point[] }): JSX.Element | null {
  const segment = longestSegment(route);
  if (segment === undefined) {
    return null;
  }
  const [{ x, y }, way] = [midpoint(...segment), offset(...segment)];
  const isLevel = Math.abs(way.x) > Math.abs(way.y);
  return (
    <text
      class="weight"
      x={isLevel ? x - 2 : x + 7}
      y={isLevel ? y - 6 : y + 3}
      text-anchor={isLevel ? "middle" : "start"}
    >
      {fitted(text, INSCRIPTION_WIDTH, browserTools.measure)}
    </text>
  );
}

interface Props {
  arc: Pick<DrawnArc, "id" | "kind" | "weight" | "inscription">;
  route: Point[];
  state: string;
}

export function ArcView({ arc, route, state }: Props): JSX.Element | null {
  const last = segmentsOf(route).at(-1);
  if (last === undefined) {
    return null;
  }
  const [from, tip] = last;
  // The line stops inside the head, or a thick one would blunt its tip.
  const end = arc.kind === "read" ? tip : towards(tip, from, Math.min(HEAD - 2, distance(from, tip)));
  const label = arc.inscription ?? (arc.weight > 1 ? String(arc.weight) : undefined);
  return (
    <g class={`arc ${arc.kind} ${state}`} data-arc={arc.id ?? undefined}>
      <path class="line" d={pathOf([...route.slice(0, -1), end])} />
      <Head kind={arc.kind} tip={tip} from={from} />
      {label !== undefined && <Label text={label} route={route} />}
    </g>
  );
}
