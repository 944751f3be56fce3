//! What the analysis finds.

use super::condition::Condition;
use crate::data::Value;
use crate::data::dpn::VariableId;
use crate::net::{Marking, TransitionId};

#[derive(Debug)]
pub(crate) struct Report {
    pub(crate) verdict: Verdict,
    /// One for each property of the model. Empty if the model is not clear.
    pub(crate) properties: Vec<Outcome>,
}

#[derive(Debug)]
pub(crate) enum Verdict {
    Sound,
    /// One or more faults. Those with a run come first.
    Unsound(Vec<Fault>),
    Undecided(Obstacle),
}

/// Why there is no answer.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Obstacle {
    /// A guard or a variable has a problem.
    Problems,
    /// The guard of this transition multiplies or divides variables.
    NotLinear(TransitionId),
    /// A whole number is confined by reals, which no set of ours can say exactly.
    Mixed,
    /// The loop through this transition keeps making new values.
    Loop(TransitionId),
    /// There is a fault, but its run is too long to work out.
    LongRun,
    /// There are too many markings, or the guards have too many cases.
    Size,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum FaultKind {
    /// Nothing can fire after the run, and its marking is not final.
    Stuck,
    /// No final marking can be reached after the run.
    Endless,
    /// The run ends in a marking that overshoots a final one.
    ImproperCompletion,
    /// The end of the run can be repeated, and leaves more tokens each time.
    Unbounded,
    Dead,
}

#[derive(Debug)]
pub(crate) struct Fault {
    pub(crate) kind: FaultKind,
    /// `None` for dead transitions.
    pub(crate) run: Option<Run>,
    /// Those that have their tokens, and whose guards refuse the values.
    pub(crate) refusing: Vec<TransitionId>,
    /// The variables on which that depends.
    pub(crate) variables: Vec<VariableId>,
    /// The values of these variables that are refused, if they can be put briefly.
    pub(crate) values: Option<Condition>,
    /// Dead transitions that never get their tokens.
    pub(crate) starved: Vec<TransitionId>,
}

impl Fault {
    pub(super) fn new(kind: FaultKind, run: Option<Run>) -> Self {
        Self {
            kind,
            run,
            refusing: Vec::new(),
            variables: Vec::new(),
            values: None,
            starved: Vec::new(),
        }
    }
}

/// A run from the initial state. Each step has been checked against the text of its guard.
#[derive(Debug, Clone)]
pub(crate) struct Run {
    pub(crate) firings: Vec<Firing>,
    /// This and the next are the state after the last step.
    pub(crate) marking: Marking,
    pub(crate) values: Vec<Value>,
    /// For [`FaultKind::Unbounded`], how many steps come before those that can be repeated.
    pub(crate) repeat_from: Option<usize>,
}

#[derive(Debug, Clone)]
pub(crate) struct Firing {
    pub(crate) transition: TransitionId,
    /// Exactly the variables that the transition writes.
    pub(crate) writes: Vec<(VariableId, Value)>,
}

impl Run {
    /// The transition that wrote the value that the variable has at the end.
    pub(crate) fn last_writer(&self, variable: VariableId) -> Option<TransitionId> {
        let writes = |firing: &&Firing| firing.writes.iter().any(|write| write.0 == variable);
        self.firings
            .iter()
            .rfind(writes)
            .map(|firing| firing.transition)
    }
}

/// What became of a property.
#[derive(Debug)]
pub(crate) enum Outcome {
    Holds,
    /// No case ends in a way that the property is about.
    Unmatched,
    Fails(Run),
    Undecided(Obstacle),
}
