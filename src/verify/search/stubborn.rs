//! Strong stubborn sets: the few enabled transitions that are enough to try in a marking.
//!
//! Trying only those keeps every dead marking, whether one stays reachable from everywhere, and,
//! where it does, which transitions can fire.

use super::game::{Game, GateId, allows, conditions_of};
use crate::net::{ArcKind, NetArc, PlaceId, TransitionId};

/// How many enabled gates are tried as the seed of a set.
const MOST_SEEDS: usize = 8;

pub(super) struct Stubborn {
    /// The number of the last attempt that took in each gate.
    taken_in: Vec<u64>,
    attempt: u64,
    open: Vec<GateId>,
    enabled: Vec<GateId>,
    best: Vec<GateId>,
    /// A measure of the time spent.
    pub(super) work: usize,
}

impl Stubborn {
    pub(super) fn new(game: &Game<'_>) -> Self {
        let taken_in = vec![0; game.gate_count()];
        Self { taken_in, attempt: 0, open: Vec::new(), enabled: Vec::new(), best: Vec::new(), work: 0 }
    }

    /// Appends the transitions to try. There are none only if the marking is dead.
    pub(super) fn choose(&mut self, game: &Game<'_>, moves: &mut Vec<TransitionId>) {
        self.best.clear();
        self.best.extend(game.uncontested.first());
        for &seed in game.contested.iter().take(MOST_SEEDS) {
            if self.best.len() == 1 {
                break;
            }
            let to_beat = if self.best.is_empty() { usize::MAX } else { self.best.len() };
            if self.close(game, seed, to_beat) {
                std::mem::swap(&mut self.best, &mut self.enabled);
            }
        }
        self.best.sort_unstable();
        moves.extend(self.best.iter().flat_map(|gate| game.members.get(gate.index())));
    }

    /// Grows a set from the seed. Gives up, with `false`, once it has `to_beat` enabled gates.
    fn close(&mut self, game: &Game<'_>, seed: GateId, to_beat: usize) -> bool {
        self.attempt += 1;
        self.open.clear();
        self.enabled.clear();
        self.take_in(seed);
        while let Some(gate) = self.open.pop() {
            if !game.is_enabled(gate) {
                self.take_in_enablers(game, gate);
                continue;
            }
            self.enabled.push(gate);
            if self.enabled.len() >= to_beat {
                return false;
            }
            if self.enabled.len() == game.contested.len() {
                return true;
            }
            self.take_in_rivals(game, gate);
        }
        true
    }

    fn take_in(&mut self, gate: GateId) {
        self.work += 1;
        if std::mem::replace(&mut self.taken_in[gate.index()], self.attempt) != self.attempt {
            self.open.push(gate);
        }
    }

    fn take_in_all(&mut self, game: &Game<'_>, arcs: &[NetArc]) {
        arcs.iter().for_each(|arc| self.take_in(game.gate_of[arc.transition.index()]));
    }

    /// Whatever could disable the gate, be disabled by it, or not commute with it.
    fn take_in_rivals(&mut self, game: &Game<'_>, gate: GateId) {
        let (net, members) = (game.net, game.members.get(gate.index()));
        for arc in net.inputs(members[0]) {
            game.conditions.get(arc.place.index()).iter().for_each(|&(rival, _)| self.take_in(rival));
        }
        let touched = members.iter().flat_map(|&member| net.arcs_of(member)).map(|arc| arc.place);
        for place in touched.filter(|&place: &PlaceId| !net.observers(place).is_empty()) {
            for arcs in [net.producers(place), net.consumers(place), net.observers(place)] {
                self.take_in_all(game, arcs);
            }
        }
    }

    /// Picks one condition that the gate fails, and takes in whatever could change that.
    fn take_in_enablers(&mut self, game: &Game<'_>, gate: GateId) {
        let net = game.net;
        let menders = |arc: &NetArc| match arc.kind {
            ArcKind::Inhibitor => [net.consumers(arc.place), net.observers(arc.place)],
            _ => [net.producers(arc.place), &[]],
        };
        let mut cheapest: Option<(usize, [&[NetArc]; 2])> = None;
        for arc in conditions_of(net, game.members.get(gate.index())[0]) {
            self.work += 1;
            if allows(arc, game.tokens[arc.place.index()]) {
                continue;
            }
            let new = menders(arc).into_iter().flatten().map(|mender| game.gate_of[mender.transition.index()]);
            let new = new.inspect(|_| self.work += 1).filter(|other| self.taken_in[other.index()] != self.attempt);
            let cost = new.map(|other| if game.is_enabled(other) { 16 } else { 1 }).sum();
            if cheapest.is_none_or(|(least, _)| cost < least) {
                cheapest = Some((cost, menders(arc)));
            }
            if cost == 0 {
                break;
            }
        }
        for arcs in cheapest.expect("a disabled gate fails a condition").1 {
            self.take_in_all(game, arcs);
        }
    }
}
