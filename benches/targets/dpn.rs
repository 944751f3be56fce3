//! The targets of Data Petri nets.

use std::path::Path;
use std::process::Command;
use std::time::Duration;

use crate::support::{BINARY, check, corpus};
use crate::table::{Table, ms, peak_megabytes, percentile, side_by_side};

fn time(file: &Path) -> Duration {
    side_by_side(3, [Command::new(BINARY).arg("check").arg(file)])[0]
}

fn row(table: &mut Table, work: &str, time: Duration, target: Duration) {
    table.row(work, &ms(time), &ms(target), time <= target);
}

/// Collatz's problem, which no method decides.
const ENDLESS: &str = r#"<pnml><net id="collatz"><place id="i"/><place id="p"/><place id="o"/>
    <transition id="start" guard="x' > 0"/><transition id="stop" guard="x == 1"/>
    <transition id="step" guard="2 * x' == x || x % 2 == 1 and x' == 3 * x + 1"/>
    <arc source="i" target="start"/><arc source="start" target="p"/>
    <arc source="p" target="step"/><arc source="step" target="p"/>
    <arc source="p" target="stop"/><arc source="stop" target="o"/>
    <variables><variable type="Integer"><name>x</name></variable></variables></net></pnml>"#;

pub fn measure(table: &mut Table) {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("collatz.pnml");
    std::fs::write(&file, ENDLESS).unwrap();
    assert_eq!(check(ENDLESS)["data"], "undecided");
    row(
        table,
        "a Data Petri net that stays undecided",
        time(&file),
        Duration::from_secs(3),
    );
    if let Some(peak) = peak_megabytes(&["check"], &file) {
        table.note("memory of that `check`", &format!("{peak} MB"));
    }
    if std::env::var_os("PNML_CORPUS").is_none() {
        return table.note(
            "public Data Petri nets",
            "skipped, since PNML_CORPUS is not set",
        );
    }
    let rows = corpus::table("dpn");
    let times: Vec<Duration> = rows
        .iter()
        .map(|row| time(&corpus::folder().join(&row["file"])))
        .collect();
    let work = format!("nine in ten of {} public Data Petri nets", times.len());
    row(
        table,
        &work,
        percentile(&times, 0.9),
        Duration::from_millis(50),
    );
    row(
        table,
        "the slowest of them",
        percentile(&times, 1.0),
        Duration::from_secs(2),
    );
}
