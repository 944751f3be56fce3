//! Fuses a transition with each transition of a cluster that it unconditionally enables. Where the
//! cluster has only one, that is a d-shortcut.
//!
//! ```text
//! check:  i -> p
//! accept: p -> yes
//! reject: p -> no
//! ```
//! becomes
//! ```text
//! check_to_accept: i -> yes    = check ; accept
//! check_to_reject: i -> no     = check ; reject
//! ```

use rustc_hash::FxHashSet;

use super::cursor::{Cursor, Target};
use super::{Action, Kind};
use crate::base::cancel::Cancellable;
use crate::net::ArcKind;
use crate::reduce::Rule;

pub(super) fn offer<'s>(cursor: &Cursor<'s>) -> Cancellable<Vec<Action<'s>>> {
    let net = cursor.view.net;
    let arcs = match cursor.target {
        Target::Arc(arc) if arc.kind == ArcKind::Input => net.producers(arc.place).to_vec(),
        _ => cursor.arcs(),
    };
    let mut seen = FxHashSet::default();
    let outputs = arcs.into_iter().filter(|arc| arc.kind == ArcKind::Output);
    let pairs = outputs
        .map(|arc| (arc.transition, net.clusters().of(arc.place)))
        .filter(|&pair| seen.insert(pair));
    cursor.offer_rules(
        Kind::Shortcut,
        pairs.map(|(transition, cluster)| Rule::Shortcut(transition.into(), cluster)),
    )
}
