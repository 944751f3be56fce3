//! Nets with everyday arithmetic, each with a twin that has one data fault.

use super::nets::{in_version_2, net};

/// A net, and the code of its one error.
pub struct Case {
    pub name: &'static str,
    pub text: String,
    pub error: Option<&'static str>,
}

const STUCK: &str = "data-stuck";
const ENDLESS: &str = "data-endless-loop";

/// `begin` leads from `i` to `p`. `a` is a loop on `p` if it names no `o`, and `b` leads to `o`.
pub fn two_steps(colors: [&str; 3], [begin, a, b]: [&str; 3]) -> String {
    let places = [("i", colors[0]), ("p", colors[1]), ("o", colors[2])];
    let after_a = if a.contains("o(") { "o" } else { "p" };
    in_version_2(&net(
        "",
        &places,
        &[
            ("begin", "i", "p", begin),
            ("a", "p", after_a, a),
            ("b", "p", "o", b),
        ],
    ))
}

/// `n` sets the ranges and the thresholds. Each twin has one piece of the text replaced.
pub fn cases(n: u64) -> Vec<Case> {
    let (amount, pair) = (format!("0..{n}"), format!("(1..{n}, 1..{})", n / 100));
    let (at_most, below) = (format!("p(x) -> o(x) if x &lt;= {}", n / 3), "x &lt; ");
    let above = format!("p(x) -> o(x) if x > {}", n / 3);
    let sum = format!("20..{}", 2 * n);
    let nets = [
        (
            "product",
            two_steps(
                [&pair, "1..", "1.."],
                ["i(a, q) -> p(a * q)", &at_most, &above],
            ),
            ("x &lt;= ", below),
            STUCK,
        ),
        (
            "discount",
            two_steps(
                [&format!("(1..{n}, 0..100)"), &amount, &amount],
                ["i(a, q) -> p(a - a * q / 100)", &at_most, &above],
            ),
            ("<color>0..", "<color>1.."),
            STUCK,
        ),
        (
            "instalments",
            two_steps(
                [&format!("(0..{n}, 1..99)"), "(Int, Int)", &amount],
                [
                    "i(d) -> p(d)",
                    "p(a, r) -> p(a - r, r) if a >= r",
                    "p(a, r) -> o(a) if a &lt; r",
                ],
            ),
            ("1..99", "0..99"),
            ENDLESS,
        ),
        (
            "interest",
            two_steps(
                [&sum, &sum, &sum],
                [
                    "i(a) -> p(a)",
                    &format!("p(a) -> p(a + a * 5 / 100) if a &lt; {n}"),
                    &format!("p(a) -> o(a) if a >= {n}"),
                ],
            ),
            ("<color>20..", "<color>19.."),
            ENDLESS,
        ),
        (
            "doubling",
            two_steps(
                ["1..9", "Int", "Int"],
                [
                    "i(a) -> p(a)",
                    &format!("p(a) -> p(2 * a) if a &lt; {n}"),
                    &format!("p(a) -> o(a) if a >= {n}"),
                ],
            ),
            ("1..9", "0..9"),
            ENDLESS,
        ),
        (
            "countdown",
            two_steps(
                ["Int"; 3],
                [
                    "i(n) -> p(n)",
                    "p(n) -> p(n - 1) if n > 0",
                    "p(n) -> o(n) if n &lt;= 0",
                ],
            ),
            ("&lt;= 0", "== 0"),
            STUCK,
        ),
        (
            "score",
            two_steps(
                ["0.0..5.5"; 3],
                [
                    "i(x) -> p(x * 0.5)",
                    "p(x) -> o(x) if x &lt;= 1.25",
                    "p(x) -> o(x) if x > 1.25",
                ],
            ),
            ("> 1.25", ">= 1.26"),
            STUCK,
        ),
        (
            "tier",
            two_steps(
                ["String"; 3],
                [
                    "i(x) -> p(x)",
                    "p(x) -> o(x) if x == \"gold\"",
                    "p(x) -> o(x) if x != \"gold\"",
                ],
            ),
            ("!= \"gold", "== \"basic"),
            STUCK,
        ),
        (
            "order",
            two_steps(
                [
                    "{amount: 0.., vip: Bool}",
                    "{amount: 0.., vip: Bool}",
                    &amount,
                ],
                [
                    &format!("i(c) -> p({{amount: min(c.amount, {n}), vip: c.vip}})"),
                    "p(c) -> o(if c.vip then max(c.amount - 5, 0) else c.amount)",
                    "p({vip: false, amount: a}) -> o(a)",
                ],
            ),
            ("5, 0)", "5, -1)"),
            STUCK,
        ),
    ];
    let twins = nets
        .into_iter()
        .flat_map(|(name, text, (old, new), error)| {
            assert!(text.contains(old), "{name}");
            [
                Case {
                    name,
                    text: text.replace(old, new),
                    error: Some(error),
                },
                Case {
                    name,
                    text,
                    error: None,
                },
            ]
        });
    twins.collect()
}
