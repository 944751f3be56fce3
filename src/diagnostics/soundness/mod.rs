//! Words a soundness fault: what is wrong, where its two ends are, and what to try.

mod merge;
mod stall;
mod surplus;

use super::{Diagnostic, Namer, Related};
use crate::analysis::{Cause, ControlFlow, Fault, Loop, Stall, WitnessKind};
use crate::base::code::{Code, codes};
use crate::base::message::{Severity, counted};
use crate::net::{PlaceId, TransitionId};
use crate::snapshot::NetView;

codes! {
    DEADLOCK {
        name: "deadlock",
        meaning: "A run stops where nothing can fire and the case is not over.",
        advice: "Join the branches of a choice in a place, and parallel branches in a \
            transition.",
    }
    IMPROPER_COMPLETION {
        name: "improper-completion",
        meaning: "A case can end twice, or end while a token is left behind.",
        advice: "Join all parallel branches before the case ends.",
    }
    DOUBLE_TOKEN {
        name: "double-token",
        meaning: "A place can get two tokens. In a free-choice net that is always a fault.",
        advice: "Join parallel branches in a transition, not in a place.",
    }
    UNBOUNDED {
        name: "unbounded",
        meaning: "A part of a run can be repeated forever, and leaves more tokens each time.",
        advice: "Take the extra token back inside the loop, or make leaving the loop a choice.",
    }
    LIVELOCK {
        name: "livelock",
        meaning: "A case can go on forever, but can no longer end.",
        advice: "Give the loop an exit that every case can take.",
    }
    DEAD_TRANSITION {
        name: "dead-transition",
        meaning: "A transition can never fire.",
        advice: "Remove the input arc that it does not need, or remove the transition.",
    }
}

/// How many further members of a loop or a group are pointed at.
const MOST_MEMBERS: usize = 4;

struct Wording {
    message: String,
    help: String,
    label: &'static str,
    related: Vec<Related>,
}

/// The code of a fault is named after the kind of its witness.
pub(crate) fn code_of(kind: WitnessKind) -> Code {
    match kind {
        WitnessKind::Deadlock => DEADLOCK,
        WitnessKind::ImproperCompletion => IMPROPER_COMPLETION,
        WitnessKind::DoubleToken => DOUBLE_TOKEN,
        WitnessKind::Unbounded => UNBOUNDED,
        WitnessKind::Livelock => LIVELOCK,
        WitnessKind::DeadTransition => DEAD_TRANSITION,
    }
}

pub(super) fn describe_all(view: NetView<'_>, flow: &ControlFlow) -> Vec<Diagnostic> {
    let mut diagnostics: Vec<Diagnostic> = flow
        .faults
        .iter()
        .map(|fault| describe(view, fault))
        .collect();
    if let Some(last) = diagnostics.last_mut().filter(|_| flow.may_have_more_faults) {
        last.help += "; the list of faults stops here, so check again when these are fixed";
    }
    diagnostics
}

fn describe(view: NetView<'_>, fault: &Fault) -> Diagnostic {
    let namer = Namer::new(view.names, fault.cause.nodes());
    let Wording {
        message,
        help,
        label,
        mut related,
    } = match &fault.cause {
        Cause::Stall(stall) => stall::word(view, &namer, stall, fault.witness.kind),
        Cause::Merge(merge) => merge::word(view, &namer, merge),
        Cause::Surplus(surplus) => surplus::word(&namer, surplus),
        Cause::NoWayOut { around, exit } => no_way_out(view, &namer, around, exit.as_ref()),
        Cause::NeverFires {
            transition,
            never_marked,
            followers,
        } => never_fires(view, &namer, *transition, *never_marked, followers),
    };
    if let Some(around) = fault.cause.around() {
        let synchronizers = around
            .synchronizers
            .iter()
            .take(1)
            .map(|&t| namer.at(t, "the loop's branches synchronize here"));
        related.extend(synchronizers.filter(|_| {
            around
                .transitions
                .iter()
                .any(|&t| view.net.inputs(t).len() > 1)
        }));
        related.extend(
            around
                .transitions
                .iter()
                .take(MOST_MEMBERS)
                .map(|&member| namer.at(member, "part of the loop")),
        );
    }
    let mut diagnostic =
        namer.diagnostic(code_of(fault.witness.kind), Severity::Error, message, help);
    for next in related {
        if next.span != diagnostic.span
            && diagnostic
                .related
                .iter()
                .all(|earlier| earlier.span != next.span)
        {
            diagnostic.related.push(next);
        }
    }
    Diagnostic {
        label: label.to_owned(),
        run: namer.run(&fault.witness.trace),
        ..diagnostic
    }
}

/// Whether a case must end in markings other than one token on each end place.
fn is_declared(view: NetView<'_>) -> bool {
    view.scope().is_some_and(|scope| scope.workflow.is_none())
}

/// "the loop through `a` and `b`"
fn the_loop(namer: &Namer<'_>, around: &Loop) -> String {
    match around.transitions[..] {
        [first, _, .., last] => format!(
            "the loop from {} to {}",
            namer.name(first),
            namer.name(last)
        ),
        _ => format!(
            "the loop through {}",
            namer.list(around.transitions.iter().copied())
        ),
    }
}

fn no_way_out(
    view: NetView<'_>,
    namer: &Namer<'_>,
    around: &Loop,
    exit: Option<&Stall>,
) -> Wording {
    let the_loop = the_loop(namer, around);
    let Some((stall, exit)) = exit.and_then(|stall| Some((stall, stall.join?))) else {
        let (what, help) = if is_declared(view) {
            (
                "never reaches a final marking",
                "add a way from the loop to a final marking, or correct that marking",
            )
        } else {
            (
                "has no way out",
                "add a transition that leaves the loop and takes all its tokens",
            )
        };
        return Wording {
            message: format!("{the_loop} {what}: a case that gets here runs round it forever"),
            help: help.to_owned(),
            label: "this fires forever",
            related: Vec::new(),
        };
    };
    let (exit, lacks) = (namer.name(exit), namer.name(stall.lacks));
    Wording {
        message: format!(
            "{the_loop} has no way out: its exit {exit} depends on {lacks}, but {}",
            stall::shortage(view, namer, stall)
        ),
        help: format!(
            "add an exit that does not depend on {lacks}, or see that {lacks} lets {exit} fire \
             in every case"
        ),
        label: "this exit stays shut",
        related: stall::related(namer, stall),
    }
}

fn never_fires(
    view: NetView<'_>,
    namer: &Namer<'_>,
    transition: TransitionId,
    never_marked: Option<PlaceId>,
    followers: &[TransitionId],
) -> Wording {
    let arcs = view
        .net
        .inputs(transition)
        .iter()
        .chain(view.net.special_arcs(transition));
    let places = namer.list(arcs.clone().map(|arc| arc.place));
    let (reason, help) = match never_marked {
        Some(place) if view.net.producers(place).is_empty() => (
            format!("{} never has a token", namer.name(place)),
            format!(
                "give {} an initial token or an incoming arc",
                namer.name(place)
            ),
        ),
        Some(place) => (
            format!(
                "{} could only be marked after it has fired",
                namer.name(place)
            ),
            format!(
                "give {} its first token from elsewhere, or remove the arc from it",
                namer.name(place)
            ),
        ),
        None if arcs.clone().all(|arc| arc.is_plain()) => (
            format!("{places} are never marked at the same time"),
            "remove the input arc that it does not need, or remove the transition".to_owned(),
        ),
        None => (
            format!("no case puts the tokens on {places} that its arcs ask for"),
            "check the weights and types of its arcs, or remove the transition".to_owned(),
        ),
    };
    let after = match followers.len() {
        0 => String::new(),
        more => format!(", nor can {}", counted(more, "further transition")),
    };
    let inputs = arcs
        .take(MOST_MEMBERS)
        .map(|arc| namer.at(arc.place, "it depends on this place"));
    let followers = followers
        .iter()
        .take(MOST_MEMBERS)
        .map(|&follower| namer.at(follower, "this never fires either"));
    Wording {
        message: format!("{} can never fire{after}: {reason}", namer.name(transition)),
        help,
        label: "never enabled",
        related: inputs.chain(followers).collect(),
    }
}
