//! The properties of a net, with their values and their evidence.

use crate::analysis::inspect::Example;
use crate::net::{Marking, Node};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Property {
    Bounded,
    Markings,
    DeadlockFree,
    Live,
    DeadTransitions,
    Reversible,
    EasySound,
    WeakSound,
    RelaxedSound,
    FreeChoice,
    SCoverable,
    WellStructured,
}

impl Property {
    /// Its name in JSON, its label, and what it means.
    fn words(self) -> [&'static str; 3] {
        match self {
            Property::Bounded => [
                "bounded",
                "Bounded",
                "There is a limit to the tokens that any place can hold.",
            ],
            Property::Markings => [
                "markings",
                "Reachable markings",
                "The number of markings that can be reached from the initial one.",
            ],
            Property::DeadlockFree => [
                "deadlockFree",
                "Free of deadlocks",
                "Every reachable marking enables a transition. A final marking is no exception.",
            ],
            Property::Live => [
                "live",
                "Live",
                "Whatever has happened, each transition can fire again.",
            ],
            Property::DeadTransitions => [
                "deadTransitions",
                "Dead transitions",
                "The transitions that can never fire.",
            ],
            Property::Reversible => [
                "reversible",
                "Reversible",
                "Whatever has happened, the initial marking can be reached again.",
            ],
            Property::EasySound => ["easySound", "Easy sound", "Some run ends properly."],
            Property::WeakSound => [
                "weakSound",
                "Weakly sound",
                "Every case can end properly, and none ends improperly. Transitions may be dead.",
            ],
            Property::RelaxedSound => [
                "relaxedSound",
                "Relaxed sound",
                "Each transition lies on a run that ends properly.",
            ],
            Property::FreeChoice => [
                "freeChoice",
                "Free choice",
                "Transitions that share an input place share all their input places.",
            ],
            Property::SCoverable => [
                "sCoverable",
                "S-coverable",
                "With the end linked to the start, each place lies in an S-component: a strongly \
                 connected part through which a single token moves.",
            ],
            Property::WellStructured => [
                "wellStructured",
                "Well-structured",
                "With the end linked to the start, there is no handle: no two separate paths lead \
                 from a place to a transition, or from a transition to a place.",
            ],
        }
    }

    pub(crate) fn name(self) -> &'static str {
        self.words()[0]
    }

    pub(crate) fn label(self) -> &'static str {
        self.words()[1]
    }

    pub(crate) fn meaning(self) -> &'static str {
        self.words()[2]
    }

    pub(crate) fn group(self) -> &'static str {
        match self {
            Property::EasySound | Property::WeakSound | Property::RelaxedSound => "Soundness",
            Property::FreeChoice | Property::SCoverable | Property::WellStructured => "Structure",
            _ => "Behavior",
        }
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) enum Value {
    Yes,
    No,
    /// A number, or a word for one.
    Amount(String),
    OverBudget,
    /// No budget would do, since the markings are infinitely many.
    UnknownIfUnbounded,
    /// Holds the reason.
    DoesNotApply(&'static str),
}

impl Value {
    pub(super) fn of(holds: Option<bool>) -> Self {
        match holds {
            Some(true) => Value::Yes,
            Some(false) => Value::No,
            None => Value::OverBudget,
        }
    }

    pub(crate) fn holds(&self) -> Option<bool> {
        matches!(self, Value::Yes | Value::No).then_some(*self == Value::Yes)
    }

    pub(crate) fn is_known(&self) -> bool {
        matches!(self, Value::Yes | Value::No | Value::Amount(_))
    }

    pub(crate) fn words(&self) -> String {
        match self {
            Value::Yes => "yes".to_owned(),
            Value::No => "no".to_owned(),
            Value::Amount(amount) => amount.clone(),
            Value::OverBudget => "unknown: the budget ran out".to_owned(),
            Value::UnknownIfUnbounded => "unknown: the net is unbounded".to_owned(),
            Value::DoesNotApply(reason) => format!("does not apply: {reason}"),
        }
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Fact {
    pub(crate) property: Property,
    pub(crate) value: Value,
    /// A "no" always has some.
    pub(crate) evidence: Vec<Evidence>,
}

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(crate) struct Evidence {
    /// A sentence, with names in backticks.
    pub(crate) message: String,
    /// The main one first.
    pub(crate) nodes: Vec<Node>,
    /// The two sides of a handle.
    pub(crate) paths: Vec<Vec<Node>>,
    /// A reachable marking, with the marking that its run starts in.
    pub(crate) example: Option<(Marking, Example)>,
}
