"""Writes a net of pm4py as PNML, without importing pm4py.

pm4py's own export uses names as ids, and so merges nodes that share a name. It also writes nodes
in the order of a set, which would give another witness in each run.
"""

import re
from collections.abc import Collection, Iterator, Mapping
from html import escape
from typing import Any, Protocol

from ._nodes import Node

Marking = Mapping[Any, int]

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_SILENT = '<toolspecific tool="ProM" version="6.4" activity="$invisible$"/>'
_ARC_TYPES = {"InhibitorArc": "inhibitor", "ResetArc": "reset"}


class PetriNet(Protocol):
    """What is read of pm4py's `PetriNet`."""

    @property
    def name(self) -> str: ...
    @property
    def places(self) -> Collection[Any]: ...
    @property
    def transitions(self) -> Collection[Any]: ...
    @property
    def arcs(self) -> Collection[Any]: ...
    @property
    def properties(self) -> Mapping[str, Any]: ...


def is_net(thing: object) -> bool:
    return all(hasattr(thing, part) for part in ("places", "transitions", "arcs"))


def _clean(text: object) -> str:
    return _NOT_IN_XML.sub("\ufffd", str(text))


def _xml(text: object) -> str:
    return escape(_clean(text))


def _label(tag: str, text: object) -> str:
    return f"<{tag}><text>{_xml(text)}</text></{tag}>"


def _arc_type(arc: Any) -> str | None:
    """pm4py fires an arc by its class."""
    classes = (ancestor.__name__ for ancestor in type(arc).__mro__)
    return next((_ARC_TYPES[name] for name in classes if name in _ARC_TYPES), None)


class Writer:
    """Gives each node an id of its own, which is its name where that is possible."""

    def __init__(self, net: PetriNet, initial: Marking, final: Marking) -> None:
        self._net, self._initial, self._final = net, initial, final
        # Some miners name a transition at random, so its label goes first.
        self._transitions = sorted(net.transitions, key=lambda t: (str(t.label), str(t.name)))
        self._places = sorted(net.places, key=lambda place: str(place.name))
        self._taken: dict[str, int] = {}
        nodes = self._places + self._transitions
        self._ids = {node: self._new_id(node.name) for node in nodes}
        self.objects: dict[str, Node] = {node_id: node for node, node_id in self._ids.items()}
        for what, marking in [("initial", initial), ("final", final)]:
            self._check_marking(what, marking)
        self._check_arcs()

    def _new_id(self, name: object) -> str:
        stem = new = " ".join(_clean(name).split()) or "unnamed"
        while new in self._taken:
            self._taken[stem] += 1
            new = f"{stem}_{self._taken[stem]}"
        self._taken[new] = 1
        return new

    def _check_marking(self, what: str, marking: Marking) -> None:
        if not isinstance(marking, Mapping):
            kind = type(marking).__name__
            raise TypeError(f"the {what} marking must map places to tokens, but is a {kind}")
        places = set(self._places)
        for place in marking:
            if place not in places:
                raise ValueError(f"the {what} marking has {place!r}, which is no place of the net")

    def _check_arcs(self) -> None:
        for arc in self._net.arcs:
            for end in (arc.source, arc.target):
                if end not in self._ids:
                    raise ValueError(f"the arc {arc!r} touches {end!r}, which is not in the net")
        # pm4py draws and saves the first, but fires by the second.
        listed = set(self._net.arcs)
        attached = {arc for node in self._transitions for arc in (*node.in_arcs, *node.out_arcs)}
        if odd := sorted(map(repr, listed ^ attached)):
            raise ValueError(
                f"the arc {odd[0]} is in only one of the net's arcs and its transition's; "
                "add and remove arcs with pm4py's petri_utils"
            )

    def text(self) -> str:
        return "\n".join(self._lines()) + "\n"

    def _lines(self) -> Iterator[str]:
        net_type = "http://www.pnml.org/version-2009/grammar/pnmlcoremodel"
        yield f'<pnml><net id="{_xml(self._new_id(self._net.name or "net"))}" type="{net_type}">'
        yield f'<page id="{self._new_id("page")}">'
        yield from map(self._place, self._places)
        yield from map(self._transition, self._transitions)
        for source, target, labels in sorted(map(self._arc, self._net.arcs)):
            arc_id = self._new_id("arc")
            yield f'<arc id="{arc_id}" source="{source}" target="{target}">{labels}</arc>'
        yield "</page>"
        if final := [place for place in self._places if self._final.get(place)]:
            yield "<finalmarkings><marking>"
            for place in final:
                tokens = _xml(self._final[place])
                yield f'<place idref="{self._id(place)}"><text>{tokens}</text></place>'
            yield "</marking></finalmarkings>"
        if variables := self._net.properties.get("variables"):
            yield "<variables>"
            for variable in variables:
                kind, name = _xml(variable["type"]), _xml(variable["name"])
                yield f'<variable type="{kind}"><name>{name}</name></variable>'
            yield "</variables>"
        yield "</net></pnml>"

    def _id(self, node: Node) -> str:
        return escape(self._ids[node])

    def _place(self, place: Node) -> str:
        labels = _label("name", place.properties.get("place_name_tag", place.name))
        if tokens := self._initial.get(place):
            labels += _label("initialMarking", tokens)
        return f'<place id="{self._id(place)}">{labels}</place>'

    def _transition(self, transition: Node) -> str:
        properties = transition.properties
        if transition.label is None:
            labels = _label("name", transition.name) + _SILENT
        else:
            labels = _label("name", transition.label)
        for access in ("readVariable", "writeVariable"):
            for variable in properties.get(access, ()):
                labels += f"<{access}>{_xml(variable)}</{access}>"
        if timing := properties.get("stochastic_distribution"):
            # The verdict leaves these out, and is to say so.
            labels += (
                '<toolspecific tool="StochasticPetriNet" version="0.2">'
                f'<property key="distributionType">{_xml(timing.get_distribution_type())}'
                f'</property><property key="priority">{_xml(timing.get_priority())}</property>'
                "</toolspecific>"
            )
        guard = f' guard="{_xml(properties["guard"])}"' if properties.get("guard") else ""
        return f'<transition id="{self._id(transition)}"{guard}>{labels}</transition>'

    def _arc(self, arc: Any) -> tuple[str, str, str]:
        if arc_type := _arc_type(arc):
            # pm4py gives the weight of such an arc no meaning.
            labels = _label("arctype", arc_type)
        else:
            labels = "" if arc.weight == 1 else _label("inscription", arc.weight)
        return self._id(arc.source), self._id(arc.target), labels
