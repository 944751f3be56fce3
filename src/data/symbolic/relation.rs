//! Transformers as relations between the values on input and output places.

use super::Column;
use super::formula::{Bit, Bounded, Budget, Formula, Track};
use crate::net::PlaceId;

/// The value that a case started with, kept beside the tokens of a marking.
pub(crate) const START: Track = 0;
/// A transition's inputs. In a marking this is the first token of a place, and more follow it.
pub(crate) const INPUT: Track = 1;
const MIDDLE: Track = OUTPUT - 1;
pub(crate) const OUTPUT: Track = SECOND_INPUT - 1;
/// A property's second run.
pub(super) const SECOND_INPUT: Track = SECOND_OUTPUT - 1;
pub(super) const SECOND_OUTPUT: Track = LOCAL - 1;
/// The variables of a case that stand for no token.
pub(super) const LOCAL: Track = Track::MAX;

/// Sets of inputs or outputs are formulas on the track [`INPUT`].
#[derive(Debug, Clone)]
pub(crate) struct Relation {
    /// The places that hold more than plain tokens, in ascending order, like `outputs`.
    pub(crate) inputs: Vec<PlaceId>,
    pub(crate) outputs: Vec<PlaceId>,
    /// On the tracks [`INPUT`] and [`OUTPUT`]. It holds only for values in the places' colors.
    pub(crate) pairs: Formula,
}

pub(super) fn on(track: Track) -> impl Fn(Bit) -> bool {
    move |bit| bit.track == track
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
        let first = self.pairs.moved(|bit| {
            if bit.track == OUTPUT && next.takes_from(bit.place) {
                MIDDLE
            } else {
                bit.track
            }
        });
        let second = next.pairs.moved(|bit| {
            if bit.track == INPUT {
                MIDDLE
            } else {
                bit.track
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

    /// This loop, zero or more times. Squaring doubles the rounds, so a count to 2^32 takes 32 steps.
    pub(super) fn closure(&self, identity: &Formula, budget: &Budget) -> Bounded<Self> {
        let mut closure = self.with(self.pairs.or(identity, budget)?);
        loop {
            let squared = closure.then(&closure, budget)?;
            if squared.pairs.and_not(&closure.pairs, budget)?.is_false() {
                return Ok(closure);
            }
            closure = squared;
        }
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
