//! Go to definition, references and highlights.

pub(crate) use super::subject::Occurrence;
use super::subject::Subject;
use crate::snapshot::Snapshot;
use crate::xml::Span;

/// Every place that names what the cursor is on, in the order of the file.
pub(crate) fn references(snapshot: &Snapshot, offset: usize) -> Vec<Occurrence> {
    Subject::at(snapshot, offset)
        .map(|subject| subject.occurrences())
        .unwrap_or_default()
}

/// The first of several counts: the others are a subprocess page's copies, or a constant in more colors.
pub(crate) fn definition(snapshot: &Snapshot, offset: usize) -> Option<Span> {
    references(snapshot, offset)
        .into_iter()
        .find(|found| found.is_definition)
        .map(|found| found.span)
}
