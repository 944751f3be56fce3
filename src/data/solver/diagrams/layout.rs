//! How the values of each place are laid out in bits.
//!
//! A token is a tree of fields. Each has a tag that says which kind of value it holds, bits for a
//! number, and more fields for the parts of a tuple. Bits that are not in use are zero.

use std::sync::Arc;

use super::diagram::Bit;
use crate::data::solver::column::Track;

use crate::data::Model;
use crate::data::color::Color;
use crate::data::constants::Constant;
use crate::data::values::Shape;
use crate::net::PlaceId;

/// Tags come before numbers, and high bits before low ones.
const LOWEST_TAG_LEVEL: u8 = 32;
const LOWEST_NUMBER_LEVEL: u8 = 100;
/// A tag or number of up to this many bits is kept together. Interleaved, many small values that
/// are chosen independently would multiply each other's diagrams.
const NARROW: u8 = 4;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Width {
    pub(super) digits: u8,
    /// One more bit then says that the number is not negative, so zero bits come first in order.
    pub(super) is_signed: bool,
}

/// Its tags are, in order: a number if it has a width, each constant, each shape of product.
#[derive(Debug, Clone)]
pub(super) struct Field {
    pub(super) place: PlaceId,
    /// Its number within the place.
    pub(super) part: u16,
    /// Its number in the whole layout, until [`super::groups`] gives related fields the same.
    pub(super) group: u32,
    pub(super) width: Option<Width>,
    pub(super) constants: Vec<Constant>,
    pub(super) tuples: Vec<(Shape, Vec<Field>)>,
}

pub(super) enum Tag<'f> {
    Number,
    Constant(Constant),
    Tuple(&'f Shape, &'f [Field]),
}

impl Width {
    pub(super) fn of((low, high): (i64, i64)) -> Self {
        let digits = |number: i64| 64 - (number ^ (number >> 63)).leading_zeros() as u8;
        Self {
            digits: digits(low).max(digits(high)),
            is_signed: low < 0,
        }
    }
}

impl Field {
    fn new(color: &Color, place: PlaceId, first_group: u32, parts: &mut u16) -> Self {
        let part = std::mem::replace(parts, *parts + 1);
        let mut field = |color: &Arc<Color>| Self::new(color, place, first_group, parts);
        let tuples = color
            .parts_by_shape()
            .map(|(shape, colors)| (shape, colors.iter().map(&mut field).collect()))
            .collect();
        Self {
            place,
            part,
            group: first_group + u32::from(part),
            width: color.bounds().map(Width::of),
            constants: color.constants.clone(),
            tuples,
        }
    }

    /// The field of each place, removed ones included, and the number of all fields.
    pub(super) fn of_places(model: &Model) -> (Vec<Self>, u32) {
        let mut count = 0;
        let field = |(index, color): (usize, &Option<_>)| {
            let mut parts = 0;
            let field = Self::new(
                color.as_deref().unwrap_or(&Color::default()),
                PlaceId::new(index),
                count,
                &mut parts,
            );
            count += u32::from(parts);
            field
        };
        (model.colors.iter().enumerate().map(field).collect(), count)
    }

    pub(super) fn tag_count(&self) -> usize {
        usize::from(self.width.is_some()) + self.constants.len() + self.tuples.len()
    }

    pub(super) fn tag(&self, code: usize) -> Tag<'_> {
        match code.checked_sub(usize::from(self.width.is_some())) {
            None => Tag::Number,
            Some(index) if index < self.constants.len() => Tag::Constant(self.constants[index]),
            Some(index) => {
                let (shape, parts) = &self.tuples[index - self.constants.len()];
                Tag::Tuple(shape, parts)
            }
        }
    }

    fn bits(
        &self,
        count: u8,
        lowest_level: u8,
        track: Track,
    ) -> impl DoubleEndedIterator<Item = Bit> + use<> {
        let (group, part, place) = (self.group, self.part, self.place);
        (0..count).rev().map(move |weight| {
            let (level, digit) = if count <= NARROW {
                (0, lowest_level - weight)
            } else {
                (lowest_level - weight, 0)
            };
            Bit {
                group,
                level,
                part,
                place,
                digit,
                track,
            }
        })
    }

    /// Highest first, like `number_bits`.
    pub(super) fn tag_bits(&self, track: Track) -> impl DoubleEndedIterator<Item = Bit> + use<> {
        self.bits(
            self.tag_count().next_power_of_two().ilog2() as u8,
            LOWEST_TAG_LEVEL,
            track,
        )
    }

    pub(super) fn number_bits(&self, track: Track) -> impl DoubleEndedIterator<Item = Bit> + use<> {
        let count = self
            .width
            .map_or(0, |width| width.digits + u8::from(width.is_signed));
        self.bits(count, LOWEST_NUMBER_LEVEL, track)
    }

    /// Adds its bits and those of its parts, in the order that sorts their values.
    pub(super) fn all_bits(&self, track: Track, bits: &mut Vec<Bit>) {
        bits.extend(self.tag_bits(track).chain(self.number_bits(track)));
        self.tuples
            .iter()
            .flat_map(|(_, parts)| parts)
            .for_each(|part| part.all_bits(track, bits));
    }
}
