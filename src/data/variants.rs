//! Texts that differ from a guard or a transformer in one comparison.
//!
//! A repair is first written as `x > 5 or x == 5`. If a variant means the same, such as `x >= 5`,
//! it is written as that. Guards and the notation spell comparisons alike, so one lexer serves both.

use super::Span;
use super::text::lexer::{Kind, Token, tokens};

/// Each variant is parsed and compared with the repair, so a long guard gets only the first ones.
const MOST_VARIANTS: usize = 120;
const MOST_LITERALS: usize = 6;
const COMPARISONS: [&str; 6] = ["<=", ">=", "<", ">", "!=", "=="];

pub(super) fn replaced(text: &str, span: Span, new: &str) -> String {
    [&text[..span.start], new, &text[span.end..]].concat()
}

/// The number, string or constant that the tokens start with.
fn literal(tokens: &[Token<'_>]) -> Option<Span> {
    match tokens {
        [sign, number, ..] if sign.text == "-" && number.kind == Kind::Number => {
            Some(sign.start..number.span().end)
        }
        [only, ..] if matches!(only.kind, Kind::Number | Kind::Text) || only.is_upper_case() => {
            Some(only.span())
        }
        _ => None,
    }
}

/// Each comparison or bound of a range, with the literal after it.
fn sites(text: &str) -> Vec<(Token<'_>, Option<Span>)> {
    let all = tokens(text);
    let is_site = |text| COMPARISONS.contains(&text) || matches!(text, "in" | "..");
    let found = (0..all.len()).filter(|&at| is_site(all[at].text));
    found.map(|at| (all[at], literal(&all[at + 1..]))).collect()
}

/// The smallest changes come first. New literals are those of `condition`, and their neighbors.
pub(crate) fn variants(text: &str, condition: &str) -> Vec<String> {
    let found = sites(condition).into_iter().filter_map(|site| site.1);
    let mut literals: Vec<String> = found.map(|span| condition[span].to_owned()).collect();
    literals.truncate(MOST_LITERALS);
    let numbers: Vec<i32> = literals.iter().filter_map(|one| one.parse().ok()).collect();
    let neighbors = |&number: &i32| [-1, 1].map(|step| (i64::from(number) + step).to_string());
    literals.extend(numbers.iter().flat_map(neighbors));
    let (mut operators, mut operands, mut both) = (Vec::new(), Vec::new(), Vec::new());
    for (operator, operand) in sites(text).into_iter().take(MOST_VARIANTS) {
        let is_comparison = COMPARISONS.contains(&operator.text);
        let others = COMPARISONS
            .iter()
            .filter(|&&other| is_comparison && other != operator.text);
        let with_others = |text: &str| {
            let all = others.clone();
            Vec::from_iter(all.map(|other| replaced(text, operator.span(), other)))
        };
        operators.extend(with_others(text));
        if let Some(operand) = operand.filter(|_| operators.len() + both.len() < MOST_VARIANTS) {
            let changed = literals
                .iter()
                .map(|new| replaced(text, operand.clone(), new));
            let changed: Vec<String> = changed.filter(|changed| changed != text).collect();
            both.extend(changed.iter().flat_map(|changed| with_others(changed)));
            operands.extend(changed);
        }
    }
    let all = operators.into_iter().chain(operands).chain(both);
    all.take(MOST_VARIANTS).collect()
}

/// The condition with its only `<` or `>` turned into `<=` or `>=`.
pub(crate) fn with_bound(condition: &str) -> Option<String> {
    match &sites(condition)[..] {
        [(only, _)] if matches!(only.text, "<" | ">") => {
            Some(replaced(condition, only.span(), &format!("{}=", only.text)))
        }
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_comparisons_and_their_literals_change() {
        let all = variants("p(x) -> o(\"a<b\") if x > -1 // x > 2", "x == 7");
        let conditions = all.iter().map(|variant| {
            let rest = variant.strip_prefix("p(x) -> o(\"a<b\") if ").unwrap();
            rest.strip_suffix(" // x > 2").unwrap()
        });
        let conditions: Vec<&str> = conditions.collect();
        assert_eq!(conditions[..2], ["x <= -1", "x >= -1"]);
        assert_eq!(conditions[5..9], ["x > 7", "x > 6", "x > 8", "x <= 7"]);
    }
}
