//! Parses expressions and patterns, which share one syntax.

use super::ast::{ExprId, ExprKind, Operator};
use super::lexer::{KEYWORDS, Kind};
use super::parser::{Parsed, Parser};
use crate::data::ProblemKind;
use crate::data::values::{LARGEST_NUMBER, PLAIN_TEXT};

const COMPARISONS: [(&str, Operator); 7] = [
    ("==", Operator::Equal),
    ("!=", Operator::Unequal),
    ("<", Operator::Less),
    ("<=", Operator::AtMost),
    (">", Operator::Greater),
    (">=", Operator::AtLeast),
    ("in", Operator::Within),
];

impl Parser<'_> {
    fn operator(&mut self, operators: &[(&str, Operator)]) -> Option<Operator> {
        operators
            .iter()
            .find(|(text, _)| self.eat(text))
            .map(|&(_, operator)| operator)
    }

    fn chain(
        &mut self,
        operators: &[(&str, Operator)],
        operand: fn(&mut Self) -> Parsed<ExprId>,
    ) -> Parsed<ExprId> {
        let start = self.peek().start;
        let mut left = operand(self)?;
        while let Some(operator) = self.operator(operators) {
            let right = operand(self)?;
            left = self.add(ExprKind::Apply(operator), vec![left, right], start);
        }
        Ok(left)
    }

    fn prefixed(
        &mut self,
        operator: Operator,
        operand: fn(&mut Self) -> Parsed<ExprId>,
    ) -> Parsed<ExprId> {
        let start = self.advance().start;
        let operand = self.nested(operand)?;
        Ok(self.add(ExprKind::Apply(operator), vec![operand], start))
    }

    pub(super) fn expression(&mut self) -> Parsed<ExprId> {
        self.chain(&[("or", Operator::Or)], |parser| {
            parser.chain(&[("and", Operator::And)], Self::negation)
        })
    }

    fn negation(&mut self) -> Parsed<ExprId> {
        if self.peek().text == "not" {
            self.prefixed(Operator::Not, Self::negation)
        } else {
            self.comparison()
        }
    }

    fn comparison(&mut self) -> Parsed<ExprId> {
        let start = self.peek().start;
        let left = self.sum()?;
        let Some(operator) = self.operator(&COMPARISONS) else {
            return Ok(left);
        };
        let mut operands = vec![left, self.sum()?];
        if operator == Operator::Within {
            self.expect("..")
                .map_err(|problem| problem.help("`in` takes a range, as in `x in 1..10`"))?;
            operands.push(self.sum()?);
        }
        let next = self.peek();
        if COMPARISONS.iter().any(|&(text, _)| text == next.text) {
            let problem = self.error(
                ProblemKind::Syntax,
                &next.span(),
                "comparisons cannot be chained",
            );
            return Err(problem.help("join two comparisons with `and`, or write `x in low..high`"));
        }
        Ok(self.add(ExprKind::Apply(operator), operands, start))
    }

    fn sum(&mut self) -> Parsed<ExprId> {
        self.chain(
            &[("+", Operator::Add), ("-", Operator::Subtract)],
            |parser| {
                parser.chain(
                    &[
                        ("*", Operator::Multiply),
                        ("/", Operator::Divide),
                        ("%", Operator::Remainder),
                    ],
                    Self::atom,
                )
            },
        )
    }

    fn atom(&mut self) -> Parsed<ExprId> {
        let token = self.peek();
        let kind = match (token.kind, token.text) {
            (_, "-") => return self.prefixed(Operator::Negate, Self::atom),
            (_, "(") => return self.parenthesized(),
            (Kind::Number, _) => {
                let number = self.number()?;
                return Ok(self.add(ExprKind::Number(number), Vec::new(), token.start));
            }
            (_, "_") => ExprKind::Any,
            (_, "true" | "false") => ExprKind::Constant(token.text.to_owned()),
            _ if token.is_upper_case() => ExprKind::Constant(token.text.to_owned()),
            (Kind::Word, word) if !KEYWORDS.contains(&word) => ExprKind::Variable(word.to_owned()),
            _ => return Err(self.expected("a value")),
        };
        self.advance();
        Ok(self.add(kind, Vec::new(), token.start))
    }

    pub(super) fn number(&mut self) -> Parsed<i64> {
        let token = self.peek();
        if token.kind != Kind::Number || !token.text.bytes().all(|byte| byte.is_ascii_digit()) {
            return Err(self.expected("a number"));
        }
        self.advance();
        token
            .text
            .parse()
            .ok()
            .filter(|&number| number <= LARGEST_NUMBER)
            .ok_or_else(|| {
                self.error(
                    ProblemKind::Limit,
                    &token.span(),
                    "this number is too large",
                )
                .help(format!(
                    "the largest number that can be written is {LARGEST_NUMBER}"
                ))
            })
    }

    /// `()`, `(a)` or `(a, b)`.
    pub(super) fn parenthesized(&mut self) -> Parsed<ExprId> {
        let start = self.advance().start;
        if self.eat(")") {
            return Ok(self.add(ExprKind::Constant(PLAIN_TEXT.to_owned()), Vec::new(), start));
        }
        let parts = self.nested(Self::parts)?;
        if !self.eat(")") {
            return Err(self.expected("`,` or `)`"));
        }
        Ok(self.tuple_of(parts, start))
    }

    /// `a` or `a, b`.
    pub(super) fn list(&mut self, start: usize) -> Parsed<ExprId> {
        let parts = self.parts()?;
        Ok(self.tuple_of(parts, start))
    }

    fn parts(&mut self) -> Parsed<Vec<ExprId>> {
        let mut parts = vec![self.expression()?];
        while self.eat(",") {
            parts.push(self.expression()?);
        }
        Ok(parts)
    }

    fn tuple_of(&mut self, parts: Vec<ExprId>, start: usize) -> ExprId {
        if parts.len() == 1 {
            parts[0]
        } else {
            self.add(ExprKind::Tuple, parts, start)
        }
    }
}
