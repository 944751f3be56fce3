//! Semantic tokens, inlay hints and code lenses.

use serde_json::{Value, json};

use crate::editor::{Editor, colored, items, page};
use crate::support::example;
use crate::support::lsp::{Client, URI, covered, offset, range};
use crate::support::net::Net;

fn lines(first: u32, last: u32) -> Value {
    let [start, end] = [first, last + 1].map(|line| json!({"line": line, "character": 0}));
    json!({"range": {"start": start, "end": end}})
}

/// The range, type and modifiers of each token.
pub fn unpacked(tokens: &Value) -> Vec<(Value, usize, u64)> {
    let numbers: Vec<u64> = items(&tokens["data"])
        .iter()
        .map(|number| number.as_u64().unwrap())
        .collect();
    let (mut line, mut column) = (0, 0);
    let unpack = |token: &[u64]| {
        (line, column) = (
            line + token[0],
            token[1] + if token[0] == 0 { column } else { 0 },
        );
        let at = |character: u64| json!({"line": line, "character": character});
        (
            json!({"start": at(column), "end": at(column + token[2])}),
            token[3] as usize,
            token[4],
        )
    };
    numbers.chunks(5).map(unpack).collect()
}

/// Each as `text:type`, with a `!` if it declares the name.
fn tokens(editor: &mut Editor, method: &str, params: Value) -> String {
    let found = unpacked(&editor.ask(method, params));
    let types =
        &editor.client.server["capabilities"]["semanticTokensProvider"]["legend"]["tokenTypes"];
    let show = |(range, kind, modifiers): &(Value, usize, u64)| {
        format!(
            "{}:{}{}",
            covered(editor.text(), range),
            types[kind].as_str().unwrap(),
            "!".repeat(*modifiers as usize)
        )
    };
    found.iter().map(show).collect::<Vec<_>>().join(" ")
}

#[test]
fn tokens_cover_the_words_of_the_notation() {
    let mut editor = Editor::new(&colored(
        "color N = 1 | ERR // 😀",
        "i(𝑥) -> `o-1`(ERR) if 𝑥 &lt; <![CDATA[3 +]]>",
    ));
    let case = "i:function 𝑥:variable! ->:operator `o-1`:function ERR:enumMember if:keyword 𝑥:variable \
         &lt;:operator 3:number +:operator";
    let declaration =
        "color:keyword N:type! =:operator 1:number |:operator ERR:enumMember! // 😀:comment";
    let all = format!("{declaration} N:type N:type N:type {case}");
    assert_eq!(tokens(&mut editor, "semanticTokens/full", json!({})), all);
    assert_eq!(
        tokens(&mut editor, "semanticTokens/range", lines(6, 7)),
        case
    );
}

#[test]
fn tokens_cover_strings_and_fields() {
    let text = colored(
        "color N = {tier: String}",
        "\ni(c) -> if c.tier == \"a b\"\n",
    );
    let mut editor = Editor::new(&text.replace(r#"version="1""#, r#"version="2""#));
    let found = tokens(&mut editor, "semanticTokens/full", json!({}));
    assert!(found.contains("tier:property! String:type"), "{found}");
    assert!(
        found.ends_with(r#"tier:property ==:operator "a b":string"#),
        "{found}"
    );
}

#[test]
fn columns_count_in_the_encoding_that_the_client_chose() {
    let text = colored("color N = Bool", "\ni(𝑥) -> `o-1`(𝑥)\n");
    for (encoding, length) in [("utf-16", 2), ("utf-8", 4)] {
        let mut editor = Editor::with(json!({"general": {"positionEncodings": [encoding]}}), &text);
        let (variable, ..) = &unpacked(&editor.ask("semanticTokens/range", lines(7, 7)))[1];
        assert_eq!(
            [
                &variable["start"]["character"],
                &variable["end"]["character"]
            ],
            [2, 2 + length]
        );
    }
}

#[test]
fn a_hint_follows_the_id() {
    let place = r#"<place id="😀"><name><text>Inbox</text></name></place>"#;
    let mut editor = Editor::new(&page(&format!(r#"{place}<arc source="😀"$0/>"#)));
    let hint = &editor.ask("inlayHint", lines(2, 2))[0];
    assert_eq!(hint["label"], "Inbox");
    assert_eq!(offset(editor.text(), &hint["position"]), editor.cursor);
}

fn titles(client: &mut Client) -> Vec<String> {
    let lenses = client.request_at("textDocument/codeLens", URI, 0, json!({}));
    items(&lenses)
        .iter()
        .map(|lens| lens["command"]["title"].as_str().unwrap().to_owned())
        .collect()
}

#[test]
fn each_net_has_a_lens_that_opens_the_diagram() {
    let text = r#"<pnml>
<net id="a"><place id="i"/><place id="o"/><transition id="t"/>
<arc source="i" target="t"/><arc source="t" target="o"/></net>
<net id="b"><place id="x"/><place id="y"/></net>
<net id="c"><arc source="p" target="q"/></net></pnml>"#;
    let mut editor = Editor::new(text);
    let expected = [
        "Sound · free choice, acyclic, 2 places, 1 transition",
        "Not a workflow net · free choice, acyclic, 2 places, 0 transitions",
        "Invalid",
    ];
    assert_eq!(titles(&mut editor.client), expected);
    let lens = &editor.ask("codeLens", json!({}))[1];
    let name = text.find("net id=\"b\"").unwrap();
    assert_eq!(lens["range"], range(text, name, name + 3));
    assert_eq!(
        (&lens["command"]["command"], &lens["command"]["arguments"]),
        (&json!("pnml.openDiagram"), &json!([URI, 1]))
    );
}

#[test]
fn a_lens_follows_edits_and_never_hides_the_data() {
    let mut client = Client::with(json!({}), json!({"check": {"when": "onSave"}}));
    client.open(URI, &example("guard-gap.pnml"));
    client.diagnostics_until(URI, |all| !all.is_empty());
    assert!(titles(&mut client)[0].starts_with("Sound · data unsound · "));
    client.replace(URI, "n > 5", "n >= 5");
    assert!(titles(&mut client)[0].starts_with("Sound · data not checked yet · "));
    client.replace(URI, "</page>", "<arc </page>");
    assert_eq!(titles(&mut client), ["Invalid"]);
}

#[test]
fn a_lens_starts_no_long_analysis() {
    let steps: Vec<String> = (0..3000)
        .map(|step| format!("t{step}: p{step} -> p{}", step + 1))
        .collect();
    let mut client = Client::with(json!({}), json!({"check": {"when": "onSave"}}));
    client.open(URI, "");
    client.diagnostics(URI);
    client.edit(URI, 0..0, &Net::sketch(&steps.join(";")).to_pnml());
    assert!(titles(&mut client)[0].starts_with("Not checked yet · "));
}
