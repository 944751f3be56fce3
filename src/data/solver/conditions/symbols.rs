//! What the variables of a condition stand for.
//!
//! Linear arithmetic cannot say `x * y` or round a number. So each such term gets a variable of
//! its own, which is *derived*: its value follows from those of earlier variables.

use std::collections::{BTreeMap, BTreeSet};

use crate::data::linear::{Comparison, Effort, Limited, Point, Rational, Sum, Union, Var};
use crate::data::solver::column::Column;

/// One number of a token.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Slot {
    pub(super) column: Column,
    /// Its position among the slots of the place.
    pub(super) index: usize,
    pub(super) is_whole: bool,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) enum Symbol {
    Slot(Slot),
    /// Some value that makes the condition hold.
    Hidden,
    Floor(Sum),
    Product(Sum, Sum),
    /// Exact, and 0 where the divisor is 0.
    Quotient(Sum, Sum),
}

/// Variable `n` is entry `n`. Each refers only to those before it.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(super) struct Symbols(Vec<(Var, Symbol)>);

pub(super) fn variables(sum: &Sum) -> impl Iterator<Item = Var> {
    sum.terms().iter().map(|term| term.0)
}

impl Symbol {
    pub(super) fn operands(&self) -> impl Iterator<Item = Var> {
        let sums = match self {
            Symbol::Slot(_) | Symbol::Hidden => [None, None],
            Symbol::Floor(sum) => [Some(sum), None],
            Symbol::Product(a, b) | Symbol::Quotient(a, b) => [Some(a), Some(b)],
        };
        sums.into_iter().flatten().flat_map(variables)
    }

    pub(super) fn is_derived(&self) -> bool {
        !matches!(self, Symbol::Slot(_) | Symbol::Hidden)
    }

    pub(super) fn is_nonlinear(&self) -> bool {
        matches!(self, Symbol::Product(..) | Symbol::Quotient(..))
    }

    /// The value of a derived variable.
    pub(super) fn value(&self, point: &Point) -> Option<Rational> {
        Some(match self {
            Symbol::Slot(_) | Symbol::Hidden => return None,
            Symbol::Floor(sum) => sum.value(point).floor(),
            Symbol::Product(a, b) => a.value(point) * b.value(point),
            Symbol::Quotient(a, b) => match b.value(point) {
                divisor if divisor.is_zero() => Rational::ZERO,
                divisor => a.value(point) / divisor,
            },
        })
    }

    fn mapped(&self, change: impl Fn(&Sum) -> Sum) -> Self {
        match self {
            Symbol::Slot(_) | Symbol::Hidden => self.clone(),
            Symbol::Floor(sum) => Symbol::Floor(change(sum)),
            Symbol::Product(a, b) => {
                let (a, b) = (change(a), change(b));
                Symbol::Product(a.clone().min(b.clone()), a.max(b))
            }
            Symbol::Quotient(a, b) => Symbol::Quotient(change(a), change(b)),
        }
    }
}

impl std::ops::Index<Var> for Symbols {
    type Output = Symbol;

    fn index(&self, var: Var) -> &Symbol {
        &self.0[var.index()].1
    }
}

impl Symbols {
    pub(super) fn len(&self) -> usize {
        self.0.len()
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = (Var, &Symbol)> {
        self.0.iter().map(|(var, symbol)| (*var, symbol))
    }

    pub(super) fn slots(&self) -> impl Iterator<Item = (Var, Slot)> {
        self.iter().filter_map(|(var, symbol)| match symbol {
            &Symbol::Slot(slot) => Some((var, slot)),
            _ => None,
        })
    }

    pub(super) fn find(&self, slot: Slot) -> Option<Var> {
        self.slots()
            .find(|&(_, own)| own == slot)
            .map(|(var, _)| var)
    }

    /// Changes what the variable of each slot stands for.
    pub(super) fn change_slots(&mut self, change: impl Fn(Slot) -> Symbol) {
        for (_, symbol) in &mut self.0 {
            if let Symbol::Slot(slot) = *symbol {
                *symbol = change(slot);
            }
        }
    }

    fn add(&mut self, symbol: Symbol, is_whole: bool) -> Var {
        let is_same = |(var, own): &&(Var, Symbol)| {
            *own == symbol && symbol != Symbol::Hidden && var.is_whole() == is_whole
        };
        if let Some(&(var, _)) = self.0.iter().find(is_same) {
            return var;
        }
        let var = if is_whole {
            Var::whole(self.len())
        } else {
            Var::real(self.len())
        };
        self.0.push((var, symbol));
        var
    }

    pub(super) fn slot(&mut self, slot: Slot) -> Var {
        self.add(Symbol::Slot(slot), slot.is_whole)
    }

    pub(super) fn hidden_whole(&mut self) -> Var {
        self.add(Symbol::Hidden, true)
    }

    pub(super) fn floor(&mut self, sum: &Sum) -> Sum {
        match sum.as_constant() {
            Some(constant) => constant.floor().into(),
            None if sum.is_whole() => sum.clone(),
            None => self.add(Symbol::Floor(sum.clone()), true).into(),
        }
    }

    pub(super) fn product(&mut self, a: &Sum, b: &Sum) -> Sum {
        match (a.as_constant(), b.as_constant()) {
            (Some(factor), _) => b.scaled(factor),
            (_, Some(factor)) => a.scaled(factor),
            _ => {
                let product = Symbol::Product(a.min(b).clone(), a.max(b).clone());
                self.add(product, a.is_whole() && b.is_whole()).into()
            }
        }
    }

    pub(super) fn quotient(&mut self, a: &Sum, b: &Sum) -> Sum {
        match b.as_constant() {
            Some(divisor) if divisor.is_zero() => Sum::from(0),
            Some(divisor) => a.scaled(&(&Rational::ONE / divisor)),
            None => self
                .add(Symbol::Quotient(a.clone(), b.clone()), false)
                .into(),
        }
    }

    /// Adds the variables of `other` that a set uses, and gives the set with their new names.
    /// Hidden variables are never shared.
    pub(super) fn import(&mut self, other: &Symbols, set: &Union) -> Union {
        let mut names: BTreeMap<Var, Var> = BTreeMap::new();
        for var in other.used_by(set) {
            let renamed = other[var].mapped(|sum| sum.substituted(|old| Some(names[&old].into())));
            names.insert(var, self.add(renamed, var.is_whole()));
        }
        if names.iter().all(|(old, new)| old == new) {
            set.clone()
        } else {
            set.renamed(|old| names[&old])
        }
    }

    /// These variables and all that they are derived from, in the order of the table.
    pub(super) fn below(&self, roots: impl IntoIterator<Item = Var>) -> Vec<Var> {
        let (mut open, mut found) = (Vec::from_iter(roots), BTreeSet::new());
        while let Some(var) = open.pop() {
            if found.insert(var.index()) {
                open.extend(self[var].operands());
            }
        }
        found.into_iter().map(|index| self.0[index].0).collect()
    }

    pub(super) fn used_by(&self, set: &Union) -> Vec<Var> {
        self.below(set.variables())
    }

    /// The set with a sum in place of a variable, also where others are derived from it.
    pub(super) fn replace(
        &mut self,
        set: &Union,
        var: Var,
        by: Sum,
        effort: &Effort,
    ) -> Limited<Union> {
        let mut new = BTreeMap::from([(var, by)]);
        for used in self.used_by(set) {
            if self[used]
                .operands()
                .any(|operand| new.contains_key(&operand))
            {
                effort.spend(self.len())?;
                let changed =
                    match self[used].mapped(|sum| sum.substituted(|old| new.get(&old).cloned())) {
                        Symbol::Floor(sum) => self.floor(&sum),
                        Symbol::Product(a, b) => self.product(&a, &b),
                        Symbol::Quotient(a, b) => self.quotient(&a, &b),
                        Symbol::Slot(_) | Symbol::Hidden => continue,
                    };
                new.insert(used, changed);
            }
        }
        set.substituted(|old| new.get(&old).cloned(), effort)
    }

    /// What an equation of a single conjunction makes of a variable. For a whole variable that is
    /// rounded down, so the equation still has to hold once the variable is replaced.
    pub(super) fn solve_for(&mut self, member: &Union, var: Var) -> Option<Sum> {
        let constraints = member.conjunctions().first()?.constraints().iter();
        let solved = constraints
            .filter(|one| one.comparison() == Some(Comparison::Equal) && one.factor(var).is_some())
            .map(|equation| equation.solved_for(var))
            .filter(|sum| !self.below(variables(sum)).contains(&var))
            .min_by_key(|sum| (!sum.is_whole(), sum.terms().len()))?;
        Some(if var.is_whole() {
            self.floor(&solved)
        } else {
            solved
        })
    }

    /// The set, and the two inequalities that define each rounded variable among these.
    pub(super) fn with_floors(
        &self,
        set: &Union,
        among: &[Var],
        effort: &Effort,
    ) -> Limited<Union> {
        let mut set = set.clone();
        for &var in among {
            if let Symbol::Floor(sum) = &self[var] {
                let floor = Sum::from(var);
                let below = Union::compare(&floor, Comparison::AtMost, sum);
                let near = Union::compare(sum, Comparison::Less, &floor.plus(&Rational::ONE));
                set = set.and(&below.and(&near, effort)?, effort)?;
            }
        }
        Ok(set)
    }
}

/// Each conjunction as a set of its own.
pub(super) fn members(set: &Union) -> impl DoubleEndedIterator<Item = Union> {
    set.conjunctions().iter().cloned().map(Union::of)
}
