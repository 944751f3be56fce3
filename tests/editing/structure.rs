//! The outline and folding, in the forms that clients ask for.

use expect_test::expect;
use serde_json::{Value, json};

use crate::editor::{Editor, SUBPROCESS, items, page};
use crate::support::lsp::covered;

fn drawn(symbols: &Value, depth: usize) -> String {
    let line = |symbol: &Value| {
        let detail = symbol["detail"]
            .as_str()
            .map(|detail| format!(" ({detail})"))
            .unwrap_or_default();
        let (indent, name) = ("  ".repeat(depth), symbol["name"].as_str().unwrap());
        format!(
            "{indent}{name}{detail}\n{}",
            drawn(&symbol["children"], depth + 1)
        )
    };
    items(symbols).iter().map(line).collect()
}

fn outline(text: &str) -> String {
    drawn(&Editor::new(text).ask("documentSymbol", json!({})), 0)
}

#[test]
fn the_outline_shows_names_and_subprocess_pages() {
    expect![[r#"
        noID
          i
          o
          Handle claim (sub)
          i → sub (a1)
          sub → o (a2)
          sub
            i
            o
            inner
            i → inner (a1)
            inner → o (a2)
    "#]]
    .assert_eq(&outline(SUBPROCESS));
}

#[test]
fn deep_pages_give_an_outline_that_a_client_can_read() {
    let text = page(&format!(
        "{}<place id=\"p\"/>{}",
        "<page>".repeat(1500),
        "</page>".repeat(1500)
    ));
    assert_eq!(
        outline(&text).lines().last(),
        Some(format!("{}p", "  ".repeat(32)).as_str())
    );
}

#[test]
fn a_client_without_nesting_gets_a_flat_outline() {
    let mut editor = Editor::with(json!({}), &page(r#"<place id="😀"/>"#));
    let place = &editor.ask("documentSymbol", json!({}))[2];
    assert_eq!([&place["name"], &place["containerName"]], ["😀", "page"]);
    assert_eq!(
        covered(editor.text(), &place["location"]["range"]),
        r#"<place id="😀"/>"#
    );
}

fn folds(support: Value) -> Value {
    let text = page(
        "<!-- a\nb\nc -->\n<place id=\"p\"><name>\n<text>P</text>\n</name></place>\n<arc>\n</arc>",
    );
    Editor::with(json!({"textDocument": {"foldingRange": support}}), &text)
        .ask("foldingRange", json!({}))
}

#[test]
fn folding_by_lines_keeps_the_end_tag_in_sight() {
    let expected = json!([
        {"startLine": 0, "endLine": 10},
        {"startLine": 1, "endLine": 9},
        {"startLine": 2, "endLine": 3, "kind": "comment"},
        {"startLine": 5, "endLine": 6},
    ]);
    assert_eq!(folds(json!({"lineFoldingOnly": true})), expected);
}

#[test]
fn folding_by_characters_hides_what_is_between_the_tags() {
    assert_eq!(
        folds(json!({}))[4],
        json!({"startLine": 8, "startCharacter": 5, "endLine": 9, "endCharacter": 0})
    );
}

#[test]
fn a_limit_on_folds_keeps_the_outer_ones() {
    let expected = json!([{"startLine": 0, "endLine": 10}, {"startLine": 1, "endLine": 9}]);
    assert_eq!(
        folds(json!({"lineFoldingOnly": true, "rangeLimit": 2})),
        expected
    );
}
