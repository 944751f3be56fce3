//! Why a question has no answer.

use std::fmt;

use super::diagnostic::Diagnostic;
use crate::base::cancel::Cancelled;

/// Why a question has no answer. An unsound net is an answer, and no error.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Error {
    /// What a program can act on.
    pub kind: ErrorKind,
    /// The reason, for people. Its wording may change.
    pub message: String,
    /// The errors in the file that may be the cause.
    pub diagnostics: Vec<Diagnostic>,
}

/// The kinds of [`Error`].
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The [`CancelToken`](crate::CancelToken) was used.
    Cancelled,
    /// The file cannot be read as a net.
    Invalid,
    /// The net has no such answer, or a budget ran out before it was found.
    NoAnswer,
    /// An option does not fit the net, such as an input that is no color of its start place.
    BadOption,
    /// A bug in pnml-lsp. Other files are not affected.
    Internal,
}

impl Error {
    pub(super) fn new(kind: ErrorKind, message: String) -> Self {
        Self {
            kind,
            message,
            diagnostics: Vec::new(),
        }
    }

    pub(super) fn because_of(self, diagnostics: Vec<Diagnostic>) -> Self {
        Self {
            diagnostics,
            ..self
        }
    }
}

impl From<Cancelled> for Error {
    fn from(_: Cancelled) -> Self {
        Self::new(
            ErrorKind::Cancelled,
            "the analysis was cancelled".to_owned(),
        )
    }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.message)
    }
}

impl std::error::Error for Error {}
