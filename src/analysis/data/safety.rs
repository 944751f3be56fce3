//! Shows that no place ever holds two tokens. Only then is it exact to compose transformers.

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashSet;

use super::{Analyzer, moves};
use crate::data::{Bounded, Budget, cached};
use crate::net::{Marking, Net, PlaceId, TransitionId};

/// The table of places that can be marked together has the square of this many bits.
const MOST_PLACES: usize = 20_000;
/// The search keeps each marking in memory.
const MOST_MARKINGS: usize = 20_000;
/// Reading or writing this many bits of the table costs as much as one node.
const BITS_PER_NODE: usize = 1024;
/// So does entering this many new pairs.
const PAIRS_PER_NODE: usize = 16;

impl Analyzer {
    /// `false` also where it cannot be shown.
    pub(super) fn is_safe(&self, budget: &Budget) -> Bounded<bool> {
        let net = &self.net;
        let is_safe = || {
            Ok(self.is_sound && net.is_plain_free_choice()
                || is_safe_by_structure(net, budget)?
                || is_safe_by_search(net, self.initial(), budget)?)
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
    let places = net.place_count();
    budget.spend(places * places / BITS_PER_NODE)?;
    let mut beside = vec![FixedBitSet::with_capacity(places); places];
    let mut open: Vec<TransitionId> = net.transitions().rev().collect();
    let mut is_open = vec![true; net.transition_count()];
    while let Some(transition) = open.pop() {
        is_open[transition.index()] = false;
        budget.spend(1 + places * net.arcs_of(transition).len() / BITS_PER_NODE)?;
        let mut together = FixedBitSet::with_capacity(places);
        together.insert_range(..);
        for arc in net.inputs(transition) {
            together.intersect_with(&beside[arc.place.index()]);
        }
        for arc in net.outputs(transition) {
            let output = arc.place.index();
            if arc.weight > 1 || together.contains(output) {
                return Ok(false);
            }
            // Each output meets those before it; the table is symmetric, so that covers all pairs.
            let mut fresh = together.clone();
            fresh.difference_with(&beside[output]);
            budget.spend(fresh.count_ones(..) / PAIRS_PER_NODE)?;
            beside[output].union_with(&fresh);
            for other in fresh.ones() {
                beside[other].insert(output);
                let affected = net
                    .consumers(PlaceId::new(other))
                    .iter()
                    .chain(net.consumers(arc.place));
                for next in affected.map(|arc| arc.transition) {
                    if !std::mem::replace(&mut is_open[next.index()], true) {
                        open.push(next);
                    }
                }
            }
            together.insert(output);
        }
    }
    Ok(true)
}

fn is_safe_by_search(net: &Net, initial: Marking, budget: &Budget) -> Bounded<bool> {
    let mut open = vec![initial];
    let mut seen = FxHashSet::from_iter(open.clone());
    while let Some(marking) = open.pop() {
        for transition in moves::enabled(net, &marking) {
            budget.spend(2 + marking.iter().len() / 8)?;
            let next = net.after(&marking, transition);
            if next.iter().any(|(_, tokens)| tokens > 1) || seen.len() > MOST_MARKINGS {
                return Ok(false);
            }
            if seen.insert(next.clone()) {
                open.push(next);
            }
        }
    }
    Ok(true)
}
