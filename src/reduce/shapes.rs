//! Finds, in constant time, a transition that may have the same inputs and outputs as another.

use rustc_hash::FxHashMap;

use super::{SlotId, WorkingNet};
use crate::net::TransitionId;

/// Most choices have no more branches than this. Their shapes lie beside those of their
/// neighbours, since in a large net each look into a hash table is a cache miss.
const NEARBY: usize = 3;

#[derive(Clone, Copy, Default)]
struct Nearby {
    fingerprints: [u64; NEARBY],
    slots: [SlotId; NEARBY],
    count: u8,
    has_more: bool,
}

/// For a set of inputs and a fingerprint of outputs, the last slot seen with them.
pub(super) struct Shapes {
    /// Indexed by the first transition with these inputs.
    nearby: Vec<Nearby>,
    more: FxHashMap<(TransitionId, u64), SlotId>,
}

impl Shapes {
    pub(super) fn new(transitions: usize) -> Self {
        Self {
            nearby: vec![Nearby::default(); transitions],
            more: FxHashMap::default(),
        }
    }

    /// The last slot seen with the shape of `id`, which may have changed since. If there is none,
    /// that is now `id`.
    pub(super) fn last_like(&mut self, id: SlotId, working: &WorkingNet<'_>) -> &mut SlotId {
        let key = (working.slot(id).inputs_of, working.slot(id).fingerprint);
        let (inputs, fingerprint) = key;
        let nearby = &mut self.nearby[inputs.index()];
        let count = usize::from(nearby.count);
        if let Some(at) = (0..count).find(|&at| nearby.fingerprints[at] == fingerprint) {
            return &mut nearby.slots[at];
        }
        let is_outdated = |at: usize| {
            let slot = working.slot(nearby.slots[at]);
            !slot.in_use || (slot.inputs_of, slot.fingerprint) != (inputs, nearby.fingerprints[at])
        };
        let unused = (count < NEARBY).then_some(count);
        match unused.or_else(|| (0..NEARBY).find(|&at| is_outdated(at))) {
            Some(at) if !(nearby.has_more && self.more.contains_key(&key)) => {
                nearby.count = count.max(at + 1) as u8;
                nearby.fingerprints[at] = fingerprint;
                nearby.slots[at] = id;
                &mut nearby.slots[at]
            }
            _ => {
                nearby.has_more = true;
                self.more.entry(key).or_insert(id)
            }
        }
    }
}
