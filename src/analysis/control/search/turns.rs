//! Runs the search until it has an outcome.

use super::target::Target;
use super::walk::Walk;
use super::{Budget, Outcome, Watch};
use crate::base::cancel::Cancellable;
use crate::net::{Net, Scope};

/// With `must_be_safe`, two tokens on any place are a fault, as in a free-choice workflow net.
pub(in crate::analysis) fn search(
    net: &Net,
    scope: &Scope,
    must_be_safe: bool,
    budget: Budget,
    watch: &Watch,
) -> Cancellable<Outcome> {
    let target = Target::new(net, scope);
    let mut walk = Walk::new(&target, must_be_safe, budget);
    loop {
        if let Some(outcome) = walk.resume(usize::MAX, watch)? {
            return Ok(outcome);
        }
    }
}
