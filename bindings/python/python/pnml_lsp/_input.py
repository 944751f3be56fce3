"""From what the caller passes to what the native module takes."""

import operator
import os
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal, TypeAlias

from ._nodes import Nodes
from ._pm4py import Marking, PetriNet, Writer, is_net

Source: TypeAlias = (
    str | bytes | os.PathLike[str] | PetriNet | tuple[PetriNet, Marking | None, Marking | None]
)
"""A path, PNML as text or bytes, or a net of pm4py, alone or with its two markings."""

Ends: TypeAlias = Literal["auto", "any", "all", "one"]

_LARGEST_COUNT = 2**64 - 1


@dataclass(frozen=True)
class Request:
    """The native module reads all of these fields but `nodes`."""

    name: str
    content: str | bytes
    nodes: Nodes
    ends: Ends
    max_states: int | None
    max_memory: int | None
    max_nodes: int | None


def count(name: str, value: int) -> int:
    try:
        number = operator.index(value)
    except TypeError:
        raise TypeError(f"{name} must be a whole number, not {value!r}") from None
    if number < 0:
        raise ValueError(f"{name} must be 0 or more, not {number}")
    return min(number, _LARGEST_COUNT)


def request(
    source: Source,
    initial: Marking | None,
    final: Marking | None,
    ends: Ends,
    max_states: int | None,
    max_memory: int | None,
    max_nodes: int | None,
) -> Request:
    if not isinstance(ends, str):
        raise TypeError(f"ends must be a string, not {ends!r}")
    budgets = {"max_states": max_states, "max_memory": max_memory, "max_nodes": max_nodes}
    counts = {name: n if n is None else count(name, n) for name, n in budgets.items()}
    name, content, nodes = _read(source, initial, final)
    return Request(name, content, nodes, ends, **counts)


def _is_text(source: str) -> bool:
    return source.lstrip("\ufeff \t\r\n").startswith("<") or "\n" in source or not source


def _read(
    source: Any, initial: Marking | None, final: Marking | None
) -> tuple[str, str | bytes, Nodes]:
    if is_net(source):
        writer = Writer(source, {} if initial is None else initial, {} if final is None else final)
        return _printable(str(source.name or "net")), writer.text(), Nodes(writer.objects)
    if initial is not None or final is not None:
        raise TypeError("markings can follow only a net of pm4py; PNML declares its own")
    if isinstance(source, tuple | list) and len(source) == 3 and is_net(source[0]):
        return _read(*source)
    if isinstance(source, bytes | bytearray):
        return "<bytes>", bytes(source), Nodes()
    if isinstance(source, str) and _is_text(source):
        return "<text>", _printable(source.removeprefix("\ufeff")), Nodes()
    if isinstance(source, str | os.PathLike):
        path = os.fsdecode(source)
        return _printable(path), Path(path).read_bytes(), Nodes()
    raise TypeError(
        "expected a path, PNML as text or bytes, or pm4py's (net, initial, final), "
        f"not a {type(source).__name__}"
    )


def _printable(text: str) -> str:
    """Without the lone surrogates that stand for bytes which Python could not decode."""
    return text.encode(errors="backslashreplace").decode()
