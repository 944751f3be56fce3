//! Verdicts, and the runs and causes that explain them.

mod blame;
pub(crate) mod data;
mod faults;
mod flow;
mod history;
pub(crate) mod repair;
mod search;
mod witness;

pub(crate) use blame::{Cause, Diversion, Loop, Merge, Shortage, Stall};
pub(crate) use faults::Fault;
pub(crate) use flow::{DecidedBy, Flow, Verdict, analyze, verdict};
pub(crate) use search::{Budget, Limit, Watch};
pub(crate) use witness::{Witness, WitnessKind};
