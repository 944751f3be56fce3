//! What helps with loops: sets that enclose others, measures of progress, and many rounds at once.

use std::collections::BTreeSet;

use super::condition::Condition;
use super::symbols::{Slot, Symbol, Symbols, members, variables};
use crate::data::linear::{Comparison, Effort, End, Limited, Range, Rational, Sum, Union, Var};
use crate::data::solver::budget::{Bounded, Budget};
use crate::data::solver::column::{Column, INPUT, OUTPUT, Track};

/// A measure on reals must fall by at least one part in this many. Any fixed amount ends a loop.
const FINEST_PROGRESS: i64 = 1_000_000_000;

fn on(slot: Slot, track: Track) -> Slot {
    Slot {
        column: Column {
            track,
            ..slot.column
        },
        ..slot
    }
}

fn within(var: Var, Range { low, high }: Range, effort: &Effort) -> Limited<Union> {
    let bound = |end: Option<End>, strict, loose| {
        end.map_or(Union::all(), |end| {
            Union::compare(
                &var.into(),
                if end.is_strict { strict } else { loose },
                &end.value.into(),
            )
        })
    };
    bound(low, Comparison::Greater, Comparison::AtLeast)
        .and(&bound(high, Comparison::Less, Comparison::AtMost), effort)
}

impl Condition {
    /// A set that includes this one, and has only linear constraints on tokens. The others are
    /// replaced by the ranges that they leave.
    pub(crate) fn enclosure(&self, budget: &Budget) -> Bounded<Self> {
        let symbols = &self.symbols;
        let is_slot = |var: Var| matches!(symbols[var], Symbol::Slot(_));
        budget.linear(|effort| {
            let mut all = Union::none();
            for conjunction in self.set.conjunctions() {
                let member = Union::of(conjunction.clone());
                let mut simple =
                    Union::of(conjunction.filtered(|one| one.variables().all(is_slot)));
                if simple != member {
                    let used = symbols.used_by(&member);
                    let relaxed = symbols.relaxed(&member, &used, effort)?;
                    for var in used.into_iter().filter(|&var| is_slot(var)) {
                        let range = relaxed.range(&var.into(), effort)?.unwrap_or_default();
                        simple = simple.and(&within(var, range, effort)?, effort)?;
                    }
                }
                all = all.or(&simple, effort)?;
            }
            Self::trusted(symbols, &all)
        })
    }

    /// One conjunction that includes two enclosures. It drops the bounds that `newer` breaks.
    pub(crate) fn widened(&self, newer: &Self, budget: &Budget) -> Bounded<Self> {
        let (symbols, newer) = self.beside(newer);
        budget.linear(|effort| Self::trusted(&symbols, &self.set.widened(&newer, effort)?))
    }

    /// For each linear bound of this set of inputs: the inputs within the bound, and the pairs
    /// whose output is nearer to it. No endless run can stay within the one and keep to the other.
    pub(crate) fn measures(&self) -> Bounded<Vec<(Self, Self)>> {
        use Comparison::*;
        let mut distances = BTreeSet::new();
        for constraint in self
            .set
            .conjunctions()
            .iter()
            .flat_map(|one| one.constraints())
        {
            let difference = constraint.difference();
            let signs: &[i64] = match constraint.comparison() {
                Some(AtLeast | Greater) => &[1],
                Some(AtMost | Less) => &[-1],
                Some(Unequal) => &[1, -1],
                Some(Equal) | None => &[],
            };
            distances.extend(signs.iter().map(|&sign| difference.scaled(&sign.into())));
        }
        distances
            .retain(|sum| variables(sum).all(|var| matches!(self.symbols[var], Symbol::Slot(_))));
        let mut symbols = Symbols::clone(&self.symbols);
        let outputs: Vec<(Var, Var)> = self
            .symbols
            .slots()
            .map(|(var, slot)| (var, symbols.slot(on(slot, OUTPUT))))
            .collect();
        let progress = Rational::ONE / FINEST_PROGRESS.into();
        let measure = |distance: Sum| {
            let later = distance
                .substituted(|var| Some(outputs.iter().find(|pair| pair.0 == var)?.1.into()));
            let inside = Union::compare(&distance, AtLeast, &0.into());
            let nearer = Union::compare(&later.plus(&progress), AtMost, &distance);
            Ok((
                Self::trusted(&symbols, &inside)?,
                Self::trusted(&symbols, &nearer)?,
            ))
        };
        distances.into_iter().map(measure).collect()
    }

    /// Pairs that several rounds of this loop make: all rounds of each case that only adds
    /// constants under a convex condition.
    pub(crate) fn accelerated(&self, budget: &Budget) -> Bounded<Self> {
        let mut symbols = Symbols::clone(&self.symbols);
        budget.linear(|effort| {
            let mut pairs = Union::none();
            for member in members(&self.set) {
                pairs = pairs.or(&all_rounds(&mut symbols, &member, effort)?, effort)?;
            }
            Self::new(&symbols, &pairs, effort)
        })
    }
}

/// Empty unless the conjunction adds a constant to each number that it is about.
fn all_rounds(symbols: &mut Symbols, member: &Union, effort: &Effort) -> Limited<Union> {
    let mut steps: Vec<(Var, Var, Rational)> = Vec::new();
    for var in member.variables() {
        let Symbol::Slot(slot) = symbols[var] else {
            return Ok(Union::none());
        };
        let [input, output] = [INPUT, OUTPUT].map(|track| symbols.slot(on(slot, track)));
        let change = member.range(&(&Sum::from(output) - &Sum::from(input)), effort)?;
        match change.as_ref().and_then(Range::single) {
            Some(step) => steps.push((input, output, step.clone())),
            None => return Ok(Union::none()),
        }
    }
    let changes = |var: Var| {
        steps
            .iter()
            .any(|(input, _, step)| *input == var && !step.is_zero())
    };
    // The inputs that the case accepts, and the same said of the outputs of the last round.
    let first = member.substituted(
        |var| {
            steps
                .iter()
                .find(|one| one.1 == var)
                .map(|(input, _, step)| Sum::from(*input).plus(step))
        },
        effort,
    )?;
    let last = first.substituted(
        |var| {
            steps
                .iter()
                .find(|one| one.0 == var)
                .map(|(_, output, step)| Sum::from(*output).plus(&-step))
        },
        effort,
    )?;
    let mut constraints = first
        .conjunctions()
        .iter()
        .flat_map(|one| one.constraints());
    let is_convex = constraints.all(|one| {
        one.comparison()
            .is_some_and(|comparison| comparison != Comparison::Unequal)
            || !one.variables().any(changes)
    });
    if !is_convex {
        return Ok(Union::none());
    }
    let rounds = Sum::from(symbols.hidden_whole());
    let mut pairs = first.and(&last, effort)?.and(
        &Union::compare(&rounds, Comparison::AtLeast, &1.into()),
        effort,
    )?;
    for (input, output, step) in &steps {
        let reached = &Sum::from(*input) + &rounds.scaled(step);
        pairs = pairs.and(
            &Union::compare(&(*output).into(), Comparison::Equal, &reached),
            effort,
        )?;
    }
    symbols.reduced(pairs, effort)
}
