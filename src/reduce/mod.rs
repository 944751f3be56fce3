//! The merge, iteration and shortcut rules, the strategy that applies them, and its record.
//!
//! No relation is computed here: each new transition is one more node in a graph of terms.

mod completion;
mod pins;
mod rules;
mod shapes;
#[cfg(test)]
mod soundness_tests;
mod strategy;
mod term;
mod working;

pub(crate) use completion::complete;
pub(crate) use pins::Pins;
pub(crate) use rules::{Refusal, Rule};
pub(crate) use strategy::{Moves, reduce, reduce_in_scope, reduce_unpinned};
pub(crate) use term::{Term, TermEnds, TermId, Terms};
pub(crate) use working::{SlotId, WorkingNet};

use crate::net::{Net, PlaceId, Scope, Workflow};

/// One application of a rule.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Step {
    /// Applying the steps' rules in order to a fresh [`WorkingNet`] repeats the reduction.
    pub(crate) rule: Rule,
    /// What the rule's transition (for a merge, the first) stood for before the step.
    pub(crate) subject: TermId,
    /// The step's new transitions are this term and the `count - 1` after it.
    first_result: TermId,
    count: u32,
}

impl Step {
    /// The transitions that the step made.
    pub(crate) fn results(&self) -> impl ExactSizeIterator<Item = TermId> + use<> {
        let first = self.first_result.index();
        (first..first + self.count as usize).map(TermId::new)
    }
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct RuleCounts {
    pub(crate) merge: usize,
    pub(crate) iteration: usize,
    pub(crate) shortcut: usize,
}

impl RuleCounts {
    pub(crate) fn add(&mut self, steps: &[Step]) {
        for step in steps {
            match step.rule {
                Rule::Merge(..) => self.merge += 1,
                Rule::Iteration(_) => self.iteration += 1,
                Rule::Shortcut(..) => self.shortcut += 1,
            }
        }
    }
}

/// What is left of a net after some steps.
#[derive(Debug, Clone)]
pub(crate) struct Residual {
    pub(crate) net: Net,
    /// For each place of `net`, the original place that it is. In ascending order.
    pub(crate) places: Vec<PlaceId>,
    /// For each transition of `net`, what it stands for.
    pub(crate) transitions: Vec<TermId>,
}

impl Residual {
    /// Where an original place is in the residual, unless a rule removed it.
    pub(crate) fn place_of(&self, original: PlaceId) -> Option<PlaceId> {
        self.places.binary_search(&original).ok().map(PlaceId::new)
    }

    /// The original start place and end places, as places of the residual.
    pub(crate) fn workflow(&self, original: &Workflow) -> Workflow {
        let kept = |place: PlaceId| {
            self.place_of(place)
                .expect("no rule removes the start place or an end place")
        };
        Workflow {
            start_place: kept(original.start_place),
            end_places: original
                .end_places
                .iter()
                .map(|&end_place| kept(end_place))
                .collect(),
        }
    }

    /// The original scope, in terms of the residual net. No rule may have removed its places.
    pub(crate) fn scope(&self, original: &Scope) -> Scope {
        original.renumbered(|place| {
            self.place_of(place)
                .expect("no rule removes a place of the boundary")
        })
    }

    /// Whether all that is left is one transition from the start place to the end places.
    pub(crate) fn is_one_transition(&self, original: &Workflow) -> bool {
        let only = crate::net::TransitionId::new(0);
        self.transitions.len() == 1
            && self.places.len() == original.end_places.len() + 1
            && self.net.inputs(only).len() == 1
            && self.net.outputs(only).len() == original.end_places.len()
            && self.net.arcs().iter().all(|arc| arc.is_plain())
            && self
                .net
                .outputs(only)
                .iter()
                .all(|arc| original.is_end_place(self.places[arc.place.index()]))
    }
}

#[derive(Debug, Clone)]
pub(crate) struct Reduction {
    pub(crate) terms: Terms,
    pub(crate) steps: Vec<Step>,
    pub(crate) residual: Residual,
    /// The strategy stopped at its work budget, so a residual proves nothing.
    pub(crate) gave_up: bool,
}
