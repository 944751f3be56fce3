//! `--ends`, and how the output says what a verdict is about.

use serde_json::json;

use crate::support::net::Net;
use crate::support::{check_with, run_on};

fn two_ends() -> String {
    Net::sketch("yes: i -> accepted; no: i -> rejected").to_pnml()
}

/// The same net, which declares that only one of its ends is proper.
fn one_declared_end() -> String {
    let marking = r#"<marking><place idref="accepted"><text>1</text></place></marking>"#;
    let declaration = format!("<finalmarkings>{marking}</finalmarkings></net>");
    two_ends().replace("</net>", &declaration)
}

#[test]
fn the_json_says_which_ends_the_verdict_is_about() {
    for (text, flags, expected) in [
        (two_ends(), &[][..], json!(["sound", "any", false])),
        (
            two_ends(),
            &["--ends=all"],
            json!(["unsound", "all", false]),
        ),
        (
            two_ends(),
            &["--ends=one"],
            json!(["not-workflow", null, false]),
        ),
        (one_declared_end(), &[], json!(["unsound", null, true])),
        (
            one_declared_end(),
            &["--ends=auto"],
            json!(["unsound", null, true]),
        ),
        (
            one_declared_end(),
            &["--ends=any"],
            json!(["sound", "any", false]),
        ),
        ("<".to_owned(), &[], json!(["invalid", null, null])),
    ] {
        let report = check_with(text, flags);
        let found = json!([report["verdict"], report["ends"], report["asMarked"]]);
        assert_eq!(found, expected, "{flags:?}");
    }
}

#[test]
fn a_caveat_follows_the_verdict_and_does_not_fail_the_run() {
    let text = two_ends();
    for (ends, line) in [
        ("auto", "net.pnml: sound, 2 undeclared ends ("),
        ("any", "net.pnml: sound ("),
    ] {
        let files = [("net.pnml", text.as_bytes())];
        let output = run_on(&files, &["check", "net.pnml", "--ends", ends]);
        assert!(output.stdout.contains(line), "{}", output.stdout);
        assert_eq!(output.code, 0);
    }
}
