//! Parses colors.

use std::collections::BTreeMap;

use super::ast::{Alternative, ColorExpr};
use super::lexer::Kind;
use super::parser::{Parsed, Parser};
use crate::data::linear::Rational;
use crate::data::problem::ProblemKind;

/// One end of a range.
#[derive(Clone)]
struct End {
    value: Rational,
    is_decimal: bool,
}

impl Parser<'_> {
    pub(super) fn color(&mut self) -> Parsed<ColorExpr> {
        let start = self.peek().start;
        let mut alternatives = self.alternative()?;
        while self.eat("|") {
            alternatives.extend(self.alternative()?);
        }
        Ok(ColorExpr {
            alternatives,
            span: self.since(start),
        })
    }

    fn at_number(&self) -> bool {
        self.peek().kind == Kind::Number || self.peek().text == "-"
    }

    fn end(&mut self) -> Parsed<End> {
        let is_negative = self.eat("-");
        let is_decimal = self.at_decimal();
        let value = if is_decimal {
            self.decimal()?
        } else {
            self.number()?.into()
        };
        Ok(End {
            value: if is_negative { -value } else { value },
            is_decimal,
        })
    }

    /// `5`, `1..5`, `0..` or `..9`. A decimal at either end makes it a range of reals.
    fn range(&mut self) -> Parsed<Alternative> {
        let start = self.peek().start;
        let low = self.at_number().then(|| self.end()).transpose()?;
        let high = if self.peek().text == ".." {
            let next = self.tokens[self.at + 1];
            let is_open = next.ends_line() || matches!(next.text, "," | "|" | ")" | "}");
            if is_open || low.is_none() {
                self.require_version_2("an open range")?;
            }
            self.advance();
            (!is_open || low.is_none())
                .then(|| self.end())
                .transpose()?
        } else {
            low.clone()
        };
        let has_decimal = low.iter().chain(&high).any(|end| end.is_decimal);
        let [low, high] = [low, high].map(|end| end.map(|end| end.value));
        if let (Some(low), Some(high)) = (&low, &high)
            && low > high
        {
            let problem = self.error(
                ProblemKind::BadColor,
                &self.since(start),
                "this range is empty",
            );
            return Err(problem.help(format!("the smaller end comes first: `{high}..{low}`")));
        }
        let whole =
            |end: &Option<Rational>, open| end.as_ref().and_then(Rational::to_i64).unwrap_or(open);
        Ok(if has_decimal {
            Alternative::Reals(low, high)
        } else {
            Alternative::Range(whole(&low, i64::MIN), whole(&high, i64::MAX))
        })
    }

    /// One alternative, or several in parentheses.
    fn alternative(&mut self) -> Parsed<Vec<Alternative>> {
        let token = self.peek();
        if token.is_upper_case() || matches!(token.text, "true" | "false") {
            return Ok(vec![Alternative::Name(self.name("a color")?)]);
        }
        if self.at_number() || token.text == ".." {
            return Ok(vec![self.range()?]);
        }
        if token.text == "{" {
            let (names, parts) = self.record(Self::color)?;
            let sorted: BTreeMap<String, ColorExpr> = names.into_iter().zip(parts).collect();
            let (names, parts) = sorted.into_iter().unzip();
            return Ok(vec![Alternative::Record(names, parts)]);
        }
        if !self.eat("(") {
            let help = match token.kind {
                Kind::Word => "colors and constants begin with an upper-case letter",
                Kind::Text => "a constant has no quotes, and begins with an upper-case letter",
                _ => {
                    "write constants `A | B`, a range `1..10`, a tuple `(Group, Cost)` \
                     or the name of a color"
                }
            };
            return Err(self.expected("a color").help(help));
        }
        if self.eat(")") {
            return Ok(vec![Alternative::Plain]);
        }
        let mut parts = vec![self.nested(Self::color)?];
        while self.eat(",") {
            parts.push(self.nested(Self::color)?);
        }
        if !self.eat(")") {
            return Err(self.expected("`,` or `)`"));
        }
        Ok(if parts.len() == 1 {
            parts.remove(0).alternatives
        } else {
            vec![Alternative::Tuple(parts)]
        })
    }
}
