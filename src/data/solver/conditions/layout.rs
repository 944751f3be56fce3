//! How the values of each place are laid out in numbers.
//!
//! A token is a tree of fields. One that can hold several kinds of value has a *tag* that says
//! which. A constant is its own tag, and a string is a number that is only compared for equality.
//! No condition says anything about the slots that a value does not use.

use num_bigint::{BigInt, Sign};
use num_rational::BigRational;

use super::symbols::Slot;
use crate::data::color::Color;
use crate::data::constants::{Constant, Constants};
use crate::data::linear::Rational;
use crate::data::solver::column::Column;
use crate::data::values::{Shape, Value};

/// Tags are in the order in which values are listed: numbers, strings, constants, products.
pub(super) const NUMBER_TAG: i64 = -2;
pub(super) const TEXT_TAG: i64 = -1;
pub(super) const FIRST_PRODUCT_TAG: i64 = 1 << 32;

/// A number that is the code of no string stands for this text, followed by the number.
const OTHER_TEXT: &str = "text ";

#[derive(Debug)]
pub(super) struct Field {
    /// It has three slots from this one on: the tag, a number and a string.
    first_slot: usize,
    pub(super) is_real: bool,
    /// In ascending order.
    pub(super) tags: Vec<i64>,
    pub(super) products: Vec<(Shape, Vec<Field>)>,
}

/// What a tag says that a field holds.
pub(super) enum Kind<'f> {
    Number,
    Text,
    Constant(Constant),
    Product(&'f Shape, &'f [Field]),
}

pub(super) fn constant_tag(constant: Constant) -> i64 {
    constant.index() as i64
}

/// Each string has one code, and each number is the code of one string. The empty string is 0.
pub(super) fn text_code(text: &str) -> Rational {
    let number = text.strip_prefix(OTHER_TEXT).and_then(Rational::parse);
    number
        .filter(|code| text_of(code) == text)
        .unwrap_or_else(|| spelled(text))
}

fn spelled(text: &str) -> Rational {
    let code = BigInt::from_bytes_be(Sign::Plus, &[&[1], text.as_bytes()].concat()) - 1;
    BigRational::from_integer(code).into()
}

pub(super) fn text_of(code: &Rational) -> String {
    let bytes = (code.big().to_integer() + 1u8).to_bytes_be().1;
    let text = String::from_utf8(bytes[1..].to_vec()).ok();
    let is_other = |text: &str| {
        text.strip_prefix(OTHER_TEXT)
            .and_then(Rational::parse)
            .is_some_and(|number| text_of(&number) == text)
    };
    text.filter(|text| spelled(text) == *code && !is_other(text))
        .unwrap_or_else(|| format!("{OTHER_TEXT}{code}"))
}

impl Field {
    /// `slots` counts those that the place has so far.
    pub(super) fn new(color: &Color, slots: &mut usize) -> Self {
        let first_slot = std::mem::replace(slots, *slots + 3);
        let products: Vec<(Shape, Vec<Field>)> = color
            .parts_by_shape()
            .map(|(shape, parts)| {
                (
                    shape,
                    parts.iter().map(|part| Self::new(part, slots)).collect(),
                )
            })
            .collect();
        let scalars = [
            color.has_numbers().then_some(NUMBER_TAG),
            color.has_strings.then_some(TEXT_TAG),
        ];
        let tags = scalars
            .into_iter()
            .flatten()
            .chain(color.constants.iter().copied().map(constant_tag))
            .chain((FIRST_PRODUCT_TAG..).take(products.len()));
        Self {
            first_slot,
            is_real: color.has_reals(),
            tags: tags.collect(),
            products,
        }
    }

    fn slot(&self, column: Column, offset: usize, is_whole: bool) -> Slot {
        Slot {
            column,
            index: self.first_slot + offset,
            is_whole,
        }
    }

    /// `None` if it has only one tag.
    pub(super) fn tag(&self, column: Column) -> Option<Slot> {
        (self.tags.len() > 1).then(|| self.slot(column, 0, true))
    }

    pub(super) fn number(&self, column: Column) -> Slot {
        self.slot(column, 1, !self.is_real)
    }

    /// A real, since a real that is only unequal to others is eliminated without any cases.
    pub(super) fn text(&self, column: Column) -> Slot {
        self.slot(column, 2, false)
    }

    pub(super) fn has_only_constants(&self) -> bool {
        self.tags
            .iter()
            .all(|tag| (0..FIRST_PRODUCT_TAG).contains(tag))
    }

    /// `None` for a number that is none of its tags.
    pub(super) fn kind(&self, tag: &Rational) -> Option<Kind<'_>> {
        Some(
            match tag
                .to_i64()
                .filter(|tag| self.tags.binary_search(tag).is_ok())?
            {
                NUMBER_TAG => Kind::Number,
                TEXT_TAG => Kind::Text,
                tag if tag < FIRST_PRODUCT_TAG => Kind::Constant(Constant::new(tag as usize)),
                tag => {
                    let (shape, parts) = &self.products[(tag - FIRST_PRODUCT_TAG) as usize];
                    Kind::Product(shape, parts)
                }
            },
        )
    }

    /// What it holds, where `read` gives the value of its tag.
    pub(super) fn kind_by(
        &self,
        column: Column,
        read: impl FnOnce(Slot) -> Option<Rational>,
    ) -> Option<Kind<'_>> {
        match self.tag(column) {
            Some(slot) => self.kind(&read(slot)?),
            None => self.kind(&(*self.tags.first()?).into()),
        }
    }

    /// The value, from just the slots that it uses. `None` as soon as `read` does not know one.
    pub(super) fn decode(
        &self,
        column: Column,
        constants: &Constants,
        read: &mut impl FnMut(Slot) -> Option<Rational>,
    ) -> Option<Value> {
        Some(match self.kind_by(column, &mut *read)? {
            Kind::Number if self.is_real => Value::Real(read(self.number(column))?),
            Kind::Number => Value::whole(read(self.number(column))?),
            Kind::Text => Value::Text(text_of(&read(self.text(column))?)),
            Kind::Constant(constant) => constants.value(constant),
            Kind::Product(shape, parts) => {
                let parts = parts
                    .iter()
                    .map(|part| part.decode(column, constants, read));
                shape.value(parts.collect::<Option<_>>()?)
            }
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn strings_and_their_codes_match_one_to_one() {
        for text in [
            "",
            "gold",
            "é\0",
            "text 1",
            "text 0",
            "text 01",
            "text -2.5",
            "text x",
        ] {
            assert_eq!(text_of(&text_code(text)), text);
        }
        for code in (-3..600)
            .map(Rational::from)
            .chain([spelled("text 1"), Rational::parse("1/3").unwrap()])
        {
            assert_eq!(text_code(&text_of(&code)), code);
        }
    }
}
