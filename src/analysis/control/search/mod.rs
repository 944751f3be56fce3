//! Searches the markings of a net for a fault.

mod explored;
mod game;
mod stubborn;
mod target;
#[cfg(test)]
mod tests;
mod turns;
mod walk;

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

pub(in crate::analysis) use turns::search;

use crate::base::cancel::Cancel;
use crate::net::{PlaceId, TransitionId};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Budget {
    pub(crate) states: usize,
    pub(crate) megabytes: usize,
}

impl Budget {
    pub(crate) const DEFAULT: Self = Self {
        states: 2_000_000,
        megabytes: 1024,
    };

    pub(in crate::analysis) fn bytes(self) -> usize {
        self.megabytes.saturating_mul(1 << 20)
    }
}

/// What ended a search before it had an answer.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Limit {
    States,
    Memory,
    /// Tokens pile up on this place, and special arcs make it unsafe to conclude that they always
    /// will.
    Tokens(PlaceId),
}

/// Lets another thread follow an analysis, and stop it.
#[derive(Debug, Clone, Default)]
pub(crate) struct Watch {
    pub(crate) cancel: Cancel,
    states: Arc<AtomicUsize>,
}

impl Watch {
    pub(crate) fn new(cancel: Cancel) -> Self {
        Self {
            cancel,
            states: Arc::default(),
        }
    }

    /// How many markings the search that is running has seen, roughly.
    pub(crate) fn states(&self) -> usize {
        self.states.load(Ordering::Relaxed)
    }
}

pub(in crate::analysis) enum Outcome {
    /// Every case can end properly. Says for each transition whether it can fire.
    Ends(Vec<bool>),
    /// A run from the start, and what is wrong after it.
    Fault(Vec<TransitionId>, Finding),
    Undecided(Limit),
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(in crate::analysis) enum Finding {
    /// Nothing is enabled, and the marking is no proper end.
    Stuck,
    /// Two tokens lie on an end place, or on any place of a free-choice net.
    Doubled,
    /// The marking strictly covers a final marking, and is not final itself.
    Overshoots,
    /// The marking strictly covers the one after this many steps.
    Covers(usize),
    /// No proper end can be reached, and these transitions fire forever.
    Circles(Vec<TransitionId>),
}
