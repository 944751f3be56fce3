//! What the diagram's two players show: a run that goes wrong, and the reduction.

mod reduction;
mod witness;

pub(crate) use reduction::{ReductionStep, reduction_step};
pub(crate) use witness::{Witness, of_run, witness};
