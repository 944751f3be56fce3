//! Constraints that hold together.

use super::constraint::{Atom, Comparison, Constraint};
use super::range::Range;
use super::rational::Rational;
use super::sum::{Point, Sum, Var};

/// Its constraints are in order, and those on the same terms are condensed: to one equation, or
/// to the tightest bounds and the excluded values between them.
#[derive(Debug, Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Conjunction(Vec<Constraint>);

impl Conjunction {
    /// `None` if constraints on the same terms contradict each other.
    pub(super) fn new(mut constraints: Vec<Constraint>) -> Option<Self> {
        constraints.sort();
        constraints.dedup();
        let mut condensed = Vec::with_capacity(constraints.len());
        for alike in constraints.chunk_by(|a, b| a.terms() == b.terms()) {
            match alike {
                [only] => condensed.push(only.clone()),
                _ => condense(alike, &mut condensed)?,
            }
        }
        Some(Self(condensed))
    }

    /// These constraints and these atoms.
    pub(super) fn with_atoms(
        mut constraints: Vec<Constraint>,
        atoms: impl IntoIterator<Item = Atom>,
    ) -> Option<Self> {
        for atom in atoms {
            match atom {
                Atom::Constant(true) => {}
                Atom::Constant(false) => return None,
                Atom::Open(constraint) => constraints.push(constraint),
            }
        }
        Self::new(constraints)
    }

    pub(crate) fn constraints(&self) -> &[Constraint] {
        &self.0
    }

    /// In order, each once.
    pub(crate) fn variables(&self) -> Vec<Var> {
        let mut variables: Vec<Var> = self.0.iter().flat_map(Constraint::variables).collect();
        variables.sort_unstable();
        variables.dedup();
        variables
    }

    /// An index above those of all its variables.
    pub(super) fn free_index(&self) -> usize {
        let variables = self.0.iter().flat_map(Constraint::variables);
        variables.map(|var| var.index() + 1).max().unwrap_or(0)
    }

    pub(crate) fn contains(&self, point: &Point) -> bool {
        self.0.iter().all(|constraint| constraint.holds(point))
    }

    /// The steps that it takes to compute with it.
    pub(super) fn weight(&self) -> usize {
        1 + self.0.iter().map(Constraint::weight).sum::<usize>()
    }

    pub(super) fn with(&self, more: &[Constraint]) -> Option<Self> {
        Self::new([&self.0, more].concat())
    }

    /// Only the constraints that `keep` accepts.
    pub(crate) fn filtered(&self, mut keep: impl FnMut(&Constraint) -> bool) -> Self {
        Self(
            self.0
                .iter()
                .filter(|constraint| keep(constraint))
                .cloned()
                .collect(),
        )
    }

    pub(super) fn substituted(&self, replacement: impl Fn(Var) -> Option<Sum>) -> Option<Self> {
        let is_kept = |one: &&Constraint| one.variables().all(|var| replacement(var).is_none());
        let (kept, changed): (Vec<&Constraint>, Vec<&Constraint>) =
            self.0.iter().partition(is_kept);
        let changed = changed.into_iter().map(|one| one.substituted(&replacement));
        Self::with_atoms(kept.into_iter().cloned().collect(), changed)
    }

    pub(super) fn replaced(&self, var: Var, by: &Sum) -> Option<Self> {
        self.substituted(|other| (other == var).then(|| by.clone()))
    }

    /// The constraints that have one of these variables, or are linked to one by others.
    pub(super) fn linked_to(&self, variables: impl IntoIterator<Item = Var>) -> Self {
        let mut linked: Vec<Var> = variables.into_iter().collect();
        let mut next = 0;
        while let Some(&var) = linked.get(next) {
            next += 1;
            for link in self.0.iter().filter(|one| one.terms().len() > 1) {
                if link.factor(var).is_some() {
                    for other in link.variables() {
                        if !linked.contains(&other) {
                            linked.push(other);
                        }
                    }
                }
            }
        }
        self.filtered(|constraint| linked.contains(&constraint.terms()[0].0))
    }

    /// Whether its constraints on the same terms show that `wanted` holds.
    pub(super) fn plainly_implies(&self, wanted: &Constraint) -> bool {
        let first = self.0.partition_point(|own| own.terms() < wanted.terms());
        let mut alike = self.0[first..]
            .iter()
            .take_while(|own| own.terms() == wanted.terms());
        alike.any(|own| implies(own, wanted))
    }

    /// A quick test. If it says yes, every point of `other` is one of its own.
    pub(super) fn plainly_includes(&self, other: &Self) -> bool {
        self.0
            .iter()
            .all(|constraint| other.plainly_implies(constraint))
    }
}

/// For two constraints on the same terms.
fn implies(known: &Constraint, wanted: &Constraint) -> bool {
    match (known.comparison(), wanted.comparison()) {
        (Some(Comparison::Equal), _) => wanted.holds_at(known.bound()),
        (Some(Comparison::Unequal), _) | (None, _) | (_, None) => known == wanted,
        (Some(_), Some(Comparison::Unequal)) => !known.holds_at(wanted.bound()),
        (Some(_), Some(Comparison::Equal)) => false,
        (Some(own), Some(other)) => {
            own.is_lower_bound() == other.is_lower_bound()
                && (wanted.holds_at(known.bound()) || known == wanted)
        }
    }
}

/// Appends the fewest constraints that say what these say, which are in order and have the same
/// terms. `None` if they contradict each other.
fn condense(alike: &[Constraint], out: &mut Vec<Constraint>) -> Option<()> {
    let mut range = Range::default();
    let mut excluded: Vec<&Rational> = Vec::new();
    for constraint in alike {
        match constraint.comparison() {
            Some(Comparison::Unequal) => excluded.push(constraint.bound()),
            Some(comparison) => range.narrow(comparison, constraint.bound()),
            None => {}
        }
    }
    let first = &alike[0];
    let is_whole = first.is_whole();
    for &value in &excluded {
        match &mut range.low {
            Some(low) if low.value == *value && is_whole => low.value = value + &Rational::ONE,
            Some(low) if low.value == *value => low.is_strict = true,
            _ => {}
        }
    }
    for &value in excluded.iter().rev() {
        match &mut range.high {
            Some(high) if high.value == *value && is_whole => high.value = value - &Rational::ONE,
            Some(high) if high.value == *value => high.is_strict = true,
            _ => {}
        }
    }
    if range.is_empty() {
        return None;
    }
    if let Some(only) = range.single() {
        out.push(first.with(Comparison::Equal, only.clone()));
        return alike.iter().all(|one| one.holds_at(only)).then_some(());
    }
    if let Some(low) = &range.low {
        let comparison = if low.is_strict {
            Comparison::Greater
        } else {
            Comparison::AtLeast
        };
        out.push(first.with(comparison, low.value.clone()));
    }
    if let Some(high) = &range.high {
        let comparison = if high.is_strict {
            Comparison::Less
        } else {
            Comparison::AtMost
        };
        out.push(first.with(comparison, high.value.clone()));
    }
    let is_needed = |constraint: &&Constraint| match constraint.comparison() {
        Some(Comparison::Unequal) => range.contains(constraint.bound()),
        comparison => comparison.is_none(),
    };
    out.extend(alike.iter().filter(is_needed).cloned());
    Some(())
}
