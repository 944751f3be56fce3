//! Concurrent nets that are not free choice, and have too many markings to walk through.

use serde_json::json;

use super::inspect_all;
use crate::support::net::Net;
use crate::support::{check, check_with, oracle};

const TASKS: usize = 40;

/// All tasks share one clerk. `more` adds transitions.
fn one_clerk(more: &str) -> Net {
    let each = |text: &dyn Fn(usize) -> String| (0..TASKS).map(text).collect::<String>();
    Net::sketch(&format!(
        "start: i -> clerk{}; {} finish: clerk{} -> o; {more}",
        each(&|n| format!(" todo{n}")),
        each(&|n| format!("take{n}: todo{n} clerk -> busy{n}; do{n}: busy{n} -> done{n} clerk;")),
        each(&|n| format!(" done{n}")),
    ))
}

#[test]
fn tasks_that_share_a_clerk_are_sound() {
    let text = one_clerk("").to_pnml();
    let report = check(&text);
    assert_eq!(
        (&report["verdict"], &report["decidedBy"]),
        (&json!("sound"), &json!("search"))
    );
    assert_eq!(
        check_with(&text, &["--max-states", "100"])["verdict"],
        "undecided"
    );
    // The start and the end, any tasks done, and any but one done while that one is busy.
    let markings = 2 + (1u64 << TASKS) + TASKS as u64 * (1 << (TASKS - 1));
    assert_eq!(
        inspect_all([text], &[])[0]["markings"],
        markings.to_string()
    );
}

/// Most faults here need late tasks to be done before early ones, where the walk looks last.
#[test]
fn a_fault_among_all_those_markings_gets_a_witness_and_a_cause() {
    let guard = "todo0 ?todo1 ?todo2 ?todo20 ?todo21 ?done39 ?done19";
    for (more, kind, blamed) in [
        (
            format!("lose: {guard} -> done0 done1"),
            "improper-completion",
            "todo1",
        ),
        (
            format!("pump: {guard} -> todo0 done1"),
            "unbounded",
            "done1",
        ),
        (
            format!("trap: {guard} -> x; spin: x -> x; out: x*2 -> done0"),
            "livelock",
            "spin",
        ),
        (
            "never: busy0 busy1 -> done0 done1 clerk".to_owned(),
            "dead-transition",
            "never",
        ),
    ] {
        let net = one_clerk(&more);
        let report = check(net.to_pnml());
        let (witness, nodes) = (&report["witness"], &report["diagnostics"][0]["nodes"]);
        assert_eq!(witness["kind"], kind, "{more}");
        assert_eq!(oracle::replay(&net, false, witness), Ok(()), "{more}");
        assert!(
            nodes.as_array().unwrap().contains(&json!(blamed)),
            "{more}: {nodes}"
        );
    }
}
