//! Chooses the nodes to draw.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use crate::net::{Net, NetArc, Node};

/// A neighbourhood is redrawn as the cursor moves, so it is kept quick to lay out.
const LARGEST_WINDOW: usize = 120;
/// Arcs cost a layout more than nodes do, so a dense net counts as a large one.
const ARCS_PER_NODE: usize = 4;

pub(super) fn neighbours(net: &Net, node: Node) -> Vec<Node> {
    let other_end = |arc: &NetArc| {
        if node == arc.place.into() {
            arc.transition.into()
        } else {
            arc.place.into()
        }
    };
    let mut found: Vec<Node> = match node {
        Node::Place(place) => net
            .producers(place)
            .iter()
            .chain(net.consumers(place))
            .chain(net.observers(place))
            .map(other_end)
            .collect(),
        Node::Transition(transition) => net.arcs_of(transition).iter().map(other_end).collect(),
    };
    found.sort_unstable();
    found.dedup();
    found
}

/// Whether this many nodes and arcs are drawn whole.
pub(super) fn fits(nodes: usize, arcs: usize, max_nodes: usize) -> bool {
    nodes <= max_nodes && arcs <= max_nodes.saturating_mul(ARCS_PER_NODE)
}

/// All nodes if there are at most `max_nodes`, and else those nearest to the seeds.
pub(super) fn choose(net: &Net, seeds: &[Node], max_nodes: usize) -> FxHashSet<Node> {
    let graph = net.graph();
    if fits(graph.vertex_count(), net.arcs().len(), max_nodes) {
        return (0..graph.vertex_count())
            .map(|vertex| graph.node(vertex))
            .collect();
    }
    let most = max_nodes.min(LARGEST_WINDOW);
    let (mut chosen, mut arcs) = (FxHashSet::default(), 0);
    let mut open: VecDeque<Node> = seeds.iter().copied().collect();
    while let Some(node) = open
        .pop_front()
        .filter(|_| chosen.len() < most && arcs < most * ARCS_PER_NODE)
    {
        if chosen.insert(node) {
            let (inside, outside): (Vec<Node>, _) = neighbours(net, node)
                .iter()
                .partition(|next| chosen.contains(*next));
            arcs += inside.len();
            open.extend(outside.into_iter().take(most));
        }
    }
    chosen
}
