//! Simple sets that include a given one.

use super::conjunction::Conjunction;
use super::constraint::{Atom, Comparison, Constraint};
use super::effort::{Effort, Limited};
use super::eliminate::Occurrences;
use super::range::Range;
use super::sum::{Sum, Var};
use super::union::Union;

impl Conjunction {
    fn range(&self, sum: &Sum, effort: &Effort) -> Limited<Range> {
        effort.spend(self.weight())?;
        let variables = || sum.terms().iter().map(|term| term.0);
        let after_sum = variables().map(|var| var.index() + 1).max().unwrap_or(0);
        let total = Var::real(self.free_index().max(after_sum));
        let definition = Atom::compare(sum - &Sum::from(total), Comparison::Equal);
        let linked = self.linked_to(variables()).constraints().to_vec();
        let mut case = Conjunction::with_atoms(linked, [definition]).unwrap_or_default();
        loop {
            let others = case.variables().into_iter().filter(|&var| var != total);
            let Some(next) = Occurrences::easiest(&case, others, effort)? else {
                break;
            };
            case = next.relaxed(effort)?.unwrap_or_default();
        }
        let mut range = Range::default();
        for constraint in case.constraints() {
            if let Some(comparison) = constraint.comparison() {
                range.narrow(comparison, constraint.bound());
            }
        }
        Ok(if sum.is_whole() {
            range.rounded()
        } else {
            range
        })
    }
}

impl Union {
    /// A range that holds each value of `sum` in the set. `None` if the set is empty.
    pub(crate) fn range(&self, sum: &Sum, effort: &Effort) -> Limited<Option<Range>> {
        let mut joined: Option<Range> = None;
        for member in &self.0 {
            let range = member.range(sum, effort)?;
            joined = Some(match joined {
                Some(joined) => joined.joined(range),
                None => range,
            });
        }
        Ok(joined)
    }

    /// One conjunction that includes the set: the range of each variable, and the constraints of
    /// members that hold in all of them.
    pub(crate) fn hull(&self, effort: &Effort) -> Limited<Self> {
        if self.0.len() < 2 {
            return Ok(self.clone());
        }
        let mut bounds = Vec::new();
        for var in self.variables() {
            let var = Sum::from(var);
            let Range { low, high } = self.range(&var, effort)?.unwrap_or_default();
            for (end, outside) in [(low, Comparison::Less), (high, Comparison::Greater)] {
                bounds.extend(end.map(|end| {
                    let inside = if end.is_strict {
                        outside.mirrored()
                    } else {
                        outside.negated()
                    };
                    Atom::compare(var.plus(&-end.value), inside)
                }));
            }
        }
        let shared = self.holding(self, effort)?;
        Ok(Self(
            Conjunction::with_atoms(shared, bounds)
                .into_iter()
                .collect(),
        ))
    }

    /// One conjunction that includes both sets. It keeps the constraints of this set's hull that
    /// hold in `newer`, so a set can be widened only finitely often.
    pub(crate) fn widened(&self, newer: &Self, effort: &Effort) -> Limited<Self> {
        if self.is_empty() {
            return newer.hull(effort);
        }
        let kept = newer.holding(&self.hull(effort)?, effort)?;
        Ok(Self(Conjunction::new(kept).into_iter().collect()))
    }

    /// Those constraints of `candidates`, and halves of its equations, that hold in this set.
    pub(super) fn holding(&self, candidates: &Self, effort: &Effort) -> Limited<Vec<Constraint>> {
        let all = candidates.0.iter().flat_map(Conjunction::constraints);
        let mut halves: Vec<Constraint> = all.flat_map(Constraint::halves).collect();
        halves.sort();
        halves.dedup();
        let mut holding = Vec::new();
        'halves: for half in halves {
            for member in &self.0 {
                if !member.implies(&half, effort)? {
                    continue 'halves;
                }
            }
            holding.push(half);
        }
        Ok(holding)
    }
}
