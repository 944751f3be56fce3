//! Works out what each variable and expression of a line can be, and checks that they fit.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::colors::MOST_PARTS;
use super::locals::Facts;
use super::operators;
use crate::data::color::Color;
use crate::data::constants::Constant;
use crate::data::model::{Local, Model, Position};
use crate::data::text::ast::{Expr, ExprId, ExprKind, Exprs, Line, Operator};
use crate::data::values::Shape;
use crate::data::{Origin, Problem, ProblemKind, listed};

/// Each round of looking for bounds gives a range to one more variable.
const MOST_LOCALS: usize = 32;

pub(super) struct Kinds<'m> {
    model: &'m Model,
    origin: Origin,
    exprs: &'m Exprs,
    /// For each variable, a color that has all its values.
    variables: FxHashMap<&'m str, Arc<Color>>,
}

impl<'m> Kinds<'m> {
    /// The line's variables that stand for no token. `Err(None)` if a color has an error.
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
                    &kind.shapes(),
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
            _ => {
                let Some((shape, operands)) = expr.parts() else {
                    leaves.push((id, color.clone(), position));
                    return Ok(());
                };
                let parts = color
                    .parts(&shape)
                    .ok_or_else(|| self.wrong_shape(id, &[shape], color, position))?;
                for (operand, part) in operands.into_iter().zip(&parts) {
                    self.bind(operand, part, position, leaves)?;
                }
            }
        }
        Ok(())
    }

    fn wrong_shape(
        &self,
        id: ExprId,
        shapes: &[Shape],
        wanted: &Color,
        position: Position,
    ) -> Problem {
        let (text, place) = (self.text(id), self.model.place_id(position.place));
        let (found, expected) = (shape_text(shapes), shape_text(&wanted.shapes()));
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
            let color = match &expr.kind {
                ExprKind::Decimal(_) => Color::of_reals((None, None)),
                ExprKind::Text(_) => Color::strings(),
                ExprKind::Field(name) => self.field(expr, name, &operands[0])?,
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
                ExprKind::Tuple | ExprKind::Record(_) => {
                    let (shape, parts) = expr.product(operands).expect("it is a product");
                    Color::of_product(shape, parts)
                }
                &ExprKind::Apply(operator) => self.apply(operator, expr, &operands)?,
            };
            if color.part_count() > MOST_PARTS {
                let message = format!("this tuple has more than {MOST_PARTS} parts");
                return Err(self.error(ProblemKind::Limit, expr, message));
            }
            Ok(Arc::new(color))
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
                If if id != expr.operands[0] => {}
                Or | And | Not | If => self.require_condition(id, kind)?,
                _ if kind.has_strings && !kind.has_numbers() => {
                    let message = format!(
                        "`{}` is a string, but a number is needed here",
                        self.text(id)
                    );
                    let problem = self.error(ProblemKind::WrongShape, &self.exprs[id], message);
                    return Err(problem.help("strings can only be compared with `==` and `!=`"));
                }
                _ if matches!(kind.shapes()[..], [Shape::Record(_), ..]) && !kind.has_scalars() => {
                    let message = format!(
                        "`{}` is a record, but a number is needed here",
                        self.text(id)
                    );
                    let problem = self.error(ProblemKind::WrongShape, &self.exprs[id], message);
                    return Err(problem.help("name one of its fields, as in `order.amount`"));
                }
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
        Ok(operators::results(operator, operands))
    }

    /// Binds the variables that stand for no token.
    fn locals(&mut self, condition: Option<ExprId>) -> Vec<(String, Local)> {
        let facts = Facts::new(
            self.exprs,
            condition,
            self.model.sources.version(self.origin),
        );
        let mut locals = Vec::new();
        while locals.len() < MOST_LOCALS
            && let Some((name, local, color)) = facts.next_local(
                |name| self.variables.contains_key(name),
                |id| self.of(id).ok(),
            )
        {
            self.variables.insert(name, color);
            locals.push((name.to_owned(), local));
        }
        locals
    }

    fn field(&self, expr: &Expr, name: &str, record: &Color) -> Result<Color, Problem> {
        record.field(name).ok_or_else(|| {
            let owner = self.text(expr.operands[0]);
            let shapes = record.shapes();
            let fields = shapes.iter().flat_map(|shape| match shape {
                Shape::Record(names) => &names[..],
                Shape::Tuple(_) => &[],
            });
            self.error(
                ProblemKind::WrongShape,
                expr,
                format!("`{owner}` has no field `{name}`"),
            )
            .help(format!(
                "`{owner}` is one of `{}`",
                record.describe(&self.model.constants)
            ))
            .suggest(name, fields.map(String::as_str))
        })
    }
}

/// What a value with the first of these shapes is, in a message.
fn shape_text(shapes: &[Shape]) -> String {
    match shapes.first() {
        Some(Shape::Tuple(length)) => format!("a tuple of {length}"),
        Some(Shape::Record(names)) => format!("a record with {}", listed(names.iter())),
        None => "a single value".to_owned(),
    }
}
