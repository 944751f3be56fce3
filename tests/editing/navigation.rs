use serde_json::{Value, json};

use crate::editor::{Editor, SUBPROCESS, colored, items, page, with_cursor};
use crate::support::lsp::URI;

/// The lines that hold a range, with brackets around each range.
fn marked<'v>(editor: &Editor, ranges: impl DoubleEndedIterator<Item = &'v Value>) -> Vec<String> {
    let mut text = editor.text().to_owned();
    for bytes in ranges.rev().map(|range| editor.bytes(range)) {
        text.insert(bytes.end, '»');
        text.insert(bytes.start, '«');
    }
    text.lines()
        .filter(|line| line.contains('«'))
        .map(without_tool)
        .collect()
}

fn without_tool(line: &str) -> String {
    line.replace(r#"<toolspecific tool="pnml-lsp" version="1">"#, "")
        .replace("</toolspecific>", "")
}

fn definition(fixture: &str) -> String {
    let mut editor = Editor::new(fixture);
    let location = editor.ask("definition", json!({}));
    assert!(location.is_null() || location["uri"] == URI);
    marked(&editor, location.get("range").into_iter()).concat()
}

fn references(fixture: &str, with_declaration: bool) -> Vec<String> {
    let mut editor = Editor::new(fixture);
    let found = editor.ask(
        "references",
        json!({"context": {"includeDeclaration": with_declaration}}),
    );
    marked(
        &editor,
        items(&found).iter().map(|location| &location["range"]),
    )
}

#[test]
fn an_id_leads_to_its_declaration() {
    let nodes = "<place id=\"😀&amp;\"/>\n<referencePlace id=\"r\" ref=\"😀&amp;\"/>";
    for (line, expected) in [
        (r#"<arc source="😀&#38;$0"/>"#, r#"<place id="«😀&amp;»"/>"#),
        (
            r#"<arc target="$0r"#,
            r#"<referencePlace id="«r»" ref="😀&amp;"/>"#,
        ),
        (r#"<arc source="no$0where"/>"#, ""),
        (r#"<arc id="$0r"/>"#, ""),
    ] {
        assert_eq!(
            definition(&page(&format!("{nodes}\n{line}"))),
            expected,
            "{line}"
        );
    }
    assert!(
        definition(&with_cursor(SUBPROCESS, r#"<page id="s$0ub""#))
            .starts_with(r#"<transition id="«sub»">"#)
    );
}

#[test]
fn a_word_of_the_notation_leads_to_its_declaration() {
    let net = colored(
        "\ncolor N = 0..9 | ERR\n",
        "\ni(x) -> `o-1`(ERR) if x &lt; 3\ni(x) -> `o-1`(x + 1)\n",
    );
    for (cursor, expected) in [
        ("<color>N$0", "color «N» = 0..9 | ERR"),
        ("(E$0RR)", "color N = 0..9 | «ERR»"),
        ("`o$0-1`", r#"<place id="«o-1»"><color>N</color></place>"#),
        ("($0x + 1)", "i(«x») -> `o-1`(x + 1)"),
        ("i$0f x", ""),
    ] {
        assert_eq!(definition(&with_cursor(&net, cursor)), expected, "{cursor}");
    }
}

#[test]
fn references_to_a_place_are_in_arcs_markings_and_the_notation() {
    let marking = r#"<finalmarkings><marking><place idref="o-1"/></marking></finalmarkings>"#;
    let net = colored("color N = 0..9", "-> `o-1`(1) // o-1")
        .replace("</net>", &format!("</net>\n{marking}\n"));
    let uses = [
        r#"<transition id="t"><transformer>-> «`o-1`»(1) // o-1</transformer></transition>"#,
        r#"<arc id="a2" source="t" target="«o-1»"/>"#,
        r#"<arc id="a3" source="«o-1»" target="u"/>"#,
        r#"<finalmarkings><marking><place idref="«o-1»"/></marking></finalmarkings>"#,
    ];
    for cursor in [r#"id="o$0-1""#, "`$0o-1`", r#"idref="o-1$0""#] {
        assert_eq!(
            references(&with_cursor(&net, cursor), false),
            uses,
            "{cursor}"
        );
        assert_eq!(
            references(&with_cursor(&net, cursor), true)[1..],
            uses,
            "{cursor}"
        );
    }
}

#[test]
fn references_stay_in_their_net() {
    let net = |id: &str| format!("<net id=\"{id}\"><place id=\"p\"/><arc source=\"p\"/></net>\n");
    let file = format!(
        "<pnml>\n{}{}</pnml>",
        net("a"),
        with_cursor(&net("b"), "source=\"p$0")
    );
    assert_eq!(
        references(&file, true),
        [r#"<net id="b"><place id="«p»"/><arc source="«p»"/></net>"#]
    );
}

#[test]
fn highlights_tell_the_declaration_from_the_uses() {
    let mut editor = Editor::new(&colored(
        "color N = 0..9",
        "\ni(x) -> `o-1`(x$0) if x >\ni(x) ->",
    ));
    let found = editor.ask("documentHighlight", json!({}));
    let ranges = items(&found).iter().map(|highlight| &highlight["range"]);
    assert_eq!(marked(&editor, ranges), ["i(«x») -> `o-1`(«x») if «x» >"]);
    assert_eq!(
        items(&found)
            .iter()
            .map(|highlight| &highlight["kind"])
            .collect::<Vec<_>>(),
        [3, 2, 2]
    );
}
