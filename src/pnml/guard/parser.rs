//! Parses a guard as ProM, pm4py, CoCoMoT or DPN Verifier write it, and writes it back in one spelling.

use std::collections::BTreeSet;

use crate::base::message::quoted;
use crate::pnml::infix::{Infix, Level};

/// ProM puts each step of a chain in parentheses of its own, so mined guards nest deeply.
const DEEPEST_GUARD: usize = 256;

/// Each spelling, how it is shown, and how tightly it binds. A spelling comes before its prefixes.
const OPERATORS: [(&str, &str, Level, u8); 17] = [
    ("||", "or", Level::Or, 1),
    ("or", "or", Level::Or, 1),
    ("&&", "and", Level::And, 2),
    ("and", "and", Level::And, 2),
    ("==", "==", Level::Comparison, 3),
    ("=", "==", Level::Comparison, 3),
    ("!=", "!=", Level::Comparison, 3),
    ("<>", "!=", Level::Comparison, 3),
    ("<=", "<=", Level::Comparison, 4),
    (">=", ">=", Level::Comparison, 4),
    ("<", "<", Level::Comparison, 4),
    (">", ">", Level::Comparison, 4),
    ("+", "+", Level::Sum, 5),
    ("-", "-", Level::Sum, 5),
    ("*", "*", Level::Product, 6),
    ("/", "/", Level::Product, 6),
    ("%", "%", Level::Product, 6),
];
/// The word `not` takes in a whole comparison, and `!` and `-` one operand.
const AFTER_NOT: u8 = 3;
const AFTER_SIGN: u8 = 7;

#[derive(Debug, Default)]
pub(super) struct Parsed {
    pub(super) alternatives: Vec<String>,
    pub(super) reads: Vec<String>,
    pub(super) writes: Vec<String>,
}

/// The operands of an outermost `or`, or else the one expression.
type Alternatives = Vec<Infix>;

struct Parser<'a> {
    text: &'a str,
    rest: &'a str,
    known: &'a BTreeSet<String>,
    parsed: Parsed,
}

/// `known` are the names of variables, which keep an `_r` or `_w` at their end.
pub(super) fn parse(text: &str, known: &BTreeSet<String>) -> Result<Parsed, String> {
    let mut parser = Parser {
        text,
        rest: text.trim_start(),
        known,
        parsed: Parsed::default(),
    };
    let alternatives = parser.expression(0, 0)?;
    if !parser.rest.is_empty() {
        return Err(parser.expected("an operator"));
    }
    Ok(Parsed {
        alternatives: alternatives.into_iter().map(|one| one.text).collect(),
        ..parser.parsed
    })
}

/// Names from event logs look like `org:resource`.
fn continues_word(character: char) -> bool {
    character.is_alphanumeric() || matches!(character, '_' | '.' | ':' | '$')
}

impl<'a> Parser<'a> {
    fn expected(&self, what: &str) -> String {
        let column = self.text[..self.text.len() - self.rest.len()]
            .chars()
            .count()
            + 1;
        match self.rest.split_whitespace().next() {
            Some(found) => format!(
                "expected {what} at character {column}, found {}",
                quoted(found)
            ),
            None => format!("expected {what} at its end"),
        }
    }

    fn take(&mut self, length: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(length);
        self.rest = rest.trim_start();
        taken
    }

    fn is_at(&self, token: &str) -> bool {
        let is_word = token.starts_with(char::is_alphabetic);
        self.rest
            .get(..token.len())
            .is_some_and(|start| start.eq_ignore_ascii_case(token))
            && !(is_word && self.rest[token.len()..].starts_with(continues_word))
    }

    fn eat(&mut self, token: &str) -> bool {
        let found = self.is_at(token);
        if found {
            self.take(token.len());
        }
        found
    }

    /// Takes the operators that bind at least this tightly.
    fn expression(&mut self, loosest: u8, depth: usize) -> Result<Alternatives, String> {
        if depth > DEEPEST_GUARD {
            return Err(format!(
                "it is nested more than {DEEPEST_GUARD} levels deep"
            ));
        }
        let mut left = self.operand(depth + 1)?;
        while let Some(&(spelling, shown, level, binding)) = OPERATORS
            .iter()
            .find(|operator| self.is_at(operator.0))
            .filter(|operator| operator.3 >= loosest)
        {
            self.take(spelling.len());
            let mut right = self.expression(binding + 1, depth + 1)?;
            if level == Level::Or {
                left.append(&mut right);
            } else {
                left = vec![Infix::any(left).join(shown, level, Infix::any(right))];
            }
        }
        Ok(left)
    }

    fn operand(&mut self, depth: usize) -> Result<Alternatives, String> {
        if self.eat("(") {
            let inner = self.expression(0, depth)?;
            return if self.eat(")") {
                Ok(inner)
            } else {
                Err(self.expected("`)`"))
            };
        }
        Ok(vec![if self.eat("!") {
            Infix::any(self.expression(AFTER_SIGN, depth)?).negated()
        } else if self.eat("not") {
            Infix::any(self.expression(AFTER_NOT, depth)?).negated()
        } else if self.eat("-") {
            Infix::atom(format!(
                "-{}",
                Infix::any(self.expression(AFTER_SIGN, depth)?).at(Level::Atom)
            ))
        } else if let Some(quote) = self
            .rest
            .chars()
            .next()
            .filter(|first| matches!(first, '"' | '\''))
        {
            self.string(quote)?
        } else {
            self.word(depth)?
        }])
    }

    fn string(&mut self, quote: char) -> Result<Infix, String> {
        let mut is_escaped = false;
        let length = self.rest[1..].find(|character| {
            let closes = character == quote && !is_escaped;
            is_escaped = character == '\\' && !is_escaped;
            closes
        });
        let length = length.ok_or_else(|| self.expected("a string with a closing quote"))?;
        Ok(Infix::atom(self.take(length + 2)))
    }

    /// A number, a truth value, a variable or a call.
    fn word(&mut self, depth: usize) -> Result<Infix, String> {
        let end = |from: usize| {
            self.rest[from..]
                .find(|next| !continues_word(next))
                .map_or(self.rest.len(), |n| from + n)
        };
        let mut length = end(0);
        if length == 0 {
            return Err(self.expected("a value"));
        }
        if self
            .rest
            .starts_with(|first: char| first.is_ascii_digit() || first == '.')
        {
            if self.rest[..length].ends_with(['e', 'E'])
                && self.rest[length..].starts_with(['+', '-'])
            {
                length = end(length + 1);
            }
            if self.rest[..length].parse::<f64>().is_ok() {
                return Ok(Infix::atom(self.take(length)));
            }
        }
        if self.rest[length..].starts_with('\'') {
            let name = &self.take(length + 1)[..length];
            return Ok(self.variable(name, true));
        }
        let word = self.take(length);
        if self.eat("(") {
            return self.call(word, depth);
        }
        Ok(match (word.strip_suffix("_r"), word.strip_suffix("_w")) {
            _ if self.known.contains(word) => self.variable(word, false),
            _ if ["true", "false", "null"].contains(&&*word.to_lowercase()) => {
                Infix::atom(word.to_lowercase())
            }
            (Some(name), _) if !name.is_empty() => self.variable(name, false),
            (_, Some(name)) if !name.is_empty() => self.variable(name, true),
            _ => self.variable(word, false),
        })
    }

    fn variable(&mut self, name: &str, is_written: bool) -> Infix {
        if is_written {
            &mut self.parsed.writes
        } else {
            &mut self.parsed.reads
        }
        .push(name.to_owned());
        Infix::atom(if is_written {
            format!("{name}'")
        } else {
            name.to_owned()
        })
    }

    fn call(&mut self, function: &str, depth: usize) -> Result<Infix, String> {
        let mut operands = Vec::new();
        while !self.eat(")") {
            if !operands.is_empty() && !self.eat(",") {
                return Err(self.expected("`,` or `)`"));
            }
            operands.push(Infix::any(self.expression(0, depth)?));
        }
        Ok(Infix::call(function, operands))
    }
}
