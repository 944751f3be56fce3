//! What a solver must do, besides the operations of [`Formula`].

use std::sync::Arc;

use super::budget::{Bounded, Budget};
use super::column::{Column, Track};
use super::compiled::Compiled;
use super::conditions::Conditions;
use super::diagrams::Diagrams;
use super::formula::Formula;
use super::table::{Count, Table};
use crate::data::model::Clause;
use crate::data::{Model, Value};
use crate::net::PlaceId;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Solver {
    /// Binary decision diagrams. They need finite colors, and then always answer, given the budget.
    Diagrams,
    /// Conditions in arithmetic. They take any color, and their cost does not grow with its range.
    Conditions,
}

pub(super) enum Backend {
    Diagrams(Diagrams),
    Conditions(Conditions),
}

/// Evaluates the same expression for whichever solver this is.
macro_rules! ask {
    ($backend:expr, $solver:ident => $answer:expr) => {
        match $backend {
            Backend::Diagrams($solver) => $answer,
            Backend::Conditions($solver) => $answer,
        }
    };
}

impl Backend {
    pub(super) fn new(model: Arc<Model>, solver: Solver) -> Self {
        match solver {
            Solver::Diagrams => Backend::Diagrams(Diagrams::new(model)),
            Solver::Conditions => Backend::Conditions(Conditions::new(model)),
        }
    }

    /// That the place's input token is in its color.
    pub(super) fn values(&self, place: PlaceId, budget: &Budget) -> Bounded<Formula> {
        ask!(self, solver => solver.values(place, budget).map(Formula::from))
    }

    /// That the tokens on two tracks of a place are equal.
    pub(super) fn same(
        &self,
        place: PlaceId,
        track: Track,
        other: Track,
        budget: &Budget,
    ) -> Bounded<Formula> {
        ask!(self, solver => solver.same(place, track, other, budget).map(Formula::from))
    }

    pub(super) fn compile(&self, clause: &Clause, budget: &Budget) -> Bounded<Compiled<Formula>> {
        ask!(self, solver => solver.compile(clause, budget).map(Compiled::convert))
    }

    /// One choice of values in the set, and the formula that holds for it alone.
    pub(super) fn example(
        &self,
        set: &Formula,
        columns: &[Column],
        budget: &Budget,
    ) -> Bounded<Option<(Vec<Value>, Formula)>> {
        ask!(self, solver => {
            let found = solver.example(&set.into(), columns, budget)?;
            Ok(found.map(|(values, only)| (values, only.into())))
        })
    }

    pub(super) fn list(
        &self,
        set: &Formula,
        columns: &[Column],
        limit: usize,
        budget: &Budget,
    ) -> Bounded<Vec<Vec<Value>>> {
        ask!(self, solver => solver.list(&set.into(), columns, limit, budget))
    }

    pub(super) fn count(
        &self,
        set: &Formula,
        columns: &[Column],
        budget: &Budget,
    ) -> Bounded<Count> {
        ask!(self, solver => solver.count(&set.into(), columns, budget))
    }

    pub(super) fn table(
        &self,
        set: &Formula,
        columns: &[Column],
        limit: usize,
        budget: &Budget,
    ) -> Table {
        ask!(self, solver => solver.table(&set.into(), columns, limit, budget))
    }
}
