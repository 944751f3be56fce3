import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { messageOf } from "../../shared/errors";
import type { NodeDetails } from "../../shared/messages";
import type { Drawing, DrawnNode } from "../../shared/protocol";
import { ask, tell } from "../host";
import type { Box } from "../layout/geometry";
import type { Size } from "./framing";
import { Markdown } from "./Markdown";
import { Button, Sentence } from "./widgets";

const WIDTH = 600;
const HEIGHT = 420;
const EDGE = 8;

interface Props {
  node: DrawnNode;
  drawing: Drawing;
  /** Where the node is on screen. */
  anchor: Box;
  view: Size;
  /** False for a node that is not in the text as it is drawn. */
  isInText: boolean;
  onClose: () => void;
}

/** Above or below the node, whichever has more room. */
function placement(anchor: Box, view: Size): Record<string, string> {
  const width = Math.min(WIDTH, view.width - 2 * EDGE);
  const left = `${Math.max(EDGE, anchor.x - 2 * EDGE)}px`;
  const [above, below] = [anchor.y - 4, view.height - anchor.y - anchor.height - 4];
  const side = below >= above ? "top" : "bottom";
  const room = Math.max(above, below);
  return {
    left,
    // Moves it left by as much as it would stick out.
    translate: `min(0px, ${view.width - EDGE}px - ${left} - 100%)`,
    maxWidth: `${width}px`,
    [side]: `${view.height - room}px`,
    maxHeight: `${Math.min(room - EDGE, HEIGHT)}px`,
  };
}

/** The node's hover text, and the rules and repairs that apply at it. */
export function NodeCard({ node, drawing, anchor, view, isInText, onClose }: Props): JSX.Element {
  const [details, setDetails] = useState<NodeDetails | string>();
  useEffect(() => {
    if (isInText) {
      ask("describe", node.id).then(setDetails, (error: unknown) => setDetails(messageOf(error)));
    }
  }, []);
  const { markdown = "", actions = [], offer = 0 } = typeof details === "object" ? details : {};
  return (
    <div class="card" role="dialog" aria-label={`${node.kind} ${node.label}`} style={placement(anchor, view)}>
      {markdown === "" ? (
        <div class="markdown">
          <p>{node.label}</p>
          {typeof details === "string" && <p>{details}</p>}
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
