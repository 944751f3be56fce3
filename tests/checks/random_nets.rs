//! Verdicts and witnesses on seeded random nets, against a plain listing of markings.

use std::collections::BTreeSet;

use crate::support::generate::{Features, family, seeds};
use crate::support::net::Net;
use crate::support::{check_all, diagnostics, oracle};

/// Returns the kinds of witness that came up.
fn agrees(nets: &[Net], ends: &str) -> BTreeSet<String> {
    let reports = check_all(nets.iter().map(Net::to_pnml), &["--ends", ends]);
    let (mut kinds, mut sound) = (BTreeSet::new(), 0);
    for (net, report) in nets.iter().zip(&reports) {
        let context = || format!("{}\n{report}", net.to_pnml());
        match oracle::verdict(net, ends == "all") {
            Some(expected) => assert_eq!(report["verdict"], expected, "{}", context()),
            None => assert_ne!(report["verdict"], "sound", "{}", context()),
        }
        if net.is_free_choice() {
            assert_eq!(report["decidedBy"], "reduction", "{}", context());
            assert_eq!(
                report["residual"]["transitions"] == 1 && report["verdict"] != "unsound",
                report["verdict"] == "sound",
                "{}",
                context()
            );
        }
        if report["verdict"] == "sound" {
            sound += 1;
            let is_about_other_tools =
                |warning: &&serde_json::Value| warning["code"] == "inhibitor-weight";
            assert!(
                diagnostics(report, "error").is_empty()
                    && diagnostics(report, "warning")
                        .iter()
                        .all(is_about_other_tools),
                "{}",
                context()
            );
        } else if report["verdict"] == "unsound" {
            assert_eq!(
                oracle::replay(net, ends == "all", &report["witness"]),
                Ok(()),
                "{}",
                context()
            );
            assert_eq!(
                diagnostics(report, "error")[0]["code"],
                report["witness"]["kind"],
                "{}",
                context()
            );
            kinds.insert(report["witness"]["kind"].as_str().unwrap().to_owned());
        }
    }
    assert!(
        sound * 50 > nets.len() && sound * 3 < nets.len() * 2,
        "{sound} of {} are sound",
        nets.len()
    );
    kinds
}

#[test]
fn the_rules_alone_decide_free_choice_nets() {
    let kinds = agrees(&family(seeds(400), Features::default()), "any");
    assert_eq!(
        Vec::from_iter(kinds),
        ["deadlock", "double-token", "improper-completion"]
    );
}

#[test]
fn free_choice_nets_with_several_ends() {
    let nets = family(
        seeds(200),
        Features {
            several_ends: true,
            ..Features::default()
        },
    );
    agrees(&nets, "any");
    agrees(&nets, "all");
}

#[test]
fn nets_that_are_not_free_choice() {
    let kinds = agrees(
        &family(
            seeds(400),
            Features {
                not_free_choice: true,
                ..Features::default()
            },
        ),
        "any",
    );
    assert_eq!(
        Vec::from_iter(kinds),
        [
            "dead-transition",
            "deadlock",
            "double-token",
            "improper-completion",
            "livelock",
            "unbounded"
        ]
    );
}

#[test]
fn nets_with_weights_and_special_arcs_and_several_ends() {
    let nets = family(
        seeds(200),
        Features {
            several_ends: true,
            not_free_choice: true,
            odd_arcs: true,
        },
    );
    agrees(&nets, "any");
    agrees(&nets, "all");
}

#[test]
fn nets_with_weights_and_special_arcs() {
    agrees(
        &family(
            seeds(200),
            Features {
                odd_arcs: true,
                ..Features::default()
            },
        ),
        "any",
    );
}
