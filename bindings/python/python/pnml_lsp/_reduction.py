"""A file with each net reduced as far as the rules go."""

import builtins
import json
from dataclasses import dataclass
from typing import Any

from ._display import Answers, Card, Row, Shown, Tone, subject
from ._report import Size


@dataclass(frozen=True, repr=False)
class ReducedNet(Shown):
    """What a reduction did to one net."""

    file: str
    net: str | None
    before: Size
    after: Size
    step_count: int
    steps: list[str]
    """A sentence for each rule applied, if `steps=True` was passed."""
    held_back: list[str]
    """Why further rules were not applied, such as that they would hide a fault."""
    refusal: str | None
    """Why the net was left as it is, if it cannot be reduced at all."""
    _headline: str

    def _card(self) -> Card:
        rows = [Row("held back", [reason]) for reason in self.held_back]
        rows += [Row(str(number), [step]) for number, step in enumerate(self.steps, 1)]
        tone: Tone = "open" if self.refusal else "plain"
        return Card(subject(self.file, self.net), self._headline, tone, rows)


@dataclass(frozen=True, repr=False)
class ReducedFile:
    """The PNML with its nets reduced. All else in it is as it was."""

    text: str
    bytes: builtins.bytes
    """The text in the encoding that was read, or in UTF-8 if no bytes were."""
    nets: Answers[ReducedNet]

    def to_pm4py(self) -> tuple[Any, Any, Any]:
        """The reduced net as new objects of pm4py, which must be installed."""
        from pm4py.objects.petri_net.importer.variants import pnml

        if len(self.nets) > 1:
            raise ValueError(f"the file has {len(self.nets)} nets, and pm4py reads only one")
        net, initial, final = pnml.import_net_from_string(self.bytes)
        return net, initial, final

    def __str__(self) -> str:
        return str(self.nets)

    def __repr__(self) -> str:
        return f"<ReducedFile {self.nets!r}>"

    def _repr_html_(self) -> str:
        return self.nets._repr_html_()


def reduced_file_of(file: str, text: str, content: bytes, nets: str) -> ReducedFile:
    reduced = (
        ReducedNet(
            file=file,
            net=net["net"],
            before=Size(**net["before"]),
            after=Size(**net["after"]),
            step_count=net["stepCount"],
            steps=net["steps"],
            held_back=net["heldBack"],
            refusal=net["refusal"],
            _headline=net["headline"],
        )
        for net in json.loads(nets)
    )
    return ReducedFile(text, content, Answers(reduced))
