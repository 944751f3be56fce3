//! Lets petgraph's algorithms run on our own arrays, without a copy.

use fixedbitset::FixedBitSet;
use petgraph::visit::{
    Bfs, Data, GraphBase, IntoEdgeReferences, IntoEdges, IntoNeighbors, VisitMap, Visitable, Walker,
};

/// The distance of a vertex that no path reaches.
pub(crate) const UNREACHED: u32 = u32::MAX;

/// A directed graph on the vertices `0..count`, given by a function that lists successors.
pub(crate) struct Adjacency<F> {
    count: usize,
    successors: F,
}

impl<F: Fn(usize) -> I, I: Iterator<Item = usize>> Adjacency<F> {
    pub(crate) fn new(count: usize, successors: F) -> Self {
        Self { count, successors }
    }

    fn search_from(&self, starts: impl IntoIterator<Item = usize>) -> Bfs<usize, FixedBitSet> {
        let mut discovered = self.visit_map();
        let stack = starts
            .into_iter()
            .filter(|&start| discovered.visit(start))
            .collect();
        Bfs { stack, discovered }
    }

    /// The starts, and then all that they lead to, the nearest first.
    pub(crate) fn breadth_first(
        &self,
        starts: impl IntoIterator<Item = usize>,
    ) -> impl Iterator<Item = usize> {
        self.search_from(starts).iter(self)
    }

    /// For each vertex, the fewest edges from a start, or [`UNREACHED`].
    pub(crate) fn distances(&self, starts: impl IntoIterator<Item = usize>) -> Vec<u32> {
        let mut distances = vec![UNREACHED; self.count];
        let mut search = self.search_from(starts);
        let mut distance = 0;
        // The queue holds exactly the vertices at one distance each time round.
        while !search.stack.is_empty() {
            for _ in 0..search.stack.len() {
                let vertex = search.next(self).expect("the queue is not empty");
                distances[vertex] = distance;
            }
            distance += 1;
        }
        distances
    }

    /// For each seed that is in no earlier group, the seed and what it leads to outside those
    /// groups. If all edges go both ways, these are the connected components of the seeds.
    pub(crate) fn groups(
        &self,
        seeds: impl IntoIterator<Item = usize>,
    ) -> impl Iterator<Item = Vec<usize>> {
        let mut search = self.search_from([]);
        seeds.into_iter().filter_map(move |seed| {
            if !search.discovered.visit(seed) {
                return None;
            }
            search.stack.push_back(seed);
            Some((&mut search).iter(self).collect())
        })
    }
}

impl<F> GraphBase for Adjacency<F> {
    type NodeId = usize;
    type EdgeId = (usize, usize);
}

impl<F> Data for Adjacency<F> {
    type NodeWeight = ();
    type EdgeWeight = ();
}

impl<F> Visitable for Adjacency<F> {
    type Map = FixedBitSet;

    fn visit_map(&self) -> FixedBitSet {
        FixedBitSet::with_capacity(self.count)
    }

    fn reset_map(&self, map: &mut FixedBitSet) {
        *map = self.visit_map();
    }
}

impl<F: Fn(usize) -> I, I: Iterator<Item = usize>> IntoNeighbors for &Adjacency<F> {
    type Neighbors = I;

    fn neighbors(self, vertex: usize) -> I {
        (self.successors)(vertex)
    }
}

type Edges<'a> = Box<dyn Iterator<Item = (usize, usize, &'a ())> + 'a>;

impl<'a, F: Fn(usize) -> I, I: Iterator<Item = usize> + 'a> IntoEdgeReferences
    for &'a Adjacency<F>
{
    type EdgeRef = (usize, usize, &'a ());
    type EdgeReferences = Edges<'a>;

    fn edge_references(self) -> Edges<'a> {
        Box::new((0..self.count).flat_map(move |vertex| self.edges(vertex)))
    }
}

impl<'a, F: Fn(usize) -> I, I: Iterator<Item = usize> + 'a> IntoEdges for &'a Adjacency<F> {
    type Edges = Edges<'a>;

    fn edges(self, from: usize) -> Edges<'a> {
        Box::new(self.neighbors(from).map(move |to| (from, to, &())))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const SUCCESSORS: [&[usize]; 6] = [&[1, 2], &[3], &[3], &[0], &[5, 3], &[]];

    #[test]
    fn distances_count_from_the_nearest_start() {
        let graph = Adjacency::new(6, |vertex| SUCCESSORS[vertex].iter().copied());
        assert_eq!(graph.distances([0]), [0, 1, 1, 2, UNREACHED, UNREACHED]);
        assert_eq!(graph.distances([0, 4, 0]), [0, 1, 1, 1, 0, 1]);
    }

    #[test]
    fn a_vertex_is_in_the_first_group_that_leads_to_it() {
        let graph = Adjacency::new(6, |vertex| SUCCESSORS[vertex].iter().copied());
        let groups: Vec<_> = graph.groups([1, 0, 4]).collect();
        assert_eq!(groups, [vec![1, 3, 0, 2], vec![4, 5]]);
    }
}
