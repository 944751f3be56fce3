use serde_json::{Value, json};

use crate::editor::{Editor, SUBPROCESS, colored, items, notation, page, with_cursor};
use crate::support::{check, codes};

const NODES: &str = r#"<place id="p"/><place id="n7"><name><text>Claim filed</text></name></place>
<transition id="t"/><referencePlace id="rp" ref="p"/><referenceTransition id="rt" ref="t"/>"#;
const COLORS: &str = "color N = 0..9\ncolor Answer = YES | NO";

fn with_nodes(line: &str) -> String {
    page(&format!("{NODES}\n{line}"))
}

fn labels_of(list: &Value) -> Vec<&str> {
    items(&list["items"])
        .iter()
        .map(|item| item["label"].as_str().unwrap())
        .collect()
}

fn labels(fixture: &str) -> String {
    labels_of(&Editor::new(fixture).ask("completion", json!({}))).join(" ")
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
fn ids_are_of_the_kind_that_fits() {
    for (line, expected) in [
        (r#"<arc source="p" target="$0"/>"#, "t rt"),
        (r#"<arc source="$0" target="rt"/>"#, "p n7 rp"),
        (r#"<arc source="$0"/>"#, "p n7 rp t rt"),
        (r#"<arc source="nowhere" target="$0"/>"#, "p n7 rp t rt"),
        (r#"<referencePlace id="own" ref="$0p"/>"#, "p n7 rp"),
        (r#"<referenceTransition id="own" ref="$0"/>"#, "t rt"),
        (
            r#"<finalmarkings><marking><place idref="$0"/></marking></finalmarkings>"#,
            "p n7 rp",
        ),
        (r#"<arc id="$0"/>"#, ""),
        (r#"<!-- <arc source="$0"/> -->"#, ""),
    ] {
        assert_eq!(labels(&with_nodes(line)), expected, "{line}");
    }
}

#[test]
fn ids_come_from_the_net_at_the_cursor_and_each_once() {
    let two =
        r#"<pnml><net><place id="a"/></net><net><place id="b"/><arc source="$0"/></net></pnml>"#;
    assert_eq!(labels(two), "b");
    assert_eq!(
        labels(&with_cursor(SUBPROCESS, r#"source="$0sub""#)),
        "inner sub"
    );
    assert_eq!(
        labels(&with_cursor(
            SUBPROCESS,
            r#"target="inner"/><arc id="a2" source="inner" target="$0"#
        )),
        "i o"
    );
}

#[test]
fn an_id_replaces_the_value_and_adds_the_quotes_that_are_missing() {
    for (before, after) in [
        (
            r#"<arc source="p" target="wr$0ong"/>"#,
            r#"<arc source="p" target="t"/>"#,
        ),
        (
            r#"<arc source="p" target="$0"#,
            r#"<arc source="p" target="t""#,
        ),
        (
            r#"<arc source='$0 target='p'/>"#,
            r#"<arc source='t' target='p'/>"#,
        ),
        (
            r#"<arc id="😀" source=$0/>"#,
            r#"<arc id="😀" source="t"/>"#,
        ),
    ] {
        assert_eq!(accept(&with_nodes(before), "t"), with_nodes(after));
    }
    let cut_off = format!("<pnml><net>{NODES}<arc source=\"t\" target=\"$0");
    assert_eq!(labels(&cut_off), "p n7 rp");
}

#[test]
fn an_id_stays_text() {
    let place = r#"<place id="a&lt;&quot;${1}"/>"#;
    let accepted = accept(&page(&format!(r#"{place}<arc source="$0"/>"#)), "a<\"${1}");
    assert_eq!(
        accepted,
        page(&format!(r#"{place}<arc source="a&lt;&#34;${{1}}"/>"#))
    );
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
fn a_large_net_gives_a_short_list_that_typing_narrows() {
    let places: String = (0..3000)
        .rev()
        .map(|number| format!("<place id=\"p{number}\"/>\n"))
        .collect();
    let ask = |typed: &str| {
        Editor::new(&page(&format!(
            "{places}{NODES}<arc source=\"{typed}$0\"/>"
        )))
        .ask("completion", json!({}))
    };
    let list = ask("p1");
    assert_eq!(
        (
            labels_of(&list).len(),
            labels_of(&list)[0],
            &list["isIncomplete"]
        ),
        (200, "p1", &json!(true))
    );
    assert_eq!(labels_of(&ask("2345")), ["p2345"]);
    assert_eq!(labels_of(&ask("claim")), ["n7"]);
}

#[test]
fn elements_fit_their_parent() {
    for (body, expected) in [
        (
            "<$0",
            "place transition arc page referencePlace referenceTransition name declarations",
        ),
        (
            r#"<place id="p"><name/><$0</place>"#,
            "initialMarking color graphics",
        ),
        (
            r#"<transition id="t"><na$0</transition>"#,
            "name transformer graphics",
        ),
        (r#"<arc id="a">$0</arc>"#, "inscription name"),
        (
            r#"<place id="p"><toolspecific tool="pnml-lsp"><$0</toolspecific></place>"#,
            "color",
        ),
        (
            r#"<place id="p"><toolspecific tool="ProM"><$0</toolspecific></place>"#,
            "",
        ),
        (
            r#"<place id="p"><name><text>a $0</text></name></place>"#,
            "",
        ),
        (
            "<place id=\"p\">\n  <$0\n<place id=\"q\"/>",
            "name initialMarking color graphics /place>",
        ),
        ("<!-- <$0 -->", ""),
    ] {
        assert_eq!(labels(&page(body)), expected, "{body}");
    }
}

#[test]
fn a_new_element_has_an_unused_id_and_the_prefix_of_its_parent() {
    let fixture = page("<arc id=\"a9\"/>\n<ar$0");
    assert_eq!(
        snippet(&fixture, "arc"),
        r#"arc id="${1:a10}" source="${2}" target="${3}"/>"#
    );
    assert_eq!(accept(&page("pla$0"), "place"), page(r#"<place id="p1"/>"#));
    assert_eq!(
        accept(
            "<x:pnml><x:net><x:place><$0</x:place></x:net></x:pnml>",
            "name"
        ),
        "<x:pnml><x:net><x:place><x:name><x:text></x:text></x:name></x:place></x:net></x:pnml>"
    );
}

#[test]
fn a_written_tag_gets_only_a_new_name() {
    assert_eq!(
        accept(&page(r#"<pl$0ace id="p"/>"#), "transition"),
        page(r#"<transition id="p"/>"#)
    );
}

#[test]
fn an_empty_file_becomes_a_sound_net() {
    for fixture in ["$0", "<?xml version=\"1.0\"?>\n<p$0"] {
        let report = check(accept(fixture, "pnml"));
        assert_eq!(
            (report["verdict"].as_str(), codes(&report)),
            (Some("sound"), vec![])
        );
    }
    assert_eq!(labels(&(page("") + "$0")), "");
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
fn attributes_are_those_still_missing() {
    assert_eq!(labels(&page(r#"<arc source="p" $0/>"#)), "id target");
    assert_eq!(labels(&page("<referencePlace $0")), "id ref");
    assert_eq!(labels(&page(r#"<arc source="p"$0/>"#)), "");
    assert_eq!(snippet(&page("<arc ta$0"), "target"), r#"target="${1}""#);
    assert_eq!(
        accept(&page(r#"<arc sou$0="p"/>"#), "source"),
        page(r#"<arc source="p"/>"#)
    );
}

#[test]
fn the_notation_offers_what_fits() {
    for (transformer, expected) in [
        ("$0", "i"),
        ("i(x) -> $0", "`o-1`"),
        ("i(amount) -> `o-1`($0", "amount false true YES NO"),
        ("i(x) -> `o-1`(y) if x &lt; $0", "x y false true YES NO not"),
        (
            "<![CDATA[i(x) -> `o-1`(y) if x <$0]]>",
            "x y false true YES NO not",
        ),
        ("i(x) -> `o-1`(x) $0", "if otherwise"),
        ("i(x) -> `o-1`(x) if x &l$0t; 3", ""),
        ("// $0", ""),
    ] {
        assert_eq!(
            labels(&colored(COLORS, transformer)),
            expected,
            "{transformer}"
        );
    }
    assert_eq!(
        labels(&with_cursor(&colored(COLORS, "->"), "<color>$0N")),
        "Answer Bool N false true YES NO"
    );
}

#[test]
fn a_place_in_the_notation_gets_backticks_and_entities_where_it_needs_them() {
    let net = |transformer: &str| colored(COLORS, transformer).replace("\"o-1\"", "\"a&lt;b\"");
    assert_eq!(
        accept(&net("i(x) -&gt; a$0(x)"), "`a<b`"),
        net("i(x) -&gt; `a&lt;b`(x)")
    );
    assert_eq!(
        accept(&net("<![CDATA[-> `a$0]]>"), "`a<b`"),
        net("<![CDATA[-> `a<b`]]>")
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
fn an_end_tag_closes_the_innermost_open_element() {
    for (before, label, after) in [
        (
            "<name><text>Pay</$0</name>",
            "text>",
            "<name><text>Pay</text></name>",
        ),
        ("<place><name/></pl$0", "place>", "<place><name/></place>"),
        ("<x:place>\n</$0>", "x:place>", "<x:place>\n</x:place>"),
        ("<place><$0", "/place>", "<place></place>"),
    ] {
        assert_eq!(accept(&page(before), label), page(after));
    }
}

#[test]
fn typing_the_slash_of_an_end_tag_finishes_it() {
    let typed = |body: &str| {
        let mut editor = Editor::new(&page(body));
        let edits = editor.ask(
            "onTypeFormatting",
            json!({"ch": "/", "options": {"tabSize": 2, "insertSpaces": true}}),
        );
        items(&edits).first().map(|edit| editor.edited(edit))
    };
    assert_eq!(
        typed("<place><name><text>😀</$0"),
        Some(page("<place><name><text>😀</text>"))
    );
    assert_eq!(
        typed("<place>\n  <name/>\n</$0\n<arc/>"),
        Some(page("<place>\n  <name/>\n</place>\n<arc/>"))
    );
    for untouched in [
        "<place/$0",
        "<place></$0place>",
        "<!-- </$0 -->",
        "<a><![CDATA[</$0]]></a>",
        "<a>1 /$0</a>",
    ] {
        assert_eq!(typed(untouched), None, "{untouched}");
    }
}
