//! Version 2 of the notation, and verdicts on wide and infinite colors.

use serde_json::{Value, json};

use crate::business_nets::{cases, two_steps};
use crate::support::lsp::{Client, URI};
use crate::support::{self, check, check_all, corpus, diagnostics, example, project_file};
use crate::{in_version_2, messages, net, single, summary};

fn errors(report: &Value) -> Vec<&str> {
    let errors = diagnostics(report, "error").into_iter();
    errors
        .map(|error| error["code"].as_str().unwrap())
        .collect()
}

#[test]
fn everyday_arithmetic_is_decided_whatever_the_constants() {
    for size in [1009, 7_654_321] {
        let cases = cases(size);
        let reports = check_all(cases.iter().map(|case| case.text.clone()), &[]);
        for (case, report) in cases.iter().zip(&reports) {
            let verdict = if case.error.is_some() {
                "unsound"
            } else {
                "sound"
            };
            assert_eq!(report["data"], verdict, "{} {size}: {report}", case.name);
            assert_eq!(
                errors(report).first().copied(),
                case.error,
                "{} {size}: {report}",
                case.name
            );
        }
    }
}

#[test]
#[ignore = "needs the corpus"]
fn the_business_nets_get_their_verdicts() {
    let table = std::fs::read_to_string(corpus::folder().join("business/expected.tsv")).unwrap();
    let rows: Vec<Vec<&str>> = table
        .lines()
        .skip(1)
        .map(|row| row.split('\t').collect())
        .collect();
    assert_eq!(rows.len(), 20);
    for row in rows {
        let report = check(std::fs::read_to_string(corpus::folder().join(row[0])).unwrap());
        assert_eq!(
            (
                report["data"].as_str(),
                errors(&report).first().copied().unwrap_or("-")
            ),
            (Some(row[1]), row[2]),
            "{report}"
        );
    }
}

#[test]
#[ignore = "needs Python with z3-solver"]
fn verdicts_and_witnesses_on_reals_strings_and_unbounded_numbers_agree_with_z3() {
    let mut judge = std::process::Command::new(support::python());
    let run = judge
        .arg(project_file("tests/color/against_z3.py"))
        .arg(support::BINARY);
    assert!(run.status().unwrap().success());
}

#[test]
fn an_infinite_summary_is_given_as_conditions() {
    let countdown = two_steps(
        ["Int"; 3],
        [
            "i(n) -> p(n)",
            "p(n) -> p(n - 1) if n > 0",
            "p(n) -> o(n) if n &lt;= 0",
        ],
    );
    let all = summary(&countdown, &[]);
    let rows = all["conditions"].as_array().unwrap().iter();
    let mut rows: Vec<String> = rows
        .map(|row| Vec::from_iter(row.as_str().unwrap().split_whitespace()).join(" "))
        .collect();
    rows.sort();
    assert_eq!(all["count"], Value::Null);
    assert_eq!(rows, ["i(x) -> o(0) for x >= 1", "i(x) -> o(x) for x <= 0"]);
    assert_eq!(
        summary(&countdown, &["--input", "1000000000"])["pairs"],
        json!([{"in": 1_000_000_000, "out": 0}])
    );
}

#[test]
fn one_input_is_followed_through_a_loop_that_has_no_closed_form() {
    let doubling = two_steps(
        ["1..", "Int", "Int"],
        [
            "i(a) -> p(a)",
            "p(a) -> p(2 * a) if a &lt; 1000000",
            "p(a) -> o(a) if a >= 1000000",
        ],
    );
    assert_eq!(
        summary(&doubling, &["--input", "3"])["pairs"],
        json!([{"in": 3, "out": 3 << 19}])
    );
}

#[test]
fn values_of_each_kind_pass_through_the_summary() {
    let output = |colors: [&str; 2], transformer: &str, input: &str| {
        let text = in_version_2(&single("", colors, transformer));
        summary(&text, &["--input", input])["pairs"][0]["out"].clone()
    };
    assert_eq!(output(["Int", "Real"], "i(x) -> o(x / 3)", "-7"), "-3");
    assert_eq!(output(["Real", "Real"], "i(x) -> o(x / 3)", "-7"), "-7/3");
    assert_eq!(
        output(["Int", "Real"], "i(x) -> o(abs(x) / 2.0)", "-7"),
        "3.5"
    );
    assert_eq!(
        output(["Real", "Int"], "i(x) -> o(x * 2)", "0.25"),
        Value::Null
    );
    assert_eq!(
        output(
            ["String", "{to: String, vip: Bool}"],
            r#"i(s) -> o({vip: s == "a\"b", to: s})"#,
            r#""a\"b""#
        ),
        json!({"to": "a\"b", "vip": true})
    );
}

#[test]
fn properties_are_checked_on_infinite_colors() {
    let properties = "property shrinks: i(x) -> o(y) ensures y &lt;= x\nproperty positive: i(x) -> o(y) ensures y > 0";
    let text = in_version_2(&single(
        properties,
        ["0.0..", "Real"],
        "i(x) -> o(min(x * 0.9, 500))",
    ));
    let found = messages(&text);
    assert!(
        found.contains("`positive` fails for the run `i(0.0) -> o(0.0)`")
            && !found.contains("shrinks"),
        "{found}"
    );
}

#[test]
fn mistakes_in_the_new_forms_are_named() {
    for (color, transformer, message) in [
        (
            "String",
            "i(s) -> o(s) if s > \"a\"",
            "wrong-shape at «s»: `s` is a string",
        ),
        (
            "{size: Int}",
            "i(c) -> o(c) if c.sise > 0",
            "at «c.sise»: `c` has no field `sise`\n  help: did you mean `size`?",
        ),
        (
            "{a: Int, a: Int}",
            "",
            "at «a»: this record already has a field `a`",
        ),
        (
            "Int",
            "i(x) -> o(min(x))",
            "at «min(x)»: `min` takes 2 numbers",
        ),
        (
            "Int",
            "i(x) -> o(if x > 0 then x)",
            "expected `else`, found `)`",
        ),
        (
            "String",
            "i(\"a) -> o(_)",
            "this string has no closing quote",
        ),
        ("2.5..1", "", "this range is empty"),
    ] {
        let found = messages(&in_version_2(&single("", [color; 2], transformer)));
        assert!(found.contains(message), "{found}");
    }
}

/// The text after the action with this title, at the first occurrence of `at`.
fn after_action(text: &str, at: &str, title: &str) -> String {
    let mut client = Client::start();
    client.open(URI, text);
    let position = support::lsp::position(text, text.find(at).unwrap());
    let range = json!({"start": position, "end": position});
    let actions = client.request(
        "textDocument/codeAction",
        json!({"textDocument": {"uri": URI}, "range": range, "context": {"diagnostics": []}}),
    );
    let is_wanted = |action: &&Value| action["title"].as_str().unwrap().starts_with(title);
    let action = actions
        .as_array()
        .unwrap()
        .iter()
        .find(is_wanted)
        .unwrap_or_else(|| panic!("{actions}"));
    let action = if action["edit"].is_null() {
        client.request("codeAction/resolve", action.clone())
    } else {
        action.clone()
    };
    client.apply(URI, &action["edit"]);
    client.text(URI).to_owned()
}

#[test]
fn the_upgrade_renames_what_would_clash() {
    let old = single(
        "color Kind = Int | Real\ncolor String = 0..3",
        ["(Kind, String)"; 2],
        "i(then, min) -> o(then, min1) if min1 == min / 2 and then != Real\ni(Real, else) -> o(Int, else)",
    );
    let new = after_action(&old, "version=", "Upgrade");
    assert!(
        !new.contains("version=\"1\"") && new.contains("i(then1, min2) -> o(then1, min1)"),
        "{new}"
    );
    assert_eq!(
        summary(&new, &[]).to_string(),
        summary(&old, &[])
            .to_string()
            .replace("Int", "Int1")
            .replace("Real", "Real1")
    );

    let early = single(
        "",
        ["Int", "0..9"],
        "i(x) -> o(if x > 0 then min(x, 9) else 0)",
    );
    assert!(messages(&early).contains("needs version 2"));
    assert_eq!(
        after_action(&early, "if x", "Upgrade"),
        in_version_2(&early)
    );
}

#[test]
fn a_converted_symmetric_net_keeps_its_meaning_and_can_be_reduced() {
    let standard = example("symmetric-support.pnml");
    let converted = after_action(&standard, "id=\"symmetric-support", "Convert");
    let reduced = after_action(&converted, "id=\"symmetric-support", "Reduce");
    assert_eq!(check(&reduced)["transitions"], 1);
    for text in [&converted, &reduced] {
        assert_eq!(summary(text, &[]), summary(&standard, &[]));
        assert_eq!(check(text)["data"], check(&standard)["data"]);
    }
}

#[test]
fn a_net_with_infinite_colors_is_reduced_in_the_file() {
    let text = two_steps(
        ["Int"; 3],
        [
            "i(n) -> p(abs(n))",
            "p(n) -> p(n - 2) if n > 1",
            "p(n) -> o(n) if n &lt;= 1",
        ],
    );
    let reduced = after_action(&text, "id=\"net", "Reduce");
    let report = check(&reduced);
    assert_eq!(
        (&report["transitions"], &report["data"]),
        (&json!(1), &json!("sound")),
        "{reduced}"
    );
    assert!(!reduced.contains("version=\"1\""));
    assert_eq!(
        summary(&reduced, &["--input", "-77"])["pairs"],
        json!([{"in": -77, "out": 1}])
    );
}

#[test]
fn a_deadlock_that_the_guards_rule_out_is_a_note() {
    let places = [
        ("i", "Bool"),
        ("p", "Bool"),
        ("q", "Bool"),
        ("a", ""),
        ("b", ""),
        ("c", ""),
        ("d", ""),
        ("o", ""),
    ];
    let with = |fork| {
        check(net(
            "",
            &places,
            &[
                ("fork", "i", "p q", fork),
                ("to_a", "p", "a", "p(true) ->"),
                ("to_b", "p", "b", "p(false) ->"),
                ("to_c", "q", "c", "q(true) ->"),
                ("to_d", "q", "d", "q(false) ->"),
                ("yes", "a c", "o", ""),
                ("no", "b d", "o", ""),
            ],
        ))
    };
    let (tied, free) = (with("i(x) -> p(x), q(x)"), with("i(x) -> p(x)"));
    assert_eq!(
        (&tied["data"], errors(&tied)),
        (&json!("sound"), vec![]),
        "{tied}"
    );
    assert!(
        diagnostics(&tied, "information")
            .into_iter()
            .any(|note| note["code"] == "deadlock")
    );
    assert!(errors(&free).contains(&"deadlock"));
}
