//! Words the faults that leave a token waiting forever.

use super::{Wording, is_declared, the_loop};
use crate::analysis::{Diversion, Shortage, Stall, WitnessKind};
use crate::base::message::counted;
use crate::diagnostics::{Namer, Related};
use crate::net::ArcKind;
use crate::snapshot::NetView;

/// "the choice at `p` takes `a`", or, for a WoPeD operator, the branch that the user drew.
fn the_choice(view: NetView<'_>, namer: &Namer<'_>, way: &Diversion) -> String {
    match view.net.outputs(way.taken) {
        [branch] if namer.are_one_operator(way.taken, way.missed) => {
            format!(
                "the choice {} takes the branch to {}",
                namer.name(way.taken),
                namer.name(branch.place)
            )
        }
        _ => format!(
            "the choice at {} takes {}",
            namer.name(way.choice),
            namer.name(way.taken)
        ),
    }
}

/// Why the lacking place does not let the join fire, as a clause.
pub(super) fn shortage(view: NetView<'_>, namer: &Namer<'_>, stall: &Stall) -> String {
    let lacks = namer.name(stall.lacks);
    match &stall.shortage {
        Shortage::Diverted(way) if way.choice == stall.lacks => {
            format!(
                "{} can take the token on {lacks} away",
                namer.name(way.taken)
            )
        }
        Shortage::Diverted(way) => {
            format!("{lacks} stays empty when {}", the_choice(view, namer, way))
        }
        Shortage::UsedUp(Some(around)) => {
            format!(
                "{} does not mark {lacks} again for its next round",
                the_loop(namer, around)
            )
        }
        Shortage::UsedUp(None) => format!("{lacks} has had its only token taken by then"),
        Shortage::WaitsFor(blocker) if Some(*blocker) == stall.join => {
            format!("{lacks} can only be marked after it has fired")
        }
        Shortage::WaitsFor(blocker) => {
            format!(
                "{lacks} can only be marked after {}, which waits too",
                namer.name(*blocker)
            )
        }
        Shortage::Count { arc, tokens } if arc.kind == ArcKind::Inhibitor => {
            format!(
                "{lacks} keeps {}, which its inhibitor arc forbids",
                counted(*tokens as usize, "token")
            )
        }
        Shortage::Count { arc, tokens } => format!(
            "it needs {} tokens on {lacks}, and gets only {tokens}",
            arc.weight
        ),
        Shortage::NotTogether => {
            format!("the loop never marks {lacks} together with its other inputs")
        }
        Shortage::NeverMarked if stall.join.is_none() && is_declared(view) => {
            format!("{lacks} lacks a token")
        }
        Shortage::NeverMarked => format!("no token comes to {lacks}"),
    }
}

pub(super) fn related(namer: &Namer<'_>, stall: &Stall) -> Vec<Related> {
    let mut related = Vec::new();
    match &stall.shortage {
        Shortage::Diverted(way) => related.extend([
            namer.at(way.choice, "the choice is made here"),
            namer.at(
                way.taken,
                if way.leaves.is_some() {
                    "this leaves the loop"
                } else {
                    "this branch is taken"
                },
            ),
            namer.at(
                way.missed,
                format!("this branch would lead to {}", namer.name(stall.lacks)),
            ),
        ]),
        Shortage::WaitsFor(blocker) => {
            related.push(namer.at(*blocker, "this would have to fire first"))
        }
        Shortage::Count { arc, .. } => {
            related.push(Related {
                span: namer.arc_span(*arc),
                message: "this arc is not satisfied".to_owned(),
            });
        }
        Shortage::UsedUp(_) | Shortage::NotTogether | Shortage::NeverMarked => {}
    }
    related.extend(stall.has.map(|has| namer.at(has, "a token waits here")));
    related.push(namer.at(stall.lacks, "no token comes here"));
    if let Some((fork, branch)) = stall.sent_by {
        related.push(namer.at(fork, "the waiting token's branch starts at this fork"));
        related.push(namer.at(branch, "the waiting token passes through here"));
    }
    related
}

/// Nothing waits at a join, but the case has stopped in another marking than a final one.
fn misses_final_marking(namer: &Namer<'_>, stall: &Stall, shortage: &str) -> Wording {
    let lacks = namer.name(stall.lacks);
    let related = related(namer, stall);
    match stall.has.map(|has| namer.name(has)) {
        Some(has) => Wording {
            message: format!(
                "a case can stop with a token on {has}, short of a final marking: {shortage}"
            ),
            help: format!(
                "lead on from {has} to {lacks}, or declare a final marking for this way to end"
            ),
            label: "the token stays here",
            related,
        },
        None => Wording {
            message: format!("a case can stop with too few tokens for a final marking: {shortage}"),
            help: format!(
                "let every case mark {lacks} as the final marking asks, or correct that marking"
            ),
            label: "has too few tokens",
            related,
        },
    }
}

pub(super) fn word(
    view: NetView<'_>,
    namer: &Namer<'_>,
    stall: &Stall,
    kind: WitnessKind,
) -> Wording {
    let (lacks, shortage, related) = (
        namer.name(stall.lacks),
        shortage(view, namer, stall),
        related(namer, stall),
    );
    let (Some(join), Some(has)) = (stall.join, stall.has) else {
        if is_declared(view) {
            return misses_final_marking(namer, stall, &shortage);
        }
        return Wording {
            message: format!("a case must mark every end place, but {shortage}"),
            help: "if the end places are alternatives, merge them into one, or check with `ends` \
                 set to `any` and no final marking that lists them all"
                .to_owned(),
            label: "stays empty",
            related,
        };
    };
    let (join, has) = (namer.name(join), namer.name(has));
    let outcome = if kind == WitnessKind::ImproperCompletion {
        format!(", so the case ends with a token left on {has}")
    } else {
        String::new()
    };
    let waits = format!("{join} waits for both {has} and {lacks}");
    let message = match &stall.shortage {
        Shortage::Diverted(Diversion {
            leaves: Some(around),
            ..
        }) => {
            format!(
                "one branch leaves {} while another stays: {waits}, but {shortage}",
                the_loop(namer, around)
            )
        }
        Shortage::Diverted(_) | Shortage::UsedUp(_) | Shortage::WaitsFor(_) => {
            format!("{waits}, but {shortage}")
        }
        Shortage::Count { .. } | Shortage::NotTogether | Shortage::NeverMarked => {
            format!("{join} cannot take the token on {has}: {shortage}")
        }
    };
    let help = match &stall.shortage {
        Shortage::Diverted(way) if way.leaves.is_some() => format!(
            "decide whether to leave after the branches have joined, or let {} take the token \
             on {has} too",
            namer.name(way.taken)
        ),
        Shortage::Diverted(way) if way.choice == stall.lacks => {
            format!(
                "let {} take the token on {has} too, or remove its arc from {lacks}",
                namer.name(way.taken)
            )
        }
        Shortage::Diverted(way) if way.leads_to_waiting_token => format!(
            "if {has} and {lacks} are alternatives, give each a transition of its own in place \
             of {join}; if both are needed, let the branch through {} mark {lacks} too",
            namer.name(way.taken)
        ),
        Shortage::Diverted(way) => format!(
            "let the branch through {} lead to {lacks} too, or let it take the token on {has} \
             along",
            namer.name(way.taken)
        ),
        Shortage::UsedUp(_) => {
            format!(
                "mark {lacks} again whenever {has} is marked again, or take its token outside \
                 the loop"
            )
        }
        Shortage::WaitsFor(blocker)
            if stall.join != Some(*blocker)
                || stall
                    .has
                    .is_some_and(|has| view.net.producers(has).is_empty()) =>
        {
            format!(
                "break the circle: remove the arc from {lacks} to {join}, or mark {lacks} \
                 before {join} needs it"
            )
        }
        Shortage::WaitsFor(_) => format!(
            "if {lacks} is the way back of a loop, lead that into {has} instead of into the \
             join; or else remove the arc from {lacks}"
        ),
        Shortage::Count { .. } => {
            format!("check that arc against what the transitions before it put on {lacks}")
        }
        Shortage::NotTogether | Shortage::NeverMarked => {
            format!("mark {lacks} in this case too, or remove the arc from it")
        }
    };
    Wording {
        message: message + &outcome,
        help,
        label: "waits forever",
        related,
    }
}
