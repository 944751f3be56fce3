//! The markings nearest to the initial one, listed one by one.
//!
//! They show most unbounded nets to be so, and hold most examples, at next to no cost.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::answer::Example;
use crate::analysis::symbolic::{Meter, Metered, has_grown};
use crate::net::{Marking, Net, TransitionId};

/// Breadth first, so each run is a shortest one.
pub(super) struct Nearby {
    /// Each with the index of the marking before it, and the firing between them.
    markings: IndexMap<Marking, Option<(usize, TransitionId)>, FxBuildHasher>,
    /// The first marking that shows the net to be unbounded.
    pub(super) growth: Option<Example>,
}

impl Nearby {
    pub(super) fn new(initial: &Marking) -> Self {
        Self {
            markings: [(initial.clone(), None)].into_iter().collect(),
            growth: None,
        }
    }

    /// Lists markings until there are no more, or the meter runs out.
    pub(super) fn extend(&mut self, net: &Net, meter: &mut Meter) -> Metered<()> {
        let mut next = 0;
        while let Some((marking, _)) = self.markings.get_index(next) {
            meter.spend(net.transition_count())?;
            let before = marking.to_counts(net.place_count());
            let is_enabled = |&one: &TransitionId| net.is_enabled(one, |at| before[at.index()]);
            for transition in net.transitions().filter(is_enabled) {
                meter.spend(before.len())?;
                let mut tokens = before.clone();
                net.fire(transition, &mut tokens);
                let fresh = self.markings.len();
                let entry = self.markings.entry(Marking::from_counts(&tokens));
                entry.or_insert(Some((next, transition)));
                if self.markings.len() > fresh && self.growth.is_none() {
                    self.look_for_growth(net, fresh, meter)?;
                }
            }
            next += 1;
        }
        Ok(())
    }

    fn look_for_growth(&mut self, net: &Net, index: usize, meter: &mut Meter) -> Metered<()> {
        let way_back: Vec<usize> = self.way_back(index).map(|(earlier, _)| earlier).collect();
        meter.spend(way_back.len())?;
        let later = self.marking(index);
        let is_covered = |&earlier: &usize| has_grown(net, self.marking(earlier), later);
        self.growth = way_back.iter().position(is_covered).map(|steps| Example {
            repeat_from: Some(way_back.len() - 1 - steps),
            ..self.example(index)
        });
        Ok(())
    }

    fn marking(&self, index: usize) -> &Marking {
        let entry = self.markings.get_index(index);
        entry.expect("the marking has been listed").0
    }

    fn way_back(&self, index: usize) -> impl Iterator<Item = (usize, TransitionId)> {
        std::iter::successors(self.markings[index], |&(earlier, _)| self.markings[earlier])
    }

    fn example(&self, index: usize) -> Example {
        let mut trace: Vec<TransitionId> = self.way_back(index).map(|(_, step)| step).collect();
        trace.reverse();
        Example {
            marking: self.marking(index).clone(),
            trace: Some(trace),
            repeat_from: None,
        }
    }

    pub(super) fn find(&self, is_wanted: impl Fn(&Marking) -> bool) -> Option<Example> {
        Some(self.example(self.markings.keys().position(is_wanted)?))
    }
}
