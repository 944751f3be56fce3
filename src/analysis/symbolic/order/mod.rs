//! Orders of the places, on which the size of a diagram depends more than on anything else.
//!
//! Several heuristics each propose an order, and an estimate of the work ranks them. They look at
//! arcs and tokens only. The file's order breaks only the ties between places that look alike.

mod estimate;
mod greedy;
mod shape;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use estimate::Estimate;
use greedy::{Measure, Ties};
use shape::Shape;

use super::meter::{Meter, Metered};
use crate::net::{Marking, Net, PlaceId};

/// With more nodes and arcs, to try every heuristic would use up much of the default budget.
const LARGEST_WITH_VARIANTS: usize = 20_000;
/// FORCE has mostly settled by then.
const FORCE_ROUNDS: usize = 30;
/// Positions are scaled by this, so that their means are whole numbers, whose sums do not depend
/// on the order of the terms.
const SCALE: u64 = 1 << 20;

/// FORCE, of Aloul, Markov and Sakallah: each place moves to the mean of the centers of its
/// transitions, again and again.
fn force(shape: &Shape, mut order: Vec<usize>, meter: &mut Meter) -> Metered<Vec<usize>> {
    let mut position = vec![0; order.len()];
    for _ in 0..FORCE_ROUNDS {
        meter.spend(shape.size / 4)?;
        for (index, &place) in order.iter().enumerate() {
            position[place] = index as u64 * SCALE;
        }
        let mean = |members: &[usize], values: &[u64]| {
            let sum: u64 = members.iter().map(|&member| values[member]).sum();
            sum.checked_div(members.len() as u64)
        };
        let center = |places: &Vec<usize>| mean(places, &position).unwrap_or(0);
        let centers: Vec<u64> = shape.groups.iter().map(center).collect();
        let pulled = |place: usize| mean(&shape.groups_of[place], &centers);
        let before = order.clone();
        order.sort_by_cached_key(|&place| pulled(place).unwrap_or(position[place]));
        if order == before {
            break;
        }
    }
    Ok(order)
}

fn proposals(shape: &Shape, meter: &mut Meter) -> Metered<Vec<Vec<usize>>> {
    if shape.size > LARGEST_WITH_VARIANTS {
        let order = greedy::order(shape, None, Measure::Share, Ties::Newest, meter)?;
        return Ok(vec![order]);
    }
    let mut proposals = Vec::new();
    for measure in [Measure::Share, Measure::Gain] {
        for ties in [Ties::Newest, Ties::Oldest] {
            let first = greedy::order(shape, None, measure, ties, meter)?;
            // Where one pass ends is a far corner of the net, and so a good place to start.
            let second = greedy::order(shape, first.last().copied(), measure, ties, meter)?;
            for order in [first, second] {
                proposals.extend([force(shape, order.clone(), meter)?, order]);
            }
        }
    }
    Ok(proposals)
}

/// Up to `count` orders, each from the top level down. The most promising comes first.
pub(super) fn orders(
    net: &Net,
    initial: &Marking,
    count: usize,
    meter: &mut Meter,
) -> Metered<Vec<Vec<PlaceId>>> {
    let shape = Shape::new(net, initial, meter)?;
    let mut proposed = IndexSet::<_, FxBuildHasher>::from_iter(proposals(&shape, meter)?);
    let is_hub = shape.hubs();
    if is_hub.contains(&true) {
        for mut order in proposals(&shape.without(&is_hub), meter)? {
            order.sort_by_key(|&place| is_hub[place]);
            proposed.insert(order);
        }
    }
    let mut rated: Vec<(Estimate, Vec<PlaceId>)> = Vec::new();
    for order in proposed {
        let [downward, upward] = Estimate::both_ways(&shape, &order, meter)?;
        let places = order.into_iter().map(PlaceId::new);
        rated.push((upward, places.clone().rev().collect()));
        rated.push((downward, places.collect()));
    }
    // Each estimate is blind to something, so the two take turns to choose.
    let estimates = [
        |of: &Estimate| of.by_invariants,
        |of: &Estimate| of.by_chains,
    ];
    let mut chosen = Vec::new();
    for estimate in estimates.into_iter().cycle().take(count) {
        let best = rated
            .iter()
            .min_by(|a, b| estimate(&a.0).total_cmp(&estimate(&b.0)));
        let Some((best, order)) = best.cloned() else {
            break;
        };
        // Orders with the same estimates are mostly mirror images in a symmetric net.
        rated.retain(|(other, _)| *other != best);
        chosen.push(order);
    }
    Ok(chosen)
}
