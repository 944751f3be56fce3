//! Follows tokens one by one and knows what kind of name comes next. Lines may be half typed.

use super::lexer::{DECLARATION_KEYWORDS, Kind, NEWER_KEYWORDS, Token, Version};
use crate::data::Origin;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Expected<'t> {
    Declaration,
    /// The name that this keyword declares.
    NewName(&'t str),
    Color,
    /// A place in a case or a property.
    Place {
        is_output: bool,
    },
    /// A place in the first line of a removed transition.
    AnyPlace,
    Pattern {
        is_output: bool,
        depth: usize,
    },
    Condition,
    Term,
}

const CASE_START: Expected = Expected::Place { is_output: false };

#[derive(Debug, Clone, Copy)]
pub(crate) struct Scanner<'t> {
    pub(crate) expected: Expected<'t>,
    /// The name of the removed transition whose cases these are.
    pub(crate) block: Option<Token<'t>>,
    pub(crate) in_property: bool,
    /// Where the line begins.
    pub(crate) line: usize,
    /// The last token, unless it is on another line.
    pub(crate) previous: Option<Token<'t>>,
    origin: Origin,
    version: Version,
    declared: Option<Token<'t>>,
}

impl<'t> Scanner<'t> {
    pub(crate) fn new(origin: Origin, version: Version) -> Self {
        let expected = match origin {
            Origin::Declarations(_) => Expected::Declaration,
            Origin::Color(_) => Expected::Color,
            Origin::Transformer(_) => CASE_START,
        };
        Self {
            expected,
            block: None,
            in_property: false,
            line: 0,
            previous: None,
            origin,
            version,
            declared: None,
        }
    }

    /// Whether the first of `rest` names a field of a record.
    pub(crate) fn is_field(&self, rest: &[Token<'t>]) -> bool {
        let holds_values = matches!(
            self.expected,
            Expected::Color | Expected::Pattern { .. } | Expected::Condition
        );
        holds_values
            && rest[0].kind == Kind::Word
            && match self.previous.map(|previous| previous.text) {
                Some(".") => true,
                None | Some("{" | ",") => rest[1].text == ":",
                Some(_) => false,
            }
    }

    /// Takes the first of `rest`, and says whether it is a keyword there.
    pub(crate) fn advance(&mut self, rest: &[Token<'t>]) -> bool {
        let token = rest[0];
        match token.kind {
            Kind::Comment | Kind::End => return false,
            Kind::Newline => {
                (self.line, self.previous, self.in_property) = (token.span().end, None, false);
                self.expected = match self.origin {
                    Origin::Declarations(_) if self.block.is_none() => Expected::Declaration,
                    Origin::Color(_) => Expected::Color,
                    _ if self.expected == Expected::Term => Expected::Term,
                    _ => CASE_START,
                };
                return false;
            }
            _ => {}
        }
        let is_field = self.is_field(rest);
        let previous = self.previous.replace(token);
        if is_field {
            return false;
        }
        let declares = DECLARATION_KEYWORDS.contains(&token.text)
            && (self.expected == Expected::Declaration
                || self.block.is_some() && rest[1].is_name());
        if previous.is_none() && declares {
            (self.block, self.expected, self.in_property) = (
                None,
                Expected::NewName(token.text),
                token.text == "property",
            );
            return true;
        }
        let in_case = matches!(
            self.expected,
            Expected::Place { .. } | Expected::Pattern { .. } | Expected::Condition
        );
        let is_newer_keyword = self.version == Version::Two
            && (NEWER_KEYWORDS.contains(&token.text)
                || token.text == "if" && previous.is_some_and(|one| !one.ends_value(self.version)));
        if is_newer_keyword
            && matches!(
                self.expected,
                Expected::Pattern { .. } | Expected::Condition
            )
        {
            return true;
        }
        let ends_patterns = in_case && matches!(token.text, "if" | "otherwise" | "ensures");
        let starts_run = self.expected == Expected::Place { is_output: true }
            && token.text == "and"
            && previous.is_some_and(|previous| previous.text == ")");
        let is_operator = matches!(
            self.expected,
            Expected::Pattern { .. } | Expected::Condition
        ) && matches!(token.text, "and" | "or" | "not" | "in");
        self.expected = match (self.expected, token.text) {
            _ if ends_patterns => Expected::Condition,
            _ if starts_run => CASE_START,
            _ => self.after(token, previous.is_none()),
        };
        ends_patterns || starts_run || is_operator
    }

    fn after(&mut self, token: Token<'t>, starts_line: bool) -> Expected<'t> {
        match (self.expected, token.text) {
            (Expected::Declaration, ";" | "|") => Expected::Term,
            (CASE_START, "=") if starts_line => Expected::Term,
            (CASE_START, "}") if self.block.take().is_some() => Expected::Declaration,
            (Expected::NewName(keyword), _) => {
                self.declared = Some(token);
                match keyword {
                    "color" | "place" => Expected::Color,
                    "property" => CASE_START,
                    "transition" => Expected::AnyPlace,
                    _ => Expected::Term,
                }
            }
            (Expected::AnyPlace, "{") => {
                self.block = self.declared;
                CASE_START
            }
            (Expected::Place { .. } | Expected::Pattern { .. }, "->") => {
                Expected::Place { is_output: true }
            }
            (Expected::Place { is_output }, "(") => Expected::Pattern {
                is_output,
                depth: 1,
            },
            (Expected::Pattern { is_output, depth }, "(") => Expected::Pattern {
                is_output,
                depth: depth + 1,
            },
            (
                Expected::Pattern {
                    is_output,
                    depth: 1,
                },
                ")",
            ) => Expected::Place { is_output },
            (Expected::Pattern { is_output, depth }, ")") => Expected::Pattern {
                is_output,
                depth: depth - 1,
            },
            (same, _) => same,
        }
    }
}
