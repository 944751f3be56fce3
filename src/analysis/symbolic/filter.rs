//! Applies chains of steps to a set as tests, without firing them.

use super::forest::{Call, Forest, Link, Set};
use super::meter::Metered;
use super::step::{StepId, Steps};

impl Steps {
    /// The markings that pass none of the tests, which are sorted by level. `name` must be the
    /// same only for the same list.
    pub(super) fn fail_all(
        &self,
        forest: &mut Forest,
        level: usize,
        tests: &[StepId],
        name: u32,
        set: Set,
    ) -> Metered<Set> {
        if tests.is_empty() || set == Set::EMPTY {
            return Ok(set);
        }
        let failing = forest.remember(Call::FailAll(set, name), |forest| {
            let (here, below) = tests.split_at(tests.partition_point(|&t| self.level(t) == level));
            let mut edges = forest.open(set)?;
            for edge in &mut edges {
                edge.to.set = self.fail_all(forest, level + 1, below, name, edge.to.set)?;
            }
            let mut left = forest.node(edges)?;
            for &test in here {
                left = self.fail(forest, level, test, left.set)?;
            }
            Ok(left)
        })?;
        Ok(failing.set)
    }

    fn fail(&self, forest: &mut Forest, level: usize, test: StepId, set: Set) -> Metered<Link> {
        if test == Self::END || set == Set::EMPTY {
            return Ok(Link::default());
        }
        forest.remember(Call::Fail(test, set), |forest| {
            let (effect, rest) = self.at(test, level);
            let mut edges = forest.open(set)?;
            for edge in &mut edges {
                if effect.apply(edge.tokens).is_some() {
                    edge.to = self.fail(forest, level + 1, rest, edge.to.set)?;
                }
            }
            forest.node(edges)
        })
    }

    /// Whether the chain leads from some marking of `from` to one of `to`.
    pub(super) fn connects(
        &self,
        forest: &mut Forest,
        level: usize,
        chain: StepId,
        from: Set,
        to: Set,
    ) -> Metered<bool> {
        if to == Set::EMPTY || (chain == Self::END && from == to) {
            return Ok(to != Set::EMPTY);
        }
        let found = forest.remember(Call::Connects(chain, from, to), |forest| {
            let (effect, rest) = self.at(chain, level);
            for edge in forest.open(from)? {
                let after = effect.apply(edge.tokens);
                let target = after.map_or(Set::EMPTY, |tokens| forest.child(to, tokens).set);
                if self.connects(forest, level + 1, rest, edge.to.set, target)? {
                    return Ok(Set::LEAF.into());
                }
            }
            Ok(Link::default())
        })?;
        Ok(!found.is_empty())
    }
}
