//! Writes a guard of any dialect in one spelling, with no more parentheses than it needs.

use crate::data::dpn::{Expression, Kind, Operator};
use crate::pnml::infix::{Infix, Level};

/// The guard on one line. `text` is what it was parsed from, and `x'` is a written value.
pub(crate) fn readable(guard: &Expression, text: &str) -> String {
    show(guard, text).text
}

/// The operands of its outermost `or`, or else the whole guard.
pub(crate) fn alternatives(guard: &Expression, text: &str) -> Vec<String> {
    match &guard.kind {
        Kind::Any(parts) => parts
            .iter()
            .flat_map(|part| alternatives(part, text))
            .collect(),
        _ => vec![readable(guard, text)],
    }
}

fn show(part: &Expression, text: &str) -> Infix {
    let all =
        |parts: &[Expression]| -> Vec<Infix> { parts.iter().map(|one| show(one, text)).collect() };
    match &part.kind {
        Kind::Number(_) | Kind::Text(_) => Infix::atom(&text[part.span.clone()]),
        Kind::Truth(truth) => Infix::atom(truth),
        Kind::Null => Infix::atom("null"),
        Kind::Variable(reference) if reference.is_written => {
            Infix::atom(format!("{}'", reference.name))
        }
        Kind::Variable(reference) => Infix::atom(&reference.name),
        Kind::Not(only) => show(only, text).negated(),
        Kind::Minus(only) => Infix::atom(format!("-{}", show(only, text).at(Level::Atom))),
        Kind::All(parts) => Infix::all(all(parts)),
        Kind::Any(parts) => Infix::any(all(parts)),
        Kind::Compare(left, comparison, right) => {
            show(left, text).compare(comparison.symbol(), show(right, text))
        }
        Kind::Arithmetic(first, others) => {
            others
                .iter()
                .fold(show(first, text), |left, (operator, right)| {
                    let level = match operator {
                        Operator::Add | Operator::Subtract => Level::Sum,
                        _ => Level::Product,
                    };
                    left.join(operator.symbol(), level, show(right, text))
                })
        }
        Kind::Call(name, operands) => Infix::call(name, all(operands)),
    }
}
