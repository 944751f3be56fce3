//! Folds a set or a relation into a few rows that read like cases.
//!
//! A row starts as the least choice of values not yet shown. Each of its cells in turn then takes
//! as many more values as it can, alone or in step with other cells.

use super::Diagrams;
use super::diagram::{Bit, Diagram};
use super::layout::{Field, Tag};
use super::number::Number;
use crate::data::color::range_text;
use crate::data::constants::Constant;
use crate::data::solver::budget::{Bounded, Budget, Stop};
use crate::data::solver::column::{Column, OUTPUT, Track};
use crate::data::solver::table::{Row, Table, constants_text, variable_name};
use crate::data::{Value, quoted};

/// Each cell that is tried as the only follower costs several operations on the whole set.
const MOST_SINGLE_FOLLOWERS: usize = 4;

#[derive(Debug, Clone, PartialEq, Eq)]
enum Content {
    Range(i64, i64),
    Constants(Vec<Constant>),
    /// The value of another cell; for a number, plus an offset.
    Copy(usize, i64),
}

impl Content {
    fn size(&self) -> i64 {
        match self {
            Content::Range(low, high) => high - low + 1,
            Content::Constants(constants) => constants.len() as i64,
            Content::Copy(..) => i64::MAX,
        }
    }
}

/// A number or a constant in a row.
struct Cell<'f> {
    field: &'f Field,
    track: Track,
    content: Content,
    formula: Diagram,
}

struct Growing<'r> {
    solver: &'r Diagrams,
    cells: Vec<Cell<'r>>,
    /// Fixes how the tuples nest, and the bits that are not in use.
    shape: Diagram,
    budget: &'r Budget<'r>,
}

impl Diagrams {
    /// At most `limit` rows for a set that is about these columns and no others. When the budget
    /// runs out, the table ends early.
    pub(crate) fn table(
        &self,
        set: &Diagram,
        columns: &[Column],
        limit: usize,
        budget: &Budget,
    ) -> Table {
        let (mut rows, mut left) = (Vec::new(), set.clone());
        while rows.len() < limit
            && let Ok(Some((row, rest))) = self.next_row(&left, columns, budget)
        {
            rows.push(row);
            left = rest;
        }
        Table {
            rows,
            is_complete: left.is_false(),
        }
    }

    fn next_row(
        &self,
        left: &Diagram,
        columns: &[Column],
        budget: &Budget,
    ) -> Bounded<Option<(Row, Diagram)>> {
        let Some((values, _)) = self.example(left, columns, budget)? else {
            return Ok(None);
        };
        let mut row = Growing {
            solver: self,
            cells: Vec::new(),
            shape: Diagram::constant(true),
            budget,
        };
        for (column, value) in columns.iter().zip(&values) {
            row.add(self.field(column.place), column.track, value)?;
        }
        let (outputs, inputs): (Vec<_>, Vec<_>) = (0..row.cells.len())
            .rev()
            .partition(|&at| row.cells[at].track == OUTPUT);
        for at in inputs.into_iter().chain(outputs) {
            row.grow(at, left)?;
        }
        let rest = left.and_not(&row.without(&[])?, budget)?;
        Ok(Some((row.finish(columns, &values), rest)))
    }
}

impl Cell<'_> {
    fn owns(&self, bit: Bit) -> bool {
        (bit.place, bit.part, bit.track) == (self.field.place, self.field.part, self.track)
    }

    fn is_number(&self) -> Bounded<Diagram> {
        self.field.has_tag(0, self.track)
    }

    fn is_constant(&self, constant: Constant) -> Bounded<Diagram> {
        let Ok(index) = self.field.constants.binary_search(&constant) else {
            return Ok(Diagram::constant(false));
        };
        let code = index + usize::from(self.field.width.is_some());
        let tag = self
            .field
            .tag_bits(self.track)
            .rev()
            .enumerate()
            .map(|(at, bit)| (bit, code >> at & 1 == 1));
        Diagram::cube(
            tag.chain(self.field.number_bits(self.track).map(|bit| (bit, false)))
                .collect(),
        )
    }

    fn has(&self, content: &Content, cells: &[Cell], budget: &Budget) -> Bounded<Diagram> {
        let number = || self.field.read_number(self.track);
        let each = |constants: &[Constant], also: &dyn Fn(Constant) -> Bounded<Diagram>| {
            let ways = constants
                .iter()
                .map(|&constant| self.is_constant(constant)?.and(&also(constant)?, budget));
            Diagram::any(ways.collect::<Bounded<_>>()?, budget)
        };
        match *content {
            Content::Range(low, high) => self
                .is_number()?
                .and(&number()?.between(low, high, budget)?, budget),
            Content::Constants(ref constants) => each(constants, &|_| Ok(Diagram::constant(true))),
            Content::Copy(of, offset) => match &cells[of] {
                Cell {
                    content: Content::Range(..),
                    field,
                    track,
                    ..
                } => {
                    let sum = field
                        .read_number(*track)?
                        .add(&Number::constant(offset), budget)?;
                    self.is_number()?
                        .and(&number()?.equals(&sum, budget)?, budget)
                }
                original => each(&self.field.constants, &|constant| {
                    original.is_constant(constant)
                }),
            },
        }
    }
}

impl<'r> Growing<'r> {
    fn add(&mut self, field: &'r Field, track: Track, value: &Value) -> Bounded<()> {
        let (mut unused, product) = (Vec::new(), value.parts());
        for code in field.tag_count() - field.tuples.len()..field.tag_count() {
            match (field.tag(code), &product) {
                (Tag::Tuple(shape, parts), Some((own, values))) if shape == own => {
                    unused.extend(field.number_bits(track));
                    self.shape = self.shape.and(&field.has_tag(code, track)?, self.budget)?;
                    parts
                        .iter()
                        .zip(values)
                        .try_for_each(|(part, value)| self.add(part, track, value))?;
                }
                (Tag::Tuple(_, parts), _) => parts
                    .iter()
                    .for_each(|part| part.all_bits(track, &mut unused)),
                _ => {}
            }
        }
        self.shape = self.shape.and(
            &Diagram::cube(unused.into_iter().map(|bit| (bit, false)).collect())?,
            self.budget,
        )?;
        let content = match *value {
            Value::Tuple(_) | Value::Record(_) => return Ok(()),
            Value::Number(number) => Content::Range(number, number),
            _ => Content::Constants(Vec::from_iter(
                self.solver.model.constants.get(&value.to_string()),
            )),
        };
        let cell = Cell {
            field,
            track,
            content,
            formula: Diagram::constant(true),
        };
        self.cells.push(Cell {
            formula: cell.has(&cell.content, &[], self.budget)?,
            ..cell
        });
        Ok(())
    }

    /// The row with some cells left open.
    fn without(&self, open: &[usize]) -> Bounded<Diagram> {
        let cells = self
            .cells
            .iter()
            .enumerate()
            .filter(|(at, _)| !open.contains(at));
        Diagram::all(
            cells
                .map(|(_, cell)| cell.formula.clone())
                .chain([self.shape.clone()])
                .collect(),
            self.budget,
        )
    }

    /// The ways in which cells with one value could follow this one: cells with their offsets.
    fn followers(&self, at: usize) -> Vec<Vec<(usize, i64)>> {
        let leader = &self.cells[at];
        let offset = |(other, cell): (usize, &Cell)| match (&leader.content, &cell.content) {
            _ if other == at
                || cell.field.group != leader.field.group
                || cell.content.size() > 1 =>
            {
                None
            }
            (Content::Range(from, _), Content::Range(to, _)) => Some((other, to - from)),
            (mine, theirs) => (mine == theirs).then_some((other, 0)),
        };
        let all: Vec<(usize, i64)> = self.cells.iter().enumerate().filter_map(offset).collect();
        let some = |keeps: &dyn Fn(bool, i64) -> bool| {
            all.iter()
                .copied()
                .filter(|&(other, offset)| keeps(self.cells[other].track == OUTPUT, offset))
                .collect()
        };
        let mut ways: Vec<Vec<_>> = vec![
            Vec::new(),
            some(&|is_output, offset| is_output && offset == 0),
            some(&|is_output, _| is_output),
            some(&|_, offset| offset == 0),
            all.clone(),
        ];
        ways.extend(
            all.iter()
                .rev()
                .take(MOST_SINGLE_FOLLOWERS)
                .map(|&follower| vec![follower]),
        );
        ways.sort_by_key(|way| (way.len(), way.clone()));
        ways.dedup();
        ways
    }

    fn grow(&mut self, at: usize, left: &Diagram) -> Bounded<()> {
        if matches!(self.cells[at].content, Content::Copy(..)) {
            return Ok(());
        }
        let mut best = (self.cells[at].content.clone(), Vec::new());
        for followers in self.followers(at) {
            let content = self.widest(at, &followers, left)?;
            if content.size() > best.0.size() {
                best = (content, followers);
            }
        }
        let copies = best
            .1
            .into_iter()
            .map(|(other, offset)| (other, Content::Copy(at, offset)));
        for (changed, content) in [(at, best.0)].into_iter().chain(copies) {
            self.cells[changed].formula =
                self.cells[changed].has(&content, &self.cells, self.budget)?;
            self.cells[changed].content = content;
        }
        Ok(())
    }

    /// The most that a cell can hold, with these followers, while the row stays inside `left`.
    fn widest(&self, at: usize, followers: &[(usize, i64)], left: &Diagram) -> Bounded<Content> {
        let (cell, budget) = (&self.cells[at], self.budget);
        let open: Vec<usize> = followers
            .iter()
            .map(|&(other, _)| other)
            .chain([at])
            .collect();
        let mut row = self.without(&open)?;
        for &(other, offset) in followers {
            row = row.and(
                &self.cells[other].has(&Content::Copy(at, offset), &self.cells, budget)?,
                budget,
            )?;
        }
        let possible = row.hiding(|bit| !cell.owns(bit), budget)?;
        let fits = possible.and_not(
            &row.and_hiding(&left.not(), |bit| !cell.owns(bit), budget)?,
            budget,
        )?;
        let Content::Range(low, _) = cell.content else {
            let mut constants = Vec::new();
            for &constant in &cell.field.constants {
                constants.extend(
                    (!fits.and(&cell.is_constant(constant)?, budget)?.is_false())
                        .then_some(constant),
                );
            }
            return Ok(Content::Constants(constants));
        };
        let width = cell.field.width.ok_or(Stop::OverBudget)?;
        let (top, least) = (
            (1 << width.digits) - 1,
            if width.is_signed {
                -1 << width.digits
            } else {
                0
            },
        );
        let misfits = cell
            .has(&Content::Range(low, top), &[], budget)?
            .and_not(&fits, budget)?;
        let first = Diagrams::assignments(
            &misfits,
            &cell.field.number_bits(cell.track).collect::<Vec<_>>(),
            1,
            budget,
        )?;
        let number = |bits: &Vec<bool>| {
            least
                + bits
                    .iter()
                    .fold(0, |number, &bit| number << 1 | i64::from(bit))
        };
        Ok(Content::Range(
            low,
            first.first().map_or(top, |bits| number(bits) - 1),
        ))
    }

    fn finish(&self, columns: &[Column], values: &[Value]) -> Row {
        let is_copied = |at: usize| {
            self.cells
                .iter()
                .any(|cell| matches!(cell.content, Content::Copy(of, _) if of == at))
        };
        let copied: Vec<usize> = (0..self.cells.len()).filter(|&at| is_copied(at)).collect();
        let name = |at: usize| {
            let index = copied.iter().position(|&other| other == at)?;
            Some(variable_name(index))
        };
        let content = |at: usize| match &self.cells[at].content {
            &Content::Range(low, high) => range_text(low, high),
            Content::Constants(constants) => {
                let names = constants
                    .iter()
                    .map(|&constant| self.solver.model.constants.value(constant).to_string());
                constants_text(names)
            }
            &Content::Copy(of, 0) => name(of).unwrap_or_default(),
            &Content::Copy(of, offset) => {
                format!(
                    "{} {} {}",
                    name(of).unwrap_or_default(),
                    if offset < 0 { '-' } else { '+' },
                    offset.abs()
                )
            }
        };
        let mut texts = (0..self.cells.len()).map(|at| name(at).unwrap_or_else(|| content(at)));
        let token = |(column, value): (&Column, &Value)| {
            let (place, pattern) = (
                self.solver.model.place_id(column.place),
                with_texts(value, &mut texts),
            );
            if *value == Value::Plain && pattern.to_string() == value.to_string() {
                quoted(place).into()
            } else {
                pattern.on(place)
            }
        };
        Row {
            tokens: columns.iter().zip(values).map(token).collect(),
            variables: copied
                .iter()
                .filter_map(|&at| Some(format!("{} in {}", name(at)?, content(at))))
                .collect(),
        }
    }
}

/// The value's tuples, with the next text in place of each number and constant.
fn with_texts(value: &Value, texts: &mut impl Iterator<Item = String>) -> Value {
    match value.parts() {
        Some((shape, parts)) => shape.value(
            parts
                .into_iter()
                .map(|part| with_texts(part, texts))
                .collect(),
        ),
        None => Value::Constant(texts.next().unwrap_or_default()),
    }
}
