//! Parses terms. They get very deep, so this uses a stack of its own.

use super::ast::{TermExpr, TermPart};
use super::lexer::{Kind, Token};
use super::parser::{Parsed, Parser};
use crate::data::ProblemKind;

/// Moves the waiting operators that bind at least as tightly as `next` to the output.
fn flush(waiting: &mut Vec<Token>, next: &str, parts: &mut Vec<TermPart>) {
    while let Some(operator) =
        waiting.pop_if(|top| top.text == ";" || top.text == "|" && next != ";")
    {
        parts.push(if operator.text == ";" {
            TermPart::Sequence
        } else {
            TermPart::Union
        }(operator.span()));
    }
}

impl Parser<'_> {
    /// A term goes on in a line that starts with `;` or `|`.
    fn skip_to_continuation(&mut self) {
        let blank = self.tokens[self.at..]
            .iter()
            .take_while(|token| token.kind == Kind::Newline)
            .count();
        if matches!(self.tokens[self.at + blank].text, ";" | "|") {
            self.at += blank;
        }
    }

    pub(super) fn term(&mut self) -> Parsed<TermExpr> {
        let parsed = self.postfix_term();
        while parsed.is_err() {
            self.skip_to_continuation();
            if self.peek().ends_line() {
                break;
            }
            self.advance();
        }
        parsed
    }

    fn postfix_term(&mut self) -> Parsed<TermExpr> {
        let start = self.peek().start;
        let (mut parts, mut waiting) = (Vec::new(), Vec::new());
        loop {
            while self.peek().text == "(" {
                waiting.push(self.advance());
            }
            parts.push(TermPart::Name(
                self.name("the name of a removed transition or of a term")?,
            ));
            while matches!(self.peek().text, "*" | ")") {
                let token = self.advance();
                if token.text == "*" {
                    parts.push(TermPart::Closure(token.span()));
                    continue;
                }
                flush(&mut waiting, ")", &mut parts);
                if waiting.pop().is_none() {
                    return Err(self.error(
                        ProblemKind::Syntax,
                        &token.span(),
                        "this `)` closes nothing",
                    ));
                }
            }
            self.skip_to_continuation();
            let next = self.peek();
            flush(&mut waiting, next.text, &mut parts);
            if matches!(next.text, ";" | "|") {
                waiting.push(self.advance());
            } else if !next.ends_line() {
                return Err(self.expected("`;`, `|` or `*`"));
            } else if let Some(open) = waiting.pop() {
                return Err(self.error(
                    ProblemKind::Syntax,
                    &open.span(),
                    "this `(` is never closed",
                ));
            } else {
                return Ok(TermExpr {
                    parts,
                    span: self.since(start),
                });
            }
        }
    }
}
