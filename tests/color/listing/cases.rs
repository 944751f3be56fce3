//! Cases as trees: how they are written, and what they mean for single values.

use std::collections::HashMap;
use std::fmt;

#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Val {
    Plain,
    Int(i64),
    Bool(bool),
    Name(&'static str),
    Tuple(Vec<Val>),
    /// The values of [`FIELDS`].
    Record(Vec<Val>),
}

/// Every record has these fields, which are not in the order of the alphabet.
pub const FIELDS: [&str; 2] = ["size", "flag"];

impl Val {
    pub fn json(&self) -> serde_json::Value {
        match self {
            Val::Plain => serde_json::Value::Null,
            Val::Int(number) => (*number).into(),
            Val::Bool(truth) => (*truth).into(),
            Val::Name(name) => (*name).into(),
            Val::Tuple(parts) => parts.iter().map(Val::json).collect(),
            Val::Record(parts) => FIELDS
                .into_iter()
                .zip(parts.iter().map(Val::json))
                .collect(),
        }
    }
}

fn tuple(parts: impl Iterator<Item = String>) -> String {
    format!("({})", parts.collect::<Vec<_>>().join(", "))
}

fn record(parts: impl Iterator<Item = String>) -> Vec<String> {
    FIELDS
        .iter()
        .zip(parts)
        .map(|(name, part)| format!("{name}: {part}"))
        .collect()
}

impl fmt::Display for Val {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Val::Plain => write!(out, "()"),
            Val::Int(number) => write!(out, "{number}"),
            Val::Bool(truth) => write!(out, "{truth}"),
            Val::Name(name) => write!(out, "{name}"),
            Val::Tuple(parts) => write!(out, "{}", tuple(parts.iter().map(Val::to_string))),
            Val::Record(parts) => {
                let mut fields = record(parts.iter().map(Val::to_string));
                fields.sort();
                write!(out, "{{{}}}", fields.join(", "))
            }
        }
    }
}

#[derive(Debug, Clone)]
pub enum Expr {
    Any,
    Literal(Val),
    Variable(String),
    Tuple(Vec<Expr>),
    Record(Vec<Expr>),
    /// The field of a variable that has this position in [`FIELDS`].
    Field(String, usize),
    /// `in` and `if` have three operands; `not`, `negate` and `abs` have one.
    Apply(&'static str, Vec<Expr>),
}

type Bindings = HashMap<String, Val>;

impl Expr {
    /// With no more parentheses than the order of the operators needs.
    pub fn text(&self, needed: u8) -> String {
        let (binding, text) = match self {
            Expr::Any => (9, "_".to_owned()),
            Expr::Literal(value) => (9, value.to_string()),
            Expr::Variable(name) => (9, name.clone()),
            Expr::Tuple(parts) => (9, tuple(parts.iter().map(|part| part.text(0)))),
            Expr::Record(parts) => (
                9,
                format!(
                    "{{{}}}",
                    record(parts.iter().map(|part| part.text(0))).join(", ")
                ),
            ),
            Expr::Field(name, at) => (9, format!("{name}.{}", FIELDS[*at])),
            Expr::Apply(name @ ("min" | "max" | "abs"), of) => (
                9,
                format!("{name}{}", tuple(of.iter().map(|one| one.text(0)))),
            ),
            Expr::Apply("if", of) => (
                0,
                format!(
                    "if {} then {} else {}",
                    of[0].text(0),
                    of[1].text(0),
                    of[2].text(0)
                ),
            ),
            Expr::Apply("not", of) => (3, format!("not {}", of[0].text(3))),
            Expr::Apply("negate", of) => (7, format!("-{}", of[0].text(7))),
            Expr::Apply("in", of) => (
                4,
                format!("{} in {}..{}", of[0].text(5), of[1].text(5), of[2].text(5)),
            ),
            Expr::Apply(operator, of) => {
                let (own, left) = match *operator {
                    "or" => (1, 1),
                    "and" => (2, 2),
                    "+" | "-" => (5, 5),
                    "*" | "/" | "%" => (6, 6),
                    _ => (4, 5),
                };
                (
                    own,
                    format!("{} {operator} {}", of[0].text(left), of[1].text(own + 1)),
                )
            }
        };
        if binding < needed {
            format!("({text})")
        } else {
            text
        }
    }

    /// `None` is undefined.
    fn value(&self, bindings: &Bindings) -> Option<Val> {
        let (operator, operands) = match self {
            Expr::Any => unreachable!("only patterns have `_`"),
            Expr::Literal(value) => return Some(value.clone()),
            Expr::Variable(name) => return bindings.get(name).cloned(),
            Expr::Tuple(parts) => {
                return parts
                    .iter()
                    .map(|part| part.value(bindings))
                    .collect::<Option<_>>()
                    .map(Val::Tuple);
            }
            Expr::Record(parts) => {
                return parts
                    .iter()
                    .map(|part| part.value(bindings))
                    .collect::<Option<_>>()
                    .map(Val::Record);
            }
            Expr::Field(name, at) => {
                return match bindings.get(name)? {
                    Val::Record(parts) => Some(parts[*at].clone()),
                    _ => None,
                };
            }
            Expr::Apply(operator, operands) => (*operator, operands),
        };
        let values: Vec<Option<Val>> = operands
            .iter()
            .map(|operand| operand.value(bindings))
            .collect();
        let truth = |at: usize| values[at] == Some(Val::Bool(true));
        let numbers: Option<Vec<i64>> = values
            .iter()
            .map(|value| {
                if let Some(Val::Int(number)) = value {
                    Some(*number)
                } else {
                    None
                }
            })
            .collect();
        let floor = |a: i64, b: i64| (a as f64 / b as f64).floor() as i64;
        Some(match (operator, numbers.as_deref()) {
            ("or", _) => Val::Bool(truth(0) || truth(1)),
            ("and", _) => Val::Bool(truth(0) && truth(1)),
            ("not", _) => Val::Bool(!truth(0)),
            ("==" | "!=", _) => {
                Val::Bool(!values.contains(&None) && (values[0] == values[1]) == (operator == "=="))
            }
            ("<", Some([a, b])) => Val::Bool(a < b),
            ("<=", Some([a, b])) => Val::Bool(a <= b),
            (">", Some([a, b])) => Val::Bool(a > b),
            (">=", Some([a, b])) => Val::Bool(a >= b),
            ("in", Some([a, low, high])) => Val::Bool(low <= a && a <= high),
            ("<" | "<=" | ">" | ">=" | "in", _) => Val::Bool(false),
            ("if", _) => values[if truth(0) { 1 } else { 2 }].clone()?,
            ("min", Some(&[a, b])) => Val::Int(a.min(b)),
            ("max", Some(&[a, b])) => Val::Int(a.max(b)),
            ("abs", Some([a])) => Val::Int(a.abs()),
            ("negate", Some([a])) => Val::Int(-a),
            ("+", Some([a, b])) => Val::Int(a + b),
            ("-", Some([a, b])) => Val::Int(a - b),
            ("*", Some([a, b])) => Val::Int(a * b),
            ("/", Some(&[a, b])) if b != 0 => Val::Int(floor(a, b)),
            ("%", Some(&[a, b])) if b != 0 => Val::Int(a - b * floor(a, b)),
            _ => return None,
        })
    }

    fn bind(&self, value: &Val, bindings: &mut Bindings) {
        match (self, value) {
            (Expr::Variable(name), _) => {
                bindings.entry(name.clone()).or_insert(value.clone());
            }
            (Expr::Tuple(parts), Val::Tuple(values))
            | (Expr::Record(parts), Val::Record(values)) => {
                parts
                    .iter()
                    .zip(values)
                    .for_each(|(part, value)| part.bind(value, bindings));
            }
            _ => {}
        }
    }

    fn matches(&self, value: &Val, bindings: &Bindings) -> bool {
        match (self, value) {
            (Expr::Any, _) => true,
            (Expr::Tuple(parts), Val::Tuple(values))
            | (Expr::Record(parts), Val::Record(values)) => {
                parts.len() == values.len()
                    && parts
                        .iter()
                        .zip(values)
                        .all(|(part, value)| part.matches(value, bindings))
            }
            (Expr::Tuple(_) | Expr::Record(_), _) => false,
            _ => self.value(bindings).as_ref() == Some(value),
        }
    }
}

/// The name of the one variable that stands for no token. Conditions keep it in `-1..2`.
pub const LOCAL: &str = "free";

#[derive(Debug, Clone, Default)]
pub struct Case {
    /// One for each place on that side, where `None` leaves it out.
    pub inputs: Vec<Option<Expr>>,
    pub outputs: Vec<Option<Expr>>,
    pub condition: Option<Expr>,
    pub otherwise: bool,
}

impl Case {
    pub fn gives(&self, inputs: &[Val], outputs: &[Val]) -> bool {
        let patterns = self
            .inputs
            .iter()
            .zip(inputs)
            .chain(self.outputs.iter().zip(outputs));
        let patterns: Vec<(&Expr, &Val)> = patterns
            .filter_map(|(pattern, value)| Some((pattern.as_ref()?, value)))
            .collect();
        let mut bindings = Bindings::new();
        patterns
            .iter()
            .for_each(|(pattern, value)| pattern.bind(value, &mut bindings));
        let is_local = !bindings.contains_key(LOCAL);
        (-1..=2).any(|local| {
            bindings.extend(is_local.then(|| (LOCAL.to_owned(), Val::Int(local))));
            patterns
                .iter()
                .all(|(pattern, value)| pattern.matches(value, &bindings))
                && self
                    .condition
                    .as_ref()
                    .is_none_or(|condition| condition.value(&bindings) == Some(Val::Bool(true)))
        })
    }

    pub fn text(&self, inputs: &[usize], outputs: &[usize]) -> String {
        let side = |places: &[usize], patterns: &[Option<Expr>]| {
            let token = |(place, pattern): (&usize, &Option<Expr>)| match pattern.as_ref()? {
                tuple @ Expr::Tuple(_) => Some(format!("p{place}{}", tuple.text(0))),
                single => Some(format!("p{place}({})", single.text(0))),
            };
            places
                .iter()
                .zip(patterns)
                .filter_map(token)
                .collect::<Vec<_>>()
                .join(", ")
        };
        let condition = self
            .condition
            .as_ref()
            .map(|condition| format!(" if {}", condition.text(0)));
        let ending = if self.otherwise {
            " otherwise".to_owned()
        } else {
            condition.unwrap_or_default()
        };
        format!(
            "{} -> {}{ending}",
            side(inputs, &self.inputs),
            side(outputs, &self.outputs)
        )
    }
}
