//! Tests of reading: real files, standard high-level PNML, Data Petri nets, and encodings.

#[path = "../support/mod.rs"]
mod support;

mod build;
mod cases;
mod encodings;
mod guards;
mod multisets;
mod random_terms;
mod symmetric;
mod undecided;

use serde_json::{Value, json};
use support::lsp::Client;

/// The hover just inside the first occurrence of `at`.
fn hover(client: &mut Client, text: &str, at: &str) -> String {
    let uri = "file:///hovered.pnml";
    client.open(uri, text);
    let hover = client.request_at(
        "textDocument/hover",
        uri,
        text.find(at).unwrap() + 1,
        json!({}),
    );
    client.close(uri);
    hover["contents"]["value"].as_str().unwrap().to_owned()
}

fn summary(text: &str) -> Value {
    let output = support::run_on(
        &[("net.pnml", text.as_bytes())],
        &["summary", "--format", "json", "net.pnml"],
    );
    assert_eq!(output.code, 0, "{}", output.stderr);
    output.json_lines().remove(0)
}

/// The messages of a report's diagnostics that have this code.
fn messages<'a>(report: &'a Value, code: &str) -> Vec<&'a str> {
    let found = report["diagnostics"]
        .as_array()
        .unwrap()
        .iter()
        .filter(|found| found["code"] == code);
    found
        .map(|found| found["message"].as_str().unwrap())
        .collect()
}
