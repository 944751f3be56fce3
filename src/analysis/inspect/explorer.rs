//! The reachable markings of a net, as far as the budget goes, ready for questions.

use super::answer::{Allowance, Example, if_affordable};
use super::nearby::Nearby;
use crate::analysis::symbolic::{Exploration, Halt, Metered, Set, Space};
use crate::base::cancel::Cancellable;
use crate::net::{Marking, Net};

/// The listing gets this fraction of the budget: by default, some milliseconds.
const LISTING_SHARE: usize = 64;
/// An unbounded net has few answers to give, so its markings get this fraction.
const UNBOUNDED_SHARE: usize = 16;
/// Each later question gets this fraction. It builds on the work of those before it.
const QUESTION_SHARE: usize = 2;
/// The orders race in slices that double, from one that is enough for a small net.
const FIRST_SLICE: usize = 200_000;

pub(super) struct Explorer<'a> {
    pub(super) net: &'a Net,
    pub(super) initial: &'a Marking,
    pub(super) nearby: Nearby,
    /// Shows that the net is unbounded.
    pub(super) growth: Option<Example>,
    /// Whether the space has every reachable marking. Otherwise it has some.
    pub(super) is_complete: bool,
    space: Option<Space<'a>>,
    allowance: Allowance<'a>,
}

impl<'a> Explorer<'a> {
    pub(super) fn new(
        net: &'a Net,
        initial: &'a Marking,
        allowance: Allowance<'a>,
    ) -> Cancellable<Self> {
        let mut nearby = Nearby::new(initial);
        let mut meter = allowance.meter(allowance.work() / LISTING_SHARE);
        if_affordable(nearby.extend(net, &mut meter))?;
        let mut explorer = Self {
            net,
            initial,
            growth: nearby.growth.take(),
            nearby,
            is_complete: false,
            space: None,
            allowance,
        };
        if_affordable(explorer.explore())?;
        Ok(explorer)
    }

    fn explore(&mut self) -> Metered<()> {
        let is_unbounded = self.growth.is_some();
        // Whether the markings are complete, and else a run that shows that they never will be.
        let task = |space: &mut Space<'_>| {
            if space.overfull()?.is_empty() {
                return Ok(Some((true, None)));
            }
            if is_unbounded {
                return Ok(Some((false, None)));
            }
            Ok(space.growing_run()?.map(|run| (false, Some(run))))
        };
        let mut exploration = Exploration::new(self.net, self.initial);
        let mut left = self.allowance.work() / if is_unbounded { UNBOUNDED_SHARE } else { 1 };
        let mut slice = FIRST_SLICE;
        let (is_complete, growth) = loop {
            slice = slice.min(left);
            left -= slice;
            match exploration.advance(&mut self.allowance.meter(slice), task) {
                Err(Halt::Work) if left > 0 => slice = slice.saturating_mul(2),
                result => break result?,
            }
        };
        self.is_complete = is_complete;
        self.growth = self.growth.take().or(growth.map(Example::from));
        self.space = exploration.into_space();
        Ok(())
    }

    /// The question is given the markings that were reached. `None` if the budget runs out.
    pub(super) fn ask<T: Send>(
        &mut self,
        question: impl FnOnce(&mut Space<'a>, Set) -> Metered<T> + Send,
    ) -> Cancellable<Option<T>> {
        let Some(space) = &mut self.space else {
            return Ok(None);
        };
        let work = self.allowance.work() / QUESTION_SHARE;
        let task = |space: &mut Space<'a>| {
            let reachable = space.reachable()?;
            question(space, reachable)
        };
        if_affordable(space.run(&mut self.allowance.meter(work), work, 0, task))
    }

    /// As [`Self::ask`], for a question that only all reachable markings can answer.
    pub(super) fn ask_of_all<T: Send>(
        &mut self,
        question: impl FnOnce(&mut Space<'a>, Set) -> Metered<T> + Send,
    ) -> Cancellable<Option<T>> {
        match self.is_complete {
            true => self.ask(question),
            false => Ok(None),
        }
    }

    /// A nearest marking of a set that a question gave. `None` if the set is empty.
    pub(super) fn example(&mut self, set: Set) -> Cancellable<Option<Example>> {
        let Some(space) = self.space.as_ref().filter(|_| set != Set::EMPTY) else {
            return Ok(None);
        };
        if let Some(example) = self.nearby.find(|marking| space.contains(set, marking)) {
            return Ok(Some(example));
        }
        let without_run = Example {
            marking: space.pick(set),
            trace: None,
            repeat_from: None,
        };
        let run = self.ask(|space, _| space.run_to(set))?;
        Ok(Some(run.map_or(without_run, Example::from)))
    }
}
