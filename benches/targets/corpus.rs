//! `check` on the corpus, beside other tools.

use std::collections::BTreeMap;
use std::ffi::OsStr;
use std::process::Command;

use crate::support::corpus::{Row, rows};
use crate::support::{BINARY, project_file};
use crate::table::{Table, ms, side_by_side};

/// pm4py takes every n-th net that it can decide at all: it wants a single end place.
const PM4PY_STRIDE: usize = 4;

pub fn check(files: impl IntoIterator<Item = impl AsRef<OsStr>>) -> Command {
    let mut command = Command::new(BINARY);
    command.args(["check", "--format", "json"]).args(files);
    command
}

pub fn xmllint(files: impl IntoIterator<Item = impl AsRef<OsStr>>) -> Command {
    let mut command = Command::new("xmllint");
    command.arg("--noout").args(files);
    command
}

fn reports(mut command: Command) -> Vec<serde_json::Value> {
    let output = String::from_utf8(command.output().unwrap().stdout).unwrap();
    output
        .lines()
        .map(|line| serde_json::from_str(line).unwrap())
        .collect()
}

fn paths(rows: &[Row]) -> impl Iterator<Item = &std::path::PathBuf> {
    rows.iter().map(|row| &row.path)
}

pub fn measure(table: &mut Table) {
    for (prefix, target) in [("industrial/ibm/", 0.5), ("large/wf4000-3", 10.0)] {
        let work = format!("`check` on `{}`", prefix.trim_end_matches('/'));
        let rows = rows(prefix);
        let mut one_thread = check(paths(&rows));
        one_thread.env("RAYON_NUM_THREADS", "1");
        let [ours, alone, theirs] = side_by_side(
            9,
            [
                &mut check(paths(&rows)),
                &mut one_thread,
                &mut xmllint(paths(&rows)),
            ],
        );
        let ratio = ours.div_duration_f64(theirs);
        let on_one = if rows.len() > 1 {
            format!("; {:.2}× on one thread", alone.div_duration_f64(theirs))
        } else {
            String::new()
        };
        table.row(
            &work,
            &format!("{}, {ratio:.2}× xmllint{on_one}", ms(ours)),
            &format!("≤ {target}×"),
            ratio <= target,
        );
    }
}

pub fn against_pm4py(table: &mut Table) {
    let work = "`check` against pm4py's `check_soundness`";
    let (python, mut sample) = (crate::support::python(), rows("industrial/ibm/"));
    sample.retain(|row| {
        row.verdict != "not-workflow"
            && crate::support::net::Net::from_pnml(&row.text())
                .sinks()
                .len()
                == 1
    });
    let sample: Vec<Row> = sample.into_iter().step_by(PM4PY_STRIDE).collect();
    let mut pm4py = Command::new(python);
    pm4py
        .arg(project_file("benches/targets/time_pm4py.py"))
        .args(paths(&sample));
    let theirs = reports(pm4py);
    let (finished, theirs): (Vec<Row>, Vec<_>) = sample
        .into_iter()
        .zip(theirs)
        .filter(|(_, report)| !report["verdict"].is_null())
        .unzip();
    let same = reports(check(paths(&finished)))
        .iter()
        .zip(&theirs)
        .filter(|(ours, theirs)| ours["verdict"] == theirs["verdict"])
        .count();
    let seconds: f64 = theirs
        .iter()
        .map(|report| report["seconds"].as_f64().unwrap())
        .sum();
    let [ours] = side_by_side(9, [&mut check(paths(&finished))]);
    let ratio = seconds / ours.as_secs_f64();
    let measured = format!(
        "{} against {seconds:.1} s, {ratio:.0}× faster; {same} of {} verdicts the same",
        ms(ours),
        finished.len()
    );
    table.row(
        work,
        &measured,
        "≥ 500×, all the same",
        ratio >= 500.0 && same == finished.len(),
    );
}

/// In the form of Table 2 of Esparza and Hoffmann, whose reading of several ends is `all`.
pub fn by_class(_: &mut Table) {
    let rows = rows("industrial/");
    let mut command = check(paths(&rows));
    command.args(["--ends", "all"]);
    let mut classes: BTreeMap<(bool, bool, bool), Vec<[f64; 4]>> = BTreeMap::new();
    for report in reports(command)
        .iter()
        .filter(|report| !report["rules"].is_null())
    {
        let sum = |value: &serde_json::Value, fields: &[&str]| {
            fields
                .iter()
                .map(|field| value[field].as_f64().unwrap())
                .sum::<f64>()
        };
        let (nodes, is_free_choice) = (["places", "transitions"], report["freeChoice"] == true);
        let left = if report["verdict"] == "sound" && is_free_choice {
            0.0
        } else {
            sum(&report["residual"], &nodes)
        };
        let class = (
            !is_free_choice,
            report["cyclic"] == true,
            is_free_choice && report["verdict"] != "sound",
        );
        let steps = sum(&report["rules"], &["merge", "iteration", "shortcut"]);
        classes.entry(class).or_default().push([
            sum(report, &nodes[..1]),
            sum(report, &nodes[1..]),
            steps,
            100.0 - 100.0 * left / sum(report, &nodes),
        ]);
    }
    println!(
        "\n| class | nets | places | transitions | rule applications | reduced by \
         |\n|---|---|---|---|---|---|"
    );
    for ((not_free, cyclic, unsound), nets) in classes {
        let column = |index: usize| {
            let mut values: Vec<f64> = nets.iter().map(|net| net[index]).collect();
            values.sort_by(f64::total_cmp);
            (
                values.iter().sum::<f64>() / values.len() as f64,
                values[values.len() / 2],
                values[values.len() - 1],
            )
        };
        let spread =
            |(mean, median, most): (f64, f64, f64)| format!("{mean:.1} / {median} / {most}");
        let kind = if not_free {
            "not free choice"
        } else {
            ["free choice, sound", "free choice, unsound"][usize::from(unsound)]
        };
        let shape = if cyclic { "cyclic" } else { "acyclic" };
        println!(
            "| {shape}, {kind} | {} | {} | {} | {:.1} | {:.1}% |",
            nets.len(),
            spread(column(0)),
            spread(column(1)),
            column(2).0,
            column(3).0
        );
    }
}
