//! Stubborn sets for one question: can a proper end be reached from this marking?
//!
//! A set starts with transitions of which each run to the end must fire one. For a member that is
//! enabled it takes in all rivals, and for another all that can bring it a step nearer to being
//! enabled. Then if any run leads to the end, one does that starts with an enabled member.

use rustc_hash::FxHashSet;

use crate::net::{ArcKind, Goal, Marking, Net, NetArc, PlaceId, TransitionId};

/// The sets of this many marked places are compared. Each costs up to a walk of the net.
const MOST_TRIED: usize = 16;

pub(super) struct Stubborn<'n> {
    pub(super) net: &'n Net,
    pub(super) goal: &'n Goal,
    /// The arcs looked at so far.
    pub(super) work: usize,
}

impl<'n> Stubborn<'n> {
    /// The arcs that can take tokens off the place.
    fn draining(&self, place: PlaceId) -> impl Iterator<Item = &'n NetArc> + use<'n> {
        let resets = self.net.observers(place).iter();
        let resets = resets.filter(|arc| arc.kind == ArcKind::Reset);
        self.net.consumers(place).iter().chain(resets)
    }

    /// The arcs that can bring the place nearer to having this many tokens.
    fn correcting(&self, marking: &Marking, place: PlaceId, wanted: u64) -> Vec<&'n NetArc> {
        match marking.tokens(place) > wanted {
            true => self.draining(place).collect(),
            false => self.net.producers(place).iter().collect(),
        }
    }

    /// Sets of arcs, of each of which every run to the end uses one.
    fn seeds(&self, marking: &Marking) -> Vec<Vec<&'n NetArc>> {
        match self.goal {
            Goal::AnyEnd(ends) if marking.iter().len() == 0 => {
                vec![
                    ends.iter()
                        .flat_map(|&end| self.net.producers(end))
                        .collect(),
                ]
            }
            Goal::AnyEnd(ends) => {
                let most = |place| u64::from(ends.binary_search(&place).is_ok());
                let wrong = marking
                    .iter()
                    .filter(|&(place, tokens)| tokens > most(place));
                let seeds = wrong.map(|(place, _)| self.draining(place).collect());
                seeds.take(MOST_TRIED).collect()
            }
            Goal::Markings(finals) => {
                let wrong = |last: &Marking| -> Vec<(PlaceId, u64)> {
                    let places = marking.places().chain(last.places());
                    let wanted = places.map(|place| (place, last.tokens(place)));
                    let wrong = wanted.filter(|&(place, tokens)| marking.tokens(place) != tokens);
                    wrong.take(MOST_TRIED).collect()
                };
                let wrong: Vec<_> = finals.iter().map(wrong).collect();
                let seed = |nth: usize| {
                    let places = wrong.iter().map(|own| own[nth % own.len()]);
                    places
                        .flat_map(|(place, wanted)| self.correcting(marking, place, wanted))
                        .collect()
                };
                (0..wrong.iter().map(Vec::len).max().unwrap_or(0))
                    .map(seed)
                    .collect()
            }
        }
    }

    fn enabled_members(
        &mut self,
        marking: &Marking,
        mut open: Vec<&'n NetArc>,
    ) -> Vec<TransitionId> {
        let net = self.net;
        let (mut members, mut enabled) = (FxHashSet::default(), Vec::new());
        while let Some(&NetArc { transition, .. }) = open.pop() {
            self.work += 1;
            if !members.insert(transition) {
                continue;
            }
            self.work += net.arcs_of(transition).len();
            let mut conditions = net.conditions(transition);
            match conditions.find(|arc| !arc.allows(marking.tokens(arc.place))) {
                Some(arc) if arc.kind == ArcKind::Inhibitor => {
                    open.extend(self.draining(arc.place))
                }
                Some(arc) => open.extend(net.producers(arc.place)),
                None => {
                    enabled.push(transition);
                    for &NetArc { place, kind, .. } in net.arcs_of(transition) {
                        let is_watched = !net.observers(place).is_empty();
                        if is_watched {
                            open.extend(net.observers(place).iter().chain(net.producers(place)));
                        }
                        if is_watched || kind == ArcKind::Input {
                            open.extend(net.consumers(place));
                        }
                    }
                }
            }
        }
        enabled
    }

    /// The transitions to try in a marking that is no proper end. With none, no end can be reached.
    pub(super) fn moves(&mut self, marking: &Marking) -> Vec<TransitionId> {
        let seeds = self.seeds(marking);
        self.work += marking.iter().len() * (1 + self.goal.finals().len());
        let sets = seeds
            .into_iter()
            .map(|seed| self.enabled_members(marking, seed));
        sets.min_by_key(Vec::len).unwrap_or_default()
    }
}
