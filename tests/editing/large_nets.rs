use serde_json::json;

use crate::editor::{Editor, items, with_cursor};
use crate::support::lsp::{Client, URI};
use crate::support::shapes::hard_to_search;

#[test]
fn help_does_not_wait_for_an_analysis_that_never_ends() {
    let settings = json!({"search": {"maxStates": 4_000_000_000u64, "maxMemory": 4000}});
    let mut editor = Editor {
        client: Client::with(json!({"window": {"workDoneProgress": true}}), settings),
        cursor: 0,
    };
    editor.open(&with_cursor(
        &hard_to_search(40).to_pnml(),
        "target=\"set7$0\"",
    ));
    editor
        .client
        .wait_for(|message| message["params"]["value"]["kind"] == "begin");
    assert!(items(&editor.ask("completion", json!({}))["items"]).len() > 40);
    assert!(items(&editor.ask("rename", json!({"newName": "fresh"}))["changes"][URI]).len() > 2);
    let lenses = editor.ask("codeLens", json!({}));
    assert!(
        lenses[0]["command"]["title"]
            .as_str()
            .unwrap()
            .starts_with("Not checked yet · ")
    );
    assert!(
        editor
            .client
            .backlog
            .iter()
            .all(|message| message["params"]["value"]["kind"] != "end")
    );
}

#[test]
fn a_long_chain_of_references_is_served() {
    let link = |n: usize| format!("<referencePlace id=\"r{}\" ref=\"r{n}\"/>\n", n + 1);
    let chain: String = (0..30_000).map(link).collect();
    let first = r#"<place id="r0"><name><text>First</text></name></place>"#;
    let mut editor = Editor::new(&format!(
        "<pnml><net>{first}\n{chain}<arc source=\"r30000$0\"/></net></pnml>"
    ));
    assert_eq!(
        editor.ask("completion", json!({}))["items"][0]["detail"],
        "First"
    );
    assert_eq!(
        editor.ask("definition", json!({}))["range"]["start"]["line"],
        30_000
    );
    let last_line =
        json!({"start": {"line": 30_001, "character": 0}, "end": {"line": 30_002, "character": 0}});
    assert_eq!(
        editor.ask("inlayHint", json!({"range": last_line}))[0]["label"],
        "First"
    );
}
