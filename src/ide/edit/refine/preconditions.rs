//! Which refinements a node allows, and in which form.

use rustc_hash::FxHashSet;

use crate::ide::edit::cases::Cases;
use crate::ide::edit::{Refinement, Refusal};
use crate::net::{NetArc, Node, PlaceId, TransitionId};
use crate::pnml::edit::{Picture, Shape, texts};
use crate::snapshot::{NetView, data};

#[derive(Debug, Clone, Copy)]
pub(super) enum Plan {
    StepAtPlace { is_after: bool },
    ParallelToPlace,
    LoopOnPlace,
    StepAfterTransition,
    Alternative,
    ParallelToTransition(Frame),
    RepeatTransition(Frame),
}

/// The silent transitions that must set a transition apart from the rest of the net.
#[derive(Debug, Clone, Copy)]
pub(super) struct Frame {
    pub(super) needs_entry: bool,
    pub(super) needs_exit: bool,
    /// The transformer may refuse some values of its inputs.
    pub(super) reads_values: bool,
    /// The entry takes the transition's part in a choice.
    is_chosen: bool,
}

impl Plan {
    /// Whether a choice is made before a transformer has seen the values.
    pub(super) fn decides_early(self) -> bool {
        match self {
            Plan::ParallelToTransition(frame) | Plan::RepeatTransition(frame) => {
                frame.reads_values && frame.is_chosen
            }
            _ => false,
        }
    }
}

pub(super) fn takes_part_in_a_choice(transition: &str) -> Refusal {
    format!(
        "the data decides whether {transition} is chosen; insert a step after it, and refine that"
    )
}

pub(crate) struct Preconditions<'a> {
    view: NetView<'a>,
    picture: &'a Picture<'a>,
    /// Why no node at all can be refined.
    obstacle: Option<Refusal>,
    initial: FxHashSet<PlaceId>,
    last: FxHashSet<PlaceId>,
    /// Those that are drawn on several pages.
    repeated: FxHashSet<Node>,
}

impl<'a> Preconditions<'a> {
    pub(crate) fn new(view: NetView<'a>, picture: &'a Picture<'a>) -> Self {
        let model = view.model;
        let unread = "the net cannot be read whole; correct its errors first";
        let obstacle = picture
            .read_only()
            .or((!view.is_read_whole()).then_some(unread));
        Self {
            view,
            picture,
            obstacle: obstacle
                .map(str::to_owned)
                .or(picture.check_is_plain().err()),
            initial: model
                .initial_marking
                .iter()
                .map(|tokens| tokens.place)
                .collect(),
            last: model
                .final_markings
                .iter()
                .flatten()
                .map(|tokens| tokens.place)
                .collect(),
            repeated: model.aliases.iter().map(|&(_, node)| node).collect(),
        }
    }

    pub(crate) fn allowed(&self, shape: &Shape<'a>) -> Vec<Refinement> {
        Refinement::ALL
            .into_iter()
            .filter(|&kind| self.plan(shape, kind).is_ok())
            .collect()
    }

    pub(super) fn plan(&self, shape: &Shape<'a>, kind: Refinement) -> Result<Plan, Refusal> {
        if let Some(obstacle) = &self.obstacle {
            return Err(obstacle.clone());
        }
        let plan = match self
            .picture
            .node(shape)
            .filter(|_| shape.opens.is_none() && !shape.is_compound())
        {
            None => Err("stands for several transitions"),
            Some(node) if self.repeated.contains(&node) => Err("is also drawn on another page"),
            Some(Node::Place(place)) => self.at_place(place, kind),
            Some(Node::Transition(transition)) => self.at_transition(transition, kind),
        };
        let plan = plan.map_err(|reason| format!("{} {reason}", shape.quoted()))?;
        if let Some(Node::Transition(transition)) = self.picture.node(shape)
            && plan.decides_early()
            && Cases::of(data::model(self.view), transition).tests_inputs()
        {
            return Err(takes_part_in_a_choice(&shape.quoted()));
        }
        Ok(plan)
    }

    fn notation(&self, node: impl Into<Node>) -> String {
        texts::notation_of(self.view.names.element(node))
    }

    /// The term that a reduction wrote fixes the places of its transition.
    fn is_composed(&self, transition: TransitionId) -> bool {
        !self.view.model.notation.is_empty() && self.notation(transition).starts_with('=')
    }

    /// Whether each of these arcs can get a twin with a new place.
    fn can_be_doubled(&self, arcs: &[NetArc]) -> bool {
        let is_simple = |arc: &NetArc| {
            let shape = self
                .picture
                .shape_on(&self.view.names.id(arc.transition), None);
            arc.is_plain()
                && !self.is_composed(arc.transition)
                && shape.is_some_and(|shape| !shape.is_compound())
        };
        !arcs.is_empty() && arcs.iter().all(is_simple)
    }

    fn is_marked(&self, place: PlaceId) -> bool {
        self.initial.contains(&place) || self.last.contains(&place)
    }

    fn at_place(&self, place: PlaceId, kind: Refinement) -> Result<Plan, &'static str> {
        let net = self.view.net;
        let (producers, consumers) = (net.producers(place), net.consumers(place));
        let is_free = |arcs: &[NetArc]| arcs.iter().all(|arc| !self.is_composed(arc.transition));
        let is_end = self.last.contains(&place) || consumers.is_empty() && !producers.is_empty();
        match kind {
            Refinement::Alternative => Err("is a place, and only a transition has alternatives"),
            _ if !net.observers(place).is_empty() => Err("has a read, inhibitor or reset arc"),
            Refinement::Step if !is_end && is_free(consumers) => {
                Ok(Plan::StepAtPlace { is_after: true })
            }
            Refinement::Step if !producers.is_empty() && is_free(producers) => {
                Ok(Plan::StepAtPlace { is_after: false })
            }
            Refinement::Step => Err("has no side on which a step fits"),
            _ if producers.is_empty() || consumers.is_empty() => {
                Err("needs an arc into it and an arc out of it")
            }
            Refinement::Repeat => Ok(Plan::LoopOnPlace),
            Refinement::Parallel if self.is_marked(place) => Err("is in a declared marking"),
            Refinement::Parallel
                if self.can_be_doubled(producers) && self.can_be_doubled(consumers) =>
            {
                Ok(Plan::ParallelToPlace)
            }
            Refinement::Parallel => Err("is next to a weight, an operator or a reduced transition"),
        }
    }

    fn at_transition(
        &self,
        transition: TransitionId,
        kind: Refinement,
    ) -> Result<Plan, &'static str> {
        let (net, element) = (self.view.net, self.view.names.element(transition));
        let (inputs, outputs) = (net.inputs(transition), net.outputs(transition));
        let is_observed =
            |arcs: &[NetArc]| arcs.iter().any(|arc| !net.observers(arc.place).is_empty());
        let observed = "is next to a read, inhibitor or reset arc, which could tell the difference";
        match kind {
            Refinement::Alternative => Ok(Plan::Alternative),
            _ if self.is_composed(transition) => {
                Err("was made by a reduction, which fixes its places")
            }
            _ if is_observed(outputs) => Err(observed),
            Refinement::Step => Ok(Plan::StepAfterTransition),
            _ if is_observed(net.arcs_of(transition)) => Err(observed),
            _ if inputs.is_empty() || outputs.is_empty() => {
                Err("needs an arc into it and an arc out of it")
            }
            _ if !texts::guard_of(element).is_empty()
                || texts::variable_uses(element).next().is_some() =>
            {
                Err("has a guard or variables; insert a step after it, and refine that")
            }
            Refinement::Parallel => Ok(Plan::ParallelToTransition(self.frame(transition, false))),
            Refinement::Repeat => Ok(Plan::RepeatTransition(self.frame(transition, true))),
        }
    }

    /// The one place on a side of the transition, if no other transition uses it in the same way.
    fn private_place(&self, side: &[NetArc], is_input: bool) -> Option<PlaceId> {
        let (&[arc], net) = (side, self.view.net) else {
            return None;
        };
        let rivals = if is_input {
            net.consumers(arc.place)
        } else {
            net.producers(arc.place)
        };
        let is_private = arc.is_plain() && rivals.len() == 1 && !self.is_marked(arc.place);
        Some(arc.place).filter(|&place| is_private && !self.repeated.contains(&place.into()))
    }

    fn frame(&self, transition: TransitionId, is_loop: bool) -> Frame {
        let net = self.view.net;
        let inputs = net.inputs(transition);
        let (before, after) = (
            self.private_place(inputs, true),
            self.private_place(net.outputs(transition), false),
        );
        let reads_values = !self.notation(transition).is_empty()
            && inputs
                .iter()
                .any(|arc| !self.notation(arc.place).is_empty());
        let can_start = |place: PlaceId| match is_loop {
            true => !net.producers(place).is_empty(),
            false => self.can_be_doubled(net.producers(place)),
        };
        // The way back must be a free choice against each way on.
        let is_only_input = |arc: &NetArc| net.inputs(arc.transition).len() == 1;
        let can_end = |place: PlaceId| match is_loop {
            true => {
                !net.consumers(place).is_empty() && net.consumers(place).iter().all(is_only_input)
            }
            false => self.can_be_doubled(net.consumers(place)),
        };
        let needs_both = before.is_some() && before == after || is_loop && reads_values;
        Frame {
            needs_entry: needs_both || !before.is_some_and(can_start),
            needs_exit: needs_both || !after.is_some_and(can_end),
            reads_values,
            is_chosen: inputs.iter().any(|arc| net.consumers(arc.place).len() > 1),
        }
    }
}
