//! Regions: parts of a workflow net that touch the rest only at one entry and one exit.
//!
//! Faults in separate regions cannot cause each other, which is what makes them independent.

use super::dominators::Dominators;
use super::{Direction, Net, Node};

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Region {
    pub(crate) entry: Node,
    /// `None` if the region runs out into several sinks.
    pub(crate) exit: Option<Node>,
    pub(crate) interior: Vec<Node>,
}

impl Region {
    /// The smallest region that holds all of `nodes`, inside or on its border.
    pub(crate) fn around(net: &Net, nodes: &[Node]) -> Option<Self> {
        let graph = net.graph();
        let root = graph.vertex_count();
        let before = Dominators::new(graph, Direction::Forward);
        let after = Dominators::new(graph, Direction::Backward);
        let mut members: Vec<usize> = Vec::new();
        let mut is_member = vec![false; root];
        let mut open: Vec<usize> = nodes.iter().map(|&node| graph.vertex(node)).collect();
        let (mut entry, mut exit) = (*open.first()?, *open.first()?);
        // Members whose neighbours are not yet members: the border, and what just stopped being it.
        let mut unexpanded: Vec<usize> = Vec::new();
        while !open.is_empty() {
            for vertex in open.drain(..) {
                if !std::mem::replace(&mut is_member[vertex], true) {
                    members.push(vertex);
                    unexpanded.push(vertex);
                    entry = before.common(entry, vertex);
                    exit = after.common(exit, vertex);
                }
            }
            open.extend([entry, exit].into_iter().filter(|&border| border != root && !is_member[border]));
            unexpanded.retain(|&vertex| {
                let on_border = vertex == entry || vertex == exit;
                if !on_border {
                    open.extend(graph.neighbours(vertex, Direction::Forward));
                    open.extend(graph.neighbours(vertex, Direction::Backward));
                }
                on_border
            });
        }
        members.retain(|&vertex| vertex != entry && vertex != exit);
        (entry != root).then(|| Self {
            entry: graph.node(entry),
            exit: (exit != root).then(|| graph.node(exit)),
            interior: members.into_iter().map(|vertex| graph.node(vertex)).collect(),
        })
    }
}
