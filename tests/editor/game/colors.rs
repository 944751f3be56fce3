//! Colored nets.

// The tests of the data verdict use the rest of it.
#[allow(dead_code)]
#[path = "../../color/listing/mod.rs"]
mod listing;

use std::collections::{BTreeMap, BTreeSet};

use listing::{ColoredNet, Marking, Val, random_net_in};
use serde_json::{Value, json};

use super::{assert_blames_the_right_step, enabled, ending, fire, input};
use crate::session::{Session, column, items};
use crate::support::{example, generate, strings};

const LONGEST_GAME: u32 = 8;

fn marking_of(net: &ColoredNet, position: &Value) -> Marking {
    let mut marking = Marking::new();
    for tokens in items(&position["marking"]) {
        let place: usize = tokens["place"].as_str().unwrap()[1..].parse().unwrap();
        let values = &net.places[place].values;
        let value = |text: &str| {
            values
                .iter()
                .find(|one| one.to_string() == text)
                .unwrap()
                .clone()
        };
        let mut held: Vec<Val> = strings(&tokens["values"]).into_iter().map(value).collect();
        held.resize(tokens["count"].as_u64().unwrap() as usize, Val::Plain);
        marking.extend(held.into_iter().map(|value| (place, value)));
    }
    marking.sort();
    marking
}

/// If the transition's options are said to be all, they lead to just the markings that it can.
fn assert_options_are_exact(
    session: &mut Session,
    net: &ColoredNet,
    position: &Value,
    transition: usize,
) {
    let mut steps = items(&position["steps"]).to_vec();
    let successors = net.successors(&marking_of(net, position)).into_iter();
    let expected: BTreeSet<Marking> = successors
        .filter(|next| next.0 == transition)
        .map(|next| next.1)
        .collect();
    steps.push(fire(&format!("t{transition}")));
    let asked = session.play(&steps);
    let (question, mut found) = (&asked["question"], BTreeSet::new());
    if question.is_null() {
        found.insert(marking_of(net, &asked));
    }
    for option in question["options"].as_array().into_iter().flatten() {
        *steps.last_mut().unwrap() = option.clone();
        found.insert(marking_of(net, &session.play(&steps)));
    }
    match question["isComplete"] == false {
        true => assert!(
            !found.is_empty() && found.is_subset(&expected),
            "{asked}\n{}",
            net.pnml()
        ),
        false => assert_eq!(found, expected, "{asked}\n{}", net.pnml()),
    }
}

#[test]
fn games_on_random_colored_nets_agree_with_a_listing() {
    let (mut session, mut counts) = (Session::on(""), BTreeMap::<&str, usize>::new());
    for seed in generate::seeds(60) {
        let net = random_net_in(1 + seed as u8 % 2, seed);
        let (Some(listing), text) = (net.list(), net.pnml()) else {
            continue;
        };
        session.reopen(&text);
        let (mut position, mut can_end) = (session.play(&[]), Vec::new());
        if !position["question"].is_null() {
            position = session.go_on(&position, seed as u32);
        }
        // Before the input, nothing is lost yet.
        can_end.resize(items(&position["steps"]).len(), true);
        for turn in 0..LONGEST_GAME {
            let marking = marking_of(&net, &position);
            let successors = net.successors(&marking);
            let ids: BTreeSet<String> = successors
                .iter()
                .map(|next| format!("t{}", next.0))
                .collect();
            let lit: BTreeSet<String> = enabled(&position).into_iter().map(str::to_owned).collect();
            assert_eq!(lit, ids, "{position}\n{text}");
            can_end.push(listing.can_end[&marking]);
            let expected = ending(
                successors.is_empty() && listing.can_end[&marking],
                listing.can_end[&marking],
            );
            assert_eq!(position["ending"], expected, "{position}\n{text}");
            assert_blames_the_right_step(&position, &can_end, &text);
            *counts.entry(expected).or_default() += 1;
            let Some(first) = successors.first() else {
                break;
            };
            if turn % 3 == 0 {
                assert_options_are_exact(&mut session, &net, &position, first.0);
            }
            position = session.go_on(&position, seed as u32 * LONGEST_GAME + turn);
            let next = marking_of(&net, &position);
            assert!(
                successors.iter().any(|one| one.1 == next),
                "{position}\n{text}"
            );
        }
    }
    assert!(
        counts.len() == 3 && counts.values().all(|&count| count >= 10),
        "{counts:?}"
    );
}

#[test]
fn the_input_is_asked_for_and_one_that_must_get_stuck_is_blamed_at_once() {
    let mut session = Session::on(&example("guard-gap.pnml"));
    let start = session.play(&[]);
    assert_eq!(enabled(&start), [""; 0]);
    assert_eq!(items(&start["question"]["options"]).len(), 10);
    assert_eq!(session.play(&[input("i", "4")])["ending"], "possible");
    assert_eq!(
        session.play(&[input("i", "5")])["outcome"],
        "No proper end is possible with this input."
    );
    let stuck = session.play(&[input("i", "5"), fire("receive")]);
    assert_eq!(stuck["refusing"], json!(["small", "large"]));
}

#[test]
fn values_that_are_not_allowed_are_refused_with_the_reason() {
    let mut session = Session::on(&example("guard-gap.pnml"));
    let mut wrong = input("p", "3");
    wrong["transition"] = json!("receive");
    let runs = [
        vec![input("i", "10")],
        vec![input("i", "_")],
        vec![input("i", "(1,")],
        vec![input("i", " ")],
        vec![input("o", "1")],
        vec![input("i", "4"), wrong],
        vec![input("i", "4"), fire("receive"), fire("large")],
    ];
    let refusals =
        runs.map(|steps| format!("{}\n", session.play(&steps)["refusal"].as_str().unwrap()));
    expect_test::expect![[r#"
        `10` does not fit `i`: it is no value of `i`, which holds `0..9`.
        `_` does not fit `i`: it stands for several values.
        `(1,` does not fit `i`: expected a value after `,`.
        `i` needs a value.
        The start gives no value to `o`.
        `receive` does not allow these values.
        `large` does not allow the values at hand.
    "#]]
    .assert_eq(&refusals.concat());
}

#[test]
fn both_runs_of_a_failing_property_replay_and_can_be_taken_over() {
    let mut session = Session::on(&example("insurance-claim.pnml"));
    let fault = session.diagram()["faults"][0].take();
    assert_eq!(
        (&fault["code"], &fault["runs"]),
        (&json!("property-fails"), &json!(2))
    );
    let mut told = BTreeSet::new();
    for run in 0..2 {
        let witness = session.ask("pnml/witness", json!({"fault": 0, "run": run}));
        let end = session.play(items(&witness["steps"]));
        assert_eq!(
            (&end["ending"], column(&end["marking"], "place")),
            (&json!("reached"), json!(["o"]))
        );
        let [from, to] = [&witness["initial"], &end["marking"]]
            .map(|tokens| tokens[0]["values"][0].as_str().unwrap());
        let pair = format!("`i{from} -> o{to}`");
        assert!(
            fault["message"].as_str().unwrap().contains(&pair),
            "{pair}: {fault}"
        );
        told.insert(pair);
    }
    assert_eq!(told.len(), 2);
    assert!(session.try_ask("pnml/witness", json!({"fault": 0, "run": 2}))["error"].is_object());
}

#[test]
fn a_net_whose_notation_has_errors_is_played_with_plain_tokens_and_says_so() {
    let mut session = Session::on(&example("guard-gap.pnml").replace("n > 5", "n >"));
    let position = session.play(&[fire("receive")]);
    assert_eq!(enabled(&position), ["small", "large"]);
    assert!(
        position["caveat"]
            .as_str()
            .unwrap()
            .starts_with("Data is left aside, since")
    );
}
