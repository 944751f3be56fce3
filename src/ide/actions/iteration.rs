//! Folds a self-loop into the transitions that it competes with.
//!
//! ```text
//! redo:   p -> p
//! accept: p -> o
//! ```
//! becomes
//! ```text
//! redo_to_accept: p -> o    = redo* ; accept
//! ```

use super::cursor::Cursor;
use super::{Action, Kind};
use crate::base::cancel::Cancellable;
use crate::reduce::Rule;

pub(super) fn offer<'s>(cursor: &Cursor<'s>) -> Cancellable<Vec<Action<'s>>> {
    cursor.offer_rules(
        Kind::Iteration,
        cursor
            .transitions()
            .into_iter()
            .map(|one| Rule::Iteration(one.into())),
    )
}
