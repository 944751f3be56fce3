//! Data Petri nets.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;
use serde_json::{Value, json};

use super::{assert_blames_the_right_step, assignments, enabled, ending, fire};
use crate::session::{Session, items};
use crate::support::generate;
use crate::support::net::Net;
use crate::support::oracle::{Game, Marking};

const LONGEST_GAME: usize = 10;
const SHAPE: &str = "fork: i -> a b; one: a -> c; two: a -> c; again: c -> a; side: b -> d; \
                     spin: d -> d; join: c d -> e; yes: e -> o; no: e -> o";

/// The values of `x` and `y`, each from 0 to 2.
type Values = [i64; 2];
/// Its text, and what it says of the old and the new values.
type Atom = (&'static str, fn(Values, Values) -> bool);

const ATOMS: [Atom; 12] = [
    ("x < 2", |old, _| old[0] < 2),
    ("y > 0", |old, _| old[1] > 0),
    ("x == y", |old, _| old[0] == old[1]),
    ("x != y", |old, _| old[0] != old[1]),
    ("x >= 0", |_, _| true),
    ("y <= 2", |_, _| true),
    ("x' >= 0", |_, _| true),
    ("y' >= x", |old, new| new[1] >= old[0]),
    ("x' == x + 1", |old, new| new[0] == old[0] + 1),
    ("x' + y' == 2", |_, new| new[0] + new[1] == 2),
    ("y' != y", |old, new| new[1] != old[1]),
    ("(x' < y || x' == 2)", |old, new| {
        new[0] < old[1] || new[0] == 2
    }),
];

/// `variables` are the attributes and the name of each.
fn pnml(net: &Net, guards: &[&str], variables: &[(&str, &str)]) -> String {
    let mut text = net.to_pnml();
    for (id, guard) in net.transitions.iter().zip(guards) {
        let guard = guard
            .replace('&', "&amp;")
            .replace('<', "&lt;")
            .replace('"', "&quot;");
        text = text.replace(
            &format!("<transition id=\"{id}\""),
            &format!("<transition id=\"{id}\" guard=\"{guard}\""),
        );
    }
    let variable = |(attributes, name): &(&str, &str)| {
        format!("<variable {attributes}><name>{name}</name></variable>")
    };
    let variables: String = variables.iter().map(variable).collect();
    text.replace(
        "</net>",
        &format!("<variables>{variables}</variables></net>"),
    )
}

type State = (Marking, Values);

fn successors(game: &Game<'_>, guards: &[Atom], (marking, old): &State) -> Vec<(usize, State)> {
    let mut found = Vec::new();
    for (transition, (text, holds)) in guards.iter().enumerate() {
        let keeps = |new: &Values| {
            ["x'", "y'"]
                .iter()
                .enumerate()
                .all(|(at, name)| text.contains(name) || new[at] == old[at])
        };
        let allowed = (0..9)
            .map(|both| [both / 3, both % 3])
            .filter(|new| keeps(new) && holds(*old, *new));
        if let Some(next) = game.fire(marking, transition) {
            found.extend(allowed.map(|new| (transition, (next.clone(), new))));
        }
    }
    found
}

fn can_end(game: &Game<'_>, guards: &[Atom], start: &State) -> bool {
    let (mut seen, mut open) = (BTreeSet::new(), vec![start.clone()]);
    while let Some(state) = open.pop() {
        if seen.insert(state.clone()) {
            open.extend(
                successors(game, guards, &state)
                    .into_iter()
                    .map(|next| next.1),
            );
        }
    }
    seen.iter().any(|state| game.is_proper_end(&state.0))
}

fn state_of(net: &Net, position: &Value) -> State {
    let tokens = items(&position["marking"]).iter().map(|tokens| {
        let place = net.places.iter().position(|id| *id == tokens["place"]);
        (place.unwrap(), tokens["count"].as_u64().unwrap())
    });
    let value = |at: usize| {
        position["variables"][at]["value"]
            .as_str()
            .unwrap()
            .parse()
            .unwrap()
    };
    (tokens.collect(), [value(0), value(1)])
}

#[test]
fn games_on_random_data_petri_nets_agree_with_a_listing() {
    let (net, mut session, mut counts) = (
        Net::sketch(SHAPE),
        Session::on(""),
        BTreeMap::<&str, usize>::new(),
    );
    let (game, small) = (
        Game::new(&net, false),
        r#"type="java.lang.Long" minValue="0" maxValue="2""#,
    );
    for seed in generate::seeds(60) {
        let rng = &mut Rng::with_seed(seed);
        let guards = Vec::from_iter(net.transitions.iter().map(|_| rng.choice(ATOMS).unwrap()));
        let text = pnml(
            &net,
            &Vec::from_iter(guards.iter().map(|guard| guard.0)),
            &[(small, "x"), (small, "y")],
        );
        session.reopen(&text);
        let (mut position, mut chances) = (session.play(&[]), Vec::new());
        for _ in 0..LONGEST_GAME {
            let state = state_of(&net, &position);
            let next = successors(&game, &guards, &state);
            let mut ids = Vec::from_iter(next.iter().map(|one| net.transitions[one.0].as_str()));
            ids.dedup();
            assert_eq!(enabled(&position), ids, "{position}\n{text}");
            chances.push(can_end(&game, &guards, &state));
            let expected = ending(game.is_proper_end(&state.0), chances[chances.len() - 1]);
            assert_eq!(position["ending"], expected, "{position}\n{text}");
            assert_blames_the_right_step(&position, &chances, &text);
            *counts.entry(expected).or_default() += 1;
            let Some(first) = ids.first() else {
                break;
            };
            let asked = session.play(&[items(&position["steps"]), &[fire(first)]].concat());
            let options = asked["question"]["options"].as_array().map_or(1, Vec::len);
            assert_eq!(
                options,
                next.iter().filter(|one| one.0 == next[0].0).count(),
                "{asked}\n{text}"
            );
            position = session.go_on(&position, rng.u32(..));
            let after = state_of(&net, &position);
            assert!(next.iter().any(|one| one.1 == after), "{position}\n{text}");
        }
    }
    assert!(
        counts.len() == 3 && counts.values().all(|&count| count >= 10),
        "{counts:?}"
    );
}

/// An application that gets stuck from 18 to 20, unless its tier is gold.
fn casino() -> String {
    pnml(
        &Net::sketch("enter: i -> p; play: p -> o; leave: p -> o"),
        &[
            "age' > 0 && tier' != \"banned\"",
            "age > 20",
            "age < 18 || tier == \"gold\"",
        ],
        &[
            (r#"type="java.lang.Long" maxValue="120""#, "age"),
            (r#"type="java.lang.String""#, "tier"),
        ],
    )
}

fn enter(age: &str, tier: &str) -> Value {
    json!({"transition": "enter", "written": assignments(&[("age", age), ("tier", tier)])})
}

#[test]
fn written_values_are_asked_for_described_and_checked() {
    let mut session = Session::on(&casino());
    let question = session.play(&[fire("enter")])["question"].take();
    assert_eq!(
        (&question["isComplete"], &question["blank"]["written"]),
        (&json!(false), &enter("", "")["written"])
    );
    let mut told = format!("{}\n", question["allowed"]);
    for (age, tier) in [
        ("19", "gold"),
        ("19", "\"a \\\"b\\\"\""),
        ("0", "gold"),
        ("121", "gold"),
        ("1.5", "gold"),
        ("30", "banned"),
        ("30", ""),
    ] {
        let position = session.play(&[enter(age, tier)]);
        let said = position["refusal"]
            .as_str()
            .or(position["outcome"].as_str())
            .unwrap();
        told += &format!("{age} {tier}: {said}\n");
    }
    expect_test::expect![[r#"
        ["1 <= age' <= 120 and tier' != \"banned\""]
        19 gold: A proper end is still possible.
        19 "a \"b\"": Nothing can fire: `play` and `leave` do not allow the values. Step 1, `enter`, has made a proper end impossible.
        0 gold: `enter` does not allow these values.
        121 gold: `121` does not fit `age`: its greatest value is 120.
        1.5 gold: `1.5` does not fit `age`: it is not a whole number.
        30 banned: `enter` does not allow these values.
        30 : `tier` needs a value.
    "#]].assert_eq(&told);
}

#[test]
fn play_at_random_takes_each_branch_that_the_guards_tell_apart() {
    let mut session = Session::on(&casino());
    let start = session.play(&[]);
    let ways: BTreeSet<String> = (0..60)
        .map(|seed| enabled(&session.go_on(&start, seed)).join(" "))
        .collect();
    assert_eq!(Vec::from_iter(ways), ["", "leave", "play", "play leave"]);
}

#[test]
fn the_runs_of_a_fault_and_of_a_failing_property_can_be_taken_over() {
    let property = "<toolspecific tool=\"pnml-lsp\" version=\"1\"><declarations>property adult: ensures age > 17</declarations></toolspecific></net>";
    let mut session = Session::on(&casino().replace("</net>", property));
    let mut endings = Vec::new();
    for (index, fault) in items(&session.diagram()["faults"]).iter().enumerate() {
        let witness = session.ask("pnml/witness", json!({"fault": index}));
        let position = session.play(items(&witness["steps"]));
        assert_eq!(position["steps"], witness["steps"]);
        endings.push(json!([fault["code"], position["ending"]]));
    }
    assert_eq!(
        json!(endings),
        json!([["data-stuck", "impossible"], ["property-fails", "reached"]])
    );
}
