//! What guards mean for concrete values. It shares no code with the analysis of sets, and every
//! witness has to pass it.

use super::expression::{Expression, Function, Kind, Operator};
use super::model::Model;
use crate::data::Value;
use crate::data::linear::{Comparison, Rational};
use crate::net::TransitionId;

/// The value of each variable before a transition fires, and after it.
#[derive(Clone, Copy)]
struct Firing<'v> {
    before: &'v [Value],
    after: &'v [Value],
}

impl Model {
    /// Whether the transition may change the values of the variables in this way.
    pub(crate) fn allows(
        &self,
        transition: TransitionId,
        before: &[Value],
        after: &[Value],
    ) -> bool {
        let action = self.action(transition);
        let is_fine = |id: super::VariableId| match action.writes.contains(&id) {
            true => self.variable(id).may_hold(&after[id.index()]),
            false => before[id.index()] == after[id.index()],
        };
        self.variable_ids().all(is_fine)
            && action
                .guard
                .as_ref()
                .is_none_or(|guard| Firing { before, after }.holds(guard))
    }
}

impl Expression {
    /// For a condition that writes nothing.
    pub(crate) fn holds(&self, values: &[Value]) -> bool {
        Firing {
            before: values,
            after: values,
        }
        .holds(self)
    }
}

impl Firing<'_> {
    fn holds(self, condition: &Expression) -> bool {
        self.value(condition) == Some(Value::Bool(true))
    }

    fn number(self, term: &Expression) -> Option<Rational> {
        self.value(term)?.number()
    }

    /// `None` after a division by zero. A comparison with such a side is false.
    fn value(self, part: &Expression) -> Option<Value> {
        Some(match &part.kind {
            Kind::Number(number) => Value::Real(number.clone()),
            Kind::Text(text) => Value::Text(text.clone()),
            Kind::Truth(truth) => Value::Bool(*truth),
            Kind::Null => return None,
            Kind::Variable(reference) => {
                let values = if reference.is_written {
                    self.after
                } else {
                    self.before
                };
                values[reference.variable?.index()].clone()
            }
            Kind::Not(only) => Value::Bool(!self.holds(only)),
            Kind::All(parts) => Value::Bool(parts.iter().all(|one| self.holds(one))),
            Kind::Any(parts) => Value::Bool(parts.iter().any(|one| self.holds(one))),
            Kind::Compare(left, comparison, right) => {
                let sides = self.value(left).zip(self.value(right));
                Value::Bool(sides.is_some_and(|(left, right)| compare(&left, *comparison, &right)))
            }
            Kind::Minus(only) => Value::Real(-self.number(only)?),
            Kind::Arithmetic(first, others) => {
                let mut result = self.number(first)?;
                for (operator, operand) in others {
                    result = apply(result, *operator, self.number(operand)?)?;
                }
                Value::Real(result)
            }
            Kind::Call(name, operands) => {
                let numbers: Option<Vec<Rational>> =
                    operands.iter().map(|one| self.number(one)).collect();
                let mut numbers = numbers?.into_iter();
                Value::Real(match Function::named(name)? {
                    Function::Min => numbers.min()?,
                    Function::Max => numbers.max()?,
                    Function::Abs => numbers.next()?.abs(),
                })
            }
        })
    }
}

fn compare(left: &Value, comparison: Comparison, right: &Value) -> bool {
    match left.number().zip(right.number()) {
        Some((left, right)) => comparison.holds(left.cmp(&right)),
        None => (left == right) == (comparison == Comparison::Equal),
    }
}

fn apply(left: Rational, operator: Operator, right: Rational) -> Option<Rational> {
    Some(match operator {
        Operator::Add => left + right,
        Operator::Subtract => left - right,
        Operator::Multiply => left * right,
        Operator::Divide | Operator::Remainder if right.is_zero() => return None,
        Operator::Divide => left / right,
        Operator::Remainder => &left - &((&left / &right).floor() * right),
    })
}
