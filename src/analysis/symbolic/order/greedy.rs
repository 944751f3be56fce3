//! Builds an order place by place, in the manner of Sloan: next comes the place that is tied most
//! closely to those before it.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::SCALE;
use super::shape::Shape;
use crate::analysis::symbolic::meter::{Meter, Metered};

/// How close a place is to those that have been ordered.
#[derive(Clone, Copy)]
pub(super) enum Measure {
    /// The share of its neighbours that have been ordered.
    Share,
    /// The transitions that it would finish, less those that it would begin.
    Gain,
}

/// Which of equally close places comes first, by when it last got an ordered neighbour.
#[derive(Clone, Copy)]
pub(super) enum Ties {
    /// Follows one branch to its end.
    Newest,
    /// Advances on all branches together.
    Oldest,
}

impl Measure {
    /// What a group adds for each of its other places, once `ordered` of its places are ordered.
    fn of_group(self, ordered: usize, size: usize) -> i64 {
        match self {
            Measure::Share => SCALE as i64 * ordered as i64 / (size as i64 - 1),
            Measure::Gain => i64::from(ordered + 1 == size) - i64::from(ordered == 0),
        }
    }

    fn of_place(self, sum: i64, groups: usize) -> i64 {
        match self {
            Measure::Share => sum / groups as i64,
            Measure::Gain => sum,
        }
    }
}

pub(super) fn order(
    shape: &Shape,
    start: Option<usize>,
    measure: Measure,
    ties: Ties,
    meter: &mut Meter,
) -> Metered<Vec<usize>> {
    let places = shape.groups_of.len();
    let mut starts: Vec<usize> = (0..places).collect();
    starts.sort_by_key(|&place| (Some(place) != start, shape.signatures[place]));
    let mut starts = starts.into_iter();
    let untouched = |groups: &Vec<usize>| {
        let sizes = groups.iter().map(|&group| shape.groups[group].len());
        sizes.map(|size| measure.of_group(0, size)).sum()
    };
    let mut sums: Vec<i64> = shape.groups_of.iter().map(untouched).collect();
    let mut ordered_in = vec![0; shape.groups.len()];
    let mut is_ordered = vec![false; places];
    // A place is queued again whenever it gets closer, so its best entry is the one that counts.
    let mut queue = BinaryHeap::new();
    let mut order = Vec::with_capacity(places);
    while let Some(place) = queue
        .pop()
        .map(|(_, _, _, place)| place)
        .or_else(|| starts.next())
    {
        if std::mem::replace(&mut is_ordered[place], true) {
            continue;
        }
        order.push(place);
        let time = match ties {
            Ties::Newest => order.len() as i64,
            Ties::Oldest => -(order.len() as i64),
        };
        for &group in &shape.groups_of[place] {
            let (members, before) = (&shape.groups[group], ordered_in[group]);
            meter.spend(members.len())?;
            ordered_in[group] += 1;
            let size = members.len();
            let closer = measure.of_group(before + 1, size) - measure.of_group(before, size);
            for &other in members.iter().filter(|&&other| !is_ordered[other]) {
                sums[other] += closer;
                let closeness = measure.of_place(sums[other], shape.groups_of[other].len());
                queue.push((closeness, time, Reverse(shape.signatures[other]), other));
            }
        }
    }
    Ok(order)
}
