//! Repairs of faults in the data of colored nets.

use std::fs;

use expect_test::expect;

use crate::support::data_repairs::{menu, repairs, shares};
use crate::support::{check, corpus};
use crate::{in_version_2, net, single, summary};

/// `first` puts a value on `p`, and `a` or `b` takes it from there.
fn choice(color: &str, [first, a, b]: [&str; 3]) -> String {
    let places = [("i", color), ("p", color), ("o", color)];
    let transitions = [
        ("first", "i", "p", first),
        ("a", "p", "o", a),
        ("b", "p", "o", b),
    ];
    in_version_2(&net("", &places, &transitions))
}

#[test]
fn a_gap_is_closed_from_either_side_or_avoided() {
    let cases = [
        "-> p(x)",
        "p(x) -> o(x) if x &lt; 5 // small",
        "p(x) -> o(x) if x > 5",
    ];
    expect![[r#"
        Let `a` also take the cases with `x == 5` (makes the data sound)
            p(x) -> o(x) if x <= 5 // small
        Let `b` also take the cases with `x == 5` (makes the data sound)
            p(x) -> o(x) if x >= 5
        Keep out the cases that cannot end: let `first` require `x != 5` (makes the data sound)
            -> p(x) if x != 5
    "#]]
    .assert_eq(&menu(&choice("0..9", cases)));
    let cases = [
        "i(x) -> p(x)",
        "p(x) -> o(x) if x &lt;= 1.25",
        "p(x) -> o(x) if x >= 1.5",
    ];
    expect![[r#"
        Let `b` also take the cases with `x > 1.25` (makes the data sound)
            p(x) -> o(x) if x > 1.25
        Let `a` also take the cases with `x < 1.5` (makes the data sound)
            p(x) -> o(x) if x < 1.5
    "#]]
    .assert_eq(&menu(&choice("0.0..9.0", cases)));
}

#[test]
fn a_missing_case_is_added_in_the_words_of_one_that_is_there() {
    let cases = ["i(x) -> p(x)", "p(A, n) -> o(A, n)", "p(B, _) -> o(B, 0)"];
    expect![[r#"
        Let `a` also take the cases with `p(C, n)` (makes the data sound)
            p(A, n) -> o(A, n)
            p(C, n) -> o(A, n)
        Let `b` also take the cases with `p(C, _)` (makes the data sound)
            p(B, _) -> o(B, 0)
            p(C, _) -> o(B, 0)
    "#]]
    .assert_eq(&menu(&choice("(A | B | C, 0..3)", cases)));
    let cases = [
        "i(x) -> p(x)",
        "p(c) -> o(c) if c.vip",
        "p(c) -> o(c) if c.sum &lt; 10",
    ];
    expect![[r#"
        Let `b` also take the cases with `c.vip == false` (makes the data sound)
            p(c) -> o(c) if c.sum < 10 or c.vip == false
        Let `a` also take the cases with `c.sum in 10..99` (makes the data sound)
            p(c) -> o(c) if c.vip or c.sum in 10..99
    "#]]
    .assert_eq(&menu(&choice("{sum: 0..99, vip: Bool}", cases)));
}

#[test]
fn a_result_that_does_not_fit_gets_room_or_a_bound() {
    let text = single("", ["0..9", "0..9"], "i(x) -> o(x + 2)");
    expect![[r#"
        Let `o` hold `0..11`, so that all results of `t` fit (makes the data sound)
            0..11
        Let `t` put 9 on `o` when its result is greater (makes the data sound)
            i(x) -> o(x + 2)
            i(x) -> o(9) if x + 2 > 9
        Let `o` hold `0..11`, so that all results of `t` fit (makes the data sound)
            0..11
        Let `t` put 9 on `o` when its result is greater (makes the data sound)
            i(x) -> o(min(x + 2, 9))
    "#]]
    .assert_eq(&(menu(&text) + &menu(&in_version_2(&text))));
}

#[test]
fn a_loop_lets_out_only_the_values_that_it_traps() {
    let places = [("i", "(0..9, 0..3)"), ("p", "(0..9, 0..3)"), ("o", "0..9")];
    let transitions = [
        ("agree", "i", "p", "i(d) -> p(d)"),
        ("pay", "p", "p", "p(a, r) -> p(a - r, r) if a >= r"),
        ("settle", "p", "o", "p(a, r) -> o(a) if a &lt; r"),
    ];
    expect![[r#"
        Let `settle` also take the cases with `r == 0` (makes the data sound)
            p(a, r) -> o(a) if a < r or r == 0
    "#]]
    .assert_eq(&menu(&net("", &places, &transitions)));
}

#[test]
fn no_repair_breaks_a_property_or_leaves_an_activity_dead() {
    let places = [("i", "0..9"), ("o", "0..9")];
    let transitions = [
        ("a", "i", "o", "i(x) -> o(0) if x &lt; 5"),
        ("b", "i", "o", "i(x) -> o(x) if x > 5"),
    ];
    let property = "property large: i(x) -> o(y) if x >= 5 ensures y >= 5";
    expect![[r#"
        Let `b` also take the cases with `x == 5` (makes the data sound)
            i(x) -> o(x) if x >= 5
    "#]]
    .assert_eq(&menu(&net(property, &places, &transitions)));
    let cases = [
        "-> p(x) if x &lt; 5",
        "p(x) -> o(x)",
        "p(x) -> o(x) if x > 7 and x != 3",
    ];
    expect![[r#"
        Let `b` no longer require `x > 7` (makes the data sound)
            p(x) -> o(x) if x != 3
    "#]]
    .assert_eq(&menu(&choice("0..9", cases)));
}

#[test]
fn repairs_of_random_nets_keep_each_result_and_their_word() {
    let (mut random, mut checked) = (fastrand::Rng::with_seed(1), 0);
    for seed in 0..40 {
        let mut pick = |choices: &[&'static str]| choices[random.usize(..choices.len())];
        let mut case = |arrows: &[&'static str]| {
            let signs = ["&lt;", "&lt;=", "==", "!=", ">=", ">"];
            let (arrow, sign, bound) =
                (pick(arrows), pick(&signs), pick(&["1", "2", "y", "y + 1"]));
            format!(
                "{arrow} if x {sign} {bound}{}",
                pick(&["", " and y != 2", " or y == 0"])
            )
        };
        let arrows = [
            "p(x, y) -> o(x, y)",
            "p(x, y) -> o(y, x)",
            "p(x, 1) -> o(x, y)",
        ];
        let first = case(&["i(x, y) -> p(x, y)", "i(y, _) -> p(x, y)"]);
        let first = if seed % 2 == 0 {
            &first
        } else {
            "i(v) -> p(v)"
        };
        let text = choice("(0..3, 0..3)", [first, &case(&arrows), &case(&arrows)]);
        let pairs = |text: &str| {
            let all = summary(text, &["--limit", "100000"]);
            all["pairs"].as_array().unwrap().clone()
        };
        for repair in repairs(&text) {
            let is_sound = check(&repair.text)["data"] == "sound";
            assert_eq!(
                is_sound,
                repair.claims_soundness(),
                "{seed}: {}",
                repair.title
            );
            let after = pairs(&repair.text);
            let is_kept = pairs(&text).iter().all(|pair| after.contains(pair));
            assert!(is_kept, "{seed}: {}", repair.title);
            checked += 1;
        }
    }
    assert!(checked >= 30, "{checked}");
}

#[test]
#[ignore = "needs the corpus"]
fn most_faulty_nets_of_the_corpus_get_a_repair() {
    let read = |name: String| {
        let text = fs::read_to_string(corpus::folder().join(&name)).unwrap();
        (name, text)
    };
    let every = std::env::var_os("PNML_THOROUGH").map_or(5, |_| 1);
    let is_unsound = |name: &String| read(format!("{name}.json")).1.contains("\"unsound\"");
    let colored = (0..150).map(|number| format!("colored/{number:03}"));
    let colored = colored.filter(is_unsound).map(|name| name + ".pnml");
    let business = corpus::table("business").into_iter();
    let business = business
        .filter(|row| row["data"] == "unsound")
        .map(|row| row["file"].clone());
    for (what, names) in [
        ("business", Vec::from_iter(business)),
        ("colored", colored.collect()),
    ] {
        let files = Vec::from_iter(names.into_iter().step_by(every).map(read));
        let (repaired, _) = shares(&format!("faulty {what} nets"), &files);
        assert!(2 * repaired >= files.len());
    }
}
