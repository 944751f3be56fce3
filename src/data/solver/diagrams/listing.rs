//! From formulas back to values: the first few, and how many there are.

use super::Diagrams;
use super::diagram::{Bit, Diagram};
use super::layout::{Field, Tag};
use crate::data::Value;
use crate::data::solver::budget::{Bounded, Budget};
use crate::data::solver::column::{Column, INPUT};
use crate::data::solver::table::Count;

fn take_number(bits: &mut &[bool], count: usize) -> i64 {
    let taken = bits
        .split_off(..count)
        .expect("there is a value for each bit");
    taken
        .iter()
        .fold(0, |number, &bit| number << 1 | i64::from(bit))
}

impl Diagrams {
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
        let mut tuples: Vec<Value> = field
            .tuples
            .iter()
            .map(|(shape, parts)| {
                shape.value(parts.iter().map(|part| self.decode(part, bits)).collect())
            })
            .collect();
        match field.tag(code) {
            Tag::Number => Value::Number(number),
            Tag::Constant(constant) => self.model.constants.value(constant),
            Tag::Tuple(..) => tuples.swap_remove(code + tuples.len() - field.tag_count()),
        }
    }

    /// The first values of `bits` for which the formula can hold, in ascending order.
    pub(super) fn assignments(
        set: &Diagram,
        bits: &[Bit],
        limit: usize,
        budget: &Budget,
    ) -> Bounded<Vec<Vec<bool>>> {
        let (mut found, mut chosen) = (Vec::new(), Vec::new());
        // Each entry is a formula given the first `depth` chosen bits, where 0 was tried next.
        let mut untried: Vec<(Diagram, usize)> = Vec::new();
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
        set: &Diagram,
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

    /// The first of [`Self::list`], and the formula that holds for it alone.
    pub(crate) fn example(
        &self,
        set: &Diagram,
        columns: &[Column],
        budget: &Budget,
    ) -> Bounded<Option<(Vec<Value>, Diagram)>> {
        let bits = self.bits(columns);
        let Some(found) = Self::assignments(set, &bits, 1, budget)?.pop() else {
            return Ok(None);
        };
        let values = self.decode_all(columns, &found);
        Ok(Some((
            values,
            Diagram::cube(bits.into_iter().zip(found).collect())?,
        )))
    }

    /// The size of a set that is about these columns and no others.
    pub(crate) fn count(
        &self,
        set: &Diagram,
        columns: &[Column],
        budget: &Budget,
    ) -> Bounded<Count> {
        set.count(self.bits(columns).len(), budget)
            .map(Count::Exactly)
    }
}
