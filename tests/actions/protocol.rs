//! What each kind of client is sent.

use serde_json::{Value, json};

use crate::editor::{Editor, REDUCE, RULES, sketch_at};
use crate::support::example;
use crate::support::lsp::URI;

const TWINS: &str = "a: i -> p; b: i -> p; end: p -> o";

fn kinds(actions: &[Value]) -> Vec<&str> {
    actions
        .iter()
        .map(|action| action["kind"].as_str().unwrap())
        .collect()
}

#[test]
fn only_the_kinds_that_are_asked_for_are_listed() {
    let mut editor = Editor::on(&sketch_at(TWINS, "a"));
    let all = [RULES[0], RULES[2], REDUCE];
    for only in [&[][..], &["quickfix"], &["quickfix.pnml"], &[""]] {
        assert_eq!(kinds(&editor.actions(only)), all);
    }
    assert_eq!(
        kinds(&editor.actions(&[REDUCE, RULES[0]])),
        [RULES[0], REDUCE]
    );
    assert!(editor.actions(&["refactor", "quickfix.pn"]).is_empty());
    let announced = &editor.client.server["capabilities"]["codeActionProvider"];
    assert!(all.iter().all(|kind| {
        announced["codeActionKinds"]
            .as_array()
            .unwrap()
            .contains(&json!(kind))
    }));
}

#[test]
fn an_edit_is_resolved_lazily_bound_to_the_version_and_never_preferred() {
    let mut editor = Editor::on(&sketch_at(TWINS, "a"));
    let mut plain = Editor::with(json!({}));
    plain.open(&sketch_at(TWINS, "a"));
    let (lazy, eager) = (editor.actions(&[]), plain.actions(&[]));
    assert_eq!((lazy.len(), eager.len()), (3, 3));
    for (lazy, eager) in lazy.into_iter().zip(eager) {
        assert!(
            lazy.get("edit").is_none() && lazy.get("isPreferred").is_none(),
            "{lazy}"
        );
        let resolved = editor.client.request("codeAction/resolve", lazy);
        let change = &resolved["edit"]["documentChanges"][0];
        assert_eq!(change["textDocument"], json!({"uri": URI, "version": 1}));
        assert_eq!(change["edits"], eager["edit"]["changes"][URI]);
    }
}

#[test]
fn an_action_of_an_older_version_is_not_resolved() {
    let mut editor = Editor::on(&sketch_at(TWINS, "a"));
    let action = editor.actions(&[]).remove(0);
    editor.client.replace(URI, "</pnml>", "</pnml> ");
    assert_eq!(
        editor
            .client
            .try_request("codeAction/resolve", action.clone())["error"]["code"],
        -32801
    );
    editor.client.close(URI);
    assert_eq!(
        editor.client.try_request("codeAction/resolve", action)["error"]["code"],
        -32801
    );
    let foreign = json!({"title": "Merge", "data": 7});
    assert_eq!(
        editor.client.try_request("codeAction/resolve", foreign)["error"]["code"],
        -32602
    );
}

#[test]
fn a_refused_action_goes_only_to_a_client_that_shows_it_as_disabled() {
    let text = example("guard-gap.pnml").replacen("<transition id", "<transition $0id", 1);
    let shown = Editor::on(&text).actions(&[]);
    assert_eq!(kinds(&shown), [RULES[2], REDUCE]);
    assert!(
        shown
            .iter()
            .all(|action| action["disabled"]["reason"].is_string() && action.get("data").is_none())
    );
    let mut plain = Editor::with(json!({}));
    plain.open(&text);
    assert!(plain.actions(&[]).is_empty());
}
