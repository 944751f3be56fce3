"""Holds data verdicts and witnesses on infinite colors against Z3.

Each random net is a chain of choices. A token is a whole number, a real and a string.
Usage: against_z3.py BINARY. PNML_SEEDS sets the number of nets.
"""

import json
import os
import random
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from xml.sax.saxutils import escape

import z3  # type: ignore[import-untyped]

Term = tuple[str, Any]  # The text in the notation, and the same for Z3.
Token = list[Any]
INPUT: Token = [z3.Int("n"), z3.Real("r"), z3.String("s")]
FREE = z3.Real("free")


@dataclass
class Transition:
    guard: Term
    outputs: list[Term]


def whole(rng: random.Random, depth: int) -> Term:
    if depth == 0:
        constant = rng.randint(-4, 9)
        return rng.choice([("n", INPUT[0]), ("n", INPUT[0]), (str(constant), z3.IntVal(constant))])
    (a, x), (b, y), k = whole(rng, depth - 1), whole(rng, 0), rng.randint(2, 4)
    return rng.choice(
        [
            (f"({a} + {b})", x + y),
            (f"({k} * {a} - {b})", k * x - y),
            (f"({a} / {k})", x / k),
            (f"({a} % {k})", x % k),
            (f"abs({a})", z3.If(x < 0, -x, x)),
            (f"max({a}, {b})", z3.If(x < y, y, x)),
        ]
    )


def real(rng: random.Random, depth: int) -> Term:
    if depth == 0:
        constant = str(rng.randint(-8, 20) / 4)
        return rng.choice([("r", INPUT[1]), ("r", INPUT[1]), (constant, z3.RealVal(constant))])
    (a, x), (b, y), (c, test) = real(rng, depth - 1), real(rng, 0), comparison(rng, 0)
    return rng.choice(
        [
            (f"({a} - {b})", x - y),
            (f"({a} / 3)", x / 3),
            (f"({a} + n)", x + INPUT[0]),
            (f"min({a}, {b})", z3.If(x < y, x, y)),
            (f"(if {c} then {a} else {b})", z3.If(test, x, y)),
        ]
    )


def text(rng: random.Random) -> Term:
    word = rng.choice(["gold", "basic", ""])
    return f'"{word}"', z3.StringVal(word)


def comparison(rng: random.Random, depth: int) -> Term:
    if rng.random() < 0.2:
        a, x = text(rng)
        return rng.choice([(f"s == {a}", INPUT[2] == x), (f"s != {a}", INPUT[2] != x)])
    number = rng.choice([whole, real])
    (a, x), (b, y) = number(rng, depth), number(rng, 0)
    return rng.choice([(f"{a} < {b}", x < y), (f"{a} >= {b}", x >= y), (f"{a} != {b}", x != y)])


def choice(rng: random.Random) -> list[Transition]:
    """Two transitions whose guards are each other's opposite, or nearly so."""
    (a, x), (b, y) = comparison(rng, 1), comparison(rng, 1)
    opposite, nearly = (f"not {a}", z3.Not(x)), (f"(not {a} or {b})", z3.Or(z3.Not(x), y))
    guards = [(a, x), rng.choice([opposite, opposite, nearly, (b, y)])]
    return [
        Transition(
            guard,
            [
                whole(rng, rng.randint(0, 1)),
                rng.choice([real(rng, 1), real(rng, 0), ("free", FREE)]),
                rng.choice([("s", INPUT[2]), text(rng)]),
            ],
        )
        for guard in guards
    ]


def pnml(chain: list[list[Transition]]) -> str:
    def ours(name: str, content: str) -> str:
        tool = '<toolspecific tool="pnml-lsp" version="2">'
        return f"{tool}<{name}>{escape(content)}</{name}></toolspecific>"

    color = ours("color", "(Int, Real, String)")
    lines = [f'<place id="p{at}">{color}</place>' for at in range(len(chain) + 1)]
    for at, transitions in enumerate(chain):
        for nth, one in enumerate(transitions):
            outputs = ", ".join(output[0] for output in one.outputs)
            bound = " and free > r" if "free" in outputs else ""
            case = f"p{at}(n, r, s) -> p{at + 1}({outputs}) if {one.guard[0]}{bound}"
            name = f"t{at}_{nth}"
            lines.append(f'<transition id="{name}">{ours("transformer", case)}</transition>')
            lines.append(f'<arc id="in_{name}" source="p{at}" target="{name}"/>')
            lines.append(f'<arc id="out_{name}" source="{name}" target="p{at + 1}"/>')
    return '<pnml><net id="net">' + "\n".join(lines) + "</net></pnml>"


def on(token: Token, formula: Any) -> Any:
    return z3.substitute(formula, *zip(INPUT, token, strict=True))


def fires(one: Transition, before: Token, after: Token) -> Any:
    parts = [
        new > before[1] if name == "free" else new == on(before, value)
        for (name, value), new in zip(one.outputs, after, strict=True)
    ]
    return z3.And(on(before, one.guard[1]), *parts)


def refuses(transitions: list[Transition], token: Token) -> Any:
    return z3.Not(z3.Or([on(token, one.guard[1]) for one in transitions]))


def is_possible(*formulas: Any) -> bool:
    solver = z3.Solver()
    answer = solver.check(*formulas)
    assert answer != z3.unknown
    return bool(answer == z3.sat)


def is_sound(chain: list[list[Transition]]) -> bool:
    token, run = INPUT, []
    for at, transitions in enumerate(chain):
        if is_possible(*run, refuses(transitions, token)):
            return False
        if not all(is_possible(*run, on(token, one.guard[1])) for one in transitions):
            return False
        after = [z3.Int(f"n{at}"), z3.Real(f"r{at}"), z3.String(f"s{at}")]
        run.append(z3.Or([fires(one, token, after) for one in transitions]))
        token = after
    return True


def replay(chain: list[list[Transition]], witness: dict[str, Any]) -> None:
    def read(value: list[Any]) -> Token:
        return [z3.IntVal(value[0]), z3.RealVal(value[1]), z3.StringVal(value[2])]

    token = read(witness["input"])
    for at, step in enumerate(witness["steps"]):
        after = read(step["writes"][f"p{at + 1}"])
        assert is_possible(fires(chain[at][int(step["transition"][-1])], token, after)), step
        token = after
    assert is_possible(refuses(chain[len(witness["steps"])], token))


def main() -> None:
    seen = {"sound": 0, "unsound": 0, "undecided": 0, "replayed": 0}
    seeds = int(os.environ.get("PNML_SEEDS", "60"))
    with tempfile.TemporaryDirectory() as folder:
        for seed in range(seeds):
            rng, path = random.Random(seed), Path(folder, "net.pnml")
            chain = [choice(rng) for _ in range(rng.randint(1, 3))]
            path.write_text(pnml(chain))
            command = [sys.argv[1], "check", "--format", "json", str(path)]
            report = json.loads(subprocess.run(command, capture_output=True, check=False).stdout)
            seen[report["data"]] += 1
            if report["data"] != "undecided":
                assert (report["data"] == "sound") == is_sound(chain), (seed, pnml(chain), report)
            witness = report.get("dataWitness")
            if witness and witness["kind"] == "stuck":
                replay(chain, witness)
                seen["replayed"] += 1
    print(seen)
    assert seen["undecided"] * 20 <= seeds
    assert min(seen["sound"], seen["unsound"], seen["replayed"]) * 10 >= seeds


if __name__ == "__main__":
    main()
