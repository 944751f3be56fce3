//! The budget of a computation. It counts steps, so a result never depends on the machine.

use std::cell::Cell;

use crate::base::cancel::{Cancel, Cancellable, Cancelled};

/// Why a computation ended without a result.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Halt {
    Cancelled,
    Exhausted,
}

impl From<Cancelled> for Halt {
    fn from(_: Cancelled) -> Self {
        Halt::Cancelled
    }
}

pub(crate) type Limited<T> = Result<T, Halt>;

/// The steps that may still be taken. A step is about the work of handling one constraint.
#[derive(Debug)]
pub(crate) struct Effort {
    left: Cell<u64>,
    cancel: Cancel,
}

impl Effort {
    pub(crate) fn new(steps: u64, cancel: &Cancel) -> Self {
        Self {
            left: Cell::new(steps),
            cancel: cancel.clone(),
        }
    }

    pub(crate) fn left(&self) -> u64 {
        self.left.get()
    }

    pub(crate) fn spend(&self, steps: usize) -> Limited<()> {
        self.cancel.check()?;
        let left = self.left.get().checked_sub(steps as u64);
        self.left.set(left.unwrap_or(0));
        left.map(drop).ok_or(Halt::Exhausted)
    }

    /// Lets `work` take at most `steps` of the steps that are left. `None` if they are too few.
    pub(crate) fn within<T>(
        &self,
        steps: u64,
        work: impl FnOnce(&Effort) -> Limited<T>,
    ) -> Cancellable<Option<T>> {
        let share = steps.min(self.left());
        let inner = Effort::new(share, &self.cancel);
        let result = work(&inner);
        self.left.set(self.left() - (share - inner.left()));
        match result {
            Ok(value) => Ok(Some(value)),
            Err(Halt::Exhausted) => Ok(None),
            Err(Halt::Cancelled) => Err(Cancelled),
        }
    }
}
