//! How many of the corpus's faults the repairs remove.

use std::collections::BTreeMap;

use fastrand::Rng;
use serde_json::Value;

use crate::editor::{Editor, REPAIR, title};
use crate::support::accepting::Accepting;
use crate::support::net::Net;
use crate::support::{check, check_all, corpus, generate, oracle};
use crate::{sample, stride};

/// Most single arcs cannot be removed without leaving no workflow net, so each net is broken in
/// several ways.
const MUTANTS: usize = 4;
const MOST_REPAIRS_IN_A_ROW: usize = 60;

fn makes_sound(action: &Value) -> bool {
    ["(makes the net sound)", "(makes the control flow sound)"]
        .iter()
        .any(|end| title(action).ends_with(end))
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
    let mut sweeping = 0;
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
            sweeping += usize::from(
                repair
                    .as_ref()
                    .is_some_and(|repair| title(repair).contains("sweeps up")),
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
        "repairs among those that only sweep up tokens",
        (sweeping, repaired.len()),
    );
    assert_all_sound(&repaired);
    let (fixed, broken) = shares["total"];
    assert!(broken > 50 && fixed * 100 >= broken * 99, "{shares:?}");
}

/// Takes the first repair on offer again and again. Gives the titles, if that ends in a sound net.
fn repair_in_full(editor: &mut Editor, text: &str) -> Option<Vec<String>> {
    editor.open(text);
    let mut titles = Vec::new();
    while titles.len() < MOST_REPAIRS_IN_A_ROW {
        let mut faults = editor.faults().into_iter();
        let repair = faults.find_map(|at| editor.actions_at(at, &[REPAIR]).into_iter().next())?;
        editor.apply(&repair);
        titles.push(title(&repair).to_owned());
        if makes_sound(&repair) {
            return Some(titles);
        }
    }
    None
}

fn assert_share(what: &str, texts: &[String], least_percent: usize) {
    let (mut editor, mut repaired) = (Editor::start(), Vec::new());
    let (mut sweeping, mut changing, mut confirmed) = (0, 0, 0);
    for text in texts {
        let Some(titles) = repair_in_full(&mut editor, text) else {
            continue;
        };
        let says = |words| usize::from(titles.iter().any(|title| title.contains(words)));
        sweeping += says("sweeps up");
        changing += says("runs that ended properly");
        let after = editor.text();
        let verdict = match Accepting::from_pnml(after) {
            Some(accepting) => accepting.verdict(),
            None => oracle::verdict(&Net::from_pnml(after), false),
        };
        assert!(matches!(verdict, None | Some("sound")), "{titles:?}");
        confirmed += usize::from(verdict.is_some());
        let kept = Net::from_pnml(after).transitions;
        let lost = Net::from_pnml(text).transitions.into_iter();
        let lost: Vec<String> = lost.filter(|id| !kept.contains(id)).collect();
        assert!(
            lost.is_empty() || text.contains("invisible"),
            "{titles:?} lose {lost:?}"
        );
        repaired.push(after.to_owned());
    }
    report(
        &format!("unsound {what} nets that repairs make sound"),
        (repaired.len(), texts.len()),
    );
    report(
        "  with a repair that sweeps up tokens",
        (sweeping, repaired.len()),
    );
    report(
        "  with one that changes proper runs",
        (changing, repaired.len()),
    );
    report(
        "  small enough for the plain listing",
        (confirmed, repaired.len()),
    );
    assert_all_sound(&repaired);
    assert!(confirmed * 3 > repaired.len());
    assert!(repaired.len() * 100 >= texts.len() * least_percent);
}

fn unsound_texts(folder: &str, every: usize) -> Vec<String> {
    let rows = sample(folder, &["unsound"], every);
    rows.iter().map(corpus::Row::text).collect()
}

#[test]
#[ignore = "needs the corpus"]
fn repeated_repairs_make_most_unsound_ibm_nets_sound() {
    assert_share("IBM", &unsound_texts("industrial/ibm", 60), 92);
}

#[test]
#[ignore = "needs the corpus"]
fn repeated_repairs_make_many_unsound_sap_nets_sound() {
    assert_share("SAP", &unsound_texts("industrial/sap", 120), 96);
}

#[test]
#[ignore = "needs the corpus"]
fn repeated_repairs_make_most_unsound_public_nets_sound() {
    let rows = corpus::table("wild").into_iter();
    let read = |file: &str| std::fs::read(corpus::folder().join(file)).unwrap();
    let unsound = rows.filter(|row| row["verdict"] == "unsound");
    let texts = unsound.map(|row| String::from_utf8_lossy(&read(&row["file"])).into_owned());
    let is_of_medium_size =
        |text: &String| (5..=100).contains(&check(text)["transitions"].as_u64().unwrap());
    assert_share(
        "public",
        &texts
            .filter(is_of_medium_size)
            .step_by(stride(3))
            .collect::<Vec<_>>(),
        90,
    );
}
