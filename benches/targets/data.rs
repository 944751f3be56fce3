//! The targets of the data.

use std::process::Command;
use std::time::Duration;

use serde_json::json;

use crate::support::lsp::{Client, URI};
use crate::support::{BINARY, example};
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

pub fn measure(table: &mut Table) {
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
