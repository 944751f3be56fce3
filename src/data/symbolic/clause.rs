//! Turns cases and properties into formulas.

use rustc_hash::FxHashMap;

use super::formula::{Bounded, Budget, Formula, Track};
use super::layout::{Field, Width};
use super::number::Number;
use super::operand::Operand;
use super::relation::{INPUT, LOCAL, OUTPUT, SECOND_INPUT, SECOND_OUTPUT, on};
use super::{Column, Relations};
use crate::data::model::{Clause, Local, Position};
use crate::data::text::ast::{ExprId, ExprKind, Exprs};
use crate::data::values::{Constant, Constants};
use crate::net::PlaceId;

/// Each use of a variable copies a formula for each of its constants. So many cost as much as a node.
const CONSTANTS_PER_NODE: usize = 4;

/// The parts of a clause, each as a formula. They do not yet keep values inside their colors.
pub(super) struct Compiled {
    /// For each pattern, that its token matches it.
    pub(super) matches: Vec<Formula>,
    pub(super) condition: Formula,
    pub(super) ensures: Formula,
}

impl Compiled {
    /// That all patterns match, and the condition holds.
    pub(super) fn applies(&self, budget: &Budget) -> Bounded<Formula> {
        Formula::all(self.matches.clone(), budget)?.and_hiding(&self.condition, on(LOCAL), budget)
    }
}

impl Position {
    pub(super) fn column(self) -> Column {
        let tracks: [[Track; 2]; 2] = [[INPUT, OUTPUT], [SECOND_INPUT, SECOND_OUTPUT]];
        Column {
            place: self.place,
            track: tracks[self.run][usize::from(self.is_output)],
        }
    }
}

pub(super) struct Evaluator<'c> {
    pub(super) exprs: &'c Exprs,
    pub(super) constants: &'c Constants,
    pub(super) variables: FxHashMap<&'c str, Operand>,
    pub(super) budget: &'c Budget<'c>,
}

impl<'c> Evaluator<'c> {
    /// A name that stands for nothing is undefined.
    pub(super) fn value(&self, id: ExprId) -> Bounded<Operand> {
        self.exprs.fold(id, |expr, operands| {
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
                ExprKind::Tuple => Operand::of_tuple(operands, self.budget)?,
                &ExprKind::Apply(operator) => Operand::apply(operator, &operands, self.budget)?,
            })
        })
    }

    fn truth(&self, id: Option<ExprId>) -> Bounded<Formula> {
        id.map_or(Ok(Formula::constant(true)), |id| {
            Ok(self.value(id)?.is(Constant::TRUE))
        })
    }

    /// Gives the pattern's new variables their values, and says what is left to hold for a match.
    pub(super) fn bind(&mut self, id: ExprId, token: &Operand, pending: &mut Pending) {
        let expr = &self.exprs[id];
        match &expr.kind {
            ExprKind::Any => {}
            ExprKind::Variable(name) if !self.variables.contains_key(name.as_str()) => {
                self.variables.insert(name, token.clone());
            }
            ExprKind::Tuple => match token.tuple(expr.operands.len()) {
                Some((holds, parts)) => {
                    pending.shapes.push(holds.clone());
                    expr.operands
                        .iter()
                        .zip(parts)
                        .for_each(|(&operand, part)| self.bind(operand, part, pending));
                }
                None => pending.shapes.push(Formula::constant(false)),
            },
            _ => pending.equal.push((id, token.clone())),
        }
    }

    pub(super) fn matches(&self, pending: Pending) -> Bounded<Formula> {
        let mut all = pending.shapes;
        for (id, token) in pending.equal {
            all.push(self.value(id)?.equals(&token, self.budget)?);
        }
        Formula::all(all, self.budget)
    }
}

/// What a token must meet to match a pattern, once all variables have their values.
#[derive(Default)]
pub(super) struct Pending {
    shapes: Vec<Formula>,
    equal: Vec<(ExprId, Operand)>,
}

impl Relations {
    pub(super) fn compile(&self, clause: &Clause, budget: &Budget) -> Bounded<Compiled> {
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

    /// The pairs of each case of a transition with these columns.
    pub(super) fn pairs_by_case(
        &self,
        cases: &[Clause],
        columns: &[Column],
        budget: &Budget,
    ) -> Bounded<Vec<Case>> {
        let mut done: Vec<Case> = Vec::new();
        let (mut covered, mut counted) = (Formula::constant(false), 0);
        for clause in cases {
            let mut open = Formula::constant(true);
            if clause.otherwise.is_some() {
                let earlier = Case::union(&done[counted..], budget)?;
                (covered, counted) = (
                    covered.or(&earlier.hiding(on(OUTPUT), budget)?, budget)?,
                    done.len(),
                );
                open = covered.not();
            }
            let compiled = self.compile(clause, budget)?;
            // One color at a time: all of them at once, with no case to tie them, can be very large.
            let mut pairs = compiled.applies(budget)?.and(&open, budget)?;
            for &column in columns {
                pairs = pairs.and(&self.values([column], budget)?, budget)?;
            }
            done.push(Case {
                compiled,
                open,
                pairs,
            });
        }
        Ok(done)
    }
}

pub(super) struct Case {
    pub(super) compiled: Compiled,
    /// The inputs that `otherwise` leaves to it.
    pub(super) open: Formula,
    pub(super) pairs: Formula,
}

impl Case {
    pub(super) fn union(cases: &[Case], budget: &Budget) -> Bounded<Formula> {
        Formula::any(
            cases.iter().map(|case| case.pairs.clone()).collect(),
            budget,
        )
    }
}
