//! Words the ways in which a net fails to be a workflow net.

use super::{Diagnostic, Namer, say_what_is_left_out};
use crate::base::code::{Code, codes};
use crate::base::message::{Severity, counted};
use crate::net::{Direction, Node, PlaceId, Violation};
use crate::snapshot::NetView;

codes! {
    NO_SOURCE {
        name: "no-source",
        meaning: "Arcs lead into every place, so the net has no start place.",
        advice: "Add a start place, with a transition after it.",
    }
    SEVERAL_SOURCES {
        name: "several-sources",
        meaning: "More than one place has no incoming arc.",
        advice: "Add the missing arcs, or one start place before them all.",
    }
    NO_SINK {
        name: "no-sink",
        meaning: "Arcs lead out of every place, so the net has no end place.",
        advice: "Add an end place, with a transition before it.",
    }
    SEVERAL_SINKS {
        name: "several-sinks",
        meaning: "More than one place has no outgoing arc, and `ends` is set to `one`.",
        advice: "Join the branches in one end place.",
    }
    ACCEPTING_NET {
        name: "accepting-net",
        meaning: "The net is not a workflow net, but it declares where a case starts and ends.",
        advice: "This is no fault. The verdict is about the declared markings.",
    }
    UNCONNECTED_NODE {
        name: "unconnected-node",
        meaning: "A node has no arc that moves a token.",
        advice: "Connect it, or remove it.",
    }
    UNREACHABLE_NODE {
        name: "unreachable-node",
        meaning: "No path leads from the start place to a node.",
        advice: "Add an arc to it from the node that it should follow.",
    }
    DEAD_END {
        name: "dead-end",
        meaning: "No path leads from a node to an end place.",
        advice: "Add an arc from it to the node that should follow.",
    }
}

/// Of the separate groups of nodes that are off the way, only so many get a diagnostic.
const MOST_GROUPS: usize = 10;
/// How many nodes of a group are pointed at.
const MOST_NODES: usize = 12;

pub(super) fn describe(view: NetView<'_>, violations: &[Violation]) -> Vec<Diagnostic> {
    if is_cyclic_system(view, violations) {
        return vec![cyclic_system(view)];
    }
    let (mut diagnostics, mut loose, mut groups) = (Vec::new(), Vec::new(), Vec::new());
    for violation in violations {
        match violation {
            Violation::NoStartPlace => diagnostics.push(no_start_place(view)),
            Violation::SeveralStartPlaces(starts) => {
                diagnostics.push(several_start_places(view, starts))
            }
            Violation::NoEndPlace => diagnostics.push(no_end_place(view)),
            Violation::SeveralEndPlaces(ends) => diagnostics.push(several_end_places(view, ends)),
            Violation::Isolated(node) => loose.push(*node),
            Violation::Unreachable(group) => groups.push((group, Direction::Backward)),
            Violation::DeadEnd(group) => groups.push((group, Direction::Forward)),
        }
    }
    if !loose.is_empty() {
        diagnostics.insert(0, isolated(view, &loose));
    }
    let shown = groups.iter().take(MOST_GROUPS);
    diagnostics.extend(shown.map(|&(group, direction)| off_the_way(view, group, direction)));
    say_what_is_left_out(
        &mut diagnostics,
        groups.len().saturating_sub(MOST_GROUPS),
        "such part",
    );
    diagnostics
}

/// Whether the net goes round and round by design, so that it is no workflow with a mistake.
fn is_cyclic_system(view: NetView<'_>, violations: &[Violation]) -> bool {
    violations.contains(&Violation::NoStartPlace)
        && violations.contains(&Violation::NoEndPlace)
        && view.net.graph().is_cyclic()
}

fn cyclic_system(view: NetView<'_>) -> Diagnostic {
    let message = "this is a cyclic system with no start place and no end place, so soundness does not \
         apply to it";
    let help = "to see whether it is bounded, live and free of deadlocks, run `pnml-lsp inspect`, or \
         hover the net; to check its soundness, declare an initial and a final marking";
    Namer::new(view.names, Vec::new()).diagnostic(
        NO_SOURCE,
        Severity::Information,
        message.to_owned(),
        help.to_owned(),
    )
}

fn error(namer: &Namer<'_>, code: Code, message: String, help: &str) -> Diagnostic {
    namer.diagnostic(code, Severity::Error, message, help.to_owned())
}

/// Blames the transitions with no input, backward, or no output, forward, if there are any.
fn open_transitions(view: NetView<'_>, direction: Direction) -> Option<Diagnostic> {
    let open = view.net.open_transitions(direction);
    let (verb, them) = match open.len() {
        0 => return None,
        1 => ("has", "it"),
        _ => ("have", "them"),
    };
    let (code, side, missing, position) = match direction {
        Direction::Backward => (NO_SOURCE, "input", "start", "before"),
        Direction::Forward => (NO_SINK, "output", "end", "after"),
    };
    let namer = Namer::of_some(view.names, &open);
    let list = namer.list(open);
    let message = format!("{list} {verb} no {side} place, so the net has no {missing} place");
    let help = format!("a workflow net {missing}s in a place: add one {position} {them}");
    Some(Diagnostic {
        related: namer.at_others(&format!("this has no {side} place either")),
        ..error(&namer, code, message, &help)
    })
}

fn no_start_place(view: NetView<'_>) -> Diagnostic {
    if let Some(blamed) = open_transitions(view, Direction::Backward) {
        return blamed;
    }
    let marked = view
        .model
        .initial_marking
        .first()
        .map(|tokens| tokens.place);
    let start = marked.or_else(|| {
        view.net
            .places()
            .min_by_key(|&place| view.net.graph().rank(place))
    });
    let namer = Namer::new(view.names, start.map(Node::from).into_iter().collect());
    let Some(start) = start else {
        return error(
            &namer,
            NO_SOURCE,
            "the net has no places".to_owned(),
            "add a start place and an end place",
        );
    };
    let message = format!(
        "the net has no start place: arcs lead into {} and every other place",
        namer.name(start)
    );
    let entries = view.net.producers(start).iter().take(MOST_NODES);
    Diagnostic {
        related: entries
            .map(|arc| {
                namer.at(
                    arc.transition,
                    format!("{} leads into it", namer.name(arc.transition)),
                )
            })
            .collect(),
        ..error(
            &namer,
            NO_SOURCE,
            message,
            "a workflow net starts in one place that no arc leads into: add one, with a \
             transition after it",
        )
    }
}

fn several_start_places(view: NetView<'_>, starts: &[PlaceId]) -> Diagnostic {
    let mut marked = view.model.initial_marking.iter().map(|tokens| tokens.place);
    let start = marked
        .find(|place| starts.binary_search(place).is_ok())
        .unwrap_or(starts[0]);
    let others: Vec<PlaceId> = starts
        .iter()
        .copied()
        .filter(|&place| place != start)
        .collect();
    let pointed_at = others.iter().take(MOST_NODES).chain([&start]);
    let namer = Namer::new(view.names, pointed_at.map(|&place| place.into()).collect());
    let (list, first) = (namer.list(others.iter().copied()), namer.name(start));
    let message = match others.len() {
        1 => format!("no arc leads into {list}, so it is another start place beside {first}"),
        _ => format!(
            "the net has {} start places: beside {first}, no arc leads into {list}",
            starts.len()
        ),
    };
    let help = "a workflow net has one start: add the arcs that are missing, or a new start place \
         before them all";
    Diagnostic {
        related: namer.at_others("the net also starts here"),
        ..error(&namer, SEVERAL_SOURCES, message, help)
    }
}

fn no_end_place(view: NetView<'_>) -> Diagnostic {
    if let Some(blamed) = open_transitions(view, Direction::Forward) {
        return blamed;
    }
    let declared = view
        .model
        .final_markings
        .first()
        .map(|marking| marking[0].place);
    let last = declared.or_else(|| {
        view.net
            .places()
            .max_by_key(|&place| view.net.graph().rank(place))
    });
    let namer = Namer::new(view.names, last.map(Node::from).into_iter().collect());
    let example = last.map_or(String::new(), |last| {
        format!(
            ": arcs lead out of {} and every other place",
            namer.name(last)
        )
    });
    let help = "a workflow net ends in a place that no arc leads out of: add one, with a transition \
         before it";
    error(
        &namer,
        NO_SINK,
        format!("the net has no end place{example}"),
        help,
    )
}

fn several_end_places(view: NetView<'_>, ends: &[PlaceId]) -> Diagnostic {
    let namer = Namer::of_some(view.names, ends);
    let message = format!(
        "the net has {} end places where one is asked for: {}",
        ends.len(),
        namer.list(ends.iter().copied())
    );
    let help = "join their branches in one end place, or check with `ends` set to `auto`";
    Diagnostic {
        related: namer.at_others("no arc leads out of here either"),
        ..error(&namer, SEVERAL_SINKS, message, help)
    }
}

/// For a net that need not be a workflow net, since it declares its markings.
pub(super) fn note(view: NetView<'_>, violations: &[Violation]) -> Diagnostic {
    let namer = Namer::new(view.names, Vec::new());
    let reason = match &violations[0] {
        Violation::NoStartPlace => "arcs lead into every place".to_owned(),
        Violation::NoEndPlace => "arcs lead out of every place".to_owned(),
        Violation::SeveralStartPlaces(starts) => format!("it has {} start places", starts.len()),
        Violation::SeveralEndPlaces(ends) => format!("it has {} end places", ends.len()),
        Violation::Isolated(node) => format!("{} is not connected", namer.name(*node)),
        Violation::Unreachable(group) => format!(
            "no path leads from a start place to {}",
            namer.name(group[0])
        ),
        Violation::DeadEnd(group) => format!(
            "no path leads from {} to an end place",
            namer.name(group[0])
        ),
    };
    let message = format!(
        "this is not a workflow net, since {reason}; the verdict is about its declared initial \
         and final markings"
    );
    namer.diagnostic(ACCEPTING_NET, Severity::Information, message, String::new())
}

fn isolated(view: NetView<'_>, nodes: &[Node]) -> Diagnostic {
    let namer = Namer::of_some(view.names, nodes);
    let list = namer.list(nodes.iter().copied());
    let (message, help) = match nodes.len() {
        1 => (
            format!("no arc moves a token into or out of {list}"),
            "connect it on the way from the start to an end, or remove it",
        ),
        count => (
            format!("{count} nodes are not connected: {list}"),
            "connect them on the way from the start to an end, or remove them",
        ),
    };
    Diagnostic {
        related: namer.at_others("nor is this connected"),
        ..error(&namer, UNCONNECTED_NODE, message, help)
    }
}

/// A group of nodes from which no path leads to the start, backward, or to an end, forward.
fn off_the_way(view: NetView<'_>, group: &[Node], direction: Direction) -> Diagnostic {
    let graph = view.net.graph();
    let namer = Namer::new(view.names, group.iter().copied().take(MOST_NODES).collect());
    let first = namer.name(group[0]);
    let is_loop = graph.neighbours(graph.vertex(group[0]), direction).len() > 0;
    let others = |place: &str| match group.len() - 1 {
        0 => String::new(),
        1 => format!(" or the node {place} it"),
        more => format!(" or the {} {place} it", counted(more, "node")),
    };
    let (code, message, help, label) = match (direction, is_loop) {
        (Direction::Backward, false) => (
            UNREACHABLE_NODE,
            format!(
                "{first} has no input place, so no path from the start leads to it{}",
                others("after")
            ),
            "add an arc to it from the place that it should follow",
            "no path from the start leads here either",
        ),
        (Direction::Backward, true) => (
            UNREACHABLE_NODE,
            format!("the loop at {first} has no way in: no path from the start leads to it"),
            "add an arc into one of its places, or remove it",
            "no path from the start leads here either",
        ),
        (Direction::Forward, false) => (
            DEAD_END,
            format!(
                "{first} has no output place, so no path to an end leads from it{}",
                others("before")
            ),
            "add an arc from it to the place that should follow",
            "no path to an end leads from here either",
        ),
        (Direction::Forward, true) => (
            DEAD_END,
            format!("the loop at {first} has no way out: no path leads from it to an end"),
            "add a transition that leaves it from one of its places",
            "no path to an end leads from here either",
        ),
    };
    let related = group[1..]
        .iter()
        .take(MOST_NODES - 1)
        .map(|&node| namer.at(node, label))
        .collect();
    Diagnostic {
        related,
        ..error(&namer, code, message, help)
    }
}
