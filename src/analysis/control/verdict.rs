//! The answers that the analysis of control flow can give.

use schemars::JsonSchema;
use serde::Serialize;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Verdict {
    /// From every reachable marking the case can end properly, and every transition can fire.
    Sound,
    /// It cannot.
    Unsound,
    /// There is not exactly one start place, or a node lies on no path from it to an end place.
    NotWorkflow,
    /// A budget ran out, or the net has a feature that cannot be taken into account.
    Undecided,
    /// The file cannot be read as a net.
    Invalid,
}

impl Verdict {
    /// As it is written in JSON.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Verdict::Sound => "sound",
            Verdict::Unsound => "unsound",
            Verdict::NotWorkflow => "not-workflow",
            Verdict::Undecided => "undecided",
            Verdict::Invalid => "invalid",
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum DecidedBy {
    Structure,
    Reduction,
    Search,
}
