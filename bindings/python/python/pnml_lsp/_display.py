"""Answers as text and as HTML. Whatever comes from a net stays text in both."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from html import escape
from typing import Any, Literal, TypeVar

Tone = Literal["good", "open", "bad", "plain"]

# These read well on light and dark backgrounds.
_COLORS: dict[Tone, str] = {
    "good": "#2e9e4f",
    "open": "#bf8700",
    "bad": "#e5484d",
    "plain": "#888888",
}
# More than this no longer fits on a screen or two. The fields have everything.
_MOST_ROWS = 30
_QUOTED = re.compile("`([^`]+)`")
_CONTROLS = re.compile("[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")
_CELL = "text-align:left;vertical-align:top;padding:2px 12px 2px 0"


@dataclass(frozen=True)
class Row:
    label: str
    lines: Sequence[str]


@dataclass(frozen=True)
class Card:
    """The layout of every answer: a subject, a headline, and labelled rows."""

    subject: str
    headline: str
    tone: Tone
    rows: Sequence[Row]

    def _shown_rows(self) -> Sequence[Row]:
        left_out = len(self.rows) - _MOST_ROWS
        return [*self.rows[:_MOST_ROWS], *([Row("", [f"… {left_out} more"])] * (left_out > 0))]

    def text(self) -> str:
        lines = [f"{self.subject}: {self.headline}"]
        for row in self._shown_rows():
            lines.append(f"  {row.label}: {row.lines[0]}" if row.label else f"  {row.lines[0]}")
            lines.extend(f"      {line}" for line in row.lines[1:])
        return "\n".join(map(_harmless, lines))

    def html(self) -> str:
        rows = "".join(
            f'<tr style="background:none"><td style="{_CELL};white-space:nowrap">'
            f'<b>{_inline(row.label)}</b></td><td style="{_CELL}">'
            f"{'<br>'.join(map(_inline, row.lines))}</td></tr>"
            for row in self._shown_rows()
        )
        # The classes keep Jupyter from reading a name between dollar signs as mathematics.
        return (
            '<div class="tex2jax_ignore mathjax_ignore" style="margin:6px 0;padding:2px 10px;'
            f'border-left:4px solid {_COLORS[self.tone]}">'
            f"<div><b>{_inline(self.subject)}</b>: {_inline(self.headline)}</div>"
            f'<table style="margin:4px 0 0;table-layout:auto">{rows}</table></div>'
        )


def _harmless(line: str) -> str:
    return _CONTROLS.sub("?", line)


def _inline(line: str) -> str:
    return _QUOTED.sub(r"<code>\1</code>", escape(_harmless(line)))


def subject(file: str, net: str | None) -> str:
    return file if net in (None, file) else f"{file}, net `{net}`"


class Shown:
    """An answer that prints as a report, and shows as one in a notebook."""

    def _card(self) -> Card:
        raise NotImplementedError

    def __str__(self) -> str:
        return self._card().text()

    def __repr__(self) -> str:
        card = self._card()
        return _harmless(f"<{type(self).__name__} {card.subject}: {card.headline}>")

    def _repr_pretty_(self, printer: Any, _is_cycle: bool) -> None:
        printer.text(str(self))

    def _repr_html_(self) -> str:
        return self._card().html()


Answer = TypeVar("Answer", bound=Shown)


class Answers(list[Answer]):
    """A list with one answer for each net of the file."""

    def __str__(self) -> str:
        return "\n".join(map(str, self))

    def _repr_pretty_(self, printer: Any, _is_cycle: bool) -> None:
        printer.text(str(self))

    def _repr_html_(self) -> str:
        return "".join(answer._repr_html_() for answer in self)
