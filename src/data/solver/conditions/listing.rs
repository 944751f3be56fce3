//! From conditions back to values.

use super::Conditions;
use super::condition::Condition;
use super::layout::{Field, Kind};
use super::operand::equal;
use super::symbols::{Slot, Symbols, members};
use crate::data::linear::{Comparison, Effort, Point, Rational, Sum, Union};
use crate::data::solver::budget::{Bounded, Budget, Stop};
use crate::data::solver::column::Column;
use crate::data::values::Value;

/// The slots whose values have been chosen.
pub(super) type Chosen = Vec<(Slot, Rational)>;

pub(super) fn chosen_for(chosen: &Chosen, slot: Slot) -> Option<Rational> {
    chosen
        .iter()
        .find(|one| one.0 == slot)
        .map(|one| one.1.clone())
}

/// A part of a set in which all values nest in the same way, and have the same kinds of parts.
pub(super) struct Uniform {
    pub(super) set: Condition,
    /// The tags that say so.
    pub(super) tags: Chosen,
    /// Its numbers, strings and choices among constants, in the order in which they are written.
    pub(super) slots: Vec<Slot>,
}

impl Condition {
    fn point(&self, effort: &Effort) -> Bounded<Option<Point>> {
        members(&self.set)
            .next()
            .map_or(Ok(None), |member| self.symbols.point(&member, effort))
    }

    fn value_at(&self, point: &Point, slot: Slot) -> Rational {
        self.symbols
            .find(slot)
            .map(|var| point.get(var))
            .unwrap_or_default()
    }

    /// A value of the slot: the least, if it is whole and has one.
    fn first_value(&self, slot: Slot, effort: &Effort) -> Bounded<Option<Rational>> {
        let Some(point) = self.point(effort)? else {
            return Ok(None);
        };
        let mut best = self.value_at(&point, slot);
        let Some(var) = self.symbols.find(slot).filter(|_| slot.is_whole) else {
            return Ok(Some(best));
        };
        let Some(low) = self
            .set
            .range(&var.into(), effort)?
            .and_then(|range| range.low)
        else {
            return Ok(Some(best));
        };
        let mut low = low.value;
        while low < best {
            let middle = ((&low + &best) / 2.into()).floor();
            let below =
                self.restricted(slot, Comparison::AtMost, &middle.clone().into(), effort)?;
            match below.point(effort)? {
                Some(point) => best = below.value_at(&point, slot),
                None => low = middle + Rational::ONE,
            }
        }
        Ok(Some(best))
    }

    /// The first value of a slot, the part of the set that has it, and the other part.
    fn split(&self, slot: Slot, effort: &Effort) -> Bounded<Option<(Rational, Self, Self)>> {
        let Some(value) = self.first_value(slot, effort)? else {
            return Ok(None);
        };
        let part =
            |comparison| self.restricted(slot, comparison, &Sum::from(value.clone()), effort);
        let (with, without) = (part(Comparison::Equal)?, part(Comparison::Unequal)?);
        Ok(Some((value, with, without)))
    }
}

/// Adds the field's slots, as far as the chosen tags tell. An error is a tag to be chosen first.
fn add_slots(
    field: &Field,
    column: Column,
    tags: &Chosen,
    slots: &mut Vec<Slot>,
) -> Result<(), Slot> {
    match field.kind_by(column, |slot| chosen_for(tags, slot)) {
        None if field.has_only_constants() => slots.extend(field.tag(column)),
        None => return field.tag(column).map_or(Ok(()), Err),
        Some(Kind::Number) => slots.push(field.number(column)),
        Some(Kind::Text) => slots.push(field.text(column)),
        Some(Kind::Constant(_)) => {}
        Some(Kind::Product(_, parts)) => {
            for part in parts {
                add_slots(part, column, tags, slots)?;
            }
        }
    }
    Ok(())
}

impl Conditions {
    fn decode(
        &self,
        columns: &[Column],
        mut read: impl FnMut(Slot) -> Option<Rational>,
    ) -> Option<Vec<Value>> {
        let decode = |&column: &Column| {
            self.field(column.place)
                .decode(column, &self.model.constants, &mut read)
        };
        columns.iter().map(decode).collect()
    }

    pub(in crate::data::solver) fn example(
        &self,
        set: &Condition,
        columns: &[Column],
        budget: &Budget,
    ) -> Bounded<Option<(Vec<Value>, Condition)>> {
        budget.linear(|effort| {
            let Some(point) = set.point(effort)? else {
                return Ok(None);
            };
            let mut used = Chosen::new();
            let values = self.decode(columns, |slot| {
                used.push((slot, set.value_at(&point, slot)));
                Some(set.value_at(&point, slot))
            });
            let (mut symbols, mut only) = (Symbols::default(), Union::all());
            for (slot, value) in used {
                only = only.and(&equal(&symbols.slot(slot).into(), &value.into()), effort)?;
            }
            Ok(Some((
                values.ok_or(Stop::Unknown)?,
                Condition::trusted(&symbols, &only)?,
            )))
        })
    }

    pub(in crate::data::solver) fn list(
        &self,
        set: &Condition,
        columns: &[Column],
        limit: usize,
        budget: &Budget,
    ) -> Bounded<Vec<Vec<Value>>> {
        budget.linear(|effort| {
            let (mut found, mut open) = (Vec::new(), vec![(set.clone(), Chosen::new())]);
            while found.len() < limit
                && let Some((set, chosen)) = open.pop()
            {
                let mut missing = None;
                let values = self.decode(columns, |slot| {
                    chosen_for(&chosen, slot).or_else(|| {
                        missing = Some(slot);
                        None
                    })
                });
                match missing {
                    _ if set.set.is_empty() => {}
                    None => found.push(values.ok_or(Stop::Unknown)?),
                    Some(slot) => open.extend(branches(&set, chosen, slot, effort)?),
                }
            }
            Ok(found)
        })
    }

    pub(super) fn uniform_parts(
        &self,
        set: &Condition,
        columns: &[Column],
        effort: &Effort,
    ) -> Bounded<Vec<Uniform>> {
        let (mut parts, mut open) = (Vec::new(), vec![(set.clone(), Chosen::new())]);
        while let Some((set, tags)) = open.pop() {
            let mut slots = Vec::new();
            let outcome = columns.iter().try_for_each(|&column| {
                add_slots(self.field(column.place), column, &tags, &mut slots)
            });
            match outcome {
                _ if set.set.is_empty() => {}
                Ok(()) => parts.push(Uniform { set, tags, slots }),
                Err(tag) if chosen_for(&tags, tag).is_some() => return Err(Stop::Unknown),
                Err(tag) => open.extend(branches(&set, tags, tag, effort)?),
            }
        }
        Ok(parts)
    }
}

/// For a stack: the part without the slot's first value, and then the part with it.
fn branches(
    set: &Condition,
    chosen: Chosen,
    slot: Slot,
    effort: &Effort,
) -> Bounded<Vec<(Condition, Chosen)>> {
    effort.spend(chosen.len() * chosen.len())?;
    let Some((value, with, without)) = set.split(slot, effort)? else {
        return Ok(Vec::new());
    };
    let more = [&chosen[..], &[(slot, value)]].concat();
    Ok(vec![(without, chosen), (with, more)])
}
