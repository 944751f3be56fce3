//! The server's handling of files, settings and diagnostics, over the real protocol.

use serde_json::{Value, json};

use crate::support::lsp::{Client, URI, covered};
use crate::support::net::Net;
use crate::support::shapes::hard_to_search;

fn sound() -> String {
    Net::sketch("split: i -> a b; left: a -> c; right: b -> d; join: c d -> o").to_pnml()
}

const WHOLE: &str = r#"source="right" target="d""#;
/// Leads the second branch into the first, and leaves `d` as a second start.
const NOT_WORKFLOW: &str = r#"source="right" target="c""#;

/// `split` marks `a` and `c`, and `left` marks `c` too.
fn break_an_arc(client: &mut Client) {
    client.replace(
        URI,
        "    </page>",
        "<arc id=\"extra\" source=\"split\" target=\"c\"/></page>",
    );
}

fn fix_the_arc(client: &mut Client) {
    client.replace(
        URI,
        "<arc id=\"extra\" source=\"split\" target=\"c\"/></page>",
        "    </page>",
    );
}

fn slow_net() -> String {
    hard_to_search(40).to_pnml()
}

fn endless_budget() -> Value {
    json!({"check": {"delay": 0}, "search": {"maxStates": 4_000_000_000u64, "maxMemory": 4000}})
}

#[test]
fn a_broken_arc_is_reported_on_save_and_clears_on_undo() {
    let mut client = Client::with(json!({}), json!({"pnml": {"check": {"when": "onSave"}}}));
    client.open(URI, &sound());
    assert_eq!(client.diagnostics(URI), [] as [Value; 0]);
    break_an_arc(&mut client);
    assert_eq!(
        client.diagnostics(URI),
        [] as [Value; 0],
        "nothing is analyzed before the save"
    );
    client.save(URI);
    let found = client.diagnostic(URI, "double-token");
    assert_eq!(covered(client.text(URI), &found["range"]), "c");
    assert_eq!(found["severity"], 1);
    let related = found["relatedInformation"].as_array().unwrap();
    let steps = related
        .iter()
        .filter(|at| at["message"].as_str().unwrap().starts_with("step"));
    assert_eq!(
        steps
            .map(|at| covered(client.text(URI), &at["location"]["range"]))
            .collect::<Vec<_>>(),
        ["split", "left"]
    );
    fix_the_arc(&mut client);
    client.save(URI);
    assert_eq!(client.diagnostics(URI), [] as [Value; 0]);
}

#[test]
fn by_default_a_pause_in_typing_is_enough() {
    let mut client = Client::with(json!({}), Value::Null);
    client.open(URI, &sound());
    break_an_arc(&mut client);
    client.diagnostic(URI, "double-token");
    fix_the_arc(&mut client);
    assert_eq!(client.diagnostics(URI), [] as [Value; 0]);
}

#[test]
fn syntax_and_structure_need_neither_a_pause_nor_a_save() {
    for settings in [
        json!({"check.when": "onSave"}),
        json!({"check.delay": 1_000_000}),
    ] {
        let mut client = Client::with(json!({}), settings);
        client.open(URI, &sound());
        client.replace(URI, WHOLE, NOT_WORKFLOW);
        assert_eq!(
            covered(
                &sound(),
                &client.diagnostic(URI, "several-sources")["range"]
            ),
            "d"
        );
        client.replace(URI, "<transition id=\"left\"/>", "<transition id=\"left\"");
        client.diagnostic(URI, "xml-syntax");
    }
}

#[test]
fn an_edit_that_leaves_the_net_alone_keeps_the_result_and_moves_its_range() {
    let mut client = Client::with(json!({}), json!({"check.when": "onSave"}));
    client.open(URI, &sound());
    break_an_arc(&mut client);
    client.save(URI);
    client.diagnostic(URI, "double-token");
    client.replace(
        URI,
        "<place id=\"c\"/>",
        "\n\n<place id=\"c\"><name><text>Inbox</text></name></place>",
    );
    assert!(
        client.diagnostic(URI, "double-token")["message"]
            .as_str()
            .unwrap()
            .contains("`Inbox`")
    );
    client.replace(URI, "Inbox", "In tray");
    client.replace(URI, "<place id=\"a\"/>", "<place id=\"a\"/>\n");
    let found = client.diagnostic(URI, "double-token");
    assert!(found["message"].as_str().unwrap().contains("`In tray`"));
    assert_eq!(covered(client.text(URI), &found["range"]), "c");
}

#[test]
fn an_edit_that_leaves_the_colors_alone_keeps_the_data_results() {
    let mut client = Client::with(json!({}), json!({"check.when": "onSave"}));
    client.open(URI, &crate::support::example("insurance-claim.pnml"));
    client.diagnostic(URI, "property-fails");
    client.replace(
        URI,
        "<place id=\"c1\"/>",
        "<place id=\"c1\"><name><text>New</text></name></place>",
    );
    assert!(
        client
            .diagnostics(URI)
            .iter()
            .any(|found| found["code"] == "property-fails")
    );
    client.replace(URI, "1..10", "1..11");
    assert_eq!(
        client.diagnostics(URI),
        [] as [Value; 0],
        "a changed color waits for the save"
    );
}

#[test]
fn positions_count_what_the_client_asks_for() {
    let text = r#"<pnml><net id="😀é"><place id="p"/><arc source="p" target="x"/></net></pnml>"#;
    let at = text.find("x\"").unwrap();
    for (encoding, column) in [("utf-8", at), ("utf-16", at - 3)] {
        let mut client = Client::with(
            json!({"general": {"positionEncodings": ["utf-32", encoding]}}),
            Value::Null,
        );
        assert_eq!(client.server["capabilities"]["positionEncoding"], encoding);
        client.open(URI, &format!("\r\r\n{text}"));
        let [start, end] = [column, column + 1].map(|at| json!({"line": 2, "character": at}));
        let range = json!({"start": start, "end": end});
        assert_eq!(client.diagnostic(URI, "unknown-node")["range"], range);
        client.send_changes(URI, json!([{"range": range, "text": "p"}]));
        client.diagnostic(URI, "same-kind-arc");
    }
}

#[test]
fn whole_texts_and_ranges_past_the_end_are_taken() {
    let mut client = Client::start();
    client.open(URI, "");
    client.diagnostic(URI, "not-pnml");
    let far = json!({"line": 9999, "character": 9999});
    let text = sound();
    let (head, tail) = text.split_at(200);
    client.send_changes(
        URI,
        json!([{"text": head}, {"range": {"start": far, "end": far}, "text": tail}]),
    );
    assert_eq!(client.diagnostics(URI), [] as [Value; 0]);
}

#[test]
fn a_newer_edit_cancels_the_search_and_old_results_never_follow() {
    let mut client = Client::with(
        json!({"window": {"workDoneProgress": true}}),
        endless_budget(),
    );
    client.open(URI, &slow_net());
    let progress = client.wait_for(|message| message["params"]["value"]["kind"] == "report");
    assert!(
        progress["params"]["value"]["message"]
            .as_str()
            .unwrap()
            .ends_with(" states")
    );
    client.request_at("textDocument/hover", URI, 0, json!({}));
    client.backlog.clear();
    client.edit(URI, 0..slow_net().len(), &sound());
    break_an_arc(&mut client);
    client.diagnostic(URI, "double-token");
    client
        .backlog
        .retain(|message| message["method"] != "textDocument/publishDiagnostics");
    client.wait_for(|message| {
        message["params"]["value"]["kind"] == "end"
            && message["params"]["token"] == progress["params"]["token"]
    });
    client.request("shutdown", Value::Null);
    assert!(
        client
            .backlog
            .iter()
            .all(|message| message["method"] != "textDocument/publishDiagnostics")
    );
}

#[test]
fn the_user_can_stop_a_long_search() {
    let mut client = Client::with(
        json!({"window": {"workDoneProgress": true}}),
        endless_budget(),
    );
    client.open(URI, &slow_net());
    let begun = client.wait_for(|message| message["params"]["value"]["kind"] == "begin");
    client.notify(
        "window/workDoneProgress/cancel",
        json!({"token": begun["params"]["token"]}),
    );
    client.wait_for(|message| message["params"]["value"]["kind"] == "end");
}

#[test]
fn settings_take_effect_at_once() {
    let mut client = Client::with(
        json!({"workspace": {"configuration": true}}),
        json!({"ends": "any"}),
    );
    client.open(URI, &Net::sketch("a: i -> yes; b: i -> no").to_pnml());
    assert_eq!(client.diagnostics(URI), [] as [Value; 0]);
    client.notify(
        "workspace/didChangeConfiguration",
        json!({"settings": {"pnml": {"ends": "all"}}}),
    );
    client.diagnostic(URI, "deadlock");
    client.configuration = json!({"ends": "some", "search": {"maxStates": 10}});
    client.notify(
        "workspace/didChangeConfiguration",
        json!({"settings": null}),
    );
    let complaint = client.wait_for(|message| message["method"] == "window/showMessage");
    assert!(
        complaint["params"]["message"]
            .as_str()
            .unwrap()
            .contains("pnml.ends must be \"auto\", \"any\", \"all\" or \"one\"")
    );
    client.open("file:///slow.pnml", &slow_net());
    assert!(
        client.diagnostic("file:///slow.pnml", "undecided")["message"]
            .as_str()
            .unwrap()
            .contains("budget of 10 states")
    );
}

#[test]
fn diagnostics_clear_on_close() {
    let mut client = Client::start();
    client.open(URI, "<pnml");
    assert!(!client.diagnostics(URI).is_empty());
    client.close(URI);
    let cleared = client.wait_for(|message| message["method"] == "textDocument/publishDiagnostics");
    assert_eq!(cleared["params"], json!({"uri": URI, "diagnostics": []}));
}

#[test]
fn the_process_ends_on_exit_and_when_its_input_closes() {
    let busy = || {
        let mut client = Client::with(
            json!({"workspace": {"configuration": true}}),
            endless_budget(),
        );
        client.open(URI, &slow_net());
        client
    };
    let mut client = busy();
    client.request("shutdown", Value::Null);
    client.notify("exit", Value::Null);
    assert_eq!(client.exit_code(), 0);

    let mut client = busy();
    client.notify("exit", Value::Null);
    assert_eq!(client.exit_code(), 1);

    let mut client = busy();
    client.close_input();
    assert_eq!(client.exit_code(), 1);
}
