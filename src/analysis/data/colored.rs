//! All that can be asked about a colored net. The answers hold nothing of any solver.

use std::sync::{Arc, OnceLock};

use super::keep::Harm;
use super::offers::{Precision, Reach};
use super::runs::Run;
use super::solvers::Solvers;
use super::summary::Listing;
use super::{Analyzer, Answer, DataVerdict, QUICK_BUDGET, Reduced, optional};
use crate::base::cancel::{Cancel, Cancellable};
use crate::data::{
    Budget, Count, Description, Outcome, Property, Solver, TransformerTable, Value, cached,
};
use crate::net::{Boundary, Net, PlaceId, TransitionId};
use crate::reduce::{Reduction, TermId};

/// All that is reported about a net's data.
#[derive(Debug, Clone)]
pub(crate) struct Report {
    pub(crate) verdict: DataVerdict,
    /// One for each property of the model; `None` for one with an error.
    pub(crate) properties: Vec<Option<Answer<Outcome>>>,
}

/// A colored net. It computes what it is asked for and keeps it; threads can share it.
pub(crate) struct Data {
    pub(super) solvers: Arc<Solvers>,
    pub(super) net: Arc<Net>,
    pub(super) boundary: Boundary,
    pub(super) is_sound: bool,
    analyzers: [OnceLock<Analyzer>; 2],
    verdict: OnceLock<DataVerdict>,
}

impl Data {
    /// `net` is the one that the model was built for. `is_sound` says that its control flow is
    /// known to be sound, which saves work; `false` is never wrong.
    pub(crate) fn new(solvers: Arc<Solvers>, net: Net, boundary: Boundary, is_sound: bool) -> Self {
        Self {
            solvers,
            net: Arc::new(net),
            boundary,
            is_sound,
            analyzers: Default::default(),
            verdict: OnceLock::new(),
        }
    }

    pub(super) fn analyzer(&self, solver: Solver) -> &Analyzer {
        self.analyzers[solver as usize].get_or_init(|| {
            Analyzer::new(
                self.solvers.relations(solver).clone(),
                self.net.clone(),
                &self.boundary,
                self.is_sound,
            )
        })
    }

    pub(super) fn preferred(&self) -> &Analyzer {
        self.analyzer(self.solvers.preferred)
    }

    pub(super) fn ask<T>(
        &self,
        budget: &Budget,
        question: impl Fn(&Analyzer, &Budget) -> Answer<T>,
    ) -> Answer<T> {
        self.solvers
            .first(self.solvers.preferred, budget, |solver, share| {
                question(self.analyzer(solver), share)
            })
    }

    /// Computes the verdict and the properties, each within so many nodes.
    pub(crate) fn report(&self, nodes: u64, cancel: &Cancel) -> Cancellable<Report> {
        let verdict = self.verdict(&Budget::new(nodes, cancel)).cloned();
        let (properties, budget) = (
            self.solvers.model().properties(),
            Budget::new(nodes, cancel),
        );
        if verdict.is_ok() && properties.is_empty() {
            // Hover has too little time to compute the summary, but shows one that is there.
            let analyzer = self.preferred();
            budget.at_most(QUICK_BUDGET, |share| analyzer.whole_summary(share).ok());
        }
        let outcome = |property: &Property| match &verdict {
            _ if property.has_errors() => None,
            Ok(_) => self
                .ask(&budget, |analyzer, share| analyzer.check(property, share))
                .transpose(),
            &Err(halt) => Some(Err(halt)),
        };
        let properties = properties.iter().map(outcome).collect();
        let verdict = verdict.unwrap_or_else(DataVerdict::Undecided);
        cancel.check().map(|()| Report {
            verdict,
            properties,
        })
    }

    /// Never [`DataVerdict::Undecided`]: a larger budget may still get an answer.
    pub(crate) fn verdict(&self, budget: &Budget) -> Answer<&DataVerdict> {
        cached(&self.verdict, || {
            self.ask(budget, |analyzer, share| analyzer.verdict(share).cloned())
        })
    }

    /// The summary in at most so many rows. The first token of each is the input.
    pub(crate) fn summary(&self, rows: usize, budget: &Budget) -> Answer<Description> {
        self.solvers
            .first(Solver::Diagrams, budget, |solver, share| {
                self.analyzer(solver).summary(rows, share)
            })
    }

    /// The same for the inputs that match a pattern in the notation. The inner error says why the
    /// pattern cannot be used.
    pub(crate) fn summary_of(
        &self,
        input: &str,
        rows: usize,
        budget: &Budget,
    ) -> Answer<Result<Description, String>> {
        self.solvers
            .first(Solver::Diagrams, budget, |solver, share| {
                self.analyzer(solver).summary_of(input, rows, share)
            })
    }

    /// What a term of a reduction of this net maps to what.
    pub(crate) fn term_table(
        &self,
        steps: &Reduction,
        term: TermId,
        rows: usize,
        budget: &Budget,
    ) -> Answer<TransformerTable> {
        self.solvers
            .first(Solver::Diagrams, budget, |solver, share| {
                let analyzer = self.analyzer(solver);
                analyzer.check_defined()?;
                let reduced = Reduced::new(steps.clone(), self.net.place_count());
                let relation = analyzer.relation(&reduced, term, share)?;
                Ok(analyzer.relations.relation_table(relation, rows, share)?)
            })
    }

    /// The first pairs of the summary, for all inputs or for those that match a pattern in the
    /// notation. The inner error says why the pattern cannot be used.
    pub(crate) fn listing(
        &self,
        input: Option<&str>,
        limit: usize,
        budget: &Budget,
    ) -> Answer<Result<Listing, String>> {
        let is_counted = |listing: &Result<Listing, String>| {
            !matches!(
                listing,
                Ok(Listing {
                    count: Count::Unknown,
                    ..
                })
            )
        };
        self.solvers
            .best(Solver::Diagrams, budget, is_counted, |solver, share| {
                self.analyzer(solver).listing(input, limit, share)
            })
    }

    /// The values that can lie on a place in some run.
    pub(crate) fn reach(&self, place: PlaceId, rows: usize, budget: &Budget) -> Answer<Reach> {
        let exact = |solver, share: &Budget| {
            let analyzer = self.analyzer(solver);
            analyzer.describe(place, analyzer.values_on(place, share)?, rows, share)
        };
        if let Some(reach) = optional(self.solvers.first(Solver::Diagrams, budget, exact))? {
            return Ok(reach);
        }
        let (analyzer, budget) = (self.analyzer(Solver::Conditions), &budget.again());
        let values = analyzer.bounds(budget)?.on(place).clone();
        analyzer.describe(
            place,
            Reach {
                values,
                precision: Precision::AtMost,
            },
            rows,
            budget,
        )
    }

    /// One consistent choice of values for these firings of the net, or for as many as have one.
    pub(crate) fn values_along(&self, run: &[TransitionId], budget: &Budget) -> Answer<Run> {
        self.ask(budget, |analyzer, share| analyzer.values_along(run, share))
    }

    /// A whole run from the first of these tokens to a proper end that has the others.
    pub(crate) fn run_between(
        &self,
        tokens: &[(PlaceId, Value)],
        budget: &Budget,
    ) -> Answer<Option<Run>> {
        self.ask(budget, |analyzer, share| {
            analyzer.run_between(tokens, share)
        })
    }

    /// `None` if the net that the steps make has the same summary and data verdict, and still
    /// shows each fault. `steps` come from a `WorkingNet` over this net, after one rule or many.
    ///
    /// This costs about as much as the verdict itself. A model with no data needs no check.
    pub(crate) fn harm(&self, steps: &Reduction, budget: &Budget) -> Option<Harm> {
        let harm = self.ask(budget, |analyzer, share| analyzer.harm(steps, share));
        harm.unwrap_or_else(|halt| Some(Harm::Unknown(halt)))
    }
}
