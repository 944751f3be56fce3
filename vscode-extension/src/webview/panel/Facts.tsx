import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { messageOf } from "../../shared/errors";
import type { Diagram, Evidence, Fact } from "../../shared/protocol";
import { ask } from "../host";
import { Button, Sentence } from "../view/widgets";

/** The facts can take seconds, so they wait for a pause in the editing. */
const PAUSE_MS = 300;

interface Props {
  diagram: Diagram;
  shown: Evidence | undefined;
  onShow: (evidence: Evidence) => void;
}

function FactView({ fact, diagram, shown, onShow }: Props & { fact: Fact }): JSX.Element {
  const { label, meaning, holds, value, evidence } = fact;
  const [first] = evidence;
  const row = [<span>{label}</span>, <span class={holds === null ? undefined : holds ? "good" : "bad"}>{value}</span>];
  if (first === undefined) {
    return (
      <div class="fact" title={meaning}>
        {row}
      </div>
    );
  }
  return (
    <details class="evidence" name="fact" onToggle={({ currentTarget }) => currentTarget.open && onShow(first)}>
      <summary class="fact" title={meaning}>
        {row}
      </summary>
      {evidence.map((entry) => (
        <Button
          icon={entry.run ? "play" : "target"}
          title={entry.run ? "Replay the run" : "Show it in the picture"}
          isPressed={entry === shown}
          onClick={() => onShow(entry)}
        >
          <Sentence text={entry.message} drawing={diagram.drawing} />
        </Button>
      ))}
    </details>
  );
}

/** The side panel with what `pnml-lsp inspect` says of the net. A click on a fact shows its evidence. */
export function Facts(props: Props): JSX.Element {
  const { version, net } = props.diagram;
  const [facts, setFacts] = useState<Fact[] | string>();
  useEffect(() => {
    let isWanted = true;
    const show = (answer: Fact[] | string): void => {
      if (isWanted) {
        setFacts(answer);
      }
    };
    const timer = setTimeout(() => void ask("inspect", version).catch(messageOf).then(show), PAUSE_MS);
    setFacts(undefined);
    return () => {
      isWanted = false;
      clearTimeout(timer);
    };
  }, [version, net]);
  return (
    <aside aria-label="Facts">
      {Array.isArray(facts) ? (
        facts.map((fact, index) => (
          <>
            {fact.group !== facts[index - 1]?.group && <h2>{fact.group}</h2>}
            <FactView {...props} fact={fact} />
          </>
        ))
      ) : (
        <p class="hint">{facts ?? "Analyzing the net…"}</p>
      )}
    </aside>
  );
}
