//! The released capabilities, settings, action kinds and protocol extensions.

use std::collections::BTreeSet;

use serde_json::{Value, json};

use crate::support::lsp::{Client, URI, range};
use crate::support::net::Net;
use crate::support::shapes::hard_to_search;
use crate::support::{example, project_file, strings};
use crate::{assert_includes, read_json, released, released_schema};

fn client_with(settings: Value) -> Client {
    let literals = json!({"codeActionKind": {"valueSet": ["quickfix"]}});
    let capabilities = json!({
        "experimental": {"pnmlAnalysis": true},
        "textDocument": {"codeAction": {"codeActionLiteralSupport": literals}},
    });
    Client::with(capabilities, settings)
}

/// Opens a file, and gives the `pnml/analysis` that has both its verdicts.
fn analyze(client: &mut Client, text: &str) -> Value {
    client.open(URI, text);
    let message = client.wait_for(|message| {
        let net = &message["params"]["nets"][0];
        message["method"] == "pnml/analysis" && !net["verdict"].is_null() && !net["data"].is_null()
    });
    message["params"].clone()
}

fn released_capabilities() -> Value {
    read_json(released("interface/capabilities.json"))
}

#[test]
fn the_server_announces_all_that_it_did() {
    let client = client_with(json!({}));
    assert_includes(&client.server["capabilities"], &released_capabilities());
}

#[test]
fn each_setting_of_the_analysis_keeps_its_effect() {
    let hard = hard_to_search(30).to_pnml();
    let (two_ends, colored) = (example("two-ends.pnml"), example("insurance-claim.pnml"));
    for (settings, text, expected) in [
        (json!({"ends": "any"}), &two_ends, ("verdict", "sound")),
        (json!({"ends": "all"}), &two_ends, ("verdict", "unsound")),
        (
            json!({"search": {"maxStates": 1}}),
            &hard,
            ("verdict", "undecided"),
        ),
        (
            json!({"pnml.search.maxMemory": 0}),
            &hard,
            ("verdict", "undecided"),
        ),
        (
            json!({"pnml": {"data": {"maxNodes": 1}}}),
            &colored,
            ("data", "undecided"),
        ),
    ] {
        let analysis = analyze(&mut client_with(settings.clone()), text);
        assert_eq!(analysis["nets"][0][expected.0], expected.1, "{settings}");
    }
}

#[test]
fn both_settings_that_put_off_a_check_still_do() {
    let a_day: u64 = 24 * 60 * 60 * 1000;
    for check in [
        json!({"when": "onSave", "delay": 0}),
        json!({"when": "onType", "delay": a_day}),
    ] {
        let mut client = client_with(json!({"check": check}));
        analyze(&mut client, &Net::sketch("a: i -> p; b: p -> o").to_pnml());
        // The repeated id has a warning, which needs no analysis and goes out at once.
        let arc = r#"<arc id="arc1" source="a" target="o"/></page>"#;
        client.replace(URI, "</page>", arc);
        let edited = client.wait_for(|message| {
            message["method"] == "pnml/analysis" && message["params"]["version"] == 2
        });
        assert_eq!(edited["params"]["nets"][0]["verdict"], Value::Null);
        client.save(URI);
        client.diagnostic(URI, "improper-completion");
    }
}

#[test]
fn each_action_kind_is_offered_with_its_edit() {
    let reducible = "a: i -> p; again: p -> p; b: p -> q; yes: q -> o; no: q -> o";
    let reducible = Net::sketch(reducible).to_pnml();
    let misspelt = reducible.replace("</page>", "</pgae>");
    let mut offered = BTreeSet::new();
    for text in [reducible, misspelt, example("choice-then-join.pnml")] {
        let mut client = client_with(json!({}));
        client.open(URI, &text);
        let diagnostics = client.diagnostics(URI);
        let ids = text
            .match_indices("id=\"")
            .map(|(at, found)| at + found.len());
        let ranges = ids.map(|at| range(&text, at, at));
        for range in ranges.chain(diagnostics.iter().map(|found| found["range"].clone())) {
            let params = json!({
                "textDocument": {"uri": URI},
                "range": range,
                "context": {"diagnostics": diagnostics},
            });
            let actions = client.request("textDocument/codeAction", params);
            let actions = actions.as_array().into_iter().flatten();
            let with_edit = actions.filter(|action| action["edit"].is_object());
            offered.extend(with_edit.map(|action| action["kind"].as_str().unwrap().to_owned()));
        }
    }
    for kind in strings(&released_capabilities()["codeActionProvider"]["codeActionKinds"]) {
        assert!(offered.contains(kind), "{kind} is not among {offered:?}");
    }
}

#[test]
fn each_protocol_extension_takes_and_gives_the_released_messages() {
    let assert_valid = released_schema("protocol");
    let around = json!([
        {"nodes": ["i"]},
        {"fault": 0},
        {"position": {"line": 5, "character": 8}},
    ]);
    let requests = [
        (
            "pnml/diagram",
            json!({"maxNodes": 400, "around": []}),
            "/drawing/nodes/0",
        ),
        (
            "pnml/diagram",
            json!({"maxNodes": 2, "around": around}),
            "/faults/0",
        ),
        (
            "pnml/witness",
            json!({"version": 1, "fault": 0}),
            "/firings/0",
        ),
        (
            "pnml/reduction",
            json!({"version": 1, "step": 0, "maxNodes": 400}),
            "/steps",
        ),
        ("pnml/summary", json!({}), "/text"),
    ];
    for name in ["choice-then-join.pnml", "guard-gap.pnml", "leaky-loop.pnml"] {
        let mut client = client_with(json!({}));
        assert_valid(&json!({"pnml/analysis params": analyze(&mut client, &example(name))}));
        // The summary of a net that grows without bound is refused.
        let asked = requests
            .iter()
            .filter(|(method, ..)| *method != "pnml/summary" || name != "leaky-loop.pnml");
        for (method, mut params, filled) in asked.cloned() {
            (params["uri"], params["net"]) = (json!(URI), json!(0));
            assert_valid(&json!({format!("{method} params"): params}));
            let result = client.request(method, params);
            assert!(result.pointer(filled).is_some(), "{method}: {result}");
            assert_valid(&json!({format!("{method} result"): result}));
        }
    }
}

#[test]
fn a_refused_request_keeps_its_error_code() {
    const CONTENT_MODIFIED: i64 = -32801;
    const REQUEST_FAILED: i64 = -32803;
    let mut client = client_with(json!({}));
    analyze(&mut client, &example("choice-then-join.pnml"));
    for (version, fault, code) in [(7, 0, CONTENT_MODIFIED), (1, 9, REQUEST_FAILED)] {
        let params = json!({"uri": URI, "version": version, "net": 0, "fault": fault});
        let response = client.try_request("pnml/witness", params);
        assert_eq!(response["error"]["code"], code);
    }
}

#[test]
fn the_extension_keeps_its_commands_settings_and_languages() {
    let manifest = read_json(project_file("vscode-extension/package.json"));
    let released = read_json(released("interface/extension.json"));
    assert_includes(&manifest["contributes"], &released);
}
