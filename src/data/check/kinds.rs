//! Works out what each variable and expression of a line can be, and checks the shapes of tuples.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::colors::MOST_PARTS;
use crate::data::model::{Local, Model, Position};
use crate::data::text::ast::{Expr, ExprId, ExprKind, Exprs, Line, Operator};
use crate::data::values::{Color, Constant, LARGEST_NUMBER};
use crate::data::{Origin, Problem, ProblemKind};

const UNBOUNDED: (i64, i64) = (i64::MIN, i64::MAX);
/// Each round of looking for bounds gives a range to at least one more variable.
const MOST_LOCALS: usize = 32;

pub(super) struct Kinds<'m> {
    model: &'m Model,
    origin: Origin,
    exprs: &'m Exprs,
    /// For each variable, a color that has all its values.
    variables: FxHashMap<&'m str, Arc<Color>>,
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

impl<'m> Kinds<'m> {
    /// The line's variables that stand for no part of a token. `Err(None)` if a color has an error.
    pub(super) fn check(
        model: &'m Model,
        origin: Origin,
        line: &'m Line,
        patterns: &[(Position, ExprId)],
    ) -> Result<Vec<(String, Local)>, Option<Problem>> {
        let mut kinds = Self {
            model,
            origin,
            exprs: &line.exprs,
            variables: FxHashMap::default(),
        };
        let mut leaves = Vec::new();
        for &(position, pattern) in patterns {
            let color = model.colors[position.place.index()].as_ref().ok_or(None)?;
            kinds.bind(pattern, color, position, &mut leaves)?;
        }
        let locals = if line.ensures.is_none() {
            kinds.locals(line.condition)
        } else {
            Vec::new()
        };
        for (leaf, color, position) in leaves {
            let kind = kinds.of(leaf)?;
            if !kind.shares_shape(&color) {
                return Err(Some(kinds.wrong_shape(
                    leaf,
                    &kind.lengths(),
                    &color,
                    position,
                )));
            }
        }
        for condition in line.condition.into_iter().chain(line.ensures) {
            kinds.require_condition(condition, &*kinds.of(condition)?)?;
        }
        Ok(locals)
    }

    fn text(&self, id: ExprId) -> &str {
        &self.model.sources.text(self.origin)[self.exprs[id].span.clone()]
    }

    fn error(&self, kind: ProblemKind, expr: &Expr, message: String) -> Problem {
        Problem::new(kind, self.origin, &expr.span, message)
    }

    /// Gives the pattern's variables their colors, and collects the parts that are left to check.
    fn bind(
        &mut self,
        id: ExprId,
        color: &Arc<Color>,
        position: Position,
        leaves: &mut Vec<(ExprId, Arc<Color>, Position)>,
    ) -> Result<(), Problem> {
        let expr = &self.exprs[id];
        match &expr.kind {
            ExprKind::Any => {}
            ExprKind::Variable(name) if !self.variables.contains_key(name.as_str()) => {
                self.variables.insert(name, color.clone());
            }
            ExprKind::Tuple => {
                let length = expr.operands.len();
                let parts = color
                    .parts(length)
                    .ok_or_else(|| self.wrong_shape(id, &[length], color, position))?;
                for (&operand, part) in expr.operands.iter().zip(&parts) {
                    self.bind(operand, part, position, leaves)?;
                }
            }
            _ => leaves.push((id, color.clone(), position)),
        }
        Ok(())
    }

    fn wrong_shape(
        &self,
        id: ExprId,
        lengths: &[usize],
        wanted: &Color,
        position: Position,
    ) -> Problem {
        let shape = |lengths: &[usize]| match lengths.first() {
            Some(length) => format!("a tuple of {length}"),
            None => "a single value".to_owned(),
        };
        let (text, place) = (self.text(id), self.model.place_id(position.place));
        let (found, expected) = (shape(lengths), shape(&wanted.lengths()));
        let is_plain = !self.model.is_colored(position.place);
        let message = if is_plain {
            format!("`{text}` is {found}, but `{place}` holds plain tokens")
        } else if found == expected {
            format!("the parts of `{text}` do not have the shape that `{place}` needs here")
        } else {
            format!("`{text}` is {found}, but `{place}` needs {expected} here")
        };
        let help = match self
            .model
            .expanded_color(position.place)
            .filter(|_| !is_plain)
        {
            Some(color) => format!("`{place}` holds `{color}`"),
            None => format!("give `{place}` a `<color>`, or leave it out of the case"),
        };
        self.error(ProblemKind::WrongShape, &self.exprs[id], message)
            .help(help)
    }

    fn require_condition(&self, id: ExprId, kind: &Color) -> Result<(), Problem> {
        if kind
            .constants
            .iter()
            .any(|constant| [Constant::FALSE, Constant::TRUE].contains(constant))
        {
            return Ok(());
        }
        let message = format!(
            "`{}` is not a condition: it is never `true` or `false`",
            self.text(id)
        );
        Err(self
            .error(ProblemKind::WrongShape, &self.exprs[id], message)
            .help("compare it with something"))
    }

    /// A color that has all values of the expression.
    fn of(&self, id: ExprId) -> Result<Arc<Color>, Problem> {
        self.exprs.fold(id, |expr, operands: Vec<Arc<Color>>| {
            Ok(Arc::new(match &expr.kind {
                &ExprKind::Number(number) => Color::of_range(number, number),
                ExprKind::Constant(name) => {
                    Color::of_constants(self.model.constants.get(name).as_slice())
                }
                ExprKind::Variable(name) => {
                    return self
                        .variables
                        .get(name.as_str())
                        .cloned()
                        .ok_or_else(|| self.unbound(expr, name));
                }
                ExprKind::Any => {
                    let message = "`_` can only stand for a token or a part of one".to_owned();
                    return Err(self
                        .error(ProblemKind::Syntax, expr, message)
                        .help("use a variable here"));
                }
                ExprKind::Tuple => Some(Color::of_tuple(operands))
                    .filter(|tuple| tuple.part_count() <= MOST_PARTS)
                    .ok_or_else(|| {
                        self.error(
                            ProblemKind::Limit,
                            expr,
                            format!("this tuple has more than {MOST_PARTS} parts"),
                        )
                    })?,
                &ExprKind::Apply(operator) => self.apply(operator, expr, &operands)?,
            }))
        })
    }

    fn unbound(&self, expr: &Expr, name: &str) -> Problem {
        let known = self
            .variables
            .keys()
            .copied()
            .chain(self.model.constants.names());
        self.error(
            ProblemKind::UnknownName,
            expr,
            format!("nothing says which values `{name}` can have"),
        )
        .help(format!(
            "bind it in a pattern, as in `p({name})`; in a case, `if {name} in 1..10` does too"
        ))
        .suggest(name, known)
    }

    fn apply(
        &self,
        operator: Operator,
        expr: &Expr,
        operands: &[Arc<Color>],
    ) -> Result<Color, Problem> {
        use Operator::*;
        for (&id, kind) in expr.operands.iter().zip(operands) {
            match operator {
                Equal | Unequal => {}
                Or | And | Not => self.require_condition(id, kind)?,
                _ if kind.has_scalars() => {}
                _ => {
                    let message = format!(
                        "`{}` is a tuple, but a number is needed here",
                        self.text(id)
                    );
                    let problem = self.error(ProblemKind::WrongShape, &self.exprs[id], message);
                    return Err(problem.help("name its parts in the pattern, as in `p(x, y)`"));
                }
            }
        }
        if !matches!(
            operator,
            Add | Subtract | Multiply | Divide | Remainder | Negate
        ) {
            return Ok(Color::boolean());
        }
        let bounds = |index: usize| {
            operands
                .get(index)
                .and_then(|kind| kind.bounds())
                .unwrap_or((0, 0))
        };
        let (low, high) = result_bounds(operator, bounds(0), bounds(1));
        Ok(Color::of_range(low, high))
    }

    /// Finds values for the variables that no pattern binds, in the parts that `and` joins.
    fn locals(&mut self, condition: Option<ExprId>) -> Vec<(String, Local)> {
        use Operator::*;
        let exprs = self.exprs;
        // Each is a variable, how it compares, and with what.
        let mut facts: Vec<(&str, Operator, ExprId)> = Vec::new();
        let mut open = Vec::from_iter(condition);
        while let Some(id) = open.pop() {
            let mut add = |subject: ExprId, operator, other| match &exprs[subject].kind {
                ExprKind::Variable(name) if !self.variables.contains_key(name.as_str()) => {
                    facts.push((name, operator, other));
                }
                _ => {}
            };
            let (low, high) = match (&exprs[id].kind, &exprs[id].operands[..]) {
                (ExprKind::Apply(And), operands) => {
                    open.extend(operands.iter().rev());
                    continue;
                }
                (ExprKind::Apply(Within), &[value, low, high]) => {
                    ((value, AtLeast, low), (value, AtMost, high))
                }
                (ExprKind::Apply(Equal), &[a, b]) => ((a, Equal, b), (b, Equal, a)),
                (ExprKind::Apply(Less | AtMost), &[a, b]) => ((b, AtLeast, a), (a, AtMost, b)),
                (ExprKind::Apply(Greater | AtLeast), &[a, b]) => ((a, AtLeast, b), (b, AtMost, a)),
                _ => continue,
            };
            [low, high]
                .into_iter()
                .for_each(|(subject, operator, other)| add(subject, operator, other));
        }
        let mut locals = Vec::new();
        while let Some((name, local, color)) = self
            .next_local(&facts)
            .filter(|_| locals.len() < MOST_LOCALS)
        {
            self.variables.insert(name, color);
            locals.push((name.to_owned(), local));
            facts.retain(|fact| fact.0 != name);
        }
        locals
    }

    fn next_local(
        &self,
        facts: &[(&'m str, Operator, ExprId)],
    ) -> Option<(&'m str, Local, Arc<Color>)> {
        let mut ranges: FxHashMap<&str, (i64, i64)> = FxHashMap::default();
        for &(name, operator, other) in facts {
            let is_unbound = |expr: &Expr| match &expr.kind {
                ExprKind::Variable(name) => !self.variables.contains_key(name.as_str()),
                _ => false,
            };
            if self.exprs.within(other).iter().any(is_unbound) {
                continue;
            }
            let Ok(kind) = self.of(other) else { continue };
            if operator == Operator::Equal {
                // Tuples of tuples could nest without bound from one variable to the next.
                if self.exprs[other].kind != ExprKind::Tuple {
                    return Some((name, Local::Equal(other), kind));
                }
            } else if let Some((least, greatest)) = kind.bounds() {
                let (low, high) = ranges.entry(name).or_insert(UNBOUNDED);
                if operator == Operator::AtLeast {
                    *low = least.max(*low);
                } else {
                    *high = greatest.min(*high);
                }
                if *low > UNBOUNDED.0 && *high < UNBOUNDED.1 {
                    let high = (*high).max(*low);
                    return Some((
                        name,
                        Local::Between(*low, high),
                        Arc::new(Color::of_range(*low, high)),
                    ));
                }
            }
        }
        None
    }
}
