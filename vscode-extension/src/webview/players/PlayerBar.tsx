import type { JSX } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import type { Drawing, Step } from "../../shared/protocol";
import { Button, Icon, Sentence } from "../view/widgets";
import type { Still } from "./player";
import type { Player } from "./usePlayer";
import { Valuation } from "./Valuation";

const PACE_MS = 1000;

interface Props {
  player: Player;
  still: Still;
  drawing: Drawing;
  /** Whether the picture has caught up with the step. */
  isDrawn: boolean;
  onTakeOver: (steps: Step[]) => void;
}

export function PlayerBar({ player, still, drawing, isDrawn, onTakeOver }: Props): JSX.Element {
  const { step, steps, outcome, played } = still;
  const [wantsToPlay, setWantsToPlay] = useState(false);
  const isPlaying = wantsToPlay && step < steps;
  const slider = useRef<HTMLInputElement>(null);
  useEffect(() => slider.current?.focus(), []);
  useEffect(() => {
    const timer = isPlaying && isDrawn ? setTimeout(() => player.advance(1), PACE_MS) : undefined;
    return () => clearTimeout(timer);
  }, [isPlaying, isDrawn, step]);

  const byHand = (move: () => void) => (): void => {
    setWantsToPlay(false);
    move();
  };
  const toggle = (): void => {
    setWantsToPlay(!isPlaying);
    if (!isPlaying) {
      player.go(step < steps ? step + 1 : 0);
    }
  };
  return (
    <footer class="player" aria-label="Player" onKeyDown={({ key }) => key === "Escape" && player.close()}>
      <div class="row">
        <span class="heading">{still.title}</span>
        <span class="gap" />
        {played && (
          <Button icon="play-circle" title="Go on by hand from this step" onClick={() => onTakeOver(played)}>
            Take over
          </Button>
        )}
        <span class="counter">
          Step {step} of {steps}
        </span>
        <Button icon="close" title="Close the player" onClick={player.close} />
      </div>
      <p class="message" aria-live="polite">
        <Sentence text={still.text} drawing={drawing} />
        {outcome && (
          <span class={outcome.isFault ? "outcome bad" : "outcome"}>
            <Icon name={outcome.isFault ? "warning" : "info"} /> <Sentence text={outcome.text} drawing={drawing} />
          </span>
        )}
      </p>
      <Valuation variables={still.valuation} />
      <div class="row">
        <Button
          icon="debug-reverse-continue"
          title="First step"
          disabled={step === 0}
          onClick={byHand(() => player.go(0))}
        />
        <Button
          icon="chevron-left"
          title="Previous step"
          disabled={step === 0}
          onClick={byHand(() => player.advance(-1))}
        />
        <Button
          icon={isPlaying ? "debug-pause" : "play"}
          title={isPlaying ? "Pause" : "Play"}
          isPrimary
          disabled={steps === 0}
          onClick={toggle}
        />
        <Button
          icon="chevron-right"
          title="Next step"
          disabled={step === steps}
          onClick={byHand(() => player.advance(1))}
        />
        <Button
          icon="debug-continue"
          title="Last step"
          disabled={step === steps}
          onClick={byHand(() => player.go(steps))}
        />
        <input
          ref={slider}
          type="range"
          aria-label="Step"
          min={0}
          max={steps}
          value={step}
          onInput={({ currentTarget }) => byHand(() => player.go(currentTarget.valueAsNumber))()}
        />
      </div>
    </footer>
  );
}
