//! The three rules: their guards and their actions.

use smallvec::SmallVec;

use super::{SlotId, Step, Term, TermId, WorkingNet};
use crate::net::{ClusterId, PlaceId};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Rule {
    /// Two transitions with the same inputs and outputs become one, in the first slot.
    Merge(SlotId, SlotId),
    /// A self-loop is folded into the other transitions of its cluster.
    Iteration(SlotId),
    /// A transition is fused with each transition of a cluster that it unconditionally enables.
    Shortcut(SlotId, ClusterId),
}

/// Why a rule does not apply.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Refusal {
    /// The net does not have the rule's shape there.
    NoMatch,
    NotFreeChoice,
    /// A transition is pinned by the caller, or by a weighted or special arc at its cluster.
    Pinned,
    /// The fused transition would have to put two tokens on this place.
    Overlap(PlaceId),
}

/// The slots of the transitions that a step gave new outputs.
pub(super) type Changed = SmallVec<[SlotId; 4]>;

fn require(holds: bool, otherwise: Refusal) -> Result<(), Refusal> {
    if holds { Ok(()) } else { Err(otherwise) }
}

impl WorkingNet<'_> {
    /// The rule's guard. Its slots must be in use.
    pub(crate) fn check(&self, rule: Rule) -> Result<(), Refusal> {
        match rule {
            Rule::Merge(a, b) => {
                let (first, second) = (self.slot(a), self.slot(b));
                let alike = (first.inputs_of, first.outputs, first.fingerprint)
                    == (second.inputs_of, second.outputs, second.fingerprint);
                require(
                    a != b && alike && self.outputs(b).all(|place| self.marks(a, place)),
                    Refusal::NoMatch,
                )?;
                require(!first.pinned && !second.pinned, Refusal::Pinned)
            }
            Rule::Iteration(id) => {
                let slot = self.slot(id);
                let inputs = self.net.inputs(slot.inputs_of);
                let loops = inputs.len() == slot.outputs as usize
                    && inputs.iter().all(|arc| self.marks(id, arc.place));
                require(
                    loops && self.cluster(slot.cluster).slots.len() > 1,
                    Refusal::NoMatch,
                )?;
                self.check_open(slot.cluster)
            }
            Rule::Shortcut(id, target) => {
                let followers = &self.cluster(target).slots;
                require(
                    self.slot(id).cluster != target
                        && !followers.is_empty()
                        && self.enables(id, target),
                    Refusal::NoMatch,
                )?;
                self.check_open(target)?;
                require(!self.slot(id).pinned, Refusal::Pinned)?;
                self.overlap(id, target)
                    .map_or(Ok(()), |place| Err(Refusal::Overlap(place)))
            }
        }
    }

    /// Whether rules may fuse or iterate the transitions of this cluster.
    pub(super) fn check_open(&self, cluster: ClusterId) -> Result<(), Refusal> {
        require(!self.cluster(cluster).has_pinned, Refusal::Pinned)?;
        require(
            self.net.clusters().is_free_choice(cluster),
            Refusal::NotFreeChoice,
        )
    }

    /// A place that both the transition and one of its followers mark.
    pub(super) fn overlap(&self, id: SlotId, target: ClusterId) -> Option<PlaceId> {
        if self.slot(id).exactly_enables == Some(target) {
            return None;
        }
        let mut later = self
            .cluster(target)
            .slots
            .iter()
            .flat_map(|&follower| self.outputs(follower));
        later.find(|&place| self.net.clusters().of(place) != target && self.marks(id, place))
    }

    /// Applies the rule if its guard holds.
    pub(crate) fn apply(&mut self, rule: Rule) -> Result<(), Refusal> {
        self.check(rule)?;
        self.perform(rule);
        self.touched.clear();
        Ok(())
    }

    /// The rule's action. Its guard must hold.
    pub(super) fn perform(&mut self, rule: Rule) -> Changed {
        let (Rule::Merge(id, _) | Rule::Iteration(id) | Rule::Shortcut(id, _)) = rule;
        let subject = self.slot(id).term;
        let mut first_result = TermId::new(self.terms.count());
        let mut changed = Changed::new();
        match rule {
            Rule::Merge(_, other) => {
                self.slots[id.index()].term =
                    self.terms.add(Term::Union(subject, self.slot(other).term));
                self.remove_slot(other);
            }
            Rule::Iteration(_) => {
                let cluster = self.slot(id).cluster;
                self.remove_slot(id);
                let closure = self.terms.add(Term::Closure(subject));
                first_result = TermId::new(self.terms.count());
                for exit in &self.clusters[cluster.index()].slots {
                    let term = &mut self.slots[exit.index()].term;
                    *term = self.terms.add(Term::Sequence(closure, *term));
                }
            }
            Rule::Shortcut(_, target) => changed = self.shortcut(id, target),
        }
        let count = (self.terms.count() - first_result.index()) as u32;
        self.steps.push(Step {
            rule,
            subject,
            first_result,
            count,
        });
        changed
    }

    fn shortcut(&mut self, id: SlotId, target: ClusterId) -> Changed {
        let (subject, inputs_of) = (self.slot(id).term, self.slot(id).inputs_of);
        self.remove_outputs_into(id, target);
        let followers: Changed = self.cluster(target).slots.clone();
        // The first follower takes over the slot, so the outputs that pass by are copied only for
        // the others.
        let passing: SmallVec<[PlaceId; 8]> = if followers.len() > 1 {
            self.outputs(id).collect()
        } else {
            SmallVec::new()
        };
        let mut changed = Changed::new();
        for follower in followers {
            let term = self
                .terms
                .add(Term::Sequence(subject, self.slot(follower).term));
            let mut added: SmallVec<[PlaceId; 8]> = self.outputs(follower).collect();
            let fused = if changed.is_empty() {
                self.slots[id.index()].term = term;
                id
            } else {
                added.extend_from_slice(&passing);
                self.add_slot(term, inputs_of)
            };
            for place in added {
                self.add_output(fused, place);
            }
            self.settle(fused);
            changed.push(fused);
        }
        if self.cluster(target).feeders == 0 {
            self.remove_cluster(target);
        }
        changed
    }
}
