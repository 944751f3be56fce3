//! `pnml/analysis`, `pnml/diagram` and `pnml/summary`.

use serde_json::{Value, json};

use crate::session::{Session, column, items, net_of};
use crate::support::lsp::{Client, URI, covered, position};
use crate::support::{example, strings};

fn node<'d>(diagram: &'d Value, id: &str) -> &'d Value {
    items(&diagram["drawing"]["nodes"])
        .iter()
        .find(|node| node["id"] == id)
        .unwrap_or(&Value::Null)
}

#[test]
fn the_verdict_follows_the_text_and_waits_for_a_save_when_told_to() {
    let mut session = Session::with(json!({"check": {"when": "onSave"}}));
    let opened = session.reopen(&example("choice-then-join.pnml"));
    assert_eq!(column(&opened["nets"], "verdict"), json!(["unsound"]));
    assert_eq!(
        covered(session.0.text(URI), &opened["nets"][0]["idRange"]),
        "choice-then-join"
    );

    let repair =
        r#"<arc id="x" source="left" target="q"/><arc id="y" source="right" target="p"/></page>"#;
    session.0.replace(URI, "</page>", repair);
    assert_eq!(
        session.analysis(|_| true)["nets"][0]["verdict"],
        Value::Null
    );
    assert_eq!(session.diagram()["faults"], json!([]));
    session.0.save(URI);
    assert_eq!(
        session.analysis(|net| !net["verdict"].is_null())["nets"][0]["verdict"],
        "sound"
    );
}

#[test]
fn a_client_that_did_not_ask_gets_no_notification() {
    let mut client = Client::start();
    client.open(URI, &example("choice-then-join.pnml"));
    client.diagnostic(URI, "deadlock");
    client.replace(URI, "</page>", "<");
    client.diagnostics(URI);
    assert!(
        client
            .backlog
            .iter()
            .all(|message| message["method"] != "pnml/analysis")
    );
}

#[test]
fn a_drawing_tells_silent_transitions_from_activities() {
    let silent = r#"id="left"><toolspecific tool="ProM" version="6.4" activity="$invisible$"/></transition>"#;
    let diagram =
        Session::on(&example("choice-then-join.pnml").replace("id=\"left\"/>", silent)).diagram();
    assert_eq!(
        ["left", "right", "p"].map(|id| node(&diagram, id)["silent"].clone()),
        [true, false, false]
    );
}

#[test]
fn a_drawing_has_what_the_file_says_of_each_node_and_arc() {
    let text = r#"<pnml><net id="n"><!-- 😀 --><place id="i"><initialMarking><text>1</text></initialMarking>
        <graphics><position x="10" y="20"/></graphics>
        <toolspecific tool="pnml-lsp" version="1"><color>Bool // a flag</color></toolspecific></place>
      <place id="o"/><transition id="t"><name><text>&lt;b>**go**</text></name></transition>
      <arc id="a" source="i" target="t"><graphics><position x="1.5" y="2"/></graphics></arc>
      <arc id="b" source="t" target="o"><inscription><text>2</text></inscription></arc></net></pnml>"#;
    let drawing = Session::on(text).diagram()["drawing"].take();
    let (nodes, arcs) = (&drawing["nodes"], &drawing["arcs"]);
    assert_eq!(column(nodes, "label"), json!(["i", "o", "<b>**go**"]));
    assert_eq!(column(nodes, "end"), json!(["source", "sink", null]));
    assert_eq!(column(nodes, "tokens"), json!([1, 0, 0]));
    assert_eq!(column(nodes, "color"), json!(["Bool", null, null]));
    assert_eq!(
        column(nodes, "position"),
        json!([{"x": 10.0, "y": 20.0}, null, null])
    );
    assert_eq!(covered(text, &nodes[0]["idRange"]), "i");
    assert_eq!(covered(text, &nodes[1]["range"]), r#"<place id="o"/>"#);
    assert_eq!(column(arcs, "weight"), json!([1, 2]));
    assert_eq!(column(arcs, "bends"), json!([[{"x": 1.5, "y": 2.0}], []]));
    assert!(covered(text, &arcs[1]["range"]).starts_with(r#"<arc id="b""#));
}

#[test]
fn a_fault_comes_with_its_cluster_and_the_paths_to_it() {
    let diagram = Session::on(&net_of(&["i Left a A b B p Join o", "i Right q Join"])).diagram();
    let [fault] = items(&diagram["faults"]) else {
        panic!("{diagram}")
    };
    assert_eq!(
        (&fault["code"], &fault["nodes"][0]),
        (&json!("deadlock"), &json!("Join"))
    );
    assert_eq!(fault["blocking"], json!(["p", "q", "Join"]));
    assert_eq!(fault["between"], json!(["a", "b", "A", "B"]));
}

#[test]
fn a_net_that_is_no_workflow_net_has_its_stray_node_as_a_fault() {
    let diagram = Session::on(&net_of(&["i A o", "stray"])).diagram();
    assert_eq!(diagram["nets"][0]["verdict"], "not-workflow");
    assert_eq!(column(&diagram["faults"], "nodes"), json!([["stray"]]));
    assert_eq!(diagram["faults"][0]["hasWitness"], false);
}

#[test]
fn a_large_net_is_drawn_around_the_first_anchor_that_exists() {
    let chain: String = (0..500).map(|link| format!("p{link} T{link} ")).collect();
    let text = net_of(&[&format!("{chain}i Left p Join o"), "i Right q Join"]);
    let mut session = Session::on(&text);
    let mut around =
        |anchors: Value| session.ask("pnml/diagram", json!({"maxNodes": 21, "around": anchors}));

    let middle =
        around(json!([{"nodes": ["gone"]}, {"fault": 7}, {"nodes": ["T250"]}, {"fault": 0}]));
    assert_eq!(
        (
            items(&middle["drawing"]["nodes"]).len(),
            items(&middle["drawing"]["arcs"]).len()
        ),
        (21, 20)
    );
    assert_eq!(
        (
            &middle["drawing"]["totalNodes"],
            &middle["drawing"]["center"]
        ),
        (&json!(1007), &json!(["T250"]))
    );
    assert_eq!(
        ["T245", "T250", "T255"].map(|id| node(&middle, id)["hiddenNeighbours"].clone()),
        [1, 0, 1]
    );

    let at_arc = json!({"position": position(&text, text.find(r#"source="p9""#).unwrap())});
    assert_eq!(
        around(json!([at_arc]))["drawing"]["center"],
        json!(["p9", "T9"])
    );
    assert_eq!(
        around(json!([{"fault": 0}]))["drawing"]["center"][0],
        "Join"
    );
    assert_eq!(around(json!([]))["drawing"]["center"], json!(["p0"]));
}

#[test]
fn every_half_typed_text_gets_a_consistent_drawing() {
    let text =
        example("guard-gap.pnml").replace(r#"<place id="o">"#, r#"<place id="p"/><place id="o">"#);
    let mut session = Session::on("");
    for end in (0..=text.len()).step_by(23) {
        session.reopen(&text[..end]);
        let drawing = session.diagram()["drawing"].take();
        let ids = column(&drawing["nodes"], "id");
        for arc in items(&drawing["arcs"]) {
            assert!(
                items(&ids).contains(&arc["source"]) && items(&ids).contains(&arc["target"]),
                "{drawing}"
            );
        }
        let unique: std::collections::HashSet<&str> = strings(&ids).into_iter().collect();
        assert_eq!(unique.len(), items(&ids).len(), "{ids}");
    }
}

#[test]
fn each_net_of_a_file_is_drawn_by_its_index() {
    let text = net_of(&["i A o"]).replace(
        "</pnml>",
        r#"<net id="second"><place id="only"/></net></pnml>"#,
    );
    let diagram = Session::on(&text).ask("pnml/diagram", json!({"net": 5}));
    assert_eq!(column(&diagram["nets"], "name"), json!(["net", "second"]));
    assert_eq!(
        (&diagram["net"], column(&diagram["drawing"]["nodes"], "id")),
        (&json!(1), json!(["only"]))
    );
}

#[test]
fn the_summary_is_a_table_or_a_reason() {
    let mut session = Session::on(&example("guard-gap.pnml"));
    expect_test::expect![[r#"
        // guard-gap: 9 pairs
        // start of a case -> its possible ends

        i(0..4) -> o(0)
        i(6..9) -> o(1)
    "#]]
    .assert_eq(
        session.ask("pnml/summary", json!({}))["text"]
            .as_str()
            .unwrap(),
    );
    session.reopen(&net_of(&["i A o", "stray"]));
    assert_eq!(
        session.try_ask("pnml/summary", json!({}))["error"]["message"],
        "It is not a workflow net."
    );
}

#[test]
fn a_message_and_the_picture_shorten_a_generated_id_alike() {
    let stem = "Model.4711--0-----u--:Model.4711--0-----u--:";
    let paths = ["i T:@left p:@one T:@join o", "i T:@right p:@two T:@join"];
    let paths = paths.map(|path| path.replace('@', stem));
    let text = crate::session::net_of(&[&paths[0], &paths[1]]);
    let report = crate::support::check(&text);
    let fault = crate::support::diagnostics(&report, "error")[0];
    let message = fault["message"].as_str().unwrap();
    let start = "`…join` waits for both `…one` and `…two`";
    assert!(message.starts_with(start), "{message}");
    assert_eq!(fault["nodes"][0], format!("T:{stem}join"));
    let diagram = Session::on(&text).ask("pnml/diagram", json!({"page": ""}));
    let nodes = diagram["drawing"]["nodes"].as_array().unwrap();
    let join = nodes.iter().find(|node| node["id"] == fault["nodes"][0]);
    assert_eq!(join.unwrap()["label"], "…join");
}
