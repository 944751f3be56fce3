//! Which solver is asked first, and how much of the budget each one gets.

use std::sync::{Arc, OnceLock};

use super::{Answer, Halt, QUICK_BUDGET};
use crate::base::cancel::{Cancel, Cancellable, Cancelled};
use crate::data::{Budget, Model, Problem, Relations, Solver, TransformerTable};
use crate::net::TransitionId;

/// On numbers up to this size, even a product has a small diagram.
const NARROW: u64 = 255;
/// Where diagrams are still to come, conditions get one part in this many of the budget.
const SHARES: u64 = 4;

/// A model with its relations, as each solver has them. Threads can share it.
pub(crate) struct Solvers {
    model: Arc<Model>,
    /// Set if no other solver may be asked.
    only: Option<Solver>,
    /// The one that is likely to give a verdict sooner.
    pub(super) preferred: Solver,
    relations: [OnceLock<Arc<Relations>>; 2],
}

impl Solvers {
    pub(crate) fn new(model: Model) -> Self {
        let magnitude = model.magnitude();
        // A property needs the exact summary, and that gives the verdict too.
        let suits_diagrams =
            magnitude.is_some_and(|most| most <= NARROW || !model.properties().is_empty());
        Self {
            only: magnitude.is_none().then_some(Solver::Conditions),
            preferred: if suits_diagrams {
                Solver::Diagrams
            } else {
                Solver::Conditions
            },
            model: Arc::new(model),
            relations: Default::default(),
        }
    }

    pub(crate) fn model(&self) -> &Model {
        &self.model
    }

    pub(super) fn relations(&self, solver: Solver) -> &Arc<Relations> {
        self.relations[solver as usize].get_or_init(|| Relations::new(self.model.clone(), solver))
    }

    /// Each turn of a solver, with its most work. Both get a short turn before a long one.
    fn turns(&self, first: Solver, nodes: u64) -> Vec<(Solver, u64)> {
        use Solver::{Conditions, Diagrams};
        if let Some(only) = self.only {
            return vec![(only, nodes)];
        }
        let second = if first == Diagrams {
            Conditions
        } else {
            Diagrams
        };
        let (short, long) = (QUICK_BUDGET.min(nodes / SHARES), nodes / SHARES);
        let mut turns = vec![(first, short), (second, short)];
        turns.extend((long > short).then_some((Conditions, long)));
        turns.push((Diagrams, nodes));
        turns
    }

    /// The first answer for which `is_complete` holds, or else any answer.
    pub(super) fn best<T>(
        &self,
        first: Solver,
        budget: &Budget,
        is_complete: impl Fn(&T) -> bool,
        ask: impl Fn(Solver, &Budget) -> Answer<T>,
    ) -> Answer<T> {
        let (mut best, mut beyond) = (Err(Halt::OverBudget(None)), Vec::new());
        for (solver, nodes) in self.turns(first, budget.left()) {
            if beyond.contains(&solver) {
                continue;
            }
            match budget.at_most(nodes, |share| ask(solver, share)) {
                Ok(answer) if !is_complete(&answer) => best = Ok(answer),
                Err(halt) if halt.is_limit() => {
                    beyond.extend(matches!(halt, Halt::Unknown(_)).then_some(solver));
                    best = best.or(Err(halt));
                }
                answer => return answer,
            }
        }
        best
    }

    pub(super) fn first<T>(
        &self,
        first: Solver,
        budget: &Budget,
        ask: impl Fn(Solver, &Budget) -> Answer<T>,
    ) -> Answer<T> {
        self.best(first, budget, |_| true, ask)
    }

    /// The warnings about single cases. Those that take too long are left out.
    pub(crate) fn lint(&self, nodes: u64, cancel: &Cancel) -> Cancellable<Vec<Problem>> {
        let budget = Budget::new(nodes / SHARES, cancel);
        let mut problems = Vec::new();
        for transition in (0..self.model.transition_count()).map(TransitionId::new) {
            let lint =
                |solver, share: &Budget| Ok(self.relations(solver).lint(transition, share)?);
            // One hard transition must not keep the others from their turns.
            match budget.at_most(budget.left() / 2, |share| {
                self.first(self.preferred, share, lint)
            }) {
                Err(Halt::Cancelled) => return Err(Cancelled),
                found => problems.extend(found.unwrap_or_default()),
            }
        }
        Ok(problems)
    }

    pub(crate) fn transformer_table(
        &self,
        transition: TransitionId,
        rows: usize,
        budget: &Budget,
    ) -> Answer<TransformerTable> {
        self.first(Solver::Diagrams, budget, |solver, share| {
            Ok(self
                .relations(solver)
                .transformer_table(transition, rows, share)?)
        })
    }
}
