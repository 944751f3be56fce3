//! The relation between the value that a case starts with and those that it ends with.

use num_bigint::BigUint;

use super::space::Space;
use super::{Answer, Data, Token};
use crate::data::{
    Bounded, Budget, Column, Formula, INPUT, OUTPUT, Relation, Relations, START, Table, Value,
    cached,
};
use crate::net::{Ends, PlaceId};

#[derive(Debug, Clone)]
pub(crate) struct Summary {
    source: PlaceId,
    /// For each set of end places that some run marks together, the relation of those runs.
    pub(super) endings: Vec<(Vec<PlaceId>, Relation)>,
}

impl Data {
    pub(crate) fn summary(&self, budget: &Budget) -> Answer<&Summary> {
        cached(&self.summary, || {
            let source = self.source();
            let has_one_ending = self.workflow.end_places.len() == 1 || self.ends == Ends::All;
            if self.is_sound && has_one_ending && !self.relations.model().has_data() {
                // The control flow's search has shown this, and copes with far more concurrency.
                let only = Relation {
                    inputs: Vec::new(),
                    outputs: Vec::new(),
                    pairs: Formula::constant(true),
                };
                return Ok(Summary {
                    source,
                    endings: vec![(self.workflow.end_places.clone(), only)],
                });
            }
            let start = self.relations.same(source, START, INPUT, budget)?;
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
                .filter(|state| state.marking.is_final(&self.workflow, self.ends))
            {
                let end_places: Vec<PlaceId> =
                    state.marking.0.iter().map(|&(place, _)| place).collect();
                let pairs = state
                    .reached
                    .moved(|bit| if bit.track == START { INPUT } else { OUTPUT });
                let relation = Relation {
                    inputs: colored(&[source]),
                    outputs: colored(&end_places),
                    pairs,
                };
                endings.extend((!relation.pairs.is_false()).then_some((end_places, relation)));
            }
            endings.sort_by(|a, b| a.0.cmp(&b.0));
            Ok(Summary { source, endings })
        })
    }
}

impl Summary {
    pub(crate) fn input(&self) -> Column {
        Column {
            place: self.source,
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

    pub(crate) fn count(&self, relations: &Relations, budget: &Budget) -> Bounded<BigUint> {
        self.endings
            .iter()
            .map(|(end_places, relation)| {
                relations.count(&relation.pairs, &self.columns(end_places), budget)
            })
            .sum()
    }

    /// The first pairs, by set of ends and then by value. Each has a token for each end that it marks.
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
