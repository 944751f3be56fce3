//! Keeps the parts of a WoPeD operator in step with its arcs.
//!
//! On a side where an operator chooses, it has one transition for each arc. On a side where it
//! does not, each of its transitions has all the arcs. Some operators have a place in the middle,
//! and then each side has transitions of its own.

use super::Revision;
use super::facts::key;
use crate::pnml::edit::picture::{Shape, id_in};
use crate::xml::Element;

/// The end by which an arc on this side touches a part.
fn near_end(is_input: bool) -> &'static str {
    if is_input { "target" } else { "source" }
}

impl<'t> Revision<'t> {
    /// The arcs into a part, or out of it, that are still there.
    fn arcs_at(&self, part: Element<'t>, is_input: bool) -> Vec<Element<'t>> {
        let (id, arcs) = (id_in(part, "id"), self.picture.arcs.iter().map(|arc| arc.0));
        arcs.filter(|arc| {
            id_in(*arc, near_end(is_input)) == id && !self.removed.contains(&arc.id())
        })
        .collect()
    }

    /// The transitions that take the operator's inputs, or give its outputs.
    fn side(&self, operator: &Shape<'t>, is_input: bool) -> Vec<Element<'t>> {
        let middle = operator.parts.iter().find(|part| part.name() == "place");
        let is_on_side = |part: &Element<'t>| {
            middle.is_none_or(|&middle| {
                let reaches_middle =
                    |arc: &Element<'t>| id_in(*arc, near_end(is_input)) == id_in(middle, "id");
                self.arcs_at(*part, !is_input).iter().any(reaches_middle)
            })
        };
        let parts = operator.parts.iter().copied();
        parts
            .filter(|part| part.name() != "place" && !self.removed.contains(&part.id()))
            .filter(is_on_side)
            .collect()
    }

    /// The ids of the transitions that a new arc of this shape must be written for.
    pub(super) fn parts_for_new_arc(
        &mut self,
        shape: &Shape<'t>,
        is_input: bool,
    ) -> Result<Vec<String>, String> {
        let Some(operator) = shape.operator else {
            return Ok(vec![shape.id.clone()]);
        };
        let side = self.side(shape, is_input);
        let id_of = |part: &Element<'t>| id_in(*part, "id").into_owned();
        let lacks_middle = || {
            format!(
                "the operator {} is not complete; connect it in WoPeD",
                shape.quoted()
            )
        };
        let &last = side.last().ok_or_else(lacks_middle)?;
        if !operator.chooses(is_input) {
            return Ok(side.iter().map(id_of).collect());
        }
        if let Some(unused) = side
            .iter()
            .find(|&&part| self.arcs_at(part, is_input).is_empty())
        {
            return Ok(vec![id_of(unused)]);
        }
        if operator.chooses(!is_input) && shape.parts.iter().all(|part| part.name() != "place") {
            return Err(lacks_middle());
        }
        Ok(vec![self.copy_part(shape, last, is_input)?])
    }

    /// Adds a transition like `part`, with the same arcs on its other side. Gives its id.
    fn copy_part(
        &mut self,
        shape: &Shape<'t>,
        part: Element<'t>,
        is_input: bool,
    ) -> Result<String, String> {
        let picture = self.picture;
        let id = self
            .ids()
            .numbered(&format!("{}_op_", shape.id), 0, |_| false);
        self.pen.add_copy(part, part, &[("id", &id)]);
        let facts = self.expected.node(picture, shape.page, part).clone();
        self.expected
            .nodes
            .insert((key(picture, shape.page, part).0, id.clone()), facts);
        for arc in self.arcs_at(part, !is_input) {
            let arc_id = self.new_arc_id();
            let before = self.last_on(shape.page).unwrap_or(arc);
            self.pen
                .add_copy(before, arc, &[("id", &arc_id), (near_end(!is_input), &id)]);
            let mut facts = self.expected.arc(arc)?.clone();
            let end = if is_input {
                &mut facts.source
            } else {
                &mut facts.target
            };
            end.clone_from(&id);
            self.expected.new_arcs.push(facts);
        }
        Ok(id)
    }

    /// Removes the part that a removed arc was the choice of, unless it is the last of its side.
    pub(super) fn drop_unused_part(&mut self, shape: &Shape<'t>, arc: Element<'t>, is_input: bool) {
        if !shape
            .operator
            .is_some_and(|operator| operator.chooses(is_input))
        {
            return;
        }
        let side = self.side(shape, is_input);
        let part = side
            .iter()
            .find(|&&part| id_in(part, "id") == id_in(arc, near_end(is_input)));
        if let Some(&part) =
            part.filter(|&&part| side.len() > 1 && self.arcs_at(part, is_input).is_empty())
        {
            self.arcs_at(part, !is_input)
                .into_iter()
                .for_each(|other| self.drop_arc(other));
            self.drop_node(shape.page, part);
        }
    }
}
