//! Colors, which are sets of values.

use std::sync::Arc;

use super::constants::{Constant, Constants};
use super::linear::Rational;
use super::values::{Shape, real_text};

/// The ends of an open range. No number in a text is that large.
pub(super) const UNBOUNDED: (i64, i64) = (i64::MIN, i64::MAX);
/// A union of more alternatives is cut off in a message.
const MOST_SHOWN: usize = 12;

/// The reals between two ends, which are included.
pub(super) type Interval = (Option<Rational>, Option<Rational>);

/// The union of all that it lists.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(super) struct Color {
    /// Of whole numbers.
    pub(super) ranges: Vec<(i64, i64)>,
    pub(super) reals: Vec<Interval>,
    pub(super) has_strings: bool,
    /// In ascending order.
    pub(super) constants: Vec<Constant>,
    /// Tuples and records.
    pub(super) products: Vec<(Shape, Vec<Arc<Color>>)>,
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

    pub(super) fn of_reals(interval: Interval) -> Self {
        Self {
            reals: vec![interval],
            ..Self::default()
        }
    }

    pub(super) fn of_product(shape: Shape, parts: Vec<Arc<Color>>) -> Self {
        Self {
            products: vec![(shape, parts)],
            ..Self::default()
        }
    }

    pub(super) fn boolean() -> Self {
        Self::of_constants(&[Constant::FALSE, Constant::TRUE])
    }

    pub(super) fn strings() -> Self {
        Self {
            has_strings: true,
            ..Self::default()
        }
    }

    /// The color that version 2 of the notation knows by this name, and version 1 does not.
    pub(super) fn built_in(name: &str) -> Option<Self> {
        match name {
            "Int" => Some(Self::of_range(UNBOUNDED.0, UNBOUNDED.1)),
            "Real" => Some(Self::of_reals((None, None))),
            "String" => Some(Self::strings()),
            _ => None,
        }
    }

    pub(super) fn union<'c>(colors: impl IntoIterator<Item = &'c Color>) -> Self {
        let mut union = Self::default();
        for color in colors {
            union.ranges.extend(&color.ranges);
            union.reals.extend(color.reals.iter().cloned());
            union.has_strings |= color.has_strings;
            union.constants.extend(&color.constants);
            union.products.extend(color.products.iter().cloned());
        }
        union.ranges.sort_unstable();
        union.ranges.dedup();
        union.reals.sort_unstable();
        union.reals.dedup();
        union.constants.sort_unstable();
        union.constants.dedup();
        union
    }

    pub(super) fn is_plain(&self) -> bool {
        self.constants == [Constant::PLAIN]
            && !self.has_numbers()
            && !self.has_strings
            && self.products.is_empty()
    }

    pub(super) fn has_reals(&self) -> bool {
        !self.reals.is_empty()
    }

    pub(super) fn has_numbers(&self) -> bool {
        !self.ranges.is_empty() || self.has_reals()
    }

    pub(super) fn has_scalars(&self) -> bool {
        self.has_numbers() || self.has_strings || !self.constants.is_empty()
    }

    /// The least and the greatest whole number of its ranges.
    pub(super) fn bounds(&self) -> Option<(i64, i64)> {
        self.ranges
            .iter()
            .copied()
            .reduce(|(a, b), (c, d)| (a.min(c), b.max(d)))
    }

    /// How far from zero its numbers go, at any depth. `None` if it has an open range, reals or
    /// strings.
    pub(super) fn magnitude(&self) -> Option<u64> {
        let (low, high) = self.bounds().unwrap_or_default();
        if self.has_reals() || self.has_strings || low == UNBOUNDED.0 || high == UNBOUNDED.1 {
            return None;
        }
        let own = low.unsigned_abs().max(high.unsigned_abs());
        self.all_parts()
            .try_fold(own, |most, part| Some(most.max(part.magnitude()?)))
    }

    /// The shapes of its products, each once, in ascending order.
    pub(super) fn shapes(&self) -> Vec<Shape> {
        let mut shapes: Vec<Shape> = self
            .products
            .iter()
            .map(|(shape, _)| shape.clone())
            .collect();
        shapes.sort_unstable();
        shapes.dedup();
        shapes
    }

    /// For each position in its products of this shape, the values that can stand there.
    pub(super) fn parts(&self, shape: &Shape) -> Option<Vec<Arc<Color>>> {
        let alike = self.products.iter().filter(|(own, _)| own == shape);
        let alike: Vec<_> = alike.map(|(_, parts)| parts).collect();
        let at = |position: usize| Self::union(alike.iter().map(|parts| &*parts[position]));
        match alike[..] {
            [] => None,
            [only] => Some(only.clone()),
            _ => Some((0..shape.len()).map(at).map(Arc::new).collect()),
        }
    }

    /// Each shape with its [`Self::parts`].
    pub(super) fn parts_by_shape(&self) -> impl Iterator<Item = (Shape, Vec<Arc<Color>>)> {
        self.shapes()
            .into_iter()
            .filter_map(|shape| self.parts(&shape).map(|parts| (shape, parts)))
    }

    /// The values of a field, if one of its records has it.
    pub(super) fn field(&self, name: &str) -> Option<Self> {
        let fields = self
            .products
            .iter()
            .filter_map(|(shape, parts)| Some(&*parts[shape.position(name)?]));
        Some(Self::union(fields)).filter(|union| *union != Self::default())
    }

    /// Whether some value of each nests its products in the same way.
    pub(super) fn shares_shape(&self, other: &Color) -> bool {
        let is_shared = |(shape, mine): (Shape, Vec<Arc<Color>>)| {
            other
                .parts(&shape)
                .is_some_and(|theirs| mine.iter().zip(&theirs).all(|(a, b)| a.shares_shape(b)))
        };
        self.has_scalars() && other.has_scalars() || self.parts_by_shape().any(is_shared)
    }

    fn all_parts(&self) -> impl Iterator<Item = &Arc<Color>> {
        self.products.iter().flat_map(|(_, parts)| parts)
    }

    pub(super) fn depth(&self) -> usize {
        self.all_parts()
            .map(|part| part.depth() + 1)
            .max()
            .unwrap_or(0)
    }

    /// The number of parts, at all depths.
    pub(super) fn part_count(&self) -> usize {
        self.all_parts().map(|part| part.part_count() + 1).sum()
    }

    /// The color in the notation, with no declared name in it, shortened when it is long.
    pub(super) fn describe(&self, constants: &Constants) -> String {
        let ranges = self.ranges.iter().map(|&(low, high)| range_text(low, high));
        let reals = self.reals.iter().map(interval_text);
        let strings = self.has_strings.then(|| "String".to_owned());
        let names = self
            .constants
            .iter()
            .map(|&constant| constants.value(constant).to_string());
        let products = self
            .products
            .iter()
            .map(|(shape, parts)| shape.text(parts.iter().map(|part| part.describe(constants))));
        let all = ranges
            .chain(reals)
            .chain(strings)
            .chain(names)
            .chain(products);
        let mut alternatives: Vec<String> = all.take(MOST_SHOWN + 1).collect();
        if let Some(too_many) = alternatives.get_mut(MOST_SHOWN) {
            "…".clone_into(too_many);
        }
        alternatives.join(" | ")
    }
}

pub(super) fn range_text(low: i64, high: i64) -> String {
    match (low, high) {
        UNBOUNDED => "Int".to_owned(),
        (i64::MIN, _) => format!("..{high}"),
        (_, i64::MAX) => format!("{low}.."),
        _ if low == high => low.to_string(),
        _ => format!("{low}..{high}"),
    }
}

fn interval_text((low, high): &Interval) -> String {
    let end = |end: &Option<Rational>| end.as_ref().map(real_text).unwrap_or_default();
    match (low, high) {
        (None, None) => "Real".to_owned(),
        _ if low == high => end(low),
        _ => format!("{}..{}", end(low), end(high)),
    }
}
