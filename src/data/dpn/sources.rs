//! The strings of a file that a model is made from.

use crate::base::index::index_type;
use crate::net::TransitionId;

index_type!(
    /// A variable, by its position among the declarations.
    VariableId
);

pub(crate) type Span = std::ops::Range<usize>;

/// How a guard tells the value that it reads from the value that is written.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Dialect {
    /// `x` and `x'`, as in ProM, pm4py and CoCoMoT, or `x_r` and `x_w`, as in DPN Verifier.
    #[default]
    Marked,
    /// As in dpn-repair: `x` is the written value if the transition lists it as written. All
    /// variables are whole numbers without bounds.
    Listed,
}

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(crate) struct Sources {
    pub(crate) dialect: Dialect,
    pub(crate) variables: Vec<VariableSource>,
    /// One for each transition of the net.
    pub(crate) transitions: Vec<TransitionSource>,
    /// Texts with any number of properties each.
    pub(crate) properties: Vec<String>,
    /// The id of each place, for properties to name.
    pub(crate) places: Vec<String>,
}

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(crate) struct VariableSource {
    pub(crate) name: String,
    pub(crate) kind: Option<String>,
    pub(crate) initial: Option<String>,
    pub(crate) least: Option<String>,
    pub(crate) greatest: Option<String>,
}

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(crate) struct TransitionSource {
    /// `None` if it lets everything pass.
    pub(crate) guard: Option<String>,
    pub(crate) reads: Vec<String>,
    pub(crate) writes: Vec<String>,
}

/// A part of a variable's declaration.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Field {
    Name,
    Kind,
    Initial,
    Least,
    Greatest,
}

/// One of the strings of the [`Sources`].
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Origin {
    Variable(VariableId, Field),
    Guard(TransitionId),
    /// An entry of the transition's `reads`.
    Read(TransitionId, usize),
    /// An entry of the transition's `writes`.
    Write(TransitionId, usize),
    Properties(usize),
}

/// A stretch of one of the strings.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Site {
    pub(crate) origin: Origin,
    pub(crate) span: Span,
}

impl Origin {
    pub(crate) fn at(self, span: Span) -> Site {
        Site { origin: self, span }
    }

    pub(crate) fn transition(self) -> Option<TransitionId> {
        match self {
            Origin::Guard(owner) | Origin::Read(owner, _) | Origin::Write(owner, _) => Some(owner),
            Origin::Variable(..) | Origin::Properties(_) => None,
        }
    }
}
