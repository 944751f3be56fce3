//! Every row of the corpus's table of expected results.

use serde_json::Value;

use crate::support::corpus::{Row, folder, rows};
use crate::support::net::Net;
use crate::support::{diagnostics, oracle, run_in};

fn reports(rows: &[Row], ends: &str) -> Vec<Value> {
    let files = rows.iter().map(|row| row.file.as_str());
    let arguments: Vec<&str> = ["check", "--format", "json", "--ends", ends]
        .into_iter()
        .chain(files)
        .collect();
    let reports = run_in(&folder(), &arguments).json_lines();
    assert_eq!(reports.len(), rows.len());
    reports
}

fn holds(prefix: &str, replays: bool) {
    let rows = rows(prefix);
    for ends in ["any", "all"] {
        for (row, report) in rows.iter().zip(reports(&rows, ends)) {
            let verdict = if ends == "any" {
                &row.verdict
            } else {
                &row.verdict_ends_all
            };
            let expected = [
                ("verdict", verdict),
                ("freeChoice", &row.free_choice),
                ("cyclic", &row.cyclic),
                ("places", &row.places),
                ("transitions", &row.transitions),
            ];
            for (field, value) in expected.into_iter().filter(|(_, value)| *value != "-") {
                assert_eq!(
                    report[field].to_string().trim_matches('"'),
                    value,
                    "{field} of {} with ends {ends}",
                    row.file
                );
            }
            assert_ne!(report["verdict"], "invalid", "{}", row.file);
            if replays && row.free_choice == "true" && verdict != "not-workflow" {
                assert_eq!(report["decidedBy"], "reduction", "{}", row.file);
            }
            if replays && verdict != "-" {
                assert_eq!(
                    diagnostics(&report, "error").is_empty(),
                    verdict == "sound",
                    "{}",
                    row.file
                );
            }
            if replays && verdict == "unsound" {
                let outcome = oracle::replay(
                    &Net::from_pnml(&row.text()),
                    ends == "all",
                    &report["witness"],
                );
                assert_eq!(outcome, Ok(()), "{} with ends {ends}", row.file);
            }
        }
    }
}

#[test]
#[ignore = "needs the corpus"]
fn ibm() {
    holds("industrial/ibm/", true);
}

#[test]
#[ignore = "needs the corpus"]
fn sap() {
    holds("industrial/sap/", true);
}

#[test]
#[ignore = "needs the corpus"]
fn unstructured() {
    holds("unstructured/", true);
}

#[test]
#[ignore = "needs the corpus"]
fn large() {
    holds("large/", true);
}

#[test]
#[ignore = "needs the corpus"]
fn files_of_other_tools() {
    holds("tools/", false);
}
