"""From the ids in an answer to what the caller knows the nodes by."""

from collections.abc import Iterable, Mapping
from typing import Any, TypeAlias

Node: TypeAlias = Any
"""A place or transition: the caller's own object in a net from pm4py, and else its id."""

Json: TypeAlias = dict[str, Any]


class Nodes:
    """The caller's objects by their ids. An id that has none stands for itself."""

    def __init__(self, objects: Mapping[str, Node] | None = None) -> None:
        self._objects = objects or {}
        self.are_in_a_text = objects is None
        """Whether the caller has a text, in which line numbers mean something."""

    def one(self, node_id: str) -> Node:
        return self._objects.get(node_id, node_id)

    def all(self, ids: Iterable[str]) -> list[Node]:
        return [self.one(node_id) for node_id in ids]

    def all_or_none(self, ids: Iterable[str] | None) -> list[Node] | None:
        return None if ids is None else self.all(ids)

    def marking(self, tokens: Mapping[str, int]) -> dict[Node, int]:
        return {self.one(place): count for place, count in tokens.items()}

    def marking_or_none(self, tokens: Mapping[str, int] | None) -> dict[Node, int] | None:
        return None if tokens is None else self.marking(tokens)


def value_of(json: Any) -> Any:
    """What a token carries, with tuples in place of JSON's arrays."""
    return tuple(map(value_of, json)) if isinstance(json, list) else json
