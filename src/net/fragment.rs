//! Loop fragments and their synchronizers.

use rustc_hash::FxHashSet;

use super::{Direction, Net, Node, PlaceId, TransitionId};
use crate::base::graph::UNREACHED;

/// The search for the entry of a loop first looks this many ranks back, then this many times as
/// far.
const STRIDE: u32 = 8;

/// How many tokens, summed over markings, the search for synchronizers looks at.
const SYNCHRONIZER_WORK: usize = 100_000;

/// The nodes of one loop, with the loops inside it.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Fragment {
    /// In reading order, so the first is where the loop is entered.
    pub(crate) nodes: Vec<Node>,
}

impl Fragment {
    /// The innermost loop that holds all of `nodes`.
    pub(crate) fn around(net: &Net, nodes: &[Node]) -> Option<Self> {
        let graph = net.graph();
        let start = graph.vertex(*nodes.first()?);
        // The loop through `start` among the nodes of at least this rank.
        let loop_from = |least: u32| -> Option<Vec<u32>> {
            let leading_back = graph.distances([start], Direction::Backward, |vertex| {
                graph.rank(graph.node(vertex)) >= least
            });
            let inside = graph.distances([start], Direction::Forward, |vertex| {
                leading_back[vertex] != UNREACHED
            });
            let holds_all = nodes
                .iter()
                .all(|&node| inside[graph.vertex(node)] != UNREACHED);
            (holds_all && inside.contains(&1)).then_some(inside)
        };
        let mut inside = loop_from(0)?;
        let (mut holds, mut fails) = (0, graph.rank(nodes[0]) + 1);
        // Most loops are short, so probe near the node before halving the distance.
        let mut stride = STRIDE;
        while fails - holds > 1 {
            let probe = fails - stride.min((fails - holds) / 2);
            stride = stride.saturating_mul(STRIDE);
            match loop_from(probe) {
                Some(smaller) => (inside, holds) = (smaller, probe),
                None => fails = probe,
            }
        }
        let mut nodes: Vec<Node> = (0..inside.len())
            .filter(|&vertex| inside[vertex] != UNREACHED)
            .map(|vertex| graph.node(vertex))
            .collect();
        nodes.sort_unstable_by_key(|&node| graph.rank(node));
        Some(Self { nodes })
    }

    pub(crate) fn transitions(&self) -> impl Iterator<Item = TransitionId> {
        self.nodes.iter().filter_map(|node| node.transition())
    }

    /// The transitions that hold every token of the loop when they fire, in reading order. They
    /// are found by playing the loop alone from its first transition.
    pub(crate) fn synchronizers(&self, net: &Net) -> Vec<TransitionId> {
        let members: FxHashSet<Node> = self.nodes.iter().copied().collect();
        let inside = |arcs: &[super::NetArc]| -> Vec<PlaceId> {
            arcs.iter()
                .map(|arc| arc.place)
                .filter(|&place| members.contains(&place.into()))
                .collect()
        };
        let mut open: Vec<Vec<PlaceId>> = self
            .transitions()
            .take(1)
            .map(|first| inside(net.inputs(first)))
            .collect();
        let mut seen: FxHashSet<Vec<PlaceId>> = open.iter().cloned().collect();
        let (mut alone, mut with_others) = (FxHashSet::default(), FxHashSet::default());
        let mut work = 0;
        while let Some(marking) = open.pop().filter(|_| work < SYNCHRONIZER_WORK) {
            let is_enabled = |&t: &TransitionId| {
                members.contains(&t.into())
                    && inside(net.inputs(t))
                        .iter()
                        .all(|place| marking.binary_search(place).is_ok())
            };
            let mut rivals: Vec<TransitionId> = marking
                .iter()
                .flat_map(|&place| net.consumers(place))
                .map(|arc| arc.transition)
                .collect();
            work += rivals.len();
            rivals.sort_unstable_by_key(|&t| net.graph().rank(t));
            rivals.dedup();
            rivals.retain(is_enabled);
            // One cluster at a time is enough: the others stay enabled.
            let first = rivals.first().map(|&t| net.clusters().of(t));
            for transition in rivals
                .into_iter()
                .filter(|&t| Some(net.clusters().of(t)) == first)
            {
                let mut next: Vec<PlaceId> = marking
                    .iter()
                    .copied()
                    .filter(|&place| !net.takes_from(transition, place))
                    .collect();
                if next.is_empty() {
                    &mut alone
                } else {
                    &mut with_others
                }
                .insert(transition);
                next.extend(inside(net.outputs(transition)));
                next.sort_unstable();
                next.dedup();
                work += next.len();
                if seen.insert(next.clone()) {
                    open.push(next);
                }
            }
        }
        self.transitions()
            .filter(|t| alone.contains(t) && !with_others.contains(t))
            .collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::net::sketch::Sketch;

    #[test]
    fn the_innermost_loop_is_found_with_its_synchronizers() {
        let sketch = Sketch::new(
            "enter: i -> outer; go: outer -> p; fork: p -> a b; work: a -> c; join: c b -> q; \
             again: q -> p; restart: q -> outer; leave: q -> o",
        );
        let inner = Fragment::around(&sketch.net, &[sketch.place("a").into()]).unwrap();
        assert_eq!(sketch.names(inner.transitions()), "fork work join again");
        assert_eq!(
            sketch.names(inner.synchronizers(&sketch.net)),
            "fork join again"
        );
        assert_eq!(
            Fragment::around(&sketch.net, &[sketch.place("o").into()]),
            None
        );
    }
}
