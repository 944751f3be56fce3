//! Transitions as chains of steps, one for each level that they touch, from the top down.
//!
//! Chains that end alike share their ends. So the tasks that take one clerk share all the work
//! on the levels between them and the clerk.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use crate::base::index::index_type;
use crate::net::{ArcKind, Net, NetArc, TransitionId};

index_type!(StepId);

/// What all the arcs between one transition and one place need and do.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Effect {
    /// The place must hold from `least` to `most` tokens.
    pub(super) least: u64,
    pub(super) most: u64,
    /// What it holds afterwards, if it held `least` before.
    after_least: u64,
    pub(super) resets: bool,
}

impl Effect {
    pub(super) const NONE: Self = Self::test(0, u64::MAX);

    /// Moves no token.
    pub(super) const fn test(least: u64, most: u64) -> Self {
        Self {
            least,
            most,
            after_least: least,
            resets: false,
        }
    }

    /// The arcs that move tokens must come in the order in which they act.
    fn of_arcs(arcs: &[NetArc]) -> Self {
        let mut effect = Self::NONE;
        for arc in arcs {
            let weight = u64::from(arc.weight);
            match arc.kind {
                ArcKind::Input | ArcKind::Read => effect.least = effect.least.max(weight),
                ArcKind::Inhibitor if weight == 0 => effect = Self::test(effect.least.max(1), 0),
                ArcKind::Inhibitor => effect.most = weight - 1,
                ArcKind::Reset => effect.resets = true,
                ArcKind::Output => {}
            }
        }
        let apply = |tokens, arc: &NetArc| arc.applied_to(tokens);
        effect.after_least = arcs.iter().fold(effect.least, apply);
        effect
    }

    /// The tokens after a firing. `None` if these tokens do not let the transition fire.
    #[inline]
    pub(super) fn apply(&self, tokens: u64) -> Option<u64> {
        let kept = |tokens| if self.resets { 0 } else { tokens - self.least };
        (self.least <= tokens && tokens <= self.most).then(|| self.after_least + kept(tokens))
    }

    /// The tokens before a firing that left these. It means nothing if the place is reset.
    pub(super) fn undo(&self, tokens: u64) -> Option<u64> {
        Some(tokens.checked_sub(self.after_least)? + self.least)
    }

    pub(super) fn adds_tokens(&self) -> bool {
        !self.resets && self.after_least > self.least
    }

    pub(super) fn moves_tokens(&self) -> bool {
        self.resets || self.after_least != self.least
    }

    /// The transition's effect on each place that it has an arc with, by the place's index.
    pub(super) fn all_of(net: &Net, transition: TransitionId) -> Vec<(usize, Self)> {
        let special = net.special_arcs(transition).iter();
        let tests = special.filter(|arc| arc.kind != ArcKind::Reset);
        let mut arcs: Vec<NetArc> = tests.chain(net.effects(transition)).copied().collect();
        arcs.sort_by_key(|arc| arc.place);
        arcs.chunk_by(|a, b| a.place == b.place)
            .map(|arcs| (arcs[0].place.index(), Self::of_arcs(arcs)))
            .collect()
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Step {
    pub(super) level: usize,
    effect: Effect,
    next: StepId,
}

pub(super) struct Steps(IndexSet<Step, FxBuildHasher>);

impl Steps {
    /// The end of every chain. It lies on the level of the leaf.
    pub(super) const END: StepId = StepId::new(0);

    pub(super) fn new(levels: usize) -> Self {
        let end = Step {
            level: levels,
            effect: Effect::NONE,
            next: Self::END,
        };
        Self([end].into_iter().collect())
    }

    /// The first step of the chain with these effects, each given with its level.
    pub(super) fn chain(&mut self, mut effects: Vec<(usize, Effect)>) -> StepId {
        effects.sort_unstable_by_key(|&(level, _)| level);
        let prepend = |next, (level, effect)| {
            let step = Step {
                level,
                effect,
                next,
            };
            StepId::new(self.0.insert_full(step).0)
        };
        effects.into_iter().rev().fold(Self::END, prepend)
    }

    pub(super) fn level(&self, step: StepId) -> usize {
        self.0[step.index()].level
    }

    /// What a chain does on a level at or above its first step, and what is left of it below.
    #[inline]
    pub(super) fn at(&self, step: StepId, level: usize) -> (Effect, StepId) {
        let first = &self.0[step.index()];
        if first.level == level {
            (first.effect, first.next)
        } else {
            (Effect::NONE, step)
        }
    }

    /// The levels of the chain's steps.
    pub(super) fn levels(&self, step: StepId) -> impl Iterator<Item = usize> {
        let steps = std::iter::successors(Some(step), |step| Some(self.0[step.index()].next));
        steps
            .take_while(|&step| step != Self::END)
            .map(|step| self.level(step))
    }

    /// For each level, how many different chains are under way there.
    pub(super) fn load(&self) -> Vec<usize> {
        let mut highest: Vec<usize> = self.0.iter().map(|step| step.level).collect();
        for step in &self.0 {
            let from = &mut highest[step.next.index()];
            *from = (*from).min(step.level + 1);
        }
        let mut changes = vec![0isize; self.level(Self::END) + 1];
        for (step, from) in self.0.iter().zip(highest).skip(1) {
            changes[from] += 1;
            changes[step.level + 1] -= 1;
        }
        let running_sum = |sum: &mut isize, change: isize| {
            *sum += change;
            Some(sum.unsigned_abs())
        };
        changes.into_iter().scan(0, running_sum).collect()
    }
}
