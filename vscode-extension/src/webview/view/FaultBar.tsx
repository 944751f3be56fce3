import type { JSX } from "preact";
import type { Drawing, Fault } from "../../shared/protocol";
import { FixList } from "../fixes/FixList";
import type { Fixes } from "../fixes/useFixes";
import { Button, Icon, Sentence } from "./widgets";

interface Props {
  faults: Fault[];
  fault: Fault;
  drawing: Drawing;
  fixes: Fixes;
  /** `undefined` while the faults are those of an earlier text, or the file cannot be changed. */
  onFix: (() => void) | undefined;
  onChoose: (index: number) => void;
  onGoTo: (id: string) => void;
  /** `undefined` while the faults are those of an earlier text. */
  onReplay: ((run: number) => void) | undefined;
}

export function FaultBar({ faults, fault, drawing, fixes, onFix, onChoose, onGoTo, onReplay }: Props): JSX.Element {
  const index = faults.indexOf(fault);
  const actionOf = (name: string): (() => void) | undefined => {
    const [node, namesake] = drawing.nodes.filter(
      ({ id, label, members }) =>
        [id, ...members].some((part) => fault.nodes.includes(part)) && [id, label].includes(name),
    );
    return node && !namesake ? () => onGoTo(node.id) : undefined;
  };
  return (
    <footer class={fault.unfinished ? "fault-bar gentle" : "fault-bar"} aria-label="Fault">
      <div class="row">
        <span class={fault.unfinished ? "heading" : "heading bad"}>
          <Icon name={fault.unfinished ? "info" : "warning"} />
          <span class="code">{fault.unfinished ? "Still to connect" : fault.code.replaceAll("-", " ")}</span>
        </span>
        {faults.length > 1 && (
          <>
            <Button
              icon="chevron-left"
              title="Previous fault"
              onClick={() => onChoose((index + faults.length - 1) % faults.length)}
            />
            <span class="counter">
              {index + 1} of {faults.length}
            </span>
            <Button icon="chevron-right" title="Next fault" onClick={() => onChoose((index + 1) % faults.length)} />
          </>
        )}
        <span class="gap" />
        {fault.nodes.length > 0 && <Button icon="target" title="Go to the fault" onClick={() => onChoose(index)} />}
        {fault.code !== "undecided" && (
          <Button
            icon="wrench"
            title="List the edits that remove this fault"
            isPressed={fixes.isOpen}
            disabled={!onFix}
            onClick={() => onFix?.()}
          >
            Fix
          </Button>
        )}
        {Array.from({ length: fault.runs }, (_, run) => (
          <Button
            icon="play"
            title="Replay a run that shows the fault"
            isPrimary
            disabled={!onReplay}
            onClick={() => onReplay?.(run)}
          >
            {fault.runs > 1 ? `Replay run ${run + 1}` : "Replay"}
          </Button>
        ))}
      </div>
      <p class="message">
        <Sentence text={fault.message} drawing={drawing} actionOf={actionOf} />
        {fault.help !== "" && !fault.unfinished && !fixes.previewed && (
          <span class="help">
            <Icon name="lightbulb" /> <Sentence text={fault.help} drawing={drawing} actionOf={actionOf} />
          </span>
        )}
      </p>
      {fixes.isOpen && <FixList fixes={fixes} drawing={drawing} />}
    </footer>
  );
}
