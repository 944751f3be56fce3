//! Verdicts, and the runs and causes that explain them.

mod blame;
mod control;
pub(crate) mod data;
pub(crate) mod dpn;
mod faults;
mod flow;
pub(crate) mod game;
pub(crate) mod inspect;
pub(crate) mod repair;
mod symbolic;

pub(crate) use blame::{
    Cause, Diversion, Fault, Loop, Merge, Shortage, Stall, Surplus, SurplusKind,
};
pub(crate) use control::search::{Budget, Limit, Watch};
pub(crate) use control::verdict::{DecidedBy, Verdict};
pub(crate) use control::witness::{Witness, WitnessKind};
pub(crate) use flow::{ControlFlow, analyze, verdict};
