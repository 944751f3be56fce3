//! The variables, guards and properties of a Data Petri net.
//!
//! [`Sources`] become a [`Model`], which is cheap and serves the editor. [`Model::allows`] says
//! what a guard means for concrete values, and [`Rules`] says it for sets of values. Nothing here
//! knows XML: spans are offsets in the strings.

mod check;
mod encoding;
mod evaluate;
mod expression;
#[cfg(test)]
mod fuzz;
mod lower;
mod model;
mod parser;
pub(crate) mod problem;
mod property;
mod rules;
mod sources;
pub(crate) mod spelling;
mod variable;

pub(crate) use encoding::{Encoding, Role};
pub(crate) use expression::{Expression, Kind, Operator};
pub(crate) use model::{Mention, Model};
pub(crate) use parser::{continues_name, is_name};
pub(crate) use problem::Problem;
pub(crate) use property::Property;
pub(crate) use rules::{Rule, Rules};
pub(crate) use sources::{
    Dialect, Field, Origin, Site, Sources, TransitionSource, VariableId, VariableSource,
};
pub(crate) use variable::Sort;
