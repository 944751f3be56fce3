//! The symbolic search: the reachable markings of a net as a decision diagram.
//!
//! docs/internals/symbolic-search.md explains the method.

mod exploration;
mod filter;
mod forest;
mod meter;
mod order;
mod questions;
mod runs;
mod saturation;
mod soundness;
mod space;
mod step;
#[cfg(test)]
mod tests;

pub(super) use exploration::Exploration;
pub(super) use forest::Set;
pub(super) use meter::{Halt, Meter, Metered};
pub(super) use runs::{Run, has_grown};
pub(super) use soundness::Conclusion;
pub(super) use space::Space;

/// A budget counts states, and each stands for this much symbolic work. The default budget then
/// lasts for up to two seconds.
pub(super) const WORK_PER_STATE: usize = 15;
