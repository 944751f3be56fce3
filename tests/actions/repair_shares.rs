//! How many of the corpus's faults the repairs remove.

use std::collections::BTreeMap;

use fastrand::Rng;
use serde_json::Value;

use crate::editor::{Editor, REPAIR, title};
use crate::sample;
use crate::support::net::Net;
use crate::support::{check_all, generate};

/// Most single arcs cannot be removed without leaving no workflow net, so each net is broken in
/// several ways.
const MUTANTS: usize = 4;
const MOST_REPAIRS_IN_A_ROW: usize = 60;

fn makes_sound(action: &Value) -> bool {
    title(action).ends_with("(makes the net sound)")
}

/// The first repair that makes the net sound, or else the first of all.
fn best_repair(editor: &mut Editor) -> Option<Value> {
    let mut first = None;
    for fault in editor.faults() {
        match editor.actions_at(fault, &[REPAIR]).into_iter().next() {
            Some(action) if makes_sound(&action) => return Some(action),
            action => first = first.or(action),
        }
    }
    first
}

fn assert_all_sound(texts: &[String]) {
    for (text, report) in texts.iter().zip(check_all(texts, &[])) {
        assert_eq!(report["verdict"], "sound", "{text}");
    }
}

fn report(what: &str, (fixed, all): (usize, usize)) {
    crate::support::say(&format!(
        "{what}: {fixed} of {all} ({:.1}%)",
        100.0 * fixed as f64 / all as f64
    ));
}

#[test]
#[ignore = "needs the corpus"]
fn nearly_all_nets_that_one_arc_breaks_get_a_repair_that_makes_them_sound() {
    let (mut editor, mut repaired) = (Editor::start(), Vec::new());
    let mut shares: BTreeMap<String, (usize, usize)> = BTreeMap::new();
    let mut new_ends = 0;
    // The corpus has no sound SAP net.
    for (folder, every) in [("industrial/ibm", 30), ("unstructured", 30), ("large", 5)] {
        let rows = sample(folder, &["sound"], every);
        let mut mutants = Vec::new();
        for (seed, row) in (0..).zip(&rows) {
            let (sound, mut rng) = (Net::from_pnml(&row.text()), Rng::with_seed(seed));
            for _ in 0..MUTANTS {
                let mut net = sound.clone();
                generate::toggle_arc(&mut rng, &mut net);
                mutants.push((
                    if net.arcs.len() > sound.arcs.len() {
                        "added"
                    } else {
                        "removed"
                    },
                    net.to_pnml(),
                ));
            }
        }
        let reports = check_all(mutants.iter().map(|(_, text)| text), &[]);
        for ((how, text), _) in mutants
            .iter()
            .zip(reports)
            .filter(|(_, report)| report["verdict"] == "unsound")
        {
            editor.open(text);
            let repair = best_repair(&mut editor).filter(makes_sound);
            new_ends += usize::from(
                repair
                    .as_ref()
                    .is_some_and(|repair| title(repair).contains("is an end place")),
            );
            repaired.extend(
                repair
                    .as_ref()
                    .map(|repair| editor.apply(repair).to_owned()),
            );
            for group in [format!("{folder}, one arc {how}"), "total".to_owned()] {
                let share = shares.entry(group).or_default();
                *share = (share.0 + usize::from(repair.is_some()), share.1 + 1);
            }
        }
    }
    shares
        .iter()
        .for_each(|(group, &share)| report(group, share));
    report(
        "repairs among those that make a place an end place",
        (new_ends, repaired.len()),
    );
    assert_all_sound(&repaired);
    let (fixed, broken) = shares["total"];
    assert!(broken > 50 && fixed * 100 >= broken * 99, "{shares:?}");
}

#[test]
#[ignore = "needs the corpus"]
fn repeated_repairs_make_unsound_industrial_nets_sound() {
    let rows = sample("industrial/ibm", &["unsound"], 20);
    let (mut editor, mut repaired) = (Editor::start(), Vec::new());
    for row in &rows {
        editor.open(&row.text());
        for _ in 0..MOST_REPAIRS_IN_A_ROW {
            let Some(repair) = best_repair(&mut editor) else {
                break;
            };
            editor.apply(&repair);
            if makes_sound(&repair) {
                repaired.push(editor.text().to_owned());
                break;
            }
        }
    }
    report(
        "unsound IBM nets that repeated repairs make sound",
        (repaired.len(), rows.len()),
    );
    assert_all_sound(&repaired);
    assert!(repaired.len() * 100 >= rows.len() * 55);
}
