//! Parses expressions and patterns, which share one syntax.

use super::ast::{ExprId, ExprKind, Operator};
use super::lexer::{Kind, NEWER_KEYWORDS, Version, text_value};
use super::parser::{LARGEST_NUMBER, Parsed, Parser};
use crate::base::message::counted;
use crate::data::linear::Rational;
use crate::data::problem::ProblemKind;

/// Exact arithmetic on longer decimals and strings is slow, and no process needs them.
const LONGEST_DECIMAL: usize = 40;
const LONGEST_TEXT: usize = 1000;

/// Each with the number of its operands.
const FUNCTIONS: [(&str, Operator, usize); 3] = [
    ("min", Operator::Min, 2),
    ("max", Operator::Max, 2),
    ("abs", Operator::Abs, 1),
];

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

    /// A value, and any fields of it.
    fn atom(&mut self) -> Parsed<ExprId> {
        let start = self.peek().start;
        let mut value = self.primary()?;
        while self.peek().text == "." && self.tokens[self.at - 1].kind != Kind::Number {
            self.require_version_2("a field")?;
            self.advance();
            let name = self.field_name()?;
            value = self.add(ExprKind::Field(name), vec![value], start);
        }
        Ok(value)
    }

    fn conditional(&mut self) -> Parsed<ExprId> {
        let has_then = self.tokens[self.at..]
            .iter()
            .take_while(|token| !token.ends_line())
            .any(|token| token.text == "then");
        if !has_then && self.version == Version::One {
            return Err(self.expected("a value"));
        }
        self.require_version_2("`if` as a value")?;
        let start = self.advance().start;
        let mut operands = vec![self.nested(Self::expression)?];
        for keyword in ["then", "else"] {
            self.expect(keyword)
                .map_err(|problem| problem.help("write `if condition then value else value`"))?;
            operands.push(self.nested(Self::expression)?);
        }
        Ok(self.add(ExprKind::Apply(Operator::If), operands, start))
    }

    fn call(&mut self, (name, operator, arity): (&str, Operator, usize)) -> Parsed<ExprId> {
        self.require_version_2(&format!("the function `{name}`"))?;
        let start = self.advance().start;
        self.advance();
        let operands = self.nested(Self::parts)?;
        self.expect(")")?;
        if operands.len() != arity {
            let message = format!("`{name}` takes {}", counted(arity, "number"));
            return Err(self.error(ProblemKind::Syntax, &self.since(start), message));
        }
        Ok(self.add(ExprKind::Apply(operator), operands, start))
    }

    fn text(&self) -> Parsed<String> {
        self.require_version_2("a string")?;
        let token = self.peek();
        if token.text.len() > LONGEST_TEXT {
            let message = format!("this string is longer than {LONGEST_TEXT} bytes");
            return Err(self.error(ProblemKind::Limit, &token.span(), message));
        }
        text_value(token.text).ok_or_else(|| {
            self.error(
                ProblemKind::Syntax,
                &token.span(),
                "this string has an unknown escape",
            )
            .help(r#"a backslash may stand before `"`, `\`, `n`, `r` and `t`"#)
        })
    }

    pub(super) fn at_decimal(&self) -> bool {
        self.peek().kind == Kind::Number && self.peek().text.contains('.')
    }

    pub(super) fn decimal(&mut self) -> Parsed<Rational> {
        self.require_version_2("a decimal")?;
        let token = self.peek();
        if token.text.len() > LONGEST_DECIMAL {
            let message = format!("this decimal is longer than {LONGEST_DECIMAL} characters");
            return Err(self.error(ProblemKind::Limit, &token.span(), message));
        }
        let is_plain = token
            .text
            .bytes()
            .all(|byte| byte.is_ascii_digit() || byte == b'.');
        let number = is_plain.then(|| Rational::parse(token.text)).flatten();
        let number = number.ok_or_else(|| self.expected("a number"))?;
        self.advance();
        Ok(number)
    }

    fn primary(&mut self) -> Parsed<ExprId> {
        let token = self.peek();
        if let Some(&function) = FUNCTIONS.iter().find(|function| function.0 == token.text)
            && self.tokens[self.at + 1].text == "("
        {
            return self.call(function);
        }
        let kind = match (token.kind, token.text) {
            (_, "-") => return self.prefixed(Operator::Negate, Self::atom),
            (_, "(") => return self.parenthesized(),
            (_, "if") => return self.conditional(),
            (_, "{") => {
                let (names, operands) = self.record(Self::expression)?;
                return Ok(self.add(ExprKind::Record(names), operands, token.start));
            }
            (Kind::Text, _) => ExprKind::Text(self.text()?),
            (Kind::Number, _) if self.at_decimal() => {
                let number = self.decimal()?;
                return Ok(self.add(ExprKind::Decimal(number), Vec::new(), token.start));
            }
            (Kind::Number, _) => {
                let number = self.number()?;
                return Ok(self.add(ExprKind::Number(number), Vec::new(), token.start));
            }
            (_, "_") => ExprKind::Any,
            (_, "true" | "false") => ExprKind::Constant(token.text.to_owned()),
            _ if token.is_upper_case() => ExprKind::Constant(token.text.to_owned()),
            (Kind::Word, word) if !self.version.reserves(word) => {
                ExprKind::Variable(word.to_owned())
            }
            (Kind::Word, word) if NEWER_KEYWORDS.contains(&word) => {
                let help = format!("`{word}` is a keyword, so no variable can have that name");
                return Err(self.expected("a value").help(help));
            }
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
            return Ok(self.add(ExprKind::Constant("()".to_owned()), Vec::new(), start));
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
