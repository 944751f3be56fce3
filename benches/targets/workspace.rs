//! A workspace of all the industrial nets, with one more file open and being edited.

use std::collections::HashSet;
use std::time::{Duration, Instant};

use serde_json::{Value, json};

use crate::support::corpus::{folder, rows};
use crate::support::lsp::{Client, URI, file_uri, range};
use crate::support::net::Net;
use crate::support::run_in;
use crate::table::{Table, ms, percentile, timed};

const RUNS: usize = 5;
const ALL_PROBLEMS: Duration = Duration::from_secs(3);
const VERDICT: Duration = Duration::from_millis(10);
/// Several times as fast as anyone types.
const BETWEEN_EDITS: Duration = Duration::from_millis(20);

/// The files in which the command finds more than hints.
fn files_with_problems() -> HashSet<String> {
    let output = run_in(&folder(), &["check", "--format", "json", "industrial"]);
    let has_problem = |report: &&Value| {
        let all = report["diagnostics"].as_array().unwrap();
        all.iter().any(|found| found["severity"] != "hint")
    };
    let uri = |report: &Value| file_uri(&folder().join(report["file"].as_str().unwrap()));
    output
        .json_lines()
        .iter()
        .filter(has_problem)
        .map(uri)
        .collect()
}

/// Returns the time from the server's start to the last problem, and adds that of each edit.
fn run(text: &str, mut awaited: HashSet<String>, edits: &mut Vec<Duration>) -> Duration {
    // An arc is added and taken away in turn, so each edit needs a new analysis.
    let net = Net::from_pnml(text);
    let is_inner = |place: &usize| !net.sources().contains(place) && !net.sinks().contains(place);
    let place = &net.places[(0..net.places.len()).find(is_inner).unwrap()];
    let transition = net.transitions.last().unwrap();
    let arc = format!("<arc id=\"new\" source=\"{transition}\" target=\"{place}\"/>");
    let at = text.rfind("<arc ").unwrap();
    let longer = [&text[..at], &arc, &text[at..]].concat();
    let changes = [
        json!([{"range": range(text, at, at), "text": arc}]),
        json!([{"range": range(&longer, at, at + arc.len()), "text": ""}]),
    ];

    let start = Instant::now();
    let mut client = Client::exactly(json!({
        "rootUri": file_uri(&folder().join("industrial")),
        "capabilities": {"textDocument": {"publishDiagnostics": {"relatedInformation": true}}},
        "initializationOptions": {"check": {"delay": 0}},
    }));
    client.open(URI, text);
    client.diagnostics(URI);
    for change in changes.iter().cycle() {
        let next_edit = Instant::now() + BETWEEN_EDITS;
        while let Some(message) = client.message_before(next_edit) {
            awaited.remove(message["params"]["uri"].as_str().unwrap_or_default());
        }
        if awaited.is_empty() {
            break;
        }
        assert!(
            start.elapsed() < 40 * ALL_PROBLEMS,
            "no problems for {awaited:?}"
        );
        edits.push(timed(|| {
            client.send_changes(URI, change.clone());
            client.diagnostics(URI);
        }));
    }
    start.elapsed()
}

pub fn measure(table: &mut Table) {
    let nets = rows("industrial/");
    let largest = nets
        .iter()
        .filter(|row| row.file.starts_with("industrial/ibm/") && row.verdict != "not-workflow")
        .max_by_key(|row| {
            row.places.parse::<usize>().unwrap() + row.transitions.parse::<usize>().unwrap()
        });
    let (text, expected) = (largest.unwrap().text(), files_with_problems());
    let mut edits = Vec::new();
    let runs = [(); RUNS].map(|()| run(&text, expected.clone(), &mut edits));
    let time = percentile(&runs, 0.5);
    table.row(
        &format!(
            "all problems of a workspace with the {} industrial nets",
            nets.len()
        ),
        &format!("{}, in {} files", ms(time), expected.len()),
        &format!("≤ {}", ms(ALL_PROBLEMS)),
        time <= ALL_PROBLEMS,
    );
    let (usual, slowest) = (percentile(&edits, 0.95), percentile(&edits, 1.0));
    table.row(
        "changed arc to verdict meanwhile, largest IBM net",
        &format!(
            "95th percentile {}, slowest of {}: {}",
            ms(usual),
            edits.len(),
            ms(slowest)
        ),
        &format!("≤ {}", ms(VERDICT)),
        usual <= VERDICT,
    );
}
