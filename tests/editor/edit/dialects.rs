//! Edits in the files of other tools.

use expect_test::expect;
use serde_json::{Value, json};

use super::{Session, case};
use crate::support::check;

/// A new step with a name, a token, a weight, a bend and an inhibitor arc.
fn some_of_everything() -> Value {
    json!([
        {"op": "addPlace", "name": "Ready", "position": {"x": 30, "y": 150}},
        {"op": "setTokens", "id": "$0", "tokens": 2},
        {"op": "addArc", "source": "$0", "target": "T0", "kind": "inhibitor", "weight": 3, "bends": [{"x": 120, "y": 150}]},
        {"op": "move", "id": "T0", "position": {"x": 125.4, "y": 60}},
        {"op": "setTokens", "id": "P0", "tokens": 0},
    ])
}

#[test]
fn a_file_of_pipe_keeps_its_values_classes_and_paths() {
    expect![[r#"
        -<initialMarking><value>Default,1</value></initialMarking>
        +<initialMarking><value>Default,0</value></initialMarking>
        +<place id="p1">
        +<graphics><position x="30" y="150"/></graphics>
        +<name><value>Ready</value><graphics><offset x="0" y="0"/></graphics></name>
        +<initialMarking><value>Default,2</value><graphics><offset x="0" y="0"/></graphics></initialMarking>
        +<capacity><value>0</value></capacity>
        +</place>
        -<graphics><position x="120.0" y="60.0"/></graphics>
        +<graphics><position x="125.0" y="60.0"/></graphics>
        +<arc id="arc1" source="p1" target="T0">
        +<graphics/>
        +<inscription><value>Default,3</value><graphics/></inscription>
        +<arcpath id="000" x="45" y="165" curvePoint="false"/>
        +<arcpath id="001" x="135" y="165" curvePoint="false"/>
        +<arcpath id="002" x="135" y="75" curvePoint="false"/>
        +<type value="inhibitor"/>
        +</arc>
    "#]].assert_eq(&Session::editing(&case("pipe.xml")).change(some_of_everything()));
}

#[test]
fn a_file_of_tapaal_keeps_its_attributes_and_queries() {
    let mut session = Session::editing(&case("tapaal.tapn"));
    expect![[r#"
        -    <place id="P0" initialMarking="1" invariant="&lt; inf" name="P0" positionX="30" positionY="60"/>
        +    <place id="P0" initialMarking="0" invariant="&lt; inf" name="P0" positionX="30" positionY="60"/>
        -    <transition id="T0" name="T0" positionX="120" positionY="60" urgent="false"/>
        +    <place displayName="true" id="p1" name="Ready" nameOffsetX="0" nameOffsetY="0" positionX="30" positionY="150" initialMarking="2" invariant="&lt; inf"/>
        +    <transition id="T0" name="T0" positionX="125" positionY="60" urgent="false"/>
        +    <arc id="A2" source="p1" target="T0" inscription="[0,inf)" nameOffsetX="0" nameOffsetY="0" type="tapnInhibitor" weight="3">
        +      <arcpath arcPointType="false" id="0" xCoord="45" yCoord="165"/>
        +      <arcpath arcPointType="false" id="1" xCoord="135" yCoord="165"/>
        +      <arcpath arcPointType="false" id="2" xCoord="135" yCoord="75"/>
        +    </arc>
    "#]].assert_eq(&session.change(some_of_everything()));
    let refusals = [
        json!({"op": "remove", "id": "P1"}),
        json!({"op": "setName", "id": "P0", "name": "two words"}),
        json!({"op": "setKind", "id": "A0", "kind": "reset"}),
    ]
    .map(|refused| session.try_edit(json!([refused])).unwrap_err() + "\n");
    expect![[r#"
        A TAPAAL query names `P1`; change that in the text first.
        A name in TAPAAL has only letters, digits and `_`, and no digit first.
        TAPAAL has no arcs of that kind, and would misread the file.
    "#]]
    .assert_eq(&refusals.concat());
}

#[test]
fn tapaal_components_that_share_nodes_are_not_edited() {
    let shared = "<shared-place initialMarking=\"0\" invariant=\"&lt; inf\" name=\"P1\"/><net ";
    let mut session = Session::editing(&case("tapaal.tapn").replace("<net ", shared));
    assert!(
        session
            .try_edit(json!([{"op": "addPlace"}]))
            .unwrap_err()
            .contains("shared nodes")
    );
}

#[test]
fn an_operator_of_woped_moves_with_all_its_parts_and_their_names() {
    let moving = json!([{"op": "move", "id": "t1", "position": {"x": 130, "y": 125}}]);
    expect![[r#"
        -      <name><text>decide</text><graphics><offset x="100" y="140"/></graphics></name>
        -      <graphics><position x="100" y="100"/><dimension x="40" y="40"/></graphics>
        +      <name><text>decide</text><graphics><offset x="110" y="145"/></graphics></name>
        +      <graphics><position x="110" y="105"/><dimension x="40" y="40"/></graphics>
        -      <name><text>decide</text><graphics><offset x="100" y="140"/></graphics></name>
        -      <graphics><position x="100" y="100"/><dimension x="40" y="40"/></graphics>
        +      <name><text>decide</text><graphics><offset x="110" y="145"/></graphics></name>
        +      <graphics><position x="110" y="105"/><dimension x="40" y="40"/></graphics>
    "#]]
    .assert_eq(&Session::editing(&case("woped.pnml")).change(moving));
}

#[test]
fn an_arc_of_an_xor_operator_is_one_more_choice() {
    let original = case("woped.pnml");
    let mut session = Session::editing(&original);
    let created = session.edit(json!([
        {"op": "addPlace", "id": "maybe"},
        {"op": "addArc", "source": "t1", "target": "maybe"},
        {"op": "addArc", "source": "maybe", "target": "t2"},
    ]));
    let report = check(session.text());
    assert_eq!(
        (&report["verdict"], &report["transitions"]),
        (&json!("sound"), &json!(8))
    );
    session.edit(json!([{"op": "remove", "id": created[0]}]));
    assert_eq!(session.text(), original);
    let part = session.try_edit(json!([{"op": "remove", "id": "t1_op_2"}]));
    assert_eq!(
        part.unwrap_err(),
        "`t1_op_2` is only a part of the WoPeD operator `t1`."
    );
}

#[test]
fn the_page_of_a_subprocess_follows_its_arcs() {
    let mut session = Session::editing(&case("woped.pnml"));
    let refusal = session
        .try_edit(json!([{"op": "remove", "id": "a4"}]))
        .unwrap_err();
    assert!(refusal.contains("subprocess `pay`"), "{refusal}");
    session.edit(
        json!([{"op": "addTransition", "id": "ask"}, {"op": "insert", "id": "ask", "arc": "a4"}]),
    );
    assert_eq!(session.arcs("sub1"), "p1>sub1_t1 sub1_t1>paid");
    assert_eq!(check(session.text())["verdict"], "sound");
    session.edit(json!([{"op": "remove", "id": "sub1"}]));
    assert!(!session.text().contains("sub1") && session.text().contains("<place id=\"paid\">"));
}

#[test]
fn markings_and_silence_are_written_as_the_file_has_them() {
    let net = |inside: &str, after: &str| {
        format!("<pnml><net id=\"n\">\n{inside}\n<place id=\"o\"/>\n{after}\n</net></pnml>")
    };
    let zeros = "<finalmarkings><marking>\n<place idref=\"o\"><text>0</text></place>\n</marking></finalmarkings>";
    let prom = "<transition id=\"t\"><name><text>a</text></name><toolspecific tool=\"ProM\" version=\"6.4\" activity=\"a\" localNodeID=\"7\"/></transition>";
    let verifier = "<place id=\"i\"><initialMarking tokens=\"1\"/></place>\n<transition id=\"t\" invisible=\"false\"/>";
    let operations = json!([{"op": "setFinalTokens", "id": "o", "tokens": 1}, {"op": "setSilent", "id": "t", "silent": true}]);
    let changes = [net(prom, zeros), net(verifier, "")]
        .map(|text| Session::editing(&text).change(operations.clone()));
    expect![[r#"
        -<transition id="t"><name><text>a</text></name><toolspecific tool="ProM" version="6.4" activity="a" localNodeID="7"/></transition>
        +<transition id="t"><name><text>a</text></name><toolspecific tool="ProM" version="6.4" activity="$invisible$" localNodeID="7"/></transition>
        -<place idref="o"><text>0</text></place>
        +<place idref="o"><text>1</text></place>
        -<transition id="t" invisible="false"/>
        -<place id="o"/>
        +<transition id="t" invisible="true"/>
        +<place id="o"><finalMarking tokens="1"/></place>
    "#]].assert_eq(&changes.concat());
}
