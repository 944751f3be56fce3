"""What the runs of a net make of each input."""

import json
from dataclasses import dataclass
from typing import Any, NamedTuple

from ._display import Card, Row, Shown
from ._nodes import Node, Nodes, value_of
from ._report import Verdict


class Pair(NamedTuple):
    """An input, and an output that some run makes of it."""

    input: Any
    """The value on the start place."""
    outputs: dict[Node, Any]
    """The value on each end place that the run marks."""


@dataclass(frozen=True, repr=False)
class Summary(Shown):
    """The input/output relation of one net. It has only the runs that end properly."""

    net: str | None
    verdict: Verdict
    start_place: Node
    count: int | None
    """The number of all pairs, listed or not. `None` if infinite, or not counted."""
    truncated: bool
    """Whether there are more pairs than those listed."""
    pairs: list[Pair]
    conditions: list[str]
    """Where there is no count, lines for people that describe all the pairs."""
    _lines: list[str]
    _json: str

    def to_json(self) -> str:
        """The line that `pnml-lsp summary --format json` prints."""
        return self._json

    def _card(self) -> Card:
        name, _, headline = self._lines[0].rpartition(": ")
        if self.verdict == "unsound":
            headline += "; the net is unsound, and these are only the runs that end properly"
        lines = self.conditions or self._lines[1 : len(self.pairs) + 1]
        if self.truncated and not self.conditions:
            headline += f"; the first {len(self.pairs)} are listed"
        return Card(name, headline, "plain", [Row("", [line]) for line in lines])


def summary_of(line: str, extras: str, nodes: Nodes) -> Summary:
    fields, more = json.loads(line), json.loads(extras)
    pairs = [
        Pair(value_of(pair["in"]), {nodes.one(end): value_of(value) for end, value in outputs})
        for pair, outputs in zip(fields["pairs"], more["outputs"], strict=True)
    ]
    return Summary(
        net=more["net"],
        verdict=more["verdict"],
        start_place=nodes.one(more["start"]),
        count=fields["count"],
        truncated=fields["truncated"],
        pairs=pairs,
        conditions=fields.get("conditions", []),
        _lines=more["text"].split("\n"),
        _json=line,
    )
