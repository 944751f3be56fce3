//! Applies the rules for as long as one applies and is safe.
//!
//! ```text
//! split: i -> p q    left: p -> r    join: r q -> o
//! ```
//! becomes
//! ```text
//! split_to_join: i -> o    = split ; left ; join
//! ```

use super::Action;
use super::cursor::{Cursor, Target};
use crate::base::cancel::Cancellable;
use crate::base::message::counted;
use crate::reduce::Reduction;

pub(super) fn offer<'s>(cursor: &Cursor<'s>) -> Cancellable<Option<Action<'s>>> {
    if cursor.is_large() && cursor.target != Target::Net {
        return Ok(None);
    }
    let title =
        |reduction: Option<&Reduction>| match reduction.map(|reduction| &reduction.residual.net) {
            Some(residual) => format!(
                "Reduce the whole net to {}",
                counted(residual.transition_count(), "transition")
            ),
            None => "Reduce the whole net".to_owned(),
        };
    cursor.offer_many(|_| false, title)
}
