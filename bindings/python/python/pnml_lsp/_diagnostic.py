"""Messages about parts of a net."""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from ._display import Row
from ._nodes import Json, Node, Nodes

Severity = Literal["error", "warning", "information", "hint"]


class Position(NamedTuple):
    """As in the Language Server Protocol: both count from 0, `character` in UTF-16 code units."""

    line: int
    character: int


class Range(NamedTuple):
    start: Position
    end: Position


@dataclass(frozen=True)
class Related:
    """Another part of the file that plays a role in a diagnostic."""

    message: str
    range: Range | None


@dataclass(frozen=True)
class Diagnostic:
    """One error, warning, note or hint."""

    code: str
    """Its kind, such as `deadlock`. A code never changes, while messages may."""
    severity: Severity
    message: str
    """What is wrong, and on a second line what to try."""
    nodes: list[Node]
    """The nodes that it names, the one most to blame first."""
    range: Range | None
    """Where it is in the file. A net from pm4py has no file."""
    related: list[Related] = field(repr=False)
    _run: str = field(repr=False)


def diagnostic_of(json: Json, nodes: Nodes, run: str = "") -> Diagnostic:
    def range_of(part: Json) -> Range | None:
        start, end = (Position(**part["range"][side]) for side in ("start", "end"))
        return Range(start, end) if nodes.are_in_a_text else None

    return Diagnostic(
        code=json["code"],
        severity=json["severity"],
        message=json["message"],
        nodes=nodes.all(json["nodes"]),
        range=range_of(json),
        related=[Related(other["message"], range_of(other)) for other in json["related"]],
        _run=run,
    )


def rows_of(diagnostics: list[Diagnostic]) -> list[Row]:
    """Without the hints, which are for editors."""
    return [_row(found) for found in diagnostics if found.severity != "hint"]


def _row(diagnostic: Diagnostic) -> Row:
    message, *advice = diagnostic.message.split("\n")
    if diagnostic.range:
        message += f" (line {diagnostic.range.start.line + 1})"
    run = [f"run: {diagnostic._run}"] if diagnostic._run else []
    severity = "note" if diagnostic.severity == "information" else diagnostic.severity
    return Row(f"{severity}[{diagnostic.code}]", [message, *run, *advice])
