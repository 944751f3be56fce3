use super::Action;
use super::cursor::Cursor;
use crate::cancel::Cancellable;

pub(super) fn offer<'s>(_cursor: &Cursor<'s>) -> Cancellable<Vec<Action<'s>>> {
    Ok(Vec::new())
}
