//! The answers that `inspect` gives, and the budget that it has for them.

use crate::analysis::symbolic::{Halt, Meter, Metered, Run, WORK_PER_STATE};
use crate::base::cancel::{Cancel, Cancellable, Cancelled};
use crate::net::{Marking, TransitionId};

/// Whether a net has a property. A "no" holds its evidence.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(crate) enum Answer<Evidence> {
    Yes,
    No(Evidence),
    /// The budget ran out, or the net is unbounded.
    #[default]
    Unknown,
}

impl<Evidence> Answer<Evidence> {
    pub(super) fn unless(evidence: Option<Evidence>) -> Self {
        evidence.map_or(Answer::Yes, Answer::No)
    }

    pub(crate) fn holds(&self) -> Option<bool> {
        match self {
            Answer::Yes => Some(true),
            Answer::No(_) => Some(false),
            Answer::Unknown => None,
        }
    }

    pub(crate) fn evidence(&self) -> Option<&Evidence> {
        match self {
            Answer::No(evidence) => Some(evidence),
            _ => None,
        }
    }
}

/// A reachable marking that shows something.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Example {
    pub(crate) marking: Marking,
    /// A run to it. `None` if the budget ran out before one was found.
    pub(crate) trace: Option<Vec<TransitionId>>,
    /// If the marking strictly covers an earlier one, the number of firings before that one.
    pub(crate) repeat_from: Option<usize>,
}

impl From<Run> for Example {
    fn from(run: Run) -> Self {
        Self {
            marking: run.marking,
            trace: Some(run.trace),
            repeat_from: run.repeat_from,
        }
    }
}

/// Each question has a budget of its own, so that a hard one leaves the others their answers.
#[derive(Clone, Copy)]
pub(super) struct Allowance<'a> {
    pub(super) states: usize,
    pub(super) bytes: usize,
    pub(super) cancel: &'a Cancel,
}

impl Allowance<'_> {
    pub(super) fn work(self) -> usize {
        self.states.saturating_mul(WORK_PER_STATE)
    }

    pub(super) fn meter(self, work: usize) -> Meter {
        Meter::new(work, self.bytes, self.cancel)
    }
}

/// `None` if the budget ran out.
pub(super) fn if_affordable<T>(result: Metered<T>) -> Cancellable<Option<T>> {
    match result {
        Ok(value) => Ok(Some(value)),
        Err(Halt::Work | Halt::Memory) => Ok(None),
        Err(Halt::Cancelled) => Err(Cancelled),
    }
}
