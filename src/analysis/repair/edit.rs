//! The small edits that a repair is made of.

use crate::net::{ArcKind, Net, NetArc, PlaceId, TransitionId};

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) enum NetEdit {
    Add(NetArc),
    Remove(NetArc),
    /// One end of the arc changes, or else its weight becomes 1.
    Replace {
        old: NetArc,
        new: NetArc,
    },
    /// A join (on the input side) or a fork becomes one transition for each group of places. The
    /// places in no group stay with all of them.
    Alternatives {
        transition: TransitionId,
        side: ArcKind,
        groups: Vec<Vec<PlaceId>>,
    },
    /// Transitions that compete for the place (on their input side), or that each mark it, get a
    /// place of their own, and one new transition forks into those or joins them.
    Parallel {
        place: PlaceId,
        side: ArcKind,
        transitions: Vec<TransitionId>,
    },
}

/// New places and transitions are numbered after those of the net.
#[derive(Debug, Default)]
pub(crate) struct Rewiring {
    pub(crate) places: usize,
    pub(crate) transitions: usize,
    pub(crate) removed: Vec<NetArc>,
    pub(crate) added: Vec<NetArc>,
}

impl NetEdit {
    pub(crate) fn rewiring(&self, net: &Net) -> Rewiring {
        let new_transition = |index: usize| TransitionId::new(net.transition_count() + index);
        let mut rewiring = Rewiring::default();
        match *self {
            NetEdit::Add(arc) => rewiring.added.push(arc),
            NetEdit::Remove(arc) => rewiring.removed.push(arc),
            NetEdit::Replace { old, new } => {
                (rewiring.removed, rewiring.added) = (vec![old], vec![new])
            }
            NetEdit::Alternatives {
                transition,
                side,
                ref groups,
            } => {
                rewiring.transitions = groups.len() - 1;
                for &arc in net.arcs_of(transition) {
                    let group = groups
                        .iter()
                        .position(|group| arc.kind == side && group.contains(&arc.place));
                    rewiring
                        .removed
                        .extend(group.filter(|&group| group > 0).map(|_| arc));
                    let copies =
                        (1..groups.len()).filter(|&copy| group.is_none_or(|group| group == copy));
                    rewiring.added.extend(copies.map(|copy| NetArc {
                        transition: new_transition(copy - 1),
                        ..arc
                    }));
                }
            }
            NetEdit::Parallel {
                place,
                side,
                ref transitions,
            } => {
                (rewiring.places, rewiring.transitions) = (transitions.len(), 1);
                let other_side = if side == ArcKind::Input {
                    ArcKind::Output
                } else {
                    ArcKind::Input
                };
                let arc = |transition, kind, place| NetArc {
                    transition,
                    kind,
                    place,
                    weight: 1,
                };
                for (index, &transition) in transitions.iter().enumerate() {
                    let own = PlaceId::new(net.place_count() + index);
                    rewiring.removed.push(arc(transition, side, place));
                    rewiring.added.extend([
                        arc(transition, side, own),
                        arc(new_transition(0), other_side, own),
                    ]);
                }
                rewiring.added.push(arc(new_transition(0), side, place));
            }
        }
        rewiring
    }
}

impl Rewiring {
    pub(super) fn applied_to(&self, net: &Net) -> Net {
        let kept = net.arcs().iter().filter(|arc| !self.removed.contains(arc));
        let arcs = kept.chain(&self.added).copied().collect();
        Net::new(
            net.place_count() + self.places,
            net.transition_count() + self.transitions,
            arcs,
        )
    }
}
