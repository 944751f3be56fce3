//! How much work a solver may do, and why it may have no answer.

use std::cell::Cell;

use crate::base::cancel::Cancel;
use crate::data::linear::{Effort, Halt};

/// Why a solver has no answer.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Stop {
    Cancelled,
    OverBudget,
    /// The question is beyond this solver, whatever the budget.
    Unknown,
}

impl From<Halt> for Stop {
    fn from(halt: Halt) -> Self {
        match halt {
            Halt::Cancelled => Stop::Cancelled,
            Halt::Exhausted => Stop::OverBudget,
        }
    }
}

pub(crate) type Bounded<T> = Result<T, Stop>;

/// The work that may still be done. The unit is one visit of a decision diagram node.
#[derive(Debug)]
pub(crate) struct Budget<'c> {
    whole: u64,
    left: Cell<u64>,
    cancel: &'c Cancel,
}

/// One operation holds all the nodes that it visits in memory. It may visit a tenth of a large
/// budget, and always this many.
const ALWAYS_AT_ONCE: u64 = 4_000_000;

/// What an operation on conditions costs before its first step.
const LINEAR_OVERHEAD: usize = 20;

impl<'c> Budget<'c> {
    pub(crate) fn new(nodes: u64, cancel: &'c Cancel) -> Self {
        Self {
            whole: nodes,
            left: Cell::new(nodes),
            cancel,
        }
    }

    /// A new budget, as large as this one was at first.
    pub(crate) fn again(&self) -> Self {
        Self::new(self.whole, self.cancel)
    }

    pub(crate) fn cancel(&self) -> &'c Cancel {
        self.cancel
    }

    pub(crate) fn left(&self) -> u64 {
        self.left.get()
    }

    /// The most that one operation may use.
    pub(super) fn at_once(&self) -> u64 {
        self.left().min(ALWAYS_AT_ONCE.max(self.whole / 10))
    }

    pub(crate) fn spend(&self, nodes: usize) -> Bounded<()> {
        self.cancel.check().map_err(|_| Stop::Cancelled)?;
        let left = self.left.get().checked_sub(nodes as u64);
        self.left.set(left.unwrap_or(0));
        left.map(drop).ok_or(Stop::OverBudget)
    }

    /// Pays for linear arithmetic. One of its steps takes about as long as the visit of a node.
    pub(super) fn linear<T>(&self, work: impl FnOnce(&Effort) -> Bounded<T>) -> Bounded<T> {
        self.spend(LINEAR_OVERHEAD)?;
        let effort = Effort::new(self.left(), self.cancel);
        let result = work(&effort);
        self.left.set(effort.left());
        result
    }

    /// Lets `work` use at most `nodes` of this budget.
    pub(crate) fn at_most<T>(&self, nodes: u64, work: impl FnOnce(&Budget) -> T) -> T {
        let share = nodes.min(self.left.get());
        let inner = Budget::new(share, self.cancel);
        let result = work(&inner);
        self.left.set(self.left.get() - (share - inner.left.get()));
        result
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_share_that_runs_out_leaves_the_other_work_its_budget() {
        let cancel = Cancel::default();
        let budget = Budget::new(100, &cancel);
        assert_eq!(
            budget.at_most(30, |share| share.spend(31)),
            Err(Stop::OverBudget)
        );
        assert_eq!((budget.left(), budget.again().left()), (70, 100));
        cancel.raise();
        assert_eq!(budget.spend(1), Err(Stop::Cancelled));
    }
}
