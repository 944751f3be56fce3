import { messageOf } from "../../shared/errors";
import type { GamePosition, Step } from "../../shared/protocol";
import { ask } from "../host";
import { Store } from "../store";

/** Seeds have 32 bits. */
const SEEDS = 2 ** 32;

/** What to ask of the server, given the position when its turn comes. `undefined` asks nothing. */
type Move = (now: GamePosition) => { steps: Step[]; isRandom?: boolean } | undefined;

/** The token game on one version of one net. It only keeps the run: the server says what follows from it. */
export class Game extends Store {
  /** `undefined` while no game is open. */
  position: GamePosition | undefined;
  /** Why the game could not be opened, or go on. */
  failure: string | undefined;
  /** Whether the last move fired one transition, so that tokens should be seen to travel. */
  hasAdvanced = false;
  /** The enabled transitions behind a drawn node that stands for several, after a click on it. */
  candidates: string[] = [];
  /** Whether it goes on at random by itself. */
  isRunning = false;

  private version = 0;
  /** Changes when a game opens or closes, which drops the moves that still wait. */
  private round = 0;
  private line = Promise.resolve();
  private waiting = 0;

  get isBusy(): boolean {
    return this.waiting > 0;
  }

  /** Whether anything can be done, at random or by hand. */
  get canGoOn(): boolean {
    return this.position !== undefined && (this.position.enabled.length > 0 || this.position.question !== null);
  }

  /** Starts a game, after these steps. */
  open(version: number, steps: Step[] = []): void {
    this.close();
    this.version = version;
    this.inTurn(() => ask("play", version, steps, null));
  }

  close(): void {
    this.round++;
    this.position = this.failure = undefined;
    this.isRunning = false;
    this.changed();
  }

  /** Fires the one of these transitions that is enabled. If several are, the user is asked which. */
  fire(...transitions: string[]): void {
    this.byHand(({ steps, enabled }) => {
      const [transition, ...others] = enabled.map((one) => one.transition).filter((id) => transitions.includes(id));
      this.candidates = transition !== undefined && others.length > 0 ? [transition, ...others] : [];
      return transition === undefined || others.length > 0 ? undefined : { steps: [...steps, { transition }] };
    });
  }

  /** Answers the question. */
  choose(step: Step): void {
    this.byHand(({ steps, question }) => (question ? { steps: [...steps, step] } : undefined));
  }

  /** Takes back the question, or else the last step. */
  back(): void {
    this.byHand(({ steps, question }) => ({ steps: question?.blank.transition ? steps : steps.slice(0, -1) }));
  }

  /** Keeps only so many steps. */
  goBackTo(length: number): void {
    this.byHand(({ steps }) => ({ steps: steps.slice(0, length) }));
  }

  /** Answers the question at random, or else fires any transition. */
  stepAtRandom(): void {
    this.move(({ steps, question }) => {
      const transition = question?.blank.transition;
      return { steps: transition ? [...steps, { transition }] : steps, isRandom: true };
    });
  }

  setRunning(isRunning: boolean): void {
    this.isRunning = isRunning;
    this.changed();
  }

  private byHand(move: Move): void {
    this.isRunning = false;
    this.move(move);
  }

  private move(move: Move): void {
    this.inTurn(async () => {
      const now = this.position;
      const wish = now && move(now);
      if (now === undefined || wish === undefined) {
        return undefined;
      }
      const next = await ask(
        "play",
        this.version,
        wish.steps,
        wish.isRandom ? Math.floor(Math.random() * SEEDS) : null,
      );
      // Values that are refused leave their question open.
      return next.refusal !== null && now.question ? { ...now, refusal: next.refusal } : next;
    });
  }

  /** Moves wait in line, so that quick clicks all count. */
  private inTurn(task: () => Promise<GamePosition | undefined>): void {
    const { round } = this;
    this.waiting++;
    this.changed();
    this.line = this.line.then(async () => {
      const answer = round === this.round ? await task().catch(messageOf) : undefined;
      this.waiting--;
      if (round === this.round && typeof answer === "string") {
        this.failure = answer;
        this.isRunning = false;
      } else if (round === this.round && typeof answer === "object") {
        this.show(answer);
      }
      this.changed();
    });
  }

  private show(next: GamePosition): void {
    const before = this.position;
    const isDecided = next.ending !== before?.ending && (next.ending === "impossible" || next.ending === "reached");
    this.hasAdvanced = next.steps.length - 1 === before?.steps.length;
    this.position = next;
    this.failure = undefined;
    this.candidates = [];
    this.isRunning &&= this.hasAdvanced && this.canGoOn && !isDecided;
  }
}
