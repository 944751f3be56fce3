//! What any net does from its initial marking: bounds, deadlocks, liveness and reversibility.

use num_bigint::BigUint;

use super::answer::{Answer, Example};
use super::explorer::Explorer;
use crate::analysis::symbolic::Set;
use crate::base::cancel::Cancellable;
use crate::net::{Marking, TransitionId};

#[derive(Debug)]
pub(crate) struct Behavior {
    pub(crate) initial: Marking,
    pub(crate) bounded: Answer<Example>,
    /// For each place, the most tokens that it ever holds.
    pub(crate) bounds: Option<Marking>,
    pub(crate) markings: Option<BigUint>,
    pub(crate) deadlock_free: Answer<Example>,
    /// A transition, and a marking from which it can never fire.
    pub(crate) live: Answer<(TransitionId, Example)>,
    pub(crate) dead_transitions: Option<Vec<TransitionId>>,
    /// A marking from which no run leads back to the initial one.
    pub(crate) reversible: Answer<Example>,
}

impl Behavior {
    /// The most tokens that any place ever holds.
    pub(crate) fn bound(&self) -> Option<u64> {
        let counts = self.bounds.as_ref()?.iter().map(|(_, tokens)| tokens);
        Some(counts.max().unwrap_or(0))
    }
}

impl Explorer<'_> {
    pub(super) fn behavior(&mut self) -> Cancellable<Behavior> {
        let bounds = self.ask_of_all(|space, all| space.bounds(all))?;
        let markings = self.ask_of_all(|space, all| space.count(all))?;
        let deadlock_free = self.deadlock_free()?;
        let dead_transitions = self.dead_transitions()?;
        let reversible = self.reversible(deadlock_free.evidence())?;
        let live = self.live(deadlock_free.evidence(), &dead_transitions, &reversible)?;
        Ok(Behavior {
            initial: self.initial.clone(),
            bounded: self.unless(self.growth.clone()),
            bounds,
            markings,
            deadlock_free,
            live,
            dead_transitions,
            reversible,
        })
    }

    /// That no evidence was found is a "yes" only if every marking was looked at.
    fn unless<Evidence>(&self, evidence: Option<Evidence>) -> Answer<Evidence> {
        match evidence {
            None if !self.is_complete => Answer::Unknown,
            evidence => Answer::unless(evidence),
        }
    }

    /// "No" if a question found markings, and unknown if it has no answer.
    pub(super) fn unless_any(&mut self, found: Option<Set>) -> Cancellable<Answer<Example>> {
        let Some(set) = found else {
            return Ok(Answer::Unknown);
        };
        let example = self.example(set)?;
        Ok(self.unless(example))
    }

    fn deadlock_free(&mut self) -> Cancellable<Answer<Example>> {
        let net = self.net;
        let is_dead = |marking: &Marking| {
            let mut transitions = net.transitions();
            !transitions.any(|one| net.is_enabled(one, |place| marking.tokens(place)))
        };
        if let Some(example) = self.nearby.find(is_dead) {
            return Ok(Answer::No(example));
        }
        let dead = self.ask(|space, reached| space.dead(reached))?;
        self.unless_any(dead)
    }

    /// The transitions for which the question says `false`, if more markings could not change that.
    pub(super) fn missing(&self, fires: Option<Vec<bool>>) -> Option<Vec<TransitionId>> {
        let fires = fires?;
        let missing = Vec::from_iter(self.net.transitions().filter(|one| !fires[one.index()]));
        (self.is_complete || missing.is_empty()).then_some(missing)
    }

    fn dead_transitions(&mut self) -> Cancellable<Option<Vec<TransitionId>>> {
        let fires = self.ask(|space, reached| space.firing_within(reached))?;
        Ok(self.missing(fires))
    }

    fn reversible(&mut self, deadlock: Option<&Example>) -> Cancellable<Answer<Example>> {
        let initial = self.initial;
        let without_return = self.ask_of_all(|space, all| {
            let start = space.only(initial)?;
            let returning = space.leading_to(start, all)?;
            space.difference(all, returning)
        })?;
        match deadlock {
            Some(dead) if without_return.is_none() && dead.marking != *initial => {
                Ok(Answer::No(dead.clone()))
            }
            _ => self.unless_any(without_return),
        }
    }

    fn live(
        &mut self,
        deadlock: Option<&Example>,
        dead: &Option<Vec<TransitionId>>,
        reversible: &Answer<Example>,
    ) -> Cancellable<Answer<(TransitionId, Example)>> {
        let Some(first) = self.net.transitions().next() else {
            return Ok(Answer::Yes);
        };
        if let Some(&never) = dead.iter().flatten().next() {
            let at_start = Example {
                marking: self.initial.clone(),
                trace: Some(Vec::new()),
                repeat_from: None,
            };
            return Ok(Answer::No((never, at_start)));
        }
        if let Some(example) = deadlock {
            return Ok(Answer::No((first, example.clone())));
        }
        if dead.is_some() && *reversible == Answer::Yes {
            return Ok(Answer::Yes);
        }
        let lost = self.ask_of_all(|space, all| {
            for transition in space.net.transitions() {
                let enabling = space.enabling(all, transition)?;
                let leading_there = space.leading_to(enabling, all)?;
                if leading_there != all {
                    return Ok(Some((transition, space.difference(all, leading_there)?)));
                }
            }
            Ok(None)
        })?;
        Ok(match lost {
            None => Answer::Unknown,
            Some(None) => Answer::Yes,
            Some(Some((transition, set))) => {
                Answer::unless(self.example(set)?.map(|example| (transition, example)))
            }
        })
    }
}
