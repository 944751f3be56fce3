"""Holds verdicts and witnesses on random Data Petri nets against Z3.

Usage: against_z3.py BINARY SEEDS. The variables are reals, or whole numbers without bounds.
Each net has one token, so a marking is a place.
"""

import json
import operator
import random
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from xml.sax.saxutils import quoteattr

import z3  # type: ignore[import-untyped, import-not-found, unused-ignore]

NAMES = ["x", "y"]
SIGNS = {
    "<": operator.lt,
    "<=": operator.le,
    "==": operator.eq,
    "!=": operator.ne,
    ">=": operator.ge,
    ">": operator.gt,
}
OPPOSITE = dict(zip(SIGNS, [">=", ">", "!=", "==", "<", "<="], strict=True))
# Z3 has no verdict on a net whose sets still grow after this many rounds.
MOST_ROUNDS = 6
# Nor on one for which a question takes it more milliseconds than this.
PATIENCE = 5000

# `left sign factor * right + constant`
Atom = tuple[str, str, int, str, int]


@dataclass
class Transition:
    source: int
    target: int
    guard: list[Atom]

    def writes(self) -> list[str]:
        return sorted({atom[0][0] for atom in self.guard if atom[0].endswith("'")})


def random_net(rng: random.Random, last: int) -> list[Transition]:
    def atom(mark: str) -> Atom:
        left = rng.choice(NAMES) + mark
        right = rng.choice([name for name in NAMES if name != left])
        factor = rng.choice([0, 0, 1, 1, 1, 2])
        return (left, rng.choice(list(SIGNS)), factor, right, rng.randint(-2, 3))

    net = [Transition(0, 1, [("x'", ">=", 0, "x", -3), ("y'", "<=", 0, "y", 9)])]
    for place in range(1, last):
        test = atom("")
        other = (test[0], OPPOSITE[test[1]], *test[2:])
        if rng.random() < 0.15:
            other = atom("")
        onward = [atom("'") for _ in range(rng.choice([0, 1, 1, 2]))]
        net.append(Transition(place, place + 1, [test, *onward]))
        net.append(Transition(place, rng.randint(1, last), [other, atom("'")]))
    return net


def pnml(net: list[Transition], last: int, kind: str) -> str:
    parts = [f'<place id="p{place}"/>' for place in range(last + 1)]
    for index, one in enumerate(net):
        guard = " && ".join("{} {} {} * {} + {}".format(*atom) for atom in one.guard)
        parts.append(f'<transition id="t{index}" guard={quoteattr(guard)}/>')
        parts.append(f'<arc id="a{index}" source="p{one.source}" target="t{index}"/>')
        parts.append(f'<arc id="b{index}" source="t{index}" target="p{one.target}"/>')
    variables = [f'<variable type="{kind}"><name>{name}</name></variable>' for name in NAMES]
    body = "".join([*parts, "<variables>", *variables, "</variables>"])
    return f'<pnml><net id="n">{body}</net></pnml>'


def is_possible(*formulas: Any) -> bool:
    solver = z3.Solver()
    solver.set(timeout=PATIENCE)
    solver.add(*formulas)
    answer = solver.check()
    if answer == z3.unknown:
        raise z3.Z3Exception("no answer")
    return bool(answer == z3.sat)


class Oracle:
    def __init__(self, net: list[Transition], last: int, kind: str) -> None:
        declare = z3.Real if kind == "Real" else z3.Int
        self.number = z3.RealVal if kind == "Real" else z3.IntVal
        self.net, self.last = net, last
        self.var = {name + mark: declare(name + mark) for name in NAMES for mark in ["", "'"]}

    def guard(self, transition: Transition) -> Any:
        return z3.And(
            [
                SIGNS[sign](self.var[left], factor * self.var[right] + constant)
                for left, sign, factor, right, constant in transition.guard
            ]
        )

    def step(self, transition: Transition, values: Any, is_forward: bool) -> Any:
        pairs = [(self.var[name], self.var[name + "'"]) for name in transition.writes()]
        if not pairs:
            return z3.And(values, self.guard(transition))
        if is_forward:
            swaps = pairs + [(new, old) for old, new in pairs]
            body = z3.substitute(z3.And(values, self.guard(transition)), *swaps)
        else:
            body = z3.And(z3.substitute(values, *pairs), self.guard(transition))
        formula = z3.Exists([new for _, new in pairs], body)
        return z3.TryFor(z3.Then("qe2", "simplify"), PATIENCE)(formula).as_expr()

    def closure(self, place: int, values: Any, is_forward: bool) -> tuple[list[Any], bool]:
        """The sets at each place, and whether they have stopped growing."""
        sets = [values if other == place else z3.BoolVal(False) for other in range(self.last + 1)]
        for _ in range(MOST_ROUNDS):
            has_grown = False
            for one in self.net if is_forward else reversed(self.net):
                here, there = (one.source, one.target) if is_forward else (one.target, one.source)
                image = self.step(one, sets[here], is_forward)
                if is_possible(image, z3.Not(sets[there])):
                    sets[there], has_grown = z3.Or(sets[there], image), True
            if not has_grown:
                return sets, True
        return sets, False

    def exactly(self, values: dict[str, Any]) -> Any:
        return z3.And([self.var[name] == self.number(value) for name, value in values.items()])

    def check(self, report: dict[str, Any]) -> str:
        """Fails if Z3 contradicts the report. Returns the verdict of Z3."""
        reached, is_closed = self.closure(0, self.exactly(dict.fromkeys(NAMES, 0)), True)
        finishing, has_converged = self.closure(self.last, z3.BoolVal(True), False)
        dead = [
            f"t{index}"
            for index, one in enumerate(self.net)
            if not is_possible(reached[one.source], self.guard(one))
        ]
        may_stall = any(is_possible(a, z3.Not(b)) for a, b in zip(reached, finishing, strict=True))
        if witness := report["dataWitness"]:
            assert set(witness["transitions"] or []) <= set(dead)
            if witness["kind"] != "dead-transition":
                self.replay(witness, finishing)
        if (may_stall and has_converged) or (dead and is_closed):
            verdict = "unsound"
        else:
            verdict = "sound" if is_closed and not may_stall else "undecided"
        assert verdict == report["data"] or "undecided" in (verdict, report["data"])
        return verdict

    def replay(self, witness: dict[str, Any], finishing: list[Any]) -> None:
        place, values = 0, dict.fromkeys(NAMES, 0)
        for step in witness["steps"]:
            one = self.net[int(step["transition"][1:])]
            written = {name + "'": value for name, value in step["writes"].items()}
            assert one.source == place and sorted(step["writes"]) == one.writes()
            assert is_possible(self.exactly(values | written), self.guard(one))
            place, values = one.target, values | step["writes"]
        assert not is_possible(self.exactly(values), finishing[place])
        ready = [self.guard(one) for one in self.net if one.source == place]
        assert witness["kind"] != "stuck" or not is_possible(self.exactly(values), z3.Or(ready))


def main() -> None:
    binary, seeds = sys.argv[1], int(sys.argv[2])
    agreed = {"sound": 0, "unsound": 0}
    missed = []
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "net.pnml")
        for seed in range(seeds):
            kind, last = ["Real", "Integer"][seed % 2], 2 + seed // 2 % 3
            net = random_net(random.Random(seed), last)
            file.write_text(pnml(net, last, kind))
            command = [binary, "check", "--format", "json", str(file)]
            report = json.loads(subprocess.run(command, capture_output=True, check=False).stdout)
            print(f"seed {seed}: {report['data']}", flush=True)
            try:
                verdict = Oracle(net, last, kind).check(report)
            except z3.Z3Exception:
                continue
            if verdict != "undecided" and report["data"] == "undecided":
                missed.append(seed)
            elif verdict != "undecided":
                agreed[verdict] += 1
    print(f"agreed on {agreed}; only Z3 decided {missed}")
    assert min(agreed.values()) >= seeds // 8 and len(missed) <= seeds // 40


if __name__ == "__main__":
    main()
