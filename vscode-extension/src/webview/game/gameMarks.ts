import type { GamePosition } from "../../shared/protocol";
import { type Marks, noMarks } from "../view/marks";

export function firedIn({ steps }: GamePosition): string[] {
  return steps.flatMap(({ transition }) => transition ?? []);
}

export function gameMarks(position: GamePosition, hasAdvanced: boolean): Marks {
  const { steps, lastChance, culprits, question } = position;
  const fired = firedIn(position);
  const fatal = lastChance === null ? undefined : steps[lastChance]?.transition;
  return {
    ...noMarks,
    blamed: [...(fatal ? [fatal] : []), ...culprits],
    blocking: culprits,
    cursor: question?.blank.transition ? [question.blank.transition] : [],
    enabled: position.enabled.map(({ transition }) => transition),
    refusing: position.refusing,
    lastFired: fired.slice(-1),
    trail: fired,
    marking: new Map(position.marking.map((tokens) => [tokens.place, tokens])),
    firing: hasAdvanced ? fired.length : undefined,
  };
}

/** The nodes to keep in sight, those that matter most first. */
export function gameSubjects(position: GamePosition): string[] {
  const { enabled, culprits, marking } = position;
  const next = enabled.map(({ transition }) => transition);
  return [...next, ...culprits, ...marking.map(({ place }) => place), ...firedIn(position).slice(-1)];
}
