//! Free choice, S-components and handles on seeded random nets, against trying every set of places
//! and every path.

use std::collections::BTreeSet;

use serde_json::Value;

use super::{evidence, inspect_all};
use crate::support::generate::{Features, family, seeds};
use crate::support::net::{Kind, Net};
use crate::support::strings;

const MOST_PLACES: usize = 9;
const MOST_TRANSITIONS: usize = 11;

/// Two or more nodes, each with an arc to the next.
type Path<'n> = Vec<&'n str>;

fn linked(net: &Net) -> Net {
    let mut linked = net.clone();
    linked.add_transition(&net.sinks(), &net.sources());
    *linked.transitions.last_mut().unwrap() = "link".to_owned();
    linked
}

fn s_components(net: &Net) -> BTreeSet<BTreeSet<&str>> {
    let sides = |one| [Kind::Input, Kind::Output].map(|kind| net.around(one, kind));
    let sides = Vec::from_iter((0..net.transitions.len()).map(sides));
    let component = |bits: u32| {
        let is_inside = |place: &usize| bits >> place & 1 == 1;
        let mut moves = Vec::new();
        for [inputs, outputs] in &sides {
            let inside =
                |places: &[usize]| Vec::from_iter(places.iter().copied().filter(is_inside));
            match (&inside(inputs)[..], &inside(outputs)[..]) {
                ([], []) => {}
                (&[from], &[to]) => moves.push((from, to)),
                _ => return None,
            }
        }
        let reached = |start: usize| {
            let all_moves = moves.iter().cycle().take(moves.len() * MOST_PLACES);
            all_moves.fold(1 << start, |seen: u32, (from, to)| {
                seen | (seen >> from & 1) << to
            })
        };
        let places = (0..net.places.len()).filter(is_inside);
        let is_connected = places.clone().all(|place| reached(place) == bits);
        is_connected.then(|| places.map(|place| net.places[place].as_str()).collect())
    };
    (1..1 << net.places.len()).filter_map(component).collect()
}

fn paths_from<'n>(net: &'n Net, start: &'n str) -> Vec<Path<'n>> {
    let (mut paths, mut open) = (Vec::new(), vec![vec![start]]);
    while let Some(path) = open.pop() {
        for [from, to] in net.arcs.iter().map(|arc| net.ends(arc)) {
            if Some(&from) == path.last() && !path.contains(&to) {
                paths.push([&path[..], &[to]].concat());
                open.push([&path[..], &[to]].concat());
            }
        }
    }
    paths
}

/// Between a place and a transition, a path has an even number of nodes.
fn is_handle(a: &Path<'_>, b: &Path<'_>) -> bool {
    let shared = || a.iter().filter(|node| b.contains(node)).count();
    a.len().is_multiple_of(2) && a.last() == b.last() && a != b && shared() == 2
}

fn assert_handles(net: &Net, report: &Value) {
    let mut expected = BTreeSet::new();
    for start in net.places.iter().chain(&net.transitions) {
        let paths = paths_from(net, start);
        let sides = paths
            .iter()
            .filter(|a| paths.iter().any(|b| is_handle(a, b)));
        expected.extend(sides.map(|path| vec![path[0], path[path.len() - 1]]));
    }
    assert_eq!(report["wellStructured"], expected.is_empty(), "{report}");
    let found = evidence(report, "wellStructured");
    let ends = BTreeSet::from_iter(found.iter().map(|handle| strings(&handle["nodes"])));
    assert!(
        ends == expected || ends.len() == 50 && ends.is_subset(&expected),
        "{report}"
    );
    for handle in found {
        let paths = paths_from(net, strings(&handle["nodes"])[0]);
        let [a, b] = [0, 1].map(|side| {
            let shown = strings(&handle["paths"][side]);
            let is_shown = |path: &&Path<'_>| path.iter().filter(|&&id| id != "link").eq(&shown);
            paths.iter().find(is_shown).unwrap()
        });
        assert!(is_handle(a, b), "{handle}");
    }
}

fn assert_cover(net: &Net, report: &Value) {
    let components = s_components(net);
    let places = BTreeSet::from_iter(net.places.iter().map(String::as_str));
    let uncovered = &places - &components.iter().flatten().copied().collect();
    assert_eq!(report["sCoverable"], uncovered.is_empty(), "{report}");
    let sets = evidence(report, "sCoverable").into_iter();
    let sets = Vec::from_iter(sets.map(|one| BTreeSet::from_iter(strings(&one["nodes"]))));
    let (listed_uncovered, cover) = sets.split_at(usize::from(!uncovered.is_empty()));
    assert!(
        listed_uncovered.iter().all(|set| *set == uncovered),
        "{report}"
    );
    assert!(cover.iter().all(|set| components.contains(set)), "{report}");
    assert_eq!(places, sets.into_iter().flatten().collect(), "{report}");
}

#[test]
fn small_workflow_nets() {
    let features = Features {
        not_free_choice: true,
        ..Features::default()
    };
    let mut nets = family(seeds(50), features);
    nets.retain(|net| net.places.len() <= MOST_PLACES && net.transitions.len() <= MOST_TRANSITIONS);
    nets.retain(|net| net.sinks().len() == 1);
    let reports = inspect_all(nets.iter().map(Net::to_pnml), &["--max-states", "5000"]);
    for (net, report) in nets.iter().zip(&reports) {
        assert_eq!(report["freeChoice"], net.is_free_choice(), "{report}");
        assert_eq!(
            evidence(report, "freeChoice").is_empty(),
            net.is_free_choice()
        );
        assert_cover(&linked(net), report);
        assert_handles(&linked(net), report);
    }
    for field in ["freeChoice", "sCoverable", "wellStructured"] {
        let holding = reports
            .iter()
            .filter(|report| report[field] == true)
            .count();
        assert!(
            holding >= 5 && holding + 5 <= nets.len(),
            "{field}: {holding}"
        );
    }
}
