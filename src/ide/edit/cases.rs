//! Finds the tokens and the conditions in the text of a transformer, even one with errors.

use std::ops::Range;

use crate::data::{self, Origin, TokenClass};
use crate::net::TransitionId;

/// `place(pattern)` in a case.
pub(crate) struct Token<'m> {
    pub(crate) place: String,
    pub(crate) is_input: bool,
    /// What stands between the parentheses.
    pub(crate) pattern: &'m str,
    name: Range<usize>,
}

pub(crate) struct Cases<'m> {
    text: &'m str,
    pub(crate) tokens: Vec<Token<'m>>,
    /// What follows each `if`, or the word `otherwise`.
    pub(crate) conditions: Vec<&'m str>,
}

/// The length of the parentheses that the text starts with, if they close on the same line.
fn parenthesized(text: &str) -> Option<usize> {
    let (mut depth, mut is_in_string) = (0usize, false);
    for (at, character) in text.lines().next()?.char_indices() {
        match character {
            '"' => is_in_string = !is_in_string,
            _ if is_in_string => {}
            '(' => depth += 1,
            ')' if depth == 1 => return Some(at + 1),
            ')' => depth = depth.checked_sub(1)?,
            _ if depth == 0 && character != ' ' => return None,
            _ => {}
        }
    }
    None
}

impl<'m> Cases<'m> {
    pub(crate) fn of(model: &'m data::Model, transition: TransitionId) -> Self {
        let origin = Origin::Transformer(transition);
        let (text, words) = (model.sources().text(origin), model.words(origin));
        let mut cases = Self {
            text,
            tokens: Vec::new(),
            conditions: Vec::new(),
        };
        let (mut is_input, mut read) = (true, 0);
        for word in &words {
            let span = word.site.span.clone();
            let Some(skipped) = text.get(read..span.start) else {
                continue;
            };
            is_input |= skipped.contains('\n');
            read = span.end;
            match (word.class, &text[span.clone()], &word.symbol) {
                (TokenClass::Operator, "->", _) => is_input = false,
                (TokenClass::Keyword, keyword @ ("if" | "otherwise"), _) => {
                    let line_end = text[read..]
                        .find('\n')
                        .map_or(text.len(), |length| read + length);
                    let comments = words
                        .iter()
                        .filter(|word| word.class == TokenClass::Comment);
                    let comment = comments
                        .map(|word| word.site.span.start)
                        .find(|at| (read..line_end).contains(at));
                    let start = if keyword == "if" {
                        span.end
                    } else {
                        span.start
                    };
                    cases
                        .conditions
                        .push(text[start..comment.unwrap_or(line_end)].trim());
                    read = line_end;
                }
                (TokenClass::Place, _, Some(symbol)) => {
                    read += parenthesized(&text[read..]).unwrap_or(0);
                    let inside = text[span.end..read]
                        .trim()
                        .strip_prefix('(')
                        .and_then(|rest| rest.strip_suffix(')'));
                    cases.tokens.push(Token {
                        place: symbol.name.clone(),
                        is_input,
                        pattern: inside.unwrap_or_default().trim(),
                        name: span,
                    });
                }
                _ => {}
            }
        }
        cases
    }

    pub(crate) fn tokens_on(
        &self,
        place: &str,
        is_input: bool,
    ) -> impl Iterator<Item = &Token<'m>> {
        self.tokens
            .iter()
            .filter(move |token| token.place == place && token.is_input == is_input)
    }

    /// Whether a condition, or a constant in a pattern, stands in the way of some inputs.
    pub(super) fn tests_inputs(&self) -> bool {
        let is_constant = |word: &str| {
            word.starts_with(|first: char| first.is_uppercase() || first.is_numeric())
                || matches!(word, "true" | "false")
        };
        let inputs = self.tokens.iter().filter(|token| token.is_input);
        let mut words = inputs.flat_map(|token| token.pattern.split([',', '(', ')', ' ']));
        !self.conditions.is_empty() || words.any(is_constant)
    }

    /// The text with other places in those tokens for which `new_place` gives one.
    pub(super) fn with_places<'n>(
        &self,
        new_place: impl Fn(&Token<'m>) -> Option<&'n str>,
    ) -> String {
        let mut text = self.text.to_owned();
        for token in self.tokens.iter().rev() {
            if let Some(place) = new_place(token) {
                text.replace_range(token.name.clone(), &data::quoted(place));
            }
        }
        text
    }
}

/// A transformer that passes the value of each place on the left to the places on its right.
pub(super) fn passing_on(moves: &[(&str, Vec<&str>)]) -> String {
    let (mut inputs, mut outputs) = (Vec::new(), Vec::new());
    for (index, (from, to)) in moves.iter().enumerate() {
        let variable = if moves.len() == 1 {
            "x".to_owned()
        } else {
            format!("x{}", index + 1)
        };
        let token = |place: &str| format!("{}({variable})", data::quoted(place));
        inputs.push(token(from));
        outputs.extend(to.iter().map(|place| token(place)));
    }
    if moves.is_empty() {
        String::new()
    } else {
        format!("{} -> {}", inputs.join(", "), outputs.join(", "))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ide::fixture::{Fixture, colored};
    use crate::snapshot;

    #[test]
    fn a_place_on_both_sides_is_renamed_on_one() {
        let fixture = Fixture::new(&colored(
            "",
            "i(x) -> i((x + 1)) if x > 1 // big\ni(x) -> o(x) otherwise",
        ));
        let cases = Cases::of(snapshot::data::model(fixture.view()), TransitionId::new(0));
        assert_eq!(cases.conditions, ["x > 1", "otherwise"]);
        let renamed = cases.with_places(|token| token.is_input.then_some("a b"));
        assert_eq!(
            renamed.trim(),
            "`a b`(x) -> i((x + 1)) if x > 1 // big\n`a b`(x) -> o(x) otherwise"
        );
    }
}
