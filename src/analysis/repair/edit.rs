//! The edits that a repair is made of. Each does one thing to the process.

use crate::net::{ArcKind, Net, NetArc, Node, PlaceId, TransitionId};

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) enum NetEdit {
    /// Arcs of one kind.
    Add(Vec<NetArc>),
    /// Arcs of one kind, at one transition.
    Remove(Vec<NetArc>),
    /// One end of the arc changes, or else its weight becomes 1.
    Replace { old: NetArc, new: NetArc },
    /// Other transitions take over an arc: those that enter a loop, or those that leave it.
    Shift { old: NetArc, to: Vec<TransitionId> },
    /// A join (on the input side) or a fork becomes one transition for each group of places. The
    /// places in no group stay with all of them.
    Alternatives {
        transition: TransitionId,
        side: ArcKind,
        groups: Vec<Vec<PlaceId>>,
    },
    /// The join and its rivals wait for just one of the groups, which all lead to one place.
    Either {
        join: TransitionId,
        groups: Vec<Vec<PlaceId>>,
    },
    /// Transitions that compete for the place each get one of their own, after a new fork.
    Fork {
        place: PlaceId,
        transitions: Vec<TransitionId>,
    },
    /// Branches that each mark the place get one of their own, before a new join.
    Join {
        place: PlaceId,
        branches: Vec<Branch>,
    },
    /// Parallel choices each either mark the place, or else places that wait for a join. Every
    /// combination but the one of that join gets a transition to the place.
    Combine {
        place: PlaceId,
        choices: Vec<(Vec<TransitionId>, Vec<PlaceId>)>,
    },
    /// The rivals, which would leave the token on `place` behind, wait for one of the transitions
    /// that show that none is coming.
    Guard {
        place: PlaceId,
        rivals: Vec<TransitionId>,
        after: Vec<TransitionId>,
    },
    /// A place, or a silent transition, with its arcs.
    Drop(Node),
    /// A new way out of a loop.
    Exit {
        from: Vec<PlaceId>,
        to: Vec<PlaceId>,
    },
    /// A new transition takes the tokens that are stuck.
    Sweep {
        from: Vec<PlaceId>,
        to: Vec<PlaceId>,
    },
    /// The arc leads to a new end place instead.
    End(NetArc),
}

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) struct Branch {
    /// Alternatives to each other.
    pub(crate) arrivals: Vec<TransitionId>,
    /// These fire where the branch is not taken, and stand in for it.
    pub(crate) skips: Vec<TransitionId>,
}

/// A place or a transition that an edit adds.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Addition {
    Copy(TransitionId),
    /// A place or a silent transition, named by a word and the node that it belongs to.
    Helper(&'static str, Node),
}

/// New places and transitions are numbered after those of the net.
#[derive(Debug, Default)]
pub(super) struct Rewiring {
    first: (usize, usize),
    pub(super) places: Vec<Addition>,
    pub(super) transitions: Vec<Addition>,
    pub(super) dropped: Vec<Node>,
    pub(super) removed: Vec<NetArc>,
    pub(super) added: Vec<NetArc>,
}

/// The arcs at a node.
pub(super) fn arcs_at(net: &Net, node: Node) -> Vec<NetArc> {
    match node {
        Node::Transition(transition) => net.arcs_of(transition).to_vec(),
        Node::Place(one) => [net.producers(one), net.consumers(one), net.observers(one)].concat(),
    }
}

impl NetEdit {
    pub(super) fn rewiring(&self, net: &Net) -> Rewiring {
        let mut rewiring = Rewiring {
            first: (net.place_count(), net.transition_count()),
            ..Rewiring::default()
        };
        match self {
            NetEdit::Add(arcs) => rewiring.added.extend(arcs),
            NetEdit::Remove(arcs) => rewiring.removed.extend(arcs),
            NetEdit::Replace { old, new } => rewiring.replace(*old, *new),
            NetEdit::Shift { old, to } => {
                rewiring.removed.push(*old);
                let new = to.iter().map(|&transition| NetArc { transition, ..*old });
                rewiring.added.extend(new);
            }
            NetEdit::Alternatives {
                transition,
                side,
                groups,
            } => rewiring.copy(net, *transition, *side, groups),
            NetEdit::Either { join, groups } => rewiring.either(net, *join, groups),
            NetEdit::Fork { place, transitions } => {
                let mut branches = Vec::new();
                for &transition in transitions {
                    let own = rewiring.place("before", transition);
                    let old = NetArc::input(*place, transition);
                    rewiring.replace(old, NetArc::input(own, transition));
                    branches.push(own);
                }
                rewiring.transition("fork", *place, &[*place], &branches);
            }
            NetEdit::Join { place, branches } => {
                let mut ends = Vec::new();
                for branch in branches {
                    let own = rewiring.intercept(*place, &branch.arrivals);
                    rewiring.mark(own, &branch.skips);
                    ends.push(own);
                }
                rewiring.transition("join", *place, &ends, &[*place]);
            }
            NetEdit::Combine { place, choices } => rewiring.combine(*place, choices),
            NetEdit::Guard {
                place,
                rivals,
                after,
            } => {
                let none = rewiring.place("no", *place);
                rewiring.mark(none, after);
                let waits = rivals.iter().map(|&rival| NetArc::input(none, rival));
                rewiring.added.extend(waits);
            }
            NetEdit::Drop(node) => rewiring.drop(net, *node),
            NetEdit::Exit { from, to } => rewiring.transition("leave", from[0], from, to),
            NetEdit::Sweep { from, to } => rewiring.transition("sweep", from[0], from, to),
            NetEdit::End(old) => {
                let place = rewiring.place("end", old.transition);
                rewiring.replace(*old, NetArc { place, ..*old });
            }
        }
        rewiring
    }
}

impl Rewiring {
    /// The nodes and arcs that come or go.
    pub(super) fn size(&self) -> usize {
        let nodes = self.places.len() + self.transitions.len() + self.dropped.len();
        nodes + self.removed.len().max(self.added.len())
    }

    fn replace(&mut self, old: NetArc, new: NetArc) {
        self.removed.push(old);
        self.added.push(new);
    }

    fn drop(&mut self, net: &Net, node: Node) {
        self.dropped.push(node);
        self.removed.extend(arcs_at(net, node));
    }

    fn place(&mut self, word: &'static str, of: impl Into<Node>) -> PlaceId {
        self.places.push(Addition::Helper(word, of.into()));
        PlaceId::new(self.first.0 + self.places.len() - 1)
    }

    fn add_transition(&mut self, addition: Addition) -> TransitionId {
        self.transitions.push(addition);
        TransitionId::new(self.first.1 + self.transitions.len() - 1)
    }

    fn transition(&mut self, word: &'static str, of: PlaceId, from: &[PlaceId], to: &[PlaceId]) {
        let new = self.add_transition(Addition::Helper(word, of.into()));
        let inputs = from.iter().map(|&place| NetArc::input(place, new));
        let outputs = to.iter().map(|&place| NetArc::output(new, place));
        self.added.extend(inputs.chain(outputs));
    }

    fn mark(&mut self, place: PlaceId, transitions: &[TransitionId]) {
        let arcs = transitions.iter().map(|&one| NetArc::output(one, place));
        self.added.extend(arcs);
    }

    /// A new place, which the arrivals mark in place of the old one.
    fn intercept(&mut self, place: PlaceId, arrivals: &[TransitionId]) -> PlaceId {
        let own = self.place("after", arrivals[0]);
        for &arrival in arrivals {
            self.replace(NetArc::output(arrival, place), NetArc::output(arrival, own));
        }
        own
    }

    fn copy(&mut self, net: &Net, original: TransitionId, side: ArcKind, groups: &[Vec<PlaceId>]) {
        let is_in =
            |arc: &NetArc, group: &[PlaceId]| arc.kind == side && group.contains(&arc.place);
        for group in &groups[1..] {
            let transition = self.add_transition(Addition::Copy(original));
            for arc in net.arcs_of(original) {
                if is_in(arc, group) {
                    self.replace(*arc, NetArc { transition, ..*arc });
                } else if !groups.iter().any(|other| is_in(arc, other)) {
                    self.added.push(NetArc { transition, ..*arc });
                }
            }
        }
    }

    /// A group of one place becomes the common place. Each larger group is joined before it.
    fn either(&mut self, net: &Net, join: TransitionId, groups: &[Vec<PlaceId>]) {
        let single = groups.iter().find(|group| group.len() == 1);
        let common = single.map_or_else(|| self.place("before", join), |group| group[0]);
        if single.is_none() {
            let rivals = net.consumers(groups[0][0]).iter();
            let waits = rivals.map(|arc| NetArc::input(common, arc.transition));
            self.added.extend(waits);
        }
        for group in groups.iter().filter(|&group| Some(group) != single) {
            if let [only] = group[..] {
                self.drop(net, only.into());
                let arrivals = net.producers(only).iter();
                let moved = arrivals.map(|arc| NetArc::output(arc.transition, common));
                self.added.extend(moved);
            } else {
                let waits = group.iter().flat_map(|&place| net.consumers(place));
                self.removed.extend(waits);
                self.transition("join", group[0], group, &[common]);
            }
        }
    }

    fn combine(&mut self, place: PlaceId, choices: &[(Vec<TransitionId>, Vec<PlaceId>)]) {
        let own: Vec<PlaceId> = (choices.iter())
            .map(|(arrivals, _)| self.intercept(place, arrivals))
            .collect();
        for combination in 1..1usize << choices.len() {
            let outcomes = (0..choices.len()).map(|index| match combination >> index & 1 {
                1 => &own[index..=index],
                _ => &choices[index].1[..],
            });
            let from: Vec<PlaceId> = outcomes.flatten().copied().collect();
            self.transition("join", place, &from, &[place]);
        }
    }
}
