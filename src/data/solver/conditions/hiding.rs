//! Removes hidden variables from a conjunction, exactly.
//!
//! One that is a factor of a product usually has to stay. That does no harm until the set is
//! subtracted from another one; only then are the values of a narrow factor tried one by one.

use std::collections::BTreeSet;

use super::products::width;
use super::symbols::{Symbol, Symbols, members};
use crate::data::linear::{Comparison, Effort, Limited, Rational, Sum, Union, Var};
use crate::data::solver::budget::{Bounded, Stop};

/// Each value makes a conjunction, and the work on a union grows with the square of their number.
const MOST_VALUES: i64 = 1024;

impl Symbols {
    fn is_hidden(&self, var: Var) -> bool {
        self[var] == Symbol::Hidden
    }

    pub(super) fn has_hidden(&self, set: &Union) -> bool {
        self.used_by(set).into_iter().any(|var| self.is_hidden(var))
    }

    /// The variables that those derived ones come from for which `is_wanted` holds.
    fn feeding(&self, set: &Union, is_wanted: impl Fn(Var) -> bool) -> Vec<Var> {
        let derived = self.used_by(set).into_iter().filter(|&var| is_wanted(var));
        self.below(derived.flat_map(|var| self[var].operands()))
    }

    /// The same set with as few hidden variables as can be had without splitting a factor.
    pub(super) fn reduced(&mut self, mut member: Union, effort: &Effort) -> Limited<Union> {
        loop {
            let mut operands = self.feeding(&member, |_| true);
            operands.retain(|&var| self.is_hidden(var));
            let solved = operands
                .into_iter()
                .find_map(|var| Some((var, self.solve_for(&member, var)?)));
            let Some((var, sum)) = solved else { break };
            member = self.replace(&member, var, sum, effort)?;
        }
        let factors = self.feeding(&member, |var| self[var].is_nonlinear());
        let mut removed: Vec<Var> = Vec::new();
        for var in self.used_by(&member) {
            let follows = self[var]
                .operands()
                .any(|operand| removed.contains(&operand));
            if follows || self.is_hidden(var) && !factors.contains(&var) {
                removed.push(var);
            }
        }
        if removed.is_empty() {
            return Ok(member);
        }
        let defined = self.with_floors(&member, &removed, effort)?;
        let projection = defined.eliminate(|var| removed.contains(&var), effort)?;
        Ok(if projection.is_exact {
            projection.set
        } else {
            member
        })
    }

    /// A conjunction that has a point, without the constraints that no token is linked to.
    pub(super) fn linked_to_tokens(&self, member: &Union) -> Union {
        let Some(conjunction) = member.conjunctions().first() else {
            return Union::none();
        };
        let mut linked: BTreeSet<Var> = self.slots().map(|(var, _)| var).collect();
        let mut open: Vec<Vec<Var>> = conjunction
            .constraints()
            .iter()
            .map(|one| self.below(one.variables()))
            .collect();
        while let Some(at) = open
            .iter()
            .position(|used| used.iter().any(|var| linked.contains(var)))
        {
            linked.extend(open.swap_remove(at));
        }
        Union::of(conjunction.filtered(|one| one.variables().all(|var| linked.contains(&var))))
    }

    /// The same set with no hidden variable. It may have conjunctions with no true point.
    pub(super) fn without_hidden(&mut self, set: &Union, effort: &Effort) -> Bounded<Union> {
        let (mut open, mut done) = (Vec::from_iter(members(set)), Union::none());
        while let Some(member) = open.pop() {
            if !self.has_hidden(&member) {
                done = done.or(&member, effort)?;
                continue;
            }
            let is_in_the_way = |var: Var| {
                self[var].is_nonlinear()
                    && self.below([var]).into_iter().any(|one| self.is_hidden(one))
            };
            let mut candidates = self.feeding(&member, is_in_the_way);
            if candidates.is_empty() {
                candidates = self.used_by(&member);
                candidates.retain(|&var| self.is_hidden(var));
            }
            let (var, values) = self
                .narrowest(&member, &candidates, effort)?
                .ok_or(Stop::Unknown)?;
            for value in values.into_iter().map(Sum::from) {
                let fixed = self.replace(&member, var, value.clone(), effort)?;
                let mut fixed = self.reduced(fixed, effort)?;
                if !self.is_hidden(var) {
                    fixed = fixed.and(
                        &Union::compare(&var.into(), Comparison::Equal, &value),
                        effort,
                    )?;
                }
                open.extend(members(&fixed));
            }
        }
        Ok(done)
    }

    /// The whole variable that can have the fewest values in a conjunction, if those are few.
    pub(super) fn narrowest(
        &self,
        member: &Union,
        candidates: &[Var],
        effort: &Effort,
    ) -> Limited<Option<(Var, Vec<Rational>)>> {
        let relaxed = self.relaxed(member, &self.used_by(member), effort)?;
        let mut choices = Vec::new();
        for &var in candidates
            .iter()
            .filter(|&&var| var.is_whole() && !self[var].is_derived())
        {
            let Some(range) = relaxed.range(&var.into(), effort)? else {
                return Ok(Some((var, Vec::new())));
            };
            let steps = width(&range).and_then(|width| width.to_i64());
            if let (Some(steps), Some(low)) =
                (steps.filter(|&steps| steps < MOST_VALUES), range.low)
            {
                choices.push((steps, var, low.value));
            }
        }
        Ok(choices
            .into_iter()
            .min()
            .map(|(steps, var, low)| (var, (0..=steps).map(|step| &low + &step.into()).collect())))
    }
}
