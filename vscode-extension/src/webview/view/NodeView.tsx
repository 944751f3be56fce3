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
  enabled: boolean;
  refusing: boolean;
  comes: boolean;
  goes: boolean;
  rewritten: boolean;
}

interface Props {
  node: DrawnNode;
  shape: Shape;
  caption: Caption;
  tokens: number;
  /** How many it holds when a case has ended. */
  finalTokens: number;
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

type Gate = "and" | "xor" | undefined;

/** How each of WoPeD's operators joins, and how it splits. */
const GATES: Record<NonNullable<DrawnNode["operator"]>, [Gate, Gate]> = {
  andSplit: [undefined, "and"],
  andJoin: ["and", undefined],
  xorSplit: [undefined, "xor"],
  xorJoin: ["xor", undefined],
  xorJoinSplit: ["xor", "xor"],
  andJoinSplit: ["and", "and"],
  andJoinXorSplit: ["and", "xor"],
  xorJoinAndSplit: ["xor", "and"],
};

/** A diamond as in BPMN: with a plus for all branches, and a cross for one of them. */
function GateSign({ gate, x, y }: { gate: Gate } & Point): JSX.Element | null {
  return gate === undefined ? null : (
    <g class="gate" transform={`translate(${x},${y})`}>
      <path d="M0,-9L9,0L0,9L-9,0Z" />
      <path d={gate === "and" ? "M-4,0H4M0,-4V4" : "M-2.8,-2.8L2.8,2.8M-2.8,2.8L2.8,-2.8"} />
    </g>
  );
}

function Badge({ name, text, x, y }: { name: string; text: string } & Point): JSX.Element {
  const width = 8 + 6 * text.length;
  return (
    <g class={`badge ${name}`} transform={`translate(${x},${y})`}>
      <rect x={-width / 2} y={-7} width={width} height={14} rx={7} />
      <text y={3.5}>{text}</text>
    </g>
  );
}

export function NodeView({ node, shape, caption, tokens, finalTokens, state }: Props): JSX.Element {
  const center = centerOf(shape.body);
  const toOrigin = { x: -center.x, y: -center.y };
  const body = moved(shape.body, toOrigin);
  const [join, split] = node.operator ? GATES[node.operator] : [];
  const { silent, loose, missing, reference } = node;
  // An id that a program made up says little.
  const unnamed = node.name === null && /^[pt]\d+$/.test(node.id);
  const sign = state.comes ? "+" : state.goes ? "−" : state.rewritten && "~";
  const remarks = [
    node.silent && "silent",
    node.opens !== null && "subprocess",
    node.missing ? "does not exist" : node.loose && "not connected yet",
    state.blamed && "at fault",
    state.enabled ? "enabled" : state.refusing && "does not allow the values",
    state.comes ? "would be added" : state.goes ? "would be removed" : state.rewritten && "would be changed",
    tokens > 0 && (tokens === 1 ? "1 token" : `${tokens} tokens`),
  ];
  return (
    <g
      class={`node ${node.kind} ${classes({ ...state, silent, loose, missing, reference, unnamed })}`}
      style={{ transform: `translate(${center.x}px, ${center.y}px)` }}
      data-id={node.id}
      data-tokens={tokens}
      role="img"
      aria-label={[`${node.kind} ${node.label}`, ...remarks].filter(Boolean).join(", ")}
    >
      {state.enabled && <Outline node={node} box={body} margin={7} name="enabled-ring" />}
      {state.cursor && <Outline node={node} box={body} margin={state.blocking ? 8 : 4.5} name="cursor-ring" />}
      {state.blocking && <Outline node={node} box={body} margin={4.5} name="fault-ring" />}
      <Outline node={node} box={body} margin={0} name="body" />
      {(finalTokens > 0 || node.opens !== null) && <Outline node={node} box={body} margin={-3} name="inner-ring" />}
      {finalTokens > 1 && <Badge name="final" text={String(finalTokens)} x={-body.x} y={body.y} />}
      {node.kind === "place" && <Dots count={tokens} />}
      {node.kind === "transition" && tokens > 0 && <Badge name="inside" text={`● ${tokens}`} x={0} y={body.y} />}
      <GateSign gate={join} x={body.x} y={body.y} />
      <GateSign gate={split} x={-body.x} y={body.y} />
      <CaptionView caption={caption} shape={shape} toOrigin={toOrigin} />
      {sign && <Badge name="change" text={sign} x={-body.x} y={body.y} />}
      {state.flagged && (
        <g class="flag" transform={`translate(${body.x - 5},${body.y - 3}) scale(1.2)`}>
          <path class="sign" d="M0,-11L11,8H-11Z" />
          <path class="bang" d="M0,-3.5V1.5M0,5V5.1" />
        </g>
      )}
      {node.hiddenNeighbours > 0 && (
        <Badge
          name="more"
          text={node.hiddenNeighbours > 99 ? "+…" : `+${node.hiddenNeighbours}`}
          x={body.x}
          y={-body.y}
        />
      )}
    </g>
  );
}
