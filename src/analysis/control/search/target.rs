//! The net that the walk plays, and how it knows that a case has ended.
//!
//! Stubborn sets keep dead markings, but a declared final marking need not be dead. So each final
//! marking gets a *closing transition* that takes all its tokens. Where one is enabled, the case
//! has either ended properly or overshot.

use std::borrow::Cow;

use crate::net::{Ends, Net, NetArc, PlaceId, Scope, TransitionId};

pub(super) struct Target<'n> {
    /// The closing transitions, if there are any, come after the net's own.
    pub(super) net: Cow<'n, Net>,
    pub(super) own_transitions: usize,
    pub(super) scope: &'n Scope,
    /// End places that states leave out, since each set of them that a case can reach would be a
    /// state of its own.
    pub(super) hidden: Vec<PlaceId>,
    /// Whether stubborn sets could miss a fault, so that every enabled transition must be tried.
    pub(super) needs_all_moves: bool,
}

impl<'n> Target<'n> {
    pub(super) fn new(net: &'n Net, scope: &'n Scope) -> Self {
        let mut target = Self {
            net: Cow::Borrowed(net),
            own_transitions: net.transition_count(),
            scope,
            hidden: Vec::new(),
            needs_all_moves: false,
        };
        match &scope.workflow {
            Some(workflow) if scope.ends() == Ends::Any => {
                let is_unobserved = |end: &PlaceId| net.observers(*end).is_empty();
                target.hidden = workflow
                    .end_places
                    .iter()
                    .copied()
                    .filter(is_unobserved)
                    .collect();
            }
            Some(_) => {}
            None => {
                target.net = Cow::Owned(with_closing_transitions(net, scope));
                // Stubborn sets find an overshoot only because its extra tokens never go away.
                let keeps_tokens =
                    |one| !net.inputs(one).is_empty() && !net.outputs(one).is_empty();
                target.needs_all_moves =
                    !net.transitions().all(keeps_tokens) || scope.boundary.goal.is_nested();
            }
        }
        target
    }

    pub(super) fn is_closing(&self, transition: TransitionId) -> bool {
        transition.index() >= self.own_transitions
    }

    /// None if the case ends in declared markings.
    pub(super) fn end_places(&self) -> &[PlaceId] {
        self.scope
            .workflow
            .as_ref()
            .map_or(&[], |workflow| &workflow.end_places)
    }
}

fn with_closing_transitions(net: &Net, scope: &Scope) -> Net {
    let finals = scope.boundary.goal.finals();
    let mut arcs = net.arcs().to_vec();
    for (index, marking) in finals.iter().enumerate() {
        let closing = TransitionId::new(net.transition_count() + index);
        arcs.extend(marking.iter().map(|(place, count)| NetArc {
            weight: u32::try_from(count).expect("a file's counts have 32 bits"),
            ..NetArc::input(place, closing)
        }));
    }
    Net::new(
        net.place_count(),
        net.transition_count() + finals.len(),
        arcs,
    )
}
