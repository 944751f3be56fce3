//! Finds the states in which nothing can fire, and which are not final.

use super::forward::Exploration;
use super::report::{Fault, FaultKind, Run};
use super::sets::SetId;
use super::system::{MarkingId, Side, System};
use crate::data::dpn::Role;
use crate::data::linear::{Effort, Limited, Union};
use crate::net::TransitionId;

/// More faults of one kind mostly follow from the first ones.
const MOST_STUCK: usize = 5;

impl System<'_> {
    /// Adds a fault for each set of transitions that leave a case stuck.
    pub(super) fn find_stuck(
        &mut self,
        found: &Exploration,
        faults: &mut Vec<Fault>,
        effort: &Effort,
    ) -> Limited<()> {
        let goal = &self.subject.boundary.goal;
        let mut blamed: Vec<Vec<TransitionId>> = Vec::new();
        for (index, visit) in found.visits.iter().enumerate() {
            let marking = visit.marking;
            if self.is_final(marking) || goal.is_overshot(self.marking(marking)) {
                continue;
            }
            let stuck = self.refused(marking, visit.set, effort)?;
            if stuck.set.is_empty() {
                continue;
            }
            let ready = self.ready(self.marking(marking));
            let is_known = |one: &TransitionId| blamed.iter().any(|known| known.contains(one));
            if !blamed.is_empty() && ready.iter().all(is_known) {
                continue;
            }
            let run = self.run_to(found, index, &stuck.set, effort)?;
            if let Some(run) = run.filter(|run| self.seems_stuck(run, &ready)) {
                let all = match stuck.has_only_samples {
                    true => Union::none(),
                    false => self.refused(marking, found.reached(marking), effort)?.set,
                };
                faults.push(self.blame(
                    FaultKind::Stuck,
                    Some(run),
                    ready.clone(),
                    &all,
                    effort,
                )?);
                blamed.push(ready);
            }
            if blamed.len() == MOST_STUCK {
                break;
            }
        }
        Ok(())
    }

    /// Values of the set that every transition at the marking surely refuses.
    fn refused(&mut self, marking: MarkingId, set: SetId, effort: &Effort) -> Limited<Refused> {
        let moves = self.moves(marking, effort)?;
        let mut accepted = SetId::NONE;
        for &(step, _) in moves.iter() {
            let own = self.preimage(SetId::ALL, step, Side::Over, effort)?.set;
            accepted = self.sets.or(accepted, own, effort)?;
        }
        if !self.sets.includes(accepted, set, effort)? {
            let set = self.sets.get(set).minus(&self.sets.get(accepted), effort)?;
            return Ok(Refused {
                set,
                has_only_samples: false,
            });
        }
        let rules = || moves.iter().map(|&(step, _)| &self.step(step).rule);
        let mut left = Union::none();
        if rules().any(|rule| rule.sampled.is_some()) {
            // Some value of an unknown lets each of them pass, but its true value may not.
            left = Union::clone(&self.sets.get(set));
            for rule in rules() {
                let is_removed = |var| match self.encoding().role(var) {
                    Role::Now(_) => false,
                    Role::Unknown(_) => !rule.is_faithful,
                    _ => true,
                };
                left = left.minus(&rule.relation.eliminate(is_removed, effort)?.set, effort)?;
            }
            left = self.rules.sample_unknowns(left, effort)?;
        }
        Ok(Refused {
            set: left,
            has_only_samples: true,
        })
    }

    /// A check on the text of the guards: none accepts the values if they stay as they are.
    fn seems_stuck(&self, run: &Run, ready: &[TransitionId]) -> bool {
        let accepts = |&one| self.subject.model.allows(one, &run.values, &run.values);
        !ready.iter().any(accepts)
    }
}

struct Refused {
    set: Union,
    /// Whether it has just a few examples of the values that are refused.
    has_only_samples: bool,
}
