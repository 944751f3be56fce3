//! Each client gets what it has declared, and is understood however it spells things.

use std::process::{Command, Stdio};

use serde_json::{Value, json};

use crate::editor::{items, rich_capabilities};
use crate::support::lsp::{Client, URI, range};
use crate::support::net::Net;
use crate::support::{check, example};

fn declaring(capabilities: Value) -> Client {
    Client::exactly(json!({"capabilities": capabilities}))
}

fn sequence() -> String {
    Net::sketch("first: i -> p; second: p -> o").to_pnml()
}

fn hover(client: &mut Client) -> Value {
    client.open(URI, &example("guard-gap.pnml"));
    let at = client.text(URI).find("small\"").unwrap();
    client.request_at("textDocument/hover", URI, at, json!({}))["contents"].take()
}

fn actions(client: &mut Client, uri: &str) -> Value {
    let at = client.text(uri).find("first\"").unwrap();
    // As the client has it from another server.
    let foreign = json!({"severity": "error", "codeDescription": {"href": "see [1]"}});
    let context = json!({"diagnostics": [foreign]});
    let params = json!({"range": range(client.text(uri), at, at), "context": context});
    client.request_at("textDocument/codeAction", uri, at, params)
}

#[test]
fn hovers_are_markdown_only_where_that_is_preferred() {
    for (formats, kind) in [
        (json!(null), "plaintext"),
        (json!(["plaintext", "markdown"]), "plaintext"),
        (json!(["markdown"]), "markdown"),
    ] {
        let capabilities = json!({"textDocument": {"hover": {"contentFormat": formats}}});
        let contents = hover(&mut declaring(capabilities));
        let text = contents["value"].as_str().unwrap();
        assert_eq!(contents["kind"], kind);
        assert!(text.contains("p(n) -> o(0) if n < 5"), "{text}");
        assert_eq!(text.contains("```"), kind == "markdown", "{text}");
    }
}

#[test]
fn without_related_information_the_message_holds_the_run() {
    let text = example("double-token.pnml");
    let [with, without] = [Client::start(), declaring(json!({}))].map(|mut client| {
        client.open(URI, &text);
        client.diagnostic(URI, "improper-completion")
    });
    assert!(!items(&with["relatedInformation"]).is_empty());
    assert_eq!(without.get("relatedInformation"), None);
    let trace = &check(&text)["witness"]["trace"];
    let steps = items(trace).iter().map(|step| step.as_str().unwrap());
    let run = format!("\nrun: `{}`", steps.collect::<Vec<_>>().join("`, `"));
    let message = without["message"].as_str().unwrap();
    assert!(message.starts_with(with["message"].as_str().unwrap()));
    assert!(message.ends_with(&run), "{message}");
}

#[test]
fn without_literals_an_action_is_a_command_that_the_server_applies() {
    let mut client = declaring(json!({"workspace": {"applyEdit": true}}));
    client.open(URI, &sequence());
    let command = actions(&mut client, URI)[0].take();
    let announced = &client.server["capabilities"];
    assert_eq!(announced["codeActionProvider"], true);
    assert_eq!(
        announced["executeCommandProvider"]["commands"],
        json!([command["command"]])
    );
    assert_eq!(command.get("kind"), None);

    client.request("workspace/executeCommand", command.clone());
    let request = client.wait_for(|message| message["method"] == "workspace/applyEdit");
    client.apply(URI, &request["params"]["edit"]);
    assert_eq!(check(client.text(URI))["transitions"], 1);

    let stale = client.try_request("workspace/executeCommand", command);
    assert_eq!(stale["error"]["code"], -32801);
}

#[test]
fn a_client_that_can_apply_no_action_is_offered_none() {
    let mut client = declaring(json!({}));
    client.open(URI, &sequence());
    assert_eq!(client.server["capabilities"]["codeActionProvider"], false);
    assert_eq!(actions(&mut client, URI), json!([]));
}

#[test]
fn a_lens_opens_the_diagram_only_in_a_client_that_has_one() {
    let diagram = "pnml.openDiagram";
    for (experimental, expected) in [
        (json!(null), ""),
        (json!({"commands": {"commands": ["other"]}}), ""),
        (json!({"commands": {"commands": [diagram]}}), diagram),
        (json!({"pnmlAnalysis": true}), diagram),
    ] {
        let mut client = declaring(json!({"experimental": experimental}));
        client.open(URI, &sequence());
        let lens = &client.request_at("textDocument/codeLens", URI, 0, json!({}))[0]["command"];
        assert_eq!(lens["command"], expected);
        assert!(lens["title"].as_str().unwrap().starts_with("Sound"));
    }
}

#[test]
fn unknown_values_in_initialize_are_ignored_and_their_neighbours_kept() {
    let mut client = Client::exactly(json!({
        "processId": -1,
        "rootUri": "file:///nets [old]",
        "workspaceFolders": [{"uri": "file:///a|b"}],
        "trace": "compact",
        "clientInfo": {"version": 3},
        "initializationOptions": {"ends": "all"},
        "capabilities": {
            "general": {"positionEncodings": [8, "utf-8"], "markdown": {}},
            "window": [],
            "workspace": {"workspaceEdit": {
                "documentChanges": true,
                "resourceOperations": ["create", "copy"],
                "failureHandling": "retry",
            }},
            "textDocument": {
                "foldingRange": {"foldingRangeKind": {"valueSet": ["comment", "paragraph"]}},
                "hover": {"dynamicRegistration": "no", "contentFormat": ["asciidoc", "markdown"]},
                "completion": {"completionItemKind": {"valueSet": [1, 999, "Text"]}},
                "semanticTokens": {"formats": ["absolute"]},
                "rename": {"prepareSupport": true, "prepareSupportDefaultBehavior": true},
            },
        },
    }));
    let announced = &client.server["capabilities"];
    assert_eq!(announced["positionEncoding"], "utf-8");
    assert_eq!(announced["renameProvider"]["prepareProvider"], true);
    assert_eq!(hover(&mut client)["kind"], "markdown");
    client.open(URI, &example("two-ends.pnml"));
    client.diagnostic(URI, "deadlock");

    for params in [json!(null), json!([]), json!({"capabilities": null})] {
        assert_eq!(hover(&mut Client::exactly(params))["kind"], "plaintext");
    }
}

#[test]
fn settings_for_another_server_leave_ours_alone() {
    let mut client = Client::with(json!({}), json!({"ends": "all"}));
    let mut has_deadlock_after = |settings: Value| {
        let params = json!({"settings": settings});
        client.notify("workspace/didChangeConfiguration", params);
        client.open(URI, &example("two-ends.pnml"));
        let lenses = client.request_at("textDocument/codeLens", URI, 0, json!({}));
        let title = lenses[0]["command"]["title"].as_str().unwrap();
        title.starts_with("Unsound")
    };
    for foreign in [
        json!({"pylsp": {"plugins": {}}}),
        json!({"check": {"command": "clippy"}, "search": true}),
        json!({"pnml": null}),
        json!([]),
    ] {
        assert!(has_deadlock_after(foreign.clone()), "{foreign}");
    }
    assert!(!has_deadlock_after(json!({"pylsp": {}, "pnml": {}})));
    assert!(has_deadlock_after(json!({"pnml.ends": "all"})));
}

#[test]
fn a_uri_comes_back_as_the_client_spelled_it() {
    let mut client = Client::with(rich_capabilities(), Value::Null);
    for uri in [
        "file:///nets/[1].pnml",
        "file:///nets/%5B1%5D.pnml",
        "file:///a b/geprüft|^{😀}`.pnml",
        "file:///100%.pnml#a#b",
        r#"file://C:\nets\"x".pnml"#,
        "/no/scheme.pnml",
    ] {
        client.open(uri, &example("double-token.pnml"));
        let found = client.diagnostic(uri, "improper-completion");
        assert_eq!(found["relatedInformation"][0]["location"]["uri"], uri);
        let lens = client.request_at("textDocument/codeLens", uri, 0, json!({}));
        assert_eq!(lens[0]["command"]["arguments"][0], uri);

        client.edit(uri, 0..client.text(uri).len(), &sequence());
        let action = actions(&mut client, uri)[0].take();
        let edit = &client.request("codeAction/resolve", action)["edit"];
        assert_eq!(edit["documentChanges"][0]["textDocument"]["uri"], uri);
    }
}

#[test]
fn an_action_that_has_its_edit_can_be_resolved_under_any_uri() {
    let (mut client, uri) = (Client::start(), "file:///[1].pnml");
    client.open(uri, &sequence());
    let action = actions(&mut client, uri)[0].take();
    assert!(action["edit"]["changes"][uri].is_array());
    assert_eq!(client.request("codeAction/resolve", action.clone()), action);
}

#[test]
fn the_server_ends_with_the_process_of_its_client() {
    // Any process that runs until it is stopped will do as the editor.
    let mut editor = Command::new(crate::support::BINARY)
        .arg("serve")
        .stdin(Stdio::piped())
        .spawn()
        .unwrap();
    let mut client = Client::exactly(json!({"processId": editor.id(), "capabilities": {}}));
    assert_eq!(hover(&mut client)["kind"], "plaintext");
    editor.kill().unwrap();
    editor.wait().unwrap();
    assert_eq!(client.exit_code(), 1);
}

#[test]
fn a_process_that_was_never_in_sight_is_not_watched() {
    let mut client = Client::exactly(json!({"processId": i32::MAX, "capabilities": {}}));
    assert_eq!(hover(&mut client)["kind"], "plaintext");
}
