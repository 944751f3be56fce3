//! Parses a guard as ProM, pm4py, CoCoMoT, DPN Verifier or dpn-repair write it.

use rustc_hash::FxHashMap;

use super::VariableId;
use super::expression::{Expression, Kind, Operator, Reference};
use super::problem::{GUARD_SYNTAX, Problem};
use super::sources::{Origin, Span};
use crate::base::message::quoted;
use crate::data::linear::{Comparison, Rational};

/// ProM puts each step of a chain in parentheses of its own, so mined guards nest deeply.
const DEEPEST_GUARD: usize = 256;

#[derive(Clone, Copy)]
enum Joint {
    Or,
    And,
    Compare(Comparison),
    Arithmetic(Operator),
}

/// Each spelling, its meaning, and how tightly it binds. A spelling comes before its prefixes.
const JOINTS: [(&str, Joint, u8); 17] = [
    ("||", Joint::Or, 1),
    ("or", Joint::Or, 1),
    ("&&", Joint::And, 2),
    ("and", Joint::And, 2),
    ("==", Joint::Compare(Comparison::Equal), 3),
    ("=", Joint::Compare(Comparison::Equal), 3),
    ("!=", Joint::Compare(Comparison::Unequal), 3),
    ("<>", Joint::Compare(Comparison::Unequal), 3),
    ("<=", Joint::Compare(Comparison::AtMost), 4),
    (">=", Joint::Compare(Comparison::AtLeast), 4),
    ("<", Joint::Compare(Comparison::Less), 4),
    (">", Joint::Compare(Comparison::Greater), 4),
    ("+", Joint::Arithmetic(Operator::Add), 5),
    ("-", Joint::Arithmetic(Operator::Subtract), 5),
    ("*", Joint::Arithmetic(Operator::Multiply), 6),
    ("/", Joint::Arithmetic(Operator::Divide), 6),
    ("%", Joint::Arithmetic(Operator::Remainder), 6),
];
/// The word `not` takes in a whole comparison, and `!` and `-` one operand.
const AFTER_NOT: u8 = 3;
const AFTER_SIGN: u8 = 7;
const KEYWORDS: [&str; 9] = [
    "and", "or", "not", "true", "false", "null", "if", "ensures", "property",
];

pub(super) type Parsed<T> = Result<T, Box<Problem>>;

/// Names from event logs look like `org:resource`.
pub(crate) fn continues_name(character: char) -> bool {
    character.is_alphanumeric() || matches!(character, '_' | '.' | ':' | '$')
}

/// Whether every guard would read the text as the name of a variable.
pub(crate) fn is_name(text: &str) -> bool {
    text.starts_with(|first: char| first.is_alphabetic() || first == '_')
        && text.chars().all(continues_name)
        && !KEYWORDS.contains(&text.to_lowercase().as_str())
}

pub(super) struct Parser<'a> {
    pub(super) text: &'a str,
    pub(super) origin: Origin,
    /// What is still to be read. It starts with no space.
    pub(super) rest: &'a str,
    /// Where the last token ended.
    end: usize,
    declared: &'a FxHashMap<String, VariableId>,
    /// The variables whose bare name stands for the written value.
    written: &'a [VariableId],
}

impl<'a> Parser<'a> {
    pub(super) fn new(
        text: &'a str,
        origin: Origin,
        declared: &'a FxHashMap<String, VariableId>,
        written: &'a [VariableId],
    ) -> Self {
        Self {
            text,
            origin,
            rest: text.trim_start(),
            end: 0,
            declared,
            written,
        }
    }

    pub(super) fn guard(mut self) -> Parsed<Expression> {
        let guard = self.condition()?;
        if self.rest.is_empty() {
            Ok(guard)
        } else {
            Err(self.expected("an operator"))
        }
    }

    pub(super) fn condition(&mut self) -> Parsed<Expression> {
        self.expression(0, 0)
    }

    pub(super) fn offset(&self) -> usize {
        self.text.len() - self.rest.len()
    }

    fn problem(&self, span: Span, message: String) -> Box<Problem> {
        Box::new(Problem::new(
            GUARD_SYNTAX,
            self.origin.at(span),
            message,
            "",
        ))
    }

    pub(super) fn expected(&self, what: &str) -> Box<Problem> {
        let Some(first) = self.rest.chars().next() else {
            let last = self.text[..self.end]
                .chars()
                .next_back()
                .map_or(0, char::len_utf8);
            return self.problem(
                self.end - last..self.end,
                format!("expected {what} at the end"),
            );
        };
        let found = &self.rest[..self.name_end(0).max(first.len_utf8())];
        let span = self.offset()..self.offset() + found.len();
        let mut problem = self.problem(span, format!("expected {what}, found {}", quoted(found)));
        if matches!(first, '&' | '|') && !self.rest[1..].starts_with(first) {
            problem.help = format!("write `{first}{first}`");
            problem.suggestion = Some(format!("{first}{first}"));
        }
        problem
    }

    pub(super) fn take(&mut self, length: usize) -> &'a str {
        self.end = self.offset() + length;
        let (taken, rest) = self.rest.split_at(length);
        self.rest = rest.trim_start();
        taken
    }

    pub(super) fn is_at(&self, token: &str) -> bool {
        let is_word = token.starts_with(char::is_alphabetic);
        self.rest
            .get(..token.len())
            .is_some_and(|start| start.eq_ignore_ascii_case(token))
            && !(is_word && self.rest[token.len()..].starts_with(continues_name))
    }

    pub(super) fn eat(&mut self, token: &str) -> bool {
        let found = self.is_at(token);
        if found {
            self.take(token.len());
        }
        found
    }

    fn too_deep(&self) -> Box<Problem> {
        let message = format!("the guard is nested more than {DEEPEST_GUARD} levels deep");
        self.problem(self.offset()..self.offset(), message)
    }

    fn node(&self, kind: Kind, start: usize) -> Parsed<Expression> {
        let node = Expression::new(kind, start..self.end);
        if node.height > DEEPEST_GUARD {
            Err(self.too_deep())
        } else {
            Ok(node)
        }
    }

    /// Takes the next operator, if `fits` accepts how tightly it binds.
    fn joint(&mut self, fits: impl Fn(u8) -> bool) -> Option<(Joint, u8)> {
        let &(spelling, joint, binding) = JOINTS.iter().find(|joint| self.is_at(joint.0))?;
        (fits(binding) && self.eat(spelling)).then_some((joint, binding))
    }

    /// Takes the operators that bind at least this tightly.
    fn expression(&mut self, loosest: u8, depth: usize) -> Parsed<Expression> {
        if depth > DEEPEST_GUARD {
            return Err(self.too_deep());
        }
        let start = self.offset();
        let mut left = self.operand(depth + 1)?;
        while let Some((joint, binding)) = self.joint(|binding| binding >= loosest) {
            let kind = self.chain(left, joint, binding, depth + 1)?;
            left = self.node(kind, start)?;
        }
        Ok(left)
    }

    /// What follows `first` and one operator, up to an operator that binds less tightly.
    fn chain(
        &mut self,
        first: Expression,
        joint: Joint,
        binding: u8,
        depth: usize,
    ) -> Parsed<Kind> {
        let (mut parts, mut operators) = (Vec::new(), Vec::new());
        let mut next = Some(joint);
        while let Some(joint) = next {
            let operand = self.expression(binding + 1, depth)?;
            match joint {
                Joint::Compare(how) => return Ok(Kind::Compare(first.into(), how, operand.into())),
                Joint::Arithmetic(operator) => operators.push(operator),
                Joint::Or | Joint::And => {}
            }
            parts.push(operand);
            next = self.joint(|other| other == binding).map(|(joint, _)| joint);
        }
        if !operators.is_empty() {
            return Ok(Kind::Arithmetic(
                first.into(),
                operators.into_iter().zip(parts).collect(),
            ));
        }
        parts.insert(0, first);
        Ok(if matches!(joint, Joint::Or) {
            Kind::Any(parts)
        } else {
            Kind::All(parts)
        })
    }

    fn operand(&mut self, depth: usize) -> Parsed<Expression> {
        let start = self.offset();
        let kind = if self.eat("(") {
            let inner = self.expression(0, depth)?;
            return if self.eat(")") {
                Ok(inner)
            } else {
                Err(self.expected("`)`"))
            };
        } else if self.eat("!") {
            Kind::Not(self.expression(AFTER_SIGN, depth)?.into())
        } else if self.eat("not") {
            Kind::Not(self.expression(AFTER_NOT, depth)?.into())
        } else if self.eat("-") {
            Kind::Minus(self.expression(AFTER_SIGN, depth)?.into())
        } else if self.rest.starts_with(['"', '\'']) {
            self.string()?
        } else if let Some(number) = self.number() {
            Kind::Number(number)
        } else {
            self.word(depth)?
        };
        self.node(kind, start)
    }

    fn string(&mut self) -> Parsed<Kind> {
        let mut characters = self.rest.char_indices();
        let quote = characters.next().map(|(_, quote)| quote);
        let mut text = String::new();
        while let Some((at, character)) = characters.next() {
            if Some(character) == quote {
                self.take(at + 1);
                return Ok(Kind::Text(text));
            }
            text.push(match character {
                '\\' => match characters.next().map_or('\\', |(_, escaped)| escaped) {
                    'n' => '\n',
                    't' => '\t',
                    other => other,
                },
                other => other,
            });
        }
        let message = "this string has no closing quote".to_owned();
        Err(self.problem(self.offset()..self.text.trim_end().len(), message))
    }

    /// The end of the name that goes on at this offset in `rest`.
    fn name_end(&self, from: usize) -> usize {
        let length = self.rest[from..].find(|next| !continues_name(next));
        length.map_or(self.rest.len(), |length| from + length)
    }

    fn number(&mut self) -> Option<Rational> {
        if !self
            .rest
            .starts_with(|first: char| first.is_ascii_digit() || first == '.')
        {
            return None;
        }
        let mut length = self.name_end(0);
        if self.rest[..length].ends_with(['e', 'E']) && self.rest[length..].starts_with(['+', '-'])
        {
            length = self.name_end(length + 1);
        }
        let number = Rational::parse(&self.rest[..length])?;
        self.take(length);
        Some(number)
    }

    /// A truth value, a variable or a call.
    fn word(&mut self, depth: usize) -> Parsed<Kind> {
        let (start, length) = (self.offset(), self.name_end(0));
        let word = &self.rest[..length];
        let is_declared = self.declared.contains_key(word);
        let constant = match word.to_lowercase().as_str() {
            _ if is_declared => None,
            "true" => Some(Kind::Truth(true)),
            "false" => Some(Kind::Truth(false)),
            "null" => Some(Kind::Null),
            _ if word.starts_with('$') || is_name(word) => None,
            _ => return Err(self.expected("a value")),
        };
        let is_primed = constant.is_none() && self.rest[length..].starts_with('\'');
        self.take(length + usize::from(is_primed));
        if let Some(constant) = constant {
            return Ok(constant);
        }
        if !is_primed && self.eat("(") {
            return self.call(word, depth);
        }
        let (name, is_marked) = match (word.strip_suffix("_r"), word.strip_suffix("_w")) {
            _ if is_primed || is_declared => (word, is_primed),
            (Some(name), _) if !name.is_empty() => (name, false),
            (_, Some(name)) if !name.is_empty() => (name, true),
            _ => (word, false),
        };
        let variable = self.declared.get(name).copied();
        let is_listed = name == word && variable.is_some_and(|id| self.written.contains(&id));
        Ok(Kind::Variable(Reference {
            name: name.to_owned(),
            span: start..start + name.len(),
            variable,
            is_written: is_marked || is_listed,
        }))
    }

    fn call(&mut self, function: &str, depth: usize) -> Parsed<Kind> {
        let mut operands = Vec::new();
        while !self.eat(")") {
            if !operands.is_empty() && !self.eat(",") {
                return Err(self.expected("`,` or `)`"));
            }
            operands.push(self.expression(0, depth)?);
        }
        Ok(Kind::Call(function.to_owned(), operands))
    }
}
