//! The token game, with moves that can be taken back.
//!
//! A firing costs only as much as the arcs it touches: what is enabled and the marking's
//! fingerprint are both kept up to date, never recomputed.

use std::collections::BTreeSet;
use std::hash::{BuildHasher, RandomState};

use rustc_hash::FxHashMap;

use crate::base::index::{Lists, index_type};
use crate::net::{ArcKind, Net, NetArc, PlaceId, TransitionId};

index_type!(
    /// The transitions that have the same conditions, and so are enabled together. Groups are
    /// numbered in reading order.
    GroupId
);

/// Stands for a marking. Its keys are drawn anew for each search, so two of ten million markings
/// share one with a chance below 10⁻¹⁴, whatever the net.
pub(super) type Fingerprint = [u64; 2];

pub(super) struct Game<'n> {
    pub(super) net: &'n Net,
    pub(super) tokens: Vec<u64>,
    pub(super) group_of: Vec<GroupId>,
    /// The transitions of each group, those nearest to an end first.
    pub(super) members: Lists<TransitionId>,
    /// For each place, one arc for each group that depends on it, in the order of the groups.
    pub(super) conditions: Lists<(GroupId, NetArc)>,
    pub(super) enabled: BTreeSet<GroupId>,
    /// For each group, whether nothing else can disable it or be disabled by it.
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

/// The group of each transition, and one transition for each group.
fn groups(net: &Net) -> (Vec<GroupId>, Vec<TransitionId>) {
    let mut in_order: Vec<TransitionId> = net.transitions().collect();
    in_order.sort_by_cached_key(|&transition| net.graph().rank(transition));
    let mut known: FxHashMap<Vec<(ArcKind, PlaceId, u32)>, GroupId> = FxHashMap::default();
    let (mut group_of, mut firsts) = (vec![GroupId::default(); in_order.len()], Vec::new());
    for transition in in_order {
        let conditions = net
            .conditions(transition)
            .map(|arc| (arc.kind, arc.place, arc.weight))
            .collect();
        group_of[transition.index()] = *known.entry(conditions).or_insert_with(|| {
            firsts.push(transition);
            GroupId::new(firsts.len() - 1)
        });
    }
    (group_of, firsts)
}

impl<'n> Game<'n> {
    /// Starts with no token. The `hidden` places do not count towards the fingerprint.
    pub(super) fn new(net: &'n Net, hidden: &[PlaceId]) -> Self {
        let (group_of, firsts) = groups(net);
        let mut nearest_first: Vec<TransitionId> = net.transitions().collect();
        nearest_first.sort_by_key(|&transition| net.graph().distance_to_end(transition));
        let members = Lists::new(
            firsts.len(),
            nearest_first
                .iter()
                .map(|&t| (group_of[t.index()].index(), t)),
        );
        let conditions = firsts.iter().flat_map(|&first| net.conditions(first));
        let conditions = Lists::new(
            net.place_count(),
            conditions.map(|arc| (arc.place.index(), (group_of[arc.transition.index()], *arc))),
        );
        let is_alone = |group: usize| {
            let mut arcs = members
                .get(group)
                .iter()
                .flat_map(|&transition| net.arcs_of(transition));
            net.inputs(firsts[group])
                .iter()
                .all(|arc| conditions.get(arc.place.index()).len() == 1)
                && arcs.all(|arc| net.observers(arc.place).is_empty())
        };
        let random = RandomState::new();
        let key = |place: PlaceId| {
            u128::from(random.hash_one((place, 0))) << 64 | u128::from(random.hash_one((place, 1)))
        };
        let mut keys: Vec<u128> = net.places().map(key).collect();
        hidden.iter().for_each(|place| keys[place.index()] = 0);
        let unmet = |&first: &TransitionId| {
            net.conditions(first).filter(|arc| !arc.allows(0)).count() as u32
        };
        let mut game = Self {
            net,
            tokens: vec![0; net.place_count()],
            is_uncontested: (0..firsts.len()).map(is_alone).collect(),
            unmet: firsts.iter().map(unmet).collect(),
            group_of,
            members,
            conditions,
            enabled: BTreeSet::new(),
            trail: Vec::new(),
            marked_places: 0,
            work: 0,
            keys,
            fingerprint: 0,
        };
        game.enabled = (0..firsts.len())
            .map(GroupId::new)
            .filter(|&group| game.is_enabled(group))
            .collect();
        game
    }

    pub(super) fn group_count(&self) -> usize {
        self.unmet.len()
    }

    pub(super) fn is_enabled(&self, group: GroupId) -> bool {
        self.unmet[group.index()] == 0
    }

    pub(super) fn enabled_transitions(&self) -> impl Iterator<Item = TransitionId> {
        self.enabled
            .iter()
            .flat_map(|group| self.members.get(group.index()))
            .copied()
    }

    pub(super) fn fingerprint(&self) -> Fingerprint {
        [self.fingerprint as u64, (self.fingerprint >> 64) as u64]
    }

    pub(super) fn set(&mut self, place: PlaceId, count: u64) {
        let before = std::mem::replace(&mut self.tokens[place.index()], count);
        let change = u128::from(count).wrapping_sub(u128::from(before));
        self.fingerprint = self
            .fingerprint
            .wrapping_add(change.wrapping_mul(self.keys[place.index()]));
        self.marked_places = self.marked_places + usize::from(count > 0) - usize::from(before > 0);
        let conditions = self.conditions.get(place.index());
        self.work += 1 + conditions.len();
        for (group, arc) in conditions
            .iter()
            .filter(|(_, arc)| arc.allows(before) != arc.allows(count))
        {
            let unmet = &mut self.unmet[group.index()];
            if *unmet == 0 {
                self.enabled.remove(group);
            }
            *unmet = if arc.allows(count) {
                *unmet - 1
            } else {
                *unmet + 1
            };
            if *unmet == 0 {
                self.enabled.insert(*group);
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
