//! Groups the transitions that never fire under the first of each run of them.

use super::Cause;
use crate::net::{Net, PlaceId, TransitionId};

pub(super) fn causes(net: &Net, dead: &[TransitionId]) -> Vec<Cause> {
    let mut is_dead = vec![false; net.transition_count()];
    dead.iter().for_each(|transition| is_dead[transition.index()] = true);
    let stays_empty = |place: PlaceId| {
        let producers = net.producers(place);
        !producers.is_empty() && producers.iter().all(|arc| is_dead[arc.transition.index()])
    };
    let never_marked: Vec<bool> = net.places().map(stays_empty).collect();
    let mut in_order = dead.to_vec();
    in_order.sort_by_key(|&transition| net.graph().rank(transition));
    let mut explained = vec![false; net.transition_count()];
    let mut causes = Vec::new();
    for transition in in_order {
        if std::mem::replace(&mut explained[transition.index()], true) {
            continue;
        }
        let mut group = vec![transition];
        let mut head = 0;
        while let Some(&member) = group.get(head) {
            head += 1;
            let starved = net.outputs(member).iter().filter(|arc| never_marked[arc.place.index()]);
            let followers = starved.flat_map(|arc| net.consumers(arc.place)).map(|arc| arc.transition);
            group.extend(followers.filter(|follower| !std::mem::replace(&mut explained[follower.index()], true)));
        }
        let never_marked = net.inputs(transition).iter().map(|arc| arc.place).find(|place| never_marked[place.index()]);
        causes.push(Cause::NeverFires { transition, never_marked, followers: group.split_off(1) });
    }
    causes
}
