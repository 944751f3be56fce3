//! Nets with plain tokens.

use std::collections::BTreeMap;

use fastrand::Rng;
use serde_json::{Value, json};

use super::{assert_blames_the_right_step, enabled, ending, fire};
use crate::session::{Session, column, items, net_of};
use crate::support::generate::{self, Features};
use crate::support::net::Net;
use crate::support::oracle::{Game, Marking, is_workflow_net};
use crate::support::{accepting, example, shapes};

const LONGEST_GAME: usize = 12;
const ALL_FEATURES: Features = Features {
    several_ends: true,
    not_free_choice: true,
    odd_arcs: true,
};

/// Plays at random, and checks each position. Counts the endings that the listing could judge.
fn judge(
    session: &mut Session,
    (net, text): (&Net, &str),
    mut marking: Marking,
    is_end: &dyn Fn(&Marking) -> bool,
    (rng, counts): (&mut Rng, &mut BTreeMap<&'static str, usize>),
) {
    let mut game = Game::new(net, false);
    game.most_markings = 300;
    session.reopen(text);
    let (mut position, mut can_end) = (session.play(&[]), Vec::new());
    for _ in 0..LONGEST_GAME {
        let shown = items(&position["marking"]).iter().map(|tokens| {
            let place = net.places.iter().position(|id| *id == tokens["place"]);
            (place.unwrap(), tokens["count"].as_u64().unwrap())
        });
        assert_eq!(shown.collect::<Marking>(), marking, "{text}");
        let all = net.transitions.iter().enumerate();
        let after: BTreeMap<&str, Marking> = all
            .filter_map(|(one, id)| Some((id.as_str(), game.fire(&marking, one)?)))
            .collect();
        let mut lit = enabled(&position);
        lit.sort_unstable();
        assert!(lit.iter().eq(after.keys()), "{position}\n{text}");

        let Some(listing) = game.list(marking.clone(), false) else {
            return;
        };
        can_end.push(listing.markings.iter().any(is_end));
        let expected = ending(is_end(&marking), can_end[can_end.len() - 1]);
        assert_eq!(position["ending"], expected, "{position}\n{text}");
        assert_blames_the_right_step(&position, &can_end, text);
        *counts.entry(expected).or_default() += 1;
        if after.is_empty() {
            return;
        }
        position = session.go_on(&position, rng.u32(..));
        let last = items(&position["steps"]).last().unwrap();
        marking = after[last["transition"].as_str().unwrap()].clone();
    }
}

fn assert_saw_each_ending(counts: &BTreeMap<&str, usize>) {
    assert!(
        counts.len() == 3 && counts.values().all(|&count| count >= 20),
        "{counts:?}"
    );
}

#[test]
fn games_on_random_workflow_nets_agree_with_a_listing() {
    let mut session = Session::with(json!({"check": {"delay": 0}, "ends": "any"}));
    let (mut rng, mut counts) = (Rng::with_seed(0), BTreeMap::new());
    for features in [Features::default(), ALL_FEATURES] {
        for net in generate::family(generate::seeds(20), features)
            .iter()
            .filter(|net| is_workflow_net(net))
        {
            let game = Game::new(net, false);
            let is_end = |marking: &Marking| game.is_proper_end(marking);
            judge(
                &mut session,
                (net, &net.to_pnml()),
                game.start(),
                &is_end,
                (&mut rng, &mut counts),
            );
        }
    }
    assert_saw_each_ending(&counts);
}

#[test]
fn games_between_declared_markings_agree_with_a_listing() {
    let mut session = Session::on("");
    let (mut rng, mut counts) = (Rng::with_seed(0), BTreeMap::new());
    for one in accepting::family(generate::seeds(25), ALL_FEATURES) {
        let is_end = |marking: &Marking| one.finals.contains(marking);
        judge(
            &mut session,
            (&one.net, &one.to_pnml()),
            one.initial.clone(),
            &is_end,
            (&mut rng, &mut counts),
        );
    }
    assert_saw_each_ending(&counts);
}

#[test]
fn the_step_that_loses_the_end_is_named_long_before_the_case_is_stuck() {
    let mut session = Session::on(&net_of(&[
        "i Start s Both p Work r Join o",
        "Both q Join",
        "s One p",
    ]));
    let outcome = |position: Value| position["outcome"].clone();
    assert_eq!(
        outcome(session.play(&[fire("Start")])),
        "A proper end is still possible."
    );
    let lost = [fire("Start"), fire("One"), fire("Work")];
    assert_eq!(
        outcome(session.play(&lost[..2])),
        "Step 2, `One`, has made a proper end impossible."
    );
    let stuck = session.play(&lost);
    assert_eq!(stuck["culprits"], json!(["r"]));
    assert_eq!(
        outcome(stuck),
        "Nothing can fire, and tokens are left on `r`. Step 2, `One`, has made a proper end impossible."
    );
}

#[test]
fn a_step_that_cannot_be_played_is_refused_and_the_run_before_it_kept() {
    let mut session = Session::on(&example("choice-then-join.pnml"));
    for (step, reason) in [
        (fire("join"), "`join` is not enabled."),
        (fire("p"), "The net has no transition `p`."),
        (
            json!({}),
            "Only the first step gives an input, and only to a start place with a color.",
        ),
    ] {
        let position = session.play(&[fire("left"), step]);
        assert_eq!(position["refusal"], reason);
        assert_eq!(column(&position["steps"], "transition"), json!(["left"]));
    }
}

#[test]
fn a_net_that_is_no_workflow_net_is_played_with_no_end_and_a_broken_one_is_not_played() {
    let mut session = Session::on(&net_of(&["i A o", "j B o"]));
    let position = session.play(&[]);
    assert_eq!(
        (enabled(&position), &position["ending"]),
        (vec!["A", "B"], &Value::Null)
    );
    session.reopen(&net_of(&["i A o"]).replace("target=\"o\"", "target=\"x\""));
    let refused = session.try_ask("pnml/play", json!({"steps": []}));
    assert!(
        refused["error"]["message"]
            .as_str()
            .unwrap()
            .contains("could not be read")
    );
}

#[test]
fn a_game_needs_no_verdict_and_claims_nothing_false_where_markings_are_too_many_to_list() {
    let mut session = Session::with(json!({"check": {"delay": 0}, "search": {"maxStates": 1}}));
    let analysis = session.reopen(&shapes::hard_to_search(40).to_pnml());
    assert_eq!(analysis["nets"][0]["verdict"], "undecided");
    let mut position = session.play(&[]);
    for seed in 0..5 {
        position = session.go_on(&position, seed);
        assert_ne!(position["ending"], "impossible", "{position}");
    }
}

#[test]
fn a_witness_can_be_taken_over() {
    let mut session = Session::on(&example("double-token.pnml"));
    let witness = session.ask("pnml/witness", json!({"fault": 0}));
    let position = session.play(items(&witness["steps"]));
    assert_eq!(
        column(&position["steps"], "transition"),
        column(&witness["firings"], "transition")
    );
    assert_eq!(position["ending"], "impossible");
}
