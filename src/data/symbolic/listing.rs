//! From formulas back to values: the first few, and how many there are.

use num_bigint::BigUint;

use super::Relations;
use super::clause::{Evaluator, Pending};
use super::formula::{Bit, Bounded, Budget, Formula, Track};
use super::layout::{Field, Tag};
use super::relation::INPUT;
use crate::data::text::ast::ExprKind;
use crate::data::text::parse_expression;
use crate::data::{Origin, Value};
use crate::net::PlaceId;

/// One token that a formula is about.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Column {
    pub(crate) place: PlaceId,
    pub(crate) track: Track,
}

impl Column {
    pub(crate) fn all(places: &[PlaceId], track: Track) -> impl Iterator<Item = Self> {
        places.iter().map(move |&place| Self { place, track })
    }
}

/// One choice of values.
#[derive(Debug, Clone)]
pub(crate) struct Point {
    /// One for each column.
    pub(crate) values: Vec<Value>,
    /// Holds for them alone.
    pub(crate) formula: Formula,
}

fn take_number(bits: &mut &[bool], count: usize) -> i64 {
    let taken = bits
        .split_off(..count)
        .expect("there is a value for each bit");
    taken
        .iter()
        .fold(0, |number, &bit| number << 1 | i64::from(bit))
}

impl Relations {
    fn bits(&self, columns: &[Column]) -> Vec<Bit> {
        let mut bits = Vec::new();
        columns
            .iter()
            .for_each(|column| self.field(column.place).all_bits(column.track, &mut bits));
        bits
    }

    /// Takes the field's bits from the front of `bits`.
    pub(super) fn decode(&self, field: &Field, bits: &mut &[bool]) -> Value {
        let code = take_number(bits, field.tag_bits(INPUT).count()) as usize;
        let number = take_number(bits, field.number_bits(INPUT).count())
            - field
                .width
                .filter(|width| width.is_signed)
                .map_or(0, |width| 1 << width.digits);
        let mut tuples: Vec<Vec<Value>> = field
            .tuples
            .iter()
            .map(|parts| parts.iter().map(|part| self.decode(part, bits)).collect())
            .collect();
        match field.tag(code) {
            Tag::Number => Value::Number(number),
            Tag::Constant(constant) => self.model.constants.value(constant),
            Tag::Tuple(parts) => {
                tuples.retain(|tuple| tuple.len() == parts.len());
                Value::Tuple(tuples.remove(0))
            }
        }
    }

    /// The first values of `bits` for which the formula can hold, in ascending order.
    pub(super) fn assignments(
        set: &Formula,
        bits: &[Bit],
        limit: usize,
        budget: &Budget,
    ) -> Bounded<Vec<Vec<bool>>> {
        let (mut found, mut chosen) = (Vec::new(), Vec::new());
        // Each entry is a formula given the first `depth` chosen bits, in which 0 has been tried next.
        let mut untried: Vec<(Formula, usize)> = Vec::new();
        let mut current = set.clone();
        while found.len() < limit {
            if let Some(&bit) = bits.get(chosen.len()).filter(|_| !current.is_false()) {
                let next = current.given(bit, false, budget)?;
                untried.push((std::mem::replace(&mut current, next), chosen.len()));
                chosen.push(false);
                continue;
            }
            if !current.is_false() {
                found.push(chosen.clone());
            }
            let Some((before, depth)) = untried.pop() else {
                break;
            };
            current = before.given(bits[depth], true, budget)?;
            chosen.truncate(depth);
            chosen.push(true);
        }
        Ok(found)
    }

    fn decode_all(&self, columns: &[Column], mut bits: &[bool]) -> Vec<Value> {
        columns
            .iter()
            .map(|column| self.decode(self.field(column.place), &mut bits))
            .collect()
    }

    /// The first values of the columns in a set, which must keep them inside their colors.
    pub(crate) fn list(
        &self,
        set: &Formula,
        columns: &[Column],
        limit: usize,
        budget: &Budget,
    ) -> Bounded<Vec<Vec<Value>>> {
        let found = Self::assignments(set, &self.bits(columns), limit, budget)?;
        Ok(found
            .iter()
            .map(|bits| self.decode_all(columns, bits))
            .collect())
    }

    /// The first of [`Self::list`].
    pub(crate) fn least(
        &self,
        set: &Formula,
        columns: &[Column],
        budget: &Budget,
    ) -> Bounded<Option<Point>> {
        let bits = self.bits(columns);
        let Some(found) = Self::assignments(set, &bits, 1, budget)?.pop() else {
            return Ok(None);
        };
        let values = self.decode_all(columns, &found);
        Ok(Some(Point {
            values,
            formula: Formula::cube(bits.into_iter().zip(found).collect())?,
        }))
    }

    /// The size of a set that is about these columns and no others.
    pub(crate) fn count(
        &self,
        set: &Formula,
        columns: &[Column],
        budget: &Budget,
    ) -> Bounded<BigUint> {
        set.count(self.bits(columns).len(), budget)
    }

    /// The values of a column that match a pattern such as `(B, 4)` or `(B, _)`, or why there are none.
    pub(crate) fn matching(
        &self,
        text: &str,
        column: Column,
        budget: &Budget,
    ) -> Bounded<Result<Formula, String>> {
        let (exprs, root) = match parse_expression(text, Origin::Color(column.place)) {
            Ok(parsed) => parsed,
            Err(problem) => return Ok(Err(problem.message)),
        };
        let constants = &self.model.constants;
        let is_value = exprs
            .all()
            .iter()
            .all(|expr| !matches!(expr.kind, ExprKind::Variable(_)));
        let mut evaluator = Evaluator {
            exprs: &exprs,
            constants,
            variables: Default::default(),
            budget,
        };
        let mut pending = Pending::default();
        evaluator.bind(
            root,
            &self.field(column.place).read(column.track, budget)?,
            &mut pending,
        );
        let matching = evaluator
            .matches(pending)?
            .and(&self.values([column], budget)?, budget)?;
        if is_value && !matching.is_false() {
            return Ok(Ok(matching));
        }
        let (place, color) = (
            self.model.place_id(column.place),
            self.model.expanded_color(column.place),
        );
        Ok(Err(format!(
            "it is no value of `{place}`, which holds `{}`",
            color.unwrap_or_default()
        )))
    }

    /// `p(1), q(A, 2)`.
    pub(crate) fn show(&self, columns: &[Column], values: &[Value]) -> String {
        let tokens = columns
            .iter()
            .zip(values)
            .map(|(column, value)| value.on(self.model.place_id(column.place)));
        tokens.collect::<Vec<_>>().join(", ")
    }
}
