//! The net as a directed graph along which tokens flow.

use std::cmp::Reverse;
use std::sync::OnceLock;

use petgraph::visit::DfsPostOrder;
use smallvec::SmallVec;

use super::{ArcKind, Net, Node, PlaceId, TransitionId};
use crate::base::graph::{Adjacency, UNREACHED};
use crate::base::index::Lists;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Direction {
    Forward,
    Backward,
}

impl Direction {
    pub(super) fn reversed(self) -> Self {
        match self {
            Direction::Forward => Direction::Backward,
            Direction::Backward => Direction::Forward,
        }
    }
}

/// Vertices are the places, then the transitions. Read and inhibitor arcs move no token, so they
/// are no edges.
#[derive(Debug, Clone)]
pub(crate) struct Graph {
    places: usize,
    successors: Lists<u32>,
    predecessors: Lists<u32>,
    order: OnceLock<FlowOrder>,
}

#[derive(Debug, Clone)]
struct FlowOrder {
    rank: Vec<u32>,
    distance_to_end: Vec<u32>,
}

impl Graph {
    pub(super) fn new(net: &Net) -> Self {
        let places = net.place_count();
        let edges = net.arcs().iter().filter_map(|arc| {
            let (place, transition) = (arc.place.index(), places + arc.transition.index());
            match arc.kind {
                ArcKind::Input | ArcKind::Reset => Some((place, transition)),
                ArcKind::Output => Some((transition, place)),
                ArcKind::Read | ArcKind::Inhibitor => None,
            }
        });
        let count = places + net.transition_count();
        Self {
            places,
            successors: Lists::new(count, edges.clone().map(|(from, to)| (from, to as u32))),
            predecessors: Lists::new(count, edges.map(|(from, to)| (to, from as u32))),
            order: OnceLock::new(),
        }
    }

    pub(crate) fn vertex_count(&self) -> usize {
        self.successors.keys()
    }

    pub(crate) fn vertex(&self, node: impl Into<Node>) -> usize {
        match node.into() {
            Node::Place(place) => place.index(),
            Node::Transition(transition) => self.places + transition.index(),
        }
    }

    pub(crate) fn node(&self, vertex: usize) -> Node {
        match vertex.checked_sub(self.places) {
            None => PlaceId::new(vertex).into(),
            Some(transition) => TransitionId::new(transition).into(),
        }
    }

    pub(crate) fn neighbours(
        &self,
        vertex: usize,
        direction: Direction,
    ) -> impl DoubleEndedIterator<Item = usize> + ExactSizeIterator + Clone {
        let lists = match direction {
            Direction::Forward => &self.successors,
            Direction::Backward => &self.predecessors,
        };
        lists.get(vertex).iter().map(|&next| next as usize)
    }

    /// The neighbours in both directions.
    pub(crate) fn adjacent(&self, vertex: usize) -> impl Iterator<Item = usize> + Clone {
        self.neighbours(vertex, Direction::Forward)
            .chain(self.neighbours(vertex, Direction::Backward))
    }

    /// For each vertex, the fewest edges from a start through allowed vertices, or `UNREACHED`.
    pub(crate) fn distances(
        &self,
        starts: impl IntoIterator<Item = usize>,
        direction: Direction,
        allowed: impl Fn(usize) -> bool,
    ) -> Vec<u32> {
        let onward = |vertex| {
            self.neighbours(vertex, direction)
                .filter(|&next| allowed(next))
        };
        Adjacency::new(self.vertex_count(), onward).distances(starts)
    }

    /// Which vertices a path from a start reaches, the starts included.
    pub(crate) fn reach(
        &self,
        starts: impl IntoIterator<Item = usize>,
        direction: Direction,
    ) -> Vec<bool> {
        self.distances(starts, direction, |_| true)
            .into_iter()
            .map(|distance| distance != UNREACHED)
            .collect()
    }

    /// The vertices with no edge in this direction.
    pub(super) fn dead_ends(&self, direction: Direction) -> impl Iterator<Item = usize> {
        (0..self.vertex_count())
            .filter(move |&vertex| self.neighbours(vertex, direction).len() == 0)
    }

    pub(crate) fn is_cyclic(&self) -> bool {
        let rank = &self.order().rank;
        (0..self.vertex_count()).any(|from| {
            self.neighbours(from, Direction::Forward)
                .any(|to| rank[to] <= rank[from])
        })
    }

    /// The node's position in reading order: only the edges that close a loop go against it, each
    /// branch stays together, and a loop's body comes before its exit.
    pub(crate) fn rank(&self, node: impl Into<Node>) -> u32 {
        self.order().rank[self.vertex(node)]
    }

    /// The fewest edges from the node to one with no way on.
    pub(crate) fn distance_to_end(&self, node: impl Into<Node>) -> u32 {
        self.order().distance_to_end[self.vertex(node)]
    }

    /// A reverse postorder whose search heads for the nearest end first, which is what ranks the
    /// exit of a loop after its body.
    fn order(&self) -> &FlowOrder {
        self.order.get_or_init(|| {
            let count = self.vertex_count();
            let distance_to_end = self.distances(
                self.dead_ends(Direction::Forward),
                Direction::Backward,
                |_| true,
            );
            // The search goes on with the successor that is listed last.
            let nearest_end_last = Adjacency::new(count, |vertex| {
                let mut next: SmallVec<[usize; 4]> =
                    self.neighbours(vertex, Direction::Forward).collect();
                next.sort_by_key(|&next| Reverse(distance_to_end[next]));
                next.into_iter()
            });
            let mut search = DfsPostOrder::empty(&nearest_end_last);
            let mut rank = vec![0; count];
            let mut next_rank = count as u32;
            for root in self.dead_ends(Direction::Backward).chain(0..count) {
                search.move_to(root);
                while let Some(finished) = search.next(&nearest_end_last) {
                    next_rank -= 1;
                    rank[finished] = next_rank;
                }
            }
            FlowOrder {
                rank,
                distance_to_end,
            }
        })
    }
}

#[cfg(test)]
mod tests {
    use crate::net::sketch::Sketch;

    #[test]
    fn the_body_of_a_loop_is_ranked_before_its_exit() {
        let sketch = Sketch::new("enter: i -> p; leave: p -> o; work: p -> q; again: q -> p");
        let graph = sketch.net.graph();
        let mut transitions: Vec<_> = sketch.net.transitions().collect();
        transitions.sort_by_key(|&transition| graph.rank(transition));
        assert_eq!(sketch.names(transitions), "enter work again leave");
        assert!(graph.is_cyclic());
        assert!(!Sketch::new("t: i ?o -> o").net.graph().is_cyclic());
    }
}
