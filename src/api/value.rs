//! What a token carries.

use std::fmt;

use serde::Serialize;

use crate::data;

/// What one token carries.
///
/// It displays as the notation writes it, such as `(A, 1)`, and serializes to its JSON form, such
/// as `["A", 1]`. A real or a very large number has no other form, since it is exact.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize)]
#[serde(transparent)]
pub struct Value(pub(crate) data::Value);

impl Value {
    /// The number, if it is a whole number that fits.
    pub fn as_i64(&self) -> Option<i64> {
        match self.0 {
            data::Value::Number(number) => Some(number),
            _ => None,
        }
    }

    /// The truth value, if it is one.
    pub fn as_bool(&self) -> Option<bool> {
        match self.0 {
            data::Value::Bool(truth) => Some(truth),
            _ => None,
        }
    }

    /// The name of a constant, or the text of a string.
    pub fn as_str(&self) -> Option<&str> {
        match &self.0 {
            data::Value::Constant(text) | data::Value::Text(text) => Some(text),
            _ => None,
        }
    }

    /// The parts, if it is a tuple.
    pub fn parts(&self) -> Option<Vec<Value>> {
        match &self.0 {
            data::Value::Tuple(parts) => Some(parts.iter().cloned().map(Value).collect()),
            _ => None,
        }
    }
}

impl fmt::Display for Value {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(out)
    }
}
