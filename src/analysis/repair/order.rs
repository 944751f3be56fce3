//! The order in which a sample visits the clusters of a net, and how it weighs their choices.

use petgraph::visit::DfsPostOrder;

use crate::base::graph::Adjacency;
use crate::net::{Boundary, ClusterId, Net, Node, TransitionId};

pub(super) struct Order {
    /// Each is a loop of clusters, or a cluster that is in none. No token goes back to an earlier
    /// stage.
    pub(super) stages: Vec<Vec<ClusterId>>,
    /// For each cluster, its stage and its position among all clusters.
    positions: Vec<(usize, usize)>,
    /// For each transition, about how many choices follow it.
    choices_after: Vec<u32>,
    /// For each transition, how many clusters lie between it and an end.
    distance_to_end: Vec<u32>,
}

impl Order {
    pub(super) fn new(net: &Net, boundary: &Boundary) -> Self {
        let clusters = net.clusters();
        let count = clusters.ids().count();
        let next_of = |transition: TransitionId| {
            let outputs = net.outputs(transition).iter();
            outputs.map(|arc| clusters.of(arc.place).index())
        };
        let forward = Adjacency::new(count, |cluster| {
            let transitions = clusters.transitions(ClusterId::new(cluster)).iter();
            transitions.flat_map(|&transition| next_of(transition))
        });
        let backward = Adjacency::new(count, |cluster| {
            let places = clusters.places(ClusterId::new(cluster)).iter();
            let arcs = places.flat_map(|&place| net.producers(place));
            arcs.map(|arc| clusters.of(arc.transition).index())
        });

        // Kosaraju's algorithm, which gives the loops in the order of the flow.
        let starts = boundary.initial.places();
        let starts = starts.map(|place| clusters.of(place).index());
        let (mut search, mut finished) = (DfsPostOrder::empty(&forward), Vec::new());
        for root in starts.chain(0..count) {
            search.move_to(root);
            finished.extend(std::iter::from_fn(|| search.next(&forward)));
        }
        let mut positions = vec![(0, 0); count];
        for (position, &cluster) in finished.iter().rev().enumerate() {
            positions[cluster].1 = position;
        }
        let mut stages = Vec::new();
        for mut stage in backward.groups(finished.iter().rev().copied()) {
            stage.sort_unstable_by_key(|&cluster| positions[cluster].1);
            for &cluster in &stage {
                positions[cluster].0 = stages.len();
            }
            stages.push(stage.into_iter().map(ClusterId::new).collect());
        }

        let (mut paths, mut choices_after) = (vec![0u64; count], vec![0; net.transition_count()]);
        for &cluster in &finished {
            for &transition in clusters.transitions(ClusterId::new(cluster)) {
                let onward = next_of(transition).map(|next| paths[next]).max();
                let onward = onward.unwrap_or(0).max(1);
                choices_after[transition.index()] = onward.ilog2();
                paths[cluster] = paths[cluster].saturating_add(onward);
            }
        }

        let finals = boundary.goal.finals().iter().flat_map(|last| last.places());
        let ends = clusters
            .ids()
            .filter(|&cluster| clusters.transitions(cluster).is_empty())
            .chain(finals.map(|place| clusters.of(place)));
        let distances = backward.distances(ends.map(ClusterId::index));
        let distance = |transition| next_of(transition).map(|next| distances[next]).max();
        Self {
            stages,
            positions,
            choices_after,
            distance_to_end: net
                .transitions()
                .map(|transition| distance(transition).unwrap_or(0))
                .collect(),
        }
    }

    /// Weighs the choices of an earlier net's transitions as that net does.
    pub(super) fn weigh_like(&mut self, earlier: &Order) {
        self.choices_after[..earlier.choices_after.len()].copy_from_slice(&earlier.choices_after);
    }

    pub(super) fn stage(&self, net: &Net, node: impl Into<Node>) -> usize {
        self.position(net, node).0
    }

    /// Sorts nodes along the flow.
    pub(super) fn position(&self, net: &Net, node: impl Into<Node>) -> (usize, usize) {
        self.positions[net.clusters().of(node).index()]
    }

    pub(super) fn choices_after(&self, transition: TransitionId) -> u32 {
        self.choices_after[transition.index()]
    }

    pub(super) fn distance_to_end(&self, transition: TransitionId) -> u32 {
        self.distance_to_end[transition.index()]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::net::Ends;
    use crate::net::sketch::Sketch;

    #[test]
    fn a_loop_is_one_stage_between_its_entry_and_its_exit() {
        let sketch = Sketch::new("end: r -> o; go: i -> p; work: p -> q; redo: q -> p; ok: q -> r");
        let boundary = Boundary::of_workflow(&sketch.net.workflow().unwrap(), Ends::Any);
        let order = Order::new(&sketch.net, &boundary);
        let stage = |name| order.stage(&sketch.net, sketch.place(name));
        assert_eq!(["i", "p", "q", "r", "o"].map(stage), [0, 1, 1, 2, 3]);
    }
}
