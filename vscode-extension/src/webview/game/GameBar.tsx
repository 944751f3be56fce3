import type { JSX } from "preact";
import { useEffect, useLayoutEffect, useRef } from "preact/hooks";
import type { Drawing, Ending, GamePosition } from "../../shared/protocol";
import type { Editor } from "../editing/editor";
import { Valuation } from "../players/Valuation";
import { focusPicture } from "../view/focus";
import { Button, Icon, Sentence } from "../view/widgets";
import type { Game } from "./game";
import { firedIn } from "./gameMarks";
import { useGameKeys } from "./useGameKeys";
import { ValueChooser } from "./ValueChooser";

/** A little longer than the tokens take to travel. */
const PACE_MS = 750;
/** The keys 1 to 9 fire the first transitions of the list. */
const NUMBERED = 9;

const LOOKS: Record<Ending, [tone: string, icon: string]> = {
  reached: ["good", "pass"],
  possible: ["waiting", "info"],
  impossible: ["bad", "warning"],
  unknown: ["unsure", "question"],
};

interface Props {
  game: Game;
  editor: Editor;
  position: GamePosition;
  drawing: Drawing;
}

function Moves({ game, position, drawing }: Omit<Props, "editor">): JSX.Element {
  const { candidates } = game;
  const list = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => list.current?.querySelector<HTMLElement>(".candidate")?.focus(), [candidates]);
  return (
    <div ref={list} class="moves" role="group" aria-label="Enabled transitions">
      {candidates.length > 0 && <span>Which way?</span>}
      {position.enabled.map(
        ({ transition, label }, index) =>
          (candidates.length === 0 || candidates.includes(transition)) && (
            <button
              type="button"
              class={candidates.length > 0 ? "move candidate" : "move"}
              title="Fire this transition"
              onClick={() => game.fire(transition)}
            >
              {index < NUMBERED && <kbd aria-hidden="true">{index + 1}</kbd>}
              <span>
                <Sentence text={label} drawing={drawing} />
              </span>
            </button>
          ),
      )}
    </div>
  );
}

export function GameBar({ game, editor, position, drawing }: Props): JSX.Element {
  const { steps, question, refusal, caveat, ending, outcome, lastChance } = position;
  const { isRunning, isBusy, canGoOn } = game;
  const [tone, icon] = LOOKS[ending ?? "possible"];
  const written = new Set(steps.at(-1)?.written?.map(({ name }) => name));
  useGameKeys(game, editor);
  useEffect(() => {
    const timer = isRunning && !isBusy ? setTimeout(() => game.stepAtRandom(), PACE_MS) : undefined;
    return () => clearTimeout(timer);
  }, [isRunning, isBusy]);
  // A button that had the focus may have gone with its transition.
  useLayoutEffect(() => {
    if (document.activeElement === document.body && document.hasFocus()) {
      focusPicture();
    }
  }, [position]);

  const toggle = (): void => {
    game.setRunning(!isRunning);
    if (!isRunning) {
      game.stepAtRandom();
    }
  };
  return (
    <footer class="game" aria-label="Token game" aria-busy={isBusy} data-ending={ending}>
      <div class="row">
        <span class="heading">Token game</span>
        <Button
          icon="debug-restart"
          title="Start again"
          disabled={steps.length === 0}
          onClick={() => game.goBackTo(0)}
        />
        <Button
          icon="arrow-left"
          title="Step back (Backspace)"
          disabled={steps.length === 0 && !question?.blank.transition}
          onClick={() => game.back()}
        />
        <Button icon="sparkle" title="One step at random (R)" disabled={!canGoOn} onClick={() => game.stepAtRandom()} />
        <Button
          icon={isRunning ? "debug-pause" : "run-all"}
          title="Keep firing at random"
          disabled={!canGoOn}
          onClick={toggle}
        >
          {isRunning ? "Pause" : "Play at random"}
        </Button>
        <span class="gap" />
        <span class="counter">Step {firedIn(position).length}</span>
        <Button icon="close" title="End the game (Esc)" onClick={() => game.close()} />
      </div>
      <div class="board">
        <p class="message" aria-live="polite">
          {outcome !== "" && (
            <>
              <Sentence text={position.text} drawing={drawing} />{" "}
              <span class={`ending ${tone}`}>
                <Icon name={icon} /> <Sentence text={outcome} drawing={drawing} />
              </span>{" "}
            </>
          )}
          {lastChance !== null && (
            <button type="button" class="link" onClick={() => game.goBackTo(lastChance)}>
              Go back to before that
            </button>
          )}
          {caveat !== null && (
            <span class="outcome unsure">
              <Icon name="info" /> <Sentence text={caveat} drawing={drawing} />
            </span>
          )}
        </p>
        <Valuation variables={position.variables.map((one) => ({ ...one, isWritten: written.has(one.name) }))} />
        {question ? (
          <ValueChooser
            key={JSON.stringify([steps.length, question.blank])}
            game={game}
            question={question}
            drawing={drawing}
          />
        ) : (
          <Moves game={game} position={position} drawing={drawing} />
        )}
        {refusal !== null && (
          <p class="outcome bad" role="alert">
            <Icon name="circle-slash" /> <Sentence text={refusal} drawing={drawing} />
          </p>
        )}
      </div>
    </footer>
  );
}
