//! Exact linear arithmetic on whole and real numbers.
//!
//! A [`Union`] is a set of points: those that meet every [`Constraint`] of one of its
//! [`Conjunction`]s. Each operation is exact unless it says otherwise, and stops when its
//! [`Effort`] runs out. docs/internals/linear-arithmetic.md describes the methods.

mod approximate;
mod conjunction;
mod constraint;
mod describe;
mod effort;
mod eliminate;
mod project;
mod range;
mod rational;
mod simplify;
mod solve;
mod sum;
#[cfg(test)]
mod tests;
mod union;

pub(crate) use conjunction::Conjunction;
pub(crate) use constraint::{Comparison, Constraint, Test};
pub(crate) use describe::{Shown, ShownKind};
pub(crate) use effort::{Effort, Halt, Limited};
pub(crate) use range::{End, Range};
pub(crate) use rational::Rational;
pub(crate) use sum::{Point, Sum, Var};
pub(crate) use union::{Projection, Union};
