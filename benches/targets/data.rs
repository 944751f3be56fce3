//! The targets of the data.

#[path = "../../tests/color/nets.rs"]
mod nets;

use std::path::Path;
use std::process::Command;
use std::time::Duration;

use serde_json::json;

use crate::support::lsp::{Client, URI};
use crate::support::{BINARY, corpus, example};
use crate::table::{Table, ms, peak_megabytes, percentile, side_by_side, timed};

fn insurance(name: &str, costs: u64) -> String {
    example(name)
        .replace("1..10", &format!("1..{costs}"))
        .replace("4..10", &format!("4..{costs}"))
}

/// `check` computes the verdict, the summary and the properties; `summary` then lists 1,000 pairs.
fn commands(table: &mut Table, name: &str, costs: u64, target: Duration) {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join(name);
    std::fs::write(&file, insurance(name, costs)).unwrap();
    let report = crate::support::check(insurance(name, costs));
    assert_eq!(
        (&report["data"], crate::support::codes(&report)),
        (&json!("sound"), vec!["property-fails"])
    );
    let times = side_by_side(
        15,
        [
            Command::new(BINARY).arg("check").arg(&file),
            Command::new(BINARY).arg("summary").arg(&file),
        ],
    );
    for (command, time) in ["check", "summary"].into_iter().zip(times) {
        table.row(
            &format!("`{command}` of {name}, costs in 1..{costs}"),
            &ms(time),
            &ms(target),
            time <= target,
        );
    }
    let work = format!("memory of that `check`, costs in 1..{costs}");
    match peak_megabytes(&["check"], &file) {
        Some(peak) => table.row(&work, &format!("{peak} MB"), "500 MB", peak <= 500),
        None => table.note(&work, "skipped, since GNU time is not installed"),
    }
}

/// The time of a hover on each node and on the net.
fn hovers(client: &mut Client) -> Vec<Duration> {
    let text = client.text(URI).to_owned();
    let offsets = ["<net ", "<place ", "<transition "]
        .into_iter()
        .flat_map(|tag| text.match_indices(tag));
    let hover = |(at, _): (usize, _)| {
        timed(|| {
            assert!(
                !client
                    .request_at("textDocument/hover", URI, at + 2, json!({}))
                    .is_null()
            )
        })
    };
    offsets.map(hover).collect()
}

fn hover(table: &mut Table) {
    let target = Duration::from_millis(20);
    let mut row = |work: &str, times: &[Duration]| {
        let (median, slowest) = (percentile(times, 0.5), percentile(times, 1.0));
        table.row(
            work,
            &format!("median {}, slowest {}", ms(median), ms(slowest)),
            &ms(target),
            slowest <= target,
        );
    };
    let (mut client, text) = (
        Client::start(),
        insurance("insurance-claim.pnml", 1_000_000),
    );
    client.open(URI, &text);
    client.diagnostic(URI, "property-fails");
    row(
        "hover in the insurance net, costs in 1..1000000",
        &hovers(&mut client),
    );
    client.replace(URI, "v == k / 2", "v * v == k * k / 3");
    row(
        "the same, while an analysis runs into its budget",
        &hovers(&mut client),
    );
}

fn time_of_check(file: &Path) -> Duration {
    let [time] = side_by_side(3, [Command::new(BINARY).arg("check").arg(file)]);
    time
}

fn business(table: &mut Table) {
    let files = std::fs::read_dir(corpus::folder().join("business")).unwrap();
    let files = files.map(|entry| entry.unwrap().path());
    let files: Vec<_> = files
        .filter(|file| file.extension().is_some_and(|ending| ending == "pnml"))
        .collect();
    let times: Vec<Duration> = files.iter().map(|file| time_of_check(file)).collect();
    let (median, slowest, target) = (
        percentile(&times, 0.5),
        percentile(&times, 1.0),
        Duration::from_secs(1),
    );
    let measured = format!("median {}, slowest {}", ms(median), ms(slowest));
    table.row(
        "`check` of each `business` net",
        &measured,
        &ms(target),
        slowest <= target,
    );
    let work = "memory of those checks, at most";
    match files
        .iter()
        .filter_map(|file| peak_megabytes(&["check"], file))
        .max()
    {
        Some(peak) => table.row(work, &format!("{peak} MB"), "200 MB", peak <= 200),
        None => table.note(work, "skipped, since GNU time is not installed"),
    }
}

/// Nobody knows whether each number leaves Collatz's loop, and a sum of cubes is as hard.
fn undecided(table: &mut Table) {
    let collatz = "p(n) -> p(n / 2) if n % 2 == 0\np(n) -> p(3 * n + 1) if n % 2 == 1 and n > 1";
    let transitions = [
        ("begin", "i", "p", "i(n) -> p(n)"),
        ("step", "p", "p", collatz),
        ("stop", "p", "o", "p(1) -> o(1)"),
    ];
    let cubes = "i(a, b, c) -> o(0) if a * a * a + b * b * b != c * c * c";
    let hard = [
        nets::net("", &["i", "p", "o"].map(|id| (id, "1..")), &transitions),
        nets::single("color N = 1..1000000", ["(N, N, N)", "0"], cubes),
    ];
    let (folder, target) = (tempfile::tempdir().unwrap(), Duration::from_secs(3));
    for (name, text) in ["an infinite", "a finite"].into_iter().zip(hard) {
        let (file, text) = (folder.path().join("hard.pnml"), nets::in_version_2(&text));
        std::fs::write(&file, &text).unwrap();
        assert_eq!(crate::support::check(text)["data"], "undecided");
        let time = time_of_check(&file);
        table.row(
            &format!("`undecided` on {name} color"),
            &ms(time),
            &ms(target),
            time <= target,
        );
    }
}

pub fn measure(table: &mut Table) {
    business(table);
    undecided(table);
    commands(table, "insurance-claim.pnml", 10, Duration::from_millis(20));
    commands(
        table,
        "insurance-claim.pnml",
        1_000_000,
        Duration::from_secs(1),
    );
    commands(
        table,
        "insurance-claim-extended.pnml",
        1_000_000,
        Duration::from_secs(1),
    );
    hover(table);
}
