//! A set of values for some tokens, in whichever form its solver keeps it.

use super::budget::{Bounded, Budget};
use super::column::{Column, Track};
use super::diagrams::Diagram;

/// Two formulas can be combined if they come from the same solver. Constants fit every solver.
#[derive(Debug, Clone)]
pub(crate) struct Formula(Form);

#[derive(Debug, Clone)]
enum Form {
    Constant(bool),
    Diagram(Diagram),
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
        }
    }

    pub(crate) fn and(&self, other: &Self, budget: &Budget) -> Bounded<Self> {
        Ok(Diagram::from(self).and(&other.into(), budget)?.into())
    }

    pub(crate) fn or(&self, other: &Self, budget: &Budget) -> Bounded<Self> {
        Ok(Diagram::from(self).or(&other.into(), budget)?.into())
    }

    pub(crate) fn and_not(&self, other: &Self, budget: &Budget) -> Bounded<Self> {
        Ok(Diagram::from(self).and_not(&other.into(), budget)?.into())
    }

    /// Holds where both hold for some values of the hidden tokens.
    pub(crate) fn and_hiding(
        &self,
        other: &Self,
        hidden: impl Fn(Column) -> bool,
        budget: &Budget,
    ) -> Bounded<Self> {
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
        }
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
