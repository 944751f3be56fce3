//! Groups the transitions that never fire under the first of each run of them.

use super::Cause;
use crate::analysis::faults::MOST_FAULTS;
use crate::net::{Net, PlaceId, TransitionId};

pub(super) fn causes(net: &Net, dead: &[TransitionId]) -> Vec<Cause> {
    let mut is_dead = vec![false; net.transition_count()];
    dead.iter()
        .for_each(|transition| is_dead[transition.index()] = true);
    let stays_empty = |place: PlaceId| {
        let producers = net.producers(place);
        !producers.is_empty() && producers.iter().all(|arc| is_dead[arc.transition.index()])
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
    let mut is_open = vec![true; net.place_count()];
    let mut explained = vec![false; net.transition_count()];
    let mut causes = Vec::new();
    for transition in in_order {
        if causes.len() == MOST_FAULTS {
            break;
        }
        if std::mem::replace(&mut explained[transition.index()], true) {
            continue;
        }
        let mut group = vec![transition];
        let mut head = 0;
        while let Some(&member) = group.get(head) {
            head += 1;
            // Dead rivals, and dead transitions after it, are most likely the same mistake.
            let places = net.arcs_of(member).iter().map(|arc| arc.place);
            let places =
                places.filter(|place| std::mem::replace(&mut is_open[place.index()], false));
            let next = places
                .flat_map(|place| net.consumers(place))
                .map(|arc| arc.transition);
            group.extend(next.filter(|next| {
                is_dead[next.index()] && !std::mem::replace(&mut explained[next.index()], true)
            }));
        }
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
