//! Reductions, repairs and fixes, over the protocol and on the command line.

#[path = "../support/mod.rs"]
mod support;

// The tests of colors use the rest of it.
#[allow(dead_code, unused_imports)]
#[path = "../color/listing/mod.rs"]
mod listing;

mod command;
mod editor;
mod fixes;
mod layout;
mod other_tools;
mod protocol;
mod refusals;
mod repair_shares;
mod repairs;
mod rules;
mod walks;
mod workflow_fixes;

use support::corpus::{self, Row};

/// `every`, or 1 if `PNML_THOROUGH` is set.
fn stride(every: usize) -> usize {
    std::env::var_os("PNML_THOROUGH").map_or(every, |_| 1)
}

/// One in each [`stride`] of the nets with these verdicts.
fn sample(prefix: &str, verdicts: &[&str], every: usize) -> Vec<Row> {
    corpus::rows(prefix)
        .into_iter()
        .filter(|row| verdicts.contains(&&*row.verdict))
        .step_by(stride(every))
        .collect()
}
