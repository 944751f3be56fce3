//! The token game, with moves that can be taken back.
//!
//! A firing costs only as much as the arcs it touches: what is enabled and the marking's
//! fingerprint are both kept up to date, never recomputed.

use std::collections::BTreeSet;
use std::hash::{BuildHasher, RandomState};

use rustc_hash::FxHashMap;

use crate::index::{Lists, index_type};
use crate::net::{ArcKind, Net, NetArc, PlaceId, TransitionId};

index_type!(
    /// The transitions that have the same conditions, and so are enabled together. Gates are
    /// numbered in reading order.
    GateId
);

/// Stands for a marking. Its keys are drawn anew for each search, so two of ten million markings
/// share one with a chance below 10⁻¹⁴, whatever the net.
pub(super) type Fingerprint = [u64; 2];

pub(super) struct Game<'n> {
    pub(super) net: &'n Net,
    pub(super) tokens: Vec<u64>,
    pub(super) gate_of: Vec<GateId>,
    /// The transitions of each gate, those nearest to an end first.
    pub(super) members: Lists<TransitionId>,
    /// For each place, one arc for each gate that depends on it, in the order of the gates.
    pub(super) conditions: Lists<(GateId, NetArc)>,
    pub(super) enabled: BTreeSet<GateId>,
    /// For each gate, whether nothing else can disable it or be disabled by it.
    pub(super) is_uncontested: Vec<bool>,
    /// The place and the former count of each change.
    pub(super) trail: Vec<(PlaceId, u64)>,
    pub(super) marked_places: usize,
    /// A measure of the time spent.
    pub(super) work: usize,
    unmet: Vec<u32>,
    keys: Vec<u128>,
    fingerprint: u128,
}

/// Whether this many tokens on its place let the arc's transition fire.
pub(in crate::verify) fn allows(arc: &NetArc, tokens: u64) -> bool {
    match arc.kind {
        ArcKind::Input | ArcKind::Read => tokens >= u64::from(arc.weight),
        ArcKind::Inhibitor => tokens < u64::from(arc.weight),
        ArcKind::Output | ArcKind::Reset => true,
    }
}

pub(super) fn conditions_of(net: &Net, transition: TransitionId) -> impl Iterator<Item = &NetArc> + Clone {
    net.inputs(transition).iter().chain(net.special_arcs(transition).iter().filter(|arc| arc.kind != ArcKind::Reset))
}

/// The gate of each transition, and one transition for each gate.
fn gates(net: &Net) -> (Vec<GateId>, Vec<TransitionId>) {
    let mut in_order: Vec<TransitionId> = net.transitions().collect();
    in_order.sort_by_cached_key(|&transition| net.graph().rank(transition));
    let mut known: FxHashMap<Vec<(ArcKind, PlaceId, u32)>, GateId> = FxHashMap::default();
    let (mut gate_of, mut firsts) = (vec![GateId::default(); in_order.len()], Vec::new());
    for transition in in_order {
        let conditions = conditions_of(net, transition).map(|arc| (arc.kind, arc.place, arc.weight)).collect();
        gate_of[transition.index()] = *known.entry(conditions).or_insert_with(|| {
            firsts.push(transition);
            GateId::new(firsts.len() - 1)
        });
    }
    (gate_of, firsts)
}

impl<'n> Game<'n> {
    /// Starts with no token. The `hidden` places do not count towards the fingerprint.
    pub(super) fn new(net: &'n Net, hidden: &[PlaceId]) -> Self {
        let (gate_of, firsts) = gates(net);
        let mut nearest_first: Vec<TransitionId> = net.transitions().collect();
        nearest_first.sort_by_key(|&transition| net.graph().distance_to_end(transition));
        let members = Lists::new(firsts.len(), nearest_first.iter().map(|&t| (gate_of[t.index()].index(), t)));
        let conditions = firsts.iter().flat_map(|&first| conditions_of(net, first));
        let conditions = Lists::new(
            net.place_count(),
            conditions.map(|arc| (arc.place.index(), (gate_of[arc.transition.index()], *arc))),
        );
        let is_alone = |gate: usize| {
            let mut arcs = members.get(gate).iter().flat_map(|&transition| net.arcs_of(transition));
            net.inputs(firsts[gate]).iter().all(|arc| conditions.get(arc.place.index()).len() == 1)
                && arcs.all(|arc| net.observers(arc.place).is_empty())
        };
        let random = RandomState::new();
        let key =
            |place: PlaceId| u128::from(random.hash_one((place, 0))) << 64 | u128::from(random.hash_one((place, 1)));
        let mut keys: Vec<u128> = net.places().map(key).collect();
        hidden.iter().for_each(|place| keys[place.index()] = 0);
        let unmet = |&first: &TransitionId| conditions_of(net, first).filter(|arc| !allows(arc, 0)).count() as u32;
        let mut game = Self {
            net,
            tokens: vec![0; net.place_count()],
            is_uncontested: (0..firsts.len()).map(is_alone).collect(),
            unmet: firsts.iter().map(unmet).collect(),
            gate_of,
            members,
            conditions,
            enabled: BTreeSet::new(),
            trail: Vec::new(),
            marked_places: 0,
            work: 0,
            keys,
            fingerprint: 0,
        };
        game.enabled = (0..firsts.len()).map(GateId::new).filter(|&gate| game.is_enabled(gate)).collect();
        game
    }

    pub(super) fn gate_count(&self) -> usize {
        self.unmet.len()
    }

    pub(super) fn is_enabled(&self, gate: GateId) -> bool {
        self.unmet[gate.index()] == 0
    }

    pub(super) fn fingerprint(&self) -> Fingerprint {
        [self.fingerprint as u64, (self.fingerprint >> 64) as u64]
    }

    pub(super) fn set(&mut self, place: PlaceId, count: u64) {
        let before = std::mem::replace(&mut self.tokens[place.index()], count);
        let change = u128::from(count).wrapping_sub(u128::from(before));
        self.fingerprint = self.fingerprint.wrapping_add(change.wrapping_mul(self.keys[place.index()]));
        self.marked_places = self.marked_places + usize::from(count > 0) - usize::from(before > 0);
        let conditions = self.conditions.get(place.index());
        self.work += 1 + conditions.len();
        for (gate, arc) in conditions.iter().filter(|(_, arc)| allows(arc, before) != allows(arc, count)) {
            let unmet = &mut self.unmet[gate.index()];
            if *unmet == 0 {
                self.enabled.remove(gate);
            }
            *unmet = if allows(arc, count) { *unmet - 1 } else { *unmet + 1 };
            if *unmet == 0 {
                self.enabled.insert(*gate);
            }
        }
    }

    pub(super) fn fire(&mut self, transition: TransitionId) {
        for arc in self.net.effects(transition) {
            let before = self.tokens[arc.place.index()];
            self.trail.push((arc.place, before));
            self.set(arc.place, arc.applied_to(before));
        }
    }

    /// Takes back firings until the trail has this length.
    pub(super) fn undo(&mut self, length: usize) {
        while self.trail.len() > length {
            let (place, count) = self.trail.pop().expect("the trail is longer than that");
            self.set(place, count);
        }
    }
}
