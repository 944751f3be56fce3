//! The refinements of a place. Each gives the id of the transition that the user asked for.

use super::Refiner;
use crate::ide::edit::Refusal;
use crate::ide::edit::arcs::{notation_of, reconnect};
use crate::ide::edit::cases::passing_on;

impl Refiner<'_, '_> {
    /// `p` becomes `p -> new -> q`, and its consumers take from `q`. Or the other way round.
    pub(super) fn step_at_place(&mut self, is_after: bool) -> Result<String, Refusal> {
        let place = self.node.clone();
        self.room
            .make(self.draft, &place, if is_after { 0 } else { 2 })?;
        let spots = self.room.in_line(
            self.draft,
            &place,
            if is_after { &[1, 2] } else { &[-1, -2] },
        );
        let [transition, other] = self
            .draft
            .add_nodes([self.transition(spots[0], self.name), self.place(spots[1])])?;
        let moved: Vec<String> = {
            let picture = self.draft.picture();
            let lines = if is_after {
                picture.lines_out_of(&place)
            } else {
                picture.lines_into(&place)
            };
            lines.iter().map(|line| line.id.clone()).collect()
        };
        let (source, target) = if is_after {
            (Some(&*other), None)
        } else {
            (None, Some(&*other))
        };
        for arc in &moved {
            reconnect(self.draft, arc, source, target)?;
        }
        let (from, to) = if is_after {
            (&*place, &*other)
        } else {
            (&*other, &*place)
        };
        self.draft
            .add_arcs(&[[from, &transition], [&transition, to]])?;
        self.pass_color_on(&transition, from, to)?;
        Ok(transition)
    }

    /// A new transition runs while the place is marked.
    pub(super) fn parallel_to_place(&mut self) -> Result<String, Refusal> {
        let (splits, joins) = (
            self.neighbours(&self.node, true),
            self.neighbours(&self.node, false),
        );
        self.room.make(self.draft, &self.node, 1)?;
        self.branch(&splits, &joins)
    }

    /// A new transition takes the token of the place, and puts it back.
    pub(super) fn loop_on_place(&mut self) -> Result<String, Refusal> {
        let (place, spots) = (
            self.node.clone(),
            self.room.beside(self.draft, &self.node, &[0]),
        );
        let [transition] = self
            .draft
            .add_nodes([self.transition(spots[0], self.name)])?;
        self.draft
            .add_arcs(&[[&place, &transition], [&transition, &place]])?;
        self.pass_color_on(&transition, &place, &place)?;
        Ok(transition)
    }

    /// Gives both places the color of the refined one, and lets the transition keep the value.
    fn pass_color_on(&mut self, transition: &str, from: &str, to: &str) -> Result<(), Refusal> {
        let color = notation_of(&self.draft.picture(), &self.node);
        if color.is_empty() {
            return Ok(());
        }
        let other = if from == self.node { to } else { from };
        self.draft.revise(|revision| {
            revision.set_color(other, &color)?;
            revision.set_transformer(transition, &passing_on(&[(from, vec![to])]))
        })
    }
}
