"""Checks workflow nets for soundness, and explains their faults.

Each function takes a path, PNML as text or bytes, or pm4py's `(net, initial, final)`:

    [report] = pnml_lsp.check(pm4py.discover_petri_net_alpha(log))
    report.verdict        # "unsound"
    report.witness.trace  # your own transitions, in the order that shows the fault

Other threads run while a function works, and Ctrl+C stops it.
"""

from . import _input, _native
from ._diagnostic import Diagnostic, Position, Range, Related
from ._display import Answers
from ._errors import Error, InvalidNetError, NoAnswerError
from ._input import Ends, Source
from ._inspection import Evidence, Inspection, Run, inspection_of
from ._nodes import Node
from ._pm4py import Marking
from ._reduction import ReducedFile, ReducedNet, reduced_file_of
from ._report import DataStep, DataWitness, Report, Rules, Size, Verdict, Witness, report_of
from ._summary import Pair, Summary, summary_of

__all__ = [
    "Answers",
    "DataStep",
    "DataWitness",
    "Diagnostic",
    "Ends",
    "Error",
    "Evidence",
    "Inspection",
    "InvalidNetError",
    "NoAnswerError",
    "Node",
    "Pair",
    "Position",
    "Range",
    "ReducedFile",
    "ReducedNet",
    "Related",
    "Report",
    "Rules",
    "Run",
    "Size",
    "Source",
    "Summary",
    "Verdict",
    "Witness",
    "check",
    "inspect",
    "reduce",
    "summarize",
]
__version__: str = _native.VERSION


def check(
    source: Source,
    initial: Marking | None = None,
    final: Marking | None = None,
    *,
    ends: Ends = "auto",
    max_states: int | None = None,
    max_memory: int | None = None,
    max_nodes: int | None = None,
) -> Answers[Report]:
    """Checks each net for soundness, and returns a list with one report for each.

    Input that holds no net gives one report, with the verdict `invalid`.

    Args:
        source: A path; PNML as bytes, or as a string that starts with `<`; or a net of pm4py,
            alone or as `(net, initial, final)`.
        initial: The initial marking, if `source` is a net of pm4py alone.
        final: Its final marking.
        ends: Where a case must end: in a declared final marking if there is one (`auto`), on
            `any` or `all` of the end places, or on the `one` end place.
        max_states: The most markings that the search of one net may visit.
        max_memory: The most megabytes that it may use.
        max_nodes: The most work for the data of one net, in visits of decision-diagram nodes.
            `None` stands for the command's default. Past a budget, the verdict is `undecided`.

    Raises:
        OSError: The path cannot be read.
    """
    request = _input.request(source, initial, final, ends, max_states, max_memory, max_nodes)
    return Answers(report_of(*answer, request.nodes) for answer in _native.check(request))


def inspect(
    source: Source,
    initial: Marking | None = None,
    final: Marking | None = None,
    *,
    ends: Ends = "auto",
    max_states: int | None = None,
    max_memory: int | None = None,
    max_nodes: int | None = None,
) -> Answers[Inspection]:
    """Describes each net, workflow net or not: its bounds, deadlocks, liveness and structure.

    Data is left aside. The arguments are those of `check`.
    """
    request = _input.request(source, initial, final, ends, max_states, max_memory, max_nodes)
    return Answers(inspection_of(*answer, request.nodes) for answer in _native.inspect(request))


def summarize(
    source: Source,
    initial: Marking | None = None,
    final: Marking | None = None,
    *,
    input: str | None = None,
    limit: int = 1000,
    ends: Ends = "auto",
    max_states: int | None = None,
    max_memory: int | None = None,
    max_nodes: int | None = None,
) -> Answers[Summary]:
    """Lists for each net which outputs its runs make of which inputs.

    Args:
        input: Only the pairs for this input, in the notation: `(B, 4)`, or `(B, _)` for several.
        limit: The most pairs to list. The other arguments are those of `check`.

    Raises:
        InvalidNetError: The input cannot be read as a net.
        NoAnswerError: A net has no summary, or a budget ran out.
        ValueError: `input` is no color of the start place, or `limit` is past the budget.
    """
    request = _input.request(source, initial, final, ends, max_states, max_memory, max_nodes)
    answers = _native.summarize(request, input, _input.count("limit", limit))
    return Answers(summary_of(*answer, request.nodes) for answer in answers)


def reduce(
    source: Source,
    initial: Marking | None = None,
    final: Marking | None = None,
    *,
    steps: bool = False,
    ends: Ends = "auto",
    max_states: int | None = None,
    max_memory: int | None = None,
    max_nodes: int | None = None,
) -> ReducedFile:
    """Reduces each net as far as the rules go, and keeps its verdicts and its summary.

    No file is written, and a net of pm4py is left as it is.

    Args:
        steps: Whether to describe each rule applied. The other arguments are those of `check`.

    Raises:
        InvalidNetError: The input cannot be read as a net.
        NoAnswerError: The result cannot be written without loss.
    """
    request = _input.request(source, initial, final, ends, max_states, max_memory, max_nodes)
    return reduced_file_of(request.name, *_native.reduce(request, steps))
