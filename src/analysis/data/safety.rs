//! Shows that no place ever holds two tokens. Only then is it exact to compose transformers.

use rustc_hash::FxHashSet;

use super::Data;
use super::marking::Marking;
use crate::data::{Bounded, Budget, cached};
use crate::net::{Net, TransitionId, Workflow};

/// The table of places that can be marked together has the square of this many bits.
const MOST_PLACES: usize = 20_000;
const MOST_MARKINGS: usize = 20_000;

impl Data {
    /// `false` also where it cannot be shown.
    pub(super) fn is_safe(&self, budget: &Budget) -> Bounded<bool> {
        let (net, workflow) = (&self.net, &self.workflow);
        let is_safe = || {
            Ok(self.is_sound && net.is_plain_free_choice()
                || is_safe_by_structure(net, budget)?
                || is_safe_by_search(net, workflow, budget)?)
        };
        cached(&self.safety, is_safe).copied()
    }
}

/// Collects all pairs of places that might be marked together, after Kovalyov and Esparza: what can
/// be marked beside all inputs of a transition can be marked beside its outputs. Arcs that only
/// forbid firings or remove tokens can be ignored.
fn is_safe_by_structure(net: &Net, budget: &Budget) -> Bounded<bool> {
    if net.place_count() > MOST_PLACES {
        return Ok(false);
    }
    let words = net.place_count().div_ceil(64);
    budget.spend(words * net.place_count() / 16)?;
    let mut beside = vec![vec![0u64; words]; net.place_count()];
    let mut open: Vec<TransitionId> = net.transitions().rev().collect();
    let mut is_open = vec![true; net.transition_count()];
    while let Some(transition) = open.pop() {
        is_open[transition.index()] = false;
        budget.spend(1 + words * net.arcs_of(transition).len() / 16)?;
        let mut together = vec![u64::MAX; words];
        for arc in net.inputs(transition) {
            together
                .iter_mut()
                .zip(&beside[arc.place.index()])
                .for_each(|(common, word)| *common &= word);
        }
        for arc in net.outputs(transition) {
            let (word, bit) = (arc.place.index() / 64, 1 << (arc.place.index() % 64));
            if arc.weight > 1 || together[word] & bit != 0 {
                return Ok(false);
            }
            // Each output meets those before it; the table is symmetric, so that covers all pairs.
            for (at, common) in together.iter().enumerate() {
                let mut fresh = common & !beside[arc.place.index()][at];
                budget.spend(fresh.count_ones() as usize / 16)?;
                beside[arc.place.index()][at] |= fresh;
                while fresh != 0 {
                    let other = at * 64 + fresh.trailing_zeros() as usize;
                    fresh &= fresh - 1;
                    beside[other][word] |= bit;
                    let affected = net
                        .consumers(crate::net::PlaceId::new(other))
                        .iter()
                        .chain(net.consumers(arc.place));
                    let affected = affected.map(|arc| arc.transition);
                    open.extend(
                        affected
                            .filter(|next| !std::mem::replace(&mut is_open[next.index()], true)),
                    );
                }
            }
            together[word] |= bit;
        }
    }
    Ok(true)
}

fn is_safe_by_search(net: &Net, workflow: &Workflow, budget: &Budget) -> Bounded<bool> {
    let mut open = vec![Marking::initial(workflow)];
    let mut seen = FxHashSet::from_iter(open.clone());
    while let Some(marking) = open.pop() {
        for transition in marking.enabled(net) {
            budget.spend(2 + marking.0.len() / 8)?;
            let next = marking.after(net, transition);
            if next.0.iter().any(|&(_, tokens)| tokens > 1) || seen.len() > MOST_MARKINGS {
                return Ok(false);
            }
            if seen.insert(next.clone()) {
                open.push(next);
            }
        }
    }
    Ok(true)
}
