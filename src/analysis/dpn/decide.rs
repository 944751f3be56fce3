//! The order in which faults and proofs are looked for.

use super::Subject;
use super::backward::Finishing;
use super::faults::Doomed;
use super::forward::Exploration;
use super::properties;
use super::reduction::accepts_all;
use super::report::{Fault, Obstacle, Outcome, Report, Verdict};
use super::sets::SetId;
use super::system::{MarkingId, Methods, Side, System};
use crate::base::cancel::{Cancel, Cancellable};
use crate::data::dpn::Rules;
use crate::data::linear::{Effort, Halt, Limited};
use crate::net::{Marking, TransitionId};

/// No search needs to end, so each gets a share of the budget: in each attempt, the budget
/// divided by one of these. An attempt finds what the one before has worked out in the caches.
const ATTEMPTS: [u64; 3] = [256, 24, 3];
/// How many states that seem unable to finish are examined in an attempt.
const MOST_SUSPECTS: usize = 6;
/// A loop that has brought new values this often is named as the reason for no answer.
const SUSPICIOUS_ROUNDS: u32 = 8;

/// `steps` is the budget of the verdict. The properties together get as much again.
pub(crate) fn decide(subject: Subject<'_>, steps: u64, cancel: &Cancel) -> Cancellable<Report> {
    decide_with(subject, Methods::default(), steps, cancel)
}

pub(super) fn decide_with(
    subject: Subject<'_>,
    methods: Methods,
    steps: u64,
    cancel: &Cancel,
) -> Cancellable<Report> {
    let undecided = |obstacle| Report {
        verdict: Verdict::Undecided(obstacle),
        properties: subject
            .model
            .properties()
            .iter()
            .map(|_| Outcome::Undecided(obstacle))
            .collect(),
    };
    if !subject.model.is_clear() {
        return Ok(undecided(Obstacle::Problems));
    }
    let effort = Effort::new(steps, cancel);
    let Some(rules) = effort.within(steps, |effort| Rules::new(subject.model, effort))? else {
        return Ok(undecided(Obstacle::Size));
    };
    let mut obstacle = Obstacle::Size;
    let verdict = effort.within(steps, |effort| {
        let mut system = System::new(subject, &rules, &[], methods, effort)?;
        if subject.is_sound_without_data && system.never_refuses(effort)? {
            return Ok(Verdict::Sound);
        }
        for divisor in ATTEMPTS {
            let mut attempt = Attempt {
                system: &mut system,
                steps: steps / divisor,
                obstacle: &mut obstacle,
                effort,
            };
            if let Some(verdict) = attempt.run()? {
                return Ok(verdict);
            }
        }
        Err(Halt::Exhausted)
    })?;
    Ok(Report {
        verdict: verdict.unwrap_or(Verdict::Undecided(obstacle)),
        properties: properties::check(subject, &rules, methods, &Effort::new(steps, cancel))?,
    })
}

struct Attempt<'s, 'a> {
    system: &'s mut System<'a>,
    /// For each search.
    steps: u64,
    /// Why there is no verdict so far.
    obstacle: &'s mut Obstacle,
    effort: &'s Effort,
}

impl Attempt<'_, '_> {
    fn run(&mut self) -> Limited<Option<Verdict>> {
        let found = self.explore(Side::Under)?;
        if self.effort.left() > 0 {
            *self.obstacle = self.system.obstacle(&found, None);
        }
        let mut faults = self.plain_faults(&found)?;
        if !faults.is_empty() {
            if found.is_closed() {
                faults.extend(self.try_to(|system, effort| system.dead(&found, effort))?);
            }
            return Ok(Some(Verdict::Unsound(faults)));
        }
        let widened;
        let mut all = &found;
        if !found.is_closed() || !self.system.methods.trusts_exact_sets {
            widened = self.explore(Side::Over)?;
            all = if widened.is_closed() {
                &widened
            } else {
                &found
            };
        }
        let finishing = Finishing::new(self.system, all, self.steps, self.effort)?;
        if all.is_closed() && finishing.has_all() && found.fired.is_full() {
            return Ok(Some(Verdict::Sound));
        }
        if found.is_closed() && self.effort.left() > 0 {
            *self.obstacle = self.system.obstacle(&found, Some(&finishing));
        }
        if !finishing.has_all() {
            faults.extend(self.endless(&found, all, &finishing)?);
        }
        if all.is_closed() {
            faults.extend(self.try_to(|system, effort| system.dead(all, effort))?);
        }
        Ok((!faults.is_empty()).then_some(Verdict::Unsound(faults)))
    }

    /// Gives some work its share of the budget. It has no result if that is too little.
    fn try_to<T: Default>(
        &mut self,
        work: impl FnOnce(&mut System<'_>, &Effort) -> Limited<T>,
    ) -> Cancellable<T> {
        let result = self
            .effort
            .within(self.steps, |effort| work(self.system, effort))?;
        Ok(result.unwrap_or_default())
    }

    fn explore(&mut self, side: Side) -> Cancellable<Exploration> {
        let (start, goal) = (self.system.start(), &self.system.subject.boundary.goal);
        let is_overshot = |marking: &Marking| goal.is_overshot(marking);
        Exploration::new(
            self.system,
            start,
            side,
            &is_overshot,
            self.steps,
            self.effort,
        )
    }

    /// The faults that one run shows.
    fn plain_faults(&mut self, found: &Exploration) -> Cancellable<Vec<Fault>> {
        let mut faults = Vec::new();
        let has_finished = self.try_to(|system, effort| {
            faults.extend(system.improper_completion(found, effort)?);
            system.find_stuck(found, &mut faults, effort).map(|()| true)
        })?;
        if !has_finished && (found.is_closed() || found.stopped_at.is_some()) {
            *self.obstacle = Obstacle::LongRun;
        }
        if faults.is_empty() && !found.is_complete {
            faults.extend(self.try_to(|system, effort| system.unbounded(found, effort))?);
        }
        Ok(faults)
    }

    fn endless(
        &mut self,
        found: &Exploration,
        all: &Exploration,
        finishing: &Finishing,
    ) -> Cancellable<Option<Fault>> {
        let open = || {
            all.states()
                .filter(|&(marking, _)| finishing.at(marking) != SetId::ALL)
        };
        if all.is_closed() && finishing.is_final() {
            let fault = self.try_to(|system, effort| {
                let mut doomed = Doomed::default();
                for (marking, reached) in open() {
                    let can_finish = system.sets.get(finishing.at(marking));
                    let others = system.sets.get(reached).minus(&can_finish, effort)?;
                    doomed.insert(marking, system.sets.store(others));
                }
                system.endless(found, &doomed, effort)
            })?;
            if fault.is_none() && found.is_closed() {
                *self.obstacle = Obstacle::LongRun;
            }
            return Ok(fault);
        }
        let mut suspects: Vec<(MarkingId, SetId)> = found
            .visits
            .iter()
            .map(|one| (one.marking, one.set))
            .collect();
        suspects.retain(|&(marking, _)| finishing.at(marking) != SetId::ALL);
        let stride = suspects.len().div_ceil(MOST_SUSPECTS).max(1);
        self.try_to(|system, effort| {
            let steps = effort.left() / (MOST_SUSPECTS as u64 + 1);
            for &(marking, set) in suspects.iter().step_by(stride) {
                let can_finish = system.sets.get(finishing.at(marking));
                let Some(values) = system.sets.get(set).point_outside(&can_finish, effort)? else {
                    continue;
                };
                let start = (marking, system.sets.store(system.only(&values, marking)));
                let goal = &system.subject.boundary.goal;
                let is_final = |marking: &Marking| goal.is_reached(marking);
                let future = Exploration::new(system, start, Side::Over, &is_final, steps, effort)?;
                if future.is_closed() {
                    return system.endless(found, &future.states().collect(), effort);
                }
            }
            Ok(None)
        })
    }
}

impl System<'_> {
    /// Whether each transition can fire whenever it has its tokens.
    fn never_refuses(&self, effort: &Effort) -> Limited<bool> {
        for transition in self.subject.net.transitions() {
            if !accepts_all(&[transition], self.rules, &self.slice, effort)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The most likely reason why these searches have not settled a question.
    pub(super) fn obstacle(&self, found: &Exploration, finishing: Option<&Finishing>) -> Obstacle {
        let is_not_linear = |one: &TransitionId| self.slice.rules[one.index()].sampled.is_some();
        let busiest = finishing.map_or_else(|| found.busiest_loop(self), Finishing::busiest_loop);
        match (self.subject.net.transitions().find(is_not_linear), busiest) {
            (Some(transition), _) => Obstacle::NotLinear(transition),
            (_, Some((rounds, transition))) if rounds >= SUSPICIOUS_ROUNDS => {
                Obstacle::Loop(transition)
            }
            _ if !found.is_exact || finishing.is_some_and(|one| !one.is_exact()) => Obstacle::Mixed,
            _ => Obstacle::Size,
        }
    }
}
