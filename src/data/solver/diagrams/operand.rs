//! The value of a token or an expression, for all values of the bits at once.

use std::collections::BTreeSet;

use super::diagram::{Bit, Diagram};
use crate::data::solver::budget::{Bounded, Budget};
use crate::data::solver::column::Track;

use super::layout::{Field, Tag};
use super::number::Number;
use crate::data::color::Color;
use crate::data::constants::Constant;
use crate::data::text::ast::Operator;
use crate::data::values::Shape;

/// Each alternative has the formula under which it is the value. At most one of those holds; where
/// none does, the value is undefined.
#[derive(Debug, Clone, Default)]
pub(super) struct Operand {
    pub(super) number: Option<(Diagram, Number)>,
    /// In ascending order.
    pub(super) constants: Vec<(Constant, Diagram)>,
    /// Tuples and records, at most one for each shape.
    pub(super) tuples: Vec<(Shape, Diagram, Vec<Operand>)>,
}

impl Field {
    pub(super) fn has_tag(&self, code: usize, track: Track) -> Bounded<Diagram> {
        Diagram::cube(
            self.tag_bits(track)
                .rev()
                .enumerate()
                .map(|(at, bit)| (bit, code >> at & 1 == 1))
                .collect(),
        )
    }

    pub(super) fn read(&self, track: Track, budget: &Budget) -> Bounded<Operand> {
        budget.spend(8 * self.tag_count() + 2 * self.number_bits(track).count())?;
        let mut operand = Operand::default();
        for code in 0..self.tag_count() {
            let holds = self.has_tag(code, track)?;
            match self.tag(code) {
                Tag::Number => operand.number = Some((holds, self.read_number(track)?)),
                Tag::Constant(constant) => operand.constants.push((constant, holds)),
                Tag::Tuple(shape, parts) => {
                    operand.tuples.push((
                        shape.clone(),
                        holds,
                        parts
                            .iter()
                            .map(|part| part.read(track, budget))
                            .collect::<Bounded<_>>()?,
                    ));
                }
            }
        }
        Ok(operand)
    }

    pub(super) fn read_number(&self, track: Track) -> Bounded<Number> {
        let bits = self
            .number_bits(track)
            .rev()
            .map(|bit| Diagram::cube(vec![(bit, true)]));
        let mut bits = bits.collect::<Bounded<Vec<_>>>()?;
        let sign = bits.pop_if(|_| self.width.is_some_and(|width| width.is_signed));
        bits.push(sign.map_or(Diagram::constant(false), |not_negative| not_negative.not()));
        Ok(Number::new(bits))
    }

    /// Holds when the bits that the value does not use are zero, so that it has only one code.
    pub(super) fn is_tidy(&self, track: Track, budget: &Budget) -> Bounded<Diagram> {
        let mut all = Vec::new();
        for code in 0..self.tag_count() {
            let mut bits: Vec<Bit> = Vec::new();
            match self.tag(code) {
                Tag::Number => bits.extend(self.number_bits(track)),
                Tag::Constant(_) => continue,
                Tag::Tuple(_, parts) => {
                    for part in parts {
                        part.all_bits(track, &mut bits);
                        all.push(part.is_tidy(track, budget)?);
                    }
                }
            }
            let unused = Diagram::cube(bits.into_iter().map(|bit| (bit, false)).collect())?;
            all.push(self.has_tag(code, track)?.or(&unused, budget)?);
        }
        Diagram::all(all, budget)
    }
}

impl Operand {
    pub(super) fn of_number(number: Number) -> Self {
        Self {
            number: Some((Diagram::constant(true), number)),
            ..Self::default()
        }
    }

    pub(super) fn of_constant(constant: Constant) -> Self {
        Self {
            constants: vec![(constant, Diagram::constant(true))],
            ..Self::default()
        }
    }

    fn of_truth(truth: Diagram) -> Self {
        Self {
            constants: vec![(Constant::FALSE, truth.not()), (Constant::TRUE, truth)],
            ..Self::default()
        }
    }

    pub(super) fn of_tuple(shape: Shape, parts: Vec<Self>, budget: &Budget) -> Bounded<Self> {
        let defined = parts
            .iter()
            .map(|part| part.is_defined(budget))
            .collect::<Bounded<_>>()?;
        Ok(Self {
            tuples: vec![(shape, Diagram::all(defined, budget)?, parts)],
            ..Self::default()
        })
    }

    pub(super) fn is(&self, constant: Constant) -> Diagram {
        let found = self
            .constants
            .binary_search_by_key(&constant, |&(constant, _)| constant);
        found.map_or(Diagram::constant(false), |index| {
            self.constants[index].1.clone()
        })
    }

    pub(super) fn tuple(&self, shape: &Shape) -> Option<(&Diagram, &[Self])> {
        let found = self.tuples.iter().find(|(own, ..)| own == shape);
        found.map(|(_, holds, parts)| (holds, &parts[..]))
    }

    pub(super) fn field(&self, name: &str, budget: &Budget) -> Bounded<Self> {
        let mut value = Self::default();
        for (shape, holds, parts) in &self.tuples {
            if let Some(position) = shape.position(name) {
                value = Self::choose(holds, &parts[position], &value, budget)?;
            }
        }
        Ok(value)
    }

    /// `then` where the condition holds, and `otherwise` elsewhere.
    fn choose(
        condition: &Diagram,
        then: &Self,
        otherwise: &Self,
        budget: &Budget,
    ) -> Bounded<Self> {
        let never = Diagram::constant(false);
        let mut chosen = Self::default();
        if then.number.is_some() || otherwise.number.is_some() {
            let no_number = (never.clone(), Number::constant(0));
            let [a, b] = [then, otherwise].map(|side| side.number.as_ref().unwrap_or(&no_number));
            chosen.number = Some((
                condition.choose(&a.0, &b.0, budget)?,
                Number::choose(condition, &a.1, &b.1, budget)?,
            ));
        }
        let constants = then.constants.iter().chain(&otherwise.constants);
        for constant in BTreeSet::from_iter(constants.map(|&(constant, _)| constant)) {
            let holds = condition.choose(&then.is(constant), &otherwise.is(constant), budget)?;
            chosen.constants.push((constant, holds));
        }
        let tuples = then.tuples.iter().chain(&otherwise.tuples);
        for shape in BTreeSet::from_iter(tuples.map(|(shape, ..)| shape)) {
            let undefined = vec![Self::default(); shape.len()];
            let [a, b] =
                [then, otherwise].map(|side| side.tuple(shape).unwrap_or((&never, &undefined)));
            let parts =
                a.1.iter()
                    .zip(b.1)
                    .map(|(a, b)| Self::choose(condition, a, b, budget));
            chosen.tuples.push((
                shape.clone(),
                condition.choose(a.0, b.0, budget)?,
                parts.collect::<Bounded<_>>()?,
            ));
        }
        Ok(chosen)
    }

    /// At all levels.
    pub(super) fn constant_count(&self) -> usize {
        self.constants.len()
            + self
                .tuples
                .iter()
                .flat_map(|(.., parts)| parts)
                .map(Self::constant_count)
                .sum::<usize>()
    }

    fn is_defined(&self, budget: &Budget) -> Bounded<Diagram> {
        let holds = self
            .number
            .iter()
            .map(|(holds, _)| holds)
            .chain(self.constants.iter().map(|(_, holds)| holds));
        Diagram::any(
            holds
                .chain(self.tuples.iter().map(|(_, holds, _)| holds))
                .cloned()
                .collect(),
            budget,
        )
    }

    pub(super) fn equals(&self, other: &Self, budget: &Budget) -> Bounded<Diagram> {
        let mut ways = Vec::new();
        if let Some(((mine, a), (theirs, b))) = self.number.as_ref().zip(other.number.as_ref()) {
            ways.push(
                mine.and(theirs, budget)?
                    .and(&a.equals(b, budget)?, budget)?,
            );
        }
        let (few, many) = if self.constants.len() < other.constants.len() {
            (self, other)
        } else {
            (other, self)
        };
        for (constant, holds) in &few.constants {
            ways.push(holds.and(&many.is(*constant), budget)?);
        }
        for (shape, mine, parts) in &self.tuples {
            let Some((theirs, others)) = other.tuple(shape) else {
                continue;
            };
            let parts = parts.iter().zip(others).map(|(a, b)| a.equals(b, budget));
            ways.push(Diagram::all(
                parts
                    .chain([mine.and(theirs, budget)])
                    .collect::<Bounded<_>>()?,
                budget,
            )?);
        }
        Diagram::any(ways, budget)
    }

    pub(super) fn is_in(&self, color: &Color, budget: &Budget) -> Bounded<Diagram> {
        let mut ways: Vec<Diagram> = color
            .constants
            .iter()
            .map(|&constant| self.is(constant))
            .collect();
        if let Some((holds, number)) = &self.number {
            for &(low, high) in &color.ranges {
                ways.push(holds.and(&number.between(low, high, budget)?, budget)?);
            }
        }
        for (shape, colors) in &color.products {
            let Some((holds, parts)) = self.tuple(shape) else {
                continue;
            };
            let parts = parts
                .iter()
                .zip(colors)
                .map(|(part, color)| part.is_in(color, budget));
            ways.push(Diagram::all(
                parts.chain([Ok(holds.clone())]).collect::<Bounded<_>>()?,
                budget,
            )?);
        }
        Diagram::any(ways, budget)
    }

    pub(super) fn apply(operator: Operator, operands: &[Self], budget: &Budget) -> Bounded<Self> {
        let truth = |index: usize| operands[index].is(Constant::TRUE);
        Ok(Self::of_truth(match operator {
            Operator::Or => truth(0).or(&truth(1), budget)?,
            Operator::And => truth(0).and(&truth(1), budget)?,
            Operator::Not => truth(0).not(),
            Operator::Equal => operands[0].equals(&operands[1], budget)?,
            Operator::Unequal => {
                let defined = operands[0]
                    .is_defined(budget)?
                    .and(&operands[1].is_defined(budget)?, budget)?;
                defined.and_not(&operands[0].equals(&operands[1], budget)?, budget)?
            }
            Operator::If => return Self::choose(&truth(0), &operands[1], &operands[2], budget),
            _ => return Self::compute(operator, operands, budget),
        }))
    }

    /// The operators that need numbers.
    fn compute(operator: Operator, operands: &[Self], budget: &Budget) -> Bounded<Self> {
        let no_number = (Diagram::constant(false), Number::constant(0));
        let numbers: Vec<_> = operands
            .iter()
            .map(|operand| operand.number.as_ref().unwrap_or(&no_number))
            .collect();
        let defined = Diagram::all(
            numbers.iter().map(|(holds, _)| holds.clone()).collect(),
            budget,
        )?;
        let (a, b) = (&numbers[0].1, &numbers[numbers.len() - 1].1);
        let comparison = |holds: Diagram| Ok(Self::of_truth(holds.and(&defined, budget)?));
        let result = |number: Number, defined: Diagram| {
            Ok(Self {
                number: Some((defined, number)),
                ..Self::default()
            })
        };
        match operator {
            Operator::Less => comparison(a.less(b, budget)?),
            Operator::Greater => comparison(b.less(a, budget)?),
            Operator::AtMost => comparison(b.less(a, budget)?.not()),
            Operator::AtLeast => comparison(a.less(b, budget)?.not()),
            Operator::Within => comparison(a.within(&numbers[1].1, b, budget)?),
            Operator::Add => result(a.add(b, budget)?, defined),
            Operator::Subtract => result(a.subtract(b, budget)?, defined),
            Operator::Multiply => result(a.multiply(b, budget)?, defined),
            Operator::Abs => result(a.abs(budget)?, defined),
            Operator::Min => result(Number::choose(&a.less(b, budget)?, a, b, budget)?, defined),
            Operator::Max => result(Number::choose(&a.less(b, budget)?, b, a, budget)?, defined),
            Operator::Negate => result(a.negate(budget)?, defined),
            _ => {
                let (quotient, remainder) = a.divide(b, budget)?;
                let defined = defined.and_not(&b.equals(&Number::constant(0), budget)?, budget)?;
                result(
                    if operator == Operator::Divide {
                        quotient
                    } else {
                        remainder
                    },
                    defined,
                )
            }
        }
    }
}
