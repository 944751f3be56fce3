//! Decision diagrams over token counts, with one level for each place.
//!
//! Level 0 is the top, and every path passes every level. A path is a marking, and the sum of the
//! distances on its edges is that marking's distance. In a plain set all distances are 0.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

use super::meter::{Halt, Meter, Metered};
use super::step::StepId;
use crate::base::index::index_type;

index_type!(
    /// A node, and so the set of the paths below it. Equal sets are the same node.
    Set
);

impl Set {
    pub(in crate::analysis) const EMPTY: Self = Self::new(0);
    /// The node below the last level, in which every path ends.
    pub(super) const LEAF: Self = Self::new(1);
}

/// A set, with a distance that is added to that of each of its markings.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) struct Link {
    pub(super) set: Set,
    pub(super) distance: u32,
}

impl From<Set> for Link {
    fn from(set: Set) -> Self {
        Self { set, distance: 0 }
    }
}

impl Link {
    pub(super) fn is_empty(self) -> bool {
        self.set == Set::EMPTY
    }

    pub(super) fn plus(self, distance: u32) -> Self {
        Self {
            distance: self.distance.saturating_add(distance),
            ..self
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Edge {
    pub(super) tokens: u64,
    pub(super) to: Link,
}

/// The edges of one node, by ascending token count.
pub(super) type Edges = SmallVec<[Edge; 4]>;

/// An operation with its arguments, under which its result is remembered.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Call {
    /// The second set is farther by the distance.
    Union(Set, Set, u32),
    Difference(Set, Set),
    /// The distance is that of one firing.
    Saturate(Set, u32),
    Fire(StepId, Set, u32),
    SaturateBackward(Set, Set),
    FireBackward(StepId, Set, Set),
    Fail(StepId, Set),
    FailAll(Set, u32),
    Connects(StepId, Set, Set),
}

/// A look-up in a large table misses the processor's cache, and takes as long as this many edges.
const WORK_PER_LOOKUP: usize = 4;

#[derive(Clone, Copy, Default)]
struct Node {
    /// Its edges end here, and start where those of the node before it end.
    end: u32,
    /// An earlier node with the same hash, or `EMPTY`.
    same_hash: Set,
}

/// Nodes and results are kept for good. So a computation that was stopped can simply be started
/// again, and soon is where it was.
pub(super) struct Forest {
    nodes: Vec<Node>,
    edges: Vec<Edge>,
    by_hash: FxHashMap<u32, Set>,
    results: FxHashMap<Call, Link>,
    pub(super) meter: Meter,
}

impl Forest {
    pub(super) fn new(meter: Meter) -> Self {
        Self {
            nodes: vec![Node::default(); 2],
            edges: Vec::new(),
            by_hash: FxHashMap::default(),
            results: FxHashMap::default(),
            meter,
        }
    }

    /// A measure of all the work that has been done.
    pub(super) fn size(&self) -> usize {
        self.edges.len() + self.results.len() * WORK_PER_LOOKUP
    }

    pub(super) fn bytes(&self) -> usize {
        // A table that grows holds its old entries and twice as many new ones for a moment.
        let tables = self.by_hash.capacity() * size_of::<(u32, Set)>()
            + self.results.capacity() * size_of::<(Call, Link)>();
        self.nodes.capacity() * size_of::<Node>()
            + self.edges.capacity() * size_of::<Edge>()
            + 2 * tables
    }

    #[inline]
    pub(super) fn edges(&self, set: Set) -> &[Edge] {
        let start = self.nodes[set.index().saturating_sub(1)].end;
        &self.edges[start as usize..self.nodes[set.index()].end as usize]
    }

    /// A copy of the node's edges, to work on.
    #[inline]
    pub(super) fn open(&mut self, set: Set) -> Metered<Edges> {
        let edges = Edges::from_slice(self.edges(set));
        self.meter.spend(edges.len())?;
        Ok(edges)
    }

    /// Where the edge with this token count leads. The link is empty if there is no such edge.
    #[inline]
    pub(super) fn child(&self, set: Set, tokens: u64) -> Link {
        let edges = self.edges(set);
        let found = edges.binary_search_by_key(&tokens, |edge| edge.tokens);
        found.map_or(Link::default(), |index| edges[index].to)
    }

    /// The node with these edges. Their least distance moves to the link, so that it is unique.
    pub(super) fn node(&mut self, mut edges: Edges) -> Metered<Link> {
        edges.retain(|edge| !edge.to.is_empty());
        let Some(distance) = edges.iter().map(|edge| edge.to.distance).min() else {
            return Ok(Link::default());
        };
        for edge in &mut edges {
            edge.to.distance -= distance;
        }
        self.meter.spend(WORK_PER_LOOKUP)?;
        let hash = FxBuildHasher.hash_one(&edges[..]) as u32;
        let same_hash = self.by_hash.get(&hash).copied().unwrap_or(Set::EMPTY);
        let mut set = same_hash;
        while set != Set::EMPTY && self.edges(set) != &edges[..] {
            set = self.nodes[set.index()].same_hash;
        }
        if set == Set::EMPTY {
            let end = u32::try_from(self.edges.len() + edges.len());
            let end = end.map_err(|_| Halt::Memory)?;
            set = Set::new(self.nodes.len());
            self.edges.extend_from_slice(&edges);
            self.nodes.push(Node { end, same_hash });
            self.by_hash.insert(hash, set);
        }
        Ok(Link { set, distance })
    }

    /// The result of the call, which is computed only the first time.
    #[inline]
    pub(super) fn remember(
        &mut self,
        call: Call,
        compute: impl FnOnce(&mut Self) -> Metered<Link>,
    ) -> Metered<Link> {
        self.meter.spend(WORK_PER_LOOKUP)?;
        if let Some(&known) = self.results.get(&call) {
            return Ok(known);
        }
        let result = compute(self)?;
        self.results.insert(call, result);
        self.meter.hold(self.bytes())?;
        Ok(result)
    }

    /// The markings of both, each with the lesser of its distances.
    pub(super) fn union(&mut self, a: Link, b: Link) -> Metered<Link> {
        if a.is_empty() || b.is_empty() {
            return Ok(if a.is_empty() { b } else { a });
        }
        let is_a_first = (a.distance, a.set) < (b.distance, b.set);
        let (near, far) = if is_a_first { (a, b) } else { (b, a) };
        if near.set == far.set {
            return Ok(near);
        }
        let gap = far.distance - near.distance;
        let united = self.remember(Call::Union(near.set, far.set, gap), |forest| {
            let mut others = forest.open(far.set)?.into_iter().peekable();
            let farther = |edge: Edge| Edge {
                to: edge.to.plus(gap),
                ..edge
            };
            let mut edges = Edges::new();
            for mut edge in forest.open(near.set)? {
                while let Some(other) = others.next_if(|other| other.tokens < edge.tokens) {
                    edges.push(farther(other));
                }
                if let Some(other) = others.next_if(|other| other.tokens == edge.tokens) {
                    edge.to = forest.union(edge.to, other.to.plus(gap))?;
                }
                edges.push(edge);
            }
            edges.extend(others.map(farther));
            forest.node(edges)
        })?;
        Ok(united.plus(near.distance))
    }

    /// The markings of `set` that are not in `other`. They keep their distances.
    pub(super) fn difference(&mut self, set: Set, other: Set) -> Metered<Link> {
        if set == other || set == Set::EMPTY {
            return Ok(Link::default());
        }
        if other == Set::EMPTY {
            return Ok(set.into());
        }
        self.remember(Call::Difference(set, other), |forest| {
            let mut edges = forest.open(set)?;
            for edge in &mut edges {
                let taken = forest.child(other, edge.tokens).set;
                edge.to = forest
                    .difference(edge.to.set, taken)?
                    .plus(edge.to.distance);
            }
            forest.node(edges)
        })
    }

    /// The nodes of the set, level by level. The last level has only the leaf.
    pub(super) fn levels(&mut self, set: Set) -> Metered<Vec<Vec<Set>>> {
        let mut levels = Vec::new();
        let mut nodes = Vec::from_iter((set != Set::EMPTY).then_some(set));
        while !nodes.is_empty() {
            let edges = nodes.iter().flat_map(|&node| self.edges(node));
            let mut below: Vec<Set> = edges.map(|edge| edge.to.set).collect();
            self.meter.spend(below.len())?;
            below.sort_unstable();
            below.dedup();
            levels.push(std::mem::replace(&mut nodes, below));
        }
        Ok(levels)
    }
}
