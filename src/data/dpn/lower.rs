//! Turns a checked condition into a set of linear arithmetic.

use indexmap::IndexSet;

use super::encoding::{Encoding, Role};
use super::expression::{Expression, Function, Kind, Operator};
use super::model::Model;
use super::variable::Sort;
use crate::data::Value;
use crate::data::linear::{Comparison, Effort, Limited, Point, Rational, Sum, Union, Var};

/// A product is made linear by listing the values of a factor, if it has at most this many.
const NARROW: i64 = 128;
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
        if std::mem::take(&mut self.remainders) == 0 {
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

    fn term(&mut self, part: &Expression) -> Limited<Term> {
        match &part.kind {
            Kind::Minus(only) => Ok(negated(self.term(only)?)),
            Kind::Arithmetic(first, others) => {
                let mut result = self.term(first)?;
                for (operator, operand) in others {
                    let operand = self.term(operand)?;
                    let apply = |own: &mut Self, a: &Sum, b: &Sum| own.apply(a, *operator, b);
                    result = self.combine(&result, &operand, apply)?;
                }
                Ok(result)
            }
            Kind::Call(name, operands) => {
                let function = Function::named(name).expect("it is checked");
                let mut result = self.term(&operands[0])?;
                if function == Function::Abs {
                    return self.extreme(&result, Comparison::AtLeast, &negated(result.clone()));
                }
                let wins = if function == Function::Min {
                    Comparison::AtMost
                } else {
                    Comparison::AtLeast
                };
                for operand in &operands[1..] {
                    let operand = self.term(operand)?;
                    result = self.extreme(&result, wins, &operand)?;
                }
                Ok(result)
            }
            _ => Ok(self.leaf(part).into()),
        }
    }

    /// `left` where it compares with `right` in this way, and else `right`.
    fn extreme(&mut self, left: &Term, wins: Comparison, right: &Term) -> Limited<Term> {
        self.combine(left, right, |_, left, right| {
            let cases = vec![
                (Union::compare(left, wins, right), left.clone()),
                (Union::compare(left, wins.negated(), right), right.clone()),
            ];
            Ok(Term {
                cases,
                undefined: Union::none(),
            })
        })
    }

    /// Applies an operation to each pair of cases.
    fn combine(
        &mut self,
        left: &Term,
        right: &Term,
        operation: impl Fn(&mut Self, &Sum, &Sum) -> Limited<Term>,
    ) -> Limited<Term> {
        let effort = self.effort;
        let undefined = left.undefined.or(&right.undefined, effort)?;
        let mut result = Term {
            cases: Vec::new(),
            undefined,
        };
        for (left_case, left) in &left.cases {
            for (right_case, right) in &right.cases {
                let both = left_case.and(right_case, effort)?;
                if both.is_empty() {
                    continue;
                }
                effort.spend(left.weight() * right.weight())?;
                let inner = operation(self, left, right)?;
                result.undefined = result
                    .undefined
                    .or(&both.and(&inner.undefined, effort)?, effort)?;
                for (case, sum) in inner.cases {
                    result.cases.push((both.and(&case, effort)?, sum));
                }
            }
        }
        result.cases.retain(|(case, _)| !case.is_empty());
        Ok(result)
    }

    fn apply(&mut self, left: &Sum, operator: Operator, right: &Sum) -> Limited<Term> {
        Ok(match (operator, left.as_constant(), right.as_constant()) {
            (Operator::Add, ..) => (left + right).into(),
            (Operator::Subtract, ..) => (left - right).into(),
            (Operator::Multiply, Some(factor), _) => right.scaled(factor).into(),
            (Operator::Multiply, _, Some(factor)) => left.scaled(factor).into(),
            (_, _, Some(divisor)) if divisor.is_zero() => Term {
                cases: Vec::new(),
                undefined: Union::all(),
            },
            (Operator::Divide, _, Some(divisor)) => left.scaled(&(&Rational::ONE / divisor)).into(),
            (Operator::Remainder, _, Some(divisor)) => self.remainder(left, divisor)?,
            _ => self.not_linear(left, operator, right)?,
        })
    }

    fn remainder(&mut self, dividend: &Sum, divisor: &Rational) -> Limited<Term> {
        let size = Sum::from(Var::whole(FIRST_REMAINDER + self.remainders));
        self.remainders += 1;
        let remainder = if divisor.is_negative() {
            -&size
        } else {
            size.clone()
        };
        let case = Union::multiple(&(dividend - &remainder), &divisor.abs())
            .and(
                &Union::compare(&size, Comparison::AtLeast, &0.into()),
                self.effort,
            )?
            .and(
                &Union::compare(&size, Comparison::Less, &divisor.abs().into()),
                self.effort,
            )?;
        Ok(Term {
            cases: vec![(case, remainder)],
            undefined: Union::none(),
        })
    }

    fn not_linear(&mut self, left: &Sum, operator: Operator, right: &Sum) -> Limited<Term> {
        let commutes = operator == Operator::Multiply;
        match (
            self.few_values(left).filter(|_| commutes),
            self.few_values(right),
        ) {
            (Some(fewer), more) if more.as_ref().is_none_or(|more| fewer.len() < more.len()) => {
                return self.listed(right, operator, left, &fewer);
            }
            (_, Some(values)) => return self.listed(left, operator, right, &values),
            _ => {}
        }
        self.is_treated = true;
        let unknowns = match &mut self.treatment {
            Treatment::Name(unknowns) => unknowns,
            &mut Treatment::Sample(samples) => {
                let mut term = self.listed(left, operator, right, samples)?;
                if commutes {
                    term.cases
                        .extend(self.listed(right, operator, left, samples)?.cases);
                }
                return Ok(term);
            }
        };
        let (a, b) = if commutes && left > right {
            (right, left)
        } else {
            (left, right)
        };
        let (index, _) = unknowns.insert_full((a.clone(), operator, b.clone()));
        let is_read = |term: &(Var, Rational)| matches!(self.encoding.role(term.0), Role::Now(_));
        self.is_faithful &= left.terms().iter().chain(right.terms()).all(is_read);
        let is_whole = left.is_whole() && right.is_whole() && operator != Operator::Divide;
        let result = Sum::from(self.encoding.unknown(index, is_whole));
        let divisor = |comparison| Union::compare(right, comparison, &0.into());
        Ok(match commutes {
            true => result.into(),
            false => Term {
                cases: vec![(divisor(Comparison::Unequal), result)],
                undefined: divisor(Comparison::Equal),
            },
        })
    }

    /// The result where `right` has one of these values.
    fn listed(
        &mut self,
        left: &Sum,
        operator: Operator,
        right: &Sum,
        values: &[Rational],
    ) -> Limited<Term> {
        let values = values.iter().cloned().map(Sum::from);
        let cases = values.map(|value| (Union::compare(right, Comparison::Equal, &value), value));
        let right = Term {
            cases: cases.collect(),
            undefined: Union::none(),
        };
        self.combine(&left.clone().into(), &right, |own, a, b| {
            own.apply(a, operator, b)
        })
    }

    /// All values that the sum can have in a run, if the declarations show that they are few.
    fn few_values(&self, sum: &Sum) -> Option<Vec<Rational>> {
        let [(var, factor)] = sum.terms() else {
            return None;
        };
        let (Role::Now(id) | Role::Next(id)) = self.encoding.role(*var) else {
            return None;
        };
        let variable = self.model.variable(id);
        let mut values = vec![variable.initial.number()?];
        if self.model.writers(id).next().is_some() {
            let least = variable
                .least
                .as_ref()
                .filter(|_| var.is_whole())?
                .ceil()
                .to_i64()?;
            let greatest = variable.greatest.as_ref()?.floor().to_i64()?;
            if greatest.checked_sub(least)? >= NARROW {
                return None;
            }
            values.extend((least..=greatest).map(Rational::from));
        }
        values.sort();
        values.dedup();
        Some(
            values
                .iter()
                .map(|value| &(value * factor) + sum.constant())
                .collect(),
        )
    }
}

fn negated(mut term: Term) -> Term {
    term.cases.iter_mut().for_each(|(_, sum)| *sum = -&*sum);
    term
}
