//! Shortest runs to the markings of a set, read off the diagram of distances.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::forest::{Link, Set};
use super::meter::{Halt, Metered};
use super::space::Space;
use super::step::StepId;
use crate::net::{ArcKind, Marking, Net, NetArc, TransitionId};

/// A net that passes the cap may well be bounded, and its distances far more costly than its
/// markings. So the search for growth gets a few times the work of finding those, and no more.
const GROWTH_WORK_FACTOR: usize = 16;
const LEAST_GROWTH_WORK: usize = 200_000;

/// Firings from the initial marking, and the marking after them.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Run {
    pub(crate) trace: Vec<TransitionId>,
    pub(crate) marking: Marking,
    /// If the marking strictly covers an earlier one, the number of firings before that one.
    pub(crate) repeat_from: Option<usize>,
}

/// One way down the diagram, in the search for the marking before a firing.
#[derive(Clone)]
struct Descent {
    at: Link,
    /// The levels at which it differs from the marking after the firing, with its tokens there.
    changes: SmallVec<[(usize, u64); 4]>,
}

impl Space<'_> {
    fn distances(&mut self) -> Metered<Set> {
        self.saturate(&self.initial.clone(), 1)
    }

    /// The reachable markings of the set, with their distances from the initial marking.
    fn with_distances(&mut self, set: Set) -> Metered<Link> {
        let (distances, reachable) = (self.distances()?, self.reachable()?);
        let others = self.difference(reachable, set)?;
        self.forest.difference(distances, others)
    }

    /// A marking of the set with the least distance, by level. Each node has an edge of distance 0.
    pub(super) fn nearest(&self, mut set: Set) -> Vec<u64> {
        let mut marking = Vec::new();
        while let Some(edge) = self.forest.edges(set).iter().find(|e| e.to.distance == 0) {
            marking.push(edge.tokens);
            set = edge.to.set;
        }
        marking
    }

    /// A marking of the set that takes the most firings to reach.
    fn farthest(&mut self, set: Set) -> Metered<Marking> {
        let mut set = self.with_distances(set)?.set;
        let mut longest: FxHashMap<Set, u64> = FxHashMap::default();
        let through =
            |to: Link, longest: &FxHashMap<Set, u64>| u64::from(to.distance) + longest[&to.set];
        for node in self.forest.levels(set)?.into_iter().rev().flatten() {
            let edges = self.forest.edges(node).iter();
            let most = edges.map(|edge| through(edge.to, &longest)).max();
            longest.insert(node, most.unwrap_or(0));
        }
        let mut marking = Vec::new();
        let edges = |set| self.forest.edges(set).iter();
        while let Some(edge) = edges(set).max_by_key(|edge| through(edge.to, &longest)) {
            marking.push(edge.tokens);
            set = edge.to.set;
        }
        Ok(self.marking(&marking))
    }

    /// A shortest run to a marking of the set, which must have a reachable one.
    pub(in crate::analysis) fn run_to(&mut self, set: Set) -> Metered<Run> {
        let (distances, target) = (self.distances()?, self.with_distances(set)?);
        let mut tokens = self.nearest(target.set);
        let marking = self.marking(&tokens);
        let mut trace = Vec::new();
        // From the last transition back, and from the last one used on: few are tried in vain.
        let mut candidates = self.net.transitions().rev().cycle();
        for distance in (0..target.distance).rev() {
            let mut step = None;
            for transition in candidates.by_ref().take(self.firings.len()) {
                let outputs = self.net.outputs(transition);
                self.forest.meter.spend(1)?;
                let has_put = |arc: &NetArc| {
                    tokens[self.level_of[arc.place.index()]] >= u64::from(arc.weight)
                };
                if !outputs.iter().all(has_put) {
                    continue;
                }
                let chain = self.firings[transition.index()];
                let before = self.before(distances, chain, &tokens)?;
                if let Some(before) = before.filter(|before| before.at.distance == distance) {
                    step = Some((transition, before.changes));
                    break;
                }
            }
            // There is none only if the distances have passed what their type can count.
            let (transition, changes) = step.ok_or(Halt::Memory)?;
            trace.push(transition);
            for (level, count) in changes {
                tokens[level] = count;
            }
        }
        trace.reverse();
        Ok(Run {
            trace,
            marking,
            repeat_from: None,
        })
    }

    /// The nearest marking from which the chain leads to this one. Only a reset leaves a choice.
    fn before(&mut self, all: Set, mut chain: StepId, after: &[u64]) -> Metered<Option<Descent>> {
        let mut descents = vec![Descent {
            at: all.into(),
            changes: SmallVec::new(),
        }];
        for (level, &tokens) in after.iter().enumerate() {
            self.forest.meter.spend(descents.len())?;
            let (effect, rest) = self.steps.at(chain, level);
            chain = rest;
            let follow = |descent: &mut Descent, before: u64| {
                descent.at = self
                    .forest
                    .child(descent.at.set, before)
                    .plus(descent.at.distance);
                if before != tokens {
                    descent.changes.push((level, before));
                }
                !descent.at.is_empty() && effect.apply(before) == Some(tokens)
            };
            if effect.resets {
                for descent in std::mem::take(&mut descents) {
                    for edge in self.forest.edges(descent.at.set) {
                        let mut next = descent.clone();
                        descents.extend(follow(&mut next, edge.tokens).then_some(next));
                    }
                }
            } else {
                let before = effect.undo(tokens);
                descents.retain_mut(|descent| before.is_some_and(|count| follow(descent, count)));
            }
            if descents.is_empty() {
                break;
            }
            descents.sort_unstable_by_key(|descent| (descent.at.set, descent.at.distance));
            descents.dedup_by_key(|descent| descent.at.set);
        }
        Ok(descents.pop())
    }

    /// Markings that all reach each other and nothing else. They are taken from a set that is not
    /// empty, and that no firing leaves.
    pub(in crate::analysis) fn closed_loop(&mut self, mut candidates: Set) -> Metered<Set> {
        loop {
            let marking = self.farthest(candidates)?;
            let (only, after) = (self.only(&marking)?, self.saturate(&marking, 0)?);
            let returning = self.leading_to(only, after)?;
            if returning == after {
                return Ok(after);
            }
            candidates = self.difference(after, returning)?;
        }
    }

    /// A run whose last firings can repeat forever, and leave more tokens each time. It is sought
    /// on a shortest way past the cap, and then on a way to the farthest marking past it.
    pub(in crate::analysis) fn growing_run(&mut self) -> Metered<Option<Run>> {
        let (reachable, overfull) = (self.reachable()?, self.overfull()?);
        let past_cap = self.exceeding(reachable, &overfull, self.cap)?;
        if past_cap == Set::EMPTY {
            return Ok(None);
        }
        let work = GROWTH_WORK_FACTOR * self.size_when_reached + LEAST_GROWTH_WORK;
        Ok(self
            .attempt(work, |space| space.growing_run_into(past_cap))?
            .flatten())
    }

    fn growing_run_into(&mut self, past_cap: Set) -> Metered<Option<Run>> {
        let run = self.run_to(past_cap)?;
        if let Some(growing) = self.growing_part(&run.trace)? {
            return Ok(Some(growing));
        }
        let farthest = self.farthest(past_cap)?;
        let farthest = self.only(&farthest)?;
        let run = self.run_to(farthest)?;
        self.growing_part(&run.trace)
    }

    fn growing_part(&mut self, trace: &[TransitionId]) -> Metered<Option<Run>> {
        let mut tokens = self.initial.to_counts(self.net.place_count());
        let mut markings = vec![self.initial.clone()];
        for (index, &transition) in trace.iter().enumerate() {
            self.forest.meter.spend(tokens.len() + markings.len())?;
            self.net.fire(transition, &mut tokens);
            let marking = Marking::from_counts(&tokens);
            let is_covered = |earlier: &Marking| has_grown(self.net, earlier, &marking);
            if let Some(repeat_from) = markings.iter().rposition(is_covered) {
                return Ok(Some(Run {
                    trace: trace[..=index].to_vec(),
                    marking,
                    repeat_from: Some(repeat_from),
                }));
            }
            markings.push(marking);
        }
        Ok(None)
    }
}

/// Whether a run between the two markings can repeat forever, with more tokens each time. The
/// added tokens must lie where no inhibitor or reset arc sees them.
pub(in crate::analysis) fn has_grown(net: &Net, earlier: &Marking, later: &Marking) -> bool {
    let is_harmless = |(place, tokens)| {
        let mut observers = net.observers(place).iter();
        tokens == earlier.tokens(place) || observers.all(|arc| arc.kind == ArcKind::Read)
    };
    later.covers(earlier) && later != earlier && later.iter().all(is_harmless)
}
