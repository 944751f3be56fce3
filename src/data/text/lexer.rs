//! Splits the notation into tokens.

use std::borrow::Cow;

use crate::data::Span;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    Word,
    /// A name in backticks.
    Quoted,
    /// A backtick with no partner, and the rest of its line.
    Unclosed,
    Number,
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

const SYMBOLS: [&str; 22] = [
    "->", "..", "==", "!=", "<=", ">=", "<", ">", "=", "+", "-", "*", "/", "%", "(", ")", "{", "}",
    ",", ":", ";", "|",
];

pub(crate) const DECLARATION_KEYWORDS: [&str; 5] =
    ["color", "property", "place", "transition", "term"];

/// Words that no variable may be called.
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
            '0'..='9' => (Kind::Number, run(continues_word)),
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
