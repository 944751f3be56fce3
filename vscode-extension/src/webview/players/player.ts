import type { Drawing, Fault, ReductionStep, Step, Tokens, Witness } from "../../shared/protocol";
import { type Marks, noMarks } from "../view/marks";

/** What a player shows at one step. */
export interface Still {
  title: string;
  step: number;
  steps: number;
  text: string;
  /** Said at the last step. */
  outcome: { text: string; isFault: boolean } | undefined;
  marks: Marks;
  /** The variables of a Data Petri net. */
  valuation: { name: string; value: string; isWritten: boolean }[];
  /** The nodes to keep in sight. */
  subjects: string[];
  /** Replaces the file's net. */
  drawing: Drawing | undefined;
  /** The run up to here, for the token game to take over. */
  played: Step[] | undefined;
}

/** Gives the still of any step. `from` is the step that is on screen. */
export type Reel = (step: number, from: number) => Promise<Still>;

export function markingAfter({ initial, firings }: Witness, step: number): Map<string, Tokens> {
  const changes = [...initial, ...firings.slice(0, step).flatMap((firing) => firing.changes)];
  return new Map([...new Map(changes.map((tokens) => [tokens.place, tokens]))].filter(([, { count }]) => count > 0));
}

function valuationAfter({ variables, firings }: Witness, step: number): Still["valuation"] {
  const writes = [...variables, ...firings.slice(0, step).flatMap((firing) => firing.variables)];
  const written = new Set(firings[step - 1]?.variables.map(({ name }) => name));
  const values = new Map(writes.map(({ name, value }) => [name, value]));
  return Array.from(values, ([name, value]) => ({ name, value, isWritten: written.has(name) }));
}

export function witnessStill(witness: Witness, fault: Pick<Fault, "nodes">, step: number, from: number): Still {
  const { firings, repeatFrom } = witness;
  const firing = firings[step - 1];
  const isLast = step === firings.length;
  const marking = markingAfter(witness, step);
  const active = firing ? [firing.transition] : [];
  const repeats = repeatFrom !== null && step > repeatFrom ? " This step is in the part that can repeat forever." : "";
  const blamed = isLast ? [...new Set([...fault.nodes.slice(0, 1), ...witness.culprits])] : [];
  return {
    title: "Run",
    step,
    steps: firings.length,
    text: firing ? `\`${firing.label}\` fires.${repeats}` : "The case starts.",
    outcome: isLast ? { text: witness.outcome, isFault: true } : undefined,
    marks: {
      ...noMarks,
      blamed,
      blocking: isLast ? witness.culprits : [],
      alsoFaulty: isLast ? [] : fault.nodes.slice(0, 1),
      active,
      trail: firings.slice(0, step).map(({ transition }) => transition),
      marking,
      firing: step === from + 1 ? step : undefined,
    },
    valuation: valuationAfter(witness, step),
    subjects: [
      ...(isLast ? witness.culprits : []),
      ...active,
      ...blamed,
      ...(firing?.changes ?? witness.initial).map(({ place }) => place),
    ],
    drawing: undefined,
    // The input, if there is one, is a step beside the firings.
    played: witness.steps.slice(0, witness.steps.length - firings.length + step),
  };
}

export function reductionStill({
  step,
  steps,
  rule,
  description,
  made,
  outcome,
  blocking,
  drawing,
}: ReductionStep): Still {
  return {
    title: rule === null ? "Reduction" : `Reduction: ${rule}`,
    step,
    steps,
    text: description,
    outcome: outcome === null ? undefined : { text: outcome, isFault: blocking.length > 0 },
    marks: { ...noMarks, active: made, blamed: blocking, blocking },
    valuation: [],
    subjects: [...blocking, ...made, ...(step === 0 ? drawing.center : [])],
    drawing,
    played: undefined,
  };
}
