//! Values, and colors as sets of them.

use std::fmt;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use schemars::JsonSchema;
use serde::Serialize;

use super::linear::Rational;
use crate::base::index::index_type;

/// Every JSON reader holds whole numbers up to this one exactly.
pub(super) const LARGEST_NUMBER: i64 = (1 << 53) - 1;
pub(super) const PLAIN_TEXT: &str = "()";

/// What one token carries: nothing, a number, a truth value, a constant or a tuple.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, JsonSchema)]
#[serde(untagged)]
pub(crate) enum Value {
    Plain,
    Number(i64),
    Bool(bool),
    Constant(String),
    Tuple(Vec<Value>),
    /// A real number, as a string such as `"2.5"` or `"1/3"`.
    Real(
        #[serde(serialize_with = "as_string")]
        #[schemars(with = "String")]
        Rational,
    ),
    /// A whole number that takes more than 64 bits, as a string of digits.
    Large(
        #[serde(serialize_with = "as_string")]
        #[schemars(with = "String")]
        Rational,
    ),
    Text(String),
}

fn as_string<S: serde::Serializer>(number: &Rational, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_str(number)
}

impl Value {
    /// The value for a number that is whole.
    pub(crate) fn whole(number: Rational) -> Self {
        number.to_i64().map_or(Value::Large(number), Value::Number)
    }

    pub(crate) fn number(&self) -> Option<Rational> {
        match self {
            &Value::Number(number) => Some(number.into()),
            Value::Real(number) | Value::Large(number) => Some(number.clone()),
            _ => None,
        }
    }

    /// The token as a case writes it: `p(A, 1)`, or just `p` for a plain one.
    pub(crate) fn on(&self, place: &str) -> String {
        let place = super::quoted(place);
        match self {
            Value::Plain => place.into_owned(),
            Value::Tuple(_) => format!("{place}{self}"),
            _ => format!("{place}({self})"),
        }
    }
}

impl fmt::Display for Value {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Value::Plain => out.write_str(PLAIN_TEXT),
            Value::Number(number) => write!(out, "{number}"),
            Value::Bool(truth) => write!(out, "{truth}"),
            Value::Constant(name) => out.write_str(name),
            Value::Real(number) | Value::Large(number) => write!(out, "{number}"),
            Value::Text(text) => write!(out, "{text:?}"),
            Value::Tuple(parts) => {
                write!(
                    out,
                    "({})",
                    parts
                        .iter()
                        .map(Value::to_string)
                        .collect::<Vec<_>>()
                        .join(", ")
                )
            }
        }
    }
}

index_type!(
    /// A value that is neither a number nor a tuple.
    Constant
);

impl Constant {
    pub(super) const PLAIN: Self = Self::new(0);
    pub(super) const FALSE: Self = Self::new(1);
    pub(super) const TRUE: Self = Self::new(2);
}

/// The constants of a net, numbered in the order in which they first appear.
#[derive(Debug)]
pub(super) struct Constants {
    names: Vec<String>,
    by_name: FxHashMap<String, Constant>,
}

impl Default for Constants {
    fn default() -> Self {
        let mut constants = Self {
            names: Vec::new(),
            by_name: FxHashMap::default(),
        };
        [PLAIN_TEXT, "false", "true"]
            .into_iter()
            .for_each(|name| constants.add(name));
        constants
    }
}

impl Constants {
    pub(super) fn add(&mut self, name: &str) {
        if !self.by_name.contains_key(name) {
            self.by_name
                .insert(name.to_owned(), Constant::new(self.names.len()));
            self.names.push(name.to_owned());
        }
    }

    pub(super) fn get(&self, name: &str) -> Option<Constant> {
        self.by_name.get(name).copied()
    }

    /// The names of all constants but the plain token.
    pub(super) fn names(&self) -> impl Iterator<Item = &str> {
        self.names[1..].iter().map(String::as_str)
    }

    pub(super) fn value(&self, constant: Constant) -> Value {
        match constant {
            Constant::PLAIN => Value::Plain,
            Constant::FALSE | Constant::TRUE => Value::Bool(constant == Constant::TRUE),
            _ => Value::Constant(self.names[constant.index()].clone()),
        }
    }
}

/// A set of values: the union of its ranges, constants and products.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(super) struct Color {
    pub(super) ranges: Vec<(i64, i64)>,
    /// In ascending order.
    pub(super) constants: Vec<Constant>,
    pub(super) tuples: Vec<Vec<Arc<Color>>>,
}

impl Color {
    pub(super) fn of_constants(constants: &[Constant]) -> Self {
        Self {
            constants: constants.to_vec(),
            ..Self::default()
        }
    }

    pub(super) fn of_range(low: i64, high: i64) -> Self {
        Self {
            ranges: vec![(low, high)],
            ..Self::default()
        }
    }

    pub(super) fn of_tuple(parts: Vec<Arc<Color>>) -> Self {
        Self {
            tuples: vec![parts],
            ..Self::default()
        }
    }

    pub(super) fn boolean() -> Self {
        Self::of_constants(&[Constant::FALSE, Constant::TRUE])
    }

    pub(super) fn union<'c>(colors: impl IntoIterator<Item = &'c Color>) -> Self {
        let mut union = Self::default();
        for color in colors {
            union.ranges.extend(&color.ranges);
            union.constants.extend(&color.constants);
            union.tuples.extend(color.tuples.iter().cloned());
        }
        union.ranges.sort_unstable();
        union.ranges.dedup();
        union.constants.sort_unstable();
        union.constants.dedup();
        union
    }

    pub(super) fn is_plain(&self) -> bool {
        self.constants == [Constant::PLAIN] && self.ranges.is_empty() && self.tuples.is_empty()
    }

    pub(super) fn has_scalars(&self) -> bool {
        !self.ranges.is_empty() || !self.constants.is_empty()
    }

    /// The least and the greatest number.
    pub(super) fn bounds(&self) -> Option<(i64, i64)> {
        self.ranges
            .iter()
            .copied()
            .reduce(|(a, b), (c, d)| (a.min(c), b.max(d)))
    }

    /// The lengths of its tuples, each once, in ascending order.
    pub(super) fn lengths(&self) -> Vec<usize> {
        let mut lengths: Vec<usize> = self.tuples.iter().map(Vec::len).collect();
        lengths.sort_unstable();
        lengths.dedup();
        lengths
    }

    /// For each position in its tuples of this length, the values that can stand there.
    pub(super) fn parts(&self, length: usize) -> Option<Vec<Arc<Color>>> {
        let tuples: Vec<_> = self
            .tuples
            .iter()
            .filter(|parts| parts.len() == length)
            .collect();
        match tuples[..] {
            [] => None,
            [only] => Some(only.clone()),
            _ => Some(
                (0..length)
                    .map(|at| Arc::new(Self::union(tuples.iter().map(|parts| &*parts[at]))))
                    .collect(),
            ),
        }
    }

    /// Whether some value of each nests its tuples in the same way.
    pub(super) fn shares_shape(&self, other: &Color) -> bool {
        self.has_scalars() && other.has_scalars()
            || self
                .lengths()
                .into_iter()
                .filter_map(|length| self.parts(length).zip(other.parts(length)))
                .any(|(mine, theirs)| {
                    mine.iter()
                        .zip(&theirs)
                        .all(|(mine, theirs)| mine.shares_shape(theirs))
                })
    }

    pub(super) fn depth(&self) -> usize {
        self.tuples
            .iter()
            .flatten()
            .map(|part| part.depth() + 1)
            .max()
            .unwrap_or(0)
    }

    /// The number of tuple parts, at all depths.
    pub(super) fn part_count(&self) -> usize {
        self.tuples
            .iter()
            .flatten()
            .map(|part| part.part_count() + 1)
            .sum()
    }

    /// The color in the notation, with no name of a color in it, shortened when it is long.
    pub(super) fn describe(&self, constants: &Constants) -> String {
        const SHOWN: usize = 12;
        let ranges = self.ranges.iter().map(|&(low, high)| range_text(low, high));
        let names = self
            .constants
            .iter()
            .map(|&constant| constants.value(constant).to_string());
        let tuples = self.tuples.iter().map(|parts| {
            format!(
                "({})",
                parts
                    .iter()
                    .map(|part| part.describe(constants))
                    .collect::<Vec<_>>()
                    .join(", ")
            )
        });
        let mut alternatives: Vec<String> =
            ranges.chain(names).chain(tuples).take(SHOWN + 1).collect();
        if let Some(too_many) = alternatives.get_mut(SHOWN) {
            "…".clone_into(too_many);
        }
        alternatives.join(" | ")
    }
}

pub(super) fn range_text(low: i64, high: i64) -> String {
    if low == high {
        low.to_string()
    } else {
        format!("{low}..{high}")
    }
}
