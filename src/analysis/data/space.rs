//! The markings that a net can reach, each with the set of all values that its tokens can have.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::moves::{self, Move};
use super::{Analyzer, Answer, Reduced, Work};
use crate::data::{Bounded, Budget, Formula, Stop};
use crate::net::{Marking, TransitionId};

/// What a move costs besides its formulas. It bounds the memory that the markings take.
const MOVE_COST: usize = 100;

pub(super) struct State {
    pub(super) marking: Marking,
    pub(super) reached: Formula,
    pub(super) outgoing: std::ops::Range<usize>,
    incoming: Vec<usize>,
    /// The parts of `reached`, oldest first, each with the edge that it came by.
    arrivals: Vec<(Option<usize>, Formula)>,
}

pub(super) struct Edge {
    pub(super) from: usize,
    pub(super) to: usize,
    pub(super) transition: TransitionId,
    pub(super) firing: Move,
}

/// The first state is the initial one. Edges are there whether or not any value can pass them.
#[derive(Default)]
pub(super) struct Space {
    pub(super) states: Vec<State>,
    pub(super) edges: Vec<Edge>,
}

/// The states with values that have yet to be passed on, oldest first.
#[derive(Default)]
struct Agenda {
    order: VecDeque<usize>,
    pending: FxHashMap<usize, Formula>,
}

impl Agenda {
    /// Adds `values` to `known`, and returns those that are new.
    fn add(
        &mut self,
        state: usize,
        known: &mut Formula,
        values: &Formula,
        budget: &Budget,
    ) -> Bounded<Formula> {
        let fresh = values.and_not(known, budget)?;
        if !fresh.is_false() {
            *known = known.or(&fresh, budget)?;
            let pending = self.pending.entry(state).or_insert_with(|| {
                self.order.push_back(state);
                Formula::constant(false)
            });
            *pending = pending.or(&fresh, budget)?;
        }
        Ok(fresh)
    }

    fn next(&mut self) -> Option<(usize, Formula)> {
        self.pending.remove_entry(&self.order.pop_front()?)
    }
}

impl Space {
    pub(super) fn explore(
        data: &Analyzer,
        reduced: &Reduced,
        start: &Formula,
        budget: &Budget,
    ) -> Answer<Self> {
        let (mut space, mut agenda) = (Self::default(), Agenda::default());
        let mut by_marking = FxHashMap::default();
        space.state(data.initial(), &mut by_marking);
        space.arrive(0, None, start, &mut agenda, budget)?;
        while let Some((from, values)) = agenda.next() {
            if space.states[from].outgoing.is_empty() {
                let (before, first) = (space.states[from].marking.clone(), space.edges.len());
                for transition in moves::enabled(&reduced.net, &before) {
                    let blame = reduced.blame(Work::Search, reduced.term(transition));
                    let relation = data.relation(reduced, reduced.term(transition), budget)?;
                    let after = reduced.net.after(&before, transition);
                    let moves = Move::all(&reduced.net, transition, relation, (&before, &after))?;
                    budget
                        .spend(
                            moves.len() * (MOVE_COST + after.iter().len() + relation.pairs.size()),
                        )
                        .map_err(blame)?;
                    let to = space.state(after, &mut by_marking);
                    for firing in moves {
                        space.states[to].incoming.push(space.edges.len());
                        space.edges.push(Edge {
                            from,
                            to,
                            transition,
                            firing,
                        });
                    }
                }
                space.states[from].outgoing = first..space.edges.len();
            }
            for index in space.states[from].outgoing.clone() {
                let Edge {
                    to,
                    transition,
                    ref firing,
                    ..
                } = space.edges[index];
                firing
                    .forward(&values, budget)
                    .and_then(|after| space.arrive(to, Some(index), &after, &mut agenda, budget))
                    .map_err(reduced.blame(Work::Search, reduced.term(transition)))?;
            }
        }
        Ok(space)
    }

    fn state(&mut self, marking: Marking, by_marking: &mut FxHashMap<Marking, usize>) -> usize {
        *by_marking.entry(marking).or_insert_with_key(|marking| {
            let (marking, reached) = (marking.clone(), Formula::constant(false));
            self.states.push(State {
                marking,
                reached,
                outgoing: 0..0,
                incoming: Vec::new(),
                arrivals: Vec::new(),
            });
            self.states.len() - 1
        })
    }

    fn arrive(
        &mut self,
        at: usize,
        by: Option<usize>,
        values: &Formula,
        agenda: &mut Agenda,
        budget: &Budget,
    ) -> Bounded<()> {
        let state = &mut self.states[at];
        let fresh = agenda.add(at, &mut state.reached, values, budget)?;
        state
            .arrivals
            .extend((!fresh.is_false()).then_some((by, fresh)));
        Ok(())
    }

    /// For each state, the reached values from which no final marking can be reached.
    pub(super) fn hopeless(
        &self,
        data: &Analyzer,
        reduced: &Reduced,
        budget: &Budget,
    ) -> Answer<Vec<Formula>> {
        let (mut hopeful, mut agenda) = (
            vec![Formula::constant(false); self.states.len()],
            Agenda::default(),
        );
        for (at, state) in self.states.iter().enumerate() {
            if data.goal.is_reached(&state.marking) {
                agenda.add(at, &mut hopeful[at], &state.reached, budget)?;
            }
        }
        while let Some((to, values)) = agenda.next() {
            for Edge {
                from,
                transition,
                firing,
                ..
            } in self.states[to]
                .incoming
                .iter()
                .map(|&edge| &self.edges[edge])
            {
                firing
                    .backward(&values, budget)
                    .and_then(|before| before.and(&self.states[*from].reached, budget))
                    .and_then(|before| agenda.add(*from, &mut hopeful[*from], &before, budget))
                    .map_err(reduced.blame(Work::Search, reduced.term(*transition)))?;
            }
        }
        let hopeless = self
            .states
            .iter()
            .zip(&hopeful)
            .map(|(state, hopeful)| state.reached.and_not(hopeful, budget));
        Ok(hopeless.collect::<Bounded<_>>()?)
    }

    /// For each of so many transitions, the inputs with which the marking can enable it.
    pub(super) fn offers(&self, transitions: usize, budget: &Budget) -> Bounded<Vec<Formula>> {
        let mut offers = vec![Formula::constant(false); transitions];
        for Edge {
            from,
            transition,
            firing,
            ..
        } in &self.edges
        {
            let inputs = Move::project(&self.states[*from].reached, &firing.taken, budget)?;
            offers[transition.index()] = offers[transition.index()].or(&inputs, budget)?;
        }
        Ok(offers)
    }

    /// Transitions that lead from the start to some of these values, which the state has reached.
    pub(super) fn path(
        &self,
        mut at: usize,
        values: &Formula,
        budget: &Budget,
    ) -> Bounded<Vec<TransitionId>> {
        let (mut path, mut values) = (Vec::new(), values.clone());
        // Values came from values that had arrived before them, so this ends at the start.
        loop {
            let mut earliest = None;
            for (edge, arrived) in &self.states[at].arrivals {
                let common = arrived.and(&values, budget)?;
                if !common.is_false() {
                    earliest = Some((*edge, common));
                    break;
                }
            }
            let (edge, common) = earliest.ok_or(Stop::OverBudget)?;
            let Some(edge) = edge.map(|edge| &self.edges[edge]) else {
                break;
            };
            path.push(edge.transition);
            (at, values) = (edge.from, edge.firing.backward(&common, budget)?);
        }
        path.reverse();
        Ok(path)
    }
}
