import { expect, test } from "@playwright/test";
import type { Fault, Tokens, Witness } from "../../src/shared/protocol";
import { witnessStill } from "../../src/webview/players/player";

function tokens(place: string, count: number): Tokens {
  return { place, count, values: [] };
}

const fault: Fault = {
  code: "unbounded",
  message: "",
  nodes: ["again"],
  help: "",
  blocking: [],
  between: [],
  hasWitness: true,
  runs: 1,
  unfinished: false,
};
const witness: Witness = {
  initial: [tokens("i", 1)],
  variables: [
    { name: "age", value: "0" },
    { name: "vip", value: "false" },
  ],
  firings: [
    {
      transition: "start",
      label: "Start",
      changes: [tokens("i", 0), tokens("p", 1), tokens("q", 1)],
      variables: [{ name: "age", value: "18" }],
    },
    { transition: "again", label: "Again", changes: [tokens("q", 2)], variables: [] },
  ],
  repeatFrom: 1,
  outcome: "Tokens pile up.",
  culprits: ["q"],
  steps: [{ transition: "start" }, { transition: "again" }],
};

test("each step of a run has its own marking, and only the last has the outcome", () => {
  const stills = [0, 1, 2].map((step) => witnessStill(witness, fault, step, 0));
  expect(stills.map(({ marks }) => [...(marks.marking?.values() ?? [])])).toEqual([
    [tokens("i", 1)],
    [tokens("p", 1), tokens("q", 1)],
    [tokens("p", 1), tokens("q", 2)],
  ]);
  expect(stills.map(({ outcome }) => outcome?.text)).toEqual([undefined, undefined, "Tokens pile up."]);
  expect(stills.map(({ text }) => text.includes("repeat"))).toEqual([false, false, true]);
});

test("tokens travel only on a single step forward", () => {
  expect([0, 1, 2].map((from) => witnessStill(witness, fault, 2, from).marks.firing)).toEqual([
    undefined,
    2,
    undefined,
  ]);
});

test("a variable keeps its value until it is written again, and is stressed in that step", () => {
  const shown = (step: number): string[] =>
    witnessStill(witness, fault, step, 0).valuation.map(
      ({ name, value, isWritten }) => `${name}=${value}${isWritten ? "!" : ""}`,
    );
  expect([0, 1, 2].map(shown)).toEqual([
    ["age=0", "vip=false"],
    ["age=18!", "vip=false"],
    ["age=18", "vip=false"],
  ]);
});

test("the token game takes over the firings so far, and the input before them", () => {
  const input = { written: [{ name: "i", value: "5" }] };
  const colored = { ...witness, steps: [input, ...witness.steps] };
  expect(witnessStill(witness, fault, 1, 0).played).toEqual([{ transition: "start" }]);
  expect(witnessStill(colored, fault, 0, 0).played).toEqual([input]);
});
