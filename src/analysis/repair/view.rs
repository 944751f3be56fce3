//! Reads a sample from one node's point of view, and finds nodes whose runs fit together.

use std::cmp::Reverse;

use super::sample::{Runs, Sample, Visits};
use crate::net::{Direction, Net, Node, PlaceId, TransitionId};

/// So many larger sets of runs are tried, where a set has no cover of its own.
const MOST_WIDENINGS: usize = 2;

pub(super) struct View<'a> {
    pub(super) net: &'a Net,
    pub(super) sample: &'a Sample,
    /// The loop of which only the first round counts. Over all its rounds, every branch is taken.
    first_round_of: Option<usize>,
    /// The transitions that fire at most once and do not come after the node, those of the most
    /// runs first.
    earlier: Vec<(TransitionId, Runs)>,
}

impl<'a> View<'a> {
    pub(super) fn new(net: &'a Net, sample: &'a Sample, node: Node) -> Self {
        let (graph, order) = (net.graph(), &sample.order);
        let (stage, position) = order.position(net, node);
        let is_loop = order.stages[stage].len() > 1;
        let mut view = Self {
            net,
            sample,
            first_round_of: is_loop.then_some(stage),
            earlier: Vec::new(),
        };
        let is_later = graph.reach([graph.vertex(node)], Direction::Forward);
        let is_earlier = |&one: &TransitionId| match order.position(net, one) {
            (same, other) if same == stage => other < position,
            _ => !is_loop && !is_later[graph.vertex(one)] && sample.fired[one.index()].again == 0,
        };
        let earlier = net.transitions().filter(is_earlier);
        view.earlier = earlier.map(|one| (one, view.fired(one))).collect();
        view.earlier.retain(|&(_, runs)| runs != 0);
        view.earlier
            .sort_by_key(|&(one, runs)| (Reverse(runs.count_ones()), order.position(net, one)));
        view
    }

    fn runs(&self, node: Node, visits: Visits) -> Runs {
        match Some(self.sample.order.stage(self.net, node)) == self.first_round_of {
            true => visits.at_first,
            false => visits.ever,
        }
    }

    pub(super) fn fired(&self, transition: TransitionId) -> Runs {
        self.runs(transition.into(), self.sample.fired[transition.index()])
    }

    pub(super) fn marked(&self, place: PlaceId) -> Runs {
        self.runs(place.into(), self.sample.marked[place.index()])
    }

    /// Earlier transitions of which exactly one fires in each of the runs, and none in any other.
    pub(super) fn cover(&self, runs: Runs) -> Option<Vec<TransitionId>> {
        let (mut cover, rest) = disjoint_within(runs, self.earlier.iter().copied());
        cover.sort_unstable();
        (rest == 0).then_some(cover)
    }

    /// The runs themselves, and then the smallest sets around them in which some place is marked.
    pub(super) fn widenings(&self, runs: Runs) -> Vec<Runs> {
        let all = self.net.places().map(|place| self.marked(place));
        let mut wider: Vec<Runs> = all.filter(|other| runs & !other == 0).collect();
        wider.push(runs);
        wider.sort_unstable_by_key(|&runs| (runs.count_ones(), runs));
        wider.dedup();
        wider.truncate(1 + MOST_WIDENINGS);
        wider
    }

    /// The places, in groups that are marked in the same runs. Those of the most runs come first.
    pub(super) fn groups(
        &self,
        places: impl Iterator<Item = PlaceId>,
    ) -> Vec<(Vec<PlaceId>, Runs)> {
        let mut groups: Vec<(Vec<PlaceId>, Runs)> = Vec::new();
        for place in places {
            let runs = self.marked(place);
            match groups.iter_mut().find(|group| group.1 == runs) {
                Some(group) => group.0.push(place),
                None => groups.push((vec![place], runs)),
            }
        }
        groups.sort_by_key(|(_, runs)| Reverse(runs.count_ones()));
        groups
    }
}

/// Takes each item in turn whose runs are all among those that are still left, and gives the runs
/// that are left in the end.
pub(super) fn disjoint_within<T>(
    mut left: Runs,
    items: impl IntoIterator<Item = (T, Runs)>,
) -> (Vec<T>, Runs) {
    let mut taken = Vec::new();
    for (item, runs) in items {
        if runs != 0 && runs & !left == 0 {
            left &= !runs;
            taken.push(item);
        }
    }
    (taken, left)
}

pub(super) fn union<T>(items: &[(T, Runs)]) -> Runs {
    items.iter().fold(0, |all, (_, runs)| all | runs)
}
