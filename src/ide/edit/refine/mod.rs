//! The reduction rules run backwards: changes that keep a sound net sound.
//!
//! Each is made of three moves. Putting a transition and a place in a row only delays tokens. A
//! copy of a transition, or a loop that gives back what it took, reaches no new marking. And a
//! second way beside a place holds a token exactly when that place does.

mod at_place;
mod at_transition;
mod preconditions;
mod room;

pub(crate) use preconditions::Preconditions;

use super::{Draft, Refinement, Refusal};
use crate::analysis::Watch;
use crate::base::cancel::Cancel;
use crate::pnml::Point;
use crate::pnml::edit::{NodeDraft, WantedId};
use crate::snapshot::NetView;
use crate::snapshot::data::{self, DataVerdict};
use preconditions::Plan;
use room::Room;

/// One refinement while it is made.
struct Refiner<'a, 's> {
    draft: &'a mut Draft<'s>,
    /// The id of the node that is refined.
    node: String,
    /// For the transition that the user asked for.
    name: Option<&'a str>,
    room: Room,
}

pub(crate) fn refine(
    draft: &mut Draft<'_>,
    id: &str,
    kind: Refinement,
    name: Option<&str>,
    makes_room: bool,
    cancel: &Cancel,
) -> Result<(), Refusal> {
    let (node, label, plan, room) = {
        let picture = draft.picture();
        let shape = picture.whole_shape(id)?;
        let plan = Preconditions::new(draft.view(), &picture).plan(shape, kind)?;
        (
            shape.id.clone(),
            shape.quoted(),
            plan,
            Room::new(&picture, shape, makes_room),
        )
    };
    let errors = notation_errors(draft.view());
    let before = plan.decides_early().then(|| draft.snapshot().clone());
    let mut refiner = Refiner {
        draft,
        node,
        name,
        room,
    };
    let transition = match plan {
        Plan::StepAtPlace { is_after } => refiner.step_at_place(is_after),
        Plan::ParallelToPlace => refiner.parallel_to_place(),
        Plan::LoopOnPlace => refiner.loop_on_place(),
        Plan::StepAfterTransition => refiner.step_after_transition(),
        Plan::Alternative => refiner.alternative(),
        Plan::ParallelToTransition(frame) => refiner.parallel_to_transition(frame),
        Plan::RepeatTransition(frame) => refiner.repeat_transition(frame),
    }?;
    draft.created_first(transition);
    if notation_errors(draft.view()) > errors {
        return Err("the transformers or properties would no longer fit the arcs".to_owned());
    }
    let before = before
        .as_ref()
        .and_then(|before| before.nets().nth(draft.net()));
    if before.is_some_and(|before| {
        has_sound_data(before, cancel) && !has_sound_data(draft.view(), cancel)
    }) {
        return Err(preconditions::takes_part_in_a_choice(&label));
    }
    Ok(())
}

pub(super) fn notation_errors(view: NetView<'_>) -> usize {
    if view.model.notation.is_empty() {
        return 0;
    }
    data::model(view)
        .problems()
        .iter()
        .filter(|problem| problem.kind.is_error())
        .count()
}

fn has_sound_data(view: NetView<'_>, cancel: &Cancel) -> bool {
    view.analyze(&Watch::new(cancel.clone())).is_ok()
        && data::verdict(view) == Some(DataVerdict::Sound)
}

impl<'a> Refiner<'a, '_> {
    fn place(&self, center: Option<Point>) -> NodeDraft<'a> {
        NodeDraft {
            is_place: true,
            id: WantedId::Any,
            name: None,
            center,
            page: self.room.page,
        }
    }

    fn transition(&self, center: Option<Point>, name: Option<&'a str>) -> NodeDraft<'a> {
        NodeDraft {
            is_place: false,
            name,
            ..self.place(center)
        }
    }

    /// The ids of the nodes before the node, or after it.
    fn neighbours(&self, node: &str, is_before: bool) -> Vec<String> {
        let picture = self.draft.picture();
        if is_before {
            picture
                .lines_into(node)
                .iter()
                .map(|line| line.source.clone())
                .collect()
        } else {
            picture
                .lines_out_of(node)
                .iter()
                .map(|line| line.target.clone())
                .collect()
        }
    }

    /// Adds a place, the new transition and a place, in a row between these transitions.
    fn branch(&mut self, splits: &[String], joins: &[String]) -> Result<String, Refusal> {
        let spots = self.room.beside(self.draft, &self.node, &[-1, 0, 1]);
        let nodes = [
            self.place(spots[0]),
            self.transition(spots[1], self.name),
            self.place(spots[2]),
        ];
        let [first, transition, last] = self.draft.add_nodes(nodes)?;
        let mut arcs: Vec<[&str; 2]> = splits.iter().map(|split| [split, &*first]).collect();
        arcs.extend([[&*first, &*transition], [&*transition, &*last]]);
        arcs.extend(joins.iter().map(|join| [&*last, join]));
        self.draft.add_arcs(&arcs)?;
        Ok(transition)
    }
}
