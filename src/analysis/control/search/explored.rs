//! The markings and firings that a search has seen, and the runs through them.

use crate::base::graph::Adjacency;
use crate::base::index::Lists;
use crate::net::{Net, PlaceId, TransitionId};

/// Markings are numbered in the order in which they are found.
pub(super) type State = u32;

#[derive(Debug, Clone, Copy)]
pub(super) struct Edge {
    pub(super) from: State,
    pub(super) transition: TransitionId,
    pub(super) to: State,
}

pub(super) struct Explored {
    edges: Lists<Edge>,
}

impl Explored {
    pub(super) fn new(states: usize, edges: &[Edge]) -> Self {
        Self {
            edges: Lists::new(states, edges.iter().map(|edge| (edge.from as usize, *edge))),
        }
    }

    /// A shortest run from `start` whose last firing is `wanted`, and the state that it ends in.
    fn run_through(
        &self,
        start: State,
        wanted: impl Fn(&Edge) -> bool,
    ) -> Option<(Vec<TransitionId>, State)> {
        let mut reached_by: Vec<Option<&Edge>> = vec![None; self.edges.keys()];
        let successors = |state| self.edges.get(state).iter().map(|edge| edge.to as usize);
        for state in Adjacency::new(self.edges.keys(), successors).breadth_first([start as usize]) {
            for edge in self.edges.get(state) {
                if wanted(edge) {
                    let backwards =
                        std::iter::successors(Some(edge), |edge| reached_by[edge.from as usize]);
                    let mut run: Vec<TransitionId> =
                        backwards.map(|edge| edge.transition).collect();
                    run.reverse();
                    return Some((run, edge.to));
                }
                if edge.to != start {
                    reached_by[edge.to as usize].get_or_insert(edge);
                }
            }
        }
        None
    }

    /// A shortest run from `start` to a state that is `wanted`. There must be one.
    pub(super) fn run_to(&self, start: State, wanted: impl Fn(State) -> bool) -> Vec<TransitionId> {
        if wanted(start) {
            return Vec::new();
        }
        self.run_through(start, |edge| wanted(edge.to))
            .expect("the search came that way")
            .0
    }

    /// A run that marks one of the end places twice, where states do not tell how the end places
    /// are marked.
    ///
    /// `component` numbers the strongly connected components so that no edge leads to a higher
    /// number. States with the number `u32::MAX` are not looked at.
    pub(super) fn run_that_ends_twice(
        &self,
        net: &Net,
        end_places: &[PlaceId],
        component: &[u32],
    ) -> Option<Vec<TransitionId>> {
        let component_of = |state: State| component[state as usize] as usize;
        let finished = (0..self.edges.keys()).filter(|&state| component[state] != u32::MAX);
        let mut edges: Vec<&Edge> = finished.flat_map(|state| self.edges.get(state)).collect();
        edges.sort_by_key(|edge| component_of(edge.from));
        let (mut marks, mut later) = (
            vec![0u128; net.transition_count()],
            vec![0u128; component.len()],
        );
        for group in end_places.chunks(u128::BITS as usize) {
            marks.fill(0);
            later.fill(0);
            for (bit, &end_place) in group.iter().enumerate() {
                net.producers(end_place)
                    .iter()
                    .for_each(|arc| marks[arc.transition.index()] |= 1 << bit);
            }
            for edge in &edges {
                later[component_of(edge.from)] |=
                    marks[edge.transition.index()] | later[component_of(edge.to)];
            }
            let twice = |edge: &Edge| match component[edge.from as usize] {
                u32::MAX => 0,
                _ => marks[edge.transition.index()] & later[component_of(edge.to)],
            };
            if edges.iter().any(|edge| twice(edge) != 0) {
                let (mut run, middle) = self.run_through(0, |edge| twice(edge) != 0)?;
                let marked = marks[run.last()?.index()];
                run.extend(
                    self.run_through(middle, |edge| marks[edge.transition.index()] & marked != 0)?
                        .0,
                );
                return Some(run);
            }
        }
        None
    }
}
