//! Gives values to the tokens of a run.

use super::moves::{self, Move};
use super::{Answer, Data, Halt};
use crate::data::{Bounded, Budget, Column, Formula, INPUT, Point, Relation, Value};
use crate::net::{Marking, Net, PlaceId, TransitionId};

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

/// One firing of a transition or a term: a single choice of inputs, and one of outputs.
pub(super) struct Passage {
    pub(super) inputs: Formula,
    pub(super) outputs: Formula,
}

/// The values of a run that has been followed as far as it can go.
pub(super) struct Valued {
    pub(super) input: Value,
    pub(super) passages: Vec<Passage>,
    /// The values of the last marking.
    pub(super) last: Formula,
}

impl Data {
    /// One consistent choice of values for these firings of the net, or for as many as have one.
    pub(crate) fn values_along(&self, run: &[TransitionId], budget: &Budget) -> Answer<Run> {
        self.check_defined()?;
        let relation = |transition| Ok(self.original(transition, budget)?);
        let Valued {
            input, passages, ..
        } = self.follow(&self.net, run, relation, &Formula::constant(true), budget)?;
        let firings = run
            .iter()
            .zip(&passages)
            .map(|(&transition, passage)| self.firing(transition, passage, budget));
        Ok(Run {
            input,
            firings: firings.collect::<Answer<_>>()?,
            is_whole: passages.len() == run.len(),
        })
    }

    /// The least values in a set that is known to have some.
    pub(super) fn pick(&self, set: &Formula, columns: &[Column], budget: &Budget) -> Answer<Point> {
        self.relations
            .example(set, columns, budget)?
            .ok_or(Halt::OverBudget(None))
    }

    pub(super) fn firing(
        &self,
        transition: TransitionId,
        passage: &Passage,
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
            taken: tokens(&relation.inputs, &passage.inputs)?,
            put: tokens(&relation.outputs, &passage.outputs)?,
        })
    }

    /// Carries all values along the run, picks one in `target` at its end, and traces that back.
    pub(super) fn follow<'r>(
        &self,
        net: &Net,
        run: &[TransitionId],
        relation: impl Fn(TransitionId) -> Answer<&'r Relation>,
        target: &Formula,
        budget: &Budget,
    ) -> Answer<Valued> {
        let start_place = [Column {
            place: self.start_place,
            track: INPUT,
        }];
        let columns = |marking: &Marking| self.columns(marking);
        let (mut marking, mut values) =
            (self.initial(), self.relations.values(start_place, budget)?);
        let mut earlier: Vec<(Vec<Column>, Formula, Vec<Move>)> = Vec::new();
        for &transition in run {
            if !net.is_enabled(transition, |place| marking.tokens(place)) {
                break;
            }
            budget.spend(1 + marking.iter().len())?;
            let after = moves::after(net, &marking, transition);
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
            .pick(&values.and(target, budget)?, &columns(&marking), budget)?
            .formula;
        let (mut after, mut passages) = (last.clone(), Vec::new());
        for (columns, values, moves) in earlier.iter().rev() {
            for firing in moves {
                let before = firing.backward(&after, budget)?.and(values, budget)?;
                let Some(Point {
                    formula: before, ..
                }) = self.relations.example(&before, columns, budget)?
                else {
                    continue;
                };
                let inputs = Move::project(&before, &firing.taken, budget)?;
                passages.push(Passage {
                    inputs,
                    outputs: Move::project(&after, &firing.put, budget)?,
                });
                after = before;
                break;
            }
        }
        passages.reverse();
        Ok(Valued {
            input: self.pick(&after, &start_place, budget)?.values.remove(0),
            passages,
            last,
        })
    }
}
