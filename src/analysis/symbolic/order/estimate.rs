//! Estimates the work of saturation under an order.
//!
//! A level has to remember, for each place invariant with places above and below it, how many
//! tokens lie above. So its width grows exponentially with the number of such invariants. Each of
//! its nodes is then visited by each chain of steps that is under way there.

use fixedbitset::FixedBitSet;

use super::shape::Shape;
use crate::analysis::symbolic::meter::{Meter, Metered};
use crate::analysis::symbolic::step::Steps;

/// The exclusive or of two rows takes about a unit of work for this many columns.
const COLUMNS_PER_WORK: usize = 512;

/// The rank of the first 0, 1, 2, … rows, in arithmetic modulo 2.
fn ranks<'a>(
    rows: impl Iterator<Item = &'a FixedBitSet>,
    columns: usize,
    meter: &mut Meter,
) -> Metered<Vec<i32>> {
    let mut by_first_column: Vec<Option<FixedBitSet>> = vec![None; columns];
    let (mut rank, mut ranks) = (0, vec![0]);
    for row in rows {
        let mut row = row.clone();
        while let Some(column) = row.minimum() {
            meter.spend(1 + columns / COLUMNS_PER_WORK)?;
            let Some(known) = &by_first_column[column] else {
                by_first_column[column] = Some(row);
                rank += 1;
                break;
            };
            row ^= known;
        }
        ranks.push(rank);
    }
    Ok(ranks)
}

/// For each cut through the order, the number of independent invariants that cross it.
fn crossing(shape: &Shape, position: &[usize], meter: &mut Meter) -> Metered<Vec<i32>> {
    let columns = shape.effects.len();
    meter.hold(position.len() * columns / 4)?;
    meter.spend(position.len() * columns / COLUMNS_PER_WORK)?;
    let mut rows = vec![FixedBitSet::with_capacity(columns); position.len()];
    for (column, effects) in shape.effects.iter().enumerate() {
        for (place, _) in effects.iter().filter(|(_, effect)| effect.moves_tokens()) {
            rows[position[*place]].insert(column);
        }
    }
    let above = ranks(rows.iter(), columns, meter)?;
    let below = ranks(rows.iter().rev(), columns, meter)?;
    let whole = above[position.len()];
    let cuts = above.iter().zip(below.iter().rev());
    Ok(cuts.map(|(above, below)| above + below - whole).collect())
}

fn load(shape: &Shape, level_of: impl Fn(usize) -> usize) -> Vec<usize> {
    let mut steps = Steps::new(shape.groups_of.len());
    for effects in &shape.effects {
        let by_level = effects.iter().map(|&(place, how)| (level_of(place), how));
        steps.chain(by_level.collect());
    }
    steps.load()
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Estimate {
    pub(super) by_invariants: f64,
    /// Takes the chains for the width, too. It sees the ties between places that no invariant
    /// shows.
    pub(super) by_chains: f64,
}

impl Estimate {
    fn new<'a>(crossing: impl Iterator<Item = &'a i32>, load: &[usize]) -> Self {
        let visits = load.iter().map(|&chains| (1 + chains) as f64);
        let widths = crossing.map(|&invariants| 2f64.powi(invariants));
        Self {
            by_invariants: widths.zip(visits.clone()).map(|(a, b)| a * b).sum(),
            by_chains: visits.map(|visits| visits * visits).sum(),
        }
    }

    /// For the order and for its reverse.
    pub(super) fn both_ways(
        shape: &Shape,
        order: &[usize],
        meter: &mut Meter,
    ) -> Metered<[Self; 2]> {
        meter.spend(2 * shape.size)?;
        let mut position = vec![0; order.len()];
        for (index, &place) in order.iter().enumerate() {
            position[place] = index;
        }
        let crossing = crossing(shape, &position, meter)?;
        let downward = load(shape, |place| position[place]);
        let upward = load(shape, |place| order.len() - 1 - position[place]);
        Ok([
            Self::new(crossing.iter(), &downward),
            Self::new(crossing.iter().rev(), &upward),
        ])
    }
}
