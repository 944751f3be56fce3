//! Finds the fields whose values part into each other, for the order of the bits.
//!
//! Related fields must be interleaved, or a copy takes a node for each value. Unrelated ones must
//! not be, or their diagrams multiply. Any grouping gives the same results; only size depends on
//! it.

use std::convert::Infallible;

use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashMap;

use super::layout::Field;
use crate::data::Model;
use crate::data::model::{Clause, Local};
use crate::data::text::ast::{ExprId, ExprKind, Operator};
use crate::data::values::Shape;

/// Which fields a part of an expression takes its value from.
#[derive(Clone)]
enum Part<'f> {
    Nothing,
    /// A number that comes from this group.
    Group(u32),
    Field(&'f Field),
    Tuple(Shape, Vec<Part<'f>>),
}

struct Groups(UnionFind<u32>);

/// The fields of each place, and for each clause the groups of its local variables.
pub(super) struct Layout {
    pub(super) fields: Vec<Field>,
    pub(super) locals: FxHashMap<crate::data::Site, Vec<u32>>,
}

impl Layout {
    pub(super) fn new(model: &Model) -> Self {
        let (mut fields, count) = Field::of_places(model);
        let mut groups = Groups(UnionFind::new(count as usize));
        let mut locals = FxHashMap::default();
        for clause in model.clauses() {
            let own = groups.relate(clause, &fields);
            if !own.is_empty() {
                locals.insert(clause.site.clone(), own);
            }
        }
        let names = groups.least_members();
        let mut open: Vec<&mut Field> = fields.iter_mut().collect();
        while let Some(field) = open.pop() {
            field.group = names[field.group as usize];
            open.extend(field.tuples.iter_mut().flat_map(|(_, parts)| parts));
        }
        locals
            .values_mut()
            .flatten()
            .for_each(|group| *group = names[*group as usize]);
        Self { fields, locals }
    }
}

impl<'f> Part<'f> {
    fn group(&self) -> Option<u32> {
        match self {
            Part::Group(group) | Part::Field(Field { group, .. }) => Some(*group),
            _ => None,
        }
    }

    fn tuples(&self) -> Vec<(Shape, Vec<Part<'f>>)> {
        match self {
            Part::Field(field) => field
                .tuples
                .iter()
                .map(|(shape, parts)| (shape.clone(), parts.iter().map(Part::Field).collect()))
                .collect(),
            Part::Tuple(shape, parts) => vec![(shape.clone(), parts.clone())],
            _ => Vec::new(),
        }
    }
}

impl Groups {
    /// For each member, the least one of its group. So groups keep the order of the places.
    fn least_members(self) -> Vec<u32> {
        let mut least = FxHashMap::default();
        let roots = self.0.into_labeling().into_iter().zip(0..);
        roots
            .map(|(root, member)| *least.entry(root).or_insert(member))
            .collect()
    }

    fn join(&mut self, a: &Part, b: &Part) {
        if let Some((a, b)) = a.group().zip(b.group()) {
            self.0.union(a, b);
        }
        let theirs = b.tuples();
        for (shape, mine) in a.tuples() {
            let alike = theirs.iter().filter(|(own, _)| *own == shape);
            alike
                .flat_map(|(_, parts)| parts.iter().zip(&mine))
                .for_each(|(a, b)| self.join(a, b));
        }
    }

    fn relate<'f>(&mut self, clause: &'f Clause, fields: &'f [Field]) -> Vec<u32> {
        let mut variables: FxHashMap<&str, Part> = FxHashMap::default();
        let patterns = || {
            clause
                .patterns
                .iter()
                .map(|&(position, id)| (id, &fields[position.place.index()]))
        };
        let mut open: Vec<(ExprId, &Field)> = patterns().collect();
        while let Some((id, field)) = open.pop() {
            let expr = &clause.exprs[id];
            if let ExprKind::Variable(name) = &expr.kind {
                variables.insert(name, Part::Field(field));
            } else if let Some((shape, operands)) = expr.parts() {
                let alike = field.tuples.iter().filter(|(own, _)| *own == shape);
                open.extend(operands.into_iter().zip(alike.flat_map(|(_, parts)| parts)));
            }
        }
        let mut own = Vec::new();
        for (name, local) in &clause.locals {
            own.push(self.0.new_set());
            let part = match local {
                Local::Between(..) | Local::Real => Part::Group(own[own.len() - 1]),
                Local::Equal(id) => self.part(clause, *id, &variables),
            };
            variables.insert(name, part);
        }
        for (id, field) in patterns() {
            let part = self.part(clause, id, &variables);
            self.join(&part, &Part::Field(field));
        }
        for id in clause.condition.into_iter().chain(clause.ensures) {
            self.part(clause, id, &variables);
        }
        own
    }

    fn part<'f>(
        &mut self,
        clause: &Clause,
        id: ExprId,
        variables: &FxHashMap<&str, Part<'f>>,
    ) -> Part<'f> {
        use Operator::*;
        let Ok(part) = clause.exprs.fold(id, |expr, operands: Vec<Part>| {
            Ok::<_, Infallible>(match &expr.kind {
                ExprKind::Variable(name) => variables
                    .get(name.as_str())
                    .cloned()
                    .unwrap_or(Part::Nothing),
                ExprKind::Tuple | ExprKind::Record(_) => expr
                    .product(operands)
                    .map_or(Part::Nothing, |(shape, parts)| Part::Tuple(shape, parts)),
                ExprKind::Field(name) => {
                    let mut records = operands[0].tuples().into_iter();
                    let field = records
                        .find_map(|(shape, parts)| Some(parts[shape.position(name)?].clone()));
                    field.unwrap_or(Part::Nothing)
                }
                ExprKind::Apply(If) => {
                    self.join(&operands[1], &operands[2]);
                    operands[1..]
                        .iter()
                        .find(|part| !matches!(part, Part::Nothing))
                        .cloned()
                        .unwrap_or(Part::Nothing)
                }
                ExprKind::Apply(operator) => {
                    operands
                        .iter()
                        .skip(1)
                        .for_each(|other| self.join(&operands[0], other));
                    let is_arithmetic = matches!(
                        operator,
                        Add | Subtract | Multiply | Divide | Remainder | Negate | Min | Max | Abs
                    );
                    operands
                        .iter()
                        .find_map(Part::group)
                        .filter(|_| is_arithmetic)
                        .map_or(Part::Nothing, Part::Group)
                }
                _ => Part::Nothing,
            })
        });
        part
    }
}
