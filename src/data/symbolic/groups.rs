//! Finds the fields whose values flow into each other, for the order of the bits.
//!
//! Related fields must be interleaved, or a copy takes a node for each value. Unrelated ones must
//! not be, or their diagrams multiply. Any grouping gives the same results; only size depends on it.

use std::convert::Infallible;

use rustc_hash::FxHashMap;

use super::layout::Field;
use crate::data::Model;
use crate::data::model::{Clause, Local};
use crate::data::text::ast::{ExprId, ExprKind, Operator};

#[derive(Clone)]
enum Flow<'f> {
    Nothing,
    /// A number that comes from this group.
    Group(u32),
    Field(&'f Field),
    Tuple(Vec<Flow<'f>>),
}

/// A union-find structure, in which each set is named by its least member.
struct Groups(Vec<u32>);

/// The fields of each place, and for each clause the groups of its local variables.
pub(super) struct Layout {
    pub(super) fields: Vec<Field>,
    pub(super) locals: FxHashMap<crate::data::Site, Vec<u32>>,
}

impl Layout {
    pub(super) fn new(model: &Model) -> Self {
        let (mut fields, count) = Field::of_places(model);
        let mut groups = Groups((0..count).collect());
        let mut locals = FxHashMap::default();
        for clause in model.clauses() {
            let own = groups.relate(clause, &fields);
            if !own.is_empty() {
                locals.insert(clause.site.clone(), own);
            }
        }
        let mut open: Vec<&mut Field> = fields.iter_mut().collect();
        while let Some(field) = open.pop() {
            field.group = groups.find(field.group);
            open.extend(field.tuples.iter_mut().flatten());
        }
        locals
            .values_mut()
            .flatten()
            .for_each(|group| *group = groups.find(*group));
        Self { fields, locals }
    }
}

impl<'f> Flow<'f> {
    fn group(&self) -> Option<u32> {
        match self {
            Flow::Group(group) | Flow::Field(Field { group, .. }) => Some(*group),
            _ => None,
        }
    }

    fn tuples(&self) -> Vec<Vec<Flow<'f>>> {
        match self {
            Flow::Field(field) => field
                .tuples
                .iter()
                .map(|parts| parts.iter().map(Flow::Field).collect())
                .collect(),
            Flow::Tuple(parts) => vec![parts.clone()],
            _ => Vec::new(),
        }
    }
}

impl Groups {
    fn find(&mut self, mut member: u32) -> u32 {
        while self.0[member as usize] != member {
            self.0[member as usize] = self.0[self.0[member as usize] as usize];
            member = self.0[member as usize];
        }
        member
    }

    fn join(&mut self, a: &Flow, b: &Flow) {
        if let Some((a, b)) = a.group().zip(b.group()) {
            let (a, b) = (self.find(a), self.find(b));
            self.0[a.max(b) as usize] = a.min(b);
        }
        let theirs = b.tuples();
        for mine in a.tuples() {
            let alike = theirs.iter().filter(|parts| parts.len() == mine.len());
            alike
                .flat_map(|parts| parts.iter().zip(&mine))
                .for_each(|(a, b)| self.join(a, b));
        }
    }

    fn relate<'f>(&mut self, clause: &'f Clause, fields: &'f [Field]) -> Vec<u32> {
        let mut variables: FxHashMap<&str, Flow> = FxHashMap::default();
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
                variables.insert(name, Flow::Field(field));
            } else if expr.kind == ExprKind::Tuple {
                let alike = field
                    .tuples
                    .iter()
                    .filter(|parts| parts.len() == expr.operands.len());
                open.extend(expr.operands.iter().copied().zip(alike.flatten()));
            }
        }
        let mut own = Vec::new();
        for (name, local) in &clause.locals {
            own.push(self.0.len() as u32);
            self.0.extend(own.last());
            let flow = match local {
                Local::Between(..) => Flow::Group(own[own.len() - 1]),
                Local::Equal(id) => self.flow(clause, *id, &variables),
            };
            variables.insert(name, flow);
        }
        for (id, field) in patterns() {
            let flow = self.flow(clause, id, &variables);
            self.join(&flow, &Flow::Field(field));
        }
        for id in clause.condition.into_iter().chain(clause.ensures) {
            self.flow(clause, id, &variables);
        }
        own
    }

    fn flow<'f>(
        &mut self,
        clause: &Clause,
        id: ExprId,
        variables: &FxHashMap<&str, Flow<'f>>,
    ) -> Flow<'f> {
        use Operator::*;
        let Ok(flow) = clause.exprs.fold(id, |expr, operands: Vec<Flow>| {
            Ok::<_, Infallible>(match &expr.kind {
                ExprKind::Variable(name) => variables[name.as_str()].clone(),
                ExprKind::Tuple => Flow::Tuple(operands),
                ExprKind::Apply(operator) => {
                    operands
                        .iter()
                        .skip(1)
                        .for_each(|other| self.join(&operands[0], other));
                    let is_arithmetic = matches!(
                        operator,
                        Add | Subtract | Multiply | Divide | Remainder | Negate
                    );
                    operands
                        .iter()
                        .find_map(Flow::group)
                        .filter(|_| is_arithmetic)
                        .map_or(Flow::Nothing, Flow::Group)
                }
                _ => Flow::Nothing,
            })
        });
        flow
    }
}
