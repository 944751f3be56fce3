//! What the diagram's two players show: a run that goes wrong, and the reduction.

mod reduction;
mod relation;
mod step;
mod witness;

pub(crate) use reduction::{ReductionStep, reduction_step};
pub(crate) use relation::{Relation, relation};
pub(crate) use step::{Assignment, Step, Tokens};
pub(crate) use witness::{Witness, of_run, witness};
