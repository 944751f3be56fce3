//! The markings of one net under one order of its places.

use std::{panic, thread};

use rustc_hash::FxHashMap;

use super::forest::{Forest, Set};
use super::meter::{Halt, Meter, Metered};
use super::saturation::Moves;
use super::step::{Effect, StepId, Steps};
use crate::net::{Marking, Net, PlaceId};

/// The operations recurse once for each level. This is twice what a debug build needs for one.
const STACK_PER_LEVEL: usize = 8 << 10;
/// Any thread has room for this many levels.
const LEVELS_ON_ANY_STACK: usize = 32;

fn with_stack_for<T: Send>(levels: usize, task: impl FnOnce() -> Metered<T> + Send) -> Metered<T> {
    if levels <= LEVELS_ON_ANY_STACK {
        return task();
    }
    let builder =
        thread::Builder::new().stack_size((levels + LEVELS_ON_ANY_STACK) * STACK_PER_LEVEL);
    thread::scope(|scope| {
        let thread = builder
            .spawn_scoped(scope, task)
            .map_err(|_| Halt::Memory)?;
        thread
            .join()
            .unwrap_or_else(|cause| panic::resume_unwind(cause))
    })
}

/// A transition that adds tokens to a place is held back once the place has more than the *cap*.
/// So the search ends even in an unbounded net, and is complete if no place gets there.
pub(in crate::analysis) struct Space<'n> {
    pub(in crate::analysis) net: &'n Net,
    pub(in crate::analysis) initial: Marking,
    /// The place of each level.
    pub(super) order: Vec<PlaceId>,
    pub(super) level_of: Vec<usize>,
    pub(super) cap: u64,
    pub(super) forest: Forest,
    pub(super) steps: Steps,
    /// For each transition, its chain, and a chain that only tests whether it is enabled.
    pub(super) firings: Vec<StepId>,
    pub(super) conditions: Vec<StepId>,
    pub(super) starting_at: Vec<Vec<StepId>>,
    pub(super) reached: Option<Set>,
    pub(super) size_when_reached: usize,
    /// Names each list of tests that has been applied, for the table of results.
    pub(super) test_lists: FxHashMap<Vec<StepId>, u32>,
}

impl<'n> Space<'n> {
    pub(super) fn new(
        net: &'n Net,
        initial: Marking,
        order: Vec<PlaceId>,
        cap: u64,
        meter: Meter,
    ) -> Self {
        let mut level_of = vec![0; order.len()];
        for (level, place) in order.iter().enumerate() {
            level_of[place.index()] = level;
        }
        let mut steps = Steps::new(order.len());
        let (mut firings, mut conditions) = (Vec::new(), Vec::new());
        let mut starting_at = vec![Vec::new(); order.len()];
        for transition in net.transitions() {
            let (mut capped, mut tests) = (Vec::new(), Vec::new());
            for (place, mut effect) in Effect::all_of(net, transition) {
                let test = Effect::test(effect.least, effect.most);
                tests.extend((test != Effect::NONE).then_some((level_of[place], test)));
                if effect.adds_tokens() {
                    effect.most = effect.most.min(cap);
                }
                capped.push((level_of[place], effect));
            }
            let moves_tokens = capped.iter().any(|(_, effect)| effect.moves_tokens());
            let chain = steps.chain(capped);
            if moves_tokens {
                starting_at[steps.level(chain)].push(chain);
            }
            firings.push(chain);
            conditions.push(steps.chain(tests));
        }
        for chains in &mut starting_at {
            // Chains that work on the same places follow each other, so that each feeds the next.
            chains.sort_by_cached_key(|&chain| (Vec::from_iter(steps.levels(chain)), chain));
            chains.dedup();
        }
        Self {
            net,
            initial,
            order,
            level_of,
            cap,
            forest: Forest::new(meter),
            steps,
            firings,
            conditions,
            starting_at,
            reached: None,
            size_when_reached: 0,
            test_lists: FxHashMap::default(),
        }
    }

    /// Runs a task on a stack that is deep enough, and charges the meter. The task may spend up
    /// to `work`, and use the memory that `bytes_elsewhere` leave.
    pub(in crate::analysis) fn run<T: Send>(
        &mut self,
        meter: &mut Meter,
        work: usize,
        bytes_elsewhere: usize,
        task: impl FnOnce(&mut Self) -> Metered<T> + Send,
    ) -> Metered<T> {
        self.forest.meter = meter.part(work, bytes_elsewhere);
        let result = with_stack_for(self.order.len(), || task(self));
        meter.charge(self.forest.meter.spent());
        result
    }

    /// Tries a part of the running task. `None` if that part takes more than `work`.
    pub(super) fn attempt<T>(
        &mut self,
        work: usize,
        part: impl FnOnce(&mut Self) -> Metered<T>,
    ) -> Metered<Option<T>> {
        let inner = self.forest.meter.part(work, 0);
        let mut outer = std::mem::replace(&mut self.forest.meter, inner);
        let result = part(self);
        outer.charge(self.forest.meter.spent());
        self.forest.meter = outer;
        self.forest.meter.spend(0)?;
        match result {
            Err(Halt::Work) => Ok(None),
            other => other.map(Some),
        }
    }

    pub(super) fn by_level(&self, marking: &Marking) -> Vec<u64> {
        let tokens = |&place: &PlaceId| marking.tokens(place);
        self.order.iter().map(tokens).collect()
    }

    pub(super) fn marking(&self, by_level: &[u64]) -> Marking {
        let counts = by_level.iter().copied();
        self.order.iter().copied().zip(counts).collect()
    }

    pub(super) fn saturate(&mut self, from: &Marking, cost: u32) -> Metered<Set> {
        let marking = self.by_level(from);
        let moves = Moves {
            steps: &self.steps,
            starting_at: &self.starting_at,
        };
        moves.reach(&mut self.forest, &marking, cost)
    }

    /// The markings that can be reached under the cap.
    pub(in crate::analysis) fn reachable(&mut self) -> Metered<Set> {
        if let Some(reached) = self.reached {
            return Ok(reached);
        }
        let reached = self.saturate(&self.initial.clone(), 0)?;
        self.size_when_reached = self.forest.size();
        Ok(*self.reached.insert(reached))
    }

    /// The markings of `within` from which a run inside it leads to `target`, a part of it.
    pub(in crate::analysis) fn leading_to(&mut self, target: Set, within: Set) -> Metered<Set> {
        let moves = Moves {
            steps: &self.steps,
            starting_at: &self.starting_at,
        };
        moves.reach_backward(&mut self.forest, 0, target, within)
    }
}
