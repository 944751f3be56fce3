//! The data verdict, its faults, and properties.

use expect_test::expect;
use serde_json::{Value, json};

use crate::listing::{Marking, random_net_in};
use crate::support::{check, check_all, check_with, codes, corpus, example};
use crate::{messages, net, single, summary};

fn sorted(pairs: &Value) -> Vec<String> {
    let mut pairs: Vec<String> = pairs
        .as_array()
        .unwrap()
        .iter()
        .map(|pair| format!("{} {}", pair["in"], pair["out"]))
        .collect();
    pairs.sort();
    pairs
}

#[test]
#[ignore = "needs the corpus"]
fn each_colored_net_of_the_corpus_gives_its_verdict_and_summary() {
    let folder = corpus::folder();
    let read = |index: usize, ending| {
        std::fs::read_to_string(folder.join(format!("colored/{index:03}.{ending}"))).unwrap()
    };
    let nets: Vec<String> = (0..150).map(|index| read(index, "pnml")).collect();
    for (index, report) in check_all(&nets, &[]).iter().enumerate() {
        let expected: Value = serde_json::from_str(&read(index, "json")).unwrap();
        assert_eq!((index, &report["data"]), (index, &expected["data"]));
        assert_eq!(
            sorted(&summary(&nets[index], &[])["pairs"]),
            sorted(&expected["pairs"]),
            "{index}"
        );
    }
}

#[test]
fn random_nets_agree_with_a_listing_of_their_markings() {
    let nets: Vec<_> = (1_000_000..1_000_150)
        .map(|seed| random_net_in(1, seed))
        .filter_map(|net| Some((net.pnml(), net.list()?)))
        .collect();
    let reports = check_all(nets.iter().map(|(text, _)| text), &[]);
    for ((text, listing), report) in nets.iter().zip(&reports) {
        assert_eq!(
            report["data"],
            if listing.is_sound { "sound" } else { "unsound" },
            "{text}"
        );
        let shows_fault = codes(report).iter().any(|code| code.starts_with("data-"));
        assert!(
            shows_fault != listing.is_sound || report["verdict"] == "unsound",
            "{text}"
        );
        let out = |ends: &Marking| match report["ends"] {
            Value::Null => ends[0].1.json(),
            _ => ends
                .iter()
                .map(|(place, value)| (format!("p{place}"), value.json()))
                .collect(),
        };
        let pairs = listing
            .summary
            .iter()
            .map(|(input, ends)| json!({"in": input.json(), "out": out(ends)}));
        assert_eq!(
            sorted(&summary(text, &[])["pairs"]),
            sorted(&pairs.collect()),
            "{text}"
        );
    }
    assert!(nets.iter().filter(|(_, listing)| listing.is_sound).count() > 30);
}

#[test]
fn faults_name_the_place_an_input_and_the_values() {
    let places = [("i", "0..9"), ("p", "0..9"), ("o", "")];
    let half = ("half", "i", "p", "i(n) -> p(n / 2)");
    let dead = net(
        "",
        &places,
        &[
            half,
            ("low", "p", "o", ""),
            ("high", "p", "o", "p(n) -> if n > 4"),
        ],
    );
    let found = [
        example("guard-gap.pnml"),
        example("endless-retry.pnml"),
        dead,
    ]
    .map(|text| messages(&text));
    expect![[r#"
        data-stuck at «p»: for the input `5`, `p(5)` gets stuck: neither `small` nor `large` accepts it
          help: add a case for it, such as one that ends in `otherwise`
        data-endless-loop at «p»: for the input `1`, `p(1)` loops forever through `retry`: it can never reach the end
          help: `p(1)`, `p(3)`, `p(5)` and `p(7)` can never leave; let a way out of the loop accept them
        data-dead-transition at «high»: no data can fire `high`: it accepts nothing that reaches it, such as `p(0)` for the input `0`
          help: only `p(0..4)` can reach it; change its cases, or remove it
    "#]].assert_eq(&found.concat());
    let related = &check(example("guard-gap.pnml"))["diagnostics"][0]["related"];
    assert_eq!(
        related[2]["message"],
        "step 1 of 1: `receive` (giving `p(5)`) fires"
    );
}

#[test]
fn a_fault_at_the_end_of_a_long_loop_has_its_input_but_no_run() {
    let places = [("i", "1000000"), ("p", "0..1000000"), ("o", "")];
    let down = ("down", "p", "p", "p(n) -> p(n - 1) if n > 0");
    let report = check(net(
        "",
        &places,
        &[
            ("start", "i", "p", "i(n) -> p(n)"),
            down,
            ("done", "p", "o", "p(1) ->"),
        ],
    ));
    let fault = &report["diagnostics"][0];
    assert!(
        fault["message"]
            .as_str()
            .unwrap()
            .starts_with("for the input `1000000`, `p(0)` gets stuck"),
        "{fault}"
    );
    assert!(!fault["related"].to_string().contains("step"));
}

#[test]
fn a_stuck_branch_does_not_make_its_neighbour_look_dead() {
    let places = [
        ("i", "0..1"),
        ("a", "0..1"),
        ("b", "0..1"),
        ("c", ""),
        ("d", ""),
        ("o", ""),
    ];
    let fork = ("fork", "i", "a b", "i(n) -> a(n), b(n)");
    let choices = [
        ("left", "a", "c", "a(0) ->"),
        ("zero", "b", "d", "b(0) ->"),
        ("one", "b", "d", "b(1) ->"),
    ];
    let text = net(
        "",
        &places,
        &[&[fork, ("join", "c d", "o", "")], &choices[..]].concat(),
    );
    assert_eq!(codes(&check(text)), ["data-stuck"]);
}

#[test]
fn properties_of_the_insurance_nets() {
    for name in ["insurance-claim.pnml", "insurance-claim-extended.pnml"] {
        let expected = "property-fails at «fair_to_b»: the property `fair_to_b` fails for the runs `i(B, 4) -> o(B, 2)` and `i(B, 3) -> o(B, 3)`";
        let found = messages(&example(name));
        assert!(
            found.starts_with(expected) && found.lines().count() == 2,
            "{found}"
        );
    }
}

#[test]
fn a_property_is_about_the_runs_that_mark_its_ends() {
    let properties = "property paid_if_even: i(n) -> paid(_) ensures n % 2 == 0\nproperty small: i(n) -> ensures 3 > n\n\
                      property both: -> paid(_), refused(_) ensures false\nproperty broken: i(n) -> ensures m > 0";
    let transitions = [
        ("pay", "i", "paid", "i(n) -> paid(n) if n % 2 == 0"),
        ("refuse", "i", "refused", ""),
    ];
    let text = net(
        properties,
        &[("i", "0..3"), ("paid", "0..3"), ("refused", "")],
        &transitions,
    );
    expect![[r#"
        unknown-name at «m»: nothing says which values `m` can have
          help: bind it in a pattern, as in `p(m)`; in a case, `if m in 1..10` does too
        property-fails at «small»: the property `small` fails for the run from `i(3)`
          help: the summary lists all that each input can give: hover the net, or run `pnml-lsp summary`
        undeclared-ends at «paid»: the net has 2 end places, `paid` and `refused`, and the verdict lets a case end in any of them
          help: if a branch is not finished, join it with the others; if all are meant as ends, declare the final markings, or set `ends` to `any`
        property-unmatched at «both»: the property `both` says nothing: no run matches it
          help: compare its patterns and its `if` part with the summary, which hovering the net shows
    "#]]
    .assert_eq(&messages(&text));
    assert_eq!(check(text)["data"], "sound");
}

#[test]
fn past_the_budget_the_data_is_undecided_at_the_transition_to_blame() {
    let places = [
        ("i", "(0..65535, 0..65535)"),
        ("p", "(0..65535, 0..65535)"),
        ("o", "0..4294967295"),
    ];
    let text = net(
        "",
        &places,
        &[
            ("copy", "i", "p", "i(x) -> p(x)"),
            (
                "times",
                "p",
                "o",
                "p(a, b) -> o(0) if (a * b) * (a * b) % 4 != 3",
            ),
        ],
    );
    let report = check_with(&text, &["--max-nodes", "300000"]);
    assert_eq!(
        (&report["verdict"], &report["data"]),
        (&json!("sound"), &json!("undecided"))
    );
    assert_eq!(
        (codes(&report), &report["diagnostics"][0]["nodes"]),
        (vec!["data-undecided"], &json!(["times"]))
    );
}

#[test]
fn arcs_that_are_not_plain_are_honoured_or_refused() {
    let weighted = |color| {
        net(
            "",
            &[("i", "0..1"), ("p", color), ("o", "0..1")],
            &[("put", "i", "p p", ""), ("take", "p p", "o", "-> o(1)")],
        )
    };
    assert_eq!(check(weighted(""))["data"], "sound");
    assert!(
        messages(&weighted("Bool"))
            .contains("`put` moves 2 tokens of the colored place `p` at once")
    );

    // Without its inhibitor arc, `late` could overtake `early`, and the second token could be the 1.
    let places = [
        ("i", ""),
        ("a", ""),
        ("b", ""),
        ("s", ""),
        ("p", "1..2"),
        ("q", "1..2"),
        ("o", "1..2"),
    ];
    let transitions = [
        ("fork", "i", "a b s", ""),
        ("early", "a", "p", "-> p(1)"),
        ("late", "b", "p", "-> p(2)"),
        ("first", "p s", "q", "p(n) -> q(n)"),
        ("second", "p q", "o", "p(n) -> o(n)"),
    ];
    let racing = net("", &places, &transitions);
    let ordered = racing.replace(
        "</net>",
        "<arc id=\"wait\" source=\"s\" target=\"late\" type=\"inhibitor\"/></net>",
    );
    assert_eq!(
        [&racing, &ordered].map(|text| sorted(&summary(text, &[])["pairs"]).join(", ")),
        ["null 1, null 2", "null 2"]
    );

    let transitions = [
        transitions[0],
        transitions[1],
        transitions[2],
        ("first", "p s", "q", "p(n) -> q(n)"),
        ("end", "q", "o", "q(n) -> o(n)"),
    ];
    let arcs = [
        ("a", "end", "inhibitor"),
        ("b", "end", "inhibitor"),
        ("p", "end", "reset"),
    ];
    let arcs = arcs.map(|(from, to, kind)| {
        format!("<arc id=\"{from}{to}\" source=\"{from}\" target=\"{to}\" type=\"{kind}\"/>")
    });
    let emptied =
        net("", &places, &transitions).replace("</net>", &format!("{}</net>", arcs.concat()));
    assert_eq!(
        (&check(&emptied)["data"], &summary(&emptied, &[])["count"]),
        (&json!("sound"), &json!(2))
    );
}

#[test]
fn terms_over_plain_transitions_are_no_data() {
    let declarations = "place p\ntransition a: i -> p\ntransition b: p -> o";
    assert_eq!(
        check(single(declarations, ["", ""], "= a ; b"))["data"],
        "none"
    );
    assert_eq!(
        check(single(declarations, ["", ""], "= b ; a"))["data"],
        "undecided"
    );
}

#[test]
fn many_parallel_branches_stay_within_a_small_budget() {
    let ids = |prefix: &str| {
        (0..20)
            .map(|at| format!("{prefix}{at}"))
            .collect::<Vec<_>>()
    };
    let (asked, voted, voters) = (ids("a"), ids("v"), ids("t"));
    let tokens = |places: &[String], value: Option<&str>| {
        places
            .iter()
            .map(|place| format!("{place}({})", value.unwrap_or(place)))
            .collect::<Vec<_>>()
            .join(", ")
    };
    let fork = format!("i(n) -> {}", tokens(&asked, Some("n")));
    let sum = format!("{} -> o({})", tokens(&voted, None), voted.join(" + "));
    let (all_asked, all_voted) = (asked.join(" "), voted.join(" "));
    let mut transitions = vec![
        ("fork", "i", &*all_asked, &*fork),
        ("sum", &all_voted, "o", &sum),
    ];
    transitions.extend((0..20).map(|at| (&*voters[at], &*asked[at], &*voted[at], "")));
    let mut places = vec![("i", "1..1000000"), ("o", "0..100")];
    places.extend(
        asked
            .iter()
            .map(|id| (&**id, "1..1000000"))
            .chain(voted.iter().map(|id| (&**id, "1..5"))),
    );
    assert_eq!(
        summary(
            &net("", &places, &transitions),
            &["--input", "7", "--max-nodes", "4000000"]
        )["count"],
        81
    );
}

#[test]
fn an_unbounded_colored_place_leaves_the_data_undecided() {
    let places = [("i", ""), ("p", ""), ("q", "Bool"), ("o", "")];
    let report = check(net(
        "",
        &places,
        &[
            ("start", "i", "p", ""),
            ("more", "p", "p q", ""),
            ("end", "p q", "o", ""),
        ],
    ));
    assert_eq!(
        (&report["verdict"], &report["data"]),
        (&json!("unsound"), &json!("undecided"))
    );
    assert!(
        report["diagnostics"]
            .to_string()
            .contains("the colored place `q` gets too many tokens"),
        "{report}"
    );
}
