//! Cooperative cancellation for long computations.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

/// The work was abandoned because nobody wants its result any more.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Cancelled;

pub(crate) type Cancellable<T> = Result<T, Cancelled>;

/// A flag that its clones share. The default one is never raised.
#[derive(Debug, Clone, Default)]
pub(crate) struct Cancel(Arc<AtomicBool>);

impl Cancel {
    pub(crate) fn raise(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    pub(crate) fn check(&self) -> Cancellable<()> {
        if self.0.load(Ordering::Relaxed) {
            Err(Cancelled)
        } else {
            Ok(())
        }
    }
}
