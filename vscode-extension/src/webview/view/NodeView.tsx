import type { JSX } from "preact";
import type { DrawnNode, Point } from "../../shared/protocol";
import { type Caption, LINE_HEIGHT } from "../layout/caption";
import { type Box, centerOf, grown, moved, overlap } from "../layout/geometry";
import type { Shape } from "../layout/scene";
import { classes } from "./marks";

export interface NodeState {
  blamed: boolean;
  blocking: boolean;
  /** Carries the sign of a fault. */
  flagged: boolean;
  cursor: boolean;
  active: boolean;
  trail: boolean;
}

interface Props {
  node: DrawnNode;
  shape: Shape;
  caption: Caption;
  tokens: number;
  state: NodeState;
}

/** A node's outline, or one `margin` outside it. */
export function Outline({
  node,
  box,
  margin,
  name,
}: {
  node: DrawnNode;
  box: Box;
  margin: number;
  name: string;
}): JSX.Element {
  const outline = grown(box, margin);
  return <rect class={name} {...outline} rx={node.kind === "place" ? outline.width / 2 : 3 + Math.max(margin, 0)} />;
}

function Dots({ count }: { count: number }): JSX.Element {
  if (count > 3) {
    return (
      <text class="count" y={4.5}>
        {count > 999 ? "…" : count}
      </text>
    );
  }
  const spots =
    [
      [],
      [[0, 0]],
      [
        [-5.5, 0],
        [5.5, 0],
      ],
      [
        [-5, 3.5],
        [5, 3.5],
        [0, -5],
      ],
    ][count] ?? [];
  return (
    <>
      {spots.map(([x, y]) => (
        <circle class="token" cx={x} cy={y} r={count === 1 ? 6 : 4.2} />
      ))}
    </>
  );
}

function CaptionView({ caption, shape, toOrigin }: { caption: Caption; shape: Shape; toOrigin: Point }): JSX.Element {
  const { align } = shape;
  const box = moved(shape.caption, toOrigin);
  const x = box.x + { start: 0, middle: box.width / 2, end: box.width }[align];
  const baseline = (line: number): number => box.y + (line + 1) * LINE_HEIGHT - 3;
  return (
    <text class={overlap(shape.caption, shape.body) ? "caption" : "caption outside"} text-anchor={align}>
      {caption.lines.map((line, index) => (
        <tspan x={x} y={baseline(index)}>
          {line}
        </tspan>
      ))}
      {caption.detail !== undefined && (
        <tspan class="detail" x={x} y={baseline(caption.lines.length)}>
          {caption.detail}
        </tspan>
      )}
    </text>
  );
}

export function NodeView({ node, shape, caption, tokens, state }: Props): JSX.Element {
  const center = centerOf(shape.body);
  const toOrigin = { x: -center.x, y: -center.y };
  const body = moved(shape.body, toOrigin);
  const remarks = [
    node.silent && "silent",
    state.blamed && "at fault",
    tokens > 0 && (tokens === 1 ? "1 token" : `${tokens} tokens`),
  ];
  return (
    <g
      class={`node ${node.kind} ${classes({ ...state, silent: node.silent })}`}
      style={{ transform: `translate(${center.x}px, ${center.y}px)` }}
      data-id={node.id}
      data-tokens={tokens}
      role="button"
      tabindex={0}
      aria-label={[`${node.kind} ${node.label}`, ...remarks].filter(Boolean).join(", ")}
    >
      {state.cursor && <Outline node={node} box={body} margin={state.blocking ? 8 : 4.5} name="cursor-ring" />}
      {state.blocking && <Outline node={node} box={body} margin={4.5} name="fault-ring" />}
      <Outline node={node} box={body} margin={0} name="body" />
      {node.end === "sink" && <Outline node={node} box={body} margin={-3} name="sink-ring" />}
      <Dots count={tokens} />
      <CaptionView caption={caption} shape={shape} toOrigin={toOrigin} />
      {state.flagged && (
        <g class="flag" transform={`translate(${body.x - 5},${body.y - 3}) scale(1.2)`}>
          <path class="sign" d="M0,-11L11,8H-11Z" />
          <path class="bang" d="M0,-3.5V1.5M0,5V5.1" />
        </g>
      )}
      {node.hiddenNeighbours > 0 && (
        <g class="more" transform={`translate(${body.x},${body.y + body.height})`}>
          <rect x={-12} y={-7} width={24} height={14} rx={7} />
          <text y={3.5}>{node.hiddenNeighbours > 99 ? "+…" : `+${node.hiddenNeighbours}`}</text>
        </g>
      )}
    </g>
  );
}
