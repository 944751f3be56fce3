//! The solver for finite colors: sets of values as binary decision diagrams over their bits.

mod clause;
mod diagram;
mod groups;
mod layout;
mod listing;
mod number;
mod operand;
mod table;

use std::sync::Arc;

pub(super) use diagram::Diagram;

use super::budget::{Bounded, Budget};
use super::column::{INPUT, Track};
use crate::data::Model;
use crate::net::PlaceId;
use diagram::Bit;
use groups::Layout;
use layout::Field;

pub(super) struct Diagrams {
    model: Arc<Model>,
    layout: Layout,
}

impl Diagrams {
    pub(super) fn new(model: Arc<Model>) -> Self {
        Self {
            layout: Layout::new(&model),
            model,
        }
    }

    fn field(&self, place: PlaceId) -> &Field {
        &self.layout.fields[place.index()]
    }

    pub(super) fn values(&self, place: PlaceId, budget: &Budget) -> Bounded<Diagram> {
        let Some(color) = &self.model.colors[place.index()] else {
            return Ok(Diagram::constant(false));
        };
        let field = self.field(place);
        let is_in_color = field.read(INPUT, budget)?.is_in(color, budget)?;
        is_in_color.and(&field.is_tidy(INPUT, budget)?, budget)
    }

    pub(super) fn same(
        &self,
        place: PlaceId,
        track: Track,
        other: Track,
        budget: &Budget,
    ) -> Bounded<Diagram> {
        let mut bits = Vec::new();
        self.field(place).all_bits(track, &mut bits);
        let same = bits.into_iter().map(|bit| {
            let copy = Bit {
                track: other,
                ..bit
            };
            Diagram::cube(vec![(bit, true)])?.iff(&Diagram::cube(vec![(copy, true)])?, budget)
        });
        Diagram::all(same.collect::<Bounded<_>>()?, budget)
    }
}
