//! The targets of the code actions and of `reduce`.

use std::process::Command;
use std::time::Duration;

use serde_json::{Value, json};

use crate::support::lsp::{Client, URI, range};
use crate::support::shapes::{SHAPES, shape};
use crate::support::{BINARY, corpus};
use crate::table::{Table, ms, percentile, side_by_side, timed};

/// The protocol's kinds of trigger: the editor asks by itself for its lightbulb, or the user asks.
const AUTOMATIC: u8 = 2;
const INVOKED: u8 = 1;
/// Each request is timed this often, and its fastest counts, since nothing of it is cached.
const RUNS: usize = 2;

pub fn measure(table: &mut Table) {
    lists(
        table,
        "the lightbulb's first answer",
        AUTOMATIC,
        Duration::from_millis(50),
    );
    lists(
        table,
        "list of actions with all repairs",
        INVOKED,
        Duration::from_millis(500),
    );
    whole_nets(table);
}

/// The slowest list of each industrial net: at each of its faults, or else at its first transition.
fn lists(table: &mut Table, what: &str, trigger: u8, target: Duration) {
    let work = format!("{what}, each industrial net");
    let rows = corpus::rows("industrial");
    let capabilities =
        json!({"textDocument": {"codeAction": {"resolveSupport": {"properties": ["edit"]}}}});
    let mut client = Client::with(capabilities, json!({"check": {"delay": 0}}));
    let mut times = Vec::new();
    for row in &rows {
        let (uri, text) = (format!("{URI}{}", times.len()), row.text());
        client.open(&uri, &text);
        let is_error = |diagnostic: &Value| diagnostic["severity"] == 1;
        let found = client.diagnostics_until(&uri, |all| {
            row.verdict == "sound" || all.iter().any(is_error)
        });
        let first = text.find("<transition ").unwrap();
        let faults = found
            .iter()
            .filter(|found| is_error(found))
            .map(|fault| fault["range"].clone());
        let time = |range: Value| {
            let params = json!({"textDocument": {"uri": uri}, "range": range, "context": {"diagnostics": [], "triggerKind": trigger}});
            (0..RUNS)
                .map(|_| timed(|| _ = client.request("textDocument/codeAction", params.clone())))
                .min()
        };
        times.push((
            faults
                .chain([range(&text, first, first)])
                .filter_map(time)
                .max()
                .unwrap(),
            &*row.file,
        ));
        client.close(&uri);
        client.backlog.clear();
    }
    let [median, most, (slowest, file)] = [0.5, 0.99, 1.0].map(|share| percentile(&times, share));
    let measured = format!(
        "median {}, 99% {}, slowest {} ({file})",
        ms(median.0),
        ms(most.0),
        ms(slowest)
    );
    table.row(&work, &measured, &ms(target), slowest <= target);
}

fn whole_nets(table: &mut Table) {
    let folder = tempfile::tempdir().unwrap();
    for &(name, build) in SHAPES {
        let [mut small, mut large] = [10_000, 100_000].map(|nodes| {
            let path = folder.path().join(format!("{nodes}.pnml"));
            std::fs::write(&path, shape(build, nodes, None).to_pnml()).unwrap();
            let mut command = Command::new(BINARY);
            command.arg("reduce").arg(path);
            assert!(command.output().unwrap().status.success(), "{name}");
            command
        });
        let [small, large] = side_by_side(3, [&mut small, &mut large]);
        let growth = large.as_secs_f64() / small.as_secs_f64();
        let measured = format!("{}, {growth:.1} times that of 10,000", ms(large));
        table.row(
            &format!("`reduce`, {name} of 100,000 nodes"),
            &measured,
            "at most 20 times",
            growth <= 20.0,
        );
    }
}
