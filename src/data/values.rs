//! The values that tokens carry.

use std::collections::BTreeMap;
use std::fmt;
use std::sync::Arc;

use schemars::JsonSchema;
use serde::{Serialize, Serializer};

use super::linear::Rational;
use super::text::ast::{Expr, ExprId, ExprKind};
use super::text::lexer::{quoted, text_literal};

pub(super) const PLAIN_TEXT: &str = "()";

/// What one token carries.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, JsonSchema)]
#[serde(untagged)]
pub(crate) enum Value {
    Plain,
    Number(i64),
    /// A whole number beyond 64 bits, as a string of digits.
    Large(
        #[serde(serialize_with = "as_string")]
        #[schemars(with = "String")]
        Rational,
    ),
    /// A real number, as a string such as "2.5" or "1/3".
    Real(
        #[serde(serialize_with = "as_string")]
        #[schemars(with = "String")]
        Rational,
    ),
    Bool(bool),
    Constant(String),
    Text(String),
    Tuple(Vec<Value>),
    Record(BTreeMap<String, Value>),
}

fn as_string<S: Serializer>(number: &Rational, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_str(number)
}

/// How the parts of a tuple or a record are told apart.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Shape {
    /// So many parts.
    Tuple(usize),
    /// The names of the fields. They are sorted, and the parts come in the same order.
    Record(Arc<[String]>),
}

impl Shape {
    pub(super) fn len(&self) -> usize {
        match self {
            Shape::Tuple(length) => *length,
            Shape::Record(names) => names.len(),
        }
    }

    /// Which part the field with this name is.
    pub(super) fn position(&self, field: &str) -> Option<usize> {
        match self {
            Shape::Tuple(_) => None,
            Shape::Record(names) => names.iter().position(|name| name == field),
        }
    }

    pub(super) fn value(&self, parts: Vec<Value>) -> Value {
        match self {
            Shape::Tuple(_) => Value::Tuple(parts),
            Shape::Record(names) => Value::Record(names.iter().cloned().zip(parts).collect()),
        }
    }

    /// `(a, b)` or `{x: a, y: b}`.
    pub(super) fn text(&self, parts: impl Iterator<Item = String>) -> String {
        match self {
            Shape::Tuple(_) => format!("({})", Vec::from_iter(parts).join(", ")),
            Shape::Record(names) => {
                let fields = names
                    .iter()
                    .zip(parts)
                    .map(|(name, part)| format!("{name}: {part}"));
                format!("{{{}}}", Vec::from_iter(fields).join(", "))
            }
        }
    }
}

impl Expr {
    /// For a tuple or a record: its shape, and something for each operand, in the shape's order.
    pub(super) fn product<T>(&self, operands: Vec<T>) -> Option<(Shape, Vec<T>)> {
        match &self.kind {
            ExprKind::Tuple => Some((Shape::Tuple(operands.len()), operands)),
            ExprKind::Record(names) => {
                let fields: BTreeMap<&String, T> = names.iter().zip(operands).collect();
                let shape = Shape::Record(fields.keys().copied().cloned().collect());
                Some((shape, fields.into_values().collect()))
            }
            _ => None,
        }
    }

    /// For a tuple or a record: its shape, and its parts in the shape's order.
    pub(super) fn parts(&self) -> Option<(Shape, Vec<ExprId>)> {
        self.product(self.operands.clone())
    }
}

impl Value {
    /// The number must be whole.
    pub(crate) fn whole(number: Rational) -> Self {
        number.to_i64().map_or(Value::Large(number), Value::Number)
    }

    pub(crate) fn number(&self) -> Option<Rational> {
        match self {
            &Value::Number(number) => Some(number.into()),
            Value::Large(number) | Value::Real(number) => Some(number.clone()),
            _ => None,
        }
    }

    /// The shape and the parts of a tuple or a record.
    pub(super) fn parts(&self) -> Option<(Shape, Vec<&Value>)> {
        match self {
            Value::Tuple(parts) => Some((Shape::Tuple(parts.len()), parts.iter().collect())),
            Value::Record(fields) => Some((
                Shape::Record(fields.keys().cloned().collect()),
                fields.values().collect(),
            )),
            _ => None,
        }
    }

    /// As the notation reads it back, which for a real differs from how it is displayed.
    pub(crate) fn literal(&self) -> String {
        match self {
            Value::Real(number) => real_text(number),
            _ => self.to_string(),
        }
    }

    /// The token as a case writes it: `p(A, 1)`, or just `p` for a plain one.
    pub(crate) fn on(&self, place: &str) -> String {
        let place = quoted(place);
        match self {
            Value::Plain => place.into_owned(),
            Value::Tuple(_) => format!("{place}{self}"),
            _ => format!("{place}({})", self.literal()),
        }
    }
}

/// A real as the notation reads it back. It has a decimal point, since `1/3` would be 0.
pub(super) fn real_text(number: &Rational) -> String {
    match number.to_string() {
        whole if number.is_whole() => whole + ".0",
        text => text.replace('/', ".0/"),
    }
}

impl fmt::Display for Value {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Value::Plain => out.write_str(PLAIN_TEXT),
            Value::Number(number) => write!(out, "{number}"),
            Value::Large(number) | Value::Real(number) => write!(out, "{number}"),
            Value::Bool(truth) => write!(out, "{truth}"),
            Value::Constant(name) => out.write_str(name),
            Value::Text(text) => out.write_str(&text_literal(text)),
            Value::Tuple(_) | Value::Record(_) => {
                let (shape, parts) = self.parts().ok_or(fmt::Error)?;
                out.write_str(&shape.text(parts.into_iter().map(Value::literal)))
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn values_are_written_for_the_notation_and_for_json() {
        let real = |text| Value::Real(Rational::parse(text).unwrap());
        let fields = [
            ("note", Value::Text("a \"b\"".into())),
            ("rate", real("1/3")),
        ];
        let record = Value::Record(fields.map(|(name, value)| (name.to_owned(), value)).into());
        let value = Value::Tuple(vec![real("2"), record]);
        assert_eq!(value.on("p"), r#"p(2.0, {note: "a \"b\"", rate: 1.0/3})"#);
        let json = serde_json::to_string(&value).unwrap();
        assert_eq!(json, r#"["2",{"note":"a \"b\"","rate":"1/3"}]"#);
    }
}
