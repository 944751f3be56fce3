//! Dominator trees, by Lengauer and Tarjan's algorithm.
//!
//! The iterative algorithm that graph libraries offer is quadratic on nested loops.

use super::{Direction, Graph};

const NONE: u32 = u32::MAX;

/// A tree over the graph's vertices and one more, the root, which leads to every vertex that has
/// no other way in.
pub(super) struct Dominators {
    /// Vertices in depth-first order. The other lists are indexed by position in this one.
    vertices: Vec<u32>,
    position: Vec<u32>,
    parent: Vec<u32>,
    /// The half-open span of each subtree in a preorder of the dominator tree.
    spans: Vec<(u32, u32)>,
}

impl Dominators {
    /// `Backward` gives post-dominators. Every vertex must be reachable from the root.
    pub(super) fn new(graph: &Graph, direction: Direction) -> Self {
        let root = graph.vertex_count();
        let mut position = vec![NONE; root + 1];
        position[root] = 0;
        let (mut vertices, mut search_parent) =
            (Vec::with_capacity(root + 1), Vec::with_capacity(root + 1));
        vertices.push(root as u32);
        search_parent.push(0u32);
        let mut stack: Vec<(usize, u32)> = graph
            .dead_ends(direction.reversed())
            .map(|vertex| (vertex, 0))
            .collect();
        while let Some((vertex, from)) = stack.pop() {
            if position[vertex] == NONE {
                position[vertex] = vertices.len() as u32;
                stack.extend(
                    graph
                        .neighbours(vertex, direction)
                        .map(|next| (next, position[vertex])),
                );
                vertices.push(vertex as u32);
                search_parent.push(from);
            }
        }

        let count = vertices.len();
        let mut forest = Forest::new(count);
        let mut parent = vec![0u32; count];
        let (mut bucket, mut next_in_bucket) = (vec![NONE; count], vec![NONE; count]);
        for w in (1..count).rev() {
            let above = search_parent[w] as usize;
            forest.semi[w] = above as u32;
            for before in graph.neighbours(vertices[w] as usize, direction.reversed()) {
                let least = forest.least_on_path(position[before] as usize);
                forest.semi[w] = forest.semi[w].min(forest.semi[least]);
            }
            next_in_bucket[w] = std::mem::replace(&mut bucket[forest.semi[w] as usize], w as u32);
            forest.ancestor[w] = above as u32;
            let mut v = std::mem::replace(&mut bucket[above], NONE);
            while v != NONE {
                let least = forest.least_on_path(v as usize);
                parent[v as usize] = if forest.semi[least] < forest.semi[v as usize] {
                    least
                } else {
                    above
                } as u32;
                v = next_in_bucket[v as usize];
            }
        }
        for w in 1..count {
            if parent[w] != forest.semi[w] {
                parent[w] = parent[parent[w] as usize];
            }
        }
        let spans = subtree_spans(&parent);
        Self {
            vertices,
            position,
            parent,
            spans,
        }
    }

    pub(super) fn dominates(&self, above: usize, below: usize) -> bool {
        let (start, end) = self.spans[self.position[above] as usize];
        (start..end).contains(&self.spans[self.position[below] as usize].0)
    }

    /// The nearest vertex that dominates both. It walks up from `a` only.
    pub(super) fn common(&self, a: usize, b: usize) -> usize {
        let inner = self.spans[self.position[b] as usize].0;
        let mut at = self.position[a] as usize;
        while !(self.spans[at].0..self.spans[at].1).contains(&inner) {
            at = self.parent[at] as usize;
        }
        self.vertices[at] as usize
    }
}

/// Parents come before their children.
fn subtree_spans(parent: &[u32]) -> Vec<(u32, u32)> {
    let mut size = vec![1u32; parent.len()];
    for w in (1..parent.len()).rev() {
        size[parent[w] as usize] += size[w];
    }
    // A span's end grows as its children take their room.
    let mut spans = vec![(0, 1); parent.len()];
    for w in 1..parent.len() {
        let start = spans[parent[w] as usize].1;
        spans[parent[w] as usize].1 += size[w];
        spans[w] = (start, start + 1);
    }
    spans
}

struct Forest {
    semi: Vec<u32>,
    ancestor: Vec<u32>,
    least: Vec<u32>,
    path: Vec<usize>,
}

impl Forest {
    fn new(count: usize) -> Self {
        let identity: Vec<u32> = (0..count as u32).collect();
        Self {
            semi: identity.clone(),
            ancestor: vec![NONE; count],
            least: identity,
            path: Vec::new(),
        }
    }

    /// The vertex with the least semi-dominator on the path up from `start`, which it compresses.
    fn least_on_path(&mut self, start: usize) -> usize {
        let mut at = start;
        while self.ancestor[at] != NONE && self.ancestor[self.ancestor[at] as usize] != NONE {
            self.path.push(at);
            at = self.ancestor[at] as usize;
        }
        while let Some(below) = self.path.pop() {
            let above = self.ancestor[below] as usize;
            if self.semi[self.least[above] as usize] < self.semi[self.least[below] as usize] {
                self.least[below] = self.least[above];
            }
            self.ancestor[below] = self.ancestor[above];
        }
        self.least[start] as usize
    }
}
