//! Words a soundness fault: what is wrong, where its two ends are, and what to try.

use super::{Diagnostic, Related, Speaker, merge, stall};
use crate::ide::NetView;
use crate::message::{Severity, counted};
use crate::net::{PlaceId, TransitionId};
use crate::verify::{Cause, Fault, Loop, Stall};

/// How many further members of a loop or a group are pointed at.
const MOST_MEMBERS: usize = 4;

pub(super) struct Wording {
    pub(super) message: String,
    pub(super) help: String,
    pub(super) label: &'static str,
    pub(super) related: Vec<Related>,
}

pub(super) fn describe(view: NetView<'_>, fault: &Fault) -> Diagnostic {
    let speaker = Speaker::new(view.names, fault.cause.nodes());
    let Wording { message, help, label, mut related } = match &fault.cause {
        Cause::Stall(stall) => stall::word(view, &speaker, stall, fault.witness.kind),
        Cause::Merge(merge) => merge::word(view, &speaker, merge),
        Cause::NoWayOut { around, exit } => no_way_out(view, &speaker, around, exit.as_ref()),
        Cause::NeverFires { transition, never_marked, followers } => {
            never_fires(view, &speaker, *transition, *never_marked, followers)
        }
    };
    if let Some(around) = fault.cause.around() {
        let synchronizers =
            around.synchronizers.iter().take(1).map(|&t| speaker.at(t, "the loop's branches synchronize here"));
        related.extend(synchronizers.filter(|_| around.transitions.iter().any(|&t| view.net.inputs(t).len() > 1)));
        related
            .extend(around.transitions.iter().take(MOST_MEMBERS).map(|&member| speaker.at(member, "part of the loop")));
    }
    let mut diagnostic = speaker.diagnostic(fault.witness.kind.code(), Severity::Error, message, help);
    for next in related {
        if next.span != diagnostic.span && diagnostic.related.iter().all(|earlier| earlier.span != next.span) {
            diagnostic.related.push(next);
        }
    }
    Diagnostic { label: label.to_owned(), run: speaker.run(&fault.witness.trace), ..diagnostic }
}

/// "the loop through `a` and `b`"
pub(super) fn the_loop(speaker: &Speaker<'_>, around: &Loop) -> String {
    match around.transitions[..] {
        [first, _, .., last] => format!("the loop from {} to {}", speaker.say(first), speaker.say(last)),
        _ => format!("the loop through {}", speaker.list(around.transitions.iter().copied())),
    }
}

fn no_way_out(view: NetView<'_>, speaker: &Speaker<'_>, around: &Loop, exit: Option<&Stall>) -> Wording {
    let the_loop = the_loop(speaker, around);
    let Some((stall, exit)) = exit.and_then(|stall| Some((stall, stall.join?))) else {
        return Wording {
            message: format!("{the_loop} has no way out: a case that gets here runs round it for ever"),
            help: "add a transition that leaves the loop and takes all its tokens".to_owned(),
            label: "this fires for ever",
            related: Vec::new(),
        };
    };
    let (exit, lacks) = (speaker.say(exit), speaker.say(stall.lacks));
    Wording {
        message: format!(
            "{the_loop} has no way out: its exit {exit} depends on {lacks}, but {}",
            stall::shortage(view, speaker, stall)
        ),
        help: format!(
            "add an exit that does not depend on {lacks}, or see that {lacks} lets {exit} fire in every case"
        ),
        label: "this exit stays shut",
        related: stall::related(speaker, stall),
    }
}

fn never_fires(
    view: NetView<'_>,
    speaker: &Speaker<'_>,
    transition: TransitionId,
    never_marked: Option<PlaceId>,
    followers: &[TransitionId],
) -> Wording {
    let arcs = view.net.inputs(transition).iter().chain(view.net.special_arcs(transition));
    let places = speaker.list(arcs.clone().map(|arc| arc.place));
    let (reason, help) = match never_marked {
        Some(place) => (
            format!("{} could only be marked after it has fired", speaker.say(place)),
            format!("give {} its first token from elsewhere, or remove the arc from it", speaker.say(place)),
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
    let inputs = arcs.take(MOST_MEMBERS).map(|arc| speaker.at(arc.place, "it depends on this place"));
    let followers =
        followers.iter().take(MOST_MEMBERS).map(|&follower| speaker.at(follower, "this never fires either"));
    Wording {
        message: format!("{} can never fire{after}: {reason}", speaker.say(transition)),
        help,
        label: "never enabled",
        related: inputs.chain(followers).collect(),
    }
}
