//! Questions about a set of markings, and the parts of it that answer them.

use num_bigint::BigUint;
use rustc_hash::FxHashMap;

use super::forest::{Edge, Link, Set};
use super::meter::Metered;
use super::space::Space;
use super::step::{Effect, StepId};
use crate::net::{Goal, Marking, PlaceId, TransitionId};

impl Space<'_> {
    pub(in crate::analysis) fn difference(&mut self, set: Set, other: Set) -> Metered<Set> {
        Ok(self.forest.difference(set, other)?.set)
    }

    /// The set of the markings that have, on each level, one of the counts given for it.
    fn product<I>(&mut self, counts: impl Fn(PlaceId) -> I) -> Metered<Set>
    where
        I: IntoIterator<Item = u64>,
    {
        let mut to = Link::from(Set::LEAF);
        for &place in self.order.iter().rev() {
            let edges = counts(place).into_iter().map(|tokens| Edge { tokens, to });
            to = self.forest.node(edges.collect())?;
        }
        Ok(to.set)
    }

    pub(in crate::analysis) fn only(&mut self, marking: &Marking) -> Metered<Set> {
        self.product(|place| [marking.tokens(place)])
    }

    pub(in crate::analysis) fn contains(&self, set: Set, marking: &Marking) -> bool {
        let descend = |set, &place| Some(self.forest.child(set, marking.tokens(place)).set);
        let is_on_path = |set: &Set| *set != Set::EMPTY;
        let mut places = self.order.iter();
        places.try_fold(set, |set, place| descend(set, place).filter(is_on_path)) == Some(Set::LEAF)
    }

    /// One marking of a set that is not empty.
    pub(in crate::analysis) fn pick(&self, set: Set) -> Marking {
        self.marking(&self.nearest(set))
    }

    /// The markings of the set in which a case has ended properly.
    pub(in crate::analysis) fn ended(&mut self, set: Set, goal: &Goal) -> Metered<Set> {
        let mut others = set;
        match goal {
            Goal::AnyEnd(end_places) => {
                let most = |place| u64::from(end_places.binary_search(&place).is_ok());
                let at_most_one = self.product(|place| 0..=most(place))?;
                let none = self.only(&Marking::default())?;
                let finals = self.difference(at_most_one, none)?;
                others = self.difference(others, finals)?;
            }
            Goal::Markings(finals) => {
                for marking in finals {
                    let last = self.only(marking)?;
                    others = self.difference(others, last)?;
                }
            }
        }
        self.difference(set, others)
    }

    /// The markings of the set for which [`Goal::is_overshot`] holds.
    pub(in crate::analysis) fn overshot(&mut self, set: Set, goal: &Goal) -> Metered<Set> {
        match goal {
            Goal::AnyEnd(end_places) => self.exceeding(set, end_places, 1),
            Goal::Markings(finals) => {
                let covering = self.covering(set, finals)?;
                let ended = self.ended(set, goal)?;
                self.difference(covering, ended)
            }
        }
    }

    /// The markings of the set with more than `most` tokens on one of the places.
    pub(in crate::analysis) fn exceeding(
        &mut self,
        set: Set,
        places: &[PlaceId],
        most: u64,
    ) -> Metered<Set> {
        let one_more = |&place: &PlaceId| Marking::from_iter([(place, most + 1)]);
        self.covering(set, &Vec::from_iter(places.iter().map(one_more)))
    }

    fn covering(&mut self, set: Set, markings: &[Marking]) -> Metered<Set> {
        let mut tests = Vec::new();
        for marking in markings {
            let at_least = |(place, tokens): (PlaceId, u64)| {
                (self.level_of[place.index()], Effect::test(tokens, u64::MAX))
            };
            tests.push(self.steps.chain(marking.iter().map(at_least).collect()));
        }
        let others = self.failing(set, tests)?;
        self.difference(set, others)
    }

    /// The markings of the set that enable no transition.
    pub(in crate::analysis) fn dead(&mut self, set: Set) -> Metered<Set> {
        self.failing(set, self.conditions.clone())
    }

    pub(in crate::analysis) fn enabling(&mut self, set: Set, of: TransitionId) -> Metered<Set> {
        let others = self.failing(set, vec![self.conditions[of.index()]])?;
        self.difference(set, others)
    }

    /// The markings of the set that pass none of the tests.
    fn failing(&mut self, set: Set, mut tests: Vec<StepId>) -> Metered<Set> {
        tests.sort_unstable_by_key(|&test| (self.steps.level(test), test));
        let fresh = self.test_lists.len() as u32;
        let name = *self.test_lists.entry(tests.clone()).or_insert(fresh);
        self.steps.fail_all(&mut self.forest, 0, &tests, name, set)
    }

    /// For each transition, whether it leads from some marking of the set to one in the set.
    pub(in crate::analysis) fn firing_within(&mut self, set: Set) -> Metered<Vec<bool>> {
        let levels = self.forest.levels(set)?;
        let mut fires = vec![false; self.firings.len()];
        for (fires, &chain) in fires.iter_mut().zip(&self.firings) {
            let level = self.steps.level(chain);
            for &node in levels.get(level).into_iter().flatten() {
                if self
                    .steps
                    .connects(&mut self.forest, level, chain, node, node)?
                {
                    *fires = true;
                    break;
                }
            }
        }
        Ok(fires)
    }

    /// For each place, the most tokens that it holds in the set.
    pub(in crate::analysis) fn bounds(&mut self, set: Set) -> Metered<Marking> {
        let levels = self.forest.levels(set)?;
        let most = |nodes: &Vec<Set>| {
            let fullest = |&node: &Set| self.forest.edges(node).last();
            let counts = nodes.iter().filter_map(fullest).map(|edge| edge.tokens);
            counts.max().unwrap_or(0)
        };
        Ok(self.marking(&Vec::from_iter(levels.iter().map(most))))
    }

    /// The places that have passed the cap. If there is none, every reachable marking is known.
    pub(in crate::analysis) fn overfull(&mut self) -> Metered<Vec<PlaceId>> {
        let reachable = self.reachable()?;
        let bounds = self.bounds(reachable)?;
        let overfull = bounds.iter().filter(|&(_, tokens)| tokens > self.cap);
        Ok(overfull.map(|(place, _)| place).collect())
    }

    pub(in crate::analysis) fn count(&mut self, set: Set) -> Metered<BigUint> {
        let mut below: FxHashMap<Set, BigUint> = FxHashMap::default();
        for nodes in self.forest.levels(set)?.into_iter().rev() {
            let count = |node: Set| match self.forest.edges(node) {
                [] => BigUint::from(1u8),
                edges => edges.iter().map(|edge| &below[&edge.to.set]).sum(),
            };
            below = nodes.into_iter().map(|node| (node, count(node))).collect();
        }
        Ok(below.remove(&set).unwrap_or_default())
    }
}
