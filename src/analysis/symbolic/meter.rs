//! Counts the work and the memory of a computation, and stops it when either runs out.

use crate::base::cancel::Cancel;

/// Why a computation stopped without a result.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(in crate::analysis) enum Halt {
    Work,
    Memory,
    Cancelled,
}

pub(in crate::analysis) type Metered<T> = Result<T, Halt>;

/// A unit of work is about one edge of a diagram looked at. It is never a time, so results repeat.
#[derive(Debug, Clone)]
pub(in crate::analysis) struct Meter {
    spent: usize,
    most_work: usize,
    most_bytes: usize,
    cancel: Cancel,
}

impl Meter {
    pub(in crate::analysis) fn new(most_work: usize, most_bytes: usize, cancel: &Cancel) -> Self {
        Self {
            spent: 0,
            most_work,
            most_bytes,
            cancel: cancel.clone(),
        }
    }

    pub(in crate::analysis) fn spent(&self) -> usize {
        self.spent
    }

    /// Counts work that has been done already.
    pub(super) fn charge(&mut self, work: usize) {
        self.spent += work;
    }

    #[inline]
    pub(in crate::analysis) fn spend(&mut self, work: usize) -> Metered<()> {
        self.charge(work);
        self.cancel.check().map_err(|_| Halt::Cancelled)?;
        if self.spent > self.most_work {
            return Err(Halt::Work);
        }
        Ok(())
    }

    pub(super) fn left(&self) -> usize {
        self.most_work.saturating_sub(self.spent)
    }

    /// A meter for a part of the work, which may use the memory that `bytes_elsewhere` leave.
    /// What it spends is not yet spent here.
    pub(super) fn part(&self, work: usize, bytes_elsewhere: usize) -> Self {
        let bytes = self.most_bytes.saturating_sub(bytes_elsewhere);
        Self::new(work.min(self.left()), bytes, &self.cancel)
    }

    /// Fails if this much memory in all is too much.
    pub(super) fn hold(&self, bytes: usize) -> Metered<()> {
        if bytes > self.most_bytes {
            return Err(Halt::Memory);
        }
        Ok(())
    }
}
