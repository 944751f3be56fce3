//! Files that the release wrote or accepted. Beside each lies what the release made of it.

use std::fs;
use std::path::PathBuf;

use serde_json::json;

use crate::support::{check, codes, run_on};
use crate::{read_json, released};

fn nets() -> Vec<PathBuf> {
    let entries = fs::read_dir(released("files")).unwrap();
    let paths = entries.map(|entry| entry.unwrap().path());
    let nets: Vec<PathBuf> = paths
        .filter(|path| path.extension().unwrap() == "pnml")
        .collect();
    assert_eq!(nets.len(), 6);
    nets
}

fn assert_means_the_same(bytes: &[u8], original: &PathBuf) {
    let report = check(bytes);
    let arguments = ["summary", "net.pnml", "--format", "json"];
    let summary = &run_on(&[("net.pnml", bytes)], &arguments).json_lines()[0];
    let today = json!({
        "verdict": report["verdict"],
        "data": report["data"],
        "pairs": summary["pairs"],
    });
    let expected = read_json(original.with_extension("json"));
    assert_eq!(today, expected, "{original:?}");
    for sign_of_loss in ["ignored-label", "unknown-element", "misplaced-notation"] {
        assert!(!codes(&report).contains(&sign_of_loss), "{report}");
    }
}

#[test]
fn each_file_keeps_its_verdicts_and_its_summary() {
    for path in nets() {
        assert_means_the_same(&fs::read(&path).unwrap(), &path);
    }
}

#[test]
fn each_file_can_be_reduced_again_and_keeps_them() {
    for path in nets() {
        let bytes = fs::read(&path).unwrap();
        let output = run_on(&[("net.pnml", &bytes)], &["reduce", "net.pnml"]);
        assert_eq!(output.code, 0, "{}", output.stderr);
        assert_means_the_same(output.stdout.as_bytes(), &path);
    }
}
