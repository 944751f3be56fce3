import type { ComponentChildren, JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { messageOf } from "../../shared/errors";
import type { NodeDetails } from "../../shared/messages";
import type { Drawing, DrawnNode } from "../../shared/protocol";
import { ask, tell } from "../host";
import type { Box } from "../layout/geometry";
import { cardRoom, LARGEST_CARD } from "./cardRoom";
import type { Size } from "./framing";
import { Markdown } from "./Markdown";
import { Button, Sentence } from "./widgets";

/** How far left of its node a card starts. */
const INDENT = 16;

interface Props {
  node: DrawnNode;
  drawing: Drawing;
  /** Where the node is on screen. */
  anchor: Box;
  /** Where the fault is on screen. */
  keptClear: Box[];
  view: Size;
  /** False for a node that is not in the text as it is drawn. */
  isInText: boolean;
  onClose: () => void;
  /** What is known of such a node. */
  children: ComponentChildren;
}

/** As near to the node as its room allows. The card's size is known only to CSS, where it is `100%`. */
function placement(anchor: Box, room: Box): Record<string, string> {
  const shift = (wanted: number, start: number, length: number): string =>
    `clamp(${start}px, ${wanted}px, ${start + length}px - 100%)`;
  return {
    left: "0",
    top: "0",
    translate: `${shift(anchor.x - INDENT, room.x, room.width)} ${shift(anchor.y, room.y, room.height)}`,
    maxWidth: `${Math.min(room.width, LARGEST_CARD.width)}px`,
    maxHeight: `${Math.min(room.height, LARGEST_CARD.height)}px`,
  };
}

/** The node's hover text, and the rules and repairs that apply at it. */
export function NodeCard({ node, drawing, anchor, keptClear, view, isInText, onClose, children }: Props): JSX.Element {
  const [details, setDetails] = useState<NodeDetails | string>();
  useEffect(() => {
    if (isInText) {
      ask("describe", node.id).then(setDetails, (error: unknown) => setDetails(messageOf(error)));
    }
  }, []);
  const { markdown = "", actions = [], offer = 0 } = typeof details === "object" ? details : {};
  return (
    <div
      class="card"
      role="dialog"
      aria-label={`${node.kind} ${node.label}`}
      style={placement(anchor, cardRoom(anchor, keptClear, view))}
    >
      {markdown === "" ? (
        <div class="markdown">
          <p>{node.label}</p>
          {typeof details === "string" && <p>{details}</p>}
          {children}
        </div>
      ) : (
        <Markdown source={markdown} />
      )}
      {actions.length > 0 && (
        <div class="actions">
          {actions.map(({ title, isRepair, disabled }, index) => (
            <Button
              icon={disabled === undefined ? (isRepair ? "wrench" : "lightbulb") : "circle-slash"}
              title={disabled ?? "Apply this to the file"}
              disabled={disabled !== undefined}
              onClick={() => {
                tell("apply", offer, index);
                onClose();
              }}
            >
              <Sentence text={disabled === undefined ? title : `${title}: ${disabled}`} drawing={drawing} />
            </Button>
          ))}
        </div>
      )}
    </div>
  );
}
