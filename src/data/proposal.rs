//! A change of guards, cases or colors that may repair a fault in the data. It is not verified.

use crate::net::{Node, PlaceId, TransitionId};

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Proposal {
    pub(crate) effect: Effect,
    /// The new guard or transformer of each transition, or the new color of a place.
    pub(crate) texts: Vec<(Node, String)>,
}

/// What a proposal does to the process. Conditions are in the words of the file.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) enum Effect {
    /// The transition also fires on these values.
    Accept(TransitionId, String),
    /// The transition fires on all values that reach it, and not only on these.
    AcceptAll(TransitionId, String),
    /// The transition no longer has this condition.
    Waive(TransitionId, String),
    /// A condition on what the transition puts or writes takes in its bound, and then reads so.
    Loosen(TransitionId, String),
    /// Each transition gets one more condition, which only cases that cannot end break.
    Require(Vec<(TransitionId, String)>),
    /// A result past this bound of the place's color becomes the bound.
    Clamp {
        transition: TransitionId,
        place: PlaceId,
        bound: i64,
        is_lower: bool,
    },
    /// The place gets this larger color, for the results of the transition.
    Enlarge(PlaceId, String, TransitionId),
}

impl Proposal {
    pub(crate) fn of(effect: Effect, node: impl Into<Node>, text: String) -> Self {
        let texts = vec![(node.into(), text)];
        Self { effect, texts }
    }
}

/// What the analysis has shown about the net that a proposal leaves.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Gain {
    Sound,
    /// Other faults remain.
    FaultGone,
    /// The fault stays, or something else is lost.
    Nothing,
    /// The budget ran out.
    Unknown,
}
