//! Follows the values backwards from the final markings, to find the states that can finish.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::forward::Exploration;
use super::sets::SetId;
use super::system::{MarkingId, Side, StepId, System};
use crate::base::cancel::Cancellable;
use crate::data::dpn::Role;
use crate::data::linear::{Effort, Limited};
use crate::net::TransitionId;

#[derive(Default)]
struct Progress {
    /// The steps that lead here, each with the marking that it is taken at.
    incoming: Vec<(StepId, MarkingId)>,
    /// It says nothing about values that are not reached.
    can_finish: SetId,
    /// Values that can finish if some unknowns have certain values.
    might_finish: SetId,
    /// The transition that has last shown more values to finish, and the marking after it.
    onward: Option<(TransitionId, MarkingId)>,
    rounds: u32,
    is_queued: bool,
}

/// The states of an exploration from which a final marking can be reached. If the exploration
/// is not closed, they are only an estimate.
pub(super) struct Finishing {
    progress: FxHashMap<MarkingId, Progress>,
    queue: VecDeque<MarkingId>,
    is_exact: bool,
    has_converged: bool,
}

impl Finishing {
    pub(super) fn new(
        system: &mut System<'_>,
        reached: &Exploration,
        steps: u64,
        effort: &Effort,
    ) -> Cancellable<Self> {
        let mut finishing = Self {
            progress: reached
                .states()
                .map(|(marking, _)| (marking, Progress::default()))
                .collect(),
            queue: VecDeque::new(),
            is_exact: true,
            has_converged: false,
        };
        effort.within(steps, |effort| finishing.run(system, reached, effort))?;
        Ok(finishing)
    }

    /// It is [`SetId::ALL`] if all values that reach the marking can finish.
    pub(super) fn at(&self, marking: MarkingId) -> SetId {
        self.progress
            .get(&marking)
            .map_or(SetId::NONE, |progress| progress.can_finish)
    }

    pub(super) fn has_all(&self) -> bool {
        self.progress
            .values()
            .all(|progress| progress.can_finish == SetId::ALL)
    }

    /// Whether the other states surely cannot finish.
    pub(super) fn is_final(&self) -> bool {
        self.is_exact && self.has_converged
    }

    pub(super) fn is_exact(&self) -> bool {
        self.is_exact
    }

    /// A transition of the loop that has shown more values to finish most often.
    pub(super) fn busiest_loop(&self) -> Option<(u32, TransitionId)> {
        self.progress
            .values()
            .filter_map(|one| Some((one.rounds, one.onward?.0)))
            .max()
    }

    fn of(&mut self, marking: MarkingId) -> &mut Progress {
        self.progress
            .get_mut(&marking)
            .expect("the marking is reached")
    }

    fn run(
        &mut self,
        system: &mut System<'_>,
        reached: &Exploration,
        effort: &Effort,
    ) -> Limited<()> {
        for (marking, _) in reached.states() {
            effort.spend(2)?;
            for &(step, target) in system.moves(marking, effort)?.iter() {
                if let Some(progress) = self.progress.get_mut(&target) {
                    progress.incoming.push((step, marking));
                }
            }
            if system.is_final(marking) {
                self.of(marking).can_finish = SetId::ALL;
                self.queue.push_back(marking);
            }
        }
        while let Some(target) = self.queue.pop_front() {
            self.of(target).is_queued = false;
            let mut incoming = self.of(target).incoming.clone();
            incoming.extend(system.loops(target).iter().map(|&step| (step, target)));
            for (step, marking) in incoming {
                if self.at(marking) != SetId::ALL {
                    self.pull(
                        system,
                        (marking, reached.reached(marking)),
                        step,
                        target,
                        effort,
                    )?;
                }
            }
        }
        self.has_converged = true;
        Ok(())
    }

    /// Adds the values at `marking` that the step takes to those that can finish at `target`.
    fn pull(
        &mut self,
        system: &mut System<'_>,
        (marking, reached): (MarkingId, SetId),
        step: StepId,
        target: MarkingId,
        effort: &Effort,
    ) -> Limited<()> {
        let before = system.preimage(self.at(target), step, Side::Under, effort)?;
        let transition = system.transition(step);
        self.is_exact &= before.is_exact || transition.is_none();
        let progress = self.of(marking);
        let mut new = before.set;
        if system.step(step).rule.sampled.is_some() {
            progress.might_finish = system.sets.or(progress.might_finish, new, effort)?;
            new = whatever_the_unknowns(system, progress.might_finish, effort)?;
        }
        if system
            .sets
            .includes_both(progress.can_finish, new, reached, effort)?
        {
            return Ok(());
        }
        let all = system.sets.or(progress.can_finish, new, effort)?;
        progress.can_finish = if system.sets.includes(all, reached, effort)? {
            SetId::ALL
        } else {
            all
        };
        let needs_queueing = !std::mem::replace(&mut progress.is_queued, true);
        let mut is_stubborn = false;
        if let Some(transition) = transition {
            progress.onward = Some((transition, target));
            progress.rounds += u32::from(target <= marking);
            is_stubborn = target <= marking
                && progress.can_finish != SetId::ALL
                && system.should_accelerate(progress.rounds);
        }
        if needs_queueing {
            self.queue.push_back(marking);
        }
        if is_stubborn && let Some(cycle) = self.cycle(marking, effort)? {
            let new_values = system
                .sets
                .get(new)
                .and(&system.sets.get(reached), effort)?;
            system.accelerate(marking, &cycle, &new_values, effort)?;
        }
        Ok(())
    }

    /// The loop along which new values have come to the marking.
    fn cycle(&self, marking: MarkingId, effort: &Effort) -> Limited<Option<Vec<TransitionId>>> {
        let (mut cycle, mut at) = (Vec::new(), marking);
        while let Some((transition, next)) = self.progress[&at].onward
            && cycle.len() < self.progress.len()
        {
            effort.spend(1)?;
            cycle.push(transition);
            if next == marking {
                return Ok(Some(cycle));
            }
            at = next;
        }
        Ok(None)
    }
}

/// The values that are in the set for all values of its unknowns.
fn whatever_the_unknowns(system: &mut System<'_>, set: SetId, effort: &Effort) -> Limited<SetId> {
    let is_unknown = |var| matches!(system.encoding().role(var), Role::Unknown(_));
    let outside = system
        .sets
        .get(set)
        .complement(effort)?
        .eliminate(is_unknown, effort)?;
    Ok(system
        .sets
        .store(outside.set.complement(effort)?.simplified(effort)?))
}
