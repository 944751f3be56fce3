//! Diagnostics, with lines and columns in place of byte offsets.

use serde::Serialize;

use super::names::Severity;
use crate::diagnostics;
use crate::xml::{LineTable, Span};

/// A message about a part of the file.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Diagnostic {
    /// The kind of diagnostic, such as `deadlock`. A code never changes, while messages may.
    pub code: &'static str,
    /// How much it matters.
    pub severity: Severity,
    /// What is wrong, and on a second line what to try.
    pub message: String,
    /// The ids of the nodes that it names, the one most to blame first.
    pub nodes: Vec<String>,
    /// The part of the file that it is about.
    pub range: Range,
    /// The other parts that play a role, and then the steps of the run.
    pub related: Vec<Related>,
    /// Has the labels and byte offsets that the command prints excerpts with.
    #[serde(skip)]
    pub(crate) detail: diagnostics::Diagnostic,
    /// Whether it is about the whole file, and the report of an earlier net has it too.
    #[serde(skip)]
    pub(crate) is_repeated: bool,
}

/// Another part of the file that plays a role in a diagnostic.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Related {
    /// Its role.
    pub message: String,
    /// Where it is.
    pub range: Range,
}

/// A part of a text, as in the Language Server Protocol.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Range {
    /// Before its first character.
    pub start: Position,
    /// After its last character.
    pub end: Position,
}

/// A point between two characters of a text.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Position {
    /// From 0.
    pub line: u32,
    /// From 0, in UTF-16 code units.
    pub character: u32,
}

impl Range {
    fn new(span: Span, lines: &LineTable<'_>) -> Self {
        let range = lines.range(span);
        let [start, end] = [range.start, range.end].map(|position| Position {
            line: position.line,
            character: position.character,
        });
        Self { start, end }
    }
}

impl Diagnostic {
    /// Whether it belongs in a list of the file's problems. A hint shows only in an open file.
    pub(crate) fn is_listed(&self) -> bool {
        self.severity != Severity::Hint && !self.is_repeated
    }

    pub(super) fn new(mut found: diagnostics::Diagnostic, lines: &LineTable<'_>) -> Self {
        let related = found.locations().map(|location| Related {
            message: location.message,
            range: Range::new(location.span, lines),
        });
        Self {
            related: related.collect(),
            code: found.code.name(),
            severity: found.severity.into(),
            message: found.full_message(),
            nodes: std::mem::take(&mut found.nodes),
            range: Range::new(found.span, lines),
            detail: found,
            is_repeated: false,
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::diagnostics::catalog;

    /// It stands here, and not in `tests/promises`, since the catalog is not public.
    #[test]
    fn each_released_code_still_exists() {
        let released = include_str!("../../tests/promises/released/interface/codes.txt");
        for name in released.lines() {
            assert!(catalog::all().any(|code| code.name() == name), "{name}");
        }
    }
}
