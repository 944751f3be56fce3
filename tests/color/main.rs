//! Tests of colored nets: the notation, the data verdict, the summary and hover.

#[path = "../support/mod.rs"]
mod support;

mod business_nets;
mod docs;
mod fuzz;
mod fuzz_notation;
mod hover;
// The product's own tests use the rest of it.
#[allow(dead_code)]
mod listing;
mod nets;
mod notation;
mod repairs;
mod summary;
mod verdicts;
mod version_2;

use nets::{in_version_2, net, single};
use serde_json::Value;

fn run_summary(text: &str, flags: &[&str]) -> support::Output {
    support::run_on(
        &[("net.pnml", text.as_bytes())],
        &[&["summary", "net.pnml"], flags].concat(),
    )
}

fn summary(text: &str, flags: &[&str]) -> Value {
    let output = run_summary(text, &[&["--format", "json"], flags].concat());
    assert_eq!(output.code, 0, "{}", output.stderr);
    serde_json::from_str(&output.stdout).unwrap()
}

/// The errors and warnings about a net, each with its code and the text that it is on.
fn messages(text: &str) -> String {
    let report = support::check(text);
    let found = ["error", "warning"]
        .into_iter()
        .flat_map(|severity| support::diagnostics(&report, severity));
    let line = |found: &Value| {
        let [code, message] = ["code", "message"].map(|field| found[field].as_str().unwrap());
        format!(
            "{code} at «{}»: {}\n",
            support::lsp::covered(text, &found["range"]),
            message.replace("\nhelp:", "\n  help:")
        )
    };
    found.map(line).collect()
}
