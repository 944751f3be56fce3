//! What can be wrong with the notation, and where.

use std::ops::Range;

use crate::message;
use crate::net::{PlaceId, TransitionId};

/// Byte offsets in one of the strings of [`Sources`](super::Sources).
pub(crate) type Span = Range<usize>;

/// One of the strings of [`Sources`](super::Sources).
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Origin {
    Declarations(usize),
    Color(PlaceId),
    Transformer(TransitionId),
}

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) struct Site {
    pub(crate) origin: Origin,
    pub(crate) span: Span,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum ProblemKind {
    Syntax,
    Limit,
    UnknownName,
    DuplicateName,
    BadColor,
    WrongPlace,
    WrongShape,
    BadComposition,
    LikelyTypo,
    NeverApplies,
    LeavesColor,
}

impl ProblemKind {
    pub(crate) fn code(self) -> &'static str {
        match self {
            ProblemKind::Syntax => "notation-syntax",
            ProblemKind::Limit => "notation-limit",
            ProblemKind::UnknownName => "unknown-name",
            ProblemKind::DuplicateName => "duplicate-name",
            ProblemKind::BadColor => "bad-color",
            ProblemKind::WrongPlace => "wrong-place",
            ProblemKind::WrongShape => "wrong-shape",
            ProblemKind::BadComposition => "bad-composition",
            ProblemKind::LikelyTypo => "constant-like-color",
            ProblemKind::NeverApplies => "case-never-applies",
            ProblemKind::LeavesColor => "output-leaves-color",
        }
    }

    /// After an error the text has no meaning. The other kinds are warnings.
    pub(crate) fn is_error(self) -> bool {
        !matches!(self, ProblemKind::LikelyTypo | ProblemKind::NeverApplies | ProblemKind::LeavesColor)
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Problem {
    pub(crate) kind: ProblemKind,
    pub(crate) site: Site,
    pub(crate) message: String,
    pub(crate) help: Option<String>,
}

const LONGEST_MESSAGE: usize = 400;

/// Messages quote the user's text, which can be of any length and hold anything.
fn tamed(text: &str) -> String {
    let text = message::one_line(text);
    if text.len() <= LONGEST_MESSAGE {
        return text.into_owned();
    }
    let (head, tail) = (LONGEST_MESSAGE / 2, text.len() - LONGEST_MESSAGE / 2);
    format!("{}…{}", &text[..text.floor_char_boundary(head)], &text[text.ceil_char_boundary(tail)..])
}

impl Problem {
    pub(super) fn new(kind: ProblemKind, origin: Origin, span: &Span, message: impl Into<String>) -> Self {
        Self { kind, site: Site { origin, span: span.clone() }, message: tamed(&message.into()), help: None }
    }

    pub(super) fn help(self, help: impl Into<String>) -> Self {
        Self { help: Some(tamed(&help.into())), ..self }
    }

    /// Replaces the help with the candidate that `name` is most likely a slip for, if there is one.
    pub(super) fn suggest<'a>(self, name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Self {
        match nearest(name, candidates, name.chars().count().div_ceil(3)) {
            Some(nearest) => self.help(format!("did you mean `{nearest}`?")),
            None => self,
        }
    }
}

/// Keeps a file full of unknown names from taking quadratic time.
const MOST_CANDIDATES: usize = 500;
const LONGEST_COMPARED: usize = 64;

pub(super) fn nearest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>, edits: usize) -> Option<&'a str> {
    let name = name.to_lowercase();
    let candidates = candidates.into_iter().take(MOST_CANDIDATES);
    candidates
        .filter(|candidate| candidate.len() <= LONGEST_COMPARED && candidate.len().abs_diff(name.len()) <= edits)
        .map(|candidate| (strsim::osa_distance(&name, &candidate.to_lowercase()), candidate))
        .filter(|&(distance, _)| distance <= edits && distance < name.chars().count())
        .min()
        .map(|(_, candidate)| candidate)
}

/// Names in a message: `` `a`, `b` and `c` ``.
pub(crate) fn listed<S: AsRef<str>>(names: impl IntoIterator<Item = S>) -> String {
    let list = message::listed(names.into_iter().map(|name| message::quoted(name.as_ref())), "and");
    if list.is_empty() { "nothing".to_owned() } else { list }
}
