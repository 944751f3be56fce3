//! What is said of nets that are not workflow nets.

use serde_json::Value;

use crate::support::net::Net;
use crate::support::{check, check_with, codes, diagnostics};

fn repeated(line: impl Fn(usize) -> String) -> Value {
    let lines: String = (0..150).map(line).collect();
    check(Net::sketch(&format!("work: i -> o; {lines}")).to_pnml())
}

fn message(diagnostic: &Value) -> &str {
    diagnostic["message"].as_str().unwrap()
}

#[test]
fn one_fault_gets_one_diagnostic_with_a_count() {
    let starts = repeated(|n| format!("t{n}: s{n} -> o;"));
    assert_eq!(codes(&starts), ["several-sources"]);
    let said = message(&starts["diagnostics"][0]);
    assert!(
        said.contains("151 start places") && said.contains("147 more"),
        "{said}"
    );

    let loose = repeated(|n| format!("t{n}: ->;"));
    assert_eq!(codes(&loose), ["unconnected-node"]);
    assert!(message(&loose["diagnostics"][0]).starts_with("150 nodes are not connected"));
}

#[test]
fn a_list_that_is_cut_off_says_so() {
    let last = |report: &Value, severity| {
        message(diagnostics(report, severity).last().unwrap()).to_owned()
    };
    let dead_ends = repeated(|n| format!("t{n}: i ->;"));
    assert_eq!(codes(&dead_ends), ["dead-end"; 10]);
    assert!(last(&dead_ends, "error").contains("not shown: 140 more such parts"));

    let deadlocks = repeated(|n| {
        format!("go{n}: i -> c{n}; l{n}: c{n} -> p{n}; r{n}: c{n} -> q{n}; j{n}: p{n} q{n} -> o;")
    });
    assert!(last(&deadlocks, "error").contains("the list of faults stops here"));

    let choices =
        repeated(|n| format!("go{n}: i -> p{n} q{n}; a{n}: p{n} q{n} -> o; b{n}: p{n} -> p{n};"));
    assert!(last(&choices, "hint").contains("not shown: 130 more such choices"));
}

#[test]
fn a_cyclic_system_gets_one_note_that_points_to_inspect() {
    let report = check(Net::sketch("on: dark -> lit; off: lit -> dark").to_pnml());
    assert_eq!(report["verdict"], "not-workflow");
    let [note] = &report["diagnostics"].as_array().unwrap()[..] else {
        panic!("{report}")
    };
    assert_eq!(note["severity"], "information");
    assert!(message(note).contains("pnml-lsp inspect"));
}

#[test]
fn a_reset_arc_does_not_stop_a_place_from_being_the_end() {
    for ends in ["auto", "any", "all", "one"] {
        let verdict = |sketch| {
            check_with(Net::sketch(sketch).to_pnml(), &["--ends", ends])["verdict"].clone()
        };
        assert_eq!(verdict("a: i -> p; b: p -> o; abort: p ~o -> o"), "sound");
        // The case has ended once while `p` still has its token.
        assert_eq!(verdict("a: i -> p o; abort: p ~o -> o"), "unsound");
    }
}
