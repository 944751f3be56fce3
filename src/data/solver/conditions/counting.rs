//! Counts the values in a set without listing them, where that is easy.

use num_bigint::BigUint;

use super::Conditions;
use super::condition::Condition;
use super::listing::{Uniform, chosen_for};
use super::operand::equal;
use super::products::width;
use super::symbols::Symbols;
use crate::data::linear::{Comparison, Constraint, Effort, Rational, Union, Var};
use crate::data::solver::budget::{Bounded, Budget, Stop};
use crate::data::solver::column::Column;
use crate::data::solver::table::Count;

impl Conditions {
    pub(in crate::data::solver) fn count(
        &self,
        set: &Condition,
        columns: &[Column],
        budget: &Budget,
    ) -> Bounded<Count> {
        let count = |effort: &Effort| {
            let parts = self.uniform_parts(set, columns, effort)?;
            parts.iter().try_fold(Count::of(0), |sum, part| {
                Ok(sum.plus(count_part(part, effort)?))
            })
        };
        match budget.at_most(budget.left() / 2, |share| share.linear(count)) {
            Err(Stop::OverBudget | Stop::Unknown) => Ok(Count::Unknown),
            answer => answer,
        }
    }
}

fn count_part(part: &Uniform, effort: &Effort) -> Bounded<Count> {
    let mut symbols = Symbols::clone(&part.set.symbols);
    let open: Vec<Var> = part.slots.iter().map(|&slot| symbols.slot(slot)).collect();
    let mut set = symbols.without_hidden(&part.set.set, effort)?;
    // The set is the same for each value of a slot that is not in use.
    for (var, slot) in part
        .set
        .symbols
        .slots()
        .filter(|(var, _)| !open.contains(var))
    {
        let value = chosen_for(&part.tags, slot).unwrap_or_default();
        set = symbols.replace(&set, var, value.into(), effort)?;
    }
    let mut count = Count::of(0);
    while let Some(member) = set.conjunctions().first().cloned().map(Union::of) {
        count = count.plus(count_member(
            &mut symbols,
            member.clone(),
            open.clone(),
            effort,
        )?);
        if count == Count::Infinite {
            break;
        }
        set = set.minus(&member, effort)?;
    }
    Ok(count)
}

/// The number of values of the open variables in one conjunction.
fn count_member(
    symbols: &mut Symbols,
    mut member: Union,
    mut open: Vec<Var>,
    effort: &Effort,
) -> Bounded<Count> {
    while let Some((at, sum)) = (0..open.len())
        .rev()
        .find_map(|at| Some((at, symbols.solve_for(&member, open[at])?)))
    {
        member = symbols.replace(&member, open.remove(at), sum, effort)?;
    }
    let Some(point) = symbols.point(&member, effort)? else {
        return Ok(Count::of(0));
    };
    let is_simple = |one: &Constraint| {
        one.comparison().is_some() && matches!(one.terms(), [(var, _)] if open.contains(var))
    };
    let ranges = Union::of(member.conjunctions()[0].filtered(is_simple));
    if Condition::new(symbols, &ranges.minus(&member, effort)?, effort)?
        .set
        .is_empty()
    {
        return count_ranges(&ranges, &open, effort);
    }
    if member.variables().iter().all(|var| open.contains(var)) {
        // A linear set with a point has infinitely many if it is unbounded, or a real can move.
        let wholes = open.iter().filter(|var| var.is_whole());
        let mut fixed = member.clone();
        for &var in wholes {
            fixed = fixed.and(&equal(&var.into(), &point.get(var).into()), effort)?;
        }
        for &var in &open {
            let set = if var.is_whole() { &member } else { &fixed };
            match width(&set.range(&var.into(), effort)?.unwrap_or_default()) {
                Some(width) if var.is_whole() || width.is_zero() => {}
                _ => return Ok(Count::Infinite),
            }
        }
    }
    let (var, values) = symbols
        .narrowest(&member, &open, effort)?
        .ok_or(Stop::Unknown)?;
    open.retain(|&other| other != var);
    let mut count = Count::of(0);
    for value in values {
        let part = symbols.replace(&member, var, value.into(), effort)?;
        count = count.plus(count_member(symbols, part, open.clone(), effort)?);
    }
    Ok(count)
}

/// For a conjunction that has a point, and compares each variable only with numbers.
fn count_ranges(ranges: &Union, open: &[Var], effort: &Effort) -> Bounded<Count> {
    let mut count = BigUint::from(1u8);
    for &var in open {
        let range = ranges.range(&var.into(), effort)?.unwrap_or_default();
        let Some(width) = width(&range).filter(|width| var.is_whole() || width.is_zero()) else {
            return Ok(Count::Infinite);
        };
        let constraints = ranges
            .conjunctions()
            .iter()
            .flat_map(|one| one.constraints());
        let excluded = constraints.filter(|one| {
            one.comparison() == Some(Comparison::Unequal)
                && one.factor(var).is_some()
                && range.contains(one.bound())
        });
        let values = width + Rational::from(1 - excluded.count() as i64);
        count *= values.big().to_integer().magnitude();
    }
    Ok(Count::Exactly(count))
}
