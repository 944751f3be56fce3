//! Values of enumerations. The notation's constants have no order and no successor, so both are
//! spelled out as a choice among the values.

use std::rc::Rc;

use super::sort::Enumeration;
use crate::pnml::infix::Infix;

/// A value of an enumeration that depends on one expression at most.
#[derive(Clone)]
pub(super) struct Member<'t> {
    pub(super) of: Rc<Enumeration<'t>>,
    /// `None` for a constant, which has one row.
    pub(super) subject: Option<Infix>,
    /// Each value of the subject, and the position in the enumeration that it gives.
    pub(super) rows: Vec<(Rc<str>, usize)>,
    /// Whether the subject is a variable that holds the value itself.
    pub(super) is_direct: bool,
}

type Row = (Rc<str>, usize);

impl<'t> Member<'t> {
    pub(super) fn constant(of: Rc<Enumeration<'t>>, position: usize) -> Self {
        Self {
            of,
            subject: None,
            rows: vec![("".into(), position)],
            is_direct: false,
        }
    }

    /// A variable that holds one of these values for each constant.
    pub(super) fn variable(
        of: Rc<Enumeration<'t>>,
        name: &str,
        values: Vec<Rc<str>>,
        is_direct: bool,
    ) -> Self {
        Self {
            of,
            subject: Some(Infix::atom(name)),
            rows: values.into_iter().zip(0..).collect(),
            is_direct,
        }
    }

    pub(super) fn mapped(self, of: Rc<Enumeration<'t>>, map: impl Fn(usize) -> usize) -> Self {
        let rows = self
            .rows
            .into_iter()
            .map(|(value, position)| (value, map(position)))
            .collect();
        Self {
            of,
            rows,
            is_direct: false,
            ..self
        }
    }

    fn sorted_rows(&self) -> Vec<Row> {
        let mut rows = self.rows.clone();
        rows.sort_by_key(|row| row.1);
        rows
    }

    /// That the subject has the value of one of the rows. Nothing needs saying of a constant.
    fn among(&self, rows: &[Row]) -> Option<Infix> {
        let subject = self.subject.as_ref()?;
        Some(Infix::any(rows.iter().map(|(value, _)| {
            subject.clone().compare("==", Infix::atom(value))
        })))
    }

    fn both(&self, rows: &[Row], other: &Self, other_rows: &[Row]) -> Option<Infix> {
        let is_possible = !rows.is_empty() && !other_rows.is_empty();
        is_possible.then(|| Infix::all(self.among(rows).into_iter().chain(other.among(other_rows))))
    }

    pub(super) fn equals(&self, other: &Self) -> Infix {
        let (left, right) = (self.sorted_rows(), other.sorted_rows());
        Infix::any(left.chunk_by(|a, b| a.1 == b.1).filter_map(|rows| {
            let from = split(&right, rows[0].1).1;
            self.both(rows, other, split(from, rows[0].1 + 1).0)
        }))
    }

    /// Halving the positions keeps the text at n log n, where a list of all pairs would be
    /// quadratic.
    pub(super) fn precedes(&self, other: &Self, or_equals: bool) -> Infix {
        let (left, right) = (self.sorted_rows(), other.sorted_rows());
        let mut choices = Vec::new();
        let mut open = vec![(0..self.of.constants.len(), &left[..], &right[..])];
        while let Some((positions, left, right)) = open.pop() {
            if positions.len() <= 1 || left.is_empty() || right.is_empty() {
                choices.extend(self.both(left, other, right).filter(|_| or_equals));
                continue;
            }
            let middle = positions.start + positions.len() / 2;
            let ((left_low, left_high), (right_low, right_high)) =
                (split(left, middle), split(right, middle));
            choices.extend(self.both(left_low, other, right_high));
            open.push((middle..positions.end, left_high, right_high));
            open.push((positions.start..middle, left_low, right_low));
        }
        Infix::any(choices)
    }
}

/// The rows before a position, and the rest.
fn split(sorted: &[Row], position: usize) -> (&[Row], &[Row]) {
    sorted.split_at(sorted.partition_point(|row| row.1 < position))
}
