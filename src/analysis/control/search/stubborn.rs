//! Strong stubborn sets: the few enabled transitions that are enough to try in a marking.
//!
//! Trying only those keeps every dead marking, whether one stays reachable from everywhere, and,
//! where it does, which transitions can fire.

use super::game::{Game, GroupId};
use crate::net::{ArcKind, NetArc, PlaceId, TransitionId};

/// How many groups of a set are tried as the seed of a smaller one.
const MOST_SEEDS: usize = 8;

/// An enabled group makes the search branch, so a set would rather take in this many disabled ones.
const COST_OF_ENABLED: usize = 16;

pub(super) struct Stubborn {
    /// For each group, the first that can still fire once no group before it is enabled.
    earliest: Vec<GroupId>,
    /// No group before this one can fire again from the present marking.
    floor: GroupId,
    /// The number of the last attempt that took in each group.
    taken_in: Vec<u64>,
    attempt: u64,
    open: Vec<GroupId>,
    enabled: Vec<GroupId>,
    best: Vec<GroupId>,
    /// A measure of the time spent.
    pub(super) work: usize,
}

/// Tokens flow in reading order, except in loops. So transitions before the outermost enclosing
/// loop cannot fire again. That does not hold with special arcs, which can enable a transition
/// against the flow.
fn earliest_groups(game: &Game<'_>) -> Vec<GroupId> {
    let (net, count) = (game.net, game.group_count());
    if net.has_special_arcs() {
        return vec![GroupId::new(0); count];
    }
    let first_taker = |arc: &NetArc| {
        game.conditions
            .get(arc.place.index())
            .first()
            .map(|&(group, _)| group)
    };
    let mut earliest: Vec<GroupId> = (0..count).map(GroupId::new).collect();
    for group in (0..count).rev() {
        let outputs = game
            .members
            .get(group)
            .iter()
            .flat_map(|&member| net.outputs(member));
        earliest[group] = outputs
            .filter_map(first_taker)
            .chain(earliest.get(group + 1).copied())
            .fold(earliest[group], GroupId::min);
    }
    for group in 0..count {
        earliest[group] = earliest[earliest[group].index()];
    }
    earliest
}

impl Stubborn {
    pub(super) fn new(game: &Game<'_>) -> Self {
        let (earliest, taken_in) = (earliest_groups(game), vec![0; game.group_count()]);
        let (floor, open, enabled, best) = Default::default();
        Self {
            earliest,
            floor,
            taken_in,
            attempt: 0,
            open,
            enabled,
            best,
            work: 0,
        }
    }

    /// Appends the transitions to try. There are none only if the marking is dead.
    ///
    /// The set grows from the first enabled group in reading order. So one branch is played out
    /// before the next makes its choices, and the markings of parallel branches do not multiply.
    pub(super) fn choose(&mut self, game: &Game<'_>, moves: &mut Vec<TransitionId>) {
        let Some(&first) = game.enabled.first() else {
            return;
        };
        self.floor = self.earliest[first.index()];
        self.close(game, first, usize::MAX);
        std::mem::swap(&mut self.best, &mut self.enabled);
        for seed in 1..MOST_SEEDS {
            if self
                .best
                .get(seed)
                .copied()
                .is_some_and(|seed| self.close(game, seed, self.best.len()))
            {
                std::mem::swap(&mut self.best, &mut self.enabled);
            }
        }
        self.best.sort_unstable();
        moves.extend(
            self.best
                .iter()
                .flat_map(|group| game.members.get(group.index())),
        );
    }

    /// Grows a set from the seed. Gives up, with `false`, once it has `to_beat` enabled groups.
    fn close(&mut self, game: &Game<'_>, seed: GroupId, to_beat: usize) -> bool {
        self.attempt += 1;
        self.open.clear();
        self.enabled.clear();
        self.take_in(seed);
        while let Some(group) = self.open.pop() {
            if !game.is_enabled(group) {
                self.take_in_enablers(game, group);
                continue;
            }
            // Such a group is a stubborn set all by itself.
            if game.is_uncontested[group.index()] {
                self.enabled.clear();
                self.enabled.push(group);
                return true;
            }
            self.enabled.push(group);
            if self.enabled.len() >= to_beat {
                return false;
            }
            if self.enabled.len() == game.enabled.len() {
                return true;
            }
            self.take_in_rivals(game, group);
        }
        true
    }

    fn take_in(&mut self, group: GroupId) {
        self.work += 1;
        if group >= self.floor
            && std::mem::replace(&mut self.taken_in[group.index()], self.attempt) != self.attempt
        {
            self.open.push(group);
        }
    }

    fn take_in_all(&mut self, game: &Game<'_>, arcs: &[NetArc]) {
        arcs.iter()
            .for_each(|arc| self.take_in(game.group_of[arc.transition.index()]));
    }

    /// Whatever could disable the group, be disabled by it, or not commute with it.
    fn take_in_rivals(&mut self, game: &Game<'_>, group: GroupId) {
        let (net, members) = (game.net, game.members.get(group.index()));
        for arc in net.inputs(members[0]) {
            game.conditions
                .get(arc.place.index())
                .iter()
                .for_each(|&(rival, _)| self.take_in(rival));
        }
        let touched = members
            .iter()
            .flat_map(|&member| net.arcs_of(member))
            .map(|arc| arc.place);
        for place in touched.filter(|&place: &PlaceId| !net.observers(place).is_empty()) {
            for arcs in [
                net.producers(place),
                net.consumers(place),
                net.observers(place),
            ] {
                self.take_in_all(game, arcs);
            }
        }
    }

    /// Picks one condition that the group fails, and takes in whatever could change that.
    fn take_in_enablers(&mut self, game: &Game<'_>, group: GroupId) {
        let net = game.net;
        let enablers = |arc: &NetArc| match arc.kind {
            ArcKind::Inhibitor => [net.consumers(arc.place), net.observers(arc.place)],
            _ => [net.producers(arc.place), &[]],
        };
        let mut cheapest: Option<(usize, [&[NetArc]; 2])> = None;
        for arc in net.conditions(game.members.get(group.index())[0]) {
            self.work += 1;
            if arc.allows(game.tokens[arc.place.index()]) {
                continue;
            }
            let new = enablers(arc)
                .into_iter()
                .flatten()
                .map(|enabler| game.group_of[enabler.transition.index()]);
            let new = new.inspect(|_| self.work += 1).filter(|&other| {
                other >= self.floor && self.taken_in[other.index()] != self.attempt
            });
            let cost = new
                .map(|other| {
                    if game.is_enabled(other) {
                        COST_OF_ENABLED
                    } else {
                        1
                    }
                })
                .sum();
            if cheapest.is_none_or(|(least, _)| cost < least) {
                cheapest = Some((cost, enablers(arc)));
            }
            if cost == 0 {
                break;
            }
        }
        for arcs in cheapest.expect("a disabled group fails a condition").1 {
            self.take_in_all(game, arcs);
        }
    }
}
