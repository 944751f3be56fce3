//! For each place by itself, a simple set that holds all values that can lie on it.

use std::collections::BTreeSet;

use super::{Analyzer, Answer};
use crate::data::{Bounded, Budget, Column, Formula, INPUT};
use crate::net::{Goal, PlaceId, TransitionId};

/// How often a place's set may grow, beyond once for each arc into it, before bounds are dropped.
const EXACT_ROUNDS: usize = 3;
/// After as many more, it is the whole color.
const WIDENED_ROUNDS: usize = 6;

/// The sets are on the track [`INPUT`]. That of a place that is never marked is empty. Whatever a
/// transition makes of values within the bounds is within them again.
pub(super) struct Bounds(Vec<Formula>);

impl Bounds {
    pub(super) fn on(&self, place: PlaceId) -> &Formula {
        &self.0[place.index()]
    }

    /// Holds all values that can lie on these places together.
    pub(super) fn on_all(
        &self,
        places: impl IntoIterator<Item = PlaceId>,
        budget: &Budget,
    ) -> Bounded<Formula> {
        Formula::all(
            places
                .into_iter()
                .map(|place| self.on(place).clone())
                .collect(),
            budget,
        )
    }
}

/// Whether no case can end properly, if it never marks the places for which `is_empty` holds.
pub(super) fn is_out_of_reach(goal: &Goal, is_empty: impl Fn(PlaceId) -> bool + Copy) -> bool {
    match goal {
        Goal::AnyEnd(end_places) => end_places.iter().copied().all(is_empty),
        Goal::Markings(finals) => finals.iter().all(|last| last.places().any(is_empty)),
    }
}

impl Analyzer {
    pub(super) fn color(&self, place: PlaceId, budget: &Budget) -> Bounded<Formula> {
        self.relations.values(
            [Column {
                place,
                track: INPUT,
            }],
            budget,
        )
    }

    /// Holds all inputs with which the transition can be enabled.
    pub(super) fn offer(
        &self,
        bounds: &Bounds,
        transition: TransitionId,
        budget: &Budget,
    ) -> Bounded<Formula> {
        bounds.on_all(
            self.net.inputs(transition).iter().map(|arc| arc.place),
            budget,
        )
    }

    /// For all cases.
    pub(super) fn bounds(&self, budget: &Budget) -> Answer<Bounds> {
        self.check_defined()?;
        let start = self.color(self.start_place, budget)?;
        self.bounds_from(vec![(self.start_place, start)], budget)
    }

    /// For all that can follow a marking in which these places have tokens with these values.
    pub(super) fn bounds_from(
        &self,
        start: Vec<(PlaceId, Formula)>,
        budget: &Budget,
    ) -> Answer<Bounds> {
        let net = &self.net;
        budget.spend(net.size())?;
        let mut bounds = Bounds(vec![Formula::constant(false); net.place_count()]);
        let mut growths = vec![0; net.place_count()];
        // In the order of the flow, most transitions are looked at only once.
        let mut open: BTreeSet<(u32, TransitionId)> = BTreeSet::new();
        let mut arrivals = start;
        loop {
            for (place, values) in arrivals.drain(..) {
                if self.grow(&mut bounds, place, &values, growths[place.index()], budget)? {
                    growths[place.index()] += 1;
                    let next = net.consumers(place).iter().map(|arc| arc.transition);
                    open.extend(next.map(|transition| (net.graph().rank(transition), transition)));
                }
            }
            let Some((_, transition)) = open.pop_first() else {
                return Ok(bounds);
            };
            let offer = self.offer(&bounds, transition, budget)?;
            let outputs = self.original(transition, budget)?.image(&offer, budget)?;
            for place in net.outputs(transition).iter().map(|arc| arc.place) {
                arrivals.push((
                    place,
                    outputs.hiding(|column| column.place != place, budget)?,
                ));
            }
        }
    }

    /// Whether the values were new to the place.
    fn grow(
        &self,
        bounds: &mut Bounds,
        place: PlaceId,
        values: &Formula,
        growths: usize,
        budget: &Budget,
    ) -> Bounded<bool> {
        let (old, color) = (bounds.on(place), self.color(place, budget)?);
        let values = values.enclosure(budget)?.and(&color, budget)?;
        if values.and_not(old, budget)?.is_false() {
            return Ok(false);
        }
        bounds.0[place.index()] =
            match growths.checked_sub(self.net.producers(place).len() + EXACT_ROUNDS) {
                None => old.or(&values, budget)?,
                Some(..WIDENED_ROUNDS) => old.widened(&values, budget)?.and(&color, budget)?,
                Some(_) => color,
            };
        Ok(true)
    }
}
