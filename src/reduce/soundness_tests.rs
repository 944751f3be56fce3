//! Each single application of a rule keeps the verdict of a plain listing of markings.

#![allow(dead_code)]

#[path = "../../tests/support/generate.rs"]
mod generate;
#[path = "../../tests/support/oracle.rs"]
mod oracle;

use generate::Features;
use net::Kind;

use super::{Rule, SlotId, WorkingNet};
use crate::net::sketch::{net_of, written as net};
use crate::net::{ArcKind, Net};

const KINDS: [(Kind, ArcKind); 5] = [
    (Kind::Input, ArcKind::Input),
    (Kind::Output, ArcKind::Output),
    (Kind::Read, ArcKind::Read),
    (Kind::Inhibitor, ArcKind::Inhibitor),
    (Kind::Reset, ArcKind::Reset),
];

fn listed(ours: &Net) -> net::Net {
    let arcs = ours.arcs().iter().map(|arc| net::Arc {
        kind: KINDS.iter().find(|kind| kind.1 == arc.kind).unwrap().0,
        place: arc.place.index(),
        transition: arc.transition.index(),
        weight: arc.weight,
    });
    let ids =
        |prefix: char, count: usize| (0..count).map(|index| format!("{prefix}{index}")).collect();
    net::Net {
        places: ids('p', ours.place_count()),
        transitions: ids('t', ours.transition_count()),
        arcs: arcs.collect(),
    }
}

fn applicable(working: &WorkingNet<'_>) -> Vec<Rule> {
    let slots = || {
        (0..working.slots.len())
            .map(SlotId::new)
            .filter(|&slot| working.slot(slot).in_use)
    };
    let rules = slots().flat_map(|slot| {
        let shortcuts = working
            .net
            .clusters()
            .ids()
            .map(move |cluster| Rule::Shortcut(slot, cluster));
        slots()
            .map(move |other| Rule::Merge(slot, other))
            .chain(shortcuts)
            .chain([Rule::Iteration(slot)])
    });
    rules.filter(|&rule| working.check(rule).is_ok()).collect()
}

#[test]
fn each_rule_keeps_the_verdict_in_any_order() {
    let rng = &mut fastrand::Rng::with_seed(1);
    let mut applied = super::RuleCounts::default();
    let everything = Features {
        several_ends: true,
        not_free_choice: true,
        odd_arcs: true,
    };
    for features in [
        Features::default(),
        Features {
            not_free_choice: true,
            ..Features::default()
        },
        everything,
    ] {
        for original in generate::family(generate::seeds(40), features) {
            let Some(verdict) = oracle::verdict(&original, false) else {
                continue;
            };
            let net = net_of(&original);
            let mut working = WorkingNet::new(&net, |_| false);
            while let Some(rule) = rng
                .choice(applicable(&working))
                .filter(|_| working.steps.len() < 12)
            {
                working.apply(rule).unwrap();
                let after = oracle::verdict(&listed(&working.residual().net), false);
                // In an unsound net a shortcut may take the last arc into a place that others leave
                // half marked.
                let after = after.map(|after| {
                    if after == "not-workflow" {
                        "unsound"
                    } else {
                        after
                    }
                });
                assert!(
                    after.is_none_or(|after| after == verdict),
                    "{:?} on {}",
                    working.steps,
                    original.to_pnml()
                );
                if !oracle::is_workflow_net(&listed(&working.residual().net)) {
                    break;
                }
            }
            applied.add(&working.steps);
        }
    }
    assert!(
        applied.merge > 100 && applied.iteration > 100 && applied.shortcut > 100,
        "{applied:?}"
    );
}

/// Guards the generator: block-structured nets would not test the strategy where it is hardest.
#[test]
fn the_generated_nets_have_loops_with_several_entries_and_concurrency_inside() {
    let is_wanted = |seed: &u64| {
        let listed = generate::sound_net(
            &mut fastrand::Rng::with_seed(*seed),
            14,
            Features::default(),
        );
        let net = net_of(&listed);
        let forks = net
            .transitions()
            .filter(|&transition| net.outputs(transition).len() > 1);
        forks
            .filter_map(|fork| crate::net::Fragment::around(&net, &[fork.into()]))
            .any(|fragment| {
                let is_inside = |node: crate::net::Node| fragment.nodes.contains(&node);
                let entering = net
                    .arcs()
                    .iter()
                    .filter(|arc| !is_inside(arc.ends().0) && is_inside(arc.ends().1));
                let entries: std::collections::BTreeSet<_> =
                    entering.map(|arc| net.clusters().of(arc.place)).collect();
                entries.len() > 1
                    && fragment.transitions().any(|t| {
                        net.inputs(t)
                            .iter()
                            .filter(|arc| is_inside(arc.place.into()))
                            .count()
                            > 1
                    })
            })
    };
    assert!((0..50).filter(is_wanted).count() >= 10);
}
