//! A set of values for some tokens, in whichever form its solver keeps it.

use super::budget::{Bounded, Budget};
use super::column::{Column, Track};
use super::conditions::Condition;
use super::diagrams::Diagram;

/// Two formulas can be combined if they come from the same solver. Constants fit every solver.
#[derive(Debug, Clone)]
pub(crate) struct Formula(Form);

#[derive(Debug, Clone)]
enum Form {
    Constant(bool),
    Diagram(Diagram),
    Condition(Condition),
}

impl From<Diagram> for Formula {
    fn from(diagram: Diagram) -> Self {
        Self(
            diagram
                .as_constant()
                .map_or(Form::Diagram(diagram), Form::Constant),
        )
    }
}

impl From<&Formula> for Diagram {
    fn from(formula: &Formula) -> Self {
        match &formula.0 {
            &Form::Constant(truth) => Diagram::constant(truth),
            Form::Diagram(diagram) => diagram.clone(),
            Form::Condition(_) => unreachable!("formulas of two solvers never meet"),
        }
    }
}

impl From<Condition> for Formula {
    fn from(condition: Condition) -> Self {
        Self(
            condition
                .as_constant()
                .map_or(Form::Condition(condition), Form::Constant),
        )
    }
}

impl From<&Formula> for Condition {
    fn from(formula: &Formula) -> Self {
        match &formula.0 {
            &Form::Constant(truth) => Condition::constant(truth),
            Form::Condition(condition) => condition.clone(),
            Form::Diagram(_) => unreachable!("formulas of two solvers never meet"),
        }
    }
}

impl Formula {
    pub(crate) fn constant(truth: bool) -> Self {
        Self(Form::Constant(truth))
    }

    /// Exact: an operation that cannot tell whether its result is empty has no result.
    pub(crate) fn is_false(&self) -> bool {
        matches!(self.0, Form::Constant(false))
    }

    /// A measure of the memory that a moved copy takes.
    pub(crate) fn size(&self) -> usize {
        match &self.0 {
            Form::Constant(_) => 0,
            Form::Diagram(diagram) => diagram.bit_count(),
            Form::Condition(condition) => condition.size(),
        }
    }

    fn is_condition(&self) -> bool {
        matches!(self.0, Form::Condition(_))
    }

    pub(crate) fn and(&self, other: &Self, budget: &Budget) -> Bounded<Self> {
        if self.is_condition() || other.is_condition() {
            return Ok(Condition::from(self).and(&other.into(), budget)?.into());
        }
        Ok(Diagram::from(self).and(&other.into(), budget)?.into())
    }

    pub(crate) fn or(&self, other: &Self, budget: &Budget) -> Bounded<Self> {
        if self.is_condition() || other.is_condition() {
            return Ok(Condition::from(self).or(&other.into(), budget)?.into());
        }
        Ok(Diagram::from(self).or(&other.into(), budget)?.into())
    }

    pub(crate) fn and_not(&self, other: &Self, budget: &Budget) -> Bounded<Self> {
        if self.is_condition() || other.is_condition() {
            return Ok(Condition::from(self).and_not(&other.into(), budget)?.into());
        }
        Ok(Diagram::from(self).and_not(&other.into(), budget)?.into())
    }

    /// Holds where both hold for some values of the hidden tokens.
    pub(crate) fn and_hiding(
        &self,
        other: &Self,
        hidden: impl Fn(Column) -> bool,
        budget: &Budget,
    ) -> Bounded<Self> {
        if self.is_condition() || other.is_condition() {
            return Ok(Condition::from(self)
                .and_hiding(&other.into(), hidden, budget)?
                .into());
        }
        let both =
            Diagram::from(self).and_hiding(&other.into(), |bit| hidden(bit.column()), budget);
        Ok(both?.into())
    }

    pub(crate) fn hiding(&self, hidden: impl Fn(Column) -> bool, budget: &Budget) -> Bounded<Self> {
        self.and_hiding(&Self::constant(true), hidden, budget)
    }

    /// Moves tokens to other tracks. The tracks of each place must stay in their order.
    pub(crate) fn moved(&self, track: impl Fn(Column) -> Track) -> Self {
        match &self.0 {
            Form::Constant(_) => self.clone(),
            Form::Diagram(diagram) => diagram.moved(|bit| track(bit.column())).into(),
            Form::Condition(condition) => condition.moved(track).into(),
        }
    }

    /// A set that includes this one, and is simple enough to be subtracted and widened.
    pub(crate) fn enclosure(&self, budget: &Budget) -> Bounded<Self> {
        match &self.0 {
            Form::Condition(condition) => Ok(condition.enclosure(budget)?.into()),
            _ => Ok(self.clone()),
        }
    }

    /// A set that includes two enclosures, and guesses where the growth from one to the other ends.
    pub(crate) fn widened(&self, newer: &Self, budget: &Budget) -> Bounded<Self> {
        match (&self.0, &newer.0) {
            (Form::Condition(old), Form::Condition(newer)) => {
                Ok(old.widened(newer, budget)?.into())
            }
            _ => self.or(newer, budget),
        }
    }

    /// Ways for a loop to make progress from this set of inputs: some inputs, and some pairs. No
    /// endless run stays among the one and keeps to the other.
    pub(crate) fn measures(&self) -> Bounded<Vec<(Self, Self)>> {
        let Form::Condition(condition) = &self.0 else {
            return Ok(Vec::new());
        };
        let measures = condition.measures()?.into_iter();
        Ok(measures
            .map(|(inputs, pairs)| (inputs.into(), pairs.into()))
            .collect())
    }

    /// For the pairs of a loop, some that several of its rounds make. `None` if the solver needs
    /// no such help, since squaring always comes to an end.
    pub(super) fn accelerated(&self, budget: &Budget) -> Bounded<Option<Self>> {
        let Form::Condition(condition) = &self.0 else {
            return Ok(None);
        };
        Ok(Some(condition.accelerated(budget)?.into()))
    }

    pub(crate) fn all(formulas: Vec<Self>, budget: &Budget) -> Bounded<Self> {
        Ok(Self::join(formulas, Self::and, budget)?.unwrap_or(Self::constant(true)))
    }

    pub(crate) fn any(formulas: Vec<Self>, budget: &Budget) -> Bounded<Self> {
        Ok(Self::join(formulas, Self::or, budget)?.unwrap_or(Self::constant(false)))
    }

    /// Joins neighbours first, so that most operands stay small.
    fn join(
        mut formulas: Vec<Self>,
        operator: fn(&Self, &Self, &Budget) -> Bounded<Self>,
        budget: &Budget,
    ) -> Bounded<Option<Self>> {
        while formulas.len() > 1 {
            let joined = formulas.chunks(2).map(|pair| match pair {
                [a, b] => operator(a, b, budget),
                _ => Ok(pair[0].clone()),
            });
            formulas = joined.collect::<Bounded<_>>()?;
        }
        Ok(formulas.pop())
    }
}
