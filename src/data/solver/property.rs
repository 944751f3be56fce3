//! Checks a property against the summary.

use super::Relations;
use super::budget::{Bounded, Budget};
use super::column::{Column, INPUT, OUTPUT, SECOND_INPUT, SECOND_OUTPUT};
use super::formula::Formula;
use super::relation::Relation;
use crate::data::model::{Clause, Position};
use crate::data::{Property, Value};
use crate::net::PlaceId;

/// The runs that break a property: for each, its input and the outputs that the property names.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Counterexample(pub(crate) Vec<Vec<(PlaceId, Value)>>);

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) enum Outcome {
    Holds,
    /// No runs match its patterns and its `if` part.
    Vacuous,
    Fails(Counterexample),
}

impl Relations {
    /// `endings` has the relation of the runs for each set of end places that runs mark together.
    /// `None` for a property with an error.
    pub(crate) fn check(
        &self,
        property: &Property,
        start_place: PlaceId,
        endings: &[(Vec<PlaceId>, Relation)],
        budget: &Budget,
    ) -> Bounded<Option<Outcome>> {
        let Some(clause) = &property.clause else {
            return Ok(None);
        };
        let compiled = self.solver.compile(clause, budget)?;
        let mut matched = compiled.applies(budget)?;
        let runs: Vec<Vec<Column>> = (0..clause.runs)
            .map(|run| columns(clause, start_place, run))
            .collect();
        for (run, columns) in runs.iter().enumerate() {
            let is_named = |place: PlaceId| columns[1..].iter().any(|column| column.place == place);
            let reaching = endings.iter().filter(|(end_places, _)| {
                columns[1..]
                    .iter()
                    .all(|end| end_places.contains(&end.place))
            });
            let named_part = |(_, relation): &(_, Relation)| {
                relation.pairs.hiding(
                    |column| column.track == OUTPUT && !is_named(column.place),
                    budget,
                )
            };
            let pairs = Formula::any(reaching.map(named_part).collect::<Bounded<_>>()?, budget)?;
            let second = || {
                pairs.moved(|column| {
                    if column.track == INPUT {
                        SECOND_INPUT
                    } else {
                        SECOND_OUTPUT
                    }
                })
            };
            matched = matched.and(&if run == 0 { pairs.clone() } else { second() }, budget)?;
        }
        if matched.is_false() {
            return Ok(Some(Outcome::Vacuous));
        }
        let broken = matched.and_not(&compiled.ensures, budget)?;
        let Some(example) = self.example(&broken, &runs.concat(), budget)? else {
            return Ok(Some(Outcome::Holds));
        };
        let mut values = example.values.into_iter();
        let tokens = |columns: &Vec<Column>| {
            columns
                .iter()
                .map(|column| column.place)
                .zip(values.by_ref())
                .collect()
        };
        Ok(Some(Outcome::Fails(Counterexample(
            runs.iter().map(tokens).collect(),
        ))))
    }
}

/// The input of one run, then the outputs that the property names.
fn columns(clause: &Clause, start_place: PlaceId, run: usize) -> Vec<Column> {
    let outputs = clause
        .patterns
        .iter()
        .map(|&(position, _)| position)
        .filter(|at| at.run == run && at.is_output);
    [Position {
        place: start_place,
        is_output: false,
        run,
    }]
    .into_iter()
    .chain(outputs)
    .map(Position::column)
    .collect()
}
