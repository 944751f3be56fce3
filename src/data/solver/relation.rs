//! Transformers as relations between the values on input and output places.

use super::budget::{Bounded, Budget, Stop};
use super::column::{Column, INPUT, MIDDLE, OUTPUT, on};
use super::formula::Formula;
use crate::net::PlaceId;

/// A condition that still grows after so many squarings most likely doubles with each of them.
const MOST_SQUARINGS: usize = 5;

/// Sets of inputs or outputs are formulas on the track [`INPUT`].
#[derive(Debug, Clone)]
pub(crate) struct Relation {
    /// The places that hold more than plain tokens, in ascending order, like `outputs`.
    pub(crate) inputs: Vec<PlaceId>,
    pub(crate) outputs: Vec<PlaceId>,
    /// On the tracks [`INPUT`] and [`OUTPUT`]. It holds only for values in the places' colors.
    pub(crate) pairs: Formula,
}

impl Relation {
    pub(crate) fn takes_from(&self, place: PlaceId) -> bool {
        self.inputs.binary_search(&place).is_ok()
    }

    /// The inputs, then the outputs.
    pub(crate) fn columns(&self) -> Vec<Column> {
        Column::all(&self.inputs, INPUT)
            .chain(Column::all(&self.outputs, OUTPUT))
            .collect()
    }

    pub(super) fn with(&self, pairs: Formula) -> Self {
        Self {
            inputs: self.inputs.clone(),
            outputs: self.outputs.clone(),
            pairs,
        }
    }

    pub(super) fn union(&self, other: &Self, budget: &Budget) -> Bounded<Self> {
        Ok(self.with(self.pairs.or(&other.pairs, budget)?))
    }

    /// This, then `next`. The outputs that `next` does not take pass by untouched.
    pub(super) fn then(&self, next: &Self, budget: &Budget) -> Bounded<Self> {
        let first = self.pairs.moved(|column| {
            if column.track == OUTPUT && next.takes_from(column.place) {
                MIDDLE
            } else {
                column.track
            }
        });
        let second = next.pairs.moved(|column| {
            if column.track == INPUT {
                MIDDLE
            } else {
                column.track
            }
        });
        let passing = self
            .outputs
            .iter()
            .filter(|&&place| !next.takes_from(place));
        let mut outputs: Vec<PlaceId> = passing.chain(&next.outputs).copied().collect();
        outputs.sort();
        budget.spend(outputs.len())?;
        Ok(Self {
            inputs: self.inputs.clone(),
            outputs,
            pairs: first.and_hiding(&second, on(MIDDLE), budget)?,
        })
    }

    /// This loop, zero or more times. Each squaring doubles the rounds that are covered.
    pub(super) fn closure(&self, identity: &Formula, budget: &Budget) -> Bounded<Self> {
        let (mut closure, mut squarings) =
            (self.with(self.pairs.or(identity, budget)?), usize::MAX);
        if let Some(rounds) = self.pairs.accelerated(budget)? {
            (closure.pairs, squarings) = (closure.pairs.or(&rounds, budget)?, MOST_SQUARINGS);
        }
        for _ in 0..squarings {
            let squared = closure.then(&closure, budget)?;
            if squared.pairs.and_not(&closure.pairs, budget)?.is_false() {
                return Ok(closure);
            }
            closure = squared;
        }
        Err(Stop::Unknown)
    }

    /// The inputs that have an output.
    pub(crate) fn domain(&self, budget: &Budget) -> Bounded<Formula> {
        self.pairs.hiding(on(OUTPUT), budget)
    }

    /// The outputs of these inputs.
    pub(crate) fn image(&self, inputs: &Formula, budget: &Budget) -> Bounded<Formula> {
        Ok(self
            .pairs
            .and_hiding(inputs, on(INPUT), budget)?
            .moved(|_| INPUT))
    }

    /// The inputs that can give one of these outputs.
    pub(crate) fn preimage(&self, outputs: &Formula, budget: &Budget) -> Bounded<Formula> {
        self.pairs
            .and_hiding(&outputs.moved(|_| OUTPUT), on(OUTPUT), budget)
    }
}
