//! A part of a net, as a net of its own.

use super::{Net, NetArc, Node, PlaceId, TransitionId};

#[derive(Debug, Clone)]
pub(crate) struct Subnet {
    pub(crate) net: Net,
    places: Vec<PlaceId>,
    transitions: Vec<TransitionId>,
}

impl Subnet {
    /// The nodes of `whole` that are kept, with those of `arcs` that join two of them.
    pub(crate) fn new(
        whole: &Net,
        is_kept: impl Fn(Node) -> bool,
        arcs: impl Iterator<Item = NetArc>,
    ) -> Self {
        let places: Vec<PlaceId> = whole
            .places()
            .filter(|&place| is_kept(place.into()))
            .collect();
        let transitions: Vec<TransitionId> =
            whole.transitions().filter(|&t| is_kept(t.into())).collect();
        let (mut new_place, mut new_transition) = (
            vec![None; whole.place_count()],
            vec![None; whole.transition_count()],
        );
        places
            .iter()
            .enumerate()
            .for_each(|(new, old)| new_place[old.index()] = Some(PlaceId::new(new)));
        transitions
            .iter()
            .enumerate()
            .for_each(|(new, old)| new_transition[old.index()] = Some(TransitionId::new(new)));
        let arcs = arcs.filter_map(|arc| {
            Some(NetArc {
                place: new_place[arc.place.index()]?,
                transition: new_transition[arc.transition.index()]?,
                ..arc
            })
        });
        Self {
            net: Net::new(places.len(), transitions.len(), arcs.collect()),
            places,
            transitions,
        }
    }

    /// The place of the whole net.
    pub(crate) fn place(&self, place: PlaceId) -> PlaceId {
        self.places[place.index()]
    }

    /// The transition of the whole net.
    pub(crate) fn transition(&self, transition: TransitionId) -> TransitionId {
        self.transitions[transition.index()]
    }

    /// Turns a part of `outer` into a part of the net that `outer` is a part of.
    pub(crate) fn within(mut self, outer: &Subnet) -> Self {
        self.places
            .iter_mut()
            .for_each(|place| *place = outer.place(*place));
        self.transitions
            .iter_mut()
            .for_each(|transition| *transition = outer.transition(*transition));
        self
    }
}
