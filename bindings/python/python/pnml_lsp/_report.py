"""What a check found in one net. The fields are those of `pnml-lsp check --format json`."""

import json
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

from ._diagnostic import Diagnostic, diagnostic_of, rows_of
from ._display import Card, Shown, Tone, subject
from ._nodes import Json, Node, Nodes, value_of

Verdict = Literal["sound", "unsound", "not-workflow", "undecided", "invalid"]
DataVerdict = Literal["none", "sound", "unsound", "undecided", "not-analyzed"]


class Size(NamedTuple):
    places: int
    transitions: int


class Rules(NamedTuple):
    """How often each reduction rule was applied."""

    merge: int
    iteration: int
    shortcut: int


@dataclass(frozen=True)
class Witness:
    """A run that shows a fault."""

    kind: Literal[
        "deadlock",
        "improper-completion",
        "double-token",
        "unbounded",
        "livelock",
        "dead-transition",
    ]
    trace: list[Node]
    """The transitions that fire, in this order, from the start of a case."""
    marking: dict[Node, int]
    """The tokens after the trace."""
    repeat_from: int | None
    """For `unbounded`: the steps after this many can be repeated forever."""
    transitions: list[Node] | None
    """For `dead-transition`: those that never fire."""


@dataclass(frozen=True)
class DataStep:
    """One firing, with the new value of each variable, or the value on each colored place."""

    transition: Node
    writes: dict[str, Any]


@dataclass(frozen=True)
class DataWitness:
    """A run with concrete values that shows a fault in the data."""

    kind: Literal["stuck", "endless-loop", "improper-completion", "unbounded", "dead-transition"]
    input: Any
    """In a colored net, the value on the start place."""
    steps: list[DataStep]
    repeat_from: int | None
    transitions: list[Node] | None


@dataclass(frozen=True, repr=False)
class Report(Shown):
    """The verdicts on one net, and its faults. A field that does not apply is `None`."""

    file: str
    net: str | None
    verdict: Verdict
    """The verdict on control flow."""
    passes: bool
    """Whether `pnml-lsp check` would exit with 0: all is decided, and there is no error."""
    decided_by: Literal["structure", "reduction", "search"] | None
    data: DataVerdict | None
    """The verdict with colors, guards and variables taken into account."""
    ends: Literal["any", "all"] | None
    """Which of the end places a case had to mark, if there are several."""
    as_marked: bool | None
    """Whether a case had to end in a declared final marking."""
    free_choice: bool | None
    cyclic: bool | None
    places: int | None
    transitions: int | None
    rules: Rules | None
    residual: Size | None
    """What the rules left."""
    witness: Witness | None
    """Shows the first fault of an unsound net."""
    data_witness: DataWitness | None
    diagnostics: list[Diagnostic]
    """The most severe first."""
    _headline: str
    _json: str

    def to_json(self) -> str:
        """The line that `pnml-lsp check --format json` prints."""
        return self._json

    def _card(self) -> Card:
        is_open = "undecided" in (self.verdict, self.data) and self.verdict != "unsound"
        tone: Tone = "good" if self.passes else "open" if is_open else "bad"
        return Card(subject(self.file, self.net), self._headline, tone, rows_of(self.diagnostics))


def _witness(fields: Json, nodes: Nodes) -> Witness:
    return Witness(
        kind=fields["kind"],
        trace=nodes.all(fields["trace"]),
        marking=nodes.marking(fields["marking"]),
        repeat_from=fields["repeatFrom"],
        transitions=nodes.all_or_none(fields["transitions"]),
    )


def _data_witness(fields: Json, nodes: Nodes) -> DataWitness:
    def step_of(step: Json) -> DataStep:
        writes = {name: value_of(value) for name, value in step["writes"].items()}
        return DataStep(nodes.one(step["transition"]), writes)

    return DataWitness(
        kind=fields["kind"],
        input=value_of(fields.get("input")),
        steps=list(map(step_of, fields["steps"])),
        repeat_from=fields["repeatFrom"],
        transitions=nodes.all_or_none(fields["transitions"]),
    )


def report_of(line: str, extras: str, nodes: Nodes) -> Report:
    fields, more = json.loads(line), json.loads(extras)
    diagnostics = zip(fields["diagnostics"], more["runs"], strict=True)
    return Report(
        file=fields["file"],
        net=fields["net"],
        verdict=fields["verdict"],
        passes=more["passes"],
        decided_by=fields["decidedBy"],
        data=fields["data"],
        ends=fields["ends"],
        as_marked=fields["asMarked"],
        free_choice=fields["freeChoice"],
        cyclic=fields["cyclic"],
        places=fields["places"],
        transitions=fields["transitions"],
        rules=fields["rules"] and Rules(**fields["rules"]),
        residual=fields["residual"] and Size(**fields["residual"]),
        witness=fields["witness"] and _witness(fields["witness"], nodes),
        data_witness=fields["dataWitness"] and _data_witness(fields["dataWitness"], nodes),
        diagnostics=[diagnostic_of(found, nodes, run) for found, run in diagnostics],
        _headline=more["headline"],
        _json=line,
    )
