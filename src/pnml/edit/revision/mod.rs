//! Makes the changes that a user asks for in the picture, and checks that the text says them.
//!
//! A revision writes to the text as it was read. So its changes must not depend on each other: an
//! arc to a new node, or a second change to one label, needs the next revision.

mod arc_labels;
mod arcs;
mod facts;
mod labels;
mod markings;
mod nodes;
mod notation;
mod operators;
mod positions;
mod removal;

use rustc_hash::FxHashSet;

pub(crate) use facts::{Facts, MISMATCH};
pub(crate) use nodes::{NodeDraft, WantedId};

use super::ids::Ids;
use super::pen::Pen;
use super::picture::Picture;
use super::splice::Splices;
use super::spots::Spots;
use crate::xml::{ElementId, TextEdit};

/// An error says why a change is refused, as a clause that starts in lower case. Do not use the
/// revision after one.
pub(crate) struct Revision<'t> {
    pub(crate) picture: &'t Picture<'t>,
    pen: Pen<'t>,
    /// What the edited text must say.
    expected: Facts,
    removed: FxHashSet<ElementId>,
    /// These each cost a pass over the net, and most revisions need none.
    ids: Option<Ids<'t>>,
    spots: Option<Spots>,
    version: Option<String>,
}

impl<'t> Revision<'t> {
    pub(crate) fn new(picture: &'t Picture<'t>) -> Result<Self, String> {
        if let Some(reason) = picture.read_only() {
            return Err(reason.to_owned());
        }
        let splices = Splices::new(picture.names.tree).with_unicode_if_declared();
        Ok(Self {
            picture,
            pen: Pen::new(splices, picture.shapes.iter().map(|shape| shape.element)),
            expected: Facts::of(picture),
            removed: FxHashSet::default(),
            ids: None,
            spots: None,
            version: None,
        })
    }

    fn ids(&mut self) -> &mut Ids<'t> {
        self.ids
            .get_or_insert_with(|| Ids::new(self.picture.names.tree))
    }

    /// The edits, in the order of the text, and what the text must say after them.
    pub(crate) fn finish(self) -> (Vec<TextEdit>, Facts) {
        (self.pen.finish(), self.expected)
    }
}

/// Refuses what XML 1.0 cannot hold in any form, or would read as something else.
fn check_characters(text: &str) -> Result<(), String> {
    let is_forbidden = |character: char| {
        character.is_control() && !matches!(character, '\n' | '\t')
            || matches!(character, '\u{fffe}' | '\u{ffff}')
    };
    if text.contains(is_forbidden) {
        return Err("the text holds a control character, which XML does not allow".to_owned());
    }
    Ok(())
}
