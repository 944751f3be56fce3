import type { JSX } from "preact";
import type { LayoutChoice } from "../../shared/messages";
import type { Diagram, Drawing } from "../../shared/protocol";
import { verdictLabel } from "../../shared/verdict";
import { tell } from "../host";
import { Button, Icon } from "./widgets";

interface Props {
  diagram: Diagram;
  /** What is on screen. */
  drawing: Drawing | undefined;
  checksOnSave: boolean;
  arrangement: LayoutChoice;
  hasFilePositions: boolean;
  onArrange: (choice: LayoutChoice) => void;
  /** `undefined` while the net cannot be reduced. */
  onReduce: (() => void) | undefined;
}

export function Toolbar({
  diagram,
  drawing,
  checksOnSave,
  arrangement,
  hasFilePositions,
  onArrange,
  onReduce,
}: Props): JSX.Element {
  const verdict = verdictLabel(diagram.nets[diagram.net], checksOnSave);
  return (
    <header>
      <span class={`verdict ${verdict.tone}`} title={verdict.explanation} role="status">
        <Icon name={verdict.icon} />
        {verdict.text}
      </span>
      {diagram.nets.length > 1 && (
        <select
          aria-label="Net"
          value={diagram.net}
          onChange={({ currentTarget }) => tell("showNet", currentTarget.selectedIndex)}
        >
          {diagram.nets.map(({ name }, index) => (
            <option value={index}>{name}</option>
          ))}
        </select>
      )}
      {drawing && drawing.nodes.length < drawing.totalNodes && (
        <span
          class="counter extent"
          title="The net is too large to draw whole. Click a node marked +, or move the cursor in the text, to draw another part."
        >
          {drawing.nodes.length} of {drawing.totalNodes.toLocaleString("en")} nodes
        </span>
      )}
      <span class="gap" />
      <Button
        icon="fold"
        title="Step through the reduction. The file stays as it is."
        disabled={!onReduce}
        onClick={() => onReduce?.()}
      >
        Reduction
      </Button>
      <select
        aria-label="Layout"
        title="Layout"
        value={arrangement}
        onChange={({ currentTarget }) => onArrange(currentTarget.value as LayoutChoice)}
      >
        {hasFilePositions && <option value="file">As in the file</option>}
        <option value="down">Top to bottom</option>
        <option value="right">Left to right</option>
      </select>
    </header>
  );
}
