//! The tree of a guard.

use super::VariableId;
use super::sources::Span;
use crate::data::linear::{Comparison, Rational};

#[derive(Debug, Clone)]
pub(crate) struct Expression {
    pub(crate) kind: Kind,
    pub(crate) span: Span,
    /// The most nodes on a path down from here. The parser limits it, so recursion is safe.
    pub(super) height: usize,
}

#[derive(Debug, Clone)]
pub(crate) enum Kind {
    Number(Rational),
    Text(String),
    Truth(bool),
    Null,
    Variable(Reference),
    Not(Box<Expression>),
    Minus(Box<Expression>),
    All(Vec<Expression>),
    Any(Vec<Expression>),
    Compare(Box<Expression>, Comparison, Box<Expression>),
    /// Operators that bind equally tightly, applied from left to right.
    Arithmetic(Box<Expression>, Vec<(Operator, Expression)>),
    Call(String, Vec<Expression>),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Operator {
    Add,
    Subtract,
    Multiply,
    /// Exact, also on whole numbers.
    Divide,
    /// Its result has the sign of the divisor.
    Remainder,
}

impl Operator {
    pub(crate) fn symbol(self) -> &'static str {
        match self {
            Operator::Add => "+",
            Operator::Subtract => "-",
            Operator::Multiply => "*",
            Operator::Divide => "/",
            Operator::Remainder => "%",
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Function {
    Min,
    Max,
    Abs,
}

impl Function {
    pub(super) fn named(name: &str) -> Option<Self> {
        match name.strip_prefix("Math.").unwrap_or(name) {
            "min" => Some(Function::Min),
            "max" => Some(Function::Max),
            "abs" => Some(Function::Abs),
            _ => None,
        }
    }
}

/// A use of a variable.
#[derive(Debug, Clone)]
pub(crate) struct Reference {
    /// Without its prime, `_r` or `_w`.
    pub(crate) name: String,
    /// That of the name alone.
    pub(crate) span: Span,
    /// `None` if it is not declared.
    pub(crate) variable: Option<VariableId>,
    /// Whether it stands for the value that the transition writes.
    pub(crate) is_written: bool,
}

impl Expression {
    pub(super) fn new(kind: Kind, span: Span) -> Self {
        let mut expression = Self {
            kind,
            span,
            height: 0,
        };
        let below = expression
            .children()
            .into_iter()
            .map(|child| child.height)
            .max();
        expression.height = 1 + below.unwrap_or(0);
        expression
    }

    pub(super) fn children(&self) -> Vec<&Expression> {
        match &self.kind {
            Kind::Number(_) | Kind::Text(_) | Kind::Truth(_) | Kind::Null | Kind::Variable(_) => {
                Vec::new()
            }
            Kind::Not(only) | Kind::Minus(only) => vec![only],
            Kind::All(parts) | Kind::Any(parts) | Kind::Call(_, parts) => parts.iter().collect(),
            Kind::Compare(left, _, right) => vec![left, right],
            Kind::Arithmetic(first, others) => std::iter::once(&**first)
                .chain(others.iter().map(|step| &step.1))
                .collect(),
        }
    }

    /// It and all that is below it, in the order of the text.
    pub(super) fn descendants(&self) -> impl Iterator<Item = &Expression> {
        let mut open = vec![self];
        std::iter::from_fn(move || {
            let next = open.pop()?;
            open.extend(next.children().into_iter().rev());
            Some(next)
        })
    }

    pub(crate) fn references(&self) -> impl Iterator<Item = &Reference> {
        self.descendants().filter_map(|part| match &part.kind {
            Kind::Variable(reference) => Some(reference),
            _ => None,
        })
    }
}
