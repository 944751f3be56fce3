//! Navigation in the protocol's terms. What leads where is tested beside the code.

use serde_json::{Value, json};

use crate::editor::{Editor, items, page};
use crate::support::lsp::{URI, covered};

fn editor() -> Editor {
    Editor::new(&page("<place id=\"😀\"/>\n<arc source=\"$0😀\"/>"))
}

fn lines(found: &Value) -> Vec<&Value> {
    let ranges = items(found).iter().map(|found| &found["range"]);
    ranges.map(|range| &range["start"]["line"]).collect()
}

#[test]
fn a_definition_is_a_location() {
    let mut editor = editor();
    let location = editor.ask("definition", json!({}));
    assert_eq!(location["uri"], URI);
    assert_eq!(location["range"]["start"]["line"], 2);
    assert_eq!(covered(editor.text(), &location["range"]), "😀");
}

#[test]
fn references_hold_the_declaration_only_on_request() {
    let ask = |wanted| {
        editor().ask(
            "references",
            json!({"context": {"includeDeclaration": wanted}}),
        )
    };
    assert_eq!(lines(&ask(true)), [2, 3]);
    assert_eq!(lines(&ask(false)), [3]);
}

#[test]
fn highlights_tell_the_declaration_from_the_uses() {
    let (write, read) = (3, 2);
    let found = editor().ask("documentHighlight", json!({}));
    assert_eq!(lines(&found), [2, 3]);
    assert_eq!([&found[0]["kind"], &found[1]["kind"]], [write, read]);
}
