//! Writes a set as rows that read like cases: one for each conjunction.
//!
//! A number that an equation fixes is written as an expression. The others get names, and the
//! remaining constraints follow the row.

use std::collections::BTreeMap;

use super::Conditions;
use super::condition::Condition;
use super::layout::{Field, Kind, text_of};
use super::listing::{Chosen, Uniform, chosen_for};
use super::symbols::{Slot, Symbol, Symbols, members, variables};
use crate::data::constants::Constants;
use crate::data::linear::{Comparison, Constraint, Effort, Point, Rational, Sum, Test, Union, Var};
use crate::data::solver::budget::{Bounded, Budget, Stop};
use crate::data::solver::column::Column;
use crate::data::solver::table::{Row, Table, constants_text, variable_name};
use crate::data::values::{Value, real_text};

/// Terms can share parts, so their text can be far longer than they are.
const LONGEST_TERM: usize = 400;

/// How the values of a variable are written.
#[derive(Clone, Copy)]
enum Sort<'f> {
    Number,
    Text,
    Constants(&'f Field),
}

struct Writer<'w> {
    symbols: Symbols,
    constants: &'w Constants,
    sorts: BTreeMap<Var, Sort<'w>>,
    definitions: BTreeMap<Var, Sum>,
    /// The text of each variable that has one so far.
    texts: BTreeMap<Var, String>,
    /// The variables that have a name, in the order in which they got it.
    named: Vec<Var>,
}

impl Conditions {
    /// Its rows may overlap.
    pub(in crate::data::solver) fn table(
        &self,
        set: &Condition,
        columns: &[Column],
        limit: usize,
        budget: &Budget,
    ) -> Table {
        let mut rows = Vec::new();
        let outcome = budget.linear(|effort| {
            for part in self.uniform_parts(set, columns, effort)? {
                let tidy = effort
                    .within(effort.left() / 2, |share| part.set.set.simplified(share))
                    .map_err(|_| Stop::Cancelled)?;
                for member in members(tidy.as_ref().unwrap_or(&part.set.set)) {
                    if rows.len() == limit {
                        return Err(Stop::OverBudget);
                    }
                    rows.push(self.row(&part, member, columns, effort)?);
                }
            }
            Ok(())
        });
        Table {
            rows,
            is_complete: outcome.is_ok(),
        }
    }

    fn row(
        &self,
        part: &Uniform,
        mut member: Union,
        columns: &[Column],
        effort: &Effort,
    ) -> Bounded<Row> {
        let mut writer = Writer {
            symbols: Symbols::clone(&part.set.symbols),
            constants: &self.model.constants,
            sorts: BTreeMap::new(),
            definitions: BTreeMap::new(),
            texts: BTreeMap::new(),
            named: Vec::new(),
        };
        let symbols = &mut writer.symbols;
        for (slot, tag) in &part.tags {
            let var = symbols.slot(*slot);
            member = symbols.replace(&member, var, tag.clone().into(), effort)?;
        }
        for &slot in part.slots.iter().rev() {
            let var = symbols.slot(slot);
            if let Some(sum) = symbols.solve_for(&member, var) {
                member = symbols.replace(&member, var, sum.clone(), effort)?;
                writer.definitions.insert(var, sum);
            }
        }
        let member = without_implied(symbols, member.simplified(effort)?, effort)?;
        for &column in columns {
            writer.add_sorts(self.field(column.place), column, &part.tags);
        }
        let tokens = columns.iter().map(|&column| {
            writer
                .pattern(self.field(column.place), column, &part.tags)
                .on(self.model.place_id(column.place))
        });
        let tokens = tokens.collect();
        let constraints = member
            .conjunctions()
            .first()
            .map_or(&[][..], |one| one.constraints());
        Ok(Row {
            tokens,
            variables: writer.conditions(constraints),
        })
    }
}

/// The conjunction without the constraints on derived variables that follow from the others.
fn without_implied(symbols: &Symbols, mut member: Union, effort: &Effort) -> Bounded<Union> {
    let Some(whole) = member.conjunctions().first().cloned() else {
        return Ok(member);
    };
    let is_derived = |one: &&Constraint| one.variables().any(|var| symbols[var].is_derived());
    for candidate in whole.constraints().iter().filter(is_derived) {
        let others = Union::of(member.conjunctions()[0].filtered(|one| one != candidate));
        let outside = others.minus(&member, effort)?;
        let is_implied =
            effort.within(effort.left() / 4, |share| {
                Ok(Condition::new(symbols, &outside, share)
                    .is_ok_and(|outside| outside.set.is_empty()))
            });
        if is_implied == Ok(Some(true)) {
            member = others;
        }
    }
    Ok(member)
}

fn grouped(text: String) -> String {
    if text.contains(' ') {
        format!("({text})")
    } else {
        text
    }
}

/// `1/3` would be read as a whole division.
fn number_text(number: &Rational) -> String {
    if number.is_whole() {
        number.to_string()
    } else {
        real_text(number)
    }
}

impl<'w> Writer<'w> {
    fn add_sorts(&mut self, field: &'w Field, column: Column, tags: &Chosen) {
        let (slot, sort) = match field.kind_by(column, |slot| chosen_for(tags, slot)) {
            None => (field.tag(column), Sort::Constants(field)),
            Some(Kind::Text) => (Some(field.text(column)), Sort::Text),
            Some(Kind::Product(_, parts)) => {
                return parts
                    .iter()
                    .for_each(|part| self.add_sorts(part, column, tags));
            }
            Some(Kind::Number | Kind::Constant(_)) => return,
        };
        self.sorts
            .extend(slot.map(|slot| (self.symbols.slot(slot), sort)));
    }

    fn sort(&self, var: Var) -> Sort<'w> {
        self.sorts.get(&var).copied().unwrap_or(Sort::Number)
    }

    /// The token's tuples and records, with a text in place of each other part.
    fn pattern(&mut self, field: &Field, column: Column, tags: &Chosen) -> Value {
        let slot: Option<Slot> = match field.kind_by(column, |slot| chosen_for(tags, slot)) {
            None => field.tag(column),
            Some(Kind::Number) => Some(field.number(column)),
            Some(Kind::Text) => Some(field.text(column)),
            Some(Kind::Constant(constant)) => return self.constants.value(constant),
            Some(Kind::Product(shape, parts)) => {
                return shape.value(
                    parts
                        .iter()
                        .map(|part| self.pattern(part, column, tags))
                        .collect(),
                );
            }
        };
        let var = slot.map(|slot| self.symbols.slot(slot));
        var.map_or(Value::Plain, |var| Value::Constant(self.variable(var)))
    }

    fn literal(&self, value: &Rational, sort: Sort) -> String {
        match sort {
            Sort::Text => Value::Text(text_of(value)).to_string(),
            Sort::Constants(field) => match field.kind(value) {
                Some(Kind::Constant(constant)) => self.constants.value(constant).to_string(),
                _ => number_text(value),
            },
            Sort::Number => number_text(value),
        }
    }

    fn variable(&mut self, var: Var) -> String {
        if let Some(text) = self.texts.get(&var) {
            return text.clone();
        }
        let text = match (
            self.definitions.get(&var).cloned(),
            self.symbols[var].clone(),
        ) {
            (Some(sum), _) => self.sum(&sum, self.sort(var)),
            (_, Symbol::Floor(sum)) => self.floor(&sum),
            (_, Symbol::Product(a, b)) => format!("{} * {}", self.factor(&a), self.factor(&b)),
            (_, Symbol::Quotient(a, b)) => format!("{} / {}", self.factor(&a), self.factor(&b)),
            (_, Symbol::Slot(_) | Symbol::Hidden) => {
                self.named.push(var);
                variable_name(self.named.len() - 1)
            }
        };
        let text = if text.len() > LONGEST_TERM {
            "…".to_owned()
        } else {
            text
        };
        self.texts.insert(var, text.clone());
        text
    }

    fn factor(&mut self, sum: &Sum) -> String {
        grouped(self.sum(sum, Sort::Number))
    }

    fn floor(&mut self, sum: &Sum) -> String {
        let numbers = sum
            .terms()
            .iter()
            .map(|term| &term.1)
            .chain([sum.constant()]);
        let divisor = Rational::ONE / numbers.fold(Rational::ONE, |unit, number| unit.gcd(number));
        let dividend = sum.scaled(&divisor);
        match sum.terms() {
            _ if dividend.is_whole() => format!("{} / {divisor}", self.factor(&dividend)),
            &[(var, _)]
                if *sum == var.into()
                    && matches!(&self.symbols[var], Symbol::Quotient(a, b) if a.is_whole() && b.is_whole()) =>
            {
                self.variable(var)
            }
            _ => format!("floor({})", self.sum(sum, Sort::Number)),
        }
    }

    fn sum(&mut self, sum: &Sum, sort: Sort) -> String {
        if let Some(constant) = sum.as_constant() {
            return self.literal(constant, sort);
        } else if let [(var, _)] = sum.terms()
            && *sum == (*var).into()
        {
            return self.variable(*var);
        }
        let mut terms: Vec<(bool, String)> = Vec::new();
        for (var, factor) in sum.terms() {
            let name = self.variable(*var);
            let is_term = !self.definitions.contains_key(var) && factor.is_unit();
            let name = if is_term { name } else { grouped(name) };
            let text = if factor.is_unit() {
                name
            } else {
                format!("{} * {name}", number_text(&factor.abs()))
            };
            terms.push((factor.is_negative(), text));
        }
        let constant = sum.constant();
        terms.extend(
            (!constant.is_zero()).then(|| (constant.is_negative(), number_text(&constant.abs()))),
        );
        if terms[0].0 {
            terms.sort_by_key(|&(is_negative, _)| is_negative);
        }
        let signed = terms
            .into_iter()
            .enumerate()
            .map(|(at, (is_negative, text))| match (at, is_negative) {
                (0, false) => text,
                (0, true) => format!("-{}", grouped(text)),
                (_, false) => format!(" + {text}"),
                (_, true) => format!(" - {text}"),
            });
        signed.collect()
    }

    /// The range of each named variable, and then the other constraints.
    fn conditions(&mut self, constraints: &[Constraint]) -> Vec<String> {
        let (simple, others): (Vec<&Constraint>, Vec<&Constraint>) = constraints
            .iter()
            .partition(|one| matches!(one.terms(), [(var, _)] if !self.symbols[*var].is_derived()));
        let others: Vec<String> = others.into_iter().map(|one| self.constraint(one)).collect();
        for var in simple.iter().flat_map(|one| one.variables()) {
            self.variable(var);
        }
        let mut conditions = Vec::new();
        for var in self.named.clone() {
            let own: Vec<&Constraint> = simple
                .iter()
                .copied()
                .filter(|one| one.factor(var).is_some())
                .collect();
            conditions.extend(self.range(var, own));
        }
        conditions.extend(others);
        conditions
    }

    fn range(&mut self, var: Var, mut own: Vec<&Constraint>) -> Vec<String> {
        let name = self.variable(var);
        if let Sort::Constants(field) = self.sort(var) {
            let tags = field.tags.iter().map(|&tag| Rational::from(tag));
            let allowed = tags.filter(|tag| {
                own.iter()
                    .all(|one| one.holds(&Point::from_iter([(var, tag.clone())])))
            });
            return vec![format!(
                "{name} in {}",
                constants_text(allowed.map(|tag| self.literal(&tag, self.sort(var))))
            )];
        }
        let end = |side| {
            own.iter()
                .find(|one| one.comparison() == Some(side))
                .map(|one| one.bound())
        };
        let mut texts = Vec::new();
        if let (Some(low), Some(high)) = (end(Comparison::AtLeast), end(Comparison::AtMost)) {
            let text = if var.is_whole() {
                number_text
            } else {
                real_text
            };
            texts.push(format!("{name} in {}..{}", text(low), text(high)));
            own.retain(|one| {
                !matches!(
                    one.comparison(),
                    Some(Comparison::AtLeast | Comparison::AtMost)
                )
            });
        }
        texts.extend(own.into_iter().map(|one| self.constraint(one)));
        texts
    }

    fn constraint(&mut self, constraint: &Constraint) -> String {
        let bound = constraint.bound();
        let terms = constraint.difference().plus(bound);
        let (modulus, symbol) = match constraint.test() {
            Test::Multiple(modulus) => (modulus, "=="),
            Test::NotMultiple(modulus) => (modulus, "!="),
            Test::Compare(comparison) => {
                let sort = variables(&terms)
                    .next()
                    .map_or(Sort::Number, |var| self.sort(var));
                let positive = terms.terms().iter().filter(|term| term.1.is_positive());
                let left = Sum::new(positive.cloned().collect(), Rational::ZERO);
                let right = (&left - &terms).plus(bound);
                return format!(
                    "{} {} {}",
                    self.sum(&left, sort),
                    comparison.symbol(),
                    self.sum(&right, sort)
                );
            }
        };
        format!("{} % {modulus} {symbol} {bound}", self.factor(&terms))
    }
}
