//! Finds a run of the user's net, with values, that leads to a fault.

use std::cell::OnceCell;

use super::moves::Move;
use super::offers::ReachedValues;
use super::runs::{Passage, Valued};
use super::{Analyzer, Answer, Firing, Halt, Reduced, Run};
use crate::base::index::Lists;
use crate::data::{Budget, Column, Formula, INPUT, Relation};
use crate::net::PlaceId;
use crate::reduce::{Term, TermId};

/// Longer runs are cut off. Their input is still right.
const MOST_FIRINGS: usize = 10_000;
const MOST_ROUNDS: usize = 200;

pub(super) enum Target {
    /// Some of these values, in this state of the residual's search.
    State(usize, Formula),
    /// Some of these values, as the inputs of this term.
    Term(TermId, Formula),
}

impl Target {
    pub(super) fn values(&self) -> &Formula {
        let (Target::State(_, values) | Target::Term(_, values)) = self;
        values
    }
}

pub(super) struct Witnesses<'d> {
    data: &'d Analyzer,
    reduced: &'d Reduced,
    reached: &'d ReachedValues,
    parents: OnceCell<Lists<TermId>>,
}

/// The way from a transition of the residual down to a term inside it.
struct Descent<'d> {
    state: usize,
    values: Formula,
    entry: &'d Move,
    /// Innermost first: each term to fire on the way, the outputs wanted of it, and the term that
    /// takes them.
    stages: Vec<(TermId, Formula, TermId)>,
}

impl<'d> Witnesses<'d> {
    pub(super) fn new(
        data: &'d Analyzer,
        reduced: &'d Reduced,
        reached: &'d ReachedValues,
    ) -> Self {
        Self {
            data,
            reduced,
            reached,
            parents: OnceCell::new(),
        }
    }

    fn relation(&self, term: TermId, budget: &Budget) -> Answer<&'d Relation> {
        self.data.relation(self.reduced, term, budget)
    }

    fn pick(&self, set: &Formula, places: &[PlaceId], budget: &Budget) -> Answer<Formula> {
        Ok(self
            .data
            .pick(set, &Column::all(places, INPUT).collect::<Vec<_>>(), budget)?
            .formula)
    }

    /// One of the target's values, and a run to it.
    pub(super) fn run(&self, target: Target, budget: &Budget) -> Answer<(Formula, Run)> {
        let (state, values, descent) = match target {
            Target::State(state, values) => (state, values, None),
            Target::Term(term, values) => {
                let descent = self.climb(term, values, budget)?;
                (descent.state, descent.values.clone(), Some(descent))
            }
        };
        let path = self.reached.space.path(state, &values, budget)?;
        let relation = |transition| self.relation(self.reduced.term(transition), budget);
        let Valued {
            input,
            passages,
            mut last,
        } = self
            .data
            .follow(&self.reduced.net, &path, relation, &values, budget)?;
        let mut passages: Vec<(TermId, Passage)> = path
            .iter()
            .map(|&transition| self.reduced.term(transition))
            .zip(passages)
            .collect();
        if let Some(Descent { entry, stages, .. }) = descent {
            last = Move::project(&last, &entry.taken, budget)?;
            for (term, wanted, next) in stages.into_iter().rev() {
                let (relation, next) = (self.relation(term, budget)?, self.relation(next, budget)?);
                let outputs = self.pick(
                    &relation.image(&last, budget)?.and(&wanted, budget)?,
                    &relation.outputs,
                    budget,
                )?;
                let inputs = std::mem::replace(
                    &mut last,
                    outputs.hiding(|column| !next.takes_from(column.place), budget)?,
                );
                passages.push((term, Passage { inputs, outputs }));
            }
        }
        let mut firings = Vec::new();
        let is_whole = match self.unfold(passages, &mut firings, budget) {
            Err(halt) if halt.is_limit() => false,
            outcome => outcome.map(|()| true)?,
        };
        Ok((
            last,
            Run {
                input,
                firings,
                is_whole,
            },
        ))
    }

    /// Goes up the terms, each time to one that hands down some of the wanted values.
    fn climb(&self, mut term: TermId, mut wanted: Formula, budget: &Budget) -> Answer<Descent<'d>> {
        let (terms, space) = (&self.reduced.reduction.terms, &self.reached.space);
        let parents = self.parents.get_or_init(|| {
            let ids = (0..terms.count()).map(TermId::new);
            let edges: Vec<_> = ids
                .flat_map(|id| {
                    terms
                        .get(id)
                        .operands()
                        .map(move |below| (below.index(), id))
                })
                .collect();
            Lists::new(terms.count(), edges.into_iter())
        });
        let mut stages = Vec::new();
        'up: loop {
            if let Some(root) = self
                .reduced
                .reduction
                .residual
                .transitions
                .iter()
                .position(|&root| root == term)
            {
                for edge in space
                    .edges
                    .iter()
                    .filter(|edge| edge.transition.index() == root)
                {
                    let values = space.states[edge.from]
                        .reached
                        .and(&edge.firing.on_taken(&wanted), budget)?;
                    if !values.is_false() {
                        return Ok(Descent {
                            state: edge.from,
                            values,
                            entry: &edge.firing,
                            stages,
                        });
                    }
                }
            }
            for &parent in parents.get(term.index()) {
                let (is_first, before) = match terms.get(parent) {
                    Term::Sequence(first, second) => {
                        (first == term, Some(first).filter(|_| second == term))
                    }
                    Term::Closure(_) => (true, Some(parent)),
                    _ => (true, None),
                };
                for before in is_first.then_some(None).into_iter().chain(before.map(Some)) {
                    let inputs = match before {
                        Some(before) => self.relation(before, budget)?.preimage(&wanted, budget)?,
                        None => wanted.clone(),
                    };
                    let inputs = inputs.and(&self.reached.offers[parent.index()], budget)?;
                    if !inputs.is_false() {
                        stages.extend(before.map(|before| (before, wanted, term)));
                        (term, wanted) = (parent, inputs);
                        continue 'up;
                    }
                }
            }
            return Err(Halt::OverBudget(None));
        }
    }

    /// Turns firings of terms into firings of the user's transitions.
    fn unfold(
        &self,
        mut open: Vec<(TermId, Passage)>,
        firings: &mut Vec<Firing>,
        budget: &Budget,
    ) -> Answer<()> {
        open.reverse();
        while let Some((term, passage)) = open.pop() {
            match self.reduced.reduction.terms.get(term) {
                _ if firings.len() == MOST_FIRINGS => return Err(Halt::OverBudget(None)),
                Term::Original(transition) => {
                    firings.push(self.data.firing(transition, &passage, budget)?)
                }
                Term::Union(a, b) => {
                    let by_first = self
                        .relation(a, budget)?
                        .image(&passage.inputs, budget)?
                        .and(&passage.outputs, budget)?;
                    open.push((if by_first.is_false() { b } else { a }, passage));
                }
                Term::Sequence(a, b) => {
                    let (first, second) = (self.relation(a, budget)?, self.relation(b, budget)?);
                    let is_put = |place: PlaceId| second.outputs.binary_search(&place).is_ok();
                    let outputs = passage
                        .outputs
                        .hiding(|column| !is_put(column.place), budget)?;
                    let passing = passage
                        .outputs
                        .hiding(|column| is_put(column.place), budget)?;
                    let between = vec![
                        first.image(&passage.inputs, budget)?,
                        passing,
                        second.preimage(&outputs, budget)?,
                    ];
                    let between =
                        self.pick(&Formula::all(between, budget)?, &first.outputs, budget)?;
                    let inputs =
                        between.hiding(|column| !second.takes_from(column.place), budget)?;
                    open.extend([
                        (b, Passage { inputs, outputs }),
                        (
                            a,
                            Passage {
                                outputs: between,
                                ..passage
                            },
                        ),
                    ]);
                }
                Term::Closure(body) => open.extend(
                    self.rounds(body, passage, budget)?
                        .into_iter()
                        .map(|passage| (body, passage)),
                ),
            }
        }
        Ok(())
    }

    /// The fewest rounds of a loop that make up the passage, the last one first.
    fn rounds(&self, body: TermId, passage: Passage, budget: &Budget) -> Answer<Vec<Passage>> {
        let relation = self.relation(body, budget)?;
        let (mut earlier, mut values) = (Vec::new(), passage.inputs);
        while values.and(&passage.outputs, budget)?.is_false() {
            if earlier.len() == MOST_ROUNDS {
                return Err(Halt::OverBudget(None));
            }
            let next = relation.image(&values, budget)?;
            earlier.push(std::mem::replace(&mut values, next));
        }
        let (mut rounds, mut outputs) = (Vec::new(), passage.outputs);
        for values in earlier.iter().rev() {
            let inputs = self.pick(
                &relation.preimage(&outputs, budget)?.and(values, budget)?,
                &relation.inputs,
                budget,
            )?;
            rounds.push(Passage {
                outputs: std::mem::replace(&mut outputs, inputs.clone()),
                inputs,
            });
        }
        Ok(rounds)
    }
}
