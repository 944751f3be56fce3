//! Turns arithmetic into linear terms, case by case.

use super::{FIRST_REMAINDER, Lowering, Term, Treatment};
use crate::data::dpn::encoding::Role;
use crate::data::dpn::expression::{Expression, Function, Kind, Operator};
use crate::data::linear::{Comparison, Limited, Rational, Sum, Union, Var};

/// A product is made linear by listing the values of a factor, if it has at most this many.
const NARROW: i64 = 128;

impl Lowering<'_> {
    pub(super) fn term(&mut self, part: &Expression) -> Limited<Term> {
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
    pub(super) fn combine(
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
