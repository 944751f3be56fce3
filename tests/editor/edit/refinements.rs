//! The refinements keep sound nets sound, by a plain search that shares no code with them.

use expect_test::expect;
use fastrand::Rng;
use serde_json::{Value, json};

use super::{NEW_NET, Session, case};
use crate::session::items;
use crate::support::generate::{Features, seeds, sound_net};
use crate::support::net::Net;
use crate::support::{check, check_all, example, oracle, run_on};

/// Each refinement that the first page offers, as an operation.
fn offers(session: &mut Session) -> Vec<Value> {
    let drawn = session.page("");
    let of_node = |node: &Value| -> Vec<Value> {
        let operation =
            |kind| json!({"op": "refine", "id": node["id"], "kind": kind, "makeRoom": true});
        items(&node["refinements"]).iter().map(operation).collect()
    };
    items(&drawn["drawing"]["nodes"])
        .iter()
        .flat_map(of_node)
        .collect()
}

#[test]
fn random_refinements_keep_random_sound_nets_sound() {
    let mut session = Session::editing(NEW_NET);
    let mut decided = 0;
    for seed in seeds(40) {
        let rng = &mut Rng::with_seed(seed);
        let features = Features {
            several_ends: rng.bool(),
            not_free_choice: rng.bool(),
            odd_arcs: rng.bool(),
        };
        let net = sound_net(rng, 6, features);
        session.load(&net.to_pnml());
        for _ in 0..4 {
            let operation = rng.choice(offers(&mut session)).unwrap();
            session.edit(json!([operation]));
            let refined = Net::from_pnml(&session.text());
            let verdict = oracle::verdict(&refined, false);
            assert!(
                matches!(verdict, None | Some("sound")),
                "seed {seed}: {operation}\n{}",
                session.text()
            );
            assert!(refined.transitions.len() > net.transitions.len());
            decided += usize::from(verdict.is_some());
        }
    }
    assert!(decided >= 155, "the search decided only {decided} nets");
}

#[test]
fn refinements_keep_the_summary_of_a_colored_net() {
    let original = example("insurance-claim.pnml");
    let summary = |text: &str| {
        run_on(
            &[("n.pnml", text.as_bytes())],
            &["summary", "n.pnml", "--format", "json"],
        )
        .json_lines()[0]["pairs"]
            .take()
    };
    let (mut session, expected) = (Session::editing(&original), summary(&original));
    let mut refined = Vec::new();
    for operation in offers(&mut session) {
        session.load(&original);
        session.edit(json!([operation]));
        assert_eq!(
            summary(&session.text()),
            expected,
            "{operation}\n{}",
            session.text()
        );
        refined.push(session.text());
    }
    assert!(refined.len() > 30 && !items(&expected).is_empty());
    let reports = check_all(&refined, &[]);
    assert!(
        reports
            .iter()
            .all(|report| report["verdict"] == "sound" && report["data"] == "sound")
    );
}

#[test]
fn refinements_keep_a_net_with_operators_and_a_subprocess_sound() {
    let mut session = Session::editing(&case("woped.pnml"));
    let refine = |operation: Value| {
        session.load(&case("woped.pnml"));
        session.edit(json!([operation]));
        session.text()
    };
    let operations = offers(&mut Session::editing(&case("woped.pnml")));
    let reports = check_all(operations.into_iter().map(refine), &[]);
    assert!(reports.len() >= 4 && reports.iter().all(|report| report["verdict"] == "sound"));
}

#[test]
fn silent_transitions_are_added_only_where_they_are_needed_and_nothing_overlaps() {
    let mut session = Session::editing(NEW_NET);
    let moves = ["start", "task", "end"]
        .into_iter()
        .zip([100, 210, 320])
        .map(|(id, x)| json!({"op": "move", "id": id, "position": {"x": x, "y": 100}}));
    session.edit(moves.collect());
    for (id, kind, name) in [
        ("task", "step", "b"),
        ("t1", "step", "c"),
        ("t1", "parallel", "d"),
        ("t2", "repeat", "e"),
        ("task", "alternative", "f"),
    ] {
        let created = session.edit(
            json!([{"op": "refine", "id": id, "kind": kind, "name": name, "makeRoom": true}]),
        );
        assert_eq!(super::node(&session.page(""), &created[0])["name"], name);
    }
    let drawn = session.page("");
    let lines = items(&drawn["drawing"]["nodes"]).iter().map(|node| {
        let silent = if node["silent"] == true {
            " silent"
        } else {
            ""
        };
        format!(
            "{} {},{}{silent}\n",
            node["label"].as_str().unwrap(),
            node["position"]["x"],
            node["position"]["y"]
        )
    });
    expect![[r#"
        start 100.0,100.0
        end 1200.0,100.0
        p1 320.0,100.0
        p2 540.0,100.0
        p3 320.0,180.0
        p4 540.0,180.0
        p5 760.0,100.0
        p6 980.0,100.0
        task 210.0,100.0
        b 430.0,100.0
        c 870.0,100.0
        d 430.0,180.0
        t4 650.0,100.0 silent
        t5 1090.0,100.0 silent
        e 870.0,180.0
        f 210.0,180.0
        p1>t1 p2>t4 p3>t3 p4>t4 p5>t2 p6>t5 p6>t6 start>t7 start>task t1>p2 t2>p6 t3>p4 t4>p5 t5>end t6>p5 t7>p1 t7>p3 task>p1 task>p3"#]].assert_eq(&(lines.collect::<String>() + &session.arcs("")));
    let report = check(session.text());
    assert_eq!(
        (&report["verdict"], &report["freeChoice"]),
        (&json!("sound"), &json!(true))
    );
    // The marks of the silent transitions do not stand in the way of a reduction.
    let reduced = run_on(
        &[("n.pnml", session.text().as_bytes())],
        &["reduce", "n.pnml"],
    );
    assert_eq!(check(reduced.stdout)["transitions"], 1);
}
