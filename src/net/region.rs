//! Regions: parts of a workflow net that touch the rest only at one entry and one exit.
//!
//! Faults in separate regions cannot cause each other, which is what makes them independent.

use super::dominators::Dominators;
use super::{Direction, Net, NetArc, Node, Subnet};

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
            // Between a choice and a join, or a fork and a merge, every branch has the same fault.
            let is_place = |vertex: usize| vertex < net.place_count();
            if open.is_empty() && entry != root && exit != root && is_place(entry) != is_place(exit) {
                let branches = graph.neighbours(entry, Direction::Forward).filter(|&next| !is_member[next]);
                open.extend(branches.filter(|&next| after.dominates(exit, next) && before.dominates(entry, next)));
            }
        }
        members.retain(|&vertex| vertex != entry && vertex != exit);
        (entry != root).then(|| Self {
            entry: graph.node(entry),
            exit: (exit != root).then(|| graph.node(exit)),
            interior: members.into_iter().map(|vertex| graph.node(vertex)).collect(),
        })
    }

    /// The net with nothing left of the region but one shortest path through it.
    pub(crate) fn straightened(&self, net: &Net) -> Subnet {
        let graph = net.graph();
        let entry = graph.vertex(self.entry);
        let mut is_inside = vec![false; graph.vertex_count()];
        self.interior.iter().for_each(|&node| is_inside[graph.vertex(node)] = true);
        let goals: Vec<usize> = match self.exit {
            Some(exit) => vec![graph.vertex(exit)],
            None => graph.dead_ends(Direction::Forward).filter(|&sink| is_inside[sink]).collect(),
        };
        let distance = graph.distances(goals, Direction::Backward, |vertex| is_inside[vertex] || vertex == entry);
        // For each vertex on the path, the next one.
        let mut onward: Vec<Option<usize>> = vec![None; graph.vertex_count()];
        let mut is_kept: Vec<bool> = is_inside.iter().map(|inside| !inside).collect();
        let mut at = entry;
        while let Some(next) = graph.neighbours(at, Direction::Forward).find(|&next| distance[next] < distance[at]) {
            (onward[at], is_kept[next]) = (Some(next), true);
            at = next;
        }
        let arcs = net.arcs().iter().filter_map(|arc| {
            let (from, to) = (graph.vertex(arc.ends().0), graph.vertex(arc.ends().1));
            if onward[from] == Some(to) {
                return Some(NetArc { weight: 1, ..*arc });
            }
            (!is_inside[from] && !is_inside[to]).then_some(*arc)
        });
        Subnet::new(net, |node| is_kept[graph.vertex(node)], arcs)
    }
}
