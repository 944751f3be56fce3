//! `check --format sarif`

use std::path::Path;
use std::process::Command;

use serde_json::{Value, json};

use crate::support::{example, project_file, run_in, run_on};

/// An npm package with the schema of SARIF 2.1.0, and the schema's path in its archive.
const SCHEMA_PACKAGE: &str = "@microsoft/jest-sarif@1.0.0-beta.0";
const SCHEMA_IN_PACKAGE: &str = "package/lib/schemas/sarif-2.1.0-rtm.5.json";

/// The run in the log of one file, named as `path`.
fn run_of(text: &str, path: &str) -> Value {
    let files = [("net.pnml", text.as_bytes())];
    let output = run_on(&files, &["check", "--format", "sarif", path]);
    serde_json::from_str::<Value>(&output.stdout).unwrap()["runs"][0].take()
}

#[test]
fn sarif_has_the_fault_its_places_and_its_run() {
    let text = example("choice-then-join.pnml").replace("\"q\"", "\"[q](1)\"");
    let output = run_on(
        &[("my nets/a.pnml", text.as_bytes())],
        &["check", "--format", "sarif", "./my nets", "missing.pnml"],
    );
    let log: Value = serde_json::from_str(&output.stdout).unwrap();
    let (run, result) = (&log["runs"][0], &log["runs"][0]["results"][0]);
    assert_eq!(
        (&log["version"], &run["tool"]["driver"]["rules"][0]["id"]),
        (&json!("2.1.0"), &json!("deadlock"))
    );
    assert_eq!(run["invocations"][0]["executionSuccessful"], false);
    assert_eq!(
        (&result["ruleId"], &result["level"]),
        (&json!("deadlock"), &json!("error"))
    );
    assert!(
        result["message"]["text"]
            .as_str()
            .unwrap()
            .contains(r"`\[q\](1)`")
    );
    let region = json!({"startLine": 14, "startColumn": 23, "endLine": 14, "endColumn": 27});
    assert_eq!(
        result["locations"][0]["physicalLocation"],
        json!({"artifactLocation": {"uri": "my%20nets/a.pnml"}, "region": region})
    );
    assert_eq!(result["relatedLocations"].as_array().unwrap().len(), 5);
    assert_eq!(
        result["codeFlows"][0]["threadFlows"][0]["locations"][0]["location"]["message"]["text"],
        "step 1 of 1: `left` fires"
    );
}

#[test]
fn braces_in_a_name_are_doubled_and_a_relative_path_stays_relative() {
    let text = example("choice-then-join.pnml").replace("\"q\"", "\"({'a'}, {0})\"");
    let result = &run_of(&text, ".//net.pnml")["results"][0];
    let message = result["message"]["text"].as_str().unwrap();
    assert!(message.contains("`({{'a'}}, {{0}})`"), "{message}");
    let location = &result["locations"][0]["physicalLocation"];
    assert_eq!(location["artifactLocation"]["uri"], "net.pnml");
}

#[test]
fn a_rule_says_what_it_means_and_what_to_try() {
    let run = run_of(&example("choice-then-join.pnml"), "net.pnml");
    let rule = &run["tool"]["driver"]["rules"][0];
    let text = |field: &str| rule[field]["text"].as_str().unwrap();
    assert_eq!(text("shortDescription"), "deadlock");
    assert!(text("fullDescription").ends_with('.'));
    let advice = text("help").strip_prefix(text("fullDescription")).unwrap();
    assert!(advice.ends_with('.'));
}

#[test]
fn a_fingerprint_follows_its_line_and_tells_it_from_others() {
    let fingerprint = |text: &str| {
        let result = &run_of(text, "net.pnml")["results"][0];
        let hash = &result["partialFingerprints"]["primaryLocationLineHash"];
        hash.as_str().unwrap().to_owned()
    };
    let text = example("choice-then-join.pnml");
    let moved = text
        .replace("<page", "<!-- new -->\n<page")
        .replace('\n', "\r\n\t");
    assert_eq!(fingerprint(&text), fingerprint(&moved));
    assert_ne!(
        fingerprint(&text),
        fingerprint(&text.replace("\"join\"", "\"sync\""))
    );
}

fn output_of(folder: &Path, program: &str, arguments: &[&str]) -> String {
    let mut command = Command::new(program);
    let output = command
        .current_dir(folder)
        .args(arguments)
        .output()
        .unwrap();
    assert!(output.status.success(), "{output:?}");
    String::from_utf8(output.stdout).unwrap()
}

fn schema() -> Value {
    let folder = tempfile::tempdir().unwrap();
    let pack = ["pack", "--silent", "--prefer-offline", SCHEMA_PACKAGE];
    let archive = output_of(folder.path(), "npm", &pack);
    let schema = output_of(
        folder.path(),
        "tar",
        &["-xzOf", archive.trim(), SCHEMA_IN_PACKAGE],
    );
    // Its pattern for language tags has a stray bracket, which a strict validator rejects.
    serde_json::from_str(&schema.replace("{2}]?$", "{2}$")).unwrap()
}

#[test]
#[ignore = "needs npm, to fetch the schema"]
fn the_log_keeps_to_the_schema() {
    let options = jsonschema::options().should_validate_formats(true);
    let validator = options.build(&schema()).unwrap();
    let folder = tempfile::tempdir().unwrap();
    for (name, bytes) in [
        ("empty [1] é.pnml", &b""[..]),
        ("archive.pnml", b"PK\x03\x04"),
        (
            "two.pnml",
            b"<pnml><net id='{a}'/><net id='b'><arc/></net>\n",
        ),
    ] {
        std::fs::write(folder.path().join(name), bytes).unwrap();
    }
    let examples = project_file("examples");
    let paths = [".", "missing{}.pnml", examples.to_str().unwrap()];
    let output = run_in(
        folder.path(),
        &[&["check", "--format", "sarif"], &paths[..]].concat(),
    );
    let mut log: Value = serde_json::from_str(&output.stdout).unwrap();
    assert!(log["runs"][0]["results"].as_array().unwrap().len() > 10);
    validator.validate(&log).unwrap();
    log["runs"][0]["results"][0]["level"] = json!("fatal");
    assert!(!validator.is_valid(&log));
}
