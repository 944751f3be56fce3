//! Runs of the user's net that show a fault.

use schemars::JsonSchema;
use serde::Serialize;

use super::history::History;
use crate::net::{PlaceId, TransitionId};

/// What is wrong with the marking that a witness ends in.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum WitnessKind {
    /// It enables nothing, and is not a proper end.
    Deadlock,
    /// It has two tokens on an end place, or, in a net with one end place, a token there and
    /// another elsewhere.
    ImproperCompletion,
    /// It has two tokens on one place. That is a fault in free-choice nets only.
    DoubleToken,
    /// It strictly covers the marking after the first `repeatFrom` steps.
    Unbounded,
    /// It can reach no proper end.
    Livelock,
    /// Nothing: the trace is empty, and `transitions` lists those that never fire.
    DeadTransition,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Witness {
    pub(crate) kind: WitnessKind,
    /// Fires from one token on the start place.
    pub(crate) trace: Vec<TransitionId>,
    /// After the trace.
    pub(crate) marking: Vec<(PlaceId, u64)>,
    /// Only for [`WitnessKind::Unbounded`].
    pub(crate) repeat_from: Option<usize>,
    /// Only for [`WitnessKind::DeadTransition`].
    pub(crate) dead: Vec<TransitionId>,
}

impl Witness {
    pub(in crate::analysis) fn new(kind: WitnessKind, history: &History<'_>) -> Self {
        let marking = history
            .marked()
            .map(|place| (place, history.tokens[place.index()]))
            .collect();
        Self {
            kind,
            trace: history.run.clone(),
            marking,
            repeat_from: None,
            dead: Vec::new(),
        }
    }
}
