//! Completion in the protocol's terms. What is offered where is tested beside the code.

use serde_json::{Value, json};

use crate::editor::{Editor, colored, items, notation, page};
use crate::support::{check, codes};

const NODES: &str = r#"<place id="p"/><place id="n7"><name><text>Claim filed</text></name></place>
<transition id="t"/><referencePlace id="rp" ref="p"/><referenceTransition id="rt" ref="t"/>"#;
const COLORS: &str = "color N = 0..9\ncolor Answer = YES | NO";

fn with_nodes(line: &str) -> String {
    page(&format!("{NODES}\n{line}"))
}

fn item(editor: &mut Editor, label: &str) -> Value {
    let list = editor.ask("completion", json!({}));
    items(&list["items"])
        .iter()
        .find(|item| item["label"] == label)
        .unwrap_or_else(|| panic!("{list}"))
        .clone()
}

/// The text after the item is accepted in an editor that has no snippets.
fn accept(fixture: &str, label: &str) -> String {
    let mut editor = Editor::with(json!({}), fixture);
    let item = item(&mut editor, label);
    assert!(item.get("insertTextFormat").is_none());
    editor.edited(&item["textEdit"])
}

fn snippet(fixture: &str, label: &str) -> String {
    let item = item(&mut Editor::new(fixture), label);
    assert_eq!(item["insertTextFormat"], 2);
    item["textEdit"]["newText"].as_str().unwrap().to_owned()
}

#[test]
fn a_node_is_found_by_its_name() {
    let found = item(
        &mut Editor::new(&with_nodes(r#"<arc source="Cla$0"/>"#)),
        "n7",
    );
    assert_eq!(
        [&found["detail"], &found["filterText"]],
        ["Claim filed", "n7 Claim filed"]
    );
}

#[test]
fn a_new_transformer_names_the_places_around_it() {
    let fixture =
        colored(COLORS, "i(x) -> `o-1`(x)").replace(r#"id="u"/>"#, r#"id="u"><$0</transition>"#);
    let report = check(accept(&fixture, "transformer"));
    assert_eq!(
        (report["data"].as_str(), codes(&report)),
        (Some("sound"), vec![])
    );
    let expected = notation("transformer", r"${1:`o-1`(_) -> `\$x\}\\&lt;`(_)}");
    assert_eq!(
        snippet(&fixture.replace("\"z\"", r#""$x}\&lt;""#), "transformer"),
        expected[1..]
    );
}

#[test]
fn an_operator_opens_no_list() {
    for (trigger, transformer) in [("<", "i(x) -> if x <$0"), ("/", "i(x) -> if x /$0")] {
        let context = json!({"context": {"triggerKind": 2, "triggerCharacter": trigger}});
        assert_eq!(
            Editor::new(&colored(COLORS, transformer)).ask("completion", context),
            Value::Null
        );
    }
}

#[test]
fn a_snippet_numbers_its_fields_and_repeats_them() {
    assert_eq!(
        snippet(&page("<arc id=\"a9\"/>\n<ar$0"), "arc"),
        r#"arc id="${1:a10}" source="${2}" target="${3}"/>"#
    );
    let step = r#"<transition id="${1:t1}"/>
<arc id="${1}-in" source="${2:from}" target="${1}"/>
<arc id="${1}-out" source="${1}" target="${3:to}"/>"#;
    assert_eq!(snippet(&page("    st$0"), "step"), step);
}

#[test]
fn typing_the_slash_of_an_end_tag_finishes_it() {
    let mut editor = Editor::new(&page("<name><text>😀</$0"));
    let typed = json!({"ch": "/", "options": {"tabSize": 2, "insertSpaces": true}});
    let edits = editor.ask("onTypeFormatting", typed);
    assert_eq!(editor.edited(&edits[0]), page("<name><text>😀</text>"));
}
