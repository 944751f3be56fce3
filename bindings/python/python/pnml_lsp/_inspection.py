"""The description of one net. The fields are those of `pnml-lsp inspect --format json`."""

import json
import re
from dataclasses import dataclass
from decimal import Decimal

from ._diagnostic import Diagnostic, diagnostic_of, rows_of
from ._display import Card, Row, Shown, subject
from ._nodes import Json, Node, Nodes

# For one property. `Inspection.evidence` has the rest.
_MOST_EVIDENCE_SHOWN = 3


@dataclass(frozen=True)
class Run:
    """Firings, and the marking that they start in."""

    initial: dict[Node, int]
    trace: list[Node]
    repeat_from: int | None
    """In an unbounded net: the steps after this many can be repeated forever."""


@dataclass(frozen=True)
class Evidence:
    """Shows why a field of an `Inspection` has its value."""

    property: str
    """The name of that field, such as `deadlock_free`."""
    message: str
    nodes: list[Node]
    paths: list[list[Node]]
    """For a handle, the nodes along its two paths."""
    marking: dict[Node, int] | None
    run: Run | None


@dataclass(frozen=True, repr=False)
class Inspection(Shown):
    """The properties of any net. A field is `None` where it does not apply or a budget ran out."""

    file: str
    net: str | None
    initial_marking: dict[Node, int] | None
    bounded: bool | None
    bound: int | None
    """The most tokens that any place ever holds."""
    markings: int | None
    """The number of reachable markings."""
    deadlock_free: bool | None
    """Whether every reachable marking enables a transition. A final marking is no exception."""
    live: bool | None
    dead_transitions: list[Node] | None
    reversible: bool | None
    easy_sound: bool | None
    """Whether some run ends properly."""
    weak_sound: bool | None
    """Whether the net is sound, but for dead transitions."""
    relaxed_sound: bool | None
    """Whether each transition lies on a run that ends properly."""
    free_choice: bool | None
    s_coverable: bool | None
    well_structured: bool | None
    evidence: list[Evidence]
    diagnostics: list[Diagnostic]
    """Why the net could not be read. It is empty for a net that is described."""
    _headline: str
    _facts: list[Row]
    _json: str

    def to_json(self) -> str:
        """The line that `pnml-lsp inspect --format json` prints."""
        return self._json

    def _card(self) -> Card:
        name = subject(self.file, self.net)
        if self.initial_marking is None:
            headline = "not described, since it could not be read whole"
            return Card(name, headline, "bad", rows_of(self.diagnostics))
        return Card(name, self._headline, "plain", self._facts)


def _evidence(fields: Json, nodes: Nodes) -> Evidence:
    run = fields["run"]
    return Evidence(
        property=re.sub("([A-Z])", r"_\1", fields["property"]).lower(),
        message=fields["message"],
        nodes=nodes.all(fields["nodes"]),
        paths=list(map(nodes.all, fields["paths"])),
        marking=nodes.marking_or_none(fields["marking"]),
        run=run and Run(nodes.marking(run["initial"]), nodes.all(run["trace"]), run["repeatFrom"]),
    )


def _fact(label: str, value: str, evidence: list[str]) -> Row:
    more = ["… and more; see `evidence`"] if len(evidence) > _MOST_EVIDENCE_SHOWN else []
    return Row(label, [value, *evidence[:_MOST_EVIDENCE_SHOWN], *more])


def inspection_of(line: str, extras: str, nodes: Nodes) -> Inspection:
    fields, more = json.loads(line), json.loads(extras)
    return Inspection(
        file=fields["file"],
        net=fields["net"],
        initial_marking=nodes.marking_or_none(fields["initialMarking"]),
        bounded=fields["bounded"],
        bound=fields["bound"],
        # `int` alone refuses a string of thousands of digits.
        markings=fields["markings"] and int(Decimal(fields["markings"])),
        deadlock_free=fields["deadlockFree"],
        live=fields["live"],
        dead_transitions=nodes.all_or_none(fields["deadTransitions"]),
        reversible=fields["reversible"],
        easy_sound=fields["easySound"],
        weak_sound=fields["weakSound"],
        relaxed_sound=fields["relaxedSound"],
        free_choice=fields["freeChoice"],
        s_coverable=fields["sCoverable"],
        well_structured=fields["wellStructured"],
        evidence=[_evidence(evidence, nodes) for evidence in fields["evidence"]],
        diagnostics=[diagnostic_of(found, nodes) for found in fields["diagnostics"]],
        _headline=more["headline"],
        _facts=[_fact(*fact) for fact in more["facts"]],
        _json=line,
    )
