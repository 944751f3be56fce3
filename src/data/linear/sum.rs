//! Variables, linear terms over them, and points that give them values.

use std::ops::{Add, Neg, Sub};

use super::rational::Rational;

/// A variable. It knows whether its values are whole numbers or reals.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Var {
    index: u32,
    is_whole: bool,
}

impl Var {
    pub(crate) const fn whole(index: usize) -> Self {
        Self {
            index: index as u32,
            is_whole: true,
        }
    }

    pub(crate) const fn real(index: usize) -> Self {
        Self {
            index: index as u32,
            is_whole: false,
        }
    }

    pub(crate) const fn index(self) -> usize {
        self.index as usize
    }

    pub(crate) const fn is_whole(self) -> bool {
        self.is_whole
    }

    /// A variable of the same sort.
    pub(crate) const fn with_index(self, index: usize) -> Self {
        Self {
            index: index as u32,
            ..self
        }
    }
}

/// A value for each variable: 0, unless another one is set.
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash)]
pub(crate) struct Point(Vec<(Var, Rational)>);

impl Point {
    pub(crate) fn get(&self, var: Var) -> Rational {
        let found = self.0.binary_search_by_key(&var, |entry| entry.0);
        found.map_or(Rational::ZERO, |at| self.0[at].1.clone())
    }

    pub(crate) fn set(&mut self, var: Var, value: Rational) {
        match self.0.binary_search_by_key(&var, |entry| entry.0) {
            Ok(at) if value.is_zero() => drop(self.0.remove(at)),
            Ok(at) => self.0[at].1 = value,
            Err(_) if value.is_zero() => {}
            Err(at) => self.0.insert(at, (var, value)),
        }
    }

    /// The sum of these multiples of variables.
    pub(super) fn total(&self, terms: &[(Var, Rational)]) -> Rational {
        terms.iter().fold(Rational::ZERO, |total, (var, factor)| {
            total + factor * &self.get(*var)
        })
    }
}

impl FromIterator<(Var, Rational)> for Point {
    fn from_iter<I: IntoIterator<Item = (Var, Rational)>>(values: I) -> Self {
        let mut point = Self::default();
        for (var, value) in values {
            point.set(var, value);
        }
        point
    }
}

/// Multiples of variables, plus a constant.
#[derive(Debug, Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Sum {
    /// In the order of the variables. No factor is 0.
    terms: Vec<(Var, Rational)>,
    constant: Rational,
}

impl Sum {
    /// The terms may be in any order, and may repeat a variable.
    pub(crate) fn new(mut terms: Vec<(Var, Rational)>, constant: Rational) -> Self {
        terms.sort_by_key(|term| term.0);
        terms.dedup_by(|later, first| {
            let is_repeated = later.0 == first.0;
            if is_repeated {
                first.1 = &first.1 + &later.1;
            }
            is_repeated
        });
        terms.retain(|term| !term.1.is_zero());
        Self { terms, constant }
    }

    pub(crate) fn terms(&self) -> &[(Var, Rational)] {
        &self.terms
    }

    pub(crate) fn constant(&self) -> &Rational {
        &self.constant
    }

    pub(super) fn into_parts(self) -> (Vec<(Var, Rational)>, Rational) {
        (self.terms, self.constant)
    }

    pub(crate) fn as_constant(&self) -> Option<&Rational> {
        self.terms.is_empty().then_some(&self.constant)
    }

    /// Whether its variables, its factors and its constant are all whole.
    pub(crate) fn is_whole(&self) -> bool {
        let is_whole = |(var, factor): &(Var, Rational)| var.is_whole() && factor.is_whole();
        self.constant.is_whole() && self.terms.iter().all(is_whole)
    }

    /// The steps that it takes to compute with it.
    pub(crate) fn weight(&self) -> usize {
        let words: usize = self.terms.iter().map(|term| term.1.extra_words()).sum();
        1 + self.terms.len() + words + self.constant.extra_words()
    }

    pub(crate) fn value(&self, point: &Point) -> Rational {
        &point.total(&self.terms) + &self.constant
    }

    pub(crate) fn scaled(&self, by: &Rational) -> Self {
        let terms = self.terms.iter().map(|(var, factor)| (*var, factor * by));
        Self::new(terms.collect(), &self.constant * by)
    }

    pub(crate) fn plus(&self, constant: &Rational) -> Self {
        Self {
            terms: self.terms.clone(),
            constant: &self.constant + constant,
        }
    }

    /// Replaces, all at once, each variable for which `replacement` gives a sum.
    pub(crate) fn substituted(&self, replacement: impl Fn(Var) -> Option<Sum>) -> Self {
        let mut terms = Vec::with_capacity(self.terms.len());
        let mut constant = self.constant.clone();
        for (var, factor) in &self.terms {
            match replacement(*var) {
                Some(sum) => {
                    terms.extend(sum.terms.iter().map(|(var, inner)| (*var, inner * factor)));
                    constant = constant + &sum.constant * factor;
                }
                None => terms.push((*var, factor.clone())),
            }
        }
        Self::new(terms, constant)
    }
}

impl From<Var> for Sum {
    fn from(var: Var) -> Self {
        Self {
            terms: vec![(var, Rational::ONE)],
            constant: Rational::ZERO,
        }
    }
}

impl From<Rational> for Sum {
    fn from(constant: Rational) -> Self {
        Self {
            terms: Vec::new(),
            constant,
        }
    }
}

impl From<i64> for Sum {
    fn from(constant: i64) -> Self {
        Self::from(Rational::from(constant))
    }
}

impl Add for &Sum {
    type Output = Sum;

    fn add(self, other: &Sum) -> Sum {
        let terms = self.terms.iter().chain(&other.terms).cloned();
        Sum::new(terms.collect(), &self.constant + &other.constant)
    }
}

impl Sub for &Sum {
    type Output = Sum;

    fn sub(self, other: &Sum) -> Sum {
        let negated = other.terms.iter().map(|(var, factor)| (*var, -factor));
        let terms = self.terms.iter().cloned().chain(negated);
        Sum::new(terms.collect(), &self.constant - &other.constant)
    }
}

impl Neg for &Sum {
    type Output = Sum;

    fn neg(self) -> Sum {
        &Sum::default() - self
    }
}
