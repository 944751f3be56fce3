//! Words the ways in which a net fails to be a workflow net.

use super::{Diagnostic, Namer};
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

const MOST_DIAGNOSTICS: usize = 100;
/// How many nodes of a group are pointed at.
const MOST_NODES: usize = 12;

pub(super) fn describe(view: NetView<'_>, violations: &[Violation]) -> Vec<Diagnostic> {
    let mut diagnostics = Vec::new();
    for violation in violations {
        if diagnostics.len() >= MOST_DIAGNOSTICS {
            break;
        }
        match violation {
            Violation::NoStartPlace => diagnostics.push(no_start_place(view)),
            Violation::SeveralStartPlaces(starts) => {
                diagnostics.extend(several_start_places(view, starts))
            }
            Violation::NoEndPlace => diagnostics.push(no_end_place(view)),
            Violation::SeveralEndPlaces(ends) => diagnostics.push(several_end_places(view, ends)),
            Violation::Isolated(node) => diagnostics.push(isolated(view, *node)),
            Violation::Unreachable(group) => {
                diagnostics.push(off_the_way(view, group, Direction::Backward))
            }
            Violation::DeadEnd(group) => {
                diagnostics.push(off_the_way(view, group, Direction::Forward))
            }
        }
    }
    diagnostics
}

fn error(namer: &Namer<'_>, code: Code, message: String, help: &str) -> Diagnostic {
    namer.diagnostic(code, Severity::Error, message, help.to_owned())
}

fn no_start_place(view: NetView<'_>) -> Diagnostic {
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

fn several_start_places(view: NetView<'_>, starts: &[PlaceId]) -> Vec<Diagnostic> {
    let marked = view
        .model
        .initial_marking
        .iter()
        .map(|tokens| tokens.place)
        .find(|place| starts.binary_search(place).is_ok());
    let start = marked.unwrap_or(starts[0]);
    let others = starts
        .iter()
        .filter(|&&place| place != start)
        .take(MOST_DIAGNOSTICS);
    let describe = |&other: &PlaceId| {
        let namer = Namer::new(view.names, vec![other.into(), start.into()]);
        let message = format!(
            "no arc leads into {}, so it is another start place beside {}",
            namer.name(other),
            namer.name(start)
        );
        let help = "a workflow net has one start: add the arc that should lead here, or a new start \
             place before them all";
        Diagnostic {
            related: vec![namer.at(start, "the net also starts here")],
            ..error(&namer, SEVERAL_SOURCES, message, help)
        }
    };
    others.map(describe).collect()
}

fn no_end_place(view: NetView<'_>) -> Diagnostic {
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

fn isolated(view: NetView<'_>, node: Node) -> Diagnostic {
    let namer = Namer::new(view.names, vec![node]);
    let message = format!("no arc moves a token into or out of {}", namer.name(node));
    error(
        &namer,
        UNCONNECTED_NODE,
        message,
        "connect it on the way from the start to an end, or remove it",
    )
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
