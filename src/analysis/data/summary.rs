//! The relation between the value that a case starts with and those that it ends with.

use super::space::Space;
use super::{Analyzer, Answer, Halt, Reduced, Token, optional};
use crate::data::{
    Bounded, Budget, Column, Count, Description, Formula, INPUT, OUTPUT, Outcome, Property,
    Relation, Relations, START, Solver, Table, Value, cached,
};
use crate::net::{Goal, PlaceId};

/// Of infinitely many pairs, a few are enough to show their form.
const MOST_EXAMPLES: usize = 10;
/// More conditions than these no longer describe anything to a reader.
const MOST_CONDITIONS: usize = 200;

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

impl Analyzer {
    pub(super) fn summary(&self, rows: usize, budget: &Budget) -> Answer<Description> {
        Ok(self
            .whole_summary(budget)?
            .describe(&self.relations, rows, budget)?)
    }

    pub(super) fn summary_of(
        &self,
        input: &str,
        rows: usize,
        budget: &Budget,
    ) -> Answer<Result<Description, String>> {
        self.check_defined()?;
        Ok(
            match self.relations.matching(input, self.start_place, budget)? {
                Ok(inputs) => Ok(self.summary_for(&inputs, budget)?.describe(
                    &self.relations,
                    rows,
                    budget,
                )?),
                Err(reason) => Err(reason),
            },
        )
    }

    pub(super) fn check(&self, property: &Property, budget: &Budget) -> Answer<Option<Outcome>> {
        let endings = &self.whole_summary(budget)?.endings;
        Ok(self
            .relations
            .check(property, self.start_place, endings, budget)?)
    }

    pub(super) fn listing(
        &self,
        input: Option<&str>,
        limit: usize,
        budget: &Budget,
    ) -> Answer<Result<Listing, String>> {
        self.check_defined()?;
        let relations = &self.relations;
        let summary = match input
            .map(|input| relations.matching(input, self.start_place, budget))
            .transpose()?
        {
            None => self.whole_summary(budget)?.clone(),
            Some(Ok(inputs)) => self.summary_for(&inputs, budget)?,
            Some(Err(reason)) => return Ok(Err(reason)),
        };
        let mut count = summary.count(relations, &budget.again())?;
        let limit = if count == Count::Infinite {
            limit.min(MOST_EXAMPLES)
        } else {
            limit
        };
        let pairs = optional(
            summary
                .pairs(relations, limit, &budget.again())
                .map_err(Halt::from),
        )?;
        match &pairs {
            None if matches!(count, Count::Exactly(_)) => return Err(Halt::TooManyPairs),
            Some(all) if all.len() < limit => count = Count::of(all.len()),
            _ => {}
        }
        let pairs = pairs.unwrap_or_default();
        let conditions = match count {
            Count::Exactly(_) => Vec::new(),
            _ => summary
                .table(relations, MOST_CONDITIONS, &budget.again())
                .lines(Some(1)),
        };
        Ok(Ok(Listing {
            start_place: self.start_place,
            is_truncated: !count.is(pairs.len()),
            count,
            pairs,
            conditions,
        }))
    }

    /// Where the whole summary is out of reach, these inputs are followed round by round.
    fn summary_for(&self, inputs: &Formula, budget: &Budget) -> Answer<Summary> {
        if self.relations.solver() == Solver::Diagrams {
            return Ok(self.whole_summary(budget)?.for_inputs(inputs, budget)?);
        }
        match optional(budget.at_most(budget.left() / 4, |share| self.whole_summary(share)))? {
            Some(whole) => Ok(whole.for_inputs(inputs, budget)?),
            None => self.search_summary(&Reduced::unreduced(&self.net), inputs, budget),
        }
    }

    pub(super) fn whole_summary(&self, budget: &Budget) -> Answer<&Summary> {
        cached(&self.summary, || {
            self.check_defined()?;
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
            self.search_summary(self.reduced(budget)?, &Formula::constant(true), budget)
        })
    }

    fn search_summary(
        &self,
        reduced: &Reduced,
        inputs: &Formula,
        budget: &Budget,
    ) -> Answer<Summary> {
        let start_place = self.start_place;
        let start = self
            .relations
            .same(start_place, START, INPUT, budget)?
            .and(inputs, budget)?;
        let space = Space::explore(self, reduced, &start, budget)?;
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

    fn describe(
        &self,
        relations: &Relations,
        rows: usize,
        budget: &Budget,
    ) -> Bounded<Description> {
        Ok(Description {
            count: self.count(relations, budget)?,
            table: self.table(relations, rows, &budget.again()),
        })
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
