//! Finds the color notation in a net's `<toolspecific>` elements.

use super::{Problem, WrittenArc};
use crate::syntax::Element;

/// The notation of one net. Like the rest of a model, it holds element ids and no file offsets.
#[derive(Debug, Default)]
pub(crate) struct Notation {}

impl Notation {
    pub(super) fn read(
        _net: Element<'_>,
        _places: &[Element<'_>],
        _transitions: &[Element<'_>],
        _arcs: &[WrittenArc],
        _problems: &mut Vec<Problem>,
    ) -> Self {
        Self {}
    }
}
