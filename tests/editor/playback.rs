//! `pnml/witness`, `pnml/reduction`, `pnml/relation` and `pnml/summary`.

use std::collections::{BTreeMap, HashSet};

use serde_json::{Value, json};

use crate::session::{Session, column, items, net_of};
use crate::support::lsp::URI;
use crate::support::{example, strings};

const REQUEST_FAILED: i64 = -32803;
const CONTENT_MODIFIED: i64 = -32801;

/// Fires a witness on the drawing's own arcs, checks each marking, and gives the last.
fn replay(drawing: &Value, witness: &Value) -> BTreeMap<String, u64> {
    let state = |marking: &mut BTreeMap<String, u64>, changes: &Value| {
        for tokens in items(changes) {
            marking.insert(
                tokens["place"].as_str().unwrap().to_owned(),
                tokens["count"].as_u64().unwrap(),
            );
        }
    };
    let mut stated = BTreeMap::new();
    state(&mut stated, &witness["initial"]);
    for firing in items(&witness["firings"]) {
        let mut fired = stated.clone();
        for (end, other, sign) in [("target", "source", -1), ("source", "target", 1)] {
            for arc in items(&drawing["arcs"])
                .iter()
                .filter(|arc| arc[end] == firing["transition"])
            {
                let count = fired
                    .entry(arc[other].as_str().unwrap().to_owned())
                    .or_default();
                *count = count
                    .checked_add_signed(sign * arc["weight"].as_i64().unwrap())
                    .expect("it is enabled");
            }
        }
        state(&mut stated, &firing["changes"]);
        assert_eq!(stated, fired);
    }
    stated.retain(|_, count| *count > 0);
    stated
}

#[test]
fn each_kind_of_witness_fires_and_ends_on_its_culprits() {
    let not_free = ["i Fork a A x", "Fork b B y", "x Both o", "y Both"];
    let nets = [
        net_of(&["i Left p Join o", "i Right q Join"]),
        net_of(&["i Fork a A p End o", "Fork b B p"]),
        net_of(&["i Fork a A o", "Fork b B o"]),
        net_of(&[
            "i Start p Again p",
            "Again q Drain r",
            "p Stop r",
            "r Drain",
            "r End o",
        ]),
        net_of(&["i Start p Again p", "Again q Stop o", "p Stop"]),
        net_of(&[&not_free[..], &["x Early o"]].concat()),
        net_of(&["i Left p Spin p", "i Right q Spin2 q", "p Join o", "q Join"]),
    ];
    let mut session = Session::on("");
    let mut outcomes = String::new();
    for net in nets {
        session.reopen(&net);
        let (diagram, witness) = (
            session.diagram(),
            session.ask("pnml/witness", json!({"fault": 0})),
        );
        let last = replay(&diagram["drawing"], &witness);
        assert!(
            strings(&witness["culprits"])
                .iter()
                .all(|place| last.contains_key(*place)),
            "{witness}"
        );
        outcomes += &format!(
            "{} {last:?}: {}\n",
            diagram["faults"][0]["code"],
            witness["outcome"].as_str().unwrap()
        );
    }
    expect_test::expect![[r#"
        "deadlock" {"p": 1}: Nothing can fire any more: the case is stuck at `p`.
        "double-token" {"p": 2}: Two tokens have met on `p`.
        "improper-completion" {"o": 2}: Two tokens have met on `o`.
        "improper-completion" {"o": 1, "q": 1}: The case has ended, but work is left at `q`.
        "unbounded" {"p": 1, "q": 2}: These steps can repeat forever, and each round leaves more tokens on `q`.
        "improper-completion" {"o": 1, "y": 1}: The case has ended, but work is left at `y`.
        "livelock" {"p": 1}: No way leads to a proper end from `p`.
    "#]]
    .assert_eq(&outcomes);
}

#[test]
fn a_run_past_an_earlier_fault_says_so_and_shows_no_stray_tokens() {
    let mut session = Session::on(&net_of(&[
        "i A p Join m C r Meet o",
        "i B q Join",
        "m D s Meet",
    ]));
    assert_eq!(
        column(&session.diagram()["faults"], "hasWitness"),
        json!([true, true])
    );
    let witness = session.ask("pnml/witness", json!({"fault": 1}));
    assert!(
        witness["outcome"]
            .as_str()
            .unwrap()
            .ends_with("errors are fixed."),
        "{witness}"
    );
    let changes = items(&witness["firings"])
        .iter()
        .flat_map(|firing| items(&firing["changes"]));
    let mut last: BTreeMap<&str, &Value> = changes
        .map(|one| (one["place"].as_str().unwrap(), &one["count"]))
        .collect();
    last.retain(|_, count| **count != 0);
    assert_eq!(
        last.into_keys().collect::<Vec<_>>(),
        strings(&witness["culprits"])
    );
}

#[test]
fn a_data_fault_replays_with_the_value_that_gets_stuck() {
    let witness = Session::on(&example("guard-gap.pnml")).ask("pnml/witness", json!({"fault": 0}));
    assert_eq!(
        witness["initial"],
        json!([{"place": "i", "count": 1, "values": ["5"]}])
    );
    let after = json!([{"place": "i", "count": 0, "values": []}, {"place": "p", "count": 1, "values": ["5"]}]);
    assert_eq!(column(&witness["firings"], "changes"), json!([after]));
    assert_eq!(witness["culprits"], json!(["p"]));
}

#[test]
fn a_control_flow_fault_in_a_colored_net_has_values_too() {
    let leak = r#"<arc id="leak" source="register" target="o"/></page>"#;
    let mut session = Session::on(&example("insurance-claim.pnml").replace("</page>", leak));
    let witness = session.ask("pnml/witness", json!({"fault": 0}));
    let claim = &witness["initial"][0]["values"];
    assert!(claim[0].as_str().unwrap().starts_with(['(']), "{witness}");
    let registered = items(&witness["firings"][0]["changes"]);
    let values_on = |place: &str| {
        &registered
            .iter()
            .find(|tokens| tokens["place"] == place)
            .unwrap()["values"]
    };
    assert_eq!((values_on("c2"), values_on("c1")), (claim, &json!([])));
}

#[test]
fn requests_on_an_old_version_or_on_nothing_are_refused() {
    let mut session = Session::on(&example("choice-then-join.pnml"));
    session.0.replace(URI, "</page>", " </page>");
    let mut code =
        |method: &str, params: Value| session.try_ask(method, params)["error"]["code"].take();
    assert_eq!(
        code("pnml/witness", json!({"fault": 0, "version": 1})),
        CONTENT_MODIFIED
    );
    assert_eq!(
        code("pnml/reduction", json!({"step": 0, "version": 1})),
        CONTENT_MODIFIED
    );
    assert_eq!(code("pnml/witness", json!({"fault": 9})), REQUEST_FAILED);
    assert_eq!(
        code("pnml/reduction", json!({"step": 0, "net": 9})),
        REQUEST_FAILED
    );
    assert_eq!(
        code("pnml/diagram", json!({"uri": "file:///closed.pnml"})),
        REQUEST_FAILED
    );
}

#[test]
fn the_reduction_tells_each_rule_and_the_net_after_it() {
    // The file has an id of the form that new transitions get.
    let mut session = Session::on(&net_of(&["i A p C q E p", "i B q", "p A#2 o", "q F r G o"]));
    let steps = session.ask("pnml/reduction", json!({"step": 0}))["steps"]
        .as_u64()
        .unwrap();
    let mut story = String::new();
    for step in 0..=steps {
        let now = session.ask("pnml/reduction", json!({"step": step}));
        let ids = column(&now["drawing"]["nodes"], "id");
        let unique: HashSet<&str> = strings(&ids).into_iter().collect();
        assert_eq!(now["drawing"]["totalNodes"], unique.len());
        assert!(
            strings(&now["made"])
                .iter()
                .all(|made| unique.contains(made))
        );
        assert_eq!(now["outcome"].is_null(), step < steps);
        story += &format!(
            "{} ({} nodes): {}\n",
            now["rule"],
            unique.len(),
            now["description"].as_str().unwrap()
        );
    }
    expect_test::expect![[r#"
        null (12 nodes): The net starts with 5 places and 7 transitions.
        "d-shortcut" (10 nodes): `F` always enables `G`, so they fire as one.
        "shortcut" (11 nodes): `A` always enables the choice of `C` or `A#2`, so it is fused with each.
        "shortcut" (9 nodes): `E` always enables the choice of `C` or `A#2`, so it is fused with each.
        "merge" (8 nodes): `B` and `A ; C` have the same inputs and outputs, so they become one.
        "merge" (7 nodes): `F ; G` and `E ; A#2` have the same inputs and outputs, so they become one.
        "iteration" (6 nodes): `E ; C` leads back to its inputs, so it becomes a loop before `F ; G | E ; A#2`.
        "d-shortcut" (4 nodes): `B | A ; C` always enables `(E ; C)* ; (F ; G | E ; A#2)`, so they fire as one.
        "merge" (3 nodes): `A ; A#2` and `(B | A ; C) ; (E ; C)* ; (F ; G | E ; A#2)` have the same inputs and outputs, so they become one.
    "#]].assert_eq(&story);
}

#[test]
fn the_last_step_draws_only_the_conclusion_that_holds() {
    let mut session = Session::on("");
    let mut endings = String::new();
    for name in [
        "insurance-claim",
        "choice-then-join",
        "remembered-choice",
        "two-ends",
    ] {
        session.reopen(&example(&format!("{name}.pnml")));
        let last = session.ask("pnml/reduction", json!({"step": 1_000_000}));
        assert_eq!(last["step"], last["steps"]);
        endings += &format!(
            "{name} {}: {}\n",
            last["blocking"],
            last["outcome"].as_str().unwrap()
        );
    }
    expect_test::expect![[r#"
        insurance-claim []: One transition is left, so the control flow is sound.
        choice-then-join ["p","q","join"]: The rules get no further. The net is free choice, so it is unsound.
        remembered-choice []: The rules get no further. A search of what is left shows that the net is sound.
        two-ends []: The rules stop at the several ends. With those joined, they show that the net is sound.
    "#]]
    .assert_eq(&endings);
}

#[test]
fn the_last_fused_transition_has_the_summary_as_its_relation() {
    let mut session = Session::on(&example("insurance-claim.pnml"));
    let last = session.ask("pnml/reduction", json!({"step": 1_000_000}));
    let params = json!({"step": last["step"], "transition": last["made"][0]});
    let pairs = session.ask("pnml/relation", params)["sections"][0].take();
    let summary = session.ask("pnml/summary", json!({}))["text"].take();
    let (heading, table) = summary.as_str().unwrap().split_once("\n\n").unwrap();
    assert!(heading.contains(&format!(": {}\n", pairs["caption"].as_str().unwrap())));
    assert_eq!(strings(&pairs["lines"]), Vec::from_iter(table.lines()));
}

#[test]
fn a_fused_transition_shows_the_values_that_it_refuses() {
    let mut session = Session::on(&example("guard-gap.pnml"));
    let relation = session.ask("pnml/relation", json!({"step": 9, "transition": "receive"}));
    let refused = json!({"caption": "Does not accept", "lines": ["i(5)"]});
    assert_eq!(relation["sections"][1], refused);
    let gone = session.try_ask("pnml/relation", json!({"step": 9, "transition": "small"}));
    assert_eq!(gone["error"]["code"], REQUEST_FAILED);
}

#[test]
fn the_summary_takes_an_input_or_a_pattern() {
    let mut session = Session::on(&example("guard-gap.pnml"));
    let told = ["7", "5", "_", "12", "(1"].map(|input| {
        let answer = session.try_ask("pnml/summary", json!({"input": input}));
        let text = answer["result"]["text"]
            .as_str()
            .or(answer["error"]["message"].as_str());
        format!("{}\n\n", text.unwrap().trim_end())
    });
    expect_test::expect![[r#"
        // guard-gap: 1 pair for the input 7
        // start of a case -> its possible ends

        i(7) -> o(1)

        // guard-gap: 0 pairs for the input 5
        // start of a case -> its possible ends
        // No case with this input ends properly.

        // guard-gap: 9 pairs for the input _
        // start of a case -> its possible ends

        i(0..4) -> o(0)
        i(6..9) -> o(1)

        `12` is no input of the net: it is no value of `i`, which holds `0..9`.

        `(1` is no input of the net: expected `,` or `)` after `1`.

    "#]]
    .assert_eq(&told.concat());
}
