//! Merges two transitions that have the same inputs and the same outputs.
//!
//! ```text
//! time_out: c3 -> c5
//! answer:   c3 -> c5
//! ```
//! becomes
//! ```text
//! time_out_or_answer: c3 -> c5    = time_out | answer
//! ```

use rustc_hash::{FxHashMap, FxHashSet};

use super::cursor::Cursor;
use super::{Action, Kind};
use crate::base::cancel::Cancellable;
use crate::net::{NetArc, PlaceId, TransitionId};
use crate::reduce::Rule;

pub(super) fn offer<'s>(cursor: &Cursor<'s>) -> Cancellable<Vec<Action<'s>>> {
    let (net, here) = (cursor.view.net, cursor.transitions());
    let places = |arcs: &[NetArc]| arcs.iter().map(|arc| arc.place).collect::<Vec<PlaceId>>();
    let shape = |transition: TransitionId| {
        (
            places(net.inputs(transition)),
            places(net.outputs(transition)),
        )
    };
    let clusters: FxHashSet<_> = here
        .iter()
        .map(|&transition| net.clusters().of(transition))
        .collect();
    let mut twins: FxHashMap<_, Vec<TransitionId>> = FxHashMap::default();
    for &transition in clusters
        .iter()
        .flat_map(|&cluster| net.clusters().transitions(cluster))
    {
        twins.entry(shape(transition)).or_default().push(transition);
    }
    let pairs = here.iter().flat_map(|&first| {
        twins[&shape(first)]
            .iter()
            .map(move |&second| (first, second))
    });
    let once =
        pairs.filter(|(first, second)| first < second || here.binary_search(second).is_err());
    cursor.offer_rules(
        Kind::Merge,
        once.map(|(first, second)| Rule::Merge(first.into(), second.into())),
    )
}
