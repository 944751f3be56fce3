//! Groups the transitions that never fire under the first of each run of them.

use super::Cause;

use crate::base::graph::Adjacency;
use crate::net::{Marking, Net, Node, PlaceId, TransitionId};

pub(super) fn causes(net: &Net, initial: &Marking, dead: &[TransitionId]) -> Vec<Cause> {
    let mut is_dead = vec![false; net.transition_count()];
    dead.iter()
        .for_each(|transition| is_dead[transition.index()] = true);
    let stays_empty = |place: PlaceId| {
        let producers = net.producers(place);
        initial.tokens(place) == 0 && producers.iter().all(|arc| is_dead[arc.transition.index()])
    };
    let never_marked: Vec<bool> = net.places().map(stays_empty).collect();
    let mut in_order = dead.to_vec();
    let follows_dead = |transition: TransitionId| {
        net.inputs(transition)
            .iter()
            .any(|arc| never_marked[arc.place.index()])
    };
    in_order
        .sort_by_cached_key(|&transition| (follows_dead(transition), net.graph().rank(transition)));
    // Dead rivals, and dead transitions after it, are most likely the same mistake.
    let graph = net.graph();
    let related = Adjacency::new(graph.vertex_count(), |vertex| {
        let next: Vec<usize> = match graph.node(vertex) {
            Node::Transition(member) => net
                .arcs_of(member)
                .iter()
                .map(|arc| graph.vertex(arc.place))
                .collect(),
            Node::Place(place) => {
                let takers = net.consumers(place).iter().map(|arc| arc.transition);
                takers
                    .filter(|taker| is_dead[taker.index()])
                    .map(|taker| graph.vertex(taker))
                    .collect()
            }
        };
        next.into_iter()
    });
    let seeds = in_order
        .into_iter()
        .map(|transition| graph.vertex(transition));
    let mut causes = Vec::new();
    for vertices in related.groups(seeds) {
        let members = vertices
            .into_iter()
            .filter_map(|vertex| graph.node(vertex).transition());
        let mut group: Vec<TransitionId> = members.collect();
        let transition = group[0];
        let never_marked = net
            .inputs(transition)
            .iter()
            .map(|arc| arc.place)
            .find(|place| never_marked[place.index()]);
        causes.push(Cause::NeverFires {
            transition,
            never_marked,
            followers: group.split_off(1),
        });
    }
    causes
}
