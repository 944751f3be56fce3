//! Places, transitions and arcs, and what follows from their shape alone.
//!
//! Nodes are indices. Ids, names and positions live in the `pnml` layer, so two files that differ
//! only in those give equal nets.

mod cluster;
mod dominators;
mod firing;
mod fragment;
mod graph;
mod marking;
mod region;
mod scope;
#[cfg(test)]
pub(crate) mod sketch;
mod subnet;
mod workflow;

use std::sync::OnceLock;

pub(crate) use cluster::{ClusterId, Clusters, UnevenChoice};
pub(crate) use fragment::Fragment;
pub(crate) use graph::{Direction, Graph};
pub(crate) use marking::{Boundary, Goal, Marking};
pub(crate) use region::Region;
pub(crate) use scope::{Criterion, EndsSetting, Scope};
pub(crate) use subnet::Subnet;
pub(crate) use workflow::{Ends, Violation, Workflow};

use crate::base::index::{Lists, index_type};

index_type!(PlaceId);
index_type!(TransitionId);

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Node {
    Place(PlaceId),
    Transition(TransitionId),
}

impl Node {
    /// `None` for a place.
    pub(crate) fn transition(self) -> Option<TransitionId> {
        match self {
            Node::Transition(transition) => Some(transition),
            Node::Place(_) => None,
        }
    }
}

impl From<PlaceId> for Node {
    fn from(place: PlaceId) -> Self {
        Node::Place(place)
    }
}

impl From<TransitionId> for Node {
    fn from(transition: TransitionId) -> Self {
        Node::Transition(transition)
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum ArcKind {
    /// Takes `weight` tokens from the place.
    Input,
    /// Puts `weight` tokens on the place, after any reset.
    Output,
    /// Needs `weight` tokens on the place, and leaves them there.
    Read,
    /// Needs fewer than `weight` tokens on the place.
    Inhibitor,
    /// Empties the place.
    Reset,
}

impl ArcKind {
    /// Whether the arc does something other than move a fixed number of tokens.
    pub(crate) fn is_special(self) -> bool {
        !matches!(self, ArcKind::Input | ArcKind::Output)
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct NetArc {
    pub(crate) transition: TransitionId,
    pub(crate) kind: ArcKind,
    pub(crate) place: PlaceId,
    pub(crate) weight: u32,
}

impl NetArc {
    pub(crate) fn input(place: PlaceId, transition: TransitionId) -> Self {
        Self {
            transition,
            kind: ArcKind::Input,
            place,
            weight: 1,
        }
    }

    pub(crate) fn output(transition: TransitionId, place: PlaceId) -> Self {
        Self {
            transition,
            kind: ArcKind::Output,
            place,
            weight: 1,
        }
    }

    pub(crate) fn is_plain(&self) -> bool {
        self.weight == 1 && !self.kind.is_special()
    }

    /// Sorts by transition, kind and place, which take 29, 3 and 32 bits. Equal for parallel arcs.
    pub(crate) fn order(&self) -> u64 {
        (self.transition.index() as u64) << 35
            | (self.kind as u64) << 32
            | self.place.index() as u64
    }

    /// The arc's source and target, as it is drawn.
    pub(crate) fn ends(&self) -> (Node, Node) {
        match self.kind {
            ArcKind::Output => (self.transition.into(), self.place.into()),
            _ => (self.place.into(), self.transition.into()),
        }
    }
}

/// An immutable Petri net.
#[derive(Debug, Clone)]
pub(crate) struct Net {
    /// Sorted, with no two arcs of one kind between the same nodes.
    arcs: Vec<NetArc>,
    /// Three runs of `arcs` for each transition: inputs, outputs and special arcs.
    runs: Vec<u32>,
    /// The same three lists for each place.
    by_place: Lists<NetArc>,
    clusters: OnceLock<Clusters>,
    graph: OnceLock<Graph>,
}

impl PartialEq for Net {
    fn eq(&self, other: &Self) -> bool {
        self.place_count() == other.place_count()
            && self.runs.len() == other.runs.len()
            && self.arcs == other.arcs
    }
}

fn run_of(kind: ArcKind) -> usize {
    (kind as usize).min(2)
}

/// By transition in linear time, and then each transition's few arcs.
fn sort(arcs: &mut Vec<NetArc>, transitions: usize) {
    if !arcs.is_sorted_by_key(|arc| arc.transition) {
        *arcs = Lists::new(
            transitions,
            arcs.iter().map(|arc| (arc.transition.index(), *arc)),
        )
        .into_items();
    }
    arcs.chunk_by_mut(|a, b| a.transition == b.transition)
        .for_each(|own| own.sort_unstable_by_key(NetArc::order));
}

impl Net {
    /// Builds a net. Parallel arcs become one arc that has their joint effect.
    pub(crate) fn new(places: usize, transitions: usize, mut arcs: Vec<NetArc>) -> Self {
        sort(&mut arcs, transitions);
        arcs.dedup_by(|next, kept| {
            let parallel = (next.transition, next.kind, next.place)
                == (kept.transition, kept.kind, kept.place);
            if parallel {
                kept.weight = match kept.kind {
                    ArcKind::Input | ArcKind::Output => kept.weight.saturating_add(next.weight),
                    ArcKind::Read => kept.weight.max(next.weight),
                    ArcKind::Inhibitor | ArcKind::Reset => kept.weight.min(next.weight),
                };
            }
            parallel
        });
        let mut runs = vec![0u32; transitions * 3 + 1];
        for arc in &arcs {
            runs[arc.transition.index() * 3 + run_of(arc.kind) + 1] += 1;
        }
        for run in 1..runs.len() {
            runs[run] += runs[run - 1];
        }
        let by_place = Lists::new(
            places * 3,
            arcs.iter()
                .map(|arc| (arc.place.index() * 3 + run_of(arc.kind), *arc)),
        );
        Self {
            arcs,
            runs,
            by_place,
            clusters: OnceLock::new(),
            graph: OnceLock::new(),
        }
    }

    pub(crate) fn place_count(&self) -> usize {
        self.by_place.keys() / 3
    }

    pub(crate) fn transition_count(&self) -> usize {
        self.runs.len() / 3
    }

    /// The number of nodes and arcs.
    pub(crate) fn size(&self) -> usize {
        self.place_count() + self.transition_count() + self.arcs.len()
    }

    pub(crate) fn places(&self) -> impl DoubleEndedIterator<Item = PlaceId> + Clone + use<> {
        (0..self.place_count()).map(PlaceId::new)
    }

    pub(crate) fn transitions(
        &self,
    ) -> impl DoubleEndedIterator<Item = TransitionId> + Clone + use<> {
        (0..self.transition_count()).map(TransitionId::new)
    }

    pub(crate) fn arcs(&self) -> &[NetArc] {
        &self.arcs
    }

    fn runs(&self, transition: TransitionId, from: usize, to: usize) -> &[NetArc] {
        let first = transition.index() * 3;
        &self.arcs[self.runs[first + from] as usize..self.runs[first + to] as usize]
    }

    /// Every arc of the transition.
    pub(crate) fn arcs_of(&self, transition: TransitionId) -> &[NetArc] {
        self.runs(transition, 0, 3)
    }

    /// The arcs by which the transition takes tokens, sorted by place.
    pub(crate) fn inputs(&self, transition: TransitionId) -> &[NetArc] {
        self.runs(transition, 0, 1)
    }

    /// The arcs by which the transition puts tokens, sorted by place.
    pub(crate) fn outputs(&self, transition: TransitionId) -> &[NetArc] {
        self.runs(transition, 1, 2)
    }

    /// The read, inhibitor and reset arcs of the transition.
    pub(crate) fn special_arcs(&self, transition: TransitionId) -> &[NetArc] {
        self.runs(transition, 2, 3)
    }

    pub(crate) fn consumers(&self, place: PlaceId) -> &[NetArc] {
        self.by_place.get(place.index() * 3)
    }

    pub(crate) fn producers(&self, place: PlaceId) -> &[NetArc] {
        self.by_place.get(place.index() * 3 + 1)
    }

    /// The read, inhibitor and reset arcs of the place.
    pub(crate) fn observers(&self, place: PlaceId) -> &[NetArc] {
        self.by_place.get(place.index() * 3 + 2)
    }

    pub(crate) fn takes_from(&self, transition: TransitionId, place: PlaceId) -> bool {
        self.inputs(transition)
            .binary_search_by_key(&place, |arc| arc.place)
            .is_ok()
    }

    pub(crate) fn puts_on(&self, transition: TransitionId, place: PlaceId) -> bool {
        self.outputs(transition)
            .binary_search_by_key(&place, |arc| arc.place)
            .is_ok()
    }

    pub(crate) fn has_only_plain_arcs(&self) -> bool {
        self.arcs.iter().all(NetArc::is_plain)
    }

    pub(crate) fn has_special_arcs(&self) -> bool {
        self.arcs.iter().any(|arc| arc.kind.is_special())
    }

    /// Whether the three rules alone decide the net: it is free choice, and all its arcs are plain.
    pub(crate) fn is_plain_free_choice(&self) -> bool {
        self.clusters().all_free_choice() && self.has_only_plain_arcs()
    }

    pub(crate) fn clusters(&self) -> &Clusters {
        self.clusters.get_or_init(|| Clusters::new(self))
    }

    pub(crate) fn graph(&self) -> &Graph {
        self.graph.get_or_init(|| Graph::new(self))
    }
}
