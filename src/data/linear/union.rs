//! Sets of points, as unions of conjunctions.

use super::conjunction::Conjunction;
use super::constraint::{Atom, Comparison, Constraint};
use super::effort::{Effort, Limited};
use super::project::Rounding;
use super::rational::Rational;
use super::sum::{Point, Sum, Var};

/// Each of its conjunctions has a point. Two unions that differ may still be the same set.
#[derive(Debug, Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Union(pub(super) Vec<Conjunction>);

/// What a set says about some of its variables.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) struct Projection {
    pub(crate) set: Union,
    /// It is, unless a whole variable is removed while a real one that confines it stays.
    pub(crate) is_exact: bool,
}

impl Union {
    pub(crate) fn all() -> Self {
        Self(vec![Conjunction::default()])
    }

    pub(crate) fn none() -> Self {
        Self(Vec::new())
    }

    /// The conjunction must be one of another union, or a part of one.
    pub(crate) fn of(conjunction: Conjunction) -> Self {
        Self(vec![conjunction])
    }

    pub(crate) fn compare(left: &Sum, comparison: Comparison, right: &Sum) -> Self {
        Self::of_atom(Atom::compare(left - right, comparison))
    }

    /// The points at which `sum`, whose variables are whole, is a multiple of a positive number.
    pub(crate) fn multiple(sum: &Sum, modulus: &Rational) -> Self {
        Self::of_atom(Atom::multiple(sum, modulus, true))
    }

    /// The points that give these variables these values.
    pub(crate) fn fixing(values: impl IntoIterator<Item = (Var, Rational)>) -> Self {
        let equation = |(var, value): (Var, Rational)| {
            Atom::compare(Sum::from(var).plus(&-value), Comparison::Equal)
        };
        Self(Vec::from_iter(Conjunction::with_atoms(
            Vec::new(),
            values.into_iter().map(equation),
        )))
    }

    fn of_atom(atom: Atom) -> Self {
        Self(
            Conjunction::with_atoms(Vec::new(), [atom])
                .into_iter()
                .collect(),
        )
    }

    pub(crate) fn conjunctions(&self) -> &[Conjunction] {
        &self.0
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// In order, each once.
    pub(crate) fn variables(&self) -> Vec<Var> {
        let mut variables: Vec<Var> = self.0.iter().flat_map(Conjunction::variables).collect();
        variables.sort_unstable();
        variables.dedup();
        variables
    }

    pub(crate) fn contains(&self, point: &Point) -> bool {
        self.0.iter().any(|member| member.contains(point))
    }

    /// Adds a conjunction that has a point, unless a member plainly includes it.
    pub(super) fn add(&mut self, new: Conjunction, effort: &Effort) -> Limited<()> {
        effort.spend(1 + 2 * self.0.len())?;
        if !self.0.iter().any(|member| member.plainly_includes(&new)) {
            self.0.retain(|member| !new.plainly_includes(member));
            self.0.push(new);
        }
        Ok(())
    }

    fn add_if_satisfiable(&mut self, new: Option<Conjunction>, effort: &Effort) -> Limited<()> {
        match new {
            Some(new) if new.is_satisfiable(effort)? => self.add(new, effort),
            _ => Ok(()),
        }
    }

    pub(crate) fn or(&self, other: &Self, effort: &Effort) -> Limited<Self> {
        let mut union = self.clone();
        for member in &other.0 {
            union.add(member.clone(), effort)?;
        }
        Ok(union)
    }

    pub(crate) fn and(&self, other: &Self, effort: &Effort) -> Limited<Self> {
        let mut both = Self::none();
        for own in &self.0 {
            for member in &other.0 {
                if let Some(common) = own.meet(member.constraints(), effort)? {
                    both.add(common, effort)?;
                }
            }
        }
        Ok(both)
    }

    pub(crate) fn minus(&self, other: &Self, effort: &Effort) -> Limited<Self> {
        let mut outside = Self::none();
        let mut pieces = Pieces::new(self, other);
        while let Some(piece) = pieces.next(effort)? {
            outside.add(piece, effort)?;
        }
        Ok(outside)
    }

    pub(crate) fn complement(&self, effort: &Effort) -> Limited<Self> {
        Self::all().minus(self, effort)
    }

    pub(crate) fn includes(&self, other: &Self, effort: &Effort) -> Limited<bool> {
        Ok(Pieces::new(other, self).next(effort)?.is_none())
    }

    /// One of its points, with values that are near 0 and have few decimals.
    pub(crate) fn point(&self, effort: &Effort) -> Limited<Option<Point>> {
        self.0
            .first()
            .map_or(Ok(None), |member| member.point(effort))
    }

    /// One of its points that `other` does not have.
    pub(crate) fn point_outside(&self, other: &Self, effort: &Effort) -> Limited<Option<Point>> {
        let piece = Pieces::new(self, other).next(effort)?;
        piece.map_or(Ok(None), |piece| piece.point(effort))
    }

    /// `new_name` must keep each variable's sort, and give no two of them the same name.
    pub(crate) fn renamed(&self, new_name: impl Fn(Var) -> Var) -> Self {
        let replacement = |var| Some(new_name(var)).filter(|&new| new != var).map(Sum::from);
        Self(
            self.0
                .iter()
                .filter_map(|member| member.substituted(replacement))
                .collect(),
        )
    }

    /// Replaces, all at once, each variable for which `replacement` gives a sum. The sum for a
    /// whole variable must always be whole.
    pub(crate) fn substituted(
        &self,
        replacement: impl Fn(Var) -> Option<Sum>,
        effort: &Effort,
    ) -> Limited<Self> {
        let mut result = Self::none();
        for member in &self.0 {
            effort.spend(2 * member.weight())?;
            result.add_if_satisfiable(member.substituted(&replacement), effort)?;
        }
        Ok(result)
    }

    /// The values of the other variables for which those that `is_removed` accepts have some.
    /// A result that is not exact has too many points.
    pub(crate) fn eliminate(
        &self,
        is_removed: impl Fn(Var) -> bool,
        effort: &Effort,
    ) -> Limited<Projection> {
        self.project(&is_removed, Rounding::Outwards, effort)
    }

    /// As [`Self::eliminate`], but a result that is not exact has too few points.
    pub(crate) fn eliminate_within(
        &self,
        is_removed: impl Fn(Var) -> bool,
        effort: &Effort,
    ) -> Limited<Projection> {
        self.project(&is_removed, Rounding::Inwards, effort)
    }

    fn project(
        &self,
        is_removed: &dyn Fn(Var) -> bool,
        rounding: Rounding,
        effort: &Effort,
    ) -> Limited<Projection> {
        let mut projection = Projection {
            set: Self::none(),
            is_exact: true,
        };
        for member in &self.0 {
            let mut cases = Vec::new();
            projection.is_exact &=
                member.eliminate_into(is_removed, rounding, &mut cases, effort)?;
            for case in cases {
                projection.set.add_if_satisfiable(Some(case), effort)?;
            }
        }
        Ok(projection)
    }
}

impl Conjunction {
    /// The conjunction with more constraints, if that has a point. It must have one itself.
    pub(super) fn meet(&self, more: &[Constraint], effort: &Effort) -> Limited<Option<Self>> {
        effort.spend(1 + self.constraints().len() + more.len())?;
        let Some(both) = self.with(more) else {
            return Ok(None);
        };
        let is_plain = both.constraints().iter().all(Constraint::is_simple) || both == *self;
        let changed = || both.linked_to(more.iter().map(|one| one.terms()[0].0));
        Ok((is_plain || changed().is_satisfiable(effort)?).then_some(both))
    }
}

/// Cuts one set along the constraints of another, and gives the pieces that lie outside it.
struct Pieces<'u> {
    /// Each piece lies outside the members of `removed` that come before its index.
    open: Vec<(Conjunction, usize)>,
    removed: &'u [Conjunction],
}

impl<'u> Pieces<'u> {
    fn new(whole: &Union, removed: &'u Union) -> Self {
        Self {
            open: whole
                .0
                .iter()
                .rev()
                .map(|member| (member.clone(), 0))
                .collect(),
            removed: &removed.0,
        }
    }

    fn next(&mut self, effort: &Effort) -> Limited<Option<Conjunction>> {
        'pieces: while let Some((piece, first)) = self.open.pop() {
            let later = &self.removed[first..];
            effort.spend(1 + later.len())?;
            if later.iter().any(|member| member.plainly_includes(&piece)) {
                continue;
            }
            for (index, member) in (first..).zip(later) {
                if piece.meet(member.constraints(), effort)?.is_some() {
                    self.cut(piece, member, index + 1, effort)?;
                    continue 'pieces;
                }
            }
            return Ok(Some(piece));
        }
        Ok(None)
    }

    fn cut(
        &mut self,
        mut inside: Conjunction,
        member: &Conjunction,
        next: usize,
        effort: &Effort,
    ) -> Limited<()> {
        for constraint in member.constraints() {
            if inside.plainly_implies(constraint) {
                continue;
            }
            if let Some(outside) = inside.meet(&[constraint.negated()], effort)? {
                self.open.push((outside, next));
                let narrowed = inside.with(std::slice::from_ref(constraint));
                inside = narrowed.expect("the piece meets the member");
            }
        }
        Ok(())
    }
}
