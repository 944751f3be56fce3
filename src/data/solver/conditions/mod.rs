//! The solver for all colors: sets of values as conditions in arithmetic.
//!
//! It is exact wherever it answers. Linear conditions are always decided, given the budget.
//! Products of variables, and loops that do more than add constants, may be beyond it.

mod clause;
mod condition;
mod counting;
mod hiding;
mod layout;
mod listing;
mod loops;
mod operand;
mod operators;
mod products;
mod rows;
mod symbols;

use std::sync::Arc;

pub(super) use condition::Condition;

use super::budget::{Bounded, Budget};
use super::column::{Column, INPUT, Track};
use crate::data::color::Color;
use crate::data::linear::{Limited, Union};
use crate::data::model::Model;
use crate::net::PlaceId;
use layout::Field;
use operand::Calculator;
use symbols::Symbols;

pub(super) struct Conditions {
    model: Arc<Model>,
    /// One for each place, removed ones included.
    fields: Vec<Field>,
}

impl Conditions {
    pub(super) fn new(model: Arc<Model>) -> Self {
        let field = |color: &Option<Arc<Color>>| {
            Field::new(color.as_deref().unwrap_or(&Color::default()), &mut 0)
        };
        Self {
            fields: model.colors.iter().map(field).collect(),
            model,
        }
    }

    fn field(&self, place: PlaceId) -> &Field {
        &self.fields[place.index()]
    }

    fn in_color(&self, calculator: &mut Calculator, column: Column) -> Limited<Union> {
        let Some(color) = &self.model.colors[column.place.index()] else {
            return Ok(Union::none());
        };
        let token = calculator.read(self.field(column.place), column)?;
        calculator.is_in(&token, color)
    }

    pub(super) fn values(&self, place: PlaceId, budget: &Budget) -> Bounded<Condition> {
        calculate(budget, |calculator| {
            self.in_color(
                calculator,
                Column {
                    place,
                    track: INPUT,
                },
            )
        })
    }

    pub(super) fn same(
        &self,
        place: PlaceId,
        track: Track,
        other: Track,
        budget: &Budget,
    ) -> Bounded<Condition> {
        calculate(budget, |calculator| {
            let [a, b] = [track, other]
                .map(|track| calculator.read(self.field(place), Column { place, track }));
            calculator.equals(&a?, &b?)
        })
    }
}

fn calculate(
    budget: &Budget,
    work: impl FnOnce(&mut Calculator) -> Limited<Union>,
) -> Bounded<Condition> {
    budget.linear(|effort| {
        let mut calculator = Calculator {
            symbols: Symbols::default(),
            effort,
        };
        let set = work(&mut calculator)?;
        Condition::new(&calculator.symbols, &set, effort)
    })
}
