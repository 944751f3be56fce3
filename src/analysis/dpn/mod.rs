//! The data verdict of a Data Petri net, and the values that its cases can have.
//!
//! A state is a marking and a value for each variable. The analysis follows sets of values from
//! marking to marking. docs/internals/data-petri-nets.md says why each step is right.

mod backward;
mod condition;
mod decide;
mod faults;
mod forward;
mod loops;
mod properties;
mod reduction;
mod report;
mod sets;
mod slice;
mod stuck;
mod system;
#[cfg(test)]
mod tests;
mod unwritten;
mod values;
mod witness;

pub(crate) use condition::Condition;
pub(crate) use decide::decide;
pub(crate) use report::{Fault, FaultKind, Firing, Obstacle, Outcome, Report, Run, Verdict};
pub(crate) use system::Subject;
pub(crate) use unwritten::{EarlyRead, early_reads};
pub(crate) use values::Values;
