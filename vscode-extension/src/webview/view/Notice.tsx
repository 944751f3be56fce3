import type { JSX } from "preact";
import { type DocumentState, isBroken } from "../documentState";
import { tell } from "../host";
import type { Scene } from "../layout/scene";
import { Button, Icon } from "./widgets";

interface Props {
  state: DocumentState;
  scene: Scene | undefined;
  failure: string | undefined;
}

function wording({
  state: { latest, good, unavailable, isWritable },
  scene,
  failure,
}: Props): [icon: string, text: string] | undefined {
  const problem = unavailable?.reason ?? failure;
  if (problem !== undefined) {
    return ["warning", problem];
  }
  if (latest === undefined || scene === undefined) {
    return ["watch", "Drawing the net…"];
  }
  const { nodes, totalNodes } = scene.drawing;
  if (isBroken(latest)) {
    const what =
      good !== latest
        ? "This is the last good picture."
        : nodes.length > 0
          ? "This is what could be read."
          : "There is nothing to draw.";
    return ["warning", `The file has errors. ${what}`];
  }
  if (totalNodes === 0) {
    return ["info", "Double-click to add a transition, or drag a node from the palette."];
  }
  if (!isWritable) {
    return ["lock", "This version of the file is read-only."];
  }
  if (latest.readOnly !== null) {
    return ["lock", latest.readOnly];
  }
  return undefined;
}

/** Says why the picture is not that of the net as it is now. */
export function Notice(props: Props): JSX.Element | null {
  const notice = wording(props);
  return notice ? (
    <div class="notice" role="note">
      <Icon name={notice[0]} />
      <span>{notice[1]}</span>
      {props.state.unavailable?.canRestart && (
        <Button icon="debug-restart" title="Restart the server" isPrimary onClick={() => tell("restartServer")}>
          Restart
        </Button>
      )}
    </div>
  ) : null;
}
