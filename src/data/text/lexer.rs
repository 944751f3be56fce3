//! Splits the notation into tokens.

use std::borrow::Cow;

use crate::data::problem::Span;

/// Both versions have the same tokens. Version 2 reserves more words, and allows more forms.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Version {
    One,
    Two,
}

impl Version {
    /// Whether no variable may have this name.
    pub(crate) fn reserves(self, word: &str) -> bool {
        KEYWORDS.contains(&word) || self == Version::Two && NEWER_KEYWORDS.contains(&word)
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    Word,
    /// A name in backticks.
    Quoted,
    /// A backtick with no partner, and the rest of its line.
    Unclosed,
    /// A whole number or a decimal.
    Number,
    /// A string in double quotes.
    Text,
    /// A double quote with no partner, and the rest of its line.
    UnclosedText,
    Symbol,
    Comment,
    Newline,
    Unknown,
    End,
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct Token<'t> {
    pub(crate) kind: Kind,
    pub(crate) text: &'t str,
    pub(crate) start: usize,
}

const SYMBOLS: [&str; 23] = [
    "->", "..", "==", "!=", "<=", ">=", "<", ">", "=", "+", "-", "*", "/", "%", "(", ")", "{", "}",
    ",", ":", ";", "|", ".",
];

pub(crate) const DECLARATION_KEYWORDS: [&str; 5] =
    ["color", "property", "place", "transition", "term"];

/// The words that version 2 adds to [`KEYWORDS`].
pub(crate) const NEWER_KEYWORDS: [&str; 5] = ["then", "else", "min", "max", "abs"];

pub(crate) const KEYWORDS: [&str; 9] = [
    "if",
    "otherwise",
    "ensures",
    "and",
    "or",
    "not",
    "in",
    "true",
    "false",
];

impl<'t> Token<'t> {
    pub(crate) fn span(&self) -> Span {
        self.start..self.start + self.text.len()
    }

    pub(crate) fn is_name(&self) -> bool {
        matches!(self.kind, Kind::Word | Kind::Quoted)
    }

    pub(crate) fn ends_line(&self) -> bool {
        matches!(self.kind, Kind::Newline | Kind::End)
    }

    /// Whether it ends the list of places on one side of an arrow.
    pub(crate) fn ends_side(&self) -> bool {
        self.ends_line() || matches!(self.text, "->" | "{" | "if" | "otherwise" | "ensures")
    }

    /// Whether an operator can follow it, and a value cannot.
    pub(crate) fn ends_value(&self, version: Version) -> bool {
        match self.kind {
            Kind::Word => matches!(self.text, "true" | "false") || !version.reserves(self.text),
            Kind::Number | Kind::Text => true,
            _ => matches!(self.text, ")" | "}"),
        }
    }

    pub(crate) fn is_upper_case(&self) -> bool {
        self.kind == Kind::Word && self.text.starts_with(char::is_uppercase)
    }

    /// The name without its backticks.
    pub(crate) fn name(&self) -> Cow<'t, str> {
        match self.kind {
            Kind::Quoted => self.text[1..self.text.len() - 1].replace("``", "`").into(),
            _ => self.text.into(),
        }
    }
}

fn starts_word(character: char) -> bool {
    character.is_alphabetic() || character == '_'
}

fn continues_word(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

pub(crate) fn is_word(text: &str) -> bool {
    text.starts_with(starts_word) && text.chars().all(continues_word)
}

/// A node's id as the notation writes it: in backticks, unless it is an identifier.
pub(crate) fn quoted(id: &str) -> Cow<'_, str> {
    if is_word(id) && !matches!(id, "if" | "otherwise" | "ensures") {
        id.into()
    } else {
        format!("`{}`", id.replace('`', "``")).into()
    }
}

fn quoted_length(rest: &str) -> (Kind, usize) {
    let bytes = rest.as_bytes();
    let mut at = 1;
    loop {
        match bytes[at..] {
            [b'`', b'`', ..] => at += 2,
            [b'`', ..] => return (Kind::Quoted, at + 1),
            [] | [b'\n' | b'\r', ..] => return (Kind::Unclosed, at),
            _ => at += 1,
        }
    }
}

/// The letters that may follow a backslash in a string, and what they stand for.
const ESCAPES: [(char, char); 5] = [
    ('"', '"'),
    ('\\', '\\'),
    ('n', '\n'),
    ('r', '\r'),
    ('t', '\t'),
];

/// A string as the notation writes it.
pub(crate) fn text_literal(text: &str) -> String {
    let escaped = text.chars().flat_map(|character| {
        match ESCAPES.iter().find(|escape| escape.1 == character) {
            Some(&(letter, _)) => [Some('\\'), Some(letter)],
            None => [None, Some(character)],
        }
    });
    format!("\"{}\"", String::from_iter(escaped.flatten()))
}

/// The string that a [`Kind::Text`] stands for. `None` if it has an unknown escape.
pub(crate) fn text_value(literal: &str) -> Option<String> {
    let (mut characters, mut text) = (literal[1..literal.len() - 1].chars(), String::new());
    while let Some(mut character) = characters.next() {
        if character == '\\' {
            let letter = characters.next()?;
            character = ESCAPES.iter().find(|escape| escape.0 == letter)?.1;
        }
        text.push(character);
    }
    Some(text)
}

fn text_length(rest: &str) -> (Kind, usize) {
    let mut at = 1;
    loop {
        match rest.as_bytes()[at..] {
            [b'\\', b'"' | b'\\', ..] => at += 2,
            [b'"', ..] => return (Kind::Text, at + 1),
            [] | [b'\n' | b'\r', ..] => return (Kind::UnclosedText, at),
            _ => at += 1,
        }
    }
}

/// A point belongs to a number only if a digit follows it, so `1..5` is a range.
fn number_length(rest: &str) -> usize {
    let word = |text: &str| {
        text.find(|character| !continues_word(character))
            .unwrap_or(text.len())
    };
    let whole = word(rest);
    match rest.as_bytes()[whole..] {
        [b'.', b'0'..=b'9', ..] => whole + 1 + word(&rest[whole + 1..]),
        _ => whole,
    }
}

/// All tokens, the last of which is [`Kind::End`].
pub(crate) fn tokens(text: &str) -> Vec<Token<'_>> {
    let mut tokens = Vec::new();
    let mut start = 0;
    while let Some(first) = text[start..].chars().next() {
        let rest = &text[start..];
        let run = |goes_on: fn(char) -> bool| {
            rest.find(|character| !goes_on(character))
                .unwrap_or(rest.len())
        };
        let (kind, length) = match first {
            '\n' | '\r' => (Kind::Newline, 1),
            '`' => quoted_length(rest),
            '0'..='9' => (Kind::Number, number_length(rest)),
            '"' => text_length(rest),
            _ if first.is_whitespace() => {
                start += first.len_utf8();
                continue;
            }
            _ if starts_word(first) => (Kind::Word, run(continues_word)),
            _ if rest.starts_with("//") => (
                Kind::Comment,
                run(|character| !matches!(character, '\n' | '\r')),
            ),
            _ => match SYMBOLS.iter().find(|&symbol| rest.starts_with(symbol)) {
                Some(symbol) => (Kind::Symbol, symbol.len()),
                None => (Kind::Unknown, first.len_utf8()),
            },
        };
        tokens.push(Token {
            kind,
            text: &rest[..length],
            start,
        });
        start += length;
    }
    tokens.push(Token {
        kind: Kind::End,
        text: "",
        start,
    });
    tokens
}
