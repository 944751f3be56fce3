//! The order in which the rules are applied.
//!
//! Transitions are merged as soon as they are alike. All else is a [`Move`] at one cluster, and the
//! cheapest move goes first. docs/internals/soundness.md shows that this ends on every net, and
//! that it takes every sound free-choice net to one transition.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use super::rules::Changed;
use super::shapes::Shapes;
use super::{Pins, Reduction, Rule, SlotId, WorkingNet};
use crate::base::cancel::{Cancel, Cancellable};
use crate::net::{ClusterId, Net, Node, Scope};

/// Eliminating the states of a large, densely connected state machine takes cubic time, though a
/// search decides it at once. So past this many arcs written, or this many more transitions than
/// the net had, the residual is left to the search.
const BASE_WORK: usize = 4_000_000;
const WORK_PER_ELEMENT: usize = 16;
const MOST_NEW_TRANSITIONS: usize = 150_000;

/// Where the rules cannot finish anyway, a move may add at most this many transitions.
const MOST_GROWTH: usize = 4;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Move {
    /// Fold the cluster's self-loop into its other transitions.
    Iterate,
    /// Shortcut every transition that marks the cluster, so that it disappears.
    Remove,
    /// The cluster has one transition: d-shortcut all that enable it, though it stays.
    PassSingle,
    /// The cluster is a choice: shortcut the transitions of other choices that mark it and nothing
    /// else, though it stays.
    PassChoice,
}

/// Moves are queued by the logarithm of their cost, in three tiers of this many levels.
const TIER: usize = 40;
/// Choices wait a little, so that their branches merge first and terms read `a ; (b | c)`.
const CHOICE_DELAY: usize = 3;

/// Applies the rules until none of the strategy's moves is left.
pub(crate) fn reduce(net: &Net, cancel: &Cancel) -> Cancellable<Reduction> {
    reduce_unpinned(net, |_| false, Moves::All, cancel)
}

/// Applies the rules that keep the verdict in this scope.
pub(crate) fn reduce_in_scope(net: &Net, scope: &Scope, cancel: &Cancel) -> Cancellable<Reduction> {
    if scope.workflow.is_some() {
        return reduce(net, cancel);
    }
    // A search has to follow in any case, so the net must not grow.
    let pins = Pins::new(net, scope);
    reduce_unpinned(net, |node| pins.contains(node), Moves::Removals, cancel)
}

/// Which moves a reduction may make. Each allows those before it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Moves {
    Merges,
    /// Iterations, and shortcuts that make their cluster disappear and the net hardly grow.
    Removals,
    All,
}

/// Like [`reduce`], but leaves each pinned transition as it is, and takes no shortcut through a
/// pinned place.
pub(crate) fn reduce_unpinned(
    net: &Net,
    pinned: impl Fn(Node) -> bool,
    moves: Moves,
    cancel: &Cancel,
) -> Cancellable<Reduction> {
    let clusters = net.clusters().ids().count();
    let mut strategy = Strategy {
        working: WorkingNet::new(net, |transition| pinned(transition.into())),
        moves,
        may_grow: moves == Moves::All && net.is_plain_free_choice(),
        queues: [const { VecDeque::new() }; 3 * TIER],
        occupied_levels: 0,
        queued_at: vec![None; clusters],
        frozen: vec![false; clusters],
        shapes: Shapes::new(net.transition_count()),
        lineage: (0..net.transition_count() as u32).collect(),
        lineages: net.transition_count() as u32,
        passed: FxHashSet::default(),
        work_left: BASE_WORK + WORK_PER_ELEMENT * net.size(),
        gave_up: false,
    };
    for place in net.places().filter(|&place| pinned(place.into())) {
        strategy.frozen[net.clusters().of(place).index()] = true;
    }
    net.transitions()
        .for_each(|transition| strategy.merge_with_twin(transition.into()));
    strategy.working.touched = net.clusters().ids().collect();
    while let Some((cluster, chosen)) = strategy.next_move() {
        cancel.check()?;
        strategy.make(cluster, chosen);
    }
    Ok(Reduction {
        gave_up: strategy.gave_up,
        ..strategy.working.finish()
    })
}

struct Strategy<'n> {
    working: WorkingNet<'n>,
    moves: Moves,
    may_grow: bool,
    queues: [VecDeque<ClusterId>; 3 * TIER],
    /// One bit for each queue that is not empty.
    occupied_levels: u128,
    queued_at: Vec<Option<u8>>,
    /// Clusters at which a shortcut would lose a token or run in a circle. In a free-choice net
    /// each of them proves unsoundness. Those with a pinned place are here too.
    frozen: Vec<bool>,
    shapes: Shapes,
    /// A transition keeps its lineage through d-shortcuts, and gets a new one at each choice.
    lineage: Vec<u32>,
    lineages: u32,
    /// The clusters that each lineage has passed without removing them.
    passed: FxHashSet<(u32, ClusterId)>,
    work_left: usize,
    gave_up: bool,
}

impl Strategy<'_> {
    /// The move at this cluster, its cost and its level in the queue, in constant time.
    fn plan(&self, id: ClusterId) -> Option<(Move, usize, usize)> {
        let cluster = self.working.cluster(id);
        let (choices, enablers) = (cluster.slots.len(), cluster.enabler_count());
        if choices == 0 || enablers == 0 || self.working.check_open(id).is_err() {
            return None;
        }
        let exact = cluster.exact_enablers as usize;
        let (chosen, cost, offset) = if cluster.self_loops > 0 && choices > 1 {
            (Move::Iterate, choices, 0)
        } else if self.frozen[id.index()] {
            return None;
        } else if choices == 1 {
            let (chosen, offset) = if enablers == cluster.feeders as usize {
                (Move::Remove, 0)
            } else {
                (Move::PassSingle, TIER)
            };
            (chosen, enablers * cluster.outputs, offset)
        } else if exact == 0 || !self.may_grow && (exact - 1) * (choices - 1) > MOST_GROWTH {
            return None;
        } else if exact == cluster.feeders as usize {
            (Move::Remove, exact * cluster.outputs, CHOICE_DELAY)
        } else if self.may_grow || choices <= MOST_GROWTH {
            (Move::PassChoice, exact * cluster.outputs, 2 * TIER)
        } else {
            return None;
        };
        let needs = if matches!(chosen, Move::Iterate | Move::Remove) {
            Moves::Removals
        } else {
            Moves::All
        };
        (needs <= self.moves).then(|| {
            (
                chosen,
                cost,
                offset + cost.clamp(1, u32::MAX as usize).ilog2() as usize,
            )
        })
    }

    fn enqueue(&mut self, cluster: ClusterId, level: usize) {
        if self.queued_at[cluster.index()].is_none_or(|queued| level < usize::from(queued)) {
            self.queued_at[cluster.index()] = Some(level as u8);
            self.queues[level].push_back(cluster);
            self.occupied_levels |= 1 << level;
        }
    }

    fn has_grown_too_much(&self) -> bool {
        self.working.slots.len() > self.working.net.transition_count() + MOST_NEW_TRANSITIONS
    }

    fn next_move(&mut self) -> Option<(ClusterId, Move)> {
        let mut touched = std::mem::take(&mut self.working.touched);
        touched.dedup();
        for cluster in touched.drain(..) {
            if let Some((_, _, level)) = self.plan(cluster) {
                self.enqueue(cluster, level);
            }
        }
        self.working.touched = touched;
        while self.occupied_levels != 0 {
            let level = self.occupied_levels.trailing_zeros() as usize;
            let Some(cluster) = self.queues[level].pop_front() else {
                self.occupied_levels &= !(1 << level);
                continue;
            };
            if self.queued_at[cluster.index()]
                .take_if(|queued| usize::from(*queued) == level)
                .is_none()
            {
                continue;
            }
            match self.plan(cluster) {
                Some((_, _, now)) if now > level => self.enqueue(cluster, now),
                Some((chosen, cost, _)) if cost <= self.work_left && !self.has_grown_too_much() => {
                    self.work_left -= cost;
                    return Some((cluster, chosen));
                }
                Some(_) => {
                    self.gave_up = true;
                    return None;
                }
                None => {}
            }
        }
        None
    }

    fn make(&mut self, cluster: ClusterId, chosen: Move) {
        let working = &self.working;
        let is_own = |slot: SlotId| working.slot(slot).cluster == cluster;
        if chosen == Move::Iterate {
            let mut own = working.cluster(cluster).slots.iter().copied();
            let self_loop = own.find(|&slot| working.slot(slot).exactly_enables == Some(cluster));
            self.working.perform(Rule::Iteration(
                self_loop.expect("the cluster counts a self-loop"),
            ));
            return;
        }
        // A lone transition stays lone unless a cluster disappears for it; termination rests on
        // that.
        let passes_choice = |slot: SlotId| {
            working.slot(slot).exactly_enables == Some(cluster)
                && working.cluster(working.slot(slot).cluster).slots.len() > 1
        };
        let mut enablers: Changed = working
            .enablers(cluster)
            .filter(|&slot| chosen != Move::PassChoice || passes_choice(slot))
            .collect();
        let circles = |slot: SlotId| {
            chosen == Move::PassSingle
                && self.passed.contains(&(self.lineage[slot.index()], cluster))
        };
        if working.enablers(cluster).any(is_own)
            || enablers
                .iter()
                .any(|&slot| circles(slot) || working.overlap(slot, cluster).is_some())
        {
            self.frozen[cluster.index()] = true;
            return;
        }
        enablers.sort_unstable();
        // Merges wait until all enablers are done, since they could empty a slot still on the list.
        let mut changed = Changed::new();
        for slot in enablers {
            let fused = self.working.perform(Rule::Shortcut(slot, cluster));
            if fused.len() > 1 {
                self.lineage.resize(self.working.slots.len(), 0);
                for branch in &fused {
                    self.lineage[branch.index()] = self.lineages;
                    self.lineages += 1;
                }
            } else if chosen == Move::PassSingle {
                self.passed.insert((self.lineage[slot.index()], cluster));
            }
            changed.extend(fused);
        }
        changed
            .into_iter()
            .for_each(|slot| self.merge_with_twin(slot));
    }

    fn merge_with_twin(&mut self, id: SlotId) {
        let slot = self.working.slot(id);
        if !slot.in_use || slot.pinned || self.working.cluster(slot.cluster).slots.len() == 1 {
            return;
        }
        let twin = self.shapes.last_like(id, &self.working);
        let rule = Rule::Merge(*twin, id);
        if self.working.slot(*twin).in_use && self.working.check(rule).is_ok() {
            self.working.perform(rule);
        } else {
            *twin = id;
        }
    }
}
