//! The public enums that stand for one word in the JSON.

use std::fmt;

use serde::Serialize;

use crate::base::message;
use crate::{analysis, net, snapshot};

/// Declares a public enum, its words, and its conversion from an internal enum whose variants have
/// the same names.
macro_rules! named_enum {
    (
        $(#[$meta:meta])*
        $name:ident from $internal:ty {
            $($(#[$variant_meta:meta])* $variant:ident = $word:literal,)+
        }
    ) => {
        $(#[$meta])*
        #[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize)]
        #[cfg_attr(test, derive(schemars::JsonSchema))]
        #[non_exhaustive]
        pub enum $name {
            $($(#[$variant_meta])* #[serde(rename = $word)] $variant,)+
        }

        impl $name {
            /// The word for it in the JSON.
            pub fn as_str(self) -> &'static str {
                match self {
                    $(Self::$variant => $word,)+
                }
            }
        }

        impl fmt::Display for $name {
            fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
                out.pad(self.as_str())
            }
        }

        impl From<$internal> for $name {
            fn from(internal: $internal) -> Self {
                type Internal = $internal;
                match internal {
                    $(Internal::$variant => Self::$variant,)+
                }
            }
        }
    };
}

named_enum! {
    /// The answer about a net's control flow.
    Verdict from analysis::Verdict {
        /// From every reachable marking the case can end properly, and every transition can fire.
        Sound = "sound",
        /// Some case cannot end properly, or some transition can never fire.
        Unsound = "unsound",
        /// There is not exactly one start place, or a node lies on no path from it to an end place.
        NotWorkflow = "not-workflow",
        /// A budget ran out, or the net has a feature that cannot be taken into account.
        Undecided = "undecided",
        /// The file cannot be read as a net.
        Invalid = "invalid",
    }
}

named_enum! {
    /// The method that gave the verdict.
    DecidedBy from analysis::DecidedBy {
        /// The arcs alone show that it is not a workflow net.
        Structure = "structure",
        /// The three reduction rules.
        Reduction = "reduction",
        /// A search of the markings of the residual net.
        Search = "search",
    }
}

named_enum! {
    /// The answer about a net with its colors and guards taken into account.
    DataVerdict from snapshot::data::DataVerdict {
        /// The net has no data.
        None = "none",
        /// With every input the case can end properly, and every transition can fire for some.
        Sound = "sound",
        /// Some values keep a case from ending properly, or no values let some transition fire.
        Unsound = "unsound",
        /// A budget ran out, or the data has a feature that cannot be taken into account.
        Undecided = "undecided",
        /// The file has data of a kind that is only displayed.
        NotAnalyzed = "not-analyzed",
    }
}

named_enum! {
    /// What is wrong with the marking that a witness ends in.
    WitnessKind from analysis::WitnessKind {
        /// It enables nothing, and is not a proper end.
        Deadlock = "deadlock",
        /// It has two tokens on an end place, or a final marking and more tokens besides.
        ImproperCompletion = "improper-completion",
        /// It has two tokens on one place. That is a fault in free-choice nets only.
        DoubleToken = "double-token",
        /// It strictly covers the marking after the first `repeatFrom` steps.
        Unbounded = "unbounded",
        /// It can reach no proper end.
        Livelock = "livelock",
        /// Nothing: the trace is empty, and `transitions` lists those that never fire.
        DeadTransition = "dead-transition",
    }
}

named_enum! {
    /// How much a diagnostic matters.
    Severity from message::Severity {
        /// The net does not pass.
        Error = "error",
        /// Probably a mistake.
        Warning = "warning",
        /// Something to know when reading the verdict.
        Information = "information",
        /// A suggestion. The command's text and SARIF leave it out.
        Hint = "hint",
    }
}

named_enum! {
    /// Where a case must end.
    Ends from net::EndsSetting {
        /// In a final marking that the file declares, from its initial marking. In a file that
        /// declares none, as for `Any`, with a warning if there are several end places.
        Auto = "auto",
        /// In any of the end places, each marked at most once. If the declared final markings
        /// list them all, as for `All`.
        Any = "any",
        /// With one token on every end place.
        All = "all",
        /// In the end place. A net with several is not a workflow net.
        One = "one",
    }
}
