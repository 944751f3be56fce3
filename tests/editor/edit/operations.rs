//! Each operation, on standard PNML.

use expect_test::expect;
use serde_json::json;

use super::{NEW_NET, Session, node};
use crate::support::lsp::URI;
use crate::support::{check, example};

#[test]
fn operations_build_on_each_other_and_make_one_edit() {
    let mut session = Session::editing(NEW_NET);
    let operations = json!([
        {"op": "addPlace", "name": "Prüfen & <go>", "position": {"x": 40, "y": 90.125}},
        {"op": "addTransition", "id": "ship", "silent": true},
        {"op": "reconnect", "id": "a2", "target": "$0"},
        {"op": "addArc", "source": "$0", "target": "ship", "bends": [{"x": 1, "y": 2}]},
        {"op": "addArc", "source": "ship", "target": "end", "weight": 2},
        {"op": "move", "id": "start", "position": {"x": 5, "y": 7}},
        {"op": "setFinalTokens", "id": "end", "tokens": 2},
    ]);
    let answer = session.ask("pnml/edit", json!({"operations": operations}));
    assert_eq!(answer["created"], json!(["p1", "ship", "a3", "a4"]));
    expect![[r#"
        +        <graphics><position x="5" y="7"/></graphics>
        +      <place id="p1">
        +        <name><text>Prüfen &amp; &lt;go></text></name>
        +        <graphics><position x="40" y="90.13"/></graphics>
        +      </place>
        +      <transition id="ship">
        +        <graphics><position x="40" y="170.13"/></graphics>
        +        <toolspecific tool="StochasticPetriNet" version="0.2">
        +          <property key="distributionType">IMMEDIATE</property>
        +          <property key="priority">0</property>
        +          <property key="invisible">true</property>
        +          <property key="weight">1.0</property>
        +        </toolspecific>
        +      </transition>
        -      <arc id="a2" source="task" target="end"/>
        +      <arc id="a2" source="task" target="p1"/>
        +      <arc id="a3" source="p1" target="ship">
        +        <graphics><position x="1" y="2"/></graphics>
        +      </arc>
        +      <arc id="a4" source="ship" target="end">
        +        <inscription><text>2</text></inscription>
        +      </arc>
        +    <finalmarkings>
        +      <marking>
        +        <place idref="end"><text>2</text></place>
        +      </marking>
        +    </finalmarkings>
    "#]]
    .assert_eq(&session.change(operations));
    assert_eq!(check(session.text())["verdict"], "sound");
}

#[test]
fn taking_a_label_back_restores_the_text() {
    let mut session = Session::editing(NEW_NET);
    for (operation, field, value, default) in [
        (
            json!({"op": "setName", "id": "task"}),
            "name",
            json!("Go"),
            json!(""),
        ),
        (
            json!({"op": "setName", "id": "start"}),
            "name",
            json!("Go"),
            json!(""),
        ),
        (
            json!({"op": "setName", "id": "net"}),
            "name",
            json!("Go"),
            json!(""),
        ),
        (
            json!({"op": "setTokens", "id": "end"}),
            "tokens",
            json!(3),
            json!(0),
        ),
        (
            json!({"op": "setFinalTokens", "id": "end"}),
            "tokens",
            json!(1),
            json!(0),
        ),
        (
            json!({"op": "setSilent", "id": "task"}),
            "silent",
            json!(true),
            json!(false),
        ),
        (
            json!({"op": "setWeight", "id": "a1"}),
            "weight",
            json!(4),
            json!(1),
        ),
        (
            json!({"op": "setKind", "id": "a1"}),
            "kind",
            json!("reset"),
            json!("normal"),
        ),
        (
            json!({"op": "setBends", "id": "a1"}),
            "bends",
            json!([{"x": 1, "y": 2}]),
            json!([]),
        ),
        (
            json!({"op": "setColor", "id": "end"}),
            "text",
            json!("Bool"),
            json!(""),
        ),
        (
            json!({"op": "setTransformer", "id": "task"}),
            "text",
            json!("a\n  b < 1"),
            json!(""),
        ),
        (
            json!({"op": "setGuard", "id": "task"}),
            "text",
            json!("x < \"1\""),
            json!(""),
        ),
        (
            json!({"op": "setDeclarations"}),
            "text",
            json!("color C = A | B"),
            json!(""),
        ),
    ] {
        for (value, is_original) in [(value, false), (default, true)] {
            let mut operation = operation.clone();
            operation[field] = value;
            session.edit(json!([operation]));
            assert_eq!(
                session.text() == NEW_NET,
                is_original,
                "{operation}: {}",
                session.text()
            );
        }
    }
}

#[test]
fn a_refusal_says_why_and_covers_the_whole_request() {
    let mut session = Session::editing(NEW_NET);
    let refusals = [
        json!({"op": "addArc", "source": "start", "target": "end"}),
        json!({"op": "addArc", "source": "start", "target": "task"}),
        json!({"op": "addArc", "source": "start", "target": "nowhere"}),
        json!({"op": "addPlace", "id": "a1"}),
        json!({"op": "addPlace", "id": "1 st"}),
        json!({"op": "addPlace", "name": "bell\u{7}"}),
        json!({"op": "move", "id": "end", "position": {"x": 1e300, "y": 0}}),
        json!({"op": "remove", "id": "nothing"}),
        json!({"op": "remove", "id": "page"}),
        json!({"op": "setId", "id": "end", "newId": "task"}),
        json!({"op": "setTokens", "id": "task", "tokens": 1}),
        json!({"op": "setFinalTokens", "id": "end", "tokens": 1, "marking": 3}),
        json!({"op": "setWeight", "id": "a1", "weight": 0}),
        json!({"op": "setKind", "id": "a2", "kind": "inhibitor"}),
        json!({"op": "insert", "id": "task", "arc": "a1"}),
        json!({"op": "paste", "text": "hello"}),
        json!({"op": "refine", "id": "start", "kind": "repeat"}),
    ]
    .map(|refused| {
        session
            .try_edit(json!([{"op": "addPlace"}, refused]))
            .unwrap_err()
            + "\n"
    });
    expect![[r#"
        `start` and `end` are both places; put a transition between them.
        There is already an arc from `start` to `task`; give it a weight instead.
        There is no node with the id `nowhere`.
        The id `a1` is already in use.
        `1 st` cannot be an id: begin with a letter or `_`, and go on with letters, digits, `_`, `-` and `.`.
        The text holds a control character, which XML does not allow.
        The position is too far away.
        There is nothing with the id `nothing`.
        A net needs a page, and this is its only one.
        The id `task` is already in use.
        `task` is not a place, so it holds no tokens.
        The net has no final marking with that number.
        A weight must be at least 1.
        Only an arc from a place to a transition can be of that kind.
        `task` is already at an end of this arc.
        The text to paste is not a net in PNML.
        `start` needs an arc into it and an arc out of it.
    "#]].assert_eq(&refusals.concat());

    let stale = session.try_ask("pnml/edit", json!({"version": 99, "operations": []}));
    assert_eq!(stale["error"]["code"], -32801);
    session.0.replace(URI, "</page>", "");
    let reason = session.try_edit(json!([{"op": "addPlace"}])).unwrap_err();
    assert_eq!(session.page("")["readOnly"], reason);
}

#[test]
fn removing_a_node_takes_its_arcs_and_its_entries_in_markings() {
    let mut session = Session::editing(NEW_NET);
    session.edit(json!([{"op": "setFinalTokens", "id": "end", "tokens": 1}]));
    let removal = json!([{"op": "remove", "id": "end"}, {"op": "remove", "id": "a2"}]);
    expect![[r#"
        -      <place id="end"/>
        -      <arc id="a2" source="task" target="end"/>
        -    <finalmarkings>
        -      <marking>
        -        <place idref="end"><text>1</text></place>
        -      </marking>
        -    </finalmarkings>
    "#]]
    .assert_eq(&session.change(removal));
}

#[test]
fn an_edit_keeps_line_ends_the_prefix_and_the_encoding() {
    let text = "<?xml version=\"1.0\" encoding=\"ISO-8859-1\"?>\r\n<p:pnml xmlns:p=\"http://www.pnml.org/version-2009/grammar/pnml\">\r\n\t<p:net id=\"n\">\r\n\t\t<p:page id=\"g\"/>\r\n\t</p:net>\r\n</p:pnml>";
    let mut session = Session::editing(text);
    session.edit(json!([{"op": "addPlace", "name": "5 €"}]));
    let page = "<p:page id=\"g\">\r\n\t\t\t<p:place id=\"p1\">\r\n\t\t\t\t<p:name><p:text>5 &#8364;</p:text></p:name>\r\n\t\t\t</p:place>\r\n\t\t</p:page>";
    assert_eq!(session.text(), text.replace("<p:page id=\"g\"/>", page));
}

#[test]
fn a_node_that_is_put_on_an_arc_passes_the_value_on() {
    let mut session = Session::editing(&example("guard-gap.pnml"));
    let arc = session.page("")["drawing"]["arcs"][0]["id"].clone();
    let insertion =
        json!([{"op": "addTransition", "id": "wait"}, {"op": "insert", "id": "wait", "arc": arc}]);
    expect![[r#"
        +      <place id="p1">
        +        <toolspecific tool="pnml-lsp" version="1">
        +          <color>N</color>
        +        </toolspecific>
        +      </place>
        -          <transformer>i(n) -> p(n)</transformer>
        +          <transformer>p1(n) -> p(n)</transformer>
        -      <arc id="a1" source="i" target="receive"/>
        +      <transition id="wait">
        +        <toolspecific tool="pnml-lsp" version="1">
        +          <transformer>i(x) -> p1(x)</transformer>
        +        </toolspecific>
        +      </transition>
        +      <arc id="a1" source="p1" target="receive"/>
        +      <arc id="a7" source="i" target="wait"/>
        +      <arc id="a8" source="wait" target="p1"/>
    "#]]
    .assert_eq(&session.change(insertion));
}

#[test]
fn the_notation_follows_a_new_id() {
    let mut session = Session::editing(&example("insurance-claim.pnml"));
    let before = check(session.text());
    session.edit(json!([{"op": "setId", "id": "i", "newId": "claim-form"}]));
    assert!(session.text().contains("`claim-form`("));
    let after = check(session.text());
    assert_eq!(
        (&after["verdict"], &after["data"]),
        (&before["verdict"], &before["data"])
    );
}

#[test]
fn a_text_with_errors_is_written_and_its_problems_point_into_it() {
    let mut session = Session::editing(NEW_NET);
    let text = "\n  color Größe = 1..3\n  color Pair = (Größe, Grösse)";
    let operations = json!([{"op": "setDeclarations", "text": text}]);
    let covered = |text: &str, problems: &serde_json::Value| {
        let [start, end] = ["start", "end"].map(|end| problems[0][end].as_u64().unwrap() as usize);
        String::from_utf16(&text.encode_utf16().collect::<Vec<_>>()[start..end]).unwrap()
    };
    let answer = session.ask("pnml/edit", json!({"operations": operations}));
    assert_eq!(covered(text, &answer["problems"]), "Grösse");
    session.edit(operations);
    let shown = session.page("")["declarations"].take();
    assert_eq!(
        shown["text"],
        "color Größe = 1..3\ncolor Pair = (Größe, Grösse)"
    );
    assert_eq!(
        covered(shown["text"].as_str().unwrap(), &shown["problems"]),
        "Grösse"
    );
}

#[test]
fn a_copy_brings_its_colors_and_transformers_to_another_file() {
    let original = example("insurance-claim.pnml");
    let mut session = Session::editing(&original);
    let ids = crate::session::column(&session.page("")["drawing"]["nodes"], "id");
    let text = session.ask("pnml/copy", json!({"ids": ids}))["text"].take();
    let paste = json!([{"op": "paste", "text": text}]);
    let summary = |text: &str| {
        crate::support::run_on(
            &[("n.pnml", text.as_bytes())],
            &["summary", "n.pnml", "--format", "json"],
        )
        .json_lines()[0]["pairs"]
            .take()
    };

    // The second copy gets new ids, and must still say the same.
    let first = session.edit(paste.clone());
    let old = crate::session::items(&ids)
        .iter()
        .map(|id| json!({"op": "remove", "id": id}));
    session.edit(old.collect());
    assert!(!first.contains(&"i".to_owned()));
    let copy = session.ask("pnml/copy", json!({"ids": first}))["text"].take();
    session.load("<pnml>\n  <net id=\"n\">\n    <page id=\"g\"/>\n  </net>\n</pnml>\n");
    session.edit(json!([{"op": "paste", "text": copy, "position": {"x": 10, "y": 10}}]));
    assert_eq!(summary(&session.text()), summary(&original));
    assert!(
        summary(&original)
            .as_array()
            .is_some_and(|pairs| !pairs.is_empty())
    );
    assert_eq!(node(&session.page(""), &first[0])["tokens"], 1);
}
