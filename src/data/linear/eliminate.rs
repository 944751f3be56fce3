//! Removes a variable from a conjunction: by Fourier and Motzkin's method for a real, and by
//! Pugh's Omega test for a whole number.

use super::conjunction::Conjunction;
use super::constraint::{Atom, Comparison, Constraint, Test};
use super::effort::{Effort, Limited};
use super::rational::Rational;
use super::sum::{Sum, Var};

/// What a conjunction says about one variable.
pub(super) struct Occurrences<'c> {
    whole: &'c Conjunction,
    var: Var,
    /// The equation in which it has the least factor.
    pub(super) equation: Option<&'c Constraint>,
    lower: Vec<&'c Constraint>,
    upper: Vec<&'c Constraint>,
    unequal: Vec<&'c Constraint>,
    modular: Vec<&'c Constraint>,
    meets_real: bool,
}

/// One step towards the removal of a variable.
pub(super) enum Step {
    /// The union of these cases says the same about the other variables. A case may still have
    /// the variable, in a simpler way.
    Cases(Vec<Conjunction>),
    /// The bounds of a whole variable may have no whole number between them. See
    /// [`Occurrences::shadow`] and [`Occurrences::splinters`].
    Gaps,
}

impl<'c> Occurrences<'c> {
    pub(super) fn new(whole: &'c Conjunction, var: Var) -> Self {
        let mut found = Self {
            whole,
            var,
            equation: None,
            lower: Vec::new(),
            upper: Vec::new(),
            unequal: Vec::new(),
            modular: Vec::new(),
            meets_real: false,
        };
        for one in whole
            .constraints()
            .iter()
            .filter(|one| one.factor(var).is_some())
        {
            found.meets_real |= !one.is_whole();
            match one.comparison_of(var) {
                None => found.modular.push(one),
                Some(Comparison::Unequal) => found.unequal.push(one),
                Some(Comparison::Greater | Comparison::AtLeast) => found.lower.push(one),
                Some(Comparison::Less | Comparison::AtMost) => found.upper.push(one),
                Some(Comparison::Equal) => {
                    let rank = |one: &Constraint| (!one.is_whole(), found.size(one));
                    if found.equation.is_none_or(|best| rank(one) < rank(best)) {
                        found.equation = Some(one);
                    }
                }
            }
        }
        found
    }

    /// The variable of these that is best removed next. Reals go first, since a whole number
    /// cannot always be removed beside them.
    pub(super) fn easiest(
        whole: &'c Conjunction,
        variables: impl IntoIterator<Item = Var>,
        effort: &Effort,
    ) -> Limited<Option<Self>> {
        let mut best: Option<((bool, usize, usize), Self)> = None;
        for var in variables {
            effort.spend(1 + whole.constraints().len() / 4)?;
            let found = Self::new(whole, var);
            let (class, size) = found.difficulty();
            let rank = (var.is_whole(), class, size);
            if best.as_ref().is_none_or(|(least, _)| rank < *least) {
                best = Some((rank, found));
            }
        }
        Ok(best.map(|(_, found)| found))
    }

    fn difficulty(&self) -> (usize, usize) {
        let pairs = self.lower.len() * self.upper.len();
        match self.equation {
            Some(equation) if !self.var.is_whole() || self.is_tight(equation) => (0, 0),
            Some(equation) => (
                1,
                self.size(equation)
                    .to_i64()
                    .map_or(usize::MAX, |n| n as usize),
            ),
            None if self.modular.is_empty() && (pairs == 0 || self.unequal.is_empty()) => {
                (if self.has_gaps() { 4 } else { 2 }, pairs)
            }
            None => (3, self.unequal.len() + self.modular.len()),
        }
    }

    pub(super) fn var(&self) -> Var {
        self.var
    }

    /// The size of the variable's factor.
    fn size(&self, constraint: &Constraint) -> Rational {
        constraint
            .factor(self.var)
            .map_or(Rational::ZERO, Rational::abs)
    }

    /// Whether the constraint compares the variable with a number that is always whole.
    pub(super) fn is_tight(&self, constraint: &Constraint) -> bool {
        constraint.is_whole() && constraint.factor(self.var).is_some_and(Rational::is_unit)
    }

    fn has_gaps(&self) -> bool {
        let all_tight = |bounds: &[&Constraint]| bounds.iter().all(|one| self.is_tight(one));
        self.var.is_whole() && !all_tight(&self.lower) && !all_tight(&self.upper)
    }

    fn others(&self) -> Vec<Constraint> {
        let all = self.whole.constraints().iter();
        all.filter(|one| one.factor(self.var).is_none())
            .cloned()
            .collect()
    }

    /// `None` if no union of conjunctions is exact: the variable is whole, and reals confine it.
    pub(super) fn step(&self, effort: &Effort) -> Limited<Option<Step>> {
        effort.spend(self.whole.weight())?;
        let cases = |cases: Vec<Option<Conjunction>>| {
            Ok(Some(Step::Cases(cases.into_iter().flatten().collect())))
        };
        if let Some(equation) = self.equation {
            if self.var.is_whole() && !equation.is_whole() {
                return Ok(None);
            }
            return cases(vec![self.assuming(&equation.solved_for(self.var))]);
        }
        if let Some(modular) = self.modular.iter().min_by_key(|one| one.test()) {
            return cases(self.without_modulus(modular, effort)?);
        }
        if self.lower.is_empty() || self.upper.is_empty() {
            return cases(vec![Conjunction::new(self.others())]);
        }
        match self.unequal.first() {
            None if !self.has_gaps() => cases(vec![self.shadow(Shadow::Real, effort)?]),
            None => Ok((!self.meets_real).then_some(Step::Gaps)),
            Some(unequal) if self.var.is_whole() => {
                let sides = [Comparison::Greater, Comparison::Less];
                cases(
                    sides
                        .map(|side| self.whole.with(&[unequal.compared(side)]))
                        .into(),
                )
            }
            Some(_) => {
                // Between bounds that differ lie more reals than can be excluded.
                let mut found = vec![self.shadow(Shadow::Open, effort)?];
                for lower in &self.lower {
                    effort.spend(self.whole.weight())?;
                    found.push(self.assuming(&lower.solved_for(self.var)));
                }
                cases(found)
            }
        }
    }

    /// A conjunction without the variable that includes the exact result.
    pub(super) fn relaxed(&self, effort: &Effort) -> Limited<Option<Conjunction>> {
        effort.spend(self.whole.weight())?;
        let Some(equation) = self.equation else {
            return self.shadow(Shadow::Real, effort);
        };
        let comparisons = self.whole.filtered(|one| !self.modular.contains(&one));
        Ok(comparisons.replaced(self.var, &equation.solved_for(self.var)))
    }

    /// The conjunction where the variable has this value.
    fn assuming(&self, value: &Sum) -> Option<Conjunction> {
        let replaced = self.whole.replaced(self.var, value)?;
        if !self.var.is_whole() || value.is_whole() {
            return Some(replaced);
        }
        let is_whole = Atom::multiple(value, &Rational::ONE, true);
        Conjunction::with_atoms(replaced.constraints().to_vec(), [is_whole])
    }

    fn without_modulus(
        &self,
        modular: &Constraint,
        effort: &Effort,
    ) -> Limited<Vec<Option<Conjunction>>> {
        let others = self.whole.filtered(|one| one != modular);
        let difference = modular.difference();
        let with =
            |base: &Conjunction, atom| Conjunction::with_atoms(base.constraints().to_vec(), [atom]);
        match modular.test() {
            Test::Multiple(modulus) => {
                // The solutions of `factor * var + remainder = 0` are `first + period * k`.
                // The variable stands for `k` from here on.
                let factor = self.size(modular);
                let remainder = &difference - &Sum::from(self.var).scaled(&factor);
                let divisor = factor.gcd(modulus);
                let period = modulus / &divisor;
                let inverse = (&factor / &divisor).inverse_modulo(&period);
                let first = remainder.scaled(&-(&inverse / &divisor));
                let solutions = &first + &Sum::from(self.var).scaled(&period);
                let replaced = others.replaced(self.var, &solutions);
                let is_solvable = Atom::multiple(&remainder, &divisor, true);
                Ok(vec![
                    replaced.and_then(|replaced| with(&replaced, is_solvable)),
                ])
            }
            Test::NotMultiple(modulus) => {
                let mut cases = Vec::new();
                let mut offset = Rational::ONE;
                while offset < *modulus {
                    effort.spend(self.whole.weight())?;
                    let shifted = Atom::multiple(&difference.plus(&offset), modulus, true);
                    cases.push(with(&others, shifted));
                    offset = offset + Rational::ONE;
                }
                Ok(cases)
            }
            Test::Compare(_) => unreachable!("a comparison has no modulus"),
        }
    }

    /// The other constraints, and that each lower bound lies below each upper bound.
    pub(super) fn shadow(&self, shadow: Shadow, effort: &Effort) -> Limited<Option<Conjunction>> {
        let is_strict = |one: &Constraint| one.comparison().is_some_and(Comparison::is_strict);
        let mut atoms = Vec::new();
        for lower in &self.lower {
            let low = lower.solved_for(self.var);
            for upper in &self.upper {
                effort.spend(2 * (lower.weight() + upper.weight()))?;
                let mut width = &upper.solved_for(self.var) - &low;
                if shadow == Shadow::Dark {
                    let (a, b) = (self.size(lower), self.size(upper));
                    let needed = (&a - &Rational::ONE) * (&b - &Rational::ONE) / (a * b);
                    width = width.plus(&-needed);
                }
                let mut is_open = shadow == Shadow::Open || is_strict(lower) || is_strict(upper);
                if shadow == Shadow::Wide && !self.is_tight(lower) && !self.is_tight(upper) {
                    width = width.plus(&-Rational::ONE);
                    is_open = is_strict(lower) && is_strict(upper);
                }
                let comparison = if is_open {
                    Comparison::Greater
                } else {
                    Comparison::AtLeast
                };
                atoms.push(Atom::compare(width, comparison));
            }
        }
        Ok(Conjunction::with_atoms(self.others(), atoms))
    }

    /// The cases that the dark shadow misses: in each, the variable lies close to a bound.
    /// An item is `None` for a case that is plainly impossible.
    pub(super) fn splinters(&self) -> impl Iterator<Item = Option<Conjunction>> {
        let total = |bounds: &[&Constraint]| {
            bounds
                .iter()
                .fold(Rational::ZERO, |total, one| total + self.size(one))
        };
        let (near, far, inwards) = if total(&self.lower) <= total(&self.upper) {
            (&self.lower, &self.upper, Rational::ONE)
        } else {
            (&self.upper, &self.lower, -Rational::ONE)
        };
        let largest = far
            .iter()
            .map(|one| self.size(one))
            .max()
            .unwrap_or(Rational::ONE);
        near.iter().flat_map(move |bound| {
            let size = self.size(bound);
            let last = (&(&(&size * &largest) - &size) - &largest) / largest.clone();
            let step = &inwards / &size;
            let edge = bound.solved_for(self.var);
            (0..)
                .map(Rational::from)
                .take_while(move |offset| *offset <= last)
                .map(move |offset| {
                    let distance = &Sum::from(self.var) - &edge.plus(&(&offset * &step));
                    let equation = Atom::compare(distance, Comparison::Equal);
                    Conjunction::with_atoms(self.whole.constraints().to_vec(), [equation])
                })
        })
    }
}

/// How far apart a lower and an upper bound must lie.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Shadow {
    /// A real lies between them.
    Real,
    /// Many reals lie between them.
    Open,
    /// So far that a whole number surely lies between them.
    Dark,
    /// The same, for bounds that may have reals in them.
    Wide,
}
