//! The server's answers, timed at the client's end of the protocol.

use std::time::Duration;

use serde_json::{Value, json};

use crate::support::corpus::rows;
use crate::support::lsp::{Client, URI, position, range};
use crate::support::net::Net;
use crate::support::shapes::{SHAPES, hard_to_search, shape};
use crate::table::{Table, ms, percentile, timed};

fn nested(nodes: usize) -> String {
    shape(
        SHAPES
            .iter()
            .find(|shape| shape.0 == "deep nesting")
            .unwrap()
            .1,
        nodes,
        None,
    )
    .to_pnml()
}

/// Sends one change and waits for the diagnostics that follow it.
fn round_trip(client: &mut Client, range: &Value, text: &str) -> Duration {
    let time = timed(|| {
        client.send_changes(URI, json!([{"range": range, "text": text}]));
        client.diagnostics(URI);
    });
    client.backlog.clear();
    time
}

/// Adds an arc between random nodes and takes it away again. Only the changes after which the net
/// is a workflow net count, since the others need no analysis.
fn arc_changes(text: &str, rounds: usize) -> Duration {
    let (net, rng) = (Net::from_pnml(text), &mut fastrand::Rng::with_seed(1));
    let (at, sinks, source) = (text.rfind("<arc ").unwrap(), net.sinks(), net.sources()[0]);
    let mut client = Client::start();
    client.open(URI, text);
    client.diagnostics(URI);
    let (start, mut times) = (position(text, at), Vec::new());
    while times.len() < rounds {
        let place = rng.usize(..net.places.len());
        let mut ends = [
            &net.places[place],
            &net.transitions[rng.usize(..net.transitions.len())],
        ];
        if place == source || sinks.contains(&place) {
            continue;
        }
        rng.shuffle(&mut ends);
        let arc = format!(
            "<arc id=\"new\" source=\"{}\" target=\"{}\"/>",
            ends[0], ends[1]
        );
        let end = json!({"line": start["line"], "character": start["character"].as_u64().unwrap() + arc.encode_utf16().count() as u64});
        times.push(round_trip(
            &mut client,
            &json!({"start": start, "end": start}),
            &arc,
        ));
        times.push(round_trip(
            &mut client,
            &json!({"start": start, "end": end}),
            "",
        ));
    }
    percentile(&times, 0.95)
}

fn verdicts(table: &mut Table) {
    let mut row = |work: String, text: &str, target: u64| {
        let time = arc_changes(text, 400);
        table.row(
            &work,
            &format!("95th percentile {}", ms(time)),
            &format!("≤ {target} ms"),
            time <= Duration::from_millis(target),
        );
    };
    for (folder, name) in [("industrial/ibm/", "IBM"), ("industrial/sap/", "SAP")] {
        let nodes = |row: &crate::support::corpus::Row| {
            row.places.parse::<usize>().unwrap() + row.transitions.parse::<usize>().unwrap()
        };
        if let Some(largest) = rows(folder)
            .into_iter()
            .filter(|row| row.verdict != "not-workflow")
            .max_by_key(nodes)
        {
            row(
                format!(
                    "changed arc to verdict, largest {name} net ({} nodes)",
                    nodes(&largest)
                ),
                &largest.text(),
                5,
            );
        }
    }
    row(
        "changed arc to verdict, 10,000 nodes".to_owned(),
        &nested(10_000),
        30,
    );
}

fn renaming(table: &mut Table) {
    let text = nested(100_000).replace(
        "<place id=\"p1000\"/>",
        "<place id=\"p1000\"><name><text>Name</text></name></place>",
    );
    let at = text.find("Name<").unwrap();
    let first_letter = range(&text, at, at + 1);
    let mut client = Client::start();
    // Written out beforehand, so that the client's own work is not counted as opening.
    let params =
        json!({"textDocument": {"uri": URI, "languageId": "pnml", "version": 1, "text": text}});
    let open = Client::frame(json!({"method": "textDocument/didOpen", "params": params}));
    let opens = (0..5).map(|_| {
        client.close(URI);
        client.wait_for(|message| message["params"] == json!({"uri": URI, "diagnostics": []}));
        client.files.insert(URI.to_owned(), (String::new(), 1));
        timed(|| {
            client.send_frame(&open);
            client.diagnostics(URI);
        })
    });
    let opening = percentile(&opens.collect::<Vec<_>>(), 0.5);
    let edits: Vec<Duration> = (0..50)
        .map(|_| round_trip(&mut client, &first_letter, "Ab"))
        .collect();
    let (edit, ratio) = (
        percentile(&edits, 0.5),
        opening.div_duration_f64(percentile(&edits, 0.5)),
    );
    let measured = format!("{} against {}, {ratio:.0}× faster", ms(edit), ms(opening));
    table.row(
        "changed name at 100,000 nodes, against opening",
        &measured,
        "≥ 20×",
        ratio >= 20.0,
    );
}

fn while_busy(table: &mut Table) {
    let mut client = Client::with(
        json!({}),
        json!({"search": {"maxStates": 4_000_000_000u64, "maxMemory": 4000}}),
    );
    let text = hard_to_search(40).to_pnml();
    client.open(URI, &text);
    for (feature, offset) in [
        ("hover", text.find("set7\"").unwrap()),
        ("completion", text.rfind("source=\"").unwrap() + 8),
    ] {
        let ask = |_| {
            timed(|| {
                assert!(
                    !client
                        .request_at(&format!("textDocument/{feature}"), URI, offset, json!({}))
                        .is_null()
                )
            })
        };
        let slowest = (0..100).map(ask).max().unwrap();
        let work = format!("{feature} while a long analysis runs");
        table.row(
            &work,
            &format!("slowest of 100: {}", ms(slowest)),
            "≤ 20 ms",
            slowest <= Duration::from_millis(20),
        );
    }
}

/// In MB, on Linux.
fn resident(client: &Client) -> Option<f64> {
    let status = std::fs::read_to_string(format!("/proc/{}/status", client.child.id())).ok()?;
    Some(
        status
            .split_once("VmRSS:")?
            .1
            .split_whitespace()
            .next()?
            .parse::<f64>()
            .ok()?
            / 1024.0,
    )
}

/// Compares the memory after the first fifth of the rounds with that after all of them.
fn stays_flat(
    table: &mut Table,
    work: &str,
    client: &mut Client,
    rounds: usize,
    mut round: impl FnMut(&mut Client, usize),
) {
    (0..rounds / 5).for_each(|number| round(client, number));
    let early = resident(client);
    (rounds / 5..rounds).for_each(|number| round(client, number));
    match early.zip(resident(client)) {
        Some((early, late)) => table.row(
            work,
            &format!("{early:.1} MB after a fifth, {late:.1} MB at the end"),
            "flat",
            late <= early * 1.1 + 1.0,
        ),
        None => table.note(work, "skipped: there is no /proc"),
    }
}

fn memory(table: &mut Table) {
    let (text, mut client) = (nested(1000), Client::start());
    let at = text.rfind("target=\"p").unwrap() + 9;
    let first_digit = range(&text, at, at + 1);
    client.open(URI, &text);
    stays_flat(
        table,
        "10,000 edits",
        &mut client,
        10_000,
        |client, number| {
            round_trip(client, &first_digit, &(1 + number % 5).to_string());
        },
    );
    stays_flat(
        table,
        "1,000 open-close cycles",
        &mut client,
        1000,
        |client, number| {
            let uri = format!("file:///net{number}.pnml");
            client.open(&uri, &text);
            client.diagnostics(&uri);
            client.close(&uri);
            client.backlog.clear();
        },
    );
}

pub fn measure(table: &mut Table) {
    verdicts(table);
    renaming(table);
    while_busy(table);
    memory(table);
}
