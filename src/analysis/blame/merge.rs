//! Traces two tokens on one place back to where their ways parted.

use super::{Loop, Merge};
use crate::analysis::control::history::{Event, History};
use crate::net::PlaceId;

/// The place must hold two or more tokens after the run.
pub(super) fn blame(history: &History<'_>, place: PlaceId) -> Merge {
    let makers: Vec<Event> = history.makers(place).collect();
    // One firing makes both tokens if its arc has a weight.
    let arrivals = [
        makers[makers.len().saturating_sub(2)],
        makers[makers.len() - 1],
    ];
    let pasts = arrivals.map(|event| history.past([event]));
    // Only a transition that needs no token can leave two tokens without a common past.
    let fork = (0..history.run.len())
        .rfind(|&event| pasts[0][event] && pasts[1][event])
        .unwrap_or(arrivals[1]);
    let later = |side: usize| {
        (fork + 1..history.run.len())
            .filter(|&event| pasts[side][event])
            .collect::<Vec<Event>>()
    };
    let branch = |side: usize| {
        let mut taken = later(side)
            .into_iter()
            .flat_map(|event| history.inputs_of(event));
        taken
            .find(|&(_, maker)| maker == fork)
            .map_or(place, |(branch, _)| branch)
    };
    let (net, transition) = (history.net, history.run[fork]);
    let mut branches = [branch(0), branch(1)];
    let comes_back = (0..2).find(|&side| {
        later(side)
            .iter()
            .any(|&event| history.run[event] == transition)
    });
    if comes_back == Some(0) {
        branches.reverse();
    }
    Merge {
        place,
        arrivals: arrivals.map(|event| history.run[event]),
        fork: transition,
        branches,
        around: comes_back
            .and_then(|_| Loop::through(net, &[transition.into(), branches[1].into()])),
    }
}
