//! Finds the values of the variables that no pattern binds, from the case's condition.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::data::color::{Color, UNBOUNDED};
use crate::data::model::Local;
use crate::data::text::ast::{ExprId, ExprKind, Exprs, Operator};
use crate::data::text::lexer::Version;

/// The comparisons of single variables among the parts that `and` joins.
pub(super) struct Facts<'e> {
    exprs: &'e Exprs,
    version: Version,
    /// Each is a variable, `Equal`, `AtLeast` or `AtMost`, and what it is compared with.
    facts: Vec<(&'e str, Operator, ExprId)>,
}

/// What is known so far about the ends of a variable's range.
#[derive(Default)]
struct Ends {
    low: Option<i64>,
    high: Option<i64>,
    is_real: bool,
}

impl<'e> Facts<'e> {
    pub(super) fn new(exprs: &'e Exprs, condition: Option<ExprId>, version: Version) -> Self {
        use Operator::*;
        let (mut facts, mut open) = (Vec::new(), Vec::from_iter(condition));
        while let Some(id) = open.pop() {
            let both = match (&exprs[id].kind, &exprs[id].operands[..]) {
                (ExprKind::Apply(And), operands) => {
                    open.extend(operands.iter().rev());
                    continue;
                }
                (ExprKind::Apply(Within), &[value, low, high]) => {
                    [(value, AtLeast, low), (value, AtMost, high)]
                }
                (ExprKind::Apply(Equal), &[a, b]) => [(a, Equal, b), (b, Equal, a)],
                (ExprKind::Apply(Less | AtMost), &[a, b]) => [(b, AtLeast, a), (a, AtMost, b)],
                (ExprKind::Apply(Greater | AtLeast), &[a, b]) => [(a, AtLeast, b), (b, AtMost, a)],
                _ => continue,
            };
            for (subject, operator, other) in both {
                if let ExprKind::Variable(name) = &exprs[subject].kind {
                    facts.push((name.as_str(), operator, other));
                }
            }
        }
        Self {
            exprs,
            version,
            facts,
        }
    }

    /// A variable that is not yet bound, and gets its values from those that are. `color_of` is
    /// asked only about expressions whose variables are all bound.
    pub(super) fn next_local(
        &self,
        is_bound: impl Fn(&str) -> bool,
        color_of: impl Fn(ExprId) -> Option<Arc<Color>>,
    ) -> Option<(&'e str, Local, Arc<Color>)> {
        let mut known: FxHashMap<&str, Ends> = FxHashMap::default();
        for &(name, operator, other) in self.facts.iter().filter(|fact| !is_bound(fact.0)) {
            let mut parts = self.exprs.within(other).iter();
            if parts.any(|expr| matches!(&expr.kind, ExprKind::Variable(used) if !is_bound(used))) {
                continue;
            }
            let Some(color) = color_of(other) else {
                continue;
            };
            if operator == Operator::Equal {
                // Tuples of tuples could nest without bound from one variable to the next.
                if self.exprs[other].parts().is_none() {
                    return Some((name, Local::Equal(other), color));
                }
                continue;
            }
            let ends = known.entry(name).or_default();
            self.narrow(ends, operator, &color);
            match (ends.low, ends.high) {
                (Some(_), Some(_)) if ends.is_real => {
                    return Some((name, Local::Real, Arc::new(Color::of_reals((None, None)))));
                }
                (Some(low), Some(high)) => {
                    let high = high.max(low);
                    return Some((
                        name,
                        Local::Between(low, high),
                        Arc::new(Color::of_range(low, high)),
                    ));
                }
                _ => {}
            }
        }
        None
    }

    fn narrow(&self, ends: &mut Ends, operator: Operator, bound: &Color) {
        let range = if bound.has_reals() {
            Some(UNBOUNDED)
        } else {
            bound.bounds()
        };
        // In version 1, a bound that may be past the largest number does not count.
        let counts = |range: &(i64, i64)| *range != UNBOUNDED || self.version == Version::Two;
        let Some((least, greatest)) = range.filter(counts) else {
            return;
        };
        ends.is_real |= bound.has_reals();
        if operator == Operator::AtLeast {
            ends.low = Some(ends.low.map_or(least, |low| low.max(least)));
        } else {
            ends.high = Some(ends.high.map_or(greatest, |high| high.min(greatest)));
        }
    }
}
