//! The pieces that every message is made of.

use std::borrow::Cow;

use schemars::JsonSchema;
use serde::Serialize;

/// A longer name is shortened in the middle.
pub(super) const LONGEST_NAME: usize = 120;
/// A longer list ends in "and 3 more".
const LONGEST_LIST: usize = 4;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Severity {
    Error,
    Warning,
    Information,
    Hint,
}

/// Whether the character could move a terminal's cursor or reorder the text around it.
pub(crate) fn is_disruptive(character: char) -> bool {
    character.is_control() || matches!(character, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// A user's text on one line, with nothing in it that a terminal would act on.
pub(crate) fn one_line(text: &str) -> Cow<'_, str> {
    if !text.contains(is_disruptive) {
        return text.into();
    }
    let words: Vec<&str> = text.split_whitespace().collect();
    words.join(" ").replace(is_disruptive, "\u{fffd}").into()
}

/// A user's name or id, as a message shows it.
pub(crate) fn quoted(text: &str) -> String {
    let text = one_line(text);
    let length = text.chars().count();
    if length <= LONGEST_NAME {
        return format!("`{text}`");
    }
    let head: String = text.chars().take(LONGEST_NAME / 3).collect();
    let tail: String = text.chars().skip(length - LONGEST_NAME / 2).collect();
    format!("`{head}…{tail}`")
}

/// "a", "a and b", "a, b and c", or "a, b, c and 4 more".
pub(crate) fn listed(items: impl IntoIterator<Item = String>, conjunction: &str) -> String {
    let mut items: Vec<String> = items.into_iter().collect();
    if items.len() > LONGEST_LIST {
        let more = items.len() - (LONGEST_LIST - 1);
        items.truncate(LONGEST_LIST - 1);
        items.push(format!("{more} more"));
    }
    match items.pop() {
        Some(last) if !items.is_empty() => format!("{} {conjunction} {last}", items.join(", ")),
        last => last.unwrap_or_default(),
    }
}

/// "1 place" or "2 places".
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
