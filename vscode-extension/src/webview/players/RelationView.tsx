import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { messageOf } from "../../shared/errors";
import type { Drawing, Relation } from "../../shared/protocol";
import { ask } from "../host";
import { Sentence } from "../view/widgets";

interface Props {
  version: number;
  step: number;
  transition: string;
  drawing: Drawing;
}

/** What a transition maps to what, at one step of the reduction. */
export function RelationView({ version, step, transition, drawing }: Props): JSX.Element {
  const [sections, setSections] = useState<Relation["sections"]>([]);
  useEffect(() => {
    ask("relation", version, step, transition).then(
      (relation) => setSections(relation.sections),
      (error: unknown) => setSections([{ caption: messageOf(error), lines: [] }]),
    );
  }, []);
  return (
    <>
      {sections.map(({ caption, lines }) => (
        <>
          <p>{lines.length > 0 ? <strong>{caption}</strong> : <Sentence text={caption} drawing={drawing} />}</p>
          {lines.length > 0 && <pre>{lines.join("\n")}</pre>}
        </>
      ))}
    </>
  );
}
