//! One linear constraint, in a normal form that makes equal constraints look equal.

use std::cmp::Ordering;
use std::sync::Arc;

use super::rational::Rational;
use super::sum::{Point, Sum, Var};

/// A step on big numbers costs about this many steps on small ones, for each machine word.
const STEPS_PER_WORD: usize = 4;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Comparison {
    Equal,
    Greater,
    AtLeast,
    Less,
    AtMost,
    Unequal,
}

impl Comparison {
    /// The comparison that holds exactly where this one does not.
    pub(crate) fn negated(self) -> Self {
        match self {
            Self::Equal => Self::Unequal,
            Self::Unequal => Self::Equal,
            Self::Less => Self::AtLeast,
            Self::AtLeast => Self::Less,
            Self::AtMost => Self::Greater,
            Self::Greater => Self::AtMost,
        }
    }

    /// The comparison that says the same with its two sides swapped.
    pub(crate) fn mirrored(self) -> Self {
        match self {
            Self::Equal | Self::Unequal => self,
            Self::Less => Self::Greater,
            Self::Greater => Self::Less,
            Self::AtMost => Self::AtLeast,
            Self::AtLeast => Self::AtMost,
        }
    }

    /// Whether it holds when the left side compares with the right one in this way.
    pub(crate) fn holds(self, order: Ordering) -> bool {
        match self {
            Self::Equal => order.is_eq(),
            Self::Unequal => order.is_ne(),
            Self::Less => order.is_lt(),
            Self::AtMost => order.is_le(),
            Self::AtLeast => order.is_ge(),
            Self::Greater => order.is_gt(),
        }
    }

    pub(crate) fn symbol(self) -> &'static str {
        match self {
            Self::Equal => "==",
            Self::Unequal => "!=",
            Self::Less => "<",
            Self::AtMost => "<=",
            Self::AtLeast => ">=",
            Self::Greater => ">",
        }
    }

    pub(super) fn is_strict(self) -> bool {
        matches!(self, Self::Less | Self::Greater)
    }

    pub(super) fn is_lower_bound(self) -> bool {
        matches!(self, Self::AtLeast | Self::Greater)
    }

    pub(super) fn is_upper_bound(self) -> bool {
        matches!(self, Self::AtMost | Self::Less)
    }
}

/// How the terms of a constraint relate to its bound.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Test {
    Compare(Comparison),
    /// They differ by a multiple of this number. All variables are whole.
    Multiple(Rational),
    /// They do not differ by a multiple of this number. All variables are whole.
    NotMultiple(Rational),
}

/// In a comparison, the factors are whole and have no common divisor, and the first is positive.
/// If all its variables are whole, so is the bound, and the comparison is not strict.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Constraint {
    terms: Arc<[(Var, Rational)]>,
    test: Test,
    bound: Rational,
}

/// A constraint, or its truth if that does not depend on any variable.
#[derive(Debug, Clone)]
pub(super) enum Atom {
    Constant(bool),
    Open(Constraint),
}

impl Atom {
    /// Compares `sum` with 0.
    pub(super) fn compare(sum: Sum, comparison: Comparison) -> Self {
        let (mut terms, constant) = sum.into_parts();
        let Some((_, first)) = terms.first() else {
            return Self::Constant(comparison.holds(constant.cmp(&Rational::ZERO)));
        };
        let (mut comparison, mut bound) = (comparison, -constant);
        let mut divisor = first.abs();
        for (_, factor) in &terms[1..] {
            divisor = divisor.gcd(factor);
        }
        if first.is_negative() {
            (comparison, divisor) = (comparison.mirrored(), -divisor);
        }
        if divisor != Rational::ONE {
            terms
                .iter_mut()
                .for_each(|term| term.1 = &term.1 / &divisor);
            bound = bound / divisor;
        }
        Self::rounded(terms.into(), comparison, bound)
    }

    fn rounded(terms: Arc<[(Var, Rational)]>, comparison: Comparison, bound: Rational) -> Self {
        let (comparison, bound) = match comparison {
            _ if !terms.iter().all(|term| term.0.is_whole()) => (comparison, bound),
            Comparison::Less => (Comparison::AtMost, bound.ceil() - Rational::ONE),
            Comparison::Greater => (Comparison::AtLeast, bound.floor() + Rational::ONE),
            Comparison::AtMost => (comparison, bound.floor()),
            Comparison::AtLeast => (comparison, bound.ceil()),
            _ if bound.is_whole() => (comparison, bound),
            _ => return Self::Constant(comparison == Comparison::Unequal),
        };
        Self::Open(Constraint {
            terms,
            test: Test::Compare(comparison),
            bound,
        })
    }

    /// Says that `sum`, whose variables are whole, is a multiple of `modulus`, or that it is not.
    pub(super) fn multiple(sum: &Sum, modulus: &Rational, is_multiple: bool) -> Self {
        let factors = sum.terms().iter().map(|term| &term.1);
        let divisor = factors.fold(modulus.clone(), |divisor, factor| divisor.gcd(factor));
        let (modulus, bound) = (modulus / &divisor, -(sum.constant() / &divisor));
        if !bound.is_whole() || modulus == Rational::ONE {
            return Self::Constant(bound.is_whole() == is_multiple);
        }
        let reduced =
            |(var, factor): &(Var, Rational)| (*var, (factor / &divisor).modulo(&modulus));
        let terms = sum
            .terms()
            .iter()
            .map(reduced)
            .filter(|term| !term.1.is_zero());
        Self::Open(Constraint {
            terms: terms.collect(),
            bound: bound.modulo(&modulus),
            test: if is_multiple {
                Test::Multiple(modulus)
            } else {
                Test::NotMultiple(modulus)
            },
        })
    }
}

impl Constraint {
    pub(crate) fn terms(&self) -> &[(Var, Rational)] {
        &self.terms
    }

    pub(crate) fn test(&self) -> &Test {
        &self.test
    }

    pub(crate) fn bound(&self) -> &Rational {
        &self.bound
    }

    pub(crate) fn comparison(&self) -> Option<Comparison> {
        match self.test {
            Test::Compare(comparison) => Some(comparison),
            _ => None,
        }
    }

    pub(crate) fn variables(&self) -> impl Iterator<Item = Var> + Clone {
        self.terms.iter().map(|term| term.0)
    }

    pub(crate) fn factor(&self, var: Var) -> Option<&Rational> {
        self.terms
            .iter()
            .find(|term| term.0 == var)
            .map(|term| &term.1)
    }

    pub(super) fn is_whole(&self) -> bool {
        self.variables().all(Var::is_whole)
    }

    /// Whether it compares one variable with a number.
    pub(super) fn is_simple(&self) -> bool {
        self.terms.len() == 1 && self.comparison().is_some()
    }

    /// The steps that it takes to compute with it.
    pub(super) fn weight(&self) -> usize {
        let words: usize = self.terms.iter().map(|term| term.1.extra_words()).sum();
        self.terms.len() + STEPS_PER_WORD * (words + self.bound.extra_words())
    }

    pub(crate) fn holds(&self, point: &Point) -> bool {
        self.holds_at(&point.total(&self.terms))
    }

    /// Whether it holds when its terms add up to `total`.
    pub(super) fn holds_at(&self, total: &Rational) -> bool {
        match &self.test {
            Test::Compare(comparison) => comparison.holds(total.cmp(&self.bound)),
            Test::Multiple(modulus) => total.modulo(modulus) == self.bound,
            Test::NotMultiple(modulus) => total.modulo(modulus) != self.bound,
        }
    }

    /// Its terms less its bound.
    pub(crate) fn difference(&self) -> Sum {
        Sum::new(self.terms.to_vec(), -&self.bound)
    }

    /// The value of `var` at which the terms equal the bound. It must have `var`.
    pub(crate) fn solved_for(&self, var: Var) -> Sum {
        let own = -self.factor(var).expect("the constraint has the variable");
        let others = self.terms.iter().filter(|term| term.0 != var);
        let others = others.map(|(other, factor)| (*other, factor / &own));
        Sum::new(others.collect(), -(&self.bound / &own))
    }

    /// How it compares `var` with [`Self::solved_for`].
    pub(super) fn comparison_of(&self, var: Var) -> Option<Comparison> {
        let comparison = self.comparison()?;
        Some(if self.factor(var)?.is_negative() {
            comparison.mirrored()
        } else {
            comparison
        })
    }

    /// The same terms in another comparison, which must be in normal form as it stands.
    pub(super) fn with(&self, comparison: Comparison, bound: Rational) -> Self {
        Self {
            terms: self.terms.clone(),
            test: Test::Compare(comparison),
            bound,
        }
    }

    /// The same terms and bound in another comparison.
    pub(super) fn compared(&self, comparison: Comparison) -> Self {
        match Atom::rounded(self.terms.clone(), comparison, self.bound.clone()) {
            Atom::Open(constraint) => constraint,
            Atom::Constant(_) => unreachable!("whole terms have a whole bound"),
        }
    }

    pub(super) fn negated(&self) -> Self {
        let test = match &self.test {
            Test::Compare(comparison) => return self.compared(comparison.negated()),
            Test::Multiple(modulus) => Test::NotMultiple(modulus.clone()),
            Test::NotMultiple(modulus) => Test::Multiple(modulus.clone()),
        };
        Self {
            test,
            ..self.clone()
        }
    }

    /// An equation as two inequalities, and any other constraint as it is.
    pub(super) fn halves(&self) -> Vec<Self> {
        match self.comparison() {
            Some(Comparison::Equal) => {
                vec![
                    self.compared(Comparison::AtLeast),
                    self.compared(Comparison::AtMost),
                ]
            }
            _ => vec![self.clone()],
        }
    }

    pub(super) fn substituted(&self, replacement: impl Fn(Var) -> Option<Sum>) -> Atom {
        let sum = self.difference().substituted(replacement);
        match &self.test {
            Test::Compare(comparison) => Atom::compare(sum, *comparison),
            Test::Multiple(modulus) => Atom::multiple(&sum, modulus, true),
            Test::NotMultiple(modulus) => Atom::multiple(&sum, modulus, false),
        }
    }
}
