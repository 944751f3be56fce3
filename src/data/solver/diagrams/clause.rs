//! Turns cases and properties into formulas.

use rustc_hash::FxHashMap;

use super::Diagrams;
use super::diagram::Diagram;
use super::layout::{Field, Width};
use super::number::Number;
use super::operand::Operand;
use crate::data::constants::{Constant, Constants};
use crate::data::model::{Clause, Local};
use crate::data::solver::budget::{Bounded, Budget, Stop};
use crate::data::solver::column::LOCAL;
use crate::data::solver::compiled::Compiled;
use crate::data::text::ast::{ExprId, ExprKind, Exprs};
use crate::net::PlaceId;

/// Each use of a variable copies a formula for each of its constants. So many cost one node.
const CONSTANTS_PER_NODE: usize = 4;

struct Evaluator<'c> {
    exprs: &'c Exprs,
    constants: &'c Constants,
    variables: FxHashMap<&'c str, Operand>,
    budget: &'c Budget<'c>,
}

impl<'c> Evaluator<'c> {
    /// A name that stands for nothing is undefined.
    fn value(&self, id: ExprId) -> Bounded<Operand> {
        self.exprs.fold(id, |expr, operands: Vec<Operand>| {
            self.budget.spend(1)?;
            Ok(match &expr.kind {
                &ExprKind::Number(number) => Operand::of_number(Number::constant(number)),
                ExprKind::Constant(name) => self
                    .constants
                    .get(name)
                    .map(Operand::of_constant)
                    .unwrap_or_default(),
                ExprKind::Variable(name) => {
                    let value = self
                        .variables
                        .get(name.as_str())
                        .cloned()
                        .unwrap_or_default();
                    self.budget
                        .spend(value.constant_count() / CONSTANTS_PER_NODE)?;
                    value
                }
                ExprKind::Any => Operand::default(),
                ExprKind::Decimal(_) | ExprKind::Text(_) => return Err(Stop::Unknown),
                ExprKind::Field(name) => operands[0].field(name, self.budget)?,
                ExprKind::Tuple | ExprKind::Record(_) => {
                    let (shape, parts) = expr.product(operands).expect("it is a product");
                    Operand::of_tuple(shape, parts, self.budget)?
                }
                &ExprKind::Apply(operator) => Operand::apply(operator, &operands, self.budget)?,
            })
        })
    }

    fn truth(&self, id: Option<ExprId>) -> Bounded<Diagram> {
        id.map_or(Ok(Diagram::constant(true)), |id| {
            Ok(self.value(id)?.is(Constant::TRUE))
        })
    }

    /// Gives the pattern's new variables their values, and says what is left to hold for a match.
    fn bind(&mut self, id: ExprId, token: &Operand, pending: &mut Pending) {
        let expr = &self.exprs[id];
        match &expr.kind {
            ExprKind::Any => {}
            ExprKind::Variable(name) if !self.variables.contains_key(name.as_str()) => {
                self.variables.insert(name, token.clone());
            }
            _ => {
                let Some((shape, operands)) = expr.parts() else {
                    return pending.equal.push((id, token.clone()));
                };
                let Some((holds, parts)) = token.tuple(&shape) else {
                    return pending.shapes.push(Diagram::constant(false));
                };
                pending.shapes.push(holds.clone());
                for (operand, part) in operands.into_iter().zip(parts) {
                    self.bind(operand, part, pending);
                }
            }
        }
    }

    fn matches(&self, pending: Pending) -> Bounded<Diagram> {
        let mut all = pending.shapes;
        for (id, token) in pending.equal {
            all.push(self.value(id)?.equals(&token, self.budget)?);
        }
        Diagram::all(all, self.budget)
    }
}

/// What a token must meet to match a pattern, once all variables have their values.
#[derive(Default)]
struct Pending {
    shapes: Vec<Diagram>,
    equal: Vec<(ExprId, Operand)>,
}

impl Diagrams {
    pub(in crate::data::solver) fn compile(
        &self,
        clause: &Clause,
        budget: &Budget,
    ) -> Bounded<Compiled<Diagram>> {
        let (exprs, constants) = (&clause.exprs, &self.model.constants);
        let mut evaluator = Evaluator {
            exprs,
            constants,
            variables: FxHashMap::default(),
            budget,
        };
        let mut pending = Vec::new();
        for &(position, pattern) in &clause.patterns {
            let mut left = Pending::default();
            evaluator.bind(
                pattern,
                &self
                    .field(position.place)
                    .read(position.column().track, budget)?,
                &mut left,
            );
            pending.push(left);
        }
        // The condition itself keeps each local variable inside its range.
        for (index, (name, local)) in clause.locals.iter().enumerate() {
            let value = match *local {
                Local::Equal(id) => evaluator.value(id)?,
                Local::Real | Local::Between(i64::MIN, _) | Local::Between(_, i64::MAX) => {
                    return Err(Stop::Unknown);
                }
                Local::Between(low, high) => {
                    let field = Field {
                        place: PlaceId::default(),
                        part: index as u16,
                        group: self.layout.locals[&clause.site][index],
                        width: Some(Width::of((low, high))),
                        constants: Vec::new(),
                        tuples: Vec::new(),
                    };
                    field.read(LOCAL, budget)?
                }
            };
            evaluator.variables.insert(name, value);
        }
        Ok(Compiled {
            matches: pending
                .into_iter()
                .map(|pending| evaluator.matches(pending))
                .collect::<Bounded<_>>()?,
            condition: evaluator.truth(clause.condition)?,
            ensures: evaluator.truth(clause.ensures)?,
        })
    }
}
