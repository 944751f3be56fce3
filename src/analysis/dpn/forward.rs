//! Follows the values forwards, breadth first, to find the states that can be reached.

use std::collections::VecDeque;

use fixedbitset::FixedBitSet;

use super::sets::SetId;
use super::system::{MarkingId, Side, StepId, System};
use crate::base::cancel::Cancellable;
use crate::data::linear::{Effort, Limited};
use crate::net::{Marking, TransitionId};

/// Values that come to a marking by one step.
#[derive(Clone, Copy)]
pub(super) struct Arrival {
    pub(super) set: SetId,
    /// The index of the visit that the step was taken from. `None` at the start.
    pub(super) from: Option<(usize, StepId)>,
}

/// New values at one marking, which are followed together.
pub(super) struct Visit {
    pub(super) marking: MarkingId,
    /// The union of the arrivals.
    pub(super) set: SetId,
    pub(super) arrivals: Vec<Arrival>,
}

#[derive(Clone, Default)]
struct Progress {
    reached: SetId,
    /// The visit that is still to be followed.
    waiting: Option<usize>,
    /// How often a loop has brought new values.
    rounds: u32,
}

pub(super) struct Exploration {
    side: Side,
    progress: Vec<Progress>,
    pub(super) visits: Vec<Visit>,
    /// The transitions that have fired.
    pub(super) fired: FixedBitSet,
    /// The visit at whose marking it was told to stop.
    pub(super) stopped_at: Option<usize>,
    /// Whether no step leads out of what it has reached, as far as its side can tell.
    pub(super) is_complete: bool,
    pub(super) is_exact: bool,
}

impl Exploration {
    /// Goes on for at most `steps`, or until `stops_at` accepts a marking.
    pub(super) fn new(
        system: &mut System<'_>,
        start: (MarkingId, SetId),
        side: Side,
        stops_at: &dyn Fn(&Marking) -> bool,
        steps: u64,
        effort: &Effort,
    ) -> Cancellable<Self> {
        let mut exploration = Self {
            side,
            progress: Vec::new(),
            visits: Vec::new(),
            fired: FixedBitSet::with_capacity(system.subject.net.transition_count()),
            stopped_at: None,
            is_complete: false,
            is_exact: true,
        };
        effort.within(steps, |effort| {
            exploration.run(system, start, stops_at, effort)
        })?;
        Ok(exploration)
    }

    /// Whether it has every state that can be reached.
    pub(super) fn is_closed(&self) -> bool {
        self.is_complete && (self.is_exact || self.side == Side::Over)
    }

    pub(super) fn reached(&self, marking: MarkingId) -> SetId {
        self.progress
            .get(marking.index())
            .map_or(SetId::NONE, |progress| progress.reached)
    }

    /// Each marking that it has reached, with the values there.
    pub(super) fn states(&self) -> impl Iterator<Item = (MarkingId, SetId)> {
        let all = self.progress.iter().enumerate();
        all.map(|(index, progress)| (MarkingId::new(index), progress.reached))
            .filter(|&(_, set)| set != SetId::NONE)
    }

    /// A transition of the loop that has brought new values most often.
    pub(super) fn busiest_loop(&self, system: &System<'_>) -> Option<(u32, TransitionId)> {
        let rounds = |visit: &&Visit| self.progress[visit.marking.index()].rounds;
        let visit = self.visits.iter().max_by_key(rounds)?;
        let arrivals = visit.arrivals.iter();
        let transition = arrivals
            .filter_map(|one| system.transition(one.from?.1))
            .next()?;
        Some((rounds(&visit), transition))
    }

    /// The visits before this one on a way to it, the latest first, each with its step.
    pub(super) fn ancestors(&self, visit: usize) -> impl Iterator<Item = (usize, StepId)> {
        let before = |visit: usize| self.visits[visit].arrivals[0].from;
        std::iter::successors(before(visit), move |&(earlier, _)| before(earlier))
    }

    fn run(
        &mut self,
        system: &mut System<'_>,
        (first, set): (MarkingId, SetId),
        stops_at: &dyn Fn(&Marking) -> bool,
        effort: &Effort,
    ) -> Limited<()> {
        let mut queue =
            VecDeque::from_iter(self.arrive(system, first, Arrival { set, from: None }, effort)?);
        while let Some(index) = queue.pop_front() {
            let Visit { marking, set, .. } = self.visits[index];
            self.progress[marking.index()].waiting = None;
            if stops_at(system.marking(marking)) {
                self.stopped_at = Some(index);
                return Ok(());
            }
            let mut moves = system.moves(marking, effort)?.to_vec();
            if self.side == Side::Under {
                moves.extend(system.loops(marking).iter().map(|&step| (step, marking)));
            }
            for (step, target) in moves {
                let image = system.image(set, step, target, self.side, effort)?;
                if let Some(transition) = system.transition(step) {
                    self.is_exact &= image.is_exact;
                    if image.set != SetId::NONE {
                        self.fired.insert(transition.index());
                    }
                }
                let arrival = Arrival {
                    set: image.set,
                    from: Some((index, step)),
                };
                queue.extend(self.arrive(system, target, arrival, effort)?);
            }
        }
        self.is_complete = true;
        Ok(())
    }

    /// Records values at a marking. Returns the visit that will follow them, if that is new.
    fn arrive(
        &mut self,
        system: &mut System<'_>,
        marking: MarkingId,
        mut arrival: Arrival,
        effort: &Effort,
    ) -> Limited<Option<usize>> {
        if self.progress.len() <= marking.index() {
            self.progress
                .resize(marking.index() + 1, Progress::default());
        }
        let old = self.reached(marking);
        if system.sets.includes(old, arrival.set, effort)? {
            return Ok(None);
        }
        // Every cycle has a step to a marking that was found no later than the one before.
        let back_step = arrival
            .from
            .filter(|&(from, _)| marking <= self.visits[from].marking);
        let rounds = self.progress[marking.index()].rounds + u32::from(back_step.is_some());
        let reached = match (back_step, self.side) {
            (Some(_), Side::Over) if rounds > system.methods.widens_after => {
                let widened = system
                    .sets
                    .get(old)
                    .widened(&system.sets.get(arrival.set), effort)?;
                arrival.set = system.sets.store(widened);
                self.is_exact = false;
                arrival.set
            }
            (Some(step), Side::Under) if system.should_accelerate(rounds) => {
                if let Some(cycle) = self.cycle(system, marking, step, effort)? {
                    system.accelerate(marking, &cycle, &system.sets.get(arrival.set), effort)?;
                }
                system.sets.or(old, arrival.set, effort)?
            }
            _ => system.sets.or(old, arrival.set, effort)?,
        };
        let progress = &mut self.progress[marking.index()];
        if let Some(waiting) = progress.waiting {
            let visit = &mut self.visits[waiting];
            visit.set = system.sets.or(visit.set, arrival.set, effort)?;
            visit.arrivals.push(arrival);
            (progress.reached, progress.rounds) = (reached, rounds);
            return Ok(None);
        }
        *progress = Progress {
            reached,
            rounds,
            waiting: Some(self.visits.len()),
        };
        self.visits.push(Visit {
            marking,
            set: arrival.set,
            arrivals: vec![arrival],
        });
        Ok(progress.waiting)
    }

    /// The transitions that have led from the marking back to it, if the way passed it before.
    fn cycle(
        &self,
        system: &System<'_>,
        marking: MarkingId,
        last: (usize, StepId),
        effort: &Effort,
    ) -> Limited<Option<Vec<TransitionId>>> {
        let mut cycle = Vec::new();
        for (visit, step) in std::iter::once(last).chain(self.ancestors(last.0)) {
            effort.spend(1)?;
            cycle.extend(system.transition(step));
            if self.visits[visit].marking == marking && !cycle.is_empty() {
                cycle.reverse();
                return Ok(Some(cycle));
            }
        }
        Ok(None)
    }
}
