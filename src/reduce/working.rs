//! The mutable net that the rules work on.
//!
//! No rule changes the inputs of a transition, so clusters are those of the original net, and only
//! outputs are stored. They are grouped by the cluster they feed. That way one arc is added or
//! removed in constant time, however wide the fork, and each cluster knows who enables it.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::{Reduction, Residual, Step, TermId, Terms};
use crate::base::index::index_type;
use crate::net::{ClusterId, Net, NetArc, PlaceId, TransitionId};

index_type!(
    /// Holds one transition of the working net. The original transitions start in the slot of
    /// their own index; a slot that a rule empties is used again.
    SlotId
);
index_type!(FeedId);

impl From<TransitionId> for SlotId {
    fn from(transition: TransitionId) -> Self {
        SlotId::new(transition.index())
    }
}

#[derive(Debug, Default)]
pub(super) struct Slot {
    pub(super) term: TermId,
    /// The first original transition with the same inputs.
    pub(super) inputs_of: TransitionId,
    pub(super) cluster: ClusterId,
    pub(super) outputs: u32,
    /// Equal for equal sets of outputs.
    pub(super) fingerprint: u64,
    /// The cluster whose places are exactly the outputs.
    pub(super) exactly_enables: Option<ClusterId>,
    pub(super) pinned: bool,
    pub(super) in_use: bool,
    feeds: SmallVec<[FeedId; 4]>,
    position_in_cluster: u32,
}

/// The outputs of one transition into one cluster.
#[derive(Debug, Default)]
struct Feed {
    slot: SlotId,
    cluster: ClusterId,
    places: SmallVec<[PlaceId; 4]>,
    position_in_slot: u32,
    /// Set if the feed marks the whole cluster and its transition is not pinned.
    position_in_enablers: Option<u32>,
}

#[derive(Debug, Default)]
pub(super) struct Cluster {
    pub(super) slots: SmallVec<[SlotId; 4]>,
    /// The feeds that unconditionally enable the cluster.
    enablers: SmallVec<[FeedId; 4]>,
    /// How many transitions put a token into the cluster.
    pub(super) feeders: u32,
    /// How many transitions mark the cluster and nothing else, and how many of those are its own.
    pub(super) exact_enablers: u32,
    pub(super) self_loops: u32,
    /// The number of output arcs of its transitions.
    pub(super) outputs: usize,
    pub(super) has_pinned: bool,
    removed: bool,
}

impl Cluster {
    pub(super) fn enabler_count(&self) -> usize {
        self.enablers.len()
    }
}

/// Up to this many items are scanned rather than looked up.
const SCAN: usize = 8;

#[derive(Debug)]
pub(crate) struct WorkingNet<'n> {
    pub(super) net: &'n Net,
    pub(super) slots: Vec<Slot>,
    pub(super) clusters: Vec<Cluster>,
    pub(super) terms: Terms,
    pub(super) steps: Vec<Step>,
    /// Clusters whose counts changed, for the strategy to drain.
    pub(super) touched: Vec<ClusterId>,
    feeds: Vec<Feed>,
    /// Holds each feed whose position in its slot is `SCAN` or more.
    later_feeds: FxHashMap<(SlotId, ClusterId), FeedId>,
    /// Holds each output whose position in its feed is `SCAN` or more.
    later_outputs: FxHashSet<(SlotId, PlaceId)>,
    free_slots: Vec<SlotId>,
    free_feeds: Vec<FeedId>,
}

fn place_fingerprint(place: PlaceId) -> u64 {
    let mixed = (place.index() as u64 + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    (mixed ^ (mixed >> 29))
        .wrapping_mul(0xbf58_476d_1ce4_e5b9)
        .rotate_left(31)
}

/// Whether the rules may assume of this cluster that its arcs are plain and its tokens unseen.
fn is_plain(net: &Net, cluster: ClusterId) -> bool {
    let unobserved = |place: PlaceId| net.observers(place).is_empty();
    let clusters = net.clusters();
    clusters
        .places(cluster)
        .iter()
        .all(|&place| net.producers(place).iter().all(NetArc::is_plain))
        && clusters
            .transitions(cluster)
            .iter()
            .flat_map(|&t| net.arcs_of(t))
            .all(|arc| arc.is_plain() && unobserved(arc.place))
}

impl<'n> WorkingNet<'n> {
    /// No rule changes or copies a transition for which `pinned` holds.
    pub(crate) fn new(net: &'n Net, pinned: impl Fn(TransitionId) -> bool) -> Self {
        let clusters = net.clusters();
        let all_plain = net.has_only_plain_arcs();
        let plain: Vec<bool> = clusters
            .ids()
            .map(|cluster| all_plain || is_plain(net, cluster))
            .collect();
        let mut working = Self {
            net,
            slots: Vec::with_capacity(net.transition_count() + 8),
            clusters: clusters.ids().map(|_| Cluster::default()).collect(),
            terms: Terms::new(net.transition_count()),
            steps: Vec::new(),
            touched: Vec::new(),
            feeds: Vec::with_capacity(net.arcs().len() / 2 + 8),
            later_feeds: FxHashMap::default(),
            later_outputs: FxHashSet::default(),
            free_slots: Vec::new(),
            free_feeds: Vec::new(),
        };
        let mut first_with_inputs: FxHashMap<Vec<PlaceId>, TransitionId> = FxHashMap::default();
        for transition in net.transitions() {
            let cluster = clusters.of(transition);
            let pinned = !plain[cluster.index()] || pinned(transition);
            let inputs_of = if clusters.is_free_choice(cluster) {
                clusters.transitions(cluster)[0]
            } else {
                *first_with_inputs
                    .entry(net.inputs(transition).iter().map(|arc| arc.place).collect())
                    .or_insert(transition)
            };
            let slot = working.add_slot(TermId::new(transition.index()), inputs_of);
            working.slots[slot.index()].pinned = pinned;
            working.clusters[cluster.index()].has_pinned |= pinned;
            for arc in net.outputs(transition) {
                working.add_output(slot, arc.place);
            }
            working.settle(slot);
            working.touched.clear();
        }
        working
    }

    pub(super) fn slot(&self, slot: SlotId) -> &Slot {
        &self.slots[slot.index()]
    }

    pub(super) fn cluster(&self, cluster: ClusterId) -> &Cluster {
        &self.clusters[cluster.index()]
    }

    pub(super) fn outputs(&self, slot: SlotId) -> impl Iterator<Item = PlaceId> {
        self.slot(slot)
            .feeds
            .iter()
            .flat_map(|feed| &self.feeds[feed.index()].places)
            .copied()
    }

    /// The transitions, pinned ones aside, that unconditionally enable the cluster.
    pub(super) fn enablers(&self, cluster: ClusterId) -> impl Iterator<Item = SlotId> {
        self.cluster(cluster)
            .enablers
            .iter()
            .map(|feed| self.feeds[feed.index()].slot)
    }

    fn feed(&self, slot: SlotId, cluster: ClusterId) -> Option<FeedId> {
        let feeds = &self.slot(slot).feeds;
        let early = feeds
            .iter()
            .take(SCAN)
            .copied()
            .find(|feed| self.feeds[feed.index()].cluster == cluster);
        early.or_else(|| {
            if feeds.len() > SCAN {
                self.later_feeds.get(&(slot, cluster)).copied()
            } else {
                None
            }
        })
    }

    pub(super) fn enables(&self, slot: SlotId, cluster: ClusterId) -> bool {
        self.feed(slot, cluster).is_some_and(|feed| {
            self.feeds[feed.index()].places.len() == self.net.clusters().places(cluster).len()
        })
    }

    pub(super) fn marks(&self, slot: SlotId, place: PlaceId) -> bool {
        self.feed(slot, self.net.clusters().of(place))
            .is_some_and(|feed| {
                let places = &self.feeds[feed.index()].places;
                places.iter().take(SCAN).any(|&early| early == place)
                    || places.len() > SCAN && self.later_outputs.contains(&(slot, place))
            })
    }

    pub(super) fn add_slot(&mut self, term: TermId, inputs_of: TransitionId) -> SlotId {
        let id = self.free_slots.pop().unwrap_or_else(|| {
            self.slots.push(Slot::default());
            SlotId::new(self.slots.len() - 1)
        });
        let cluster = self.net.clusters().of(inputs_of);
        let members = &mut self.clusters[cluster.index()].slots;
        self.slots[id.index()] = Slot {
            term,
            inputs_of,
            cluster,
            in_use: true,
            position_in_cluster: members.len() as u32,
            ..Slot::default()
        };
        members.push(id);
        id
    }

    pub(super) fn remove_slot(&mut self, id: SlotId) {
        while let Some(&feed) = self.slot(id).feeds.last() {
            self.remove_feed(feed);
        }
        self.settle(id);
        let slot = &mut self.slots[id.index()];
        slot.in_use = false;
        let position = slot.position_in_cluster;
        let members = &mut self.clusters[slot.cluster.index()].slots;
        members.swap_remove(position as usize);
        if let Some(moved) = members.get(position as usize) {
            self.slots[moved.index()].position_in_cluster = position;
        }
        self.free_slots.push(id);
    }

    pub(super) fn remove_cluster(&mut self, cluster: ClusterId) {
        while let Some(&slot) = self.cluster(cluster).slots.last() {
            self.remove_slot(slot);
        }
        self.clusters[cluster.index()].removed = true;
    }

    /// The place must not be an output yet. Call [`Self::settle`] after the last change.
    pub(super) fn add_output(&mut self, id: SlotId, place: PlaceId) {
        let cluster = self.net.clusters().of(place);
        let feed_id = self
            .feed(id, cluster)
            .unwrap_or_else(|| self.add_feed(id, cluster));
        let (slot, feed) = (
            &mut self.slots[id.index()],
            &mut self.feeds[feed_id.index()],
        );
        if feed.places.len() >= SCAN {
            self.later_outputs.insert((id, place));
        }
        feed.places.push(place);
        slot.outputs += 1;
        slot.fingerprint ^= place_fingerprint(place);
        self.clusters[slot.cluster.index()].outputs += 1;
        if !slot.pinned && feed.places.len() == self.net.clusters().places(cluster).len() {
            let enablers = &mut self.clusters[cluster.index()].enablers;
            feed.position_in_enablers = Some(enablers.len() as u32);
            enablers.push(feed_id);
            self.touched.push(cluster);
        }
    }

    fn add_feed(&mut self, slot: SlotId, cluster: ClusterId) -> FeedId {
        let id = self.free_feeds.pop().unwrap_or_else(|| {
            self.feeds.push(Feed::default());
            FeedId::new(self.feeds.len() - 1)
        });
        let feeds = &mut self.slots[slot.index()].feeds;
        if feeds.len() >= SCAN {
            self.later_feeds.insert((slot, cluster), id);
        }
        self.feeds[id.index()] = Feed {
            slot,
            cluster,
            position_in_slot: feeds.len() as u32,
            ..Feed::default()
        };
        feeds.push(id);
        self.clusters[cluster.index()].feeders += 1;
        id
    }

    /// Call [`Self::settle`] after the last change.
    pub(super) fn remove_outputs_into(&mut self, slot: SlotId, cluster: ClusterId) {
        if let Some(feed) = self.feed(slot, cluster) {
            self.remove_feed(feed);
        }
    }

    fn remove_feed(&mut self, id: FeedId) {
        let feed = std::mem::take(&mut self.feeds[id.index()]);
        let slot = &mut self.slots[feed.slot.index()];
        for (position, &place) in feed.places.iter().enumerate() {
            slot.fingerprint ^= place_fingerprint(place);
            if position >= SCAN {
                self.later_outputs.remove(&(feed.slot, place));
            }
        }
        slot.outputs -= feed.places.len() as u32;
        self.clusters[slot.cluster.index()].outputs -= feed.places.len();

        let position = feed.position_in_slot as usize;
        if position >= SCAN {
            self.later_feeds.remove(&(feed.slot, feed.cluster));
        }
        slot.feeds.swap_remove(position);
        if let Some(moved) = slot.feeds.get(position) {
            let moved = &mut self.feeds[moved.index()];
            if position < SCAN && moved.position_in_slot as usize >= SCAN {
                self.later_feeds.remove(&(feed.slot, moved.cluster));
            }
            moved.position_in_slot = feed.position_in_slot;
        }

        let cluster = &mut self.clusters[feed.cluster.index()];
        cluster.feeders -= 1;
        if let Some(position) = feed.position_in_enablers {
            cluster.enablers.swap_remove(position as usize);
            if let Some(moved) = cluster.enablers.get(position as usize) {
                self.feeds[moved.index()].position_in_enablers = Some(position);
            }
        }
        self.touched.push(feed.cluster);
        self.free_feeds.push(id);
    }

    /// Brings the counts of exact enablers up to date after the slot's outputs changed.
    pub(super) fn settle(&mut self, id: SlotId) {
        let slot = &mut self.slots[id.index()];
        let now = match slot.feeds[..] {
            [only] => self.feeds[only.index()]
                .position_in_enablers
                .map(|_| self.feeds[only.index()].cluster),
            _ => None,
        };
        for (target, change) in [
            (std::mem::replace(&mut slot.exactly_enables, now), -1),
            (now, 1),
        ] {
            let Some(target) = target else { continue };
            let cluster = &mut self.clusters[target.index()];
            cluster.exact_enablers = cluster.exact_enablers.wrapping_add_signed(change);
            if target == slot.cluster {
                cluster.self_loops = cluster.self_loops.wrapping_add_signed(change);
            }
            self.touched.push(target);
        }
        self.touched.push(slot.cluster);
    }

    /// The net as it is now.
    pub(crate) fn residual(&self) -> Residual {
        let clusters = self.net.clusters();
        let places: Vec<PlaceId> = self
            .net
            .places()
            .filter(|&place| !self.cluster(clusters.of(place)).removed)
            .collect();
        let mut renumbered = vec![PlaceId::default(); self.net.place_count()];
        for (index, place) in places.iter().enumerate() {
            renumbered[place.index()] = PlaceId::new(index);
        }
        let (mut transitions, mut arcs) = (Vec::new(), Vec::new());
        for (index, slot) in self
            .slots
            .iter()
            .enumerate()
            .filter(|(_, slot)| slot.in_use)
        {
            let transition = TransitionId::new(transitions.len());
            transitions.push(slot.term);
            let moved = |arc: &NetArc| NetArc {
                transition,
                place: renumbered[arc.place.index()],
                ..*arc
            };
            if slot.pinned {
                arcs.extend(self.net.arcs_of(TransitionId::new(index)).iter().map(moved));
            } else {
                arcs.extend(self.net.inputs(slot.inputs_of).iter().map(moved));
                arcs.extend(
                    self.outputs(SlotId::new(index))
                        .map(|place| NetArc::output(transition, renumbered[place.index()])),
                );
            }
        }
        Residual {
            net: Net::new(places.len(), transitions.len(), arcs),
            places,
            transitions,
        }
    }

    pub(crate) fn finish(self) -> Reduction {
        let residual = self.residual();
        Reduction {
            terms: self.terms,
            steps: self.steps,
            residual,
            gave_up: false,
        }
    }
}
