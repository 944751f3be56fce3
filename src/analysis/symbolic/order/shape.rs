//! What the heuristics know of a net: which places work together, and which look alike.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashSet};

use crate::analysis::symbolic::meter::{Meter, Metered};
use crate::analysis::symbolic::step::Effect;
use crate::net::{Direction, Marking, Net};

/// A fork or join of more places says nothing about which of them belong together.
const WIDEST_GROUP: usize = 24;
/// Places are told apart by what lies up to this many transitions away.
const MOST_REFINEMENTS: usize = 16;

/// A hub, such as a clerk whom all tasks share, has this many times the median number of groups.
const HUB_FACTOR: usize = 3;

/// Places go by their indices.
#[derive(Clone)]
pub(super) struct Shape {
    /// For each transition, its effect on each of its places.
    pub(super) effects: Vec<Vec<(usize, Effect)>>,
    /// The places of each transition, if it has neither just one nor very many.
    pub(super) groups: Vec<Vec<usize>>,
    pub(super) groups_of: Vec<Vec<usize>>,
    /// The distance from the initial marking, and a hash of the surroundings. It breaks ties.
    pub(super) signatures: Vec<(u32, u64)>,
    pub(super) size: usize,
}

impl Shape {
    pub(super) fn new(net: &Net, initial: &Marking, meter: &mut Meter) -> Metered<Self> {
        meter.spend(net.size())?;
        let effects: Vec<_> = net.transitions().map(|t| Effect::all_of(net, t)).collect();
        let groups: Vec<Vec<usize>> = effects
            .iter()
            .filter(|effects| (2..=WIDEST_GROUP).contains(&effects.len()))
            .map(|effects| effects.iter().map(|&(place, _)| place).collect())
            .collect();
        let marked = initial.places().map(|place| place.index());
        let distances = net.graph().distances(marked, Direction::Forward, |_| true);
        let first_color = |(tokens, distance)| FxBuildHasher.hash_one((tokens, distance));
        let tokens = initial.to_counts(net.place_count());
        let colors = tokens.iter().zip(&distances).map(first_color).collect();
        let colors = refined(colors, &effects, meter)?;
        Ok(Self {
            effects,
            groups_of: groups_of(&groups, net.place_count()),
            groups,
            signatures: distances.into_iter().zip(colors).collect(),
            size: net.size(),
        })
    }

    pub(super) fn hubs(&self) -> Vec<bool> {
        let degrees = self.groups_of.iter().map(Vec::len);
        let mut sorted: Vec<usize> = degrees.clone().collect();
        sorted.sort_unstable();
        let median = sorted
            .get(sorted.len() / 2)
            .map_or(1, |&degree| degree.max(1));
        degrees.map(|degree| degree > HUB_FACTOR * median).collect()
    }

    /// The shape in which these places tie no others together.
    pub(super) fn without(&self, is_left_out: &[bool]) -> Self {
        let mut groups = self.groups.clone();
        for group in &mut groups {
            group.retain(|&place| !is_left_out[place]);
        }
        groups.retain(|group| group.len() > 1);
        Self {
            groups_of: groups_of(&groups, is_left_out.len()),
            groups,
            ..self.clone()
        }
    }
}

fn groups_of(groups: &[Vec<usize>], places: usize) -> Vec<Vec<usize>> {
    let mut groups_of = vec![Vec::new(); places];
    for (group, members) in groups.iter().enumerate() {
        for &place in members {
            groups_of[place].push(group);
        }
    }
    groups_of
}

/// Color refinement: each place takes a new color from those of its neighbours, until that tells
/// no more places apart.
fn refined(
    mut colors: Vec<u64>,
    effects: &[Vec<(usize, Effect)>],
    meter: &mut Meter,
) -> Metered<Vec<u64>> {
    // The hash is close to linear, and sums of hashes must not cancel out.
    let mix = |color: u64, effect: Effect| {
        let hash = FxBuildHasher.hash_one((color, effect));
        hash.wrapping_mul(hash.rotate_left(32) | 1)
    };
    let mut classes = 0;
    for _ in 0..MOST_REFINEMENTS {
        let before = colors.clone();
        for effects in effects {
            meter.spend(effects.len())?;
            let seen = effects.iter().map(|&(place, how)| mix(before[place], how));
            let transition = seen.fold(0, u64::wrapping_add);
            for &(place, effect) in effects {
                colors[place] = colors[place].wrapping_add(mix(transition, effect));
            }
        }
        let now = FxHashSet::from_iter(&colors).len();
        if std::mem::replace(&mut classes, now) == now {
            break;
        }
    }
    Ok(colors)
}
