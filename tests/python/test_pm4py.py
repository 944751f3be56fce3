"""Nets of pm4py, judged by pm4py's own firing rule."""

import doctest
import random
from pathlib import Path

import pm4py
import pnml_lsp
import pytest
from pm4py.objects.log.obj import Event, EventLog, Trace
from pm4py.objects.petri_net import semantics
from pm4py.objects.petri_net.obj import Marking, PetriNet, ResetInhibitorNet
from pm4py.objects.petri_net.utils.petri_utils import add_arc_from_to

Accepting = tuple[PetriNet, Marking, Marking]

MINERS = [
    pm4py.discover_petri_net_alpha,
    pm4py.discover_petri_net_heuristics,
    pm4py.discover_petri_net_inductive,
]
LOGS = 60
# Far more than a bounded net of these logs has.
MOST_MARKINGS = 300


def random_log(seed: int) -> EventLog:
    chance = random.Random(seed)
    middles = (chance.choices("bcdef", k=chance.randint(1, 4)) for _ in range(chance.randint(2, 4)))
    cases = (["a", *middle, "z"] for middle in middles)
    return EventLog([Trace(Event({"concept:name": name}) for name in case) for case in cases])


def is_sound(net: PetriNet, initial: Marking, final: Marking) -> bool:
    """Whether the final marking can always be reached, never with more, and all can fire."""
    before, fired, waiting = {initial: []}, set(), [initial]
    while waiting:
        if len(before) > MOST_MARKINGS:
            return False
        marking = waiting.pop()
        if final <= marking and final != marking:
            return False
        for transition in semantics.enabled_transitions(net, marking):
            fired.add(transition)
            after = semantics.execute(transition, net, marking)
            if after not in before:
                waiting.append(after)
            before.setdefault(after, []).append(marking)
    waiting = [final]
    while waiting:
        waiting += before.pop(waiting.pop(), [])
    return not before and fired == net.transitions


def sequence(*labels: str) -> Accepting:
    """All its places have one name, and so have all its transitions."""
    net = ResetInhibitorNet("sequence")
    places = [PetriNet.Place("node") for _ in range(len(labels) + 1)]
    net.places.update(places)
    for number, label in enumerate(labels):
        transition = PetriNet.Transition("node", label)
        net.transitions.add(transition)
        add_arc_from_to(places[number], transition, net)
        add_arc_from_to(transition, places[number + 1], net)
    return net, Marking([places[0]]), Marking([places[-1]])


def labelled(net: PetriNet, label: str) -> PetriNet.Transition:
    return next(transition for transition in net.transitions if transition.label == label)


def test_mined_nets_get_the_verdict_of_a_listing_and_witnesses_that_fire() -> None:
    verdicts, replayed = [], 0
    for seed in range(LOGS):
        for mine in MINERS:
            net, initial, final = mine(random_log(seed))
            [report] = pnml_lsp.check((net, initial, final))
            verdicts.append(report.verdict)
            if report.verdict != "not-workflow":
                expected = "sound" if is_sound(net, initial, final) else "unsound"
                assert report.verdict == expected, (seed, mine.__name__)
            if report.witness and report.witness.trace:
                marking = initial
                for transition in report.witness.trace:
                    marking = semantics.execute(transition, net, marking)
                assert dict(marking) == report.witness.marking
                replayed += 1
    assert verdicts.count("sound") >= LOGS
    assert replayed >= LOGS / 4


def test_nodes_that_share_a_name_stay_apart_and_any_label_will_do() -> None:
    net, initial, final = sequence('<a> & "b"', "same", "same", "\0\n\ud800", "")
    [report] = pnml_lsp.check(net, initial, final)
    assert (report.verdict, report.places, report.transitions) == ("sound", 6, 5)
    [inspection] = pnml_lsp.inspect(net, initial, final)
    assert (inspection.markings, inspection.initial_marking) == (6, dict(initial))
    [summary] = pnml_lsp.summarize(net, initial, final)
    assert {summary.start_place} == set(initial)
    assert set(summary.pairs[0].outputs) == set(final)


def test_weights_and_inhibitor_arcs_count() -> None:
    for change in ("weight", "inhibitor"):
        net, initial, final = sequence("a", "b")
        [arc] = labelled(net, "b").in_arcs
        if change == "weight":
            arc.weight = 2
        else:
            add_arc_from_to(arc.source, arc.target, net, type="inhibitor")
        [report] = pnml_lsp.check(net, initial, final)
        assert report.verdict == "unsound"
        assert report.witness.trace == [labelled(net, "a")]
        assert report.diagnostics[0].range is None


def test_guards_count() -> None:
    net, initial, final = sequence("write", "read")
    net.properties["variables"] = [{"type": "java.lang.Integer", "name": "x"}]
    write, read = labelled(net, "write"), labelled(net, "read")
    write.properties.update(guard="x' > 0", writeVariable=["x"])
    read.properties.update(guard="x > 0", readVariable=["x"])
    assert pnml_lsp.check(net, initial, final)[0].data == "sound"
    read.properties["guard"] = "x > 1"
    [report] = pnml_lsp.check(net, initial, final)
    assert report.data == "unsound"
    assert report.data_witness.steps == [pnml_lsp.DataStep(write, {"x": 1})]


def test_a_reduced_net_goes_back_to_pm4py_and_the_original_stays() -> None:
    mined = pm4py.discover_petri_net_inductive(random_log(1))
    before = repr(mined)
    net, initial, final = pnml_lsp.reduce(mined).to_pm4py()
    [only] = net.transitions
    assert semantics.execute(only, net, initial) == final
    assert repr(mined) == before


def test_a_net_that_contradicts_itself_is_refused() -> None:
    net, initial, final = sequence("a", "b")
    with pytest.raises(ValueError, match="the final marking has other, which is no place"):
        pnml_lsp.check(net, initial, Marking([PetriNet.Place("other")]))
    labelled(net, "a").out_arcs.clear()
    with pytest.raises(ValueError, match="in only one of the net's arcs and its transition's"):
        pnml_lsp.check(net, initial, final)
    net.transitions.remove(labelled(net, "a"))
    with pytest.raises(ValueError, match="which is not in the net"):
        pnml_lsp.check(net, initial, final)


def test_the_guide_shows_what_happens(project: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.chdir(project)
    guide = Path("docs/guide/python.md").read_text().replace("```", "")
    examples = doctest.DocTestParser().get_doctest(guide, {}, "guide", None, None)
    result = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(examples)
    assert result.attempted > 10
    assert result.failed == 0
