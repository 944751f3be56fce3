//! The released commands, flags, exit statuses and JSON fields.

use serde_json::{Value, json};

use crate::support::net::Net;
use crate::support::shapes::hard_to_search;
use crate::support::{Output, check_all, check_with, example, project_file, run_in};
use crate::{assert_includes, released, released_schema};

fn run(arguments: &str) -> Output {
    let arguments: Vec<&str> = arguments.split(' ').collect();
    run_in(&project_file("examples"), &arguments)
}

/// `check-examples.jsonl` leaves out what may improve: messages, ranges, traces and rule counts.
#[test]
fn the_examples_get_the_released_reports() {
    let lines = std::fs::read_to_string(released("interface/check-examples.jsonl")).unwrap();
    let expected = lines
        .lines()
        .map(|line| serde_json::from_str(line).unwrap());
    let expected: Vec<Value> = expected.collect();
    let files = expected
        .iter()
        .map(|report| report["file"].as_str().unwrap());
    let files = files.collect::<Vec<&str>>().join(" ");
    let assert_valid = released_schema("check");
    for flags in ["--format json", "--format json --ends any"] {
        let reports = run(&format!("check {flags} {files}")).json_lines();
        assert_eq!(reports.len(), expected.len());
        for (today, released) in reports.iter().zip(&expected) {
            assert_valid(today);
            assert_includes(today, released);
        }
    }
}

#[test]
fn each_verdict_and_kind_of_witness_keeps_its_name() {
    let cases = [
        ("a: i -> o; b: j -> o", "not-workflow", None),
        (
            "a: i -> p o; b: p -> o",
            "unsound",
            Some("improper-completion"),
        ),
        (
            "a: i -> p; b: p -> o; c: i p -> o",
            "unsound",
            Some("dead-transition"),
        ),
        (
            "a: i -> p; b: p -> p q; c: p q -> o",
            "unsound",
            Some("unbounded"),
        ),
        (
            "a: i -> p; b: i -> p q; c: p -> p; d: p q -> o",
            "unsound",
            Some("livelock"),
        ),
    ];
    let nets = cases.map(|(sketch, ..)| Net::sketch(sketch).to_pnml());
    let assert_valid = released_schema("check");
    for (report, (_, verdict, kind)) in check_all(nets, &[]).iter().zip(cases) {
        assert_valid(report);
        let witness = kind.map(|kind| json!({"kind": kind}));
        assert_includes(report, &json!({"verdict": verdict, "witness": witness}));
    }
    let invalid = check_with("<", &[]);
    assert_valid(&invalid);
    assert_includes(&invalid, &json!({"verdict": "invalid", "net": null}));
}

#[test]
fn each_flag_of_the_analysis_keeps_its_effect() {
    let hard = hard_to_search(30).to_pnml();
    let (two_ends, colored) = (example("two-ends.pnml"), example("insurance-claim.pnml"));
    let assert_valid = released_schema("check");
    for (text, flag, expected) in [
        (
            &two_ends,
            "--ends=all",
            json!({"verdict": "unsound", "ends": "all"}),
        ),
        (&hard, "--max-states=1", json!({"verdict": "undecided"})),
        (&hard, "--max-memory=0", json!({"verdict": "undecided"})),
        (&colored, "--max-nodes=1", json!({"data": "undecided"})),
    ] {
        let report = check_with(text, &[flag]);
        assert_valid(&report);
        assert_includes(&report, &expected);
    }
}

#[test]
fn each_command_keeps_its_flags_and_its_exit_statuses() {
    let shared = "--ends any --max-states 100000 --max-memory 100 --max-nodes 10000000";
    for (arguments, status) in [
        ("check two-ends.pnml --format text", 0),
        ("check two-ends.pnml --format sarif", 0),
        ("check guard-gap.pnml", 1),
        ("check missing.pnml", 2),
        ("reduce choice-then-join.pnml --steps", 0),
        ("reduce ../LICENSE", 1),
        ("reduce missing.pnml", 2),
        ("summary two-ends.pnml --format text", 0),
        ("summary ../LICENSE", 1),
        ("summary insurance-claim.pnml --input Nonsense", 2),
    ] {
        let output = run(&format!("{arguments} {shared}"));
        assert_eq!(output.code, status, "{arguments}: {}", output.stderr);
        assert!(!output.stderr.contains("Usage:"), "{}", output.stderr);
    }
    assert!(run("--version").stdout.starts_with("pnml-lsp "));
}

#[test]
fn reduce_keeps_both_spellings_of_its_output() {
    let folder = tempfile::tempdir().unwrap();
    let net = project_file("examples/two-ends.pnml");
    for flag in ["-o", "--output"] {
        let arguments = ["reduce", net.to_str().unwrap(), flag, "out", "--steps"];
        assert!(run_in(folder.path(), &arguments).stdout.starts_with("1. "));
        let out = folder.path().join("out");
        let written = std::fs::read_to_string(&out).unwrap();
        assert_eq!(written, run("reduce two-ends.pnml").stdout);
        std::fs::remove_file(out).unwrap();
    }
}

#[test]
fn a_summary_keeps_its_fields() {
    let assert_valid = released_schema("summary");
    let pair = |input: Value, output: Value| json!({"in": input, "out": output});
    let accepted = json!({"in": null, "out": {"accepted": null}, "ends": ["accepted"]});
    for (arguments, count, truncated, first) in [
        (
            "insurance-claim.pnml --limit 1",
            20,
            true,
            pair(json!(["A", 1]), json!(["A", 1])),
        ),
        (
            "insurance-claim.pnml --input (B,4)",
            1,
            false,
            pair(json!(["B", 4]), json!(["B", 2])),
        ),
        ("two-ends.pnml --limit 1", 2, true, accepted),
    ] {
        let summary = &run(&format!("summary --format json {arguments}")).json_lines()[0];
        assert_valid(summary);
        assert_includes(summary, &json!({"count": count, "truncated": truncated}));
        assert_eq!(summary["pairs"], json!([first]));
    }
}
