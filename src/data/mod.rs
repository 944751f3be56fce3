//! The notation for colors, transformers and properties, and transformers as relations.
//!
//! [`Sources`] become a [`Model`], which is cheap and serves the editor: problems, [`Word`]s,
//! completions, and [`Model::compose`] to write a reduction back. [`Relations`] gives the
//! model its meaning, within a [`Budget`]. Nothing here knows XML: spans are offsets in the
//! strings.

mod check;
mod color;
mod complete;
mod constants;
pub(crate) mod dpn;
pub(crate) mod linear;
mod literals;
mod model;
mod outline;
pub(crate) mod problem;
pub(crate) mod proposal;
pub(crate) mod repair;
mod solver;
mod symbols;
#[cfg(test)]
mod tests;
mod text;
mod upgrade;
mod values;
pub(crate) mod variants;
mod write;

pub(crate) use complete::Completion;
pub(crate) use model::{Model, NodeSource, Property, Sources};
pub(crate) use outline::Outline;
pub(crate) use problem::{Origin, Problem, ProblemKind, Site, Span, listed};
pub(crate) use solver::{
    Bounded, Budget, Column, Count, Counterexample, Description, Formula, INPUT, OUTPUT, Outcome,
    Point, Relation, Relations, START, Solver, Stop, Table, TermRelations, Track, TransformerTable,
    cached,
};
pub(crate) use symbols::{Symbol, TokenClass, Word};
pub(crate) use text::lexer::{KEYWORDS, quoted};

pub(crate) use values::Value;
