//! Finds a point of a conjunction: removes one variable after another, and then chooses their
//! values in the reverse order.

use super::conjunction::Conjunction;
use super::constraint::{Atom, Comparison, Constraint, Test};
use super::effort::{Effort, Halt, Limited};
use super::eliminate::{Occurrences, Shadow, Step};
use super::range::Range;
use super::rational::Rational;
use super::sum::{Point, Sum, Var};

/// Each removal is a recursive call. This many fit in the stack of any thread.
const DEEPEST_SEARCH: usize = 300;

impl Conjunction {
    pub(super) fn is_satisfiable(&self, effort: &Effort) -> Limited<bool> {
        // Condensed bounds on a variable that meets no other always leave it a value.
        let hard = self.constraints().iter().filter(|one| !one.is_simple());
        let mut variables: Vec<Var> = hard.map(|one| one.terms()[0].0).collect();
        variables.dedup();
        Ok(variables.is_empty() || self.solve_for(variables, effort)?.is_some())
    }

    pub(super) fn point(&self, effort: &Effort) -> Limited<Option<Point>> {
        self.solve_for(self.variables(), effort)
    }

    /// Whether every point meets `wanted`. The conjunction must have a point.
    pub(super) fn implies(&self, wanted: &Constraint, effort: &Effort) -> Limited<bool> {
        effort.spend(1)?;
        if self.plainly_implies(wanted) {
            return Ok(true);
        }
        effort.spend(self.constraints().len())?;
        match self.linked_to(wanted.variables()).with(&[wanted.negated()]) {
            Some(outside) => Ok(!outside.is_satisfiable(effort)?),
            None => Ok(true),
        }
    }

    /// Solves the groups of linked variables that these belong to, each group on its own.
    fn solve_for(&self, mut variables: Vec<Var>, effort: &Effort) -> Limited<Option<Point>> {
        let mut point = Point::default();
        while let Some(&var) = variables.last() {
            effort.spend(self.constraints().len())?;
            let group = self.linked_to([var]);
            let Some(comparisons) = group.without_moduli() else {
                return Ok(None);
            };
            let Some(found) = search(&comparisons, 0, effort)? else {
                return Ok(None);
            };
            let solved = group.variables();
            solved
                .iter()
                .for_each(|&var| point.set(var, found.get(var)));
            variables.retain(|var| solved.binary_search(var).is_err());
        }
        Ok(Some(point))
    }

    /// Says with a new variable, the quotient, what each constraint with a modulus says.
    fn without_moduli(&self) -> Option<Self> {
        let mut atoms = Vec::new();
        for (index, one) in (self.free_index()..).zip(self.constraints()) {
            let remainder =
                |modulus| &one.difference() - &Sum::from(Var::whole(index)).scaled(modulus);
            match one.test() {
                Test::Compare(_) => atoms.push(Atom::Open(one.clone())),
                Test::Multiple(modulus) => {
                    atoms.push(Atom::compare(remainder(modulus), Comparison::Equal));
                }
                Test::NotMultiple(modulus) => atoms.extend([
                    Atom::compare(remainder(modulus), Comparison::Greater),
                    Atom::compare(remainder(modulus).plus(&-modulus), Comparison::Less),
                ]),
            }
        }
        Self::with_atoms(Vec::new(), atoms)
    }
}

/// The conjunction has only comparisons.
fn search(case: &Conjunction, depth: usize, effort: &Effort) -> Limited<Option<Point>> {
    if depth > DEEPEST_SEARCH {
        return Err(Halt::Exhausted);
    }
    let variables = case.variables();
    if case.constraints().iter().all(Constraint::is_simple) {
        effort.spend(case.weight())?;
        let mut values = variables.into_iter();
        return Ok(values.try_fold(Point::default(), |point, var| extended(case, var, point)));
    }
    let Some(next) = Occurrences::easiest(case, variables, effort)? else {
        return Ok(Some(Point::default()));
    };
    let var = next.var();
    let solve = |simpler: Option<Conjunction>| match simpler {
        Some(simpler) => search(&simpler, depth + 1, effort),
        None => Ok(None),
    };
    if let Some(equation) = next
        .equation
        .filter(|one| var.is_whole() && !next.is_tight(one))
    {
        effort.spend(case.weight())?;
        let shifted = with_smaller_factors(equation, var);
        return Ok(solve(case.replaced(var, &shifted))?.map(|mut point| {
            point.set(var, shifted.value(&point));
            point
        }));
    }
    let mut found = None;
    match next.step(effort)?.expect("reals are removed first") {
        Step::Cases(cases) => {
            for simpler in cases {
                found = solve(Some(simpler))?;
                if found.is_some() {
                    break;
                }
            }
        }
        Step::Gaps => {
            found = solve(next.shadow(Shadow::Dark, effort)?)?;
            if found.is_none() && solve(next.shadow(Shadow::Real, effort)?)?.is_some() {
                for splinter in next.splinters() {
                    effort.spend(case.weight())?;
                    found = solve(splinter)?;
                    if found.is_some() {
                        break;
                    }
                }
            }
        }
    }
    Ok(found.map(|point| extended(case, var, point).expect("the removal is exact")))
}

/// A step of Euclid's algorithm. With this sum in the place of `var`, which has the least factor
/// of the equation, all other factors become smaller than that one.
fn with_smaller_factors(equation: &Constraint, var: Var) -> Sum {
    let half = Rational::ONE / Rational::from(2);
    let solved = equation.solved_for(var);
    let rounded = solved
        .terms()
        .iter()
        .map(|(other, factor)| (*other, (factor + &half).floor()));
    Sum::new(
        rounded.chain([(var, Rational::ONE)]).collect(),
        Rational::ZERO,
    )
}

/// Gives `var` a value that meets the constraints, where the others have those of `point`.
fn extended(case: &Conjunction, var: Var, mut point: Point) -> Option<Point> {
    let mut range = Range::default();
    let mut excluded = Vec::new();
    for constraint in case.constraints() {
        let limit = || constraint.solved_for(var).value(&point);
        match constraint.comparison_of(var) {
            Some(Comparison::Unequal) => excluded.push(limit()),
            Some(comparison) => range.narrow(comparison, &limit()),
            None => {}
        }
    }
    point.set(var, range.pick(&excluded, var.is_whole())?);
    Some(point)
}
