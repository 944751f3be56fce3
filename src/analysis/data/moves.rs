//! Fires transitions on a marking whose values are a formula over its tokens.
//!
//! The tokens of a place lie on consecutive tracks from [`INPUT`], oldest first.

use super::{Answer, Halt};
use crate::data::{Bounded, Budget, Column, Formula, INPUT, Model, OUTPUT, Relation, START, Track};
use crate::net::{ArcKind, Marking, Net, PlaceId, TransitionId};

/// The most tokens on a colored place, and the most ways to pick a transition's inputs among them.
const MOST_TOKENS: u64 = 64;
pub(super) const MOST_PICKS: usize = 4096;

/// The enabled transitions. Each must take a token, so only those at marked places are tried.
pub(super) fn enabled(net: &Net, marking: &Marking) -> Vec<TransitionId> {
    let arcs = marking.places().flat_map(|place| net.consumers(place));
    arcs.filter(|arc| net.inputs(arc.transition)[0].place == arc.place)
        .map(|arc| arc.transition)
        .filter(|&transition| net.is_enabled(transition, |place| marking.tokens(place)))
        .collect()
}

/// One column for each token on a colored place.
pub(super) fn columns(model: &Model, marking: &Marking) -> Vec<Column> {
    let colored = marking.iter().filter(|&(place, _)| model.is_colored(place));
    colored
        .flat_map(|(place, tokens)| {
            (0..tokens).map(move |nth| Column {
                place,
                track: track(nth),
            })
        })
        .collect()
}

fn track(nth: u64) -> Track {
    INPUT + nth as Track
}

/// A transition's firing on one choice of tokens.
#[derive(Debug, Clone)]
pub(super) struct Move {
    /// The tokens that it takes from colored places, and where those that it puts end up.
    pub(super) taken: Vec<Column>,
    pub(super) put: Vec<Column>,
    emptied: Vec<PlaceId>,
    pairs: Formula,
}

fn track_in(columns: &[Column], place: PlaceId) -> Option<Track> {
    columns
        .binary_search_by_key(&place, |column| column.place)
        .ok()
        .map(|index| columns[index].track)
}

impl Move {
    /// All ways in which the transition leads from one marking to the other.
    pub(super) fn all(
        net: &Net,
        transition: TransitionId,
        relation: &Relation,
        (before, after): (&Marking, &Marking),
    ) -> Answer<Vec<Self>> {
        let mut picks: Vec<Vec<Column>> = vec![Vec::new()];
        for &place in &relation.inputs {
            let column = |nth| Column {
                place,
                track: track(nth),
            };
            let others =
                (1..before.tokens(place)).flat_map(|nth| picks.iter().map(move |pick| (pick, nth)));
            let others: Vec<_> = others
                .map(|(pick, nth)| [&pick[..], &[column(nth)]].concat())
                .collect();
            picks.iter_mut().for_each(|pick| pick.push(column(0)));
            picks.extend(others);
            if picks.len() > MOST_PICKS {
                return Err(Halt::Crowded(place));
            }
        }
        if let Some(&place) = relation
            .outputs
            .iter()
            .find(|&&place| after.tokens(place) > MOST_TOKENS)
        {
            return Err(Halt::Crowded(place));
        }
        let put: Vec<_> = relation
            .outputs
            .iter()
            .map(|&place| Column {
                place,
                track: track(after.tokens(place) - 1),
            })
            .collect();
        let resets = net
            .special_arcs(transition)
            .iter()
            .filter(|arc| arc.kind == ArcKind::Reset);
        let emptied: Vec<PlaceId> = resets.map(|arc| arc.place).collect();
        let with = |taken: Vec<Column>| {
            let pairs = relation.pairs.moved(|column| {
                track_in(&taken, column.place)
                    .filter(|_| column.track == INPUT)
                    .unwrap_or(column.track)
            });
            Self {
                taken,
                put: put.clone(),
                emptied: emptied.clone(),
                pairs,
            }
        };
        Ok(picks.into_iter().map(with).collect())
    }

    pub(super) fn forward(&self, before: &Formula, budget: &Budget) -> Bounded<Formula> {
        let is_gone = |place, track| {
            track_in(&self.taken, place) == Some(track)
                || self.emptied.contains(&place) && ![START, OUTPUT].contains(&track)
        };
        let after = before.and_hiding(
            &self.pairs,
            |column| is_gone(column.place, column.track),
            budget,
        )?;
        Ok(
            after.moved(|column| match track_in(&self.taken, column.place) {
                _ if column.track == OUTPUT => track_in(&self.put, column.place).unwrap_or(OUTPUT),
                Some(taken) if column.track > taken => column.track - 1,
                _ => column.track,
            }),
        )
    }

    /// The values from which the move can lead into `after`. Tokens that pass by are left open.
    pub(super) fn backward(&self, after: &Formula, budget: &Budget) -> Bounded<Formula> {
        let after = after.moved(|column| match track_in(&self.taken, column.place) {
            _ if track_in(&self.put, column.place) == Some(column.track) => OUTPUT,
            Some(taken) if column.track >= taken => column.track + 1,
            _ => column.track,
        });
        after.and_hiding(&self.pairs, |column| column.track == OUTPUT, budget)
    }

    /// The part of a marking's values that is on these tokens, as inputs or outputs of a relation.
    pub(super) fn project(
        values: &Formula,
        tokens: &[Column],
        budget: &Budget,
    ) -> Bounded<Formula> {
        Ok(values
            .hiding(
                |column| track_in(tokens, column.place) != Some(column.track),
                budget,
            )?
            .moved(|_| INPUT))
    }

    /// A set of the transition's inputs, as values of the marking before it.
    pub(super) fn on_taken(&self, inputs: &Formula) -> Formula {
        inputs.moved(|column| track_in(&self.taken, column.place).unwrap_or(column.track))
    }
}
