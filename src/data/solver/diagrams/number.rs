//! Whole numbers whose bits are formulas. They grow as wide as needed, so nothing wraps.

use super::diagram::Diagram;
use crate::data::solver::budget::{Bounded, Budget, Stop};

/// Far beyond what the budget allows for anything but constants.
const MOST_WIDTH: usize = 1024;

/// In two's complement, lowest bit first. The last bit is the sign, and repeats forever.
#[derive(Debug, Clone)]
pub(super) struct Number(Vec<Diagram>);

impl Number {
    pub(super) fn new(mut bits: Vec<Diagram>) -> Self {
        while let [.., below, sign] = &bits[..]
            && sign.as_constant().is_some()
            && sign.as_constant() == below.as_constant()
        {
            bits.pop();
        }
        Self(bits)
    }

    pub(super) fn constant(number: i64) -> Self {
        let width = 65 - (number ^ (number >> 63)).leading_zeros();
        Self(
            (0..width)
                .map(|bit| Diagram::constant(number >> bit & 1 == 1))
                .collect(),
        )
    }

    fn bit(&self, index: usize) -> &Diagram {
        &self.0[index.min(self.0.len() - 1)]
    }

    fn sign(&self) -> &Diagram {
        self.bit(usize::MAX)
    }

    fn width(&self, other: &Self) -> usize {
        self.0.len().max(other.0.len())
    }

    /// Applies an operator to each pair of bits.
    fn zip(
        &self,
        other: &Self,
        each: impl Fn(&Diagram, &Diagram) -> Bounded<Diagram>,
    ) -> Bounded<Vec<Diagram>> {
        (0..self.width(other))
            .map(|index| each(self.bit(index), other.bit(index)))
            .collect()
    }

    pub(super) fn choose(
        condition: &Diagram,
        then: &Self,
        otherwise: &Self,
        budget: &Budget,
    ) -> Bounded<Self> {
        then.zip(otherwise, |then, otherwise| {
            condition.choose(then, otherwise, budget)
        })
        .map(Self::new)
    }

    pub(super) fn equals(&self, other: &Self, budget: &Budget) -> Bounded<Diagram> {
        // From the top down: the high bits of a product or a quotient depend on the least.
        let bits = self.zip(other, |a, b| a.iff(b, budget))?;
        bits.iter()
            .rev()
            .try_fold(Diagram::constant(true), |all, bit| all.and(bit, budget))
    }

    pub(super) fn less(&self, other: &Self, budget: &Budget) -> Bounded<Diagram> {
        let width = self.width(other);
        (0..width).try_fold(Diagram::constant(false), |less, index| {
            let (a, b) = (self.bit(index), other.bit(index));
            let (a, b) = if index + 1 == width { (b, a) } else { (a, b) };
            b.and_not(a, budget)?
                .or(&less.and_not(&a.and_not(b, budget)?, budget)?, budget)
        })
    }

    pub(super) fn within(&self, low: &Self, high: &Self, budget: &Budget) -> Bounded<Diagram> {
        Ok(self
            .less(low, budget)?
            .or(&high.less(self, budget)?, budget)?
            .not())
    }

    pub(super) fn between(&self, low: i64, high: i64, budget: &Budget) -> Bounded<Diagram> {
        self.within(&Self::constant(low), &Self::constant(high), budget)
    }

    fn add_with_carry(&self, other: &Self, carry: bool, budget: &Budget) -> Bounded<Self> {
        let width = self.width(other) + 1;
        if width > MOST_WIDTH {
            return Err(Stop::OverBudget);
        }
        let (mut bits, mut carry) = (Vec::with_capacity(width), Diagram::constant(carry));
        for index in 0..width {
            let (a, b) = (self.bit(index), other.bit(index));
            let differ = a.xor(b, budget)?;
            bits.push(differ.xor(&carry, budget)?);
            carry = differ.choose(&carry, a, budget)?;
        }
        while let [.., below, sign] = &bits[..]
            && sign.xor(below, budget)?.is_false()
        {
            bits.pop();
        }
        Ok(Self(bits))
    }

    pub(super) fn add(&self, other: &Self, budget: &Budget) -> Bounded<Self> {
        self.add_with_carry(other, false, budget)
    }

    pub(super) fn subtract(&self, other: &Self, budget: &Budget) -> Bounded<Self> {
        self.add_with_carry(
            &Self(other.0.iter().map(Diagram::not).collect()),
            true,
            budget,
        )
    }

    pub(super) fn negate(&self, budget: &Budget) -> Bounded<Self> {
        Self::constant(0).subtract(self, budget)
    }

    fn negate_if(&self, condition: &Diagram, budget: &Budget) -> Bounded<Self> {
        if condition.is_false() {
            return Ok(self.clone());
        }
        Self::choose(condition, &self.negate(budget)?, self, budget)
    }

    pub(super) fn abs(&self, budget: &Budget) -> Bounded<Self> {
        self.negate_if(self.sign(), budget)
    }

    pub(super) fn multiply(&self, other: &Self, budget: &Budget) -> Bounded<Self> {
        let cost = |number: &Self| {
            number
                .0
                .iter()
                .filter(|bit| bit.as_constant().is_none())
                .count()
        };
        let (factor, multiplier) = if cost(self) < cost(other) {
            (other, self)
        } else {
            (self, other)
        };
        let mut product = Self::constant(0);
        for (index, bit) in multiplier
            .0
            .iter()
            .enumerate()
            .filter(|(_, bit)| !bit.is_false())
        {
            let shifted = std::iter::repeat_n(Ok(Diagram::constant(false)), index);
            let row = Self(
                shifted
                    .chain(factor.0.iter().map(|own| own.and(bit, budget)))
                    .collect::<Bounded<_>>()?,
            );
            let is_sign = index + 1 == multiplier.0.len();
            product = if is_sign {
                product.subtract(&row, budget)?
            } else {
                product.add(&row, budget)?
            };
        }
        Ok(product)
    }

    /// The quotient, rounded down, and the remainder. They mean nothing where the divisor is zero.
    pub(super) fn divide(&self, divisor: &Self, budget: &Budget) -> Bounded<(Self, Self)> {
        let flips = divisor.sign();
        let (dividend, divisor) = (
            self.negate_if(flips, budget)?,
            divisor.negate_if(flips, budget)?,
        );
        // Long division. A negative dividend starts as -1 times the divisor, with the rest left
        // over.
        let most_left = divisor.subtract(&Self::constant(1), budget)?;
        let mut left = Self::choose(dividend.sign(), &most_left, &Self::constant(0), budget)?;
        let mut quotient = vec![dividend.sign().clone()];
        for bit in dividend.0.iter().rev().skip(1) {
            left.0.insert(0, bit.clone());
            let less_divisor = left.subtract(&divisor, budget)?;
            let is_too_small = less_divisor.sign();
            let kept = (0..divisor.0.len() - 1)
                .map(|at| is_too_small.choose(left.bit(at), less_divisor.bit(at), budget));
            left = Self::new(
                kept.chain([Ok(Diagram::constant(false))])
                    .collect::<Bounded<_>>()?,
            );
            quotient.push(is_too_small.not());
        }
        quotient.reverse();
        Ok((Self::new(quotient), left.negate_if(flips, budget)?))
    }
}
