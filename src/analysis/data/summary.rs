//! The relation between the value that a case starts with and those that it ends with.

use super::space::Space;
use super::{Answer, Data, Token};
use crate::data::{
    Bounded, Budget, Column, Count, Description, Formula, INPUT, OUTPUT, Relation, Relations,
    START, Table, Value, cached,
};
use crate::net::{Goal, PlaceId};

#[derive(Debug, Clone)]
pub(super) struct Summary {
    start_place: PlaceId,
    /// For each set of end places that some run marks together, the relation of those runs.
    pub(super) endings: Vec<(Vec<PlaceId>, Relation)>,
}

/// The summary, or its part for some inputs, pair by pair.
#[derive(Debug, Clone)]
pub(crate) struct Listing {
    pub(crate) start_place: PlaceId,
    pub(crate) count: Count,
    /// Each input, with a token for each end place that the run marks.
    pub(crate) pairs: Vec<(Value, Vec<Token>)>,
    /// Whether there are more pairs than these.
    pub(crate) is_truncated: bool,
    /// Where the count is not exact, lines that describe all pairs.
    pub(crate) conditions: Vec<String>,
}

/// Why a summary that is known is not listed.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) enum Unlisted {
    /// Why the text is no input of the net.
    Input(String),
    TooManyPairs,
}

impl Data {
    /// The summary in at most so many rows. The first token of each is the input.
    pub(crate) fn summary(&self, rows: usize, budget: &Budget) -> Answer<Description> {
        let summary = self.whole_summary(budget)?;
        Ok(Description {
            count: summary.count(&self.relations, budget)?,
            table: summary.table(&self.relations, rows, &budget.again()),
        })
    }

    /// The first pairs, for all inputs or for those that match a pattern in the notation.
    pub(crate) fn listing(
        &self,
        input: Option<&str>,
        limit: usize,
        budget: &Budget,
    ) -> Answer<Result<Listing, Unlisted>> {
        let mut summary = self.whole_summary(budget)?.clone();
        let (relations, budget) = (&self.relations, &budget.again());
        if let Some(input) = input {
            match relations.matching(input, self.start_place, budget)? {
                Ok(inputs) => summary = summary.for_inputs(&inputs, budget)?,
                Err(reason) => return Ok(Err(Unlisted::Input(reason))),
            }
        }
        let count = summary.count(relations, budget)?;
        let Ok(pairs) = summary.pairs(relations, limit, budget) else {
            return Ok(Err(Unlisted::TooManyPairs));
        };
        Ok(Ok(Listing {
            start_place: self.start_place,
            is_truncated: !count.is(pairs.len()),
            count,
            pairs,
            conditions: Vec::new(),
        }))
    }

    pub(super) fn whole_summary(&self, budget: &Budget) -> Answer<&Summary> {
        cached(&self.summary, || {
            let start_place = self.start_place;
            if let Goal::Markings(finals) = &self.goal
                && let [last] = &finals[..]
                && self.is_sound
                && !self.relations.model().has_data()
            {
                // The control flow's search has shown this, and copes with far more concurrency.
                let only = Relation {
                    inputs: Vec::new(),
                    outputs: Vec::new(),
                    pairs: Formula::constant(true),
                };
                return Ok(Summary {
                    start_place,
                    endings: vec![(last.places().collect(), only)],
                });
            }
            let start = self.relations.same(start_place, START, INPUT, budget)?;
            let space = Space::explore(self, self.reduced(budget)?, &start, budget)?;
            let colored = |places: &[PlaceId]| {
                places
                    .iter()
                    .copied()
                    .filter(|&place| self.is_colored(place))
                    .collect()
            };
            let mut endings = Vec::new();
            for state in space
                .states
                .iter()
                .filter(|state| self.goal.is_reached(&state.marking))
            {
                let end_places: Vec<PlaceId> = state.marking.places().collect();
                let pairs = state
                    .reached
                    .moved(|column| if column.track == START { INPUT } else { OUTPUT });
                let relation = Relation {
                    inputs: colored(&[start_place]),
                    outputs: colored(&end_places),
                    pairs,
                };
                endings.extend((!relation.pairs.is_false()).then_some((end_places, relation)));
            }
            endings.sort_by(|a, b| a.0.cmp(&b.0));
            Ok(Summary {
                start_place,
                endings,
            })
        })
    }
}

impl Summary {
    pub(crate) fn input(&self) -> Column {
        Column {
            place: self.start_place,
            track: INPUT,
        }
    }

    fn columns(&self, end_places: &[PlaceId]) -> Vec<Column> {
        [self.input()]
            .into_iter()
            .chain(Column::all(end_places, OUTPUT))
            .collect()
    }

    /// The part for some values of [`Self::input`].
    pub(crate) fn for_inputs(&self, inputs: &Formula, budget: &Budget) -> Bounded<Self> {
        let mut part = self.clone();
        for (_, relation) in &mut part.endings {
            relation.pairs = relation.pairs.and(inputs, budget)?;
        }
        Ok(part)
    }

    pub(crate) fn count(&self, relations: &Relations, budget: &Budget) -> Bounded<Count> {
        self.endings
            .iter()
            .map(|(end_places, relation)| {
                relations.count(&relation.pairs, &self.columns(end_places), budget)
            })
            .try_fold(
                Count::Exactly(0u8.into()),
                |sum, count| Ok(sum.plus(count?)),
            )
    }

    /// The first pairs, by set of end places and then by value.
    pub(crate) fn pairs(
        &self,
        relations: &Relations,
        limit: usize,
        budget: &Budget,
    ) -> Bounded<Vec<(Value, Vec<Token>)>> {
        let mut pairs = Vec::new();
        for (end_places, relation) in &self.endings {
            for mut values in relations.list(
                &relation.pairs,
                &self.columns(end_places),
                limit - pairs.len(),
                budget,
            )? {
                let input = values.remove(0);
                pairs.push((
                    input,
                    end_places
                        .iter()
                        .zip(values)
                        .map(|(&place, value)| Token { place, value })
                        .collect(),
                ));
            }
        }
        Ok(pairs)
    }

    /// In each row the first token is the input, and the others are on the ends that are reached.
    pub(crate) fn table(&self, relations: &Relations, limit: usize, budget: &Budget) -> Table {
        let mut table = Table {
            rows: Vec::new(),
            is_complete: true,
        };
        for (end_places, relation) in &self.endings {
            let part = relations.table(
                &relation.pairs,
                &self.columns(end_places),
                limit - table.rows.len(),
                budget,
            );
            table.rows.extend(part.rows);
            table.is_complete &= part.is_complete;
        }
        table
    }
}
