//! The data verdict of a Data Petri net, and the values that its cases can have.
//!
//! A state is a marking and a value for each variable. The analysis follows sets of values from
//! marking to marking. docs/internals/data-petri-nets.md says why each step is right.

mod backward;
mod condition;
mod decide;
mod faults;
mod forward;
mod game;
mod loops;
mod properties;
mod reduction;
pub(crate) mod repair;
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
pub(crate) use game::GuardRules;
pub(crate) use report::{Fault, FaultKind, Firing, Obstacle, Outcome, Report, Run, Verdict};
pub(crate) use unwritten::{EarlyRead, early_reads};
pub(crate) use values::Values;

use crate::data::dpn::Model;
use crate::net::{Boundary, Net};

/// The net that is analyzed.
#[derive(Clone, Copy)]
pub(crate) struct Subject<'a> {
    pub(crate) net: &'a Net,
    pub(crate) boundary: &'a Boundary,
    pub(crate) model: &'a Model,
    /// Whether the control flow is known to be sound.
    pub(crate) is_sound_without_data: bool,
}
