import type { JSX } from "preact";
import type { DrawnArc, Tokens } from "../../shared/protocol";
import { browserTools } from "../layout/browserTools";
import { LINE_HEIGHT } from "../layout/caption";
import { centerOf } from "../layout/geometry";
import { known, type Scene, type Shape } from "../layout/scene";
import { ArcView, pathOf } from "./ArcView";
import { classes, type Marks } from "./marks";
import { NodeView, Outline } from "./NodeView";

const MOST_VALUES = 3;
const LONGEST_VALUE = 32;

/** The values of a place's tokens, on the side that its caption leaves free. */
function Values({ tokens, shape }: { tokens: Tokens; shape: Shape }): JSX.Element {
  const shown = tokens.values
    .slice(0, MOST_VALUES)
    .map((value) => (value.length > LONGEST_VALUE ? `${value.slice(0, LONGEST_VALUE)}…` : value));
  const width = Math.max(...shown.map(browserTools.measure)) + 14;
  const height = shown.length * LINE_HEIGHT + 6;
  const { x, y } = centerOf(shape.body);
  const corner =
    shape.align === "middle"
      ? { x: x - width / 2, y: shape.caption.y > y ? y - 20 - height : y + 20 }
      : { x: shape.align === "start" ? x - 20 - width : x + 20, y: y - height / 2 };
  return (
    <g class="values" data-place={tokens.place}>
      <rect {...corner} width={width} height={height} rx={10} />
      {shown.map((value, index) => (
        <text x={corner.x + width / 2} y={corner.y + (index + 1) * LINE_HEIGHT}>
          {value}
        </text>
      ))}
    </g>
  );
}

/** The net itself. It needs no camera, so the export draws it too. */
export function NetView({ scene, marks }: { scene: Scene; marks: Marks }): JSX.Element {
  const [blamed, blocking, cursor, active, trail] = [
    new Set(marks.blamed),
    new Set(marks.blocking),
    new Set(marks.cursor),
    new Set(marks.active),
    new Set(marks.trail),
  ];
  const [comes, goes] = [new Set<string | null>(marks.comes), new Set<string | null>(marks.goes)];
  const [enabled, refusing] = [new Set(marks.enabled), new Set(marks.refusing)];
  const firing = new Set([...active, ...marks.lastFired]);
  const flagged = new Set([...marks.blamed.slice(0, 1), ...marks.alsoFaulty]);
  const glows = (id: string): boolean => blocking.has(id) || flagged.has(id);
  const evidence = new Set([...marks.evidence, ...marks.paths.flat()]);
  const steps = new Set(marks.paths.flatMap((path) => path.slice(1).map((to, at) => JSON.stringify([path[at], to]))));
  const declaresEnds = scene.drawing.nodes.some(({ finalTokens }) => finalTokens > 0);
  const faulty = new Set([...blamed, ...blocking, ...marks.between]);
  const arcs = scene.drawing.arcs.map((arc: DrawnArc, index) => {
    const ends = [arc.source, arc.target];
    const state = {
      trail: ends.some((id) => trail.has(id)),
      comes: comes.has(arc.id),
      goes: goes.has(arc.id),
      faulty: ends.every((id) => faulty.has(id)),
      cursor: ends.every((id) => cursor.has(id)),
      active:
        ends.some((id) => firing.has(id)) ||
        (steps.size > 0 ? steps.has(JSON.stringify(ends)) : ends.every((id) => evidence.has(id))),
    };
    return { arc, index, route: scene.routes[index] ?? [], state, isMarked: Object.values(state).includes(true) };
  });
  // Arcs of one place share stretches, so the marked ones go on top.
  arcs.sort((a, b) => Number(a.isMarked) - Number(b.isMarked));
  const moving =
    marks.firing === undefined ? [] : arcs.filter(({ arc, state }) => state.active && arc.kind === "normal");
  const valued = [...(marks.marking?.values() ?? [])].filter(
    ({ place, values }) => values.length > 0 && scene.shapes.has(place),
  );

  // The key starts the arcs' fade-in again whenever the automatic layout moves the nodes.
  const isAutomatic = scene.arrangement !== "file";
  return (
    <g class={isAutomatic ? "net automatic" : "net"}>
      <g class="wiring" key={isAutomatic ? scene.signature : "file"}>
        <g class="glow">
          {arcs.map(
            ({ arc, route }) => blocking.has(arc.source) && blocking.has(arc.target) && <path d={pathOf(route)} />,
          )}
          {scene.drawing.nodes.map(
            (node) =>
              glows(node.id) && <Outline node={node} box={known(scene.shapes, node.id).body} margin={11} name="" />,
          )}
        </g>
        {arcs.map(({ arc, index, route, state }) => (
          <ArcView key={index} arc={arc} route={route} state={classes(state)} />
        ))}
      </g>
      <g>
        {scene.drawing.nodes.map((node) => (
          <NodeView
            key={node.id}
            node={node}
            shape={known(scene.shapes, node.id)}
            caption={known(scene.captions, node.id)}
            tokens={marks.marking ? (marks.marking.get(node.id)?.count ?? 0) : node.tokens}
            finalTokens={declaresEnds ? node.finalTokens : Number(node.end === "sink")}
            state={{
              blamed: blamed.has(node.id),
              blocking: blocking.has(node.id),
              flagged: flagged.has(node.id),
              cursor: cursor.has(node.id),
              active: active.has(node.id) || evidence.has(node.id),
              trail: trail.has(node.id),
              enabled: enabled.has(node.id),
              refusing: refusing.has(node.id) && !enabled.has(node.id),
              comes: comes.has(node.id),
              goes: goes.has(node.id),
              rewritten: marks.rewritten.includes(node.id),
            }}
          />
        ))}
      </g>
      {valued.map((tokens) => (
        <Values key={tokens.place} tokens={tokens} shape={known(scene.shapes, tokens.place)} />
      ))}
      <g key={`firing ${String(marks.firing)}`}>
        {moving.map(({ arc, route }) => (
          <circle
            class={`moving ${firing.has(arc.target) ? "taken" : "given"}`}
            r={5}
            style={{ offsetPath: `path("${pathOf(route)}")` }}
          />
        ))}
      </g>
    </g>
  );
}
