//! Says what a repair of the data does to the process.

use crate::base::message::{listed, quoted};
use crate::data::proposal::{Effect, Gain};
use crate::diagnostics::Namer;
use crate::net::{Node, TransitionId};
use crate::snapshot::NetView;

/// The conditions of several guards are left out of a title if they have more characters together.
const LONGEST_CONDITIONS: usize = 90;

fn is_long(conditions: &[(TransitionId, String)]) -> bool {
    let lengths = conditions.iter().map(|one| one.1.chars().count());
    conditions.len() > 2 || lengths.sum::<usize>() > LONGEST_CONDITIONS
}

pub(super) fn title(view: NetView<'_>, effect: &Effect, gain: Gain) -> String {
    // A title may name one of several transitions with one label, and must say which.
    let name = |node: Node| {
        let all = view.net.transitions().map(Node::from);
        let namesakes = all.filter(|&other| view.names.label(other) == view.names.label(node));
        Namer::new(view.names, namesakes.take(2).collect()).name(node)
    };
    let who = |transition: &TransitionId| name((*transition).into());
    let change = match effect {
        Effect::Accept(transition, values) => {
            format!(
                "Let {} also take the cases with {}",
                who(transition),
                quoted(values)
            )
        }
        Effect::AcceptAll(transition, values) => format!(
            "Let {} take every case that reaches it, not only those with {}",
            who(transition),
            quoted(values)
        ),
        Effect::Waive(transition, condition) => {
            format!(
                "Let {} no longer require {}",
                who(transition),
                quoted(condition)
            )
        }
        Effect::Loosen(transition, condition) => {
            format!(
                "Let {} choose any value with {}",
                who(transition),
                quoted(condition)
            )
        }
        Effect::Require(conditions) if conditions.len() > 1 && is_long(conditions) => {
            let all = listed(conditions.iter().map(|one| who(&one.0)), "and");
            format!("Keep out the cases that cannot end: tighten the guards of {all}")
        }
        Effect::Require(conditions) => {
            let each = conditions.iter().map(|(transition, condition)| {
                format!("{} require {}", who(transition), quoted(condition))
            });
            format!(
                "Keep out the cases that cannot end: let {}",
                listed(each, "and")
            )
        }
        Effect::Clamp {
            transition,
            place,
            bound,
            is_lower,
        } => format!(
            "Let {} put {bound} on {} when its result is {}",
            who(transition),
            name((*place).into()),
            if *is_lower { "less" } else { "greater" }
        ),
        Effect::Enlarge(place, color, transition) => format!(
            "Let {} hold {}, so that all results of {} fit",
            name((*place).into()),
            quoted(color),
            who(transition)
        ),
    };
    match gain {
        Gain::Sound => format!("{change} (makes the data sound)"),
        _ => format!("{change} (removes this fault)"),
    }
}
