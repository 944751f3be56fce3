//! Gives values to the tokens of a run.

use super::moves::Move;
use super::{Analyzer, Answer, Halt};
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

/// A marking of a run: its colored tokens, their values, and the ways to fire what comes next.
pub(super) struct Stage {
    pub(super) columns: Vec<Column>,
    pub(super) values: Formula,
    pub(super) moves: Vec<Move>,
}

/// The values of a run that has been followed as far as it can go.
pub(super) struct Valued {
    pub(super) input: Value,
    pub(super) passages: Vec<Passage>,
    /// The values of the last marking.
    pub(super) last: Formula,
}

impl Analyzer {
    pub(super) fn values_along(&self, run: &[TransitionId], budget: &Budget) -> Answer<Run> {
        self.check_defined()?;
        let relation = |transition| Ok(self.original(transition, budget)?);
        let valued = self.follow(&self.net, run, relation, &Formula::constant(true), budget)?;
        self.run_of(run, valued, budget)
    }

    pub(super) fn run_of(
        &self,
        run: &[TransitionId],
        Valued {
            input, passages, ..
        }: Valued,
        budget: &Budget,
    ) -> Answer<Run> {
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

    /// The tokens of a marking, given the values of the colored ones. A plain place gets just one.
    pub(super) fn tokens(&self, marking: &Marking, values: Vec<Value>) -> Vec<Token> {
        let (mut values, mut tokens) = (values.into_iter(), Vec::new());
        for (place, count) in marking.iter() {
            if self.is_colored(place) {
                tokens.extend(
                    values
                        .by_ref()
                        .take(count as usize)
                        .map(|value| Token { place, value }),
                );
            } else {
                tokens.push(Token {
                    place,
                    value: Value::Plain,
                });
            }
        }
        tokens
    }

    /// Small values in a set that is known to have some.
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
        let mut earlier: Vec<Stage> = Vec::new();
        for &transition in run {
            if !net.is_enabled(transition, |place| marking.tokens(place)) {
                break;
            }
            budget.spend(1 + marking.iter().len())?;
            let after = net.after(&marking, transition);
            let moves = Move::all(net, transition, relation(transition)?, (&marking, &after))?;
            let next = moves.iter().map(|firing| firing.forward(&values, budget));
            let next = Formula::any(next.collect::<Bounded<_>>()?, budget)?;
            if next.is_false() {
                break;
            }
            earlier.push(Stage {
                columns: columns(&marking),
                values: std::mem::replace(&mut values, next),
                moves,
            });
            marking = after;
        }
        let last = self
            .pick(&values.and(target, budget)?, &columns(&marking), budget)?
            .formula;
        self.trace_back(&earlier, last, budget)
    }

    /// One choice of values in each stage of a run, which leads to the one choice in `last`.
    pub(super) fn trace_back(
        &self,
        earlier: &[Stage],
        last: Formula,
        budget: &Budget,
    ) -> Answer<Valued> {
        let start_place = [Column {
            place: self.start_place,
            track: INPUT,
        }];
        let (mut after, mut passages) = (last.clone(), Vec::new());
        for Stage {
            columns,
            values,
            moves,
        } in earlier.iter().rev()
        {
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
