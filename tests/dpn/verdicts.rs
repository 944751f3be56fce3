//! Verdicts, witnesses and messages, through the command.

use std::process::Command;

use expect_test::expect;
use serde_json::{Value, json};

use super::{CASINO, pnml, report};
use crate::support::{
    BINARY, check, check_with, codes, corpus, project_file, python, run_in, run_on,
};

/// The data verdict, or the kind of the witness.
fn outcome(report: &Value) -> &str {
    report["dataWitness"]["kind"]
        .as_str()
        .or(report["data"].as_str())
        .unwrap()
}

#[test]
fn a_message_says_which_values_get_stuck_who_refuses_them_and_who_wrote_them() {
    let report = report(CASINO);
    assert_eq!(report["dataWitness"]["kind"], "stuck");
    assert_eq!(report["dataWitness"]["steps"][0]["writes"]["age"], 18);
    let found = &report["diagnostics"][0];
    let related = found["related"].as_array().unwrap().iter();
    let lines: Vec<&str> = [found]
        .into_iter()
        .chain(related)
        .map(|one| one["message"].as_str().unwrap())
        .collect();
    expect![[r#"
        a case with `age = 18, tier = "other"` gets stuck at `p`: the guards of `play` and `leave` refuse it
        help: this happens for `18 <= age <= 20 and tier != "banned" and tier != "gold"`; let a guard accept these values, or keep `enter` from writing them
        `play` needs `age > 20`
        `leave` needs `age < 18 or tier == "gold"`
        `enter` wrote `age = 18`
        `enter` wrote `tier = "other"`
        step 1 of 1: `enter` (writing `age = 18, tier = "other"`) fires"#]].assert_eq(&lines.join("\n"));
}

#[test]
fn loops_on_numbers_without_bounds_are_decided() {
    let cases = [
        (
            "Long",
            "x' == 0",
            "x < 1000000 && x' == x + 1",
            "x == 1000000",
            "sound",
        ),
        (
            "Long",
            "x' == 0",
            "x < 301 && x' == x + 2",
            "x == 301",
            "stuck",
        ),
        ("Long", "x' < 0", "x' == x + 1", "x >= 100", "sound"),
        (
            "Long",
            "x' < 0",
            "x' == x + 2",
            "x >= 100 && x % 2 == 0",
            "endless-loop",
        ),
        ("Long", "x' > 0", "x' == x + 1", "x == 10", "endless-loop"),
        ("Long", "x' > 0", "x' == x + 1", "x < 0", "endless-loop"),
        ("Long", "x' > 0", "x > 1 && x' == x - 1", "x == 1", "sound"),
        ("Long", "x' > 0", "x' == 2 * x", "x > 100", "sound"),
        ("Real", "x' < 0", "x' == x + 0.25", "x >= 100", "sound"),
        ("Real", "x' >= 0", "x' == 2 * x", "x > 100", "endless-loop"),
        ("Real", "x' > 0", "x' > 0 && x' < x", "x < 1", "sound"),
        ("Long", "x' > 5", "x' > 0 && x' < x", "x > 1", "stuck"),
        (
            "Real",
            "x' == 0",
            "x < 5000 && x' == x + 1",
            "x == 5000",
            "sound",
        ),
    ];
    for (kind, start, again, leave, expected) in cases {
        let sketch = format!(
            "var x: {kind}\nstart: i -> p if {start}\n\
             again: p -> p if {again}\nleave: p -> o if {leave}"
        );
        assert_eq!(outcome(&report(&sketch)), expected, "{sketch}");
    }
}

#[test]
fn gaps_matter_between_whole_numbers_and_not_between_reals() {
    let net = |kind| {
        format!("var a: {kind}\nvar b: {kind}\ns: i -> p if a' < b'\nt: p -> o if a < a' && a' < b")
    };
    assert_eq!(outcome(&report(&net("Real"))), "sound");
    assert_eq!(outcome(&report(&net("Integer"))), "stuck");
    let third = report("var a: Real\ns: i -> p if 3 * a' == 1 || a' == 1\nt: p -> o if a == 1");
    assert_eq!(
        third["dataWitness"]["steps"],
        json!([{"transition": "s", "writes": {"a": "1/3"}}])
    );
}

#[test]
fn a_product_is_decided_where_a_proof_or_a_run_is_at_hand() {
    let net = |low| {
        format!(
            "var price: Real\nvar count: Long\ns: i -> p if price' > 0 && count' > 0\n\
             big: p -> o if price * count > 100\nsmall: p -> o if {low}"
        )
    };
    assert_eq!(outcome(&report(&net("count * price <= 100"))), "sound");
    let open = report(&net("price <= 100"));
    assert_eq!(
        (outcome(&open), codes(&open)),
        ("undecided", vec!["data-undecided"])
    );
    assert_eq!(outcome(&report(&net("price * count < 100"))), "stuck");
    let remainders = "var a: Long\nvar b: Long\ns: i -> p if a' == 1 && b' > 0\n\
        t: p -> o if a % 2 * b != a % 1 * b";
    assert_ne!(report(remainders)["data"], "unsound");
}

#[test]
fn each_dialect_says_what_is_written() {
    let net = |guard: &str| {
        pnml(&format!(
            "var a: Real minValue=7\ns: i -> p if {guard}\nt: p -> o if a > 5"
        ))
    };
    assert_eq!(outcome(&check(net("a' > 0"))), "sound");
    assert_eq!(outcome(&check(net("a_w > a_r"))), "sound");
    let listed = net("a > 0").replace(
        "guard=\"a > 0\"/>",
        "guard=\"a > 0\"><writeVariable>a</writeVariable></transition>",
    );
    assert_eq!(check(&listed)["dataWitness"]["steps"], json!([]));
    let initial = "<initialmarkings><marking><place idref=\"i\"><text>1</text></place>\
        </marking></initialmarkings>";
    let repair = check(listed.replace("<finalmarkings>", &format!("{initial}<finalmarkings>")));
    assert_eq!(
        repair["dataWitness"]["steps"],
        json!([{"transition": "s", "writes": {"a": 1}}])
    );
}

#[test]
fn guards_can_rule_a_fault_of_the_control_flow_out() {
    let report = report(
        "var a: Boolean\ns: i -> p q if a' || !a'\n\
         l1: p -> p1 if a\nr1: p -> p2 if !a\nl2: q -> q1 if a\n\
         r2: q -> q2 if !a\nl: p1 q1 -> o\nr: p2 q2 -> o",
    );
    assert_eq!([&report["verdict"], &report["data"]], ["unsound", "sound"]);
}

#[test]
fn wide_concurrency_needs_no_list_of_its_markings() {
    let all = |letter| (0..30).map(|n| format!("{letter}{n} ")).collect::<String>();
    let mut sketch = format!("split: i -> {}\njoin: {} -> o\n", all('a'), all('c'));
    for n in 0..30 {
        sketch += &format!(
            "var x{n}: Real\nw{n}: a{n} -> b{n} if x{n}' > 0\n\
             y{n}: b{n} -> c{n} if x{n} > 5\nn{n}: b{n} -> c{n} if x{n} <= 5\n"
        );
    }
    assert_eq!(outcome(&report(&sketch)), "sound");
    assert_eq!(
        outcome(&report(&sketch.replace("x17 <= 5", "x17 < 5"))),
        "stuck"
    );
}

#[test]
fn a_small_budget_gives_no_verdict() {
    let report = check_with(pnml(CASINO), &["--max-nodes", "100"]);
    assert_eq!(
        (outcome(&report), codes(&report)),
        ("undecided", vec!["data-undecided"])
    );
}

#[test]
fn properties_speak_of_the_final_values() {
    let with = |property| {
        report(&format!(
            "{}\nproperty p: {property}",
            CASINO.replace("> 20", ">= 18")
        ))
    };
    assert_eq!(
        codes(&with("i -> o ensures age > 0 and tier != \"banned\"")),
        [""; 0]
    );
    assert_eq!(
        codes(&with("if age > 120 ensures false")),
        ["property-unmatched"]
    );
    assert_eq!(codes(&with("ensures agee > 0")), ["guard-unknown-name"]);
    let failing = with("if tier == \"gold\" ensures age >= 18");
    assert_eq!(failing["data"], "sound");
    let message = failing["diagnostics"][0]["message"].as_str().unwrap();
    assert!(
        message.contains("ends with `age = 1, tier = \"gold\"`"),
        "{message}"
    );
}

#[test]
fn the_summary_has_the_values_that_a_case_can_end_with() {
    let output = run_on(
        &[("net.pnml", pnml(CASINO).as_bytes())],
        &["summary", "net.pnml"],
    );
    expect![[r#"
        n: the values that a case can end with
        in o:
             1 <= age <= 17 and tier != "banned"
          or 1 <= age <= 120 and tier == "gold"
          or 21 <= age <= 120 and tier != "banned"
    "#]]
    .assert_eq(&output.stdout);
}

#[test]
#[ignore = "needs the corpus"]
fn the_public_nets_get_their_verdicts() {
    let rows = corpus::table("dpn");
    assert!(rows.len() >= 100);
    for row in rows {
        let output = run_in(
            &corpus::folder(),
            &["check", "--ends", "auto", "--format", "json", &row["file"]],
        );
        let report = &output.json_lines()[0];
        assert!(
            row["data"] == "-" || report["data"] == *row["data"],
            "{report}"
        );
        assert_eq!(
            report["data"] == "unsound",
            report["dataWitness"].is_object(),
            "{report}"
        );
    }
}

#[test]
#[ignore = "needs Python with z3-solver"]
fn reals_and_numbers_without_bounds_agree_with_z3() {
    let script = project_file("tests/dpn/against_z3.py");
    let output = Command::new(python())
        .arg(script)
        .args([BINARY, "40"])
        .output()
        .unwrap();
    let text = String::from_utf8_lossy(&output.stdout) + String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success(), "{text}");
}
