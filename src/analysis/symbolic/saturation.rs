//! Saturation, after Ciardo, Lüttgen and Siminiceanu: a node is closed under all transitions that
//! touch nothing above it before any node above it is looked at.

use smallvec::{SmallVec, smallvec};

use super::forest::{Call, Edge, Edges, Forest, Link, Set};
use super::meter::Metered;
use super::step::{StepId, Steps};

/// To make room in a list is a copy of memory, which is this much faster than other work.
const EDGES_MOVED_PER_WORK: usize = 16;

/// The transitions of a net, as saturation needs them.
#[derive(Clone, Copy)]
pub(super) struct Moves<'a> {
    pub(super) steps: &'a Steps,
    /// For each level, the chains that start there.
    pub(super) starting_at: &'a [Vec<StepId>],
}

/// Tells which edges have changed since a chain was last tried on them. Time counts those tries.
struct Clock {
    now: usize,
    changed: SmallVec<[usize; 4]>,
    last_change: usize,
    chains: usize,
}

impl Clock {
    fn new(edges: usize, chains: usize) -> Self {
        Self {
            now: 0,
            changed: smallvec![0; edges],
            last_change: 0,
            chains,
        }
    }

    /// The next chain to try, until a whole round has changed nothing.
    fn next_chain(&mut self) -> Option<usize> {
        self.now += 1;
        (self.now <= self.last_change + self.chains).then(|| (self.now - 1) % self.chains)
    }

    fn is_news(&self, edge: usize) -> bool {
        self.changed[edge] + self.chains >= self.now
    }

    fn touch(&mut self, edge: usize) {
        (self.changed[edge], self.last_change) = (self.now, self.now);
    }
}

impl Moves<'_> {
    /// All that is reachable from a marking, given by level. Each firing adds `cost` to the
    /// distance, so 0 gives a plain set, and 1 the length of a shortest run to each marking.
    pub(super) fn reach(self, forest: &mut Forest, marking: &[u64], cost: u32) -> Metered<Set> {
        let mut to = Link::from(Set::LEAF);
        for (level, &tokens) in marking.iter().enumerate().rev() {
            let node = forest.node(smallvec![Edge { tokens, to }])?;
            to = self.saturate(forest, level, node, cost)?;
        }
        Ok(to.set)
    }

    /// The children of the node must be saturated already.
    fn saturate(self, forest: &mut Forest, level: usize, node: Link, cost: u32) -> Metered<Link> {
        let chains = &self.starting_at[level];
        if chains.is_empty() || node.is_empty() {
            return Ok(node);
        }
        let saturated = forest.remember(Call::Saturate(node.set, cost), |forest| {
            let mut edges = forest.open(node.set)?;
            let mut clock = Clock::new(edges.len(), chains.len());
            while let Some(chain) = clock.next_chain() {
                self.sweep(forest, level, chains[chain], cost, &mut edges, &mut clock)?;
            }
            forest.node(edges)
        })?;
        Ok(saturated.plus(node.distance))
    }

    /// Fires one chain from each edge. It goes the way that the token count goes, so that one
    /// sweep moves a whole pile of tokens.
    fn sweep(
        self,
        forest: &mut Forest,
        level: usize,
        chain: StepId,
        cost: u32,
        edges: &mut Edges,
        clock: &mut Clock,
    ) -> Metered<()> {
        let (effect, rest) = self.steps.at(chain, level);
        let mut done = 0;
        while done < edges.len() {
            forest.meter.spend(1)?;
            // New edges appear only ahead of the sweep, or where a reset puts them.
            let index = match effect.adds_tokens() {
                true => done,
                false => edges.len() - 1 - done,
            };
            done += 1;
            let edge = edges[index];
            let Some(tokens) = effect.apply(edge.tokens).filter(|_| clock.is_news(index)) else {
                continue;
            };
            let fired = self.fire(forest, level + 1, rest, edge.to.set, cost)?;
            if fired.is_empty() {
                continue;
            }
            let to = fired.plus(edge.to.distance).plus(cost);
            match edges.binary_search_by_key(&tokens, |edge| edge.tokens) {
                Ok(target) => {
                    let united = forest.union(edges[target].to, to)?;
                    if std::mem::replace(&mut edges[target].to, united) != united {
                        clock.touch(target);
                    }
                }
                Err(target) => {
                    forest
                        .meter
                        .spend((edges.len() - target) / EDGES_MOVED_PER_WORK)?;
                    edges.insert(target, Edge { tokens, to });
                    clock.changed.insert(target, 0);
                    clock.touch(target);
                }
            }
        }
        Ok(())
    }

    /// Fires the rest of a chain in a saturated set, and saturates the result.
    fn fire(
        self,
        forest: &mut Forest,
        level: usize,
        chain: StepId,
        set: Set,
        cost: u32,
    ) -> Metered<Link> {
        if chain == Steps::END {
            return Ok(set.into());
        }
        forest.remember(Call::Fire(chain, set, cost), |forest| {
            let (effect, rest) = self.steps.at(chain, level);
            let mut edges = Edges::new();
            for edge in forest.open(set)? {
                let Some(tokens) = effect.apply(edge.tokens) else {
                    continue;
                };
                let fired = self.fire(forest, level + 1, rest, edge.to.set, cost)?;
                let to = fired.plus(edge.to.distance);
                match edges.last_mut().filter(|last| last.tokens == tokens) {
                    Some(last) => last.to = forest.union(last.to, to)?,
                    None => edges.push(Edge { tokens, to }),
                }
            }
            let node = forest.node(edges)?;
            self.saturate(forest, level, node, cost)
        })
    }

    /// The markings of `within` from which a run inside it leads to `set`. Both are plain sets.
    pub(super) fn reach_backward(
        self,
        forest: &mut Forest,
        level: usize,
        set: Set,
        within: Set,
    ) -> Metered<Set> {
        if set == within || set == Set::EMPTY {
            return Ok(set);
        }
        let reached = forest.remember(Call::SaturateBackward(set, within), |forest| {
            let mut edges = forest.open(within)?;
            for edge in &mut edges {
                let child = forest.child(set, edge.tokens).set;
                let below = self.reach_backward(forest, level + 1, child, edge.to.set)?;
                edge.to = below.into();
            }
            self.saturate_backward(forest, level, edges, within)
        })?;
        Ok(reached.set)
    }

    /// There is an edge for each of `within`. Its child is saturated already, and may be empty.
    fn saturate_backward(
        self,
        forest: &mut Forest,
        level: usize,
        mut edges: Edges,
        within: Set,
    ) -> Metered<Link> {
        let chains = &self.starting_at[level];
        let mut clock = Clock::new(edges.len(), chains.len());
        while let Some(chain) = clock.next_chain() {
            forest.meter.spend(edges.len())?;
            let (effect, rest) = self.steps.at(chains[chain], level);
            for done in 0..edges.len() {
                let index = match effect.adds_tokens() {
                    true => edges.len() - 1 - done,
                    false => done,
                };
                let (edge, allowed) = (edges[index], forest.edges(within)[index].to);
                let after = effect.apply(edge.tokens).and_then(|tokens| {
                    edges.binary_search_by_key(&tokens, |edge| edge.tokens).ok()
                });
                let Some(after) = after.filter(|&after| edge.to != allowed && clock.is_news(after))
                else {
                    continue;
                };
                let target = edges[after].to.set;
                let before = self.fire_backward(forest, level + 1, rest, target, allowed.set)?;
                edges[index].to = forest.union(edge.to, before)?;
                if edges[index] != edge {
                    clock.touch(index);
                }
            }
        }
        forest.node(edges)
    }

    /// The markings of `within` from which the rest of a chain leads into `set`, saturated.
    fn fire_backward(
        self,
        forest: &mut Forest,
        level: usize,
        chain: StepId,
        set: Set,
        within: Set,
    ) -> Metered<Link> {
        if set == Set::EMPTY || (chain == Steps::END && set == within) {
            return Ok(set.into());
        }
        forest.remember(Call::FireBackward(chain, set, within), |forest| {
            let (effect, rest) = self.steps.at(chain, level);
            let mut edges = forest.open(within)?;
            for edge in &mut edges {
                let after = effect.apply(edge.tokens);
                let target = after.map_or(Set::EMPTY, |tokens| forest.child(set, tokens).set);
                edge.to = self.fire_backward(forest, level + 1, rest, target, edge.to.set)?;
            }
            if edges.iter().all(|edge| edge.to.is_empty()) {
                return Ok(Link::default());
            }
            self.saturate_backward(forest, level, edges, within)
        })
    }
}
