//! Nets that declare their markings, and the readings of the ends.

use std::collections::BTreeSet;

use serde_json::Value;

use crate::support::accepting::{Accepting, family};
use crate::support::generate::{Features, seeds};
use crate::support::net::Net;
use crate::support::{check, check_all, check_with, codes, diagnostics, strings};

/// Returns the kinds of witness that came up.
fn agrees(nets: &[Accepting]) -> BTreeSet<String> {
    let reports = check_all(
        nets.iter().map(Accepting::to_pnml),
        &["--max-states", "2000"],
    );
    assert_eq!(reports.len(), nets.len());
    let (mut kinds, mut sound_and_no_workflow) = (BTreeSet::new(), 0);
    for (net, report) in nets.iter().zip(&reports) {
        let context = || format!("{}\n{report}", net.to_pnml());
        assert_eq!(report["asMarked"], true, "{}", context());
        if let Some(expected) = net.verdict() {
            assert_eq!(report["verdict"], expected, "{}", context());
        }
        let errors = diagnostics(report, "error");
        if report["verdict"] == "unsound" {
            assert_eq!(net.replay(&report["witness"]), Ok(()), "{}", context());
            assert_eq!(
                errors[0]["code"],
                report["witness"]["kind"],
                "{}",
                context()
            );
            kinds.insert(report["witness"]["kind"].as_str().unwrap().to_owned());
        } else {
            assert!(errors.is_empty(), "{}", context());
        }
        sound_and_no_workflow +=
            usize::from(report["verdict"] == "sound" && codes(report) == ["accepting-net"]);
    }
    assert!(
        sound_and_no_workflow * 10 > nets.len(),
        "{sound_and_no_workflow}"
    );
    kinds
}

#[test]
fn random_accepting_nets_agree_with_a_listing() {
    let features = Features {
        several_ends: true,
        not_free_choice: true,
        odd_arcs: false,
    };
    let kinds = agrees(&family(seeds(150), features));
    for kind in [
        "dead-transition",
        "deadlock",
        "improper-completion",
        "livelock",
        "unbounded",
    ] {
        assert!(kinds.contains(kind), "{kind} never came up");
    }
}

#[test]
fn random_accepting_nets_with_weights_and_special_arcs_agree_with_a_listing() {
    agrees(&family(
        seeds(60),
        Features {
            odd_arcs: true,
            ..Features::default()
        },
    ));
}

fn first_line(diagnostic: &Value) -> &str {
    diagnostic["message"]
        .as_str()
        .unwrap()
        .lines()
        .next()
        .unwrap()
}

fn error_of(sketch: &str, initial: &str, finals: &[&str]) -> String {
    let report = check(Accepting::sketch(sketch, initial, finals).to_pnml());
    let [error] = diagnostics(&report, "error")[..] else {
        panic!("{report}")
    };
    format!("{}: {}", error["code"].as_str().unwrap(), first_line(error))
}

#[test]
fn each_way_to_miss_a_final_marking_has_its_words() {
    assert_eq!(
        error_of(
            "wash: i -> wet; dry: wet -> o; spill: wet -> floor",
            "i",
            &["o"]
        ),
        "deadlock: a case can stop with a token on `floor`, short of a final marking: \
         `o` stays empty when the choice at `wet` takes `spill`"
    );
    assert_eq!(
        error_of("fork: i -> log o; drop: log ->", "i", &["o"]),
        "improper-completion: a case can reach a final marking while `log` holds an extra token \
         from `fork`"
    );
    assert_eq!(
        error_of("work: i -> o", "i", &["o*2"]),
        "deadlock: a case can stop with too few tokens for a final marking: `o` lacks a token"
    );
    assert_eq!(
        error_of("work: i -> o; other: spare -> o", "i", &["o"]),
        "dead-transition: `other` can never fire: `spare` never has a token"
    );
    assert_eq!(
        error_of("work: i -> o; stray: i -> p; spin: p -> p", "i", &["o"]),
        "livelock: the loop through `spin` never reaches a final marking: a case that gets here \
         runs round it forever"
    );
}

#[test]
fn the_rules_decide_a_net_whose_markings_are_its_start_and_its_end() {
    let net = Accepting::sketch("a: i -> p; b: p -> o", "i", &["o"]);
    let report = check(net.to_pnml());
    assert_eq!(
        (&report["verdict"], &report["decidedBy"]),
        (&"sound".into(), &"reduction".into())
    );
    assert!(codes(&report).is_empty());
}

#[test]
fn final_markings_alone_need_a_workflow_net() {
    let looping = Accepting::sketch("a: i -> o; again: o -> o", "", &["o"]);
    assert_eq!(check(looping.to_pnml())["verdict"], "not-workflow");
    let partial = check_with(
        Accepting::sketch("a: i -> x; b: i -> y", "", &["x"]).to_pnml(),
        &["--max-states", "2000"],
    );
    assert_eq!(codes(&partial), ["deadlock", "missing-initial-token"]);
}

#[test]
fn several_ends_are_read_as_the_flag_says() {
    let text = Net::sketch("a: i -> x; b: i -> y").to_pnml();
    for (ends, verdict, expected) in [
        ("auto", "sound", &["undeclared-ends"][..]),
        ("any", "sound", &[]),
        ("one", "not-workflow", &["several-sinks"]),
    ] {
        let report = check_with(&text, &["--ends", ends]);
        assert_eq!(
            (report["verdict"].as_str().unwrap(), &codes(&report)[..]),
            (verdict, expected),
            "{ends}"
        );
        assert_ne!(report["asMarked"], true);
    }
    assert_eq!(
        strings(&check(&text)["diagnostics"][0]["nodes"]),
        ["x", "y"]
    );
    let declared = Accepting::sketch("a: i -> x; b: i -> y", "i", &["x", "y"]);
    assert!(codes(&check(declared.to_pnml())).is_empty());
}
