//! Clusters: the transitions that compete for tokens, with the places they take them from.

use petgraph::unionfind::UnionFind;

use super::{Net, Node, PlaceId, TransitionId};
use crate::base::index::{Lists, index_type};

index_type!(ClusterId);

#[derive(Debug, Clone)]
pub(crate) struct Clusters {
    of_place: Vec<ClusterId>,
    of_transition: Vec<ClusterId>,
    places: Lists<PlaceId>,
    transitions: Lists<TransitionId>,
    free_choice: Vec<bool>,
}

impl Clusters {
    pub(super) fn new(net: &Net) -> Self {
        let vertices = net.place_count() + net.transition_count();
        let mut sets = UnionFind::<u32>::new(vertices);
        for arc in net
            .transitions()
            .flat_map(|transition| net.inputs(transition))
        {
            sets.union(
                arc.place.index() as u32,
                (net.place_count() + arc.transition.index()) as u32,
            );
        }
        // Clusters are numbered in the order of their first nodes.
        let mut of_set: Vec<Option<ClusterId>> = vec![None; vertices];
        let mut count = 0;
        let number = |set: u32| {
            *of_set[set as usize].get_or_insert_with(|| {
                count += 1;
                ClusterId::new(count - 1)
            })
        };
        let mut of_place: Vec<ClusterId> = sets.into_labeling().into_iter().map(number).collect();
        let of_transition = of_place.split_off(net.place_count());
        let places = Lists::new(
            count,
            net.places().map(|p| (of_place[p.index()].index(), p)),
        );
        let transitions = Lists::new(
            count,
            net.transitions()
                .map(|t| (of_transition[t.index()].index(), t)),
        );
        let free_choice = (0..count)
            .map(|cluster| {
                let size = places.get(cluster).len();
                transitions
                    .get(cluster)
                    .iter()
                    .all(|&t| net.inputs(t).len() == size && net.special_arcs(t).is_empty())
            })
            .collect();
        Self {
            of_place,
            of_transition,
            places,
            transitions,
            free_choice,
        }
    }

    pub(crate) fn ids(&self) -> impl Iterator<Item = ClusterId> + Clone + use<> {
        (0..self.free_choice.len()).map(ClusterId::new)
    }

    pub(crate) fn of(&self, node: impl Into<Node>) -> ClusterId {
        match node.into() {
            Node::Place(place) => self.of_place[place.index()],
            Node::Transition(transition) => self.of_transition[transition.index()],
        }
    }

    pub(crate) fn places(&self, cluster: ClusterId) -> &[PlaceId] {
        self.places.get(cluster.index())
    }

    pub(crate) fn transitions(&self, cluster: ClusterId) -> &[TransitionId] {
        self.transitions.get(cluster.index())
    }

    /// Whether every transition of the cluster takes from every place of it, and tests nothing
    /// else.
    pub(crate) fn is_free_choice(&self, cluster: ClusterId) -> bool {
        self.free_choice[cluster.index()]
    }

    pub(crate) fn all_free_choice(&self) -> bool {
        self.free_choice.iter().all(|&free| free)
    }
}

/// Why a cluster is not free choice: `needy` and `rival` compete for `shared`, but only `needy`
/// also takes from `extra`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct UnevenChoice {
    pub(crate) needy: TransitionId,
    pub(crate) rival: TransitionId,
    pub(crate) shared: PlaceId,
    pub(crate) extra: PlaceId,
}

impl Net {
    /// `None` if the cluster is free choice, or fails to be only through a special arc.
    pub(crate) fn uneven_choice(&self, cluster: ClusterId) -> Option<UnevenChoice> {
        if self.clusters().is_free_choice(cluster) {
            return None;
        }
        self.clusters().places(cluster).iter().find_map(|&shared| {
            self.consumers(shared).windows(2).find_map(|pair| {
                let (a, b) = (pair[0].transition, pair[1].transition);
                [(a, b), (b, a)].into_iter().find_map(|(needy, rival)| {
                    let extra = self
                        .inputs(needy)
                        .iter()
                        .find(|arc| !self.takes_from(rival, arc.place))?
                        .place;
                    Some(UnevenChoice {
                        needy,
                        rival,
                        shared,
                        extra,
                    })
                })
            })
        })
    }
}

#[cfg(test)]
mod tests {
    use crate::net::sketch::Sketch;

    #[test]
    fn a_shared_input_joins_transitions_into_one_cluster() {
        let sketch = Sketch::new("fork: i -> p q; needy: p q -> o; rival: p -> o");
        let clusters = sketch.net.clusters();
        let cluster = clusters.of(sketch.place("q"));
        assert_eq!(
            sketch.names(clusters.places(cluster).iter().copied()),
            "p q"
        );
        assert_eq!(
            sketch.names(clusters.transitions(cluster).iter().copied()),
            "needy rival"
        );
        assert!(clusters.is_free_choice(clusters.of(sketch.place("i"))));
        let uneven = sketch.net.uneven_choice(cluster).unwrap();
        assert_eq!(sketch.names([uneven.shared, uneven.extra]), "p q");
    }
}
