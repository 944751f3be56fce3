//! Gives values to the tokens of a run.

use super::marking::{Marking, Move};
use super::{Answer, Data, Halt};
use crate::data::{Bounded, Budget, Column, Formula, INPUT, Point, Relation, Value};
use crate::net::{Net, PlaceId, TransitionId};

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Token {
    pub(crate) place: PlaceId,
    pub(crate) value: Value,
}

/// A transition with the tokens that it takes and puts. Those of plain places are left out.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Firing {
    pub(crate) transition: TransitionId,
    pub(crate) taken: Vec<Token>,
    pub(crate) put: Vec<Token>,
}

/// Firings in the user's net, from one token on the start place.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Run {
    pub(crate) input: Value,
    pub(crate) firings: Vec<Firing>,
    /// Whether these are all firings. A fault's run is cut off when it is very long; a given run
    /// ends before the first transition that no values can fire.
    pub(crate) is_whole: bool,
}

/// One step of a run: a single choice of inputs, and one of outputs.
pub(super) struct Leg {
    pub(super) inputs: Formula,
    pub(super) outputs: Formula,
}

/// The values of a run that has been followed as far as it can go.
pub(super) struct Valued {
    pub(super) input: Value,
    pub(super) legs: Vec<Leg>,
    /// The values of the last marking.
    pub(super) last: Formula,
}

impl Data {
    /// One consistent choice of values for these firings of the net, or for as many as have one.
    pub(crate) fn values_along(&self, run: &[TransitionId], budget: &Budget) -> Answer<Run> {
        self.check_defined()?;
        let relation = |transition| Ok(self.original(transition, budget)?);
        let Valued { input, legs, .. } =
            self.follow(&self.net, run, relation, &Formula::constant(true), budget)?;
        let firings = run
            .iter()
            .zip(&legs)
            .map(|(&transition, leg)| self.firing(transition, leg, budget));
        Ok(Run {
            input,
            firings: firings.collect::<Answer<_>>()?,
            is_whole: legs.len() == run.len(),
        })
    }

    /// The least values in a set that is known to have some.
    pub(super) fn pick(&self, set: &Formula, columns: &[Column], budget: &Budget) -> Answer<Point> {
        self.relations
            .least(set, columns, budget)?
            .ok_or(Halt::OverBudget(None))
    }

    pub(super) fn firing(
        &self,
        transition: TransitionId,
        leg: &Leg,
        budget: &Budget,
    ) -> Answer<Firing> {
        let relation = self.original(transition, budget)?;
        let tokens = |places: &[PlaceId], values: &Formula| -> Answer<Vec<Token>> {
            let values = self
                .pick(
                    values,
                    &Column::all(places, INPUT).collect::<Vec<_>>(),
                    budget,
                )?
                .values;
            Ok(places
                .iter()
                .zip(values)
                .map(|(&place, value)| Token { place, value })
                .collect())
        };
        Ok(Firing {
            transition,
            taken: tokens(&relation.inputs, &leg.inputs)?,
            put: tokens(&relation.outputs, &leg.outputs)?,
        })
    }

    /// Carries all values forward along the run, picks one in `goal` at its end, and traces that back.
    pub(super) fn follow<'r>(
        &self,
        net: &Net,
        run: &[TransitionId],
        relation: impl Fn(TransitionId) -> Answer<&'r Relation>,
        goal: &Formula,
        budget: &Budget,
    ) -> Answer<Valued> {
        let source = [Column {
            place: self.source(),
            track: INPUT,
        }];
        let columns = |marking: &Marking| marking.columns(|place| self.is_colored(place));
        let (mut marking, mut values) = (
            Marking::initial(&self.workflow),
            self.relations.values(source, budget)?,
        );
        let mut earlier: Vec<(Vec<Column>, Formula, Vec<Move>)> = Vec::new();
        for &transition in run {
            if !marking.enables(net, transition) {
                break;
            }
            budget.spend(1 + marking.0.len())?;
            let after = marking.after(net, transition);
            let moves = Move::all(net, transition, relation(transition)?, (&marking, &after))?;
            let next = moves.iter().map(|firing| firing.forward(&values, budget));
            let next = Formula::any(next.collect::<Bounded<_>>()?, budget)?;
            if next.is_false() {
                break;
            }
            earlier.push((
                columns(&marking),
                std::mem::replace(&mut values, next),
                moves,
            ));
            marking = after;
        }
        let last = self
            .pick(&values.and(goal, budget)?, &columns(&marking), budget)?
            .formula;
        let (mut after, mut legs) = (last.clone(), Vec::new());
        for (columns, values, moves) in earlier.iter().rev() {
            for firing in moves {
                let before = firing.backward(&after, budget)?.and(values, budget)?;
                let Some(Point {
                    formula: before, ..
                }) = self.relations.least(&before, columns, budget)?
                else {
                    continue;
                };
                let inputs = Move::project(&before, &firing.taken, budget)?;
                legs.push(Leg {
                    inputs,
                    outputs: Move::project(&after, &firing.put, budget)?,
                });
                after = before;
                break;
            }
        }
        legs.reverse();
        Ok(Valued {
            input: self.pick(&after, &source, budget)?.values.remove(0),
            legs,
            last,
        })
    }
}
