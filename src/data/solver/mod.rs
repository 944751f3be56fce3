//! The meaning of the notation: sets of values, and transformers as relations.
//!
//! [`Relations`] and [`Formula`] are all that the analysis sees of a solver. Each operation works
//! within a [`Budget`], and answers with a [`Stop`] where it does not know.

mod backend;
mod budget;
mod cases;
mod column;
mod compiled;
mod conditions;
mod diagrams;
mod formula;
mod lint;
mod listing;
mod property;
mod relation;
mod table;

use std::sync::{Arc, OnceLock};

pub(crate) use backend::Solver;
pub(crate) use budget::{Bounded, Budget, Stop};
pub(crate) use column::{Column, INPUT, OUTPUT, START, Track};
pub(crate) use formula::Formula;
pub(crate) use listing::{Point, TransformerTable};
pub(crate) use property::{Counterexample, Outcome};
pub(crate) use relation::Relation;
pub(crate) use table::{Count, Description, Row, Table};

use super::Model;
use super::model::Behaviour;
use crate::net::{PlaceId, TransitionId};
use crate::reduce::{Term, TermId};
use backend::Backend;
use cases::Case;

/// The relations of a model's transitions. Threads can share it, and never wait for each other.
pub(crate) struct Relations {
    model: Arc<Model>,
    solver: Backend,
    values: Vec<OnceLock<Formula>>,
    transitions: Vec<OnceLock<Relation>>,
    terms: TermRelations,
}

/// The relations of a graph of terms, as far as they have been computed.
pub(crate) struct TermRelations(Vec<OnceLock<Relation>>);

fn unset<T>(count: usize) -> Vec<OnceLock<T>> {
    std::iter::repeat_with(OnceLock::new).take(count).collect()
}

/// Two threads may both compute a value; that is cheaper than to have one wait.
pub(crate) fn cached<T, E>(
    cell: &OnceLock<T>,
    compute: impl FnOnce() -> Result<T, E>,
) -> Result<&T, E> {
    match cell.get() {
        Some(value) => Ok(value),
        None => compute().map(|value| cell.get_or_init(|| value)),
    }
}

impl TermRelations {
    pub(crate) fn new(terms: usize) -> Self {
        Self(unset(terms))
    }

    /// Computes a term's relation and those below it. A failure says at which term it came.
    pub(crate) fn get(
        &self,
        root: TermId,
        terms: impl Fn(TermId) -> Term,
        original: impl Fn(TransitionId) -> Bounded<Relation>,
        relations: &Relations,
        budget: &Budget,
    ) -> Result<&Relation, (Stop, TermId)> {
        let known = |id: TermId| self.0[id.index()].get();
        let operand = |id: TermId| known(id).expect("operands come first");
        let mut open = vec![root];
        while let Some(&id) = open.last() {
            if let Some(missing) = terms(id)
                .operands()
                .find(|&operand| known(operand).is_none())
            {
                open.push(missing);
                continue;
            }
            let compute = || match terms(id) {
                Term::Original(transition) => original(transition),
                Term::Union(a, b) => operand(a).union(operand(b), budget),
                Term::Sequence(a, b) => operand(a).then(operand(b), budget),
                Term::Closure(body) => {
                    let same = operand(body)
                        .inputs
                        .iter()
                        .map(|&place| relations.same(place, INPUT, OUTPUT, budget));
                    operand(body).closure(
                        &Formula::all(same.collect::<Bounded<_>>()?, budget)?,
                        budget,
                    )
                }
            };
            cached(&self.0[id.index()], compute).map_err(|stop| (stop, id))?;
            open.pop();
        }
        Ok(operand(root))
    }
}

impl Relations {
    pub(crate) fn new(model: Arc<Model>, solver: Solver) -> Arc<Self> {
        Arc::new(Self {
            solver: Backend::new(model.clone(), solver),
            values: unset(model.colors.len()),
            transitions: unset(model.transitions.len()),
            terms: TermRelations::new(model.terms.len()),
            model,
        })
    }

    pub(crate) fn solver(&self) -> Solver {
        match self.solver {
            Backend::Diagrams(_) => Solver::Diagrams,
            Backend::Conditions(_) => Solver::Conditions,
        }
    }

    pub(crate) fn model(&self) -> &Model {
        &self.model
    }

    /// That each token is in its place's color.
    pub(crate) fn values(
        &self,
        columns: impl IntoIterator<Item = Column>,
        budget: &Budget,
    ) -> Bounded<Formula> {
        let values = |Column { place, track }| {
            let values = cached(&self.values[place.index()], || {
                self.solver.values(place, budget)
            });
            Ok(values?.moved(|_| track))
        };
        Formula::all(
            columns.into_iter().map(values).collect::<Bounded<_>>()?,
            budget,
        )
    }

    /// That the tokens on two tracks of a place are one value of its color.
    pub(crate) fn same(
        &self,
        place: PlaceId,
        track: Track,
        other: Track,
        budget: &Budget,
    ) -> Bounded<Formula> {
        let same = self.solver.same(place, track, other, budget)?;
        same.and(&self.values([Column { place, track }], budget)?, budget)
    }

    /// The relation between the transition's places that has no pair.
    fn empty(&self, transition: TransitionId) -> Relation {
        let transition = &self.model.transitions[transition.index()];
        let colored = |places: &[PlaceId]| {
            places
                .iter()
                .copied()
                .filter(|&place| self.model.is_colored(place))
                .collect()
        };
        Relation {
            inputs: colored(&transition.inputs),
            outputs: colored(&transition.outputs),
            pairs: Formula::constant(false),
        }
    }

    /// The transition's relation, which is empty if its transformer has an error.
    pub(crate) fn transition(
        &self,
        transition: TransitionId,
        budget: &Budget,
    ) -> Bounded<&Relation> {
        cached(&self.transitions[transition.index()], || {
            match &self.model.transitions[transition.index()].behaviour {
                Behaviour::Broken => Ok(self.empty(transition)),
                Behaviour::Free => {
                    let empty = self.empty(transition);
                    Ok(empty.with(self.values(empty.columns(), budget)?))
                }
                Behaviour::Cases(cases) => {
                    let empty = self.empty(transition);
                    Ok(empty.with(Case::union(
                        &self.pairs_by_case(cases, &empty.columns(), budget)?,
                        budget,
                    )?))
                }
                &Behaviour::Composed(term) => {
                    // Removed transitions are never composed, so this goes only one call deep.
                    let removed = |removed| self.transition(removed, budget).cloned();
                    let found = self.terms.get(
                        term,
                        |id| self.model.terms[id.index()],
                        removed,
                        self,
                        budget,
                    );
                    found.cloned().map_err(|(stop, _)| stop)
                }
            }
        })
    }
}
