//! The drawing of one page, and edits across pages.

use expect_test::expect;
use serde_json::{Value, json};

use super::{NEW_NET, Session, case, node};
use crate::session::{column, items, net_of};
use crate::support::{check, example};

#[test]
fn an_operator_and_a_subprocess_are_one_node_each() {
    let mut session = Session::editing(&case("woped.pnml"));
    assert_eq!(
        session.arcs(""),
        "i>t1 no>t2 paid>t2 sub1>paid t1>no t1>yes t2>o yes>sub1"
    );
    let top = session.page("");
    let fields = |id: &str| {
        ["operator", "opens", "members", "position"].map(|field| node(&top, id)[field].clone())
    };
    assert_eq!(
        json!(fields("t1")),
        json!(["xorSplit", null, ["t1_op_1", "t1_op_2"], {"x": 120.0, "y": 120.0}])
    );
    assert_eq!(
        json!(fields("sub1")),
        json!([null, "sub1", ["sub1_t1"], {"x": 280.0, "y": 60.0}])
    );
    assert_eq!(column(&top["pages"], "label"), json!(["noID", "pay"]));

    session
        .edit(json!([{"op": "move", "id": "yes", "page": "sub1", "position": {"x": 50, "y": 50}}]));
    assert_eq!(
        node(&session.page("sub1"), "yes")["position"],
        json!({"x": 50.0, "y": 50.0})
    );
    assert_eq!(
        node(&session.page(""), "yes")["position"],
        node(&top, "yes")["position"]
    );
}

#[test]
fn an_arc_to_another_page_gets_a_reference_which_goes_with_its_place() {
    let mut session = Session::editing(NEW_NET);
    let change = session.change(json!([
        {"op": "addPage", "name": "Details"},
        {"op": "addTransition", "id": "skip", "page": "$0"},
        {"op": "addArc", "source": "start", "target": "skip"},
        {"op": "addArc", "source": "skip", "target": "end"},
    ]));
    expect![[r#"
        +    <page id="page1">
        +      <name><text>Details</text></name>
        +      <referencePlace id="ref_start" ref="start"/>
        +      <referencePlace id="ref_end" ref="end"/>
        +      <transition id="skip"/>
        +      <arc id="a3" source="ref_start" target="skip"/>
        +      <arc id="a4" source="skip" target="ref_end"/>
        +    </page>
    "#]]
    .assert_eq(&change);
    assert_eq!(check(session.text())["verdict"], "sound");
    let reference = node(&session.page("page1"), "ref_end").clone();
    assert_eq!(
        (&reference["reference"], &reference["members"]),
        (&json!(true), &json!(["end"]))
    );
    session.edit(json!([{"op": "remove", "id": "end"}]));
    assert_eq!(session.arcs("page1"), "ref_start>skip");
    session.edit(json!([{"op": "remove", "id": "page1"}]));
    assert!(!session.text().contains("skip"));
}

#[test]
fn an_arc_to_an_unknown_node_is_drawn_and_can_be_edited() {
    let mut session = Session::editing(&NEW_NET.replace("target=\"end\"", "target=\"done\""));
    let drawn = session.page("");
    assert_eq!(drawn["readOnly"], Value::Null);
    assert_eq!(
        (
            &node(&drawn, "done")["missing"],
            &node(&drawn, "done")["kind"]
        ),
        (&json!(true), &json!("place"))
    );
    session.edit(json!([{"op": "reconnect", "id": "a2", "target": "end"}]));
    assert_eq!(session.text(), NEW_NET);
}

#[test]
fn many_arcs_to_unknown_nodes_are_removed_one_by_one() {
    let arcs =
        (0..6).map(|index| format!("<arc id=\"x{index}\" source=\"task\" target=\"q{index}\"/>"));
    let mut session = Session::editing(&NEW_NET.replace(
        "<page id=\"page\">",
        &format!("<page id=\"page\">{}", arcs.collect::<String>()),
    ));
    for index in 0..6 {
        session.edit(json!([{"op": "remove", "id": format!("q{index}")}]));
    }
    assert_eq!(session.text(), NEW_NET);
}

#[test]
fn what_is_not_connected_yet_is_loose_and_no_real_fault() {
    let mut session = Session::on(&net_of(&["i A o", "i B", "q"]));
    let drawn = session.page("");
    let loose = items(&drawn["drawing"]["nodes"])
        .iter()
        .filter(|node| node["loose"] == true);
    assert_eq!(
        loose.map(|node| &node["id"]).collect::<Vec<_>>(),
        ["B", "q"]
    );
    assert_eq!(column(&drawn["faults"], "unfinished"), json!([true, true]));
    session.reopen(&example("choice-then-join.pnml"));
    assert_eq!(
        column(&session.page("")["faults"], "unfinished"),
        json!([false])
    );
}

#[test]
fn a_page_shows_guards_and_inscriptions() {
    let drawn = Session::editing(&example("guard-gap.pnml")).page("");
    let all = items(&drawn["drawing"]["nodes"])
        .iter()
        .chain(items(&drawn["drawing"]["arcs"]));
    let shown = all.filter_map(|part| {
        Some(format!(
            "{}: {}\n",
            part["id"],
            part["inscription"].as_str()?
        ))
    });
    expect![[r#"
        "small": n < 5
        "large": n > 5
        "a1": n
        "a2": n
        "a3": n
        "a4": 0
        "a5": n
        "a6": 1
    "#]]
    .assert_eq(&shown.collect::<String>());
}

#[test]
fn a_large_page_is_drawn_in_part() {
    let drawn = Session::editing(&net_of(&["i A p B q C o"])).ask(
        "pnml/diagram",
        json!({"page": "", "maxNodes": 3, "around": [{"nodes": ["B"]}]}),
    );
    assert_eq!(
        column(&drawn["drawing"]["nodes"], "id"),
        json!(["p", "B", "q"])
    );
    assert_eq!(
        column(&drawn["drawing"]["nodes"], "hiddenNeighbours"),
        json!([1, 0, 1])
    );
}

#[test]
fn the_status_of_a_net_has_the_caveats_of_its_verdict() {
    let mut session = Session::with(json!({"ends": "auto", "check": {"delay": 0}}));
    let status = session.reopen(&net_of(&["i A x", "i B y"]));
    assert_eq!(status["nets"][0]["caveats"], json!(["2 undeclared ends"]));
}
