//! A set of values as a condition on the numbers in its tokens.

use std::sync::Arc;

use super::symbols::{Slot, Symbol, Symbols, members};
use crate::data::linear::{Comparison, Effort, Sum, Union};
use crate::data::solver::budget::{Bounded, Budget, Stop};
use crate::data::solver::column::{Column, Track};

/// Variables are looked up one by one, and printing a term follows its nesting.
const MOST_VARIABLES: usize = 2000;
/// Merging conjunctions costs the square of their number, so only small unions are tidied.
const MOST_MERGED: usize = 12;

/// Each conjunction has a point at which the derived variables have their true values.
#[derive(Debug, Clone)]
pub(crate) struct Condition {
    pub(super) symbols: Arc<Symbols>,
    pub(super) set: Arc<Union>,
}

impl Condition {
    pub(crate) fn constant(truth: bool) -> Self {
        Self {
            symbols: Arc::default(),
            set: Arc::new(if truth { Union::all() } else { Union::none() }),
        }
    }

    /// For a set whose conjunctions are known to have true points.
    pub(super) fn trusted(all: &Symbols, set: &Union) -> Bounded<Self> {
        let mut symbols = Symbols::default();
        let set = symbols.import(all, set);
        if symbols.len() > MOST_VARIABLES {
            return Err(Stop::Unknown);
        }
        Ok(Self {
            symbols: Arc::new(symbols),
            set: Arc::new(set),
        })
    }

    pub(super) fn new(symbols: &Symbols, set: &Union, effort: &Effort) -> Bounded<Self> {
        effort.spend(symbols.len() * symbols.len() / 8 + set.conjunctions().len())?;
        let is_derived = |member: &Union| {
            member
                .variables()
                .into_iter()
                .any(|var| symbols[var].is_derived())
        };
        if !is_derived(set) {
            return Self::trusted(symbols, set);
        }
        let mut kept = Union::none();
        for member in members(set) {
            if !is_derived(&member) || symbols.point(&member, effort)?.is_some() {
                kept = kept.or(&symbols.linked_to_tokens(&member), effort)?;
            }
        }
        Self::trusted(symbols, &kept)
    }

    pub(crate) fn as_constant(&self) -> Option<bool> {
        match self.set.conjunctions() {
            [] => Some(false),
            all => all
                .iter()
                .any(|one| one.constraints().is_empty())
                .then_some(true),
        }
    }

    pub(crate) fn size(&self) -> usize {
        self.symbols.len()
    }

    /// One table of variables for both, and the other set in its terms.
    pub(super) fn beside(&self, other: &Self) -> (Symbols, Union) {
        let mut symbols = Symbols::clone(&self.symbols);
        let set = symbols.import(&other.symbols, &other.set);
        (symbols, set)
    }

    pub(crate) fn and(&self, other: &Self, budget: &Budget) -> Bounded<Self> {
        let (symbols, other) = self.beside(other);
        budget.linear(|effort| Self::new(&symbols, &self.set.and(&other, effort)?, effort))
    }

    pub(crate) fn or(&self, other: &Self, budget: &Budget) -> Bounded<Self> {
        let (symbols, other) = self.beside(other);
        let is_small = self.set.conjunctions().len() + other.conjunctions().len() <= MOST_MERGED;
        let either = budget.linear(|effort| {
            Ok(if is_small {
                self.set.or_simplified(&other, effort)?
            } else {
                self.set.or(&other, effort)?
            })
        })?;
        Self::trusted(&symbols, &either)
    }

    pub(crate) fn and_not(&self, other: &Self, budget: &Budget) -> Bounded<Self> {
        let (mut symbols, other) = self.beside(other);
        budget.linear(|effort| {
            let other = if symbols.has_hidden(&other) {
                symbols.without_hidden(&other, effort)?
            } else {
                other
            };
            Self::new(&symbols, &self.set.minus(&other, effort)?, effort)
        })
    }

    pub(crate) fn and_hiding(
        &self,
        other: &Self,
        hidden: impl Fn(Column) -> bool,
        budget: &Budget,
    ) -> Bounded<Self> {
        let (mut symbols, other) = self.beside(other);
        symbols.change_slots(|slot| {
            if hidden(slot.column) {
                Symbol::Hidden
            } else {
                Symbol::Slot(slot)
            }
        });
        budget.linear(|effort| {
            let mut left = Union::none();
            for member in members(&self.set.and(&other, effort)?) {
                left = left.or(&symbols.reduced(member, effort)?, effort)?;
            }
            Self::new(&symbols, &left, effort)
        })
    }

    pub(crate) fn moved(&self, track: impl Fn(Column) -> Track) -> Self {
        let mut symbols = Symbols::clone(&self.symbols);
        symbols.change_slots(|mut slot| {
            slot.column.track = track(slot.column);
            Symbol::Slot(slot)
        });
        Self {
            symbols: Arc::new(symbols),
            set: self.set.clone(),
        }
    }

    /// The part in which a slot compares with a constant in this way.
    pub(super) fn restricted(
        &self,
        slot: Slot,
        comparison: Comparison,
        constant: &Sum,
        effort: &Effort,
    ) -> Bounded<Self> {
        let mut symbols = Symbols::clone(&self.symbols);
        let test = Union::compare(&symbols.slot(slot).into(), comparison, constant);
        Self::new(&symbols, &self.set.and(&test, effort)?, effort)
    }
}
