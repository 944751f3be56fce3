//! What hovering a node or a net shows.

use super::Snapshot;
use crate::cancel::{Cancel, Cancellable};
use crate::syntax::Span;

pub(crate) struct Hover {
    pub(crate) span: Span,
    pub(crate) markdown: String,
}

pub(crate) fn hover(_snapshot: &Snapshot, _offset: usize, _cancel: &Cancel) -> Cancellable<Option<Hover>> {
    Ok(None)
}
