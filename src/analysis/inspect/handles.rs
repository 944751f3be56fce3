//! Handles: two paths between a place and a transition that share only their ends.

use std::collections::VecDeque;
use std::collections::hash_map::Entry;

use petgraph::algo::dominators;
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::analysis::symbolic::{Meter, Metered};
use crate::net::{Direction, Graph, Net, Node};

/// A tree of dominators takes about this much work for each node and arc.
const WORK_PER_ELEMENT: usize = 2;

/// Both paths start at the same node, and end at the same node, which is of the other kind.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Handle {
    pub(crate) paths: [Vec<Node>; 2],
}

/// Adds handles to `found`, one for each pair of ends, until it has `most`.
///
/// By Menger's theorem, two such paths lead to a node if nothing but their start dominates it,
/// and two of its arcs can be reached without passing it.
pub(super) fn find(
    net: &Net,
    most: usize,
    found: &mut Vec<Handle>,
    meter: &mut Meter,
) -> Metered<()> {
    let graph = net.graph();
    let vertices = 0..graph.vertex_count();
    let arcs = vertices.clone().flat_map(|from| {
        let next = graph.neighbours(from, Direction::Forward);
        next.map(move |to| (from as u32, to as u32))
    });
    let digraph = DiGraph::<(), ()>::from_edges(arcs);
    let branches = |vertex: usize, direction| graph.neighbours(vertex, direction).len() > 1;
    let is_place = |vertex: usize| vertex < net.place_count();
    for from in vertices
        .clone()
        .filter(|&from| branches(from, Direction::Forward))
    {
        meter.spend(WORK_PER_ELEMENT * net.size())?;
        let root = NodeIndex::new(from);
        let tree = dominators::simple_fast(&digraph, root);
        let is_candidate = |&to: &usize| {
            is_place(to) != is_place(from)
                && branches(to, Direction::Backward)
                && tree.immediate_dominator(NodeIndex::new(to)) == Some(root)
        };
        for to in vertices.clone().filter(is_candidate) {
            meter.spend(net.size())?;
            found.extend(two_paths(graph, from, to).map(|paths| Handle { paths }));
            if found.len() == most {
                return Ok(());
            }
        }
    }
    Ok(())
}

/// Each vertex is split in two, so that paths with no common edge have no common vertex either.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Half {
    Entry(usize),
    Exit(usize),
}

impl Half {
    fn neighbours(self, graph: &Graph, direction: Direction) -> Vec<Half> {
        let next = |vertex| graph.neighbours(vertex, direction);
        match (self, direction) {
            (Half::Entry(vertex), Direction::Forward) => vec![Half::Exit(vertex)],
            (Half::Exit(vertex), Direction::Backward) => vec![Half::Entry(vertex)],
            (Half::Exit(vertex), Direction::Forward) => next(vertex).map(Half::Entry).collect(),
            (Half::Entry(vertex), Direction::Backward) => next(vertex).map(Half::Exit).collect(),
        }
    }
}

/// A flow of two units, by the method of Ford and Fulkerson.
fn two_paths(graph: &Graph, from: usize, to: usize) -> Option<[Vec<Node>; 2]> {
    let (start, end) = (Half::Exit(from), Half::Entry(to));
    let mut flow = FxHashSet::default();
    for _ in 0..2 {
        augment(graph, start, end, &mut flow)?;
    }
    let onward = |half: Half| {
        let mut next = half.neighbours(graph, Direction::Forward);
        next.retain(|&next| flow.contains(&(half, next)));
        next
    };
    let path = |first: Half| {
        let halves = std::iter::successors(Some(first), |&half| onward(half).pop());
        let vertices = halves.filter_map(|half| match half {
            Half::Entry(vertex) => Some(vertex),
            Half::Exit(_) => None,
        });
        let vertices = std::iter::once(from).chain(vertices);
        vertices.map(|vertex| graph.node(vertex)).collect()
    };
    let firsts: [Half; 2] = onward(start).try_into().ok()?;
    Some(firsts.map(path))
}

/// Adds a shortest path that uses free edges forward, and edges of the flow backward.
fn augment(
    graph: &Graph,
    start: Half,
    end: Half,
    flow: &mut FxHashSet<(Half, Half)>,
) -> Option<()> {
    let mut came_from = FxHashMap::from_iter([(start, start)]);
    let mut queue = VecDeque::from([start]);
    while !came_from.contains_key(&end) {
        let half = queue.pop_front()?;
        let mut free = half.neighbours(graph, Direction::Forward);
        free.retain(|&next| !flow.contains(&(half, next)));
        let mut used = half.neighbours(graph, Direction::Backward);
        used.retain(|&before| flow.contains(&(before, half)));
        for next in free.into_iter().chain(used) {
            if let Entry::Vacant(entry) = came_from.entry(next) {
                entry.insert(half);
                queue.push_back(next);
            }
        }
    }
    let mut half = end;
    while half != start {
        let before = came_from[&half];
        if !flow.remove(&(half, before)) {
            flow.insert((before, half));
        }
        half = before;
    }
    Some(())
}
