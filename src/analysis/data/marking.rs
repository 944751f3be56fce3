//! Markings with sets of values: how many tokens each place has, and a formula over those tokens.
//!
//! The tokens of a place lie on consecutive tracks from [`INPUT`], oldest first.

use super::{Answer, Halt};
use crate::data::{Bounded, Budget, Column, Formula, INPUT, OUTPUT, Relation, START, Track};
use crate::net::{ArcKind, Ends, Net, PlaceId, TransitionId, Workflow};

/// The most tokens on a colored place, and the most ways to pick a transition's inputs among them.
const MOST_TOKENS: u32 = 64;
const MOST_PICKS: usize = 4096;

/// The marked places in ascending order, each with its number of tokens.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(super) struct Marking(pub(super) Vec<(PlaceId, u32)>);

impl Marking {
    pub(super) fn initial(workflow: &Workflow) -> Self {
        Self(vec![(workflow.start_place, 1)])
    }

    pub(super) fn tokens(&self, place: PlaceId) -> u32 {
        self.0
            .binary_search_by_key(&place, |&(place, _)| place)
            .map_or(0, |index| self.0[index].1)
    }

    pub(super) fn is_final(&self, workflow: &Workflow, ends: Ends) -> bool {
        self.0
            .iter()
            .all(|&(place, tokens)| tokens == 1 && workflow.is_end_place(place))
            && if ends == Ends::All {
                self.0.len() == workflow.end_places.len()
            } else {
                !self.0.is_empty()
            }
    }

    pub(super) fn enables(&self, net: &Net, transition: TransitionId) -> bool {
        net.arcs_of(transition).iter().all(|arc| match arc.kind {
            ArcKind::Input | ArcKind::Read => self.tokens(arc.place) >= arc.weight,
            ArcKind::Inhibitor => self.tokens(arc.place) < arc.weight,
            ArcKind::Output | ArcKind::Reset => true,
        })
    }

    /// In a workflow net every transition takes a token, so only those at marked places are tried.
    pub(super) fn enabled(&self, net: &Net) -> Vec<TransitionId> {
        let is_first_input = |transition, place| net.inputs(transition)[0].place == place;
        let arcs = self.0.iter().flat_map(|&(place, _)| net.consumers(place));
        let tried = arcs
            .filter(|arc| is_first_input(arc.transition, arc.place))
            .map(|arc| arc.transition);
        tried
            .filter(|&transition| self.enables(net, transition))
            .collect()
    }

    /// The transition must be enabled.
    pub(super) fn after(&self, net: &Net, transition: TransitionId) -> Self {
        let mut next = self.0.clone();
        for arc in net
            .inputs(transition)
            .iter()
            .chain(net.special_arcs(transition))
        {
            match (
                arc.kind,
                next.binary_search_by_key(&arc.place, |&(place, _)| place),
            ) {
                (ArcKind::Input, Ok(index)) => next[index].1 -= arc.weight,
                (ArcKind::Reset, Ok(index)) => next[index].1 = 0,
                _ => {}
            }
        }
        next.retain(|&(_, tokens)| tokens > 0);
        next.extend(
            net.outputs(transition)
                .iter()
                .map(|arc| (arc.place, arc.weight)),
        );
        next.sort();
        next.dedup_by(|later, kept| {
            let is_same = later.0 == kept.0;
            kept.1 = kept.1.saturating_add(if is_same { later.1 } else { 0 });
            is_same
        });
        Self(next)
    }

    /// One for each token on a place for which `is_colored` holds.
    pub(super) fn columns(&self, is_colored: impl Fn(PlaceId) -> bool) -> Vec<Column> {
        let colored = self.0.iter().filter(|&&(place, _)| is_colored(place));
        colored
            .flat_map(|&(place, tokens)| {
                (0..tokens).map(move |nth| Column {
                    place,
                    track: track(nth),
                })
            })
            .collect()
    }
}

fn track(nth: u32) -> Track {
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
            let pairs = relation.pairs.moved(|bit| {
                track_in(&taken, bit.place)
                    .filter(|_| bit.track == INPUT)
                    .unwrap_or(bit.track)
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
        let after = before.and_hiding(&self.pairs, |bit| is_gone(bit.place, bit.track), budget)?;
        Ok(after.moved(|bit| match track_in(&self.taken, bit.place) {
            _ if bit.track == OUTPUT => track_in(&self.put, bit.place).unwrap_or(OUTPUT),
            Some(taken) if bit.track > taken => bit.track - 1,
            _ => bit.track,
        }))
    }

    /// The values from which the move can lead into `after`. It says nothing of tokens that pass by.
    pub(super) fn backward(&self, after: &Formula, budget: &Budget) -> Bounded<Formula> {
        let after = after.moved(|bit| match track_in(&self.taken, bit.place) {
            _ if track_in(&self.put, bit.place) == Some(bit.track) => OUTPUT,
            Some(taken) if bit.track >= taken => bit.track + 1,
            _ => bit.track,
        });
        after.and_hiding(&self.pairs, |bit| bit.track == OUTPUT, budget)
    }

    /// The part of a marking's values that is on these tokens, as inputs or outputs of a relation.
    pub(super) fn project(
        values: &Formula,
        tokens: &[Column],
        budget: &Budget,
    ) -> Bounded<Formula> {
        Ok(values
            .hiding(|bit| track_in(tokens, bit.place) != Some(bit.track), budget)?
            .moved(|_| INPUT))
    }

    /// A set of the transition's inputs, as values of the marking before it.
    pub(super) fn on_taken(&self, inputs: &Formula) -> Formula {
        inputs.moved(|bit| track_in(&self.taken, bit.place).unwrap_or(bit.track))
    }
}
