//! Turns a checked condition into a set of linear arithmetic.

mod term;

use indexmap::IndexSet;

use super::encoding::Encoding;
use super::expression::{Expression, Kind, Operator};
use super::model::Model;
use super::variable::Sort;
use crate::data::Value;
use crate::data::linear::{Comparison, Effort, Limited, Point, Rational, Sum, Union, Var};

/// Remainders get variables from this index up, far above all others.
const FIRST_REMAINDER: usize = 1 << 30;

/// Arithmetic that is not linear.
pub(super) type Unknown = (Sum, Operator, Sum);

/// What to do with arithmetic that is not linear.
pub(super) enum Treatment<'a> {
    /// Give its result a variable that may have any value. The set has too many points.
    Name(&'a mut IndexSet<Unknown>),
    /// Keep only the cases in which an operand has one of these values. The set has too few.
    Sample(&'a [Rational]),
}

/// A number, as a linear term for each of some cases.
#[derive(Clone)]
struct Term {
    cases: Vec<(Union, Sum)>,
    /// Where it divides by zero.
    undefined: Union,
}

impl From<Sum> for Term {
    fn from(sum: Sum) -> Self {
        Self {
            cases: vec![(Union::all(), sum)],
            undefined: Union::none(),
        }
    }
}

pub(super) struct Lowering<'a> {
    model: &'a Model,
    encoding: &'a Encoding,
    treatment: Treatment<'a>,
    effort: &'a Effort,
    remainders: usize,
    /// The values that are read, if they are known.
    pub(super) known: Option<&'a Point>,
    /// Whether the treatment was needed.
    pub(super) is_treated: bool,
    /// Whether the result is exact where each unknown has its true value, and all of them
    /// depend only on values that are read.
    pub(super) is_faithful: bool,
}

impl<'a> Lowering<'a> {
    pub(super) fn new(
        model: &'a Model,
        encoding: &'a Encoding,
        treatment: Treatment<'a>,
        effort: &'a Effort,
    ) -> Self {
        Self {
            model,
            encoding,
            treatment,
            effort,
            remainders: 0,
            known: None,
            is_treated: false,
            is_faithful: true,
        }
    }

    /// The points at which the condition has this truth value.
    pub(super) fn condition(&mut self, part: &Expression, truth: bool) -> Limited<Union> {
        self.effort.spend(1)?;
        match &part.kind {
            Kind::Truth(own) => Ok(if *own == truth {
                Union::all()
            } else {
                Union::none()
            }),
            Kind::Not(only) => self.condition(only, !truth),
            Kind::All(parts) | Kind::Any(parts) => {
                let needs_all = matches!(part.kind, Kind::All(_)) == truth;
                let mut set = if needs_all {
                    Union::all()
                } else {
                    Union::none()
                };
                for one in parts {
                    let next = self.condition(one, truth)?;
                    set = if needs_all {
                        set.and(&next, self.effort)?
                    } else {
                        set.or(&next, self.effort)?
                    };
                }
                Ok(set)
            }
            Kind::Compare(left, comparison, right) if self.is_condition(left) => {
                let must_agree = (*comparison == Comparison::Equal) == truth;
                let mut set = Union::none();
                for own in [true, false] {
                    let other = self.condition(right, own == must_agree)?;
                    let both = self.condition(left, own)?.and(&other, self.effort)?;
                    set = set.or(&both, self.effort)?;
                }
                Ok(set)
            }
            Kind::Compare(left, comparison, right) => self.compare(left, *comparison, right, truth),
            _ => {
                let comparison = if truth {
                    Comparison::Greater
                } else {
                    Comparison::AtMost
                };
                Ok(Union::compare(&self.leaf(part), comparison, &0.into()))
            }
        }
    }

    fn is_condition(&self, part: &Expression) -> bool {
        match &part.kind {
            Kind::Variable(reference) => reference
                .variable
                .is_some_and(|id| self.model.variable(id).sort == Some(Sort::Truth)),
            Kind::Truth(_) | Kind::Not(_) | Kind::All(_) | Kind::Any(_) | Kind::Compare(..) => true,
            _ => false,
        }
    }

    fn compare(
        &mut self,
        left: &Expression,
        comparison: Comparison,
        right: &Expression,
        truth: bool,
    ) -> Limited<Union> {
        let remainders_before = self.remainders;
        let (left, right) = (self.term(left)?, self.term(right)?);
        let difference = self.combine(&left, &right, |_, left, right| Ok((left - right).into()))?;
        let comparison = if truth {
            comparison
        } else {
            comparison.negated()
        };
        let mut set = if truth {
            Union::none()
        } else {
            difference.undefined
        };
        for (case, sum) in &difference.cases {
            let holds = case.and(&Union::compare(sum, comparison, &0.into()), self.effort)?;
            set = set.or(&holds, self.effort)?;
        }
        if self.remainders == remainders_before {
            return Ok(set);
        }
        let is_remainder = |var: Var| var.index() >= FIRST_REMAINDER;
        let projection = match self.treatment {
            Treatment::Name(_) => set.eliminate(is_remainder, self.effort)?,
            Treatment::Sample(_) => set.eliminate_within(is_remainder, self.effort)?,
        };
        self.is_treated |= !projection.is_exact;
        self.is_faithful &= projection.is_exact;
        Ok(projection.set)
    }

    fn leaf(&self, part: &Expression) -> Sum {
        match &part.kind {
            Kind::Number(number) => number.clone().into(),
            Kind::Text(text) => self.encoding.code(&Value::Text(text.clone())).into(),
            Kind::Variable(reference) => match reference.variable.expect("it is checked") {
                variable if reference.is_written => self.encoding.next(variable).into(),
                variable => {
                    let now = self.encoding.now(variable);
                    self.known
                        .map_or_else(|| now.into(), |values| values.get(now).into())
                }
            },
            _ => unreachable!("the types are checked"),
        }
    }
}
