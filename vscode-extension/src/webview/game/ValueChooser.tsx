import type { JSX } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import type { Assignment, Drawing, Question, Step } from "../../shared/protocol";
import { Button, Sentence } from "../view/widgets";
import type { Game } from "./game";

type Side = "taken" | "written";
const SIDES: Side[] = ["taken", "written"];

interface Props {
  game: Game;
  question: Question;
  drawing: Drawing;
}

function titleOf(side: Side, name: string): string {
  return side === "taken" ? `take from ${name}` : name;
}

/** The values of one option, but for those that all options share. */
function textOf(option: Step, { options }: Question): string {
  const parts = SIDES.flatMap((side) =>
    (option[side] ?? []).map(({ name, value }, index) => ({
      text: `${titleOf(side, name)} = ${value}`,
      varies: options.some((other) => other[side]?.[index]?.value !== value),
    })),
  );
  const shown = parts.some(({ varies }) => varies) ? parts.filter(({ varies }) => varies) : parts;
  return shown.map(({ text }) => text).join(", ");
}

function Fields({ game, question }: Omit<Props, "drawing">): JSX.Element {
  const { options, blank } = question;
  const [step, setStep] = useState(options[0] ?? blank);
  const field = (side: Side, { name, value }: Assignment, index: number): JSX.Element => (
    <label>
      {titleOf(side, name)} =
      <input
        type="text"
        spellcheck={false}
        aria-label={titleOf(side, name)}
        value={value}
        onInput={({ currentTarget }) =>
          setStep((before) => ({ ...before, [side]: before[side]?.with(index, { name, value: currentTarget.value }) }))
        }
        onKeyDown={({ key }) => key === "Enter" && game.choose(step)}
      />
    </label>
  );
  return (
    <>
      {SIDES.flatMap((side) => step[side]?.map((assignment, index) => field(side, assignment, index)))}
      <Button icon="check" title="Use these values (Enter)" isPrimary onClick={() => game.choose(step)}>
        {blank.transition ? "Fire" : "Start"}
      </Button>
    </>
  );
}

/** A button for each choice where there are few, and else a field for each value. */
export function ValueChooser({ game, question, drawing }: Props): JSX.Element {
  const group = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const first = group.current?.querySelector<HTMLElement>("input, button");
    first?.focus();
    if (first instanceof HTMLInputElement) {
      first.select();
    }
  }, []);
  return (
    <div ref={group} class="chooser" role="group" aria-label="Values">
      <p>
        <Sentence text={question.text} drawing={drawing} />
      </p>
      {question.allowed.length > 0 && (
        <div class="allowed">
          Allowed: <pre>{question.allowed.join("\n")}</pre>
        </div>
      )}
      <div class="moves">
        {question.isComplete ? (
          question.options.map((option) => (
            <button type="button" class="move value" onClick={() => game.choose(option)}>
              {textOf(option, question)}
            </button>
          ))
        ) : (
          <Fields game={game} question={question} />
        )}
        <Button icon="sparkle" title="Choose allowed values at random" onClick={() => game.stepAtRandom()}>
          Any values
        </Button>
      </div>
    </div>
  );
}
