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

use support::corpus::{self, Row};

/// One in `every` of the nets with these verdicts, or all of them if `PNML_THOROUGH` is set.
fn sample(prefix: &str, verdicts: &[&str], every: usize) -> Vec<Row> {
    let every = if std::env::var_os("PNML_THOROUGH").is_some() {
        1
    } else {
        every
    };
    corpus::rows(prefix)
        .into_iter()
        .filter(|row| verdicts.contains(&&*row.verdict))
        .step_by(every)
        .collect()
}
