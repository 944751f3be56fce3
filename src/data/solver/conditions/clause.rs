//! Turns cases and properties into conditions.

use rustc_hash::FxHashMap;

use super::Conditions;
use super::condition::Condition;
use super::layout::{constant_tag, text_code};
use super::operand::{Calculator, Content, Number, Operand};
use super::symbols::{Slot, Symbols};
use crate::data::constants::Constants;
use crate::data::linear::{Effort, Limited, Sum, Union};
use crate::data::model::{Clause, Local};
use crate::data::solver::budget::{Bounded, Budget};
use crate::data::solver::column::{Column, LOCAL};
use crate::data::solver::compiled::Compiled;
use crate::data::text::ast::{ExprId, ExprKind, Exprs};
use crate::net::PlaceId;

struct Evaluator<'c> {
    exprs: &'c Exprs,
    constants: &'c Constants,
    variables: FxHashMap<&'c str, Operand>,
    calculator: Calculator<'c>,
}

/// What a token must meet to match a pattern, once all variables have their values.
#[derive(Default)]
struct Pending {
    shapes: Vec<Union>,
    equal: Vec<(ExprId, Operand)>,
}

fn number(sum: impl Into<Sum>, is_real: bool) -> Operand {
    Content::Number(Number {
        sum: sum.into(),
        is_real,
    })
    .into()
}

impl<'c> Evaluator<'c> {
    /// A name that stands for nothing is undefined.
    fn value(&mut self, id: ExprId) -> Limited<Operand> {
        let calculator = &mut self.calculator;
        self.exprs.fold(id, |expr, operands| {
            let value = match &expr.kind {
                &ExprKind::Number(whole) => number(whole, false),
                ExprKind::Decimal(real) => number(real.clone(), true),
                ExprKind::Text(text) => Content::Text(text_code(text).into()).into(),
                ExprKind::Constant(name) => match self.constants.get(name) {
                    Some(constant) => Content::Constant(constant_tag(constant).into()).into(),
                    None => Operand::default(),
                },
                ExprKind::Variable(name) => self
                    .variables
                    .get(name.as_str())
                    .cloned()
                    .unwrap_or_default(),
                ExprKind::Any => Operand::default(),
                ExprKind::Field(name) => calculator.field(&operands[0], name)?,
                ExprKind::Tuple | ExprKind::Record(_) => {
                    let (shape, parts) = expr.product(operands).expect("it is a product");
                    calculator.product(shape, parts)?
                }
                &ExprKind::Apply(operator) => calculator.apply(operator, &operands)?,
            };
            calculator
                .effort
                .spend(1 + value.size() + calculator.symbols.len())?;
            Ok(value)
        })
    }

    fn truth(&mut self, id: Option<ExprId>) -> Limited<Union> {
        let Some(id) = id else {
            return Ok(Union::all());
        };
        let value = self.value(id)?;
        self.calculator.is_true(&value)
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
                let Some((holds, parts)) = token.product(&shape).next() else {
                    return pending.shapes.push(Union::none());
                };
                pending.shapes.push(holds.clone());
                for (operand, part) in operands.into_iter().zip(parts) {
                    self.bind(operand, part, pending);
                }
            }
        }
    }

    fn matches(&mut self, Pending { mut shapes, equal }: Pending) -> Limited<Union> {
        for (id, token) in equal {
            let value = self.value(id)?;
            shapes.push(self.calculator.equals(&value, &token)?);
        }
        self.calculator.all(shapes.into_iter().map(Ok))
    }
}

impl Conditions {
    pub(in crate::data::solver) fn compile(
        &self,
        clause: &Clause,
        budget: &Budget,
    ) -> Bounded<Compiled<Condition>> {
        budget.linear(|effort| self.compile_with(clause, effort))
    }

    fn compile_with(&self, clause: &Clause, effort: &Effort) -> Bounded<Compiled<Condition>> {
        let mut evaluator = Evaluator {
            exprs: &clause.exprs,
            constants: &self.model.constants,
            variables: FxHashMap::default(),
            calculator: Calculator {
                symbols: Symbols::default(),
                effort,
            },
        };
        let mut pending = Vec::new();
        for &(position, pattern) in &clause.patterns {
            let token = evaluator
                .calculator
                .read(self.field(position.place), position.column())?;
            let mut left = Pending::default();
            evaluator.bind(pattern, &token, &mut left);
            pending.push(left);
        }
        // The condition itself keeps each local variable inside its range.
        for (index, (name, local)) in clause.locals.iter().enumerate() {
            let value = match *local {
                Local::Equal(id) => evaluator.value(id)?,
                Local::Between(..) | Local::Real => {
                    let column = Column {
                        place: PlaceId::default(),
                        track: LOCAL,
                    };
                    let is_whole = !matches!(local, Local::Real);
                    number(
                        evaluator.calculator.symbols.slot(Slot {
                            column,
                            index,
                            is_whole,
                        }),
                        !is_whole,
                    )
                }
            };
            evaluator.variables.insert(name, value);
        }
        let matches = pending
            .into_iter()
            .map(|pending| evaluator.matches(pending))
            .collect::<Limited<Vec<_>>>()?;
        let (condition, ensures) = (
            evaluator.truth(clause.condition)?,
            evaluator.truth(clause.ensures)?,
        );
        let mut calculator = evaluator.calculator;
        // Whether a product can have a value is only decided within the ranges of its factors.
        let mut colors = Union::all();
        if calculator
            .symbols
            .iter()
            .any(|(_, symbol)| symbol.is_nonlinear())
        {
            for (position, _) in &clause.patterns {
                colors = colors.and(&self.in_color(&mut calculator, position.column())?, effort)?;
            }
        }
        let finish = |set: &Union| {
            let set = if *set == Union::all() {
                set.clone()
            } else {
                set.and(&colors, effort)?
            };
            Condition::new(&calculator.symbols, &set, effort)
        };
        Ok(Compiled {
            matches: matches.iter().map(finish).collect::<Bounded<_>>()?,
            condition: finish(&condition)?,
            ensures: finish(&ensures)?,
        })
    }
}
