//! The symbolic search on the corpus's patterns, and the time that it takes to give up.

use std::path::{Path, PathBuf};
use std::time::Duration;

use fastrand::Rng;
use serde_json::Value;

use crate::corpus::check;
use crate::support::net::Net;
use crate::support::shapes::hard_to_search;
use crate::support::{corpus, oracle};
use crate::table::{Table, ms, peak_megabytes, timed};

const SHUFFLES: u64 = 5;
const MISSING_ARCS: usize = 20;

fn patterns(branches: usize) -> Vec<(String, Net)> {
    let entries = std::fs::read_dir(corpus::folder().join("patterns")).unwrap();
    let mut paths: Vec<PathBuf> = entries.map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    let read = |path: PathBuf| {
        let name = path
            .file_name()?
            .to_str()?
            .strip_suffix(&format!("-{branches}.pnml"))?;
        Some((
            name.to_owned(),
            Net::from_pnml(&std::fs::read_to_string(&path).unwrap()),
        ))
    };
    paths.into_iter().filter_map(read).collect()
}

/// The same net with other ids, and its nodes and arcs in another order.
fn shuffled(net: &Net, rng: &mut Rng) -> Net {
    let mut permutation = |count: usize| {
        let mut indices = Vec::from_iter(0..count);
        rng.shuffle(&mut indices);
        indices
    };
    let (places, transitions) = (
        permutation(net.places.len()),
        permutation(net.transitions.len()),
    );
    let mut shuffled = net.clone();
    shuffled.places = permutation(places.len())
        .iter()
        .map(|n| format!("p{n}"))
        .collect();
    shuffled.transitions = permutation(transitions.len())
        .iter()
        .map(|n| format!("t{n}"))
        .collect();
    for arc in &mut shuffled.arcs {
        (arc.place, arc.transition) = (places[arc.place], transitions[arc.transition]);
    }
    rng.shuffle(&mut shuffled.arcs);
    shuffled
}

/// Workflow nets that lack one arc each.
fn with_an_arc_missing(net: &Net, rng: &mut Rng) -> Vec<Net> {
    let mut arcs = Vec::from_iter(0..net.arcs.len());
    rng.shuffle(&mut arcs);
    let without = |arc: usize| {
        let mut net = net.clone();
        net.arcs.remove(arc);
        net
    };
    let nets = arcs
        .into_iter()
        .map(without)
        .filter(oracle::is_workflow_net);
    nets.take(MISSING_ARCS).collect()
}

fn checked(net: &Net, file: &Path) -> (Duration, Value) {
    std::fs::write(file, net.to_pnml()).unwrap();
    let mut output = Vec::new();
    let time = timed(|| output = check([file]).output().unwrap().stdout);
    (time, serde_json::from_slice(&output).unwrap())
}

/// One row for the slowest of the nets. Each must be sound, or have a witness that replays.
fn slowest(table: &mut Table, work: &str, nets: &[(String, Net)], target: Duration, file: &Path) {
    let (mut worst, mut failures) = ((Duration::ZERO, ""), 0);
    for (name, net) in nets {
        let (time, report) = checked(net, file);
        let is_shown = || oracle::replay(net, false, &report["witness"]).is_ok();
        let is_decided =
            report["verdict"] == "sound" || report["verdict"] == "unsound" && is_shown();
        failures += usize::from(!is_decided);
        worst = worst.max((time, name));
    }
    let (time, name) = worst;
    let decided = nets.len() - failures;
    let measured = format!(
        "{decided} of {} decided; slowest {} ({name})",
        nets.len(),
        ms(time)
    );
    table.row(
        work,
        &measured,
        &format!("≤ {}", ms(target)),
        failures == 0 && time <= target,
    );
}

pub fn measure(table: &mut Table) {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("net.pnml");
    let mut rng = Rng::with_seed(1);
    let (small, large) = (patterns(50), patterns(200));
    let (mut shuffles, mut faulty) = (Vec::new(), Vec::new());
    for (name, net) in &small {
        shuffles.extend((0..SHUFFLES).map(|_| (name.clone(), shuffled(net, &mut rng))));
        for net in with_an_arc_missing(net, &mut rng) {
            faulty.push((name.clone(), shuffled(&net, &mut rng)));
        }
    }
    let (moment, patience) = (Duration::from_millis(500), Duration::from_secs(5));
    slowest(table, "patterns with 50 branches", &small, moment, &file);
    slowest(table, "the same, shuffled", &shuffles, moment, &file);
    slowest(
        table,
        "the same, shuffled and with one arc missing",
        &faulty,
        moment,
        &file,
    );
    slowest(table, "patterns with 200 branches", &large, patience, &file);

    let memory = |(_, net): &(String, Net)| {
        std::fs::write(&file, net.to_pnml()).unwrap();
        peak_megabytes(&["check"], &file)
    };
    match large.iter().filter_map(memory).max() {
        Some(most) => table.row(
            "their memory",
            &format!("{most} MB"),
            "≤ 1024 MB",
            most <= 1024,
        ),
        None => table.note("their memory", "needs GNU time"),
    }
    for switches in [30, 245] {
        let net = hard_to_search(switches);
        let (time, report) = checked(&net, &file);
        let work = format!(
            "`undecided` at {} nodes",
            net.places.len() + net.transitions.len()
        );
        let is_met = report["verdict"] == "undecided" && time <= patience;
        table.row(&work, &ms(time), "≤ 5 s", is_met);
    }
}
