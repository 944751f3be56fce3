//! A panic costs one request or one file. Only a debug build can be made to panic.
#![cfg(debug_assertions)]

use std::process::{Command, Stdio};

use serde_json::{Value, json};

use crate::support::lsp::{Client, URI, position};
use crate::support::{BINARY, codes, example};

const OTHER: &str = "file:///nets/other.pnml";

fn fragile() -> Command {
    let mut command = Command::new(BINARY);
    command.env("PNML_FAILPOINTS", "1").stderr(Stdio::null());
    command
}

fn fragile_server() -> Client {
    Client::of(
        fragile(),
        json!({"experimental": {"pnmlAnalysis": true}}),
        json!({"check": {"delay": 0}}),
    )
}

fn failing_in(stage: &str) -> String {
    format!(
        "{}<!-- panic in {stage} -->",
        example("choice-then-join.pnml")
    )
}

#[test]
fn check_calls_the_file_undecided_and_goes_on() {
    let folder = tempfile::tempdir().unwrap();
    for (index, stage) in ["reading", "analysis", "wording", "nothing"]
        .iter()
        .enumerate()
    {
        std::fs::write(
            folder.path().join(format!("{index}.pnml")),
            failing_in(stage),
        )
        .unwrap();
    }
    let output = fragile()
        .args(["check", "--format", "json"])
        .arg(folder.path())
        .output()
        .unwrap();
    let reports: Vec<Value> = serde_json::Deserializer::from_slice(&output.stdout)
        .into_iter()
        .flatten()
        .collect();
    let found: Vec<_> = reports
        .iter()
        .map(|report| (report["verdict"].as_str().unwrap(), codes(report)))
        .collect();
    let failed = ("undecided", vec!["internal-error"]);
    assert_eq!(
        found,
        [
            failed.clone(),
            failed.clone(),
            failed,
            ("unsound", vec!["deadlock"])
        ]
    );
    assert_eq!(output.status.code(), Some(1));
}

#[test]
fn a_failed_request_leaves_the_file_served() {
    let mut client = fragile_server();
    let text = failing_in("hover");
    client.open(URI, &text);
    let join = position(&text, text.find("\"join\"").unwrap());
    let at = json!({"textDocument": {"uri": URI}, "position": join});
    assert_eq!(
        client.try_request("textDocument/hover", at.clone())["error"]["code"],
        -32603
    );
    client.diagnostic(URI, "deadlock");
    client.replace(URI, "panic in", "");
    assert!(
        client.request("textDocument/hover", at)["contents"]["value"]
            .as_str()
            .unwrap()
            .contains("join")
    );
}

#[test]
fn a_failed_analysis_is_reported_until_the_next_edit() {
    for stage in ["analysis", "wording"] {
        let mut client = fragile_server();
        client.open(URI, &failing_in(stage));
        client.diagnostic(URI, "internal-error");
        client.replace(URI, "panic in", "");
        let found = client.diagnostics_until(URI, |all| !all.is_empty());
        assert_eq!(
            found.iter().map(|found| &found["code"]).collect::<Vec<_>>(),
            ["deadlock"],
            "{stage}"
        );
    }
}

#[test]
fn a_file_that_cannot_be_read_keeps_no_verdict_and_costs_no_other() {
    let mut client = fragile_server();
    let is_analysis_of = |version: i32| {
        move |message: &Value| {
            message["method"] == "pnml/analysis" && message["params"]["version"] == version
        }
    };
    client.open(URI, &example("two-ends.pnml"));
    client.wait_for(|message| {
        is_analysis_of(1)(message) && message["params"]["nets"][0]["verdict"] == "sound"
    });
    client.replace(URI, "</page>", "<place id=\"panic in reading\"/></page>");
    client.diagnostic(URI, "internal-error");
    assert_eq!(
        client.wait_for(is_analysis_of(2))["params"]["nets"],
        json!([])
    );

    client.open(OTHER, &failing_in("reading"));
    client.diagnostic(OTHER, "internal-error");
    client.close(OTHER);
    client.open(OTHER, &example("choice-then-join.pnml"));
    client.diagnostic(OTHER, "deadlock");
}
