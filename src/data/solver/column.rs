//! Names the tokens that a formula is about.

use crate::data::model::Position;
use crate::net::PlaceId;

/// Tells apart the tokens of one place that a formula is about.
pub(crate) type Track = u16;

/// The value that a case started with, kept beside the tokens of a marking.
pub(crate) const START: Track = 0;
/// A transition's inputs. In a marking this is the first token of a place, and more follow it.
pub(crate) const INPUT: Track = 1;
/// The tokens between two transitions that are being composed.
pub(super) const MIDDLE: Track = OUTPUT - 1;
pub(crate) const OUTPUT: Track = SECOND_INPUT - 1;
/// A property's second run.
pub(super) const SECOND_INPUT: Track = SECOND_OUTPUT - 1;
pub(super) const SECOND_OUTPUT: Track = LOCAL - 1;
/// The variables of a case that stand for no token.
pub(super) const LOCAL: Track = Track::MAX;

/// One token that a formula is about.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Column {
    pub(crate) place: PlaceId,
    pub(crate) track: Track,
}

impl Column {
    pub(crate) fn all(places: &[PlaceId], track: Track) -> impl Iterator<Item = Self> {
        places.iter().map(move |&place| Self { place, track })
    }
}

pub(super) fn on(track: Track) -> impl Fn(Column) -> bool {
    move |column| column.track == track
}

impl Position {
    pub(super) fn column(self) -> Column {
        let tracks: [[Track; 2]; 2] = [[INPUT, OUTPUT], [SECOND_INPUT, SECOND_OUTPUT]];
        Column {
            place: self.place,
            track: tracks[self.run][usize::from(self.is_output)],
        }
    }
}
