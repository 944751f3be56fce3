//! What can be wrong with the text of a guard or of a variable's declaration.

use super::sources::Site;
use crate::base::code::{Code, codes};
use crate::base::message::Severity;

codes! {
    GUARD_SYNTAX {
        name: "guard-syntax",
        meaning: "A guard or a property of a Data Petri net cannot be read.",
        advice: "Correct the text at the marked character.",
    }
    GUARD_UNKNOWN_NAME {
        name: "guard-unknown-name",
        meaning: "A guard, a property or a `<writeVariable>` has a name that is not declared.",
        advice: "Correct the name, or declare the variable in `<variables>`.",
    }
    GUARD_TYPE {
        name: "guard-type",
        meaning: "A guard uses a value in a way that its type does not allow.",
        advice: "Compare values of the same type, or change the type of the variable.",
    }
    GUARD_UNSUPPORTED {
        name: "guard-unsupported",
        meaning: "A guard uses `null` or a function that is not analyzed.",
        advice: "Say the same with comparisons, arithmetic, `min`, `max` and `abs`.",
    }
    BAD_VARIABLE {
        name: "bad-variable",
        meaning: "The type, a bound or the initial value of a variable cannot be used.",
        advice: "Correct the marked attribute.",
    }
}

/// Each one leaves the data undecided, unless it is in a property.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Problem {
    pub(crate) code: Code,
    pub(crate) site: Site,
    pub(crate) message: String,
    /// What to try. May be empty.
    pub(crate) help: String,
    /// What was probably meant in place of the site.
    pub(crate) suggestion: Option<String>,
}

impl Problem {
    /// What we do not analyze may still be right for the tool that wrote it.
    pub(crate) fn severity(&self) -> Severity {
        if self.code == GUARD_UNSUPPORTED {
            Severity::Warning
        } else {
            Severity::Error
        }
    }

    pub(super) fn new(code: Code, site: Site, message: String, help: &str) -> Self {
        Self {
            code,
            site,
            message,
            help: help.to_owned(),
            suggestion: None,
        }
    }
}
