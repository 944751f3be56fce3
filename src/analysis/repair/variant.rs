//! A net after some edits.
//!
//! Its nodes keep their numbers: new ones come after the old, and one that is dropped stays, without
//! arcs.

use super::edit::{Addition, NetEdit, Rewiring, arcs_at};
use super::sample::{Runs, Sample, ended};
use crate::net::{Boundary, Criterion, Marking, Net, NetArc, Node, PlaceId, Subnet, TransitionId};

#[derive(Debug, Clone)]
pub(crate) struct Variant {
    pub(crate) net: Net,
    pub(crate) edits: Vec<NetEdit>,
    pub(crate) new_places: Vec<Addition>,
    pub(crate) new_transitions: Vec<Addition>,
    pub(crate) dropped: Vec<Node>,
}

impl Variant {
    pub(super) fn of(net: &Net) -> Self {
        Self {
            net: net.clone(),
            edits: Vec::new(),
            new_places: Vec::new(),
            new_transitions: Vec::new(),
            dropped: Vec::new(),
        }
    }

    /// `None` if the edit would double an arc, or cut off a node that stays.
    pub(super) fn with(&self, edit: &NetEdit, rewiring: &Rewiring) -> Option<Self> {
        let old = &self.net;
        let mut arcs = old.arcs().to_vec();
        arcs.retain(|arc| !rewiring.removed.contains(arc));
        let count = old.arcs().len() - rewiring.removed.len() + rewiring.added.len();
        arcs.extend(&rewiring.added);
        let net = Net::new(
            old.place_count() + rewiring.places.len(),
            old.transition_count() + rewiring.transitions.len(),
            arcs,
        );
        let dropped = [&self.dropped[..], &rewiring.dropped].concat();
        let is_cut_off = |arc: &NetArc| {
            let (transition, place) = (arc.transition, arc.place);
            let loses =
                |before: &[NetArc], after: &[NetArc]| !before.is_empty() && after.is_empty();
            !dropped.contains(&transition.into())
                && (loses(old.inputs(transition), net.inputs(transition))
                    || loses(old.outputs(transition), net.outputs(transition)))
                || !dropped.contains(&place.into())
                    && loses(old.producers(place), net.producers(place))
        };
        let revives = |arc: &NetArc| {
            dropped.contains(&arc.place.into()) || dropped.contains(&arc.transition.into())
        };
        let is_flawed = net.arcs().len() != count
            || rewiring.removed.iter().any(is_cut_off)
            || rewiring.added.iter().any(revives);
        (!is_flawed).then(|| Self {
            net,
            edits: [&self.edits[..], std::slice::from_ref(edit)].concat(),
            new_places: [&self.new_places[..], &rewiring.places].concat(),
            new_transitions: [&self.new_transitions[..], &rewiring.transitions].concat(),
            dropped,
        })
    }

    /// `None` for a node of the original net.
    pub(crate) fn addition(&self, node: impl Into<Node>) -> Option<Addition> {
        let (new, from_end) = match node.into() {
            Node::Place(one) => (&self.new_places, self.net.place_count() - one.index()),
            Node::Transition(one) => (
                &self.new_transitions,
                self.net.transition_count() - one.index(),
            ),
        };
        Some(new[new.len().checked_sub(from_end)?])
    }

    /// The node itself, or the one of the original net that it copies or belongs to.
    pub(crate) fn origin(&self, node: impl Into<Node>) -> Node {
        let node = node.into();
        match self.addition(node) {
            None => node,
            Some(Addition::Copy(original)) => self.origin(original),
            Some(Addition::Helper(_, owner)) => self.origin(owner),
        }
    }

    /// The transition of the original net that this one is, or copies.
    pub(crate) fn activity(&self, transition: TransitionId) -> Option<TransitionId> {
        match self.addition(transition) {
            None => Some(transition),
            Some(Addition::Copy(original)) => self.activity(original),
            Some(Addition::Helper(..)) => None,
        }
    }

    /// The arcs of an earlier net that it lacks, and those that it has beyond them.
    pub(crate) fn arcs_against(&self, earlier: &Net) -> [Vec<NetArc>; 2] {
        [(earlier, &self.net), (&self.net, earlier)].map(|(net, other)| {
            let is_shared = |arc: &NetArc| {
                arc.transition.index() < other.transition_count()
                    && other.arcs_of(arc.transition).contains(arc)
            };
            net.arcs()
                .iter()
                .copied()
                .filter(|arc| !is_shared(arc))
                .collect()
        })
    }

    pub(crate) fn neighbours(&self, node: Node) -> impl Iterator<Item = Node> + use<> {
        let arcs = arcs_at(&self.net, node).into_iter();
        arcs.map(move |arc| match node {
            Node::Place(_) => arc.transition.into(),
            Node::Transition(_) => arc.place.into(),
        })
    }

    /// In ascending order.
    pub(super) fn end_places(&self) -> Vec<PlaceId> {
        let net = &self.net;
        let is_end =
            |&one: &PlaceId| net.consumers(one).is_empty() && !net.producers(one).is_empty();
        net.places().filter(is_end).collect()
    }

    /// The end places that are none in an earlier net.
    pub(super) fn new_ends(&self, earlier: &Net) -> Vec<PlaceId> {
        let mut ends = self.end_places();
        ends.retain(|&end| {
            end.index() >= earlier.place_count() || !earlier.consumers(end).is_empty()
        });
        ends
    }

    /// The net without the dropped nodes, and the criterion in its terms.
    pub(super) fn compacted(&self, criterion: &Criterion) -> (Subnet, Criterion) {
        let arcs = self.net.arcs().iter().copied();
        let subnet = Subnet::new(&self.net, |node| !self.dropped.contains(&node), arcs);
        let renumbered = |marking: &Marking| -> Marking {
            let places = subnet.net.places();
            places
                .map(|place| (place, marking.tokens(subnet.place(place))))
                .collect()
        };
        let criterion = Criterion {
            ends: criterion.ends,
            initial: renumbered(&criterion.initial),
            finals: criterion.finals.iter().map(renumbered).collect(),
        };
        (subnet, criterion)
    }

    /// Of the proper runs in a sample of the original net, those that this one cannot follow to a
    /// proper end. New silent transitions fire only when they are needed.
    pub(super) fn lost_runs(&self, boundary: &Boundary, original: &Sample) -> Runs {
        let net = &self.net;
        let mut tokens = vec![0; net.place_count()];
        for place in boundary.initial.places() {
            tokens[place.index()] = Runs::MAX;
        }
        // Gives those of the runs in which it fired.
        let fire = |tokens: &mut [Runs], transition: TransitionId, runs: Runs| {
            let inputs = net.inputs(transition).iter().map(|arc| arc.place.index());
            let runs = inputs.clone().fold(runs, |runs, one| runs & tokens[one]);
            inputs.for_each(|place| tokens[place] &= !runs);
            for arc in net.outputs(transition) {
                tokens[arc.place.index()] |= runs;
            }
            runs
        };
        let new = net.transitions().skip(original.fired.len());
        let new: Vec<TransitionId> = new.filter(|&one| !net.inputs(one).is_empty()).collect();
        let standing_for = |activity| {
            let all = new.iter().copied();
            all.filter(move |&one| self.activity(one) == activity)
        };
        let help = |tokens: &mut [Runs], runs: Runs| {
            standing_for(None).fold(0, |moved, helper| moved | fire(tokens, helper, runs))
        };
        let mut kept = original.proper();
        for &(transition, runs) in &original.firings {
            let mut open = runs & kept;
            for _ in 0..=new.len() {
                for one in [transition]
                    .into_iter()
                    .chain(standing_for(Some(transition)))
                {
                    open &= !fire(&mut tokens, one, open);
                }
                if open == 0 || help(&mut tokens, open) == 0 {
                    break;
                }
            }
            kept &= !open;
        }
        for _ in &new {
            let open = kept & !ended(&boundary.goal, &tokens);
            help(&mut tokens, open);
        }
        original.proper() & !(kept & ended(&boundary.goal, &tokens))
    }
}
