//! The pairs of each case of a transformer.

use super::Relations;
use super::budget::{Bounded, Budget};
use super::column::{Column, LOCAL, OUTPUT, on};
use super::compiled::Compiled;
use super::formula::Formula;
use crate::data::model::Clause;

impl Compiled<Formula> {
    /// That all patterns match, and the condition holds.
    pub(super) fn applies(&self, budget: &Budget) -> Bounded<Formula> {
        Formula::all(self.matches.clone(), budget)?.and_hiding(&self.condition, on(LOCAL), budget)
    }
}

impl Relations {
    /// The pairs of each case of a transition with these columns.
    pub(super) fn pairs_by_case(
        &self,
        cases: &[Clause],
        columns: &[Column],
        budget: &Budget,
    ) -> Bounded<Vec<Case>> {
        let mut done: Vec<Case> = Vec::new();
        let (mut covered, mut counted) = (Formula::constant(false), 0);
        for clause in cases {
            let mut excluded = Formula::constant(false);
            if clause.otherwise.is_some() {
                let earlier = Case::union(&done[counted..], budget)?;
                (covered, counted) = (
                    covered.or(&earlier.hiding(on(OUTPUT), budget)?, budget)?,
                    done.len(),
                );
                excluded = covered.clone();
            }
            let compiled = self.solver.compile(clause, budget)?;
            // One color at a time: all at once, with no case to tie them, can be very large.
            let mut pairs = compiled.applies(budget)?.and_not(&excluded, budget)?;
            for &column in columns {
                pairs = pairs.and(&self.values([column], budget)?, budget)?;
            }
            done.push(Case {
                compiled,
                covered: excluded,
                pairs,
            });
        }
        Ok(done)
    }
}

pub(super) struct Case {
    pub(super) compiled: Compiled<Formula>,
    /// For a case with `otherwise`, the inputs that earlier cases take.
    pub(super) covered: Formula,
    pub(super) pairs: Formula,
}

impl Case {
    pub(super) fn union(cases: &[Case], budget: &Budget) -> Bounded<Formula> {
        Formula::any(
            cases.iter().map(|case| case.pairs.clone()).collect(),
            budget,
        )
    }
}
