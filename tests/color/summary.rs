//! `pnml-lsp summary`

use serde_json::{Value, json};

use crate::support::{example, project_file};
use crate::{net, run_summary, single, summary};

#[test]
fn both_insurance_nets_pay_a_in_full_and_b_half() {
    let paid = |group: &str, cost: i64| {
        if group == "A" || cost <= 3 {
            cost
        } else {
            cost / 2
        }
    };
    let pair = |group: &str, cost| json!({"in": [group, cost], "out": [group, paid(group, cost)]});
    let pairs: Vec<Value> = ["A", "B"]
        .into_iter()
        .flat_map(|group| (1..=10).map(move |cost| pair(group, cost)))
        .collect();
    for name in ["insurance-claim.pnml", "insurance-claim-extended.pnml"] {
        assert_eq!(
            summary(&example(name), &[]),
            json!({"count": 20, "truncated": false, "pairs": pairs})
        );
    }
}

#[test]
fn tokens_that_mix_keep_all_their_outputs() {
    let pairs = json!([{"in": null, "out": 0}, {"in": null, "out": 1}]);
    assert_eq!(summary(&example("mixed-tokens.pnml"), &[])["pairs"], pairs);
}

#[test]
fn the_count_is_exact_however_few_pairs_are_listed() {
    let wide = "(0..4294967295, 0..4294967295, -1..1)";
    let output = run_summary(
        &single("", [wide, wide], ""),
        &["--format", "json", "--limit", "1"],
    );
    let pairs = r#""pairs":[{"in":[0,0,-1],"out":[0,0,-1]}]"#;
    assert_eq!(
        output.stdout,
        format!(
            "{{\"count\":3062541302288446171170371466885913903104,\"truncated\":true,{pairs}}}\n"
        )
    );
}

#[test]
fn a_loop_of_four_billion_rounds_is_summarized() {
    let places = ["i", "p", "o"].map(|id| (id, "0..4294967295"));
    let down = ("down", "p", "p", "p(n) -> p(n - 3) if n >= 3");
    let text = net(
        "",
        &places,
        &[
            ("start", "i", "p", "i(n) -> p(n)"),
            down,
            ("done", "p", "o", "p(n) -> o(n) if 3 > n"),
        ],
    );
    assert_eq!(
        summary(&text, &["--input", "4294967294"])["pairs"],
        json!([{"in": 4294967294u32, "out": 2}])
    );
    assert_eq!(crate::support::check(&text)["data"], "sound");
}

#[test]
fn with_several_ends_a_pair_says_which_were_reached() {
    let places = [
        ("i", "-1..0"),
        ("paid", "Bool"),
        ("logged", ""),
        ("refused", ""),
    ];
    let transitions = [
        ("pay", "i", "paid logged", "i(0) -> paid(true)"),
        ("refuse", "i", "refused", "i(-1) ->"),
    ];
    let text = net("", &places, &transitions);
    let found = summary(&text, &[]);
    assert_eq!(
        found["pairs"],
        json!([
            {"in": 0, "out": {"paid": true, "logged": null}, "ends": ["paid", "logged"]},
            {"in": -1, "out": {"refused": null}, "ends": ["refused"]},
        ])
    );
    assert_eq!(
        run_summary(&text, &["--input", "-1"]).stdout,
        "net: 1 pair\ni(-1) -> refused\n"
    );
    assert_eq!(summary(&text, &["--ends", "all"])["count"], 0);
    let schema = std::fs::read_to_string(project_file("schemas/summary.schema.json")).unwrap();
    let schema = jsonschema::validator_for(&serde_json::from_str(&schema).unwrap()).unwrap();
    assert!(
        schema.is_valid(&found) && schema.is_valid(&summary(&example("insurance-claim.pnml"), &[]))
    );
    assert!(!schema.is_valid(&json!({"count": 1, "truncated": false, "pairs": [{"in": 1}]})));
}

#[test]
fn a_refusal_says_why() {
    let claims = example("insurance-claim.pnml");
    let refusals: [(&str, &[&str], i32, &str); 6] = [
        (
            &claims,
            &["--input", "(B, 11)"],
            2,
            "it is no value of `i`, which holds `(A | B, 1..10)`",
        ),
        (
            &claims,
            &["--input", "(B,"],
            2,
            "expected a value after `,`",
        ),
        (
            &claims,
            &["--max-nodes", "2000"],
            1,
            "raise the budget of 2000 with `--max-nodes`",
        ),
        (
            &claims.replace("c5(TO)", "c5(T0)"),
            &[],
            1,
            "unknown constant `T0`",
        ),
        (
            &claims.replace("<place id=\"c1\"/>", "<place id=\"c1\"/><place id=\"x\"/>"),
            &[],
            1,
            "not a workflow net",
        ),
        ("<html/>", &[], 1, "not PNML"),
    ];
    for (text, flags, code, reason) in refusals {
        let output = run_summary(text, flags);
        assert!(
            output.code == code && output.stdout.is_empty() && output.stderr.contains(reason),
            "{}",
            output.stderr
        );
    }
}

#[test]
fn a_plain_net_has_one_pair_for_each_way_to_end() {
    assert_eq!(
        summary(&example("remembered-choice.pnml"), &[])["pairs"],
        json!([{"in": null, "out": null}])
    );
    assert_eq!(summary(&example("two-ends.pnml"), &[])["count"], 2);
    assert_eq!(summary(&example("choice-then-join.pnml"), &[])["count"], 0);
}
