//! The value of a token or an expression, for all values of the tokens at once.

use super::layout::{FIRST_PRODUCT_TAG, Field, NUMBER_TAG, TEXT_TAG, constant_tag};
use super::symbols::Symbols;
use crate::data::color::{Color, UNBOUNDED};
use crate::data::constants::Constant;
use crate::data::linear::{Comparison, Effort, Limited, Rational, Sum, Union};
use crate::data::solver::column::Column;
use crate::data::values::Shape;

#[derive(Debug, Clone)]
pub(super) struct Number {
    pub(super) sum: Sum,
    /// Whether dividing it is exact.
    pub(super) is_real: bool,
}

#[derive(Debug, Clone)]
pub(super) enum Content {
    Number(Number),
    /// The code of a string.
    Text(Sum),
    /// The tag of a constant.
    Constant(Sum),
    /// `true` in this set, and `false` outside it.
    Truth(Union),
    Product(Shape, Vec<Operand>),
}

/// Each alternative has the set in which it is the value. Those never overlap; outside all of
/// them, the value is undefined.
#[derive(Debug, Clone, Default)]
pub(super) struct Operand(pub(super) Vec<(Union, Content)>);

/// Computes with operands, and names the variables that this needs.
pub(super) struct Calculator<'e> {
    pub(super) symbols: Symbols,
    pub(super) effort: &'e Effort,
}

impl From<Content> for Operand {
    fn from(content: Content) -> Self {
        Self(vec![(Union::all(), content)])
    }
}

impl Operand {
    /// The work of copying it.
    pub(super) fn size(&self) -> usize {
        let size = |(holds, content): &(Union, Content)| {
            holds.conjunctions().len()
                + match content {
                    Content::Product(_, parts) => parts.iter().map(Self::size).sum(),
                    Content::Truth(set) => set.conjunctions().len(),
                    _ => 0,
                }
        };
        self.0.iter().map(size).sum()
    }

    pub(super) fn product(&self, wanted: &Shape) -> impl Iterator<Item = (&Union, &[Operand])> {
        self.0
            .iter()
            .filter_map(move |(holds, content)| match content {
                Content::Product(shape, parts) if shape == wanted => Some((holds, &parts[..])),
                _ => None,
            })
    }
}

pub(super) fn equal(a: &Sum, b: &Sum) -> Union {
    Union::compare(a, Comparison::Equal, b)
}

fn is_constant(tag: &Sum, constant: Constant) -> Union {
    equal(tag, &constant_tag(constant).into())
}

impl Calculator<'_> {
    pub(super) fn all(&self, sets: impl IntoIterator<Item = Limited<Union>>) -> Limited<Union> {
        sets.into_iter()
            .try_fold(Union::all(), |all, set| all.and(&set?, self.effort))
    }

    pub(super) fn any(&self, sets: impl IntoIterator<Item = Limited<Union>>) -> Limited<Union> {
        sets.into_iter()
            .try_fold(Union::none(), |any, set| any.or(&set?, self.effort))
    }

    fn between(&self, sum: &Sum, low: Option<Rational>, high: Option<Rational>) -> Limited<Union> {
        let ends = [(low, Comparison::AtLeast), (high, Comparison::AtMost)];
        self.all(
            ends.into_iter()
                .filter_map(|(end, side)| Some(Ok(Union::compare(sum, side, &end?.into())))),
        )
    }

    pub(super) fn read(&mut self, field: &Field, column: Column) -> Limited<Operand> {
        self.effort.spend(1 + self.symbols.len())?;
        let tag: Sum = match (field.tag(column), field.tags.first()) {
            (Some(slot), _) => self.symbols.slot(slot).into(),
            (None, Some(&only)) => only.into(),
            (None, None) => return Ok(Operand::default()),
        };
        let has = |wanted: i64| equal(&tag, &wanted.into());
        let mut alternatives = Vec::new();
        if field.tags.contains(&NUMBER_TAG) {
            let sum = self.symbols.slot(field.number(column)).into();
            alternatives.push((
                has(NUMBER_TAG),
                Content::Number(Number {
                    sum,
                    is_real: field.is_real,
                }),
            ));
        }
        if field.tags.contains(&TEXT_TAG) {
            alternatives.push((
                has(TEXT_TAG),
                Content::Text(self.symbols.slot(field.text(column)).into()),
            ));
        }
        let mut constants = field
            .tags
            .iter()
            .filter(|tag| (0..FIRST_PRODUCT_TAG).contains(tag));
        if let Some(&first) = constants.next() {
            let last = constants.next_back().map_or(first, |&last| last);
            let holds = self.between(&tag, Some(first.into()), Some(last.into()))?;
            alternatives.push((holds, Content::Constant(tag.clone())));
        }
        for (own, (shape, parts)) in (FIRST_PRODUCT_TAG..).zip(&field.products) {
            let parts = parts
                .iter()
                .map(|part| self.read(part, column))
                .collect::<Limited<_>>()?;
            alternatives.push((has(own), Content::Product(shape.clone(), parts)));
        }
        Ok(Operand(alternatives))
    }

    /// The operand where a set holds, and undefined elsewhere.
    pub(super) fn within(&self, set: &Union, operand: &Operand) -> Limited<Vec<(Union, Content)>> {
        self.effort.spend(operand.size())?;
        let mut alternatives = Vec::new();
        for (holds, content) in &operand.0 {
            let holds = holds.and(set, self.effort)?;
            alternatives.extend((!holds.is_empty()).then(|| (holds, content.clone())));
        }
        Ok(alternatives)
    }

    /// Where `test` holds for the alternative that is the value.
    fn test(&self, operand: &Operand, test: impl Fn(&Content) -> Limited<Union>) -> Limited<Union> {
        self.any(
            operand
                .0
                .iter()
                .map(|(holds, content)| holds.and(&test(content)?, self.effort)),
        )
    }

    pub(super) fn is_defined(&self, operand: &Operand) -> Limited<Union> {
        self.test(operand, |_| Ok(Union::all()))
    }

    pub(super) fn is_true(&self, operand: &Operand) -> Limited<Union> {
        self.test(operand, |content| {
            Ok(match content {
                Content::Truth(set) => set.clone(),
                Content::Constant(tag) => is_constant(tag, Constant::TRUE),
                _ => Union::none(),
            })
        })
    }

    pub(super) fn equals(&self, a: &Operand, b: &Operand) -> Limited<Union> {
        self.test(a, |mine| {
            self.test(b, |theirs| self.same_content(mine, theirs))
        })
    }

    fn same_content(&self, a: &Content, b: &Content) -> Limited<Union> {
        use Content::*;
        let effort = self.effort;
        let agrees = |truth: &Union, yes: &Union, no: &Union| {
            truth
                .and(yes, effort)?
                .or(&no.minus(truth, effort)?, effort)
        };
        match (a, b) {
            (Number(a), Number(b)) => Ok(equal(&a.sum, &b.sum)),
            (Text(a), Text(b)) | (Constant(a), Constant(b)) => Ok(equal(a, b)),
            (Truth(a), Truth(b)) => agrees(a, b, &b.complement(effort)?),
            (Truth(truth), Constant(tag)) | (Constant(tag), Truth(truth)) => agrees(
                truth,
                &is_constant(tag, self::Constant::TRUE),
                &is_constant(tag, self::Constant::FALSE),
            ),
            (Product(shape, a), Product(other, b)) if shape == other => {
                self.all(a.iter().zip(b).map(|(a, b)| self.equals(a, b)))
            }
            _ => Ok(Union::none()),
        }
    }

    /// For a token that has just been read.
    pub(super) fn is_in(&mut self, token: &Operand, color: &Color) -> Limited<Union> {
        let mut inside = Union::none();
        for (holds, content) in &token.0 {
            let fits = match content {
                Content::Number(number) => self.is_number_in(&number.sum, color)?,
                Content::Text(_) if color.has_strings => Union::all(),
                Content::Text(_) | Content::Truth(_) => Union::none(),
                Content::Constant(tag) => {
                    let runs = color.constants.chunk_by(|a, b| a.index() + 1 == b.index());
                    let end = |end: Option<&Constant>| end.map(|&end| constant_tag(end).into());
                    self.any(runs.map(|run| self.between(tag, end(run.first()), end(run.last()))))?
                }
                Content::Product(shape, parts) => {
                    let mut ways = Vec::new();
                    for (_, colors) in color.products.iter().filter(|(own, _)| own == shape) {
                        let each: Vec<_> = parts
                            .iter()
                            .zip(colors)
                            .map(|(part, color)| self.is_in(part, color))
                            .collect();
                        ways.push(self.all(each));
                    }
                    self.any(ways)?
                }
            };
            inside = inside.or(&holds.and(&fits, self.effort)?, self.effort)?;
        }
        Ok(inside)
    }

    fn is_number_in(&mut self, number: &Sum, color: &Color) -> Limited<Union> {
        let is_whole = equal(number, &self.symbols.floor(number));
        let end = |end: i64| (end != UNBOUNDED.0 && end != UNBOUNDED.1).then(|| end.into());
        let ranges = color.ranges.iter().map(|&(low, high)| {
            self.between(number, end(low), end(high))?
                .and(&is_whole, self.effort)
        });
        let reals = color
            .reals
            .iter()
            .map(|(low, high)| self.between(number, low.clone(), high.clone()));
        self.any(ranges.chain(reals))
    }
}
