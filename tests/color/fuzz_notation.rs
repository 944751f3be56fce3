//! No text in the notation makes the checker or the summary fail.

use pnml_lsp::{Analysis, Options, SummaryOptions};

use crate::{fuzz, in_version_2, net};

/// Each has the declarations, the one color of all places, and three transformers.
const SEEDS: [&str; 4] = [
    "color Order = {amount: 0.., vip: Bool}§Order§i(c) -> p({amount: min(c.amount, 500), vip: c.vip})§p({vip: true, amount: a}) -> p({vip: false, amount: a / 2})§p(c) -> o(c) if (if c.vip then 1 else c.amount) >= 0",
    "property less: i(x, _) -> o(y, _) ensures y <= x§(0.0..5.5, String)§i(x, s) -> p(x * 0.5, s)§p(x, \"gold\") -> p(y, \"a\") if y < x and y >= 0§p(x, s) -> o(x, s) if s != \"gold\"\n-> o(0, \"\") otherwise",
    "color N = Int | ERR§N§i(n) -> p(abs(n))\ni(ERR) -> p(ERR)§p(n) -> p(n - 2) if n > 1§p(n) -> o(h) if h in 0..n % 3\np(ERR) -> o(ERR)",
    "place q: (0..999, -3..3)\ntransition a: i -> q\ntransition b: q -> p {\n q(a, b) -> p(a * b, b)\n}§(0..999, -3..3)§= a ; b§p(a, b) -> p(max(a - b, 0), b) if a / b > 9§p(t) -> o(t)",
];

const WORDS: &str = "( ) { } , : . .. | - + * / % \" \\ ` // \n == != < >= -> _ 0 1 7 2.5 9007199254740991 é𝒜 x n a c.vip .amount Int Real String Bool ERR true () min( abs( \"a\" *x /n -1 *0.1";
const KEYWORDS: [&str; 8] = [
    " if ",
    " then ",
    " else ",
    " and ",
    " or ",
    " not ",
    " in ",
    " otherwise",
];

#[test]
fn mutated_texts_get_an_answer_or_a_message() {
    let words = Vec::from_iter(WORDS.split(' ').chain(KEYWORDS));
    let mut options = Options::default();
    options.max_nodes = 100_000;
    let mut wanted = SummaryOptions::default();
    wanted.limit = 3;
    fuzz::run(&SEEDS, &words, |text| {
        let text = text.replace('<', "&lt;");
        let [declarations, color, begin, again, end] = Vec::from_iter(text.split('§'))[..] else {
            return false;
        };
        let transitions = [
            ("begin", "i", "p", begin),
            ("again", "p", "p", again),
            ("end", "p", "o", end),
        ];
        let file = in_version_2(&net(
            declarations,
            &["i", "p", "o"].map(|id| (id, color)),
            &transitions,
        ));
        let analysis = Analysis::from_text("net.pnml", file, &options);
        let report = analysis.check().unwrap().remove(0).to_json();
        assert!(!report.contains("internal-error"), "{report}");
        let summaries = analysis.summarize(&wanted);
        assert!(
            !format!("{summaries:?}").contains("internal"),
            "{summaries:?}"
        );
        !report.contains("\"data\":\"undecided\"") || report.contains("data-undecided")
    });
}
