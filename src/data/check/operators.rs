//! Which values an operator can give.

use std::sync::Arc;

use crate::data::color::{Color, UNBOUNDED};
use crate::data::text::LARGEST_NUMBER;
use crate::data::text::ast::Operator;

/// A color that has all results for operands from these colors.
pub(super) fn results(operator: Operator, operands: &[Arc<Color>]) -> Color {
    use Operator::*;
    match operator {
        Or | And | Not | Equal | Unequal | Less | AtMost | Greater | AtLeast | Within => {
            Color::boolean()
        }
        If => Color::union([&*operands[1], &*operands[2]]),
        _ if operands.iter().any(|operand| operand.has_reals()) => Color::of_reals((None, None)),
        _ => {
            let bounds = |index: usize| operands.get(index).and_then(|color| color.bounds());
            let (low, high) = result_bounds(
                operator,
                bounds(0).unwrap_or_default(),
                bounds(1).unwrap_or_default(),
            );
            Color::of_range(low, high)
        }
    }
}

/// Bounds on the result of an arithmetic operator.
fn result_bounds(operator: Operator, (a, b): (i64, i64), (c, d): (i64, i64)) -> (i64, i64) {
    let [a, b, c, d] = [a, b, c, d].map(i128::from);
    let around_zero =
        |low: i128, high: i128| (-low.abs().max(high.abs()), low.abs().max(high.abs()));
    let (low, high) = match operator {
        Operator::Add => (a + c, b + d),
        Operator::Subtract => (a - d, b - c),
        Operator::Negate => (-b, -a),
        Operator::Min => (a.min(c), b.min(d)),
        Operator::Max => (a.max(c), b.max(d)),
        Operator::Abs => (0, around_zero(a, b).1),
        Operator::Divide => around_zero(a, b),
        Operator::Remainder => around_zero(c, d),
        _ => (
            (a * c).min(a * d).min(b * c).min(b * d),
            (a * c).max(a * d).max(b * c).max(b * d),
        ),
    };
    let fits = |number: &i128| number.abs() <= i128::from(LARGEST_NUMBER);
    if [a, b, c, d, low, high].iter().all(fits) {
        (low as i64, high as i64)
    } else {
        UNBOUNDED
    }
}
