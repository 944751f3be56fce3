//! Finds a point of a conjunction that has products or quotients, or shows that it has none.
//!
//! Each product is first only kept between the planes that the ranges of its factors give
//! (McCormick's envelope). Where that finds a false point, the narrower factor is split at its
//! value. A factor with one value makes the product linear.

use std::collections::VecDeque;

use super::symbols::{Symbol, Symbols};
use crate::data::linear::{
    Comparison, Effort, End, Limited, Point, Range, Rational, Sum, Union, Var,
};
use crate::data::solver::budget::{Bounded, Stop};

/// Splitting need not end on reals and unbounded numbers. This tries each value of a factor that
/// has a few thousand.
const MOST_BRANCHES: usize = 10_000;

/// How far apart its ends are. `None` if it lacks one.
pub(super) fn width(range: &Range) -> Option<Rational> {
    Some(&range.high.as_ref()?.value - &range.low.as_ref()?.value)
}

fn range(set: &Union, sum: &Sum, effort: &Effort) -> Limited<Range> {
    Ok(set.range(sum, effort)?.unwrap_or_default())
}

/// The set, and linear facts that follow in it from `product == a * b`.
fn with_envelope(
    mut set: Union,
    product: &Sum,
    (a, b): (&Sum, &Sum),
    effort: &Effort,
) -> Limited<Union> {
    let (of_a, of_b) = (range(&set, a, effort)?, range(&set, b, effort)?);
    for (own, other) in [(&of_a, b), (&of_b, a)] {
        if let Some(only) = own.single() {
            return set.and(
                &Union::compare(product, Comparison::Equal, &other.scaled(only)),
                effort,
            );
        }
    }
    for (x, is_low_x) in [(&of_a.low, true), (&of_a.high, false)] {
        for (y, is_low_y) in [(&of_b.low, true), (&of_b.high, false)] {
            let (Some(End { value: x, .. }), Some(End { value: y, .. })) = (x, y) else {
                continue;
            };
            // The sign of `(a - x) * (b - y)` is known.
            let plane = (&a.scaled(y) + &b.scaled(x)).plus(&-(x * y));
            let side = if is_low_x == is_low_y {
                Comparison::AtLeast
            } else {
                Comparison::AtMost
            };
            set = set.and(&Union::compare(product, side, &plane), effort)?;
        }
    }
    Ok(set)
}

fn with_quotient(
    mut set: Union,
    quotient: &Sum,
    (a, b): (&Sum, &Sum),
    effort: &Effort,
) -> Limited<Union> {
    let (zero, divisors) = (Sum::from(0), range(&set, b, effort)?);
    if divisors.single().is_some_and(Rational::is_zero) {
        return set.and(&Union::compare(quotient, Comparison::Equal, &zero), effort);
    } else if divisors.contains(&Rational::ZERO) {
        return Ok(set);
    }
    let is_natural = |range: &Range| {
        range
            .low
            .as_ref()
            .is_some_and(|low| !low.value.is_negative())
    };
    if is_natural(&divisors) && is_natural(&range(&set, a, effort)?) {
        set = set.and(
            &Union::compare(quotient, Comparison::AtLeast, &zero),
            effort,
        )?;
    }
    with_envelope(set, a, (quotient, b), effort)
}

impl Symbols {
    /// A linear set that includes a conjunction, and confines the derived variables in `used`.
    pub(super) fn relaxed(&self, member: &Union, used: &[Var], effort: &Effort) -> Limited<Union> {
        let mut set = self.with_floors(member, used, effort)?;
        for &var in used {
            set = match &self[var] {
                Symbol::Product(a, b) => with_envelope(set, &var.into(), (a, b), effort)?,
                Symbol::Quotient(a, b) => with_quotient(set, &var.into(), (a, b), effort)?,
                _ => set,
            };
        }
        Ok(set)
    }

    /// A point of a conjunction at which each derived variable has its true value.
    pub(super) fn point(&self, member: &Union, effort: &Effort) -> Bounded<Option<Point>> {
        let used = self.used_by(member);
        let mut open = VecDeque::from([member.clone()]);
        for _ in 0..MOST_BRANCHES {
            let Some(branch) = open.pop_front() else {
                return Ok(None);
            };
            let relaxed = self.relaxed(&branch, &used, effort)?;
            let Some(guess) = relaxed.point(effort)? else {
                continue;
            };
            let (mut point, mut first_wrong) = (guess.clone(), None);
            for &var in &used {
                if let Some(value) = self[var]
                    .value(&point)
                    .filter(|value| *value != guess.get(var))
                {
                    point.set(var, value);
                    first_wrong.get_or_insert(var);
                }
            }
            let factor = match first_wrong.map(|var| &self[var]) {
                _ if member.contains(&point) => return Ok(Some(point)),
                Some(Symbol::Quotient(_, divisor)) => divisor,
                Some(Symbol::Product(a, b)) => {
                    let cost = |factor: &Sum| -> Limited<_> {
                        let width = width(&range(&relaxed, factor, effort)?);
                        let is_fixed = width.as_ref().is_some_and(Rational::is_zero);
                        Ok((!is_fixed, !factor.is_whole(), width.is_none(), width))
                    };
                    if cost(a)? <= cost(b)? { a } else { b }
                }
                _ => return Err(Stop::Unknown),
            };
            let value = Sum::from(factor.value(&guess));
            let side = |comparison| branch.and(&Union::compare(factor, comparison, &value), effort);
            open.push_front(side(Comparison::Equal)?);
            open.extend(
                [side(Comparison::Less)?, side(Comparison::Greater)?]
                    .into_iter()
                    .filter(|side| !side.is_empty()),
            );
        }
        Err(Stop::Unknown)
    }
}
