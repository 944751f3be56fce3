//! Behavior and soundness on seeded random nets, against their definitions on a plain listing.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;
use serde_json::{Value, json};

use super::{evidence, inspect_all, marked};
use crate::support::generate::{Features, family, seeds};
use crate::support::net::{Kind, Net};
use crate::support::oracle::{Game, Listing, Marking, strictly_covers};
use crate::support::strings;

/// Enough for these nets, and soon used up by one that grows past a special arc.
const BUDGET: [&str; 2] = ["--max-states", "20000"];

/// For each marking, whether a run leads from it to one that is wanted.
fn leads_to(all: &Listing, is_wanted: impl Fn(&Marking) -> bool) -> Vec<bool> {
    let mut leads: Vec<bool> = all.markings.iter().map(is_wanted).collect();
    let mut before = Vec::new();
    while before != leads {
        before = leads.clone();
        for &(from, _, to) in all.firings.iter().rev() {
            leads[from] |= leads[to];
        }
    }
    leads
}

fn always(flags: Vec<bool>) -> bool {
    !flags.contains(&false)
}

fn behavior(net: &Net, game: &Game<'_>, all: &Listing) -> Value {
    let transitions = 0..net.transitions.len();
    let is_dead = |&one: &usize| all.firings.iter().all(|firing| firing.1 != one);
    let dead = transitions
        .clone()
        .filter(is_dead)
        .map(|one| &net.transitions[one]);
    let is_live = |one| always(leads_to(all, |marking| game.fire(marking, one).is_some()));
    json!({
        "bounded": true,
        "bound": all.markings.iter().flat_map(|one| one.values()).max().unwrap_or(&0),
        "markings": all.markings.len().to_string(),
        "deadlockFree": !all.markings.iter().any(|marking| game.is_dead(marking)),
        "live": transitions.clone().all(is_live),
        "deadTransitions": Vec::from_iter(dead),
        "reversible": always(leads_to(all, |marking| *marking == all.markings[0])),
    })
}

fn is_overshot(net: &Net, marking: &Marking) -> bool {
    match net.sinks()[..] {
        [end] => strictly_covers(marking, &Marking::from([(end, 1)])),
        _ => net.sinks().iter().any(|end| marking.get(end) > Some(&1)),
    }
}

fn soundness(net: &Net, game: &Game<'_>, all: &Listing) -> Value {
    let can_end = leads_to(all, |marking| game.is_proper_end(marking));
    let on_the_way = all.firings.iter().filter(|firing| can_end[firing.2]);
    let on_the_way = BTreeSet::from_iter(on_the_way.map(|firing| firing.1));
    json!({
        "easySound": can_end[0],
        "weakSound": always(can_end) && !all.markings.iter().any(|one| is_overshot(net, one)),
        "relaxedSound": on_the_way.len() == net.transitions.len(),
    })
}

/// Fires the run of a piece of evidence, and checks what it claims of the last marking.
fn replay(net: &Net, game: &Game<'_>, start: &Marking, evidence: &Value) {
    let named = |marking: &Marking| {
        let entries = marking
            .iter()
            .map(|(&place, tokens)| (&net.places[place], tokens));
        json!(BTreeMap::from_iter(entries))
    };
    let transition = |id: &str| {
        net.transitions
            .iter()
            .position(|other| other == id)
            .unwrap()
    };
    let run = &evidence["run"];
    let mut markings = vec![start.clone()];
    for id in strings(&run["trace"]) {
        markings.push(game.fire(markings.last().unwrap(), transition(id)).unwrap());
    }
    let last = markings.last().unwrap();
    assert_eq!(
        (&run["initial"], &evidence["marking"]),
        (&named(start), &named(last))
    );
    let never = |is_wanted: &dyn Fn(&Marking) -> bool| {
        let after = game.list(last.clone(), false);
        !after.unwrap().markings.iter().any(is_wanted)
    };
    let holds = match (
        evidence["property"].as_str().unwrap(),
        run["repeatFrom"].as_u64(),
    ) {
        ("bounded" | "weakSound", Some(from)) => strictly_covers(last, &markings[from as usize]),
        ("deadlockFree", _) => game.is_dead(last),
        ("live", _) => {
            let lost = transition(strings(&evidence["nodes"])[0]);
            never(&|marking| game.fire(marking, lost).is_some())
        }
        ("reversible", _) => never(&|marking| marking == start),
        ("weakSound", _) => is_overshot(net, last) || never(&|one| game.is_proper_end(one)),
        (other, _) => panic!("{other} has no such run"),
    };
    assert!(holds, "{evidence}");
}

/// Each of the `fields` must come up as true and as false.
fn agrees(cases: &[(Net, Marking)], are_workflow_nets: bool, fields: &[&str]) {
    let file = |(net, start): &(Net, Marking)| {
        let tokens = start
            .iter()
            .map(|(&place, &count)| (net.places[place].as_str(), count));
        marked(net, &Vec::from_iter(tokens))
    };
    let reports = inspect_all(cases.iter().map(file), &BUDGET);
    assert_eq!(reports.len(), cases.len());
    for (case @ (net, start), report) in cases.iter().zip(&reports) {
        let game = Game::new(net, false);
        let is_monotone = net.arcs.iter().all(|arc| arc.kind <= Kind::Read);
        let mut expected = Vec::new();
        match game.list(start.clone(), is_monotone) {
            Some(all) if all.is_unbounded => {
                expected.push(json!({"bounded": false, "bound": null, "markings": null}));
            }
            // The budget may not reach for the few nets with more.
            Some(all) if all.markings.len() < 300 => {
                expected.push(behavior(net, &game, &all));
                expected.extend(are_workflow_nets.then(|| soundness(net, &game, &all)));
            }
            _ => continue,
        }
        for (field, value) in expected.iter().flat_map(|part| part.as_object().unwrap()) {
            assert_eq!(&report[field], value, "{field}\n{}\n{report}", file(case));
        }
        for field in fields.iter().filter(|&&field| report[field] == false) {
            let found = evidence(report, field);
            assert!(!found.is_empty(), "{field}\n{report}");
            if !found[0]["marking"].is_null() {
                replay(net, &game, start, found[0]);
            }
        }
    }
    for (field, value) in fields
        .iter()
        .flat_map(|field| [(field, true), (field, false)])
    {
        assert!(
            reports.iter().any(|report| report[field] == value),
            "{field} is never {value}"
        );
    }
}

fn generated(usual: u64) -> Vec<Net> {
    let of_kind = |odd: bool| {
        let features = Features {
            several_ends: odd,
            not_free_choice: true,
            odd_arcs: odd,
        };
        family(seeds(usual), features)
    };
    [false, true].into_iter().flat_map(of_kind).collect()
}

#[test]
fn workflow_nets() {
    let with_start = |net: Net| {
        let start = Game::new(&net, false).start();
        (net, start)
    };
    let cases = Vec::from_iter(generated(20).into_iter().map(with_start));
    let fields = ["bounded", "easySound", "weakSound", "relaxedSound"];
    agrees(&cases, true, &fields);
}

/// Each end leads back to the start, or to some other place, and there are one or two tokens.
#[test]
fn cyclic_nets() {
    let mut rng = Rng::with_seed(1);
    let close = |mut net: Net| {
        let start = net.sources()[0];
        for end in net.sinks() {
            let other = rng.usize(..net.places.len());
            net.add_transition(&[end], &[if rng.u8(..4) == 0 { other } else { start }]);
            *net.transitions.last_mut().unwrap() = format!("again{end}");
        }
        (net, Marking::from([(start, rng.u64(1..=2))]))
    };
    let cases = Vec::from_iter(generated(12).into_iter().map(close));
    agrees(
        &cases,
        false,
        &["bounded", "deadlockFree", "live", "reversible"],
    );
}
