//! Plays many runs at once, each in one bit of a word, and notes every spot where one goes wrong.
//!
//! A run is helped past each spot: a join that waits in vain fires anyway, and a second token on a
//! place is dropped. So one pass shows all the faults, however tangled, and for each node the runs
//! that it takes part in. Weights and special arcs are ignored. A sample only guides the search for
//! repairs, and proves nothing.

mod player;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::order::Order;
use crate::net::{Boundary, Goal, Net, Node, PlaceId, TransitionId};

/// A set of the sample's runs.
pub(super) type Runs = u128;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Spot {
    /// The join waits for a token on the place.
    Lacks(PlaceId, TransitionId),
    /// The token on the place is left behind.
    Stranded(PlaceId),
    /// The transition puts a second token on the place.
    Doubled(PlaceId, TransitionId),
    /// A loop through the place does not end.
    Endless(PlaceId),
    /// The case is over, but this place of the final marking is empty.
    Missing(PlaceId),
    Dead(TransitionId),
    /// The transition needs no token, so it never stops.
    Unfed(TransitionId),
}

impl Spot {
    pub(super) fn nodes(self) -> Vec<Node> {
        match self {
            Spot::Lacks(place, transition) | Spot::Doubled(place, transition) => {
                vec![place.into(), transition.into()]
            }
            Spot::Stranded(place) | Spot::Endless(place) | Spot::Missing(place) => {
                vec![place.into()]
            }
            Spot::Dead(transition) | Spot::Unfed(transition) => vec![transition.into()],
        }
    }
}

/// The runs in which a transition fires, or a place gets a token.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Visits {
    pub(super) ever: Runs,
    pub(super) again: Runs,
    /// In the first round of its loop.
    pub(super) at_first: Runs,
}

impl Visits {
    fn add(&mut self, runs: Runs, is_first: bool) {
        self.again |= self.ever & runs;
        self.ever |= runs;
        self.at_first |= if is_first { runs } else { 0 };
    }
}

pub(super) struct Sample {
    pub(super) order: Order,
    pub(super) fired: Vec<Visits>,
    pub(super) marked: Vec<Visits>,
    /// In the order of the flow.
    pub(super) spots: IndexMap<Spot, Runs, FxBuildHasher>,
    /// Every firing, in order.
    pub(super) firings: Vec<(TransitionId, Runs)>,
    /// The clusters that were visited, as a measure of the time that it took.
    pub(super) work: usize,
}

/// How the choices of a sample are drawn.
#[derive(Debug, Clone, Default)]
pub(super) struct Draw {
    pub(super) seed: u64,
    /// Sorted. Some runs prefer these transitions.
    witness: Vec<TransitionId>,
}

impl Draw {
    pub(super) fn along(seed: u64, trace: impl Iterator<Item = TransitionId>) -> Self {
        let mut witness: Vec<TransitionId> = trace.collect();
        witness.sort_unstable();
        Self { seed, witness }
    }
}

impl Sample {
    pub(super) fn new(net: &Net, boundary: &Boundary, draw: &Draw) -> Self {
        player::sample(net, boundary, draw, Order::new(net, boundary))
    }

    /// Of a net after an edit. Each run makes the choices that it made here, as far as it can.
    pub(super) fn repeated_on(&self, edited: &Net, boundary: &Boundary, draw: &Draw) -> Self {
        let mut order = Order::new(edited, boundary);
        order.weigh_like(&self.order);
        player::sample(edited, boundary, draw, order)
    }

    /// The runs that needed no help.
    pub(super) fn proper(&self) -> Runs {
        !self.spots.values().fold(0, |all, runs| all | runs)
    }
}

/// The first of the runs, if there is one.
pub(super) fn lowest(runs: Runs) -> Runs {
    runs & runs.wrapping_neg()
}

/// The runs whose tokens are a proper end.
pub(super) fn ended(goal: &Goal, tokens: &[Runs]) -> Runs {
    let places = || (0..).map(PlaceId::new).zip(tokens);
    if let Goal::AnyEnd(ends) = goal {
        let others = places().filter(|(place, _)| ends.binary_search(place).is_err());
        return others.fold(Runs::MAX, |runs, (_, tokens)| runs & !tokens);
    }
    goal.finals().iter().fold(0, |all, last| {
        all | places().fold(Runs::MAX, |runs, (place, &tokens)| {
            runs & if last.tokens(place) > 0 {
                tokens
            } else {
                !tokens
            }
        })
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::net::Ends;
    use crate::net::sketch::Sketch;

    fn spots(text: &str) -> Vec<String> {
        let sketch = Sketch::new(text);
        let boundary = Boundary::of_workflow(&sketch.net.workflow().unwrap(), Ends::Any);
        let sample = Sample::new(&sketch.net, &boundary, &Draw::default());
        let spots = sample.spots.keys();
        spots.map(|spot| sketch.names(spot.nodes())).collect()
    }

    #[test]
    fn a_sound_net_has_no_spots() {
        let text = "go: i -> p; fork: p -> a b; join: a b -> q; redo: q -> p; end: q -> o";
        assert_eq!(spots(text), [""; 0]);
    }

    #[test]
    fn a_fault_does_not_hide_the_one_behind_it() {
        let text = "l: i -> p; r: i -> q; join: p q -> x y; u: x -> o; v: y -> o";
        let spots = spots(text);
        assert_eq!(spots[..2], ["p join", "q join"]);
        assert!(spots.len() == 3 && spots[2].starts_with("o "), "{spots:?}");
    }

    #[test]
    fn a_loop_whose_exit_stays_shut_is_endless() {
        let text = "go: i -> p; key: i -> p k; spin: p -> p; leave: p k -> o";
        assert_eq!(spots(text), ["p", "k leave"]);
    }
}
