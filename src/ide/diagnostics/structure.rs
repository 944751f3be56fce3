//! Words the ways in which a net fails to be a workflow net.

use super::{Diagnostic, Speaker};
use crate::ide::NetView;
use crate::message::{Severity, counted};
use crate::net::{Direction, Node, PlaceId, Violation};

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
            Violation::NoSource => diagnostics.push(no_source(view)),
            Violation::SeveralSources(sources) => diagnostics.extend(several_sources(view, sources)),
            Violation::NoSink => diagnostics.push(no_sink(view)),
            Violation::Isolated(node) => diagnostics.push(isolated(view, *node)),
            Violation::Unreachable(group) => diagnostics.push(off_the_way(view, group, Direction::Backward)),
            Violation::DeadEnd(group) => diagnostics.push(off_the_way(view, group, Direction::Forward)),
        }
    }
    diagnostics
}

fn error(speaker: &Speaker<'_>, code: &'static str, message: String, help: &str) -> Diagnostic {
    speaker.diagnostic(code, Severity::Error, message, help.to_owned())
}

fn no_source(view: NetView<'_>) -> Diagnostic {
    let marked = view.model.initial_marking.first().map(|tokens| tokens.place);
    let start = marked.or_else(|| view.net.places().min_by_key(|&place| view.net.graph().rank(place)));
    let speaker = Speaker::new(view.names, start.map(Node::from).into_iter().collect());
    let Some(start) = start else {
        return error(&speaker, "no-source", "the net has no places".to_owned(), "add a start place and an end place");
    };
    let message = format!("the net has no start place: arcs lead into {} and every other place", speaker.say(start));
    let entries = view.net.producers(start).iter().take(MOST_NODES);
    Diagnostic {
        related: entries
            .map(|arc| speaker.at(arc.transition, format!("{} leads into it", speaker.say(arc.transition))))
            .collect(),
        ..error(
            &speaker,
            "no-source",
            message,
            "a workflow net starts in one place that no arc leads into: add one, with a transition after it",
        )
    }
}

fn several_sources(view: NetView<'_>, sources: &[PlaceId]) -> Vec<Diagnostic> {
    let marked =
        view.model.initial_marking.iter().map(|tokens| tokens.place).find(|place| sources.binary_search(place).is_ok());
    let start = marked.unwrap_or(sources[0]);
    let others = sources.iter().filter(|&&source| source != start).take(MOST_DIAGNOSTICS);
    let describe = |&other: &PlaceId| {
        let speaker = Speaker::new(view.names, vec![other.into(), start.into()]);
        let message = format!(
            "no arc leads into {}, so it is another start place beside {}",
            speaker.say(other),
            speaker.say(start)
        );
        let help =
            "a workflow net has one start: add the arc that should lead here, or a new start place before them all";
        Diagnostic {
            related: vec![speaker.at(start, "the net also starts here")],
            ..error(&speaker, "several-sources", message, help)
        }
    };
    others.map(describe).collect()
}

fn no_sink(view: NetView<'_>) -> Diagnostic {
    let declared = view.model.final_markings.first().map(|marking| marking[0].place);
    let last = declared.or_else(|| view.net.places().max_by_key(|&place| view.net.graph().rank(place)));
    let speaker = Speaker::new(view.names, last.map(Node::from).into_iter().collect());
    let example =
        last.map_or(String::new(), |last| format!(": arcs lead out of {} and every other place", speaker.say(last)));
    let help = "a workflow net ends in a place that no arc leads out of: add one, with a transition before it";
    error(&speaker, "no-sink", format!("the net has no end place{example}"), help)
}

fn isolated(view: NetView<'_>, node: Node) -> Diagnostic {
    let speaker = Speaker::new(view.names, vec![node]);
    let message = format!("no arc moves a token into or out of {}", speaker.say(node));
    error(&speaker, "unconnected-node", message, "connect it on the way from the start to an end, or remove it")
}

/// A group of nodes from which no path leads to the start, backward, or to an end, forward.
fn off_the_way(view: NetView<'_>, group: &[Node], direction: Direction) -> Diagnostic {
    let graph = view.net.graph();
    let speaker = Speaker::new(view.names, group.iter().copied().take(MOST_NODES).collect());
    let first = speaker.say(group[0]);
    let is_loop = graph.neighbours(graph.vertex(group[0]), direction).len() > 0;
    let others = |place: &str| match group.len() - 1 {
        0 => String::new(),
        1 => format!(" or the node {place} it"),
        more => format!(" or the {} {place} it", counted(more, "node")),
    };
    let (code, message, help, label) = match (direction, is_loop) {
        (Direction::Backward, false) => (
            "unreachable-node",
            format!("{first} has no input place, so no path from the start leads to it{}", others("after")),
            "add an arc to it from the place that it should follow",
            "no path from the start leads here either",
        ),
        (Direction::Backward, true) => (
            "unreachable-node",
            format!("the loop at {first} has no way in: no path from the start leads to it"),
            "add an arc into one of its places, or remove it",
            "no path from the start leads here either",
        ),
        (Direction::Forward, false) => (
            "dead-end",
            format!("{first} has no output place, so no path to an end leads from it{}", others("before")),
            "add an arc from it to the place that should follow",
            "no path to an end leads from here either",
        ),
        (Direction::Forward, true) => (
            "dead-end",
            format!("the loop at {first} has no way out: no path leads from it to an end"),
            "add a transition that leaves it from one of its places",
            "no path to an end leads from here either",
        ),
    };
    let related = group[1..].iter().take(MOST_NODES - 1).map(|&node| speaker.at(node, label)).collect();
    Diagnostic { related, ..error(&speaker, code, message, help) }
}
