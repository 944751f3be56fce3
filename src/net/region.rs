//! Regions: parts of a workflow net that touch the other nodes only at one entry and one exit.
//!
//! Faults in separate regions cannot cause each other, which is what makes them independent.

use super::dominators::Dominators;
use super::{Direction, Graph, Net, NetArc, Node, Subnet};
use crate::base::graph::Adjacency;

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Region {
    pub(crate) entry: Node,
    /// `None` if the region runs out into several end places.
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
            open.extend(
                [entry, exit]
                    .into_iter()
                    .filter(|&border| border != root && !is_member[border]),
            );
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
            if open.is_empty() && entry != root && exit != root && is_place(entry) != is_place(exit)
            {
                let branches = graph
                    .neighbours(entry, Direction::Forward)
                    .filter(|&next| !is_member[next]);
                open.extend(
                    branches.filter(|&next| {
                        after.dominates(exit, next) && before.dominates(entry, next)
                    }),
                );
            }
        }
        members.retain(|&vertex| vertex != entry && vertex != exit);
        (entry != root).then(|| Self {
            entry: graph.node(entry),
            exit: (exit != root).then(|| graph.node(exit)),
            interior: members
                .into_iter()
                .map(|vertex| graph.node(vertex))
                .collect(),
        })
    }

    /// The net with the region made harmless. Branches that touch the other nodes by one arc at
    /// each end may have faults of their own, so they stay, one after another. Failing those, one
    /// path stays.
    pub(crate) fn straightened(&self, net: &Net) -> Subnet {
        let graph = net.graph();
        let mut is_inside = vec![false; graph.vertex_count()];
        self.interior
            .iter()
            .for_each(|&node| is_inside[graph.vertex(node)] = true);
        let mut is_kept: Vec<bool> = is_inside.iter().map(|inside| !inside).collect();
        let branches = self.separate_branches(graph, &is_inside);
        let entry = graph.vertex(self.entry);
        let links: Vec<(usize, usize)> = match self.exit.filter(|_| !branches.is_empty()) {
            Some(exit) => {
                branches
                    .iter()
                    .flat_map(|branch| &branch.vertices)
                    .for_each(|&vertex| is_kept[vertex] = true);
                let ends = std::iter::once(entry).chain(branches.iter().map(|branch| branch.last));
                ends.zip(
                    branches
                        .iter()
                        .map(|branch| branch.vertices[0])
                        .chain([graph.vertex(exit)]),
                )
                .collect()
            }
            None => self
                .shortest_path(graph, &is_inside)
                .windows(2)
                .map(|pair| (pair[0], pair[1]))
                .collect(),
        };
        let arcs = net.arcs().iter().copied().filter(|arc| {
            let (from, to) = arc.ends();
            match [from, to].map(|end| is_inside[graph.vertex(end)]) {
                [false, false] => (from, Some(to)) != (self.entry, self.exit),
                [true, true] => !branches.is_empty(),
                _ => false,
            }
        });
        links.iter().for_each(|&(_, to)| is_kept[to] = true);
        let links =
            links
                .iter()
                .filter_map(|&(from, to)| match (graph.node(from), graph.node(to)) {
                    (Node::Place(place), Node::Transition(transition)) => {
                        Some(NetArc::input(place, transition))
                    }
                    (Node::Transition(transition), Node::Place(place)) => {
                        Some(NetArc::output(transition, place))
                    }
                    _ => None,
                });
        Subnet::new(net, |node| is_kept[graph.vertex(node)], arcs.chain(links))
    }

    /// Only between a place and a transition can one branch follow another with no node between.
    fn separate_branches(&self, graph: &Graph, is_inside: &[bool]) -> Vec<Branch> {
        let is_place = |node: Node| matches!(node, Node::Place(_));
        let Some(exit) = self
            .exit
            .filter(|&exit| is_place(exit) != is_place(self.entry))
        else {
            return Vec::new();
        };
        let (entry, exit) = (graph.vertex(self.entry), graph.vertex(exit));
        let inside = Adjacency::new(graph.vertex_count(), |vertex| {
            graph.adjacent(vertex).filter(|&next| is_inside[next])
        });
        let firsts = graph
            .neighbours(entry, Direction::Forward)
            .filter(|&first| is_inside[first]);
        let branch = |vertices: Vec<usize>| {
            let adjacent = vertices.iter().flat_map(|&vertex| graph.adjacent(vertex));
            let border_arcs = adjacent.filter(|&next| !is_inside[next]).count();
            let leads_to_exit = |&vertex: &usize| {
                graph
                    .neighbours(vertex, Direction::Forward)
                    .any(|next| next == exit)
            };
            let last = vertices.iter().copied().find(leads_to_exit)?;
            (border_arcs == 2).then_some(Branch { vertices, last })
        };
        inside.groups(firsts).filter_map(branch).collect()
    }

    /// From the entry to the exit, or else to an end place inside.
    fn shortest_path(&self, graph: &Graph, is_inside: &[bool]) -> Vec<usize> {
        let entry = graph.vertex(self.entry);
        let goals: Vec<usize> = match self.exit {
            Some(exit) => vec![graph.vertex(exit)],
            None => graph
                .dead_ends(Direction::Forward)
                .filter(|&end_place| is_inside[end_place])
                .collect(),
        };
        let distance = graph.distances(goals, Direction::Backward, |vertex| {
            is_inside[vertex] || vertex == entry
        });
        let onward = |&at: &usize| {
            graph
                .neighbours(at, Direction::Forward)
                .find(|&next| distance[next] < distance[at])
        };
        std::iter::successors(Some(entry), onward).collect()
    }
}

/// A part of a region with one arc from the entry, into its first vertex, and one to the exit.
struct Branch {
    vertices: Vec<usize>,
    last: usize,
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::net::sketch::Sketch;

    #[test]
    fn a_region_grows_until_it_has_one_entry_and_one_exit() {
        let sketch =
            Sketch::new("first: i -> c; l: c -> p; r: c -> q; join: p q -> d; last: d -> o");
        let region = Region::around(
            &sketch.net,
            &["p", "q"].map(|name| sketch.place(name).into()),
        )
        .unwrap();
        assert_eq!(sketch.names([region.entry, region.exit.unwrap()]), "c join");
        let straight = region.straightened(&sketch.net).net;
        assert!(
            straight
                .transitions()
                .all(|one| straight.inputs(one).len() == 1)
        );
    }
}
