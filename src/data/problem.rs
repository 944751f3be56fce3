//! What can be wrong with the notation, and where.

use std::ops::Range;

use crate::base::code::{Code, codes};
use crate::base::message;
use crate::net::{PlaceId, TransitionId};

codes! {
    NOTATION_SYNTAX {
        name: "notation-syntax",
        meaning: "A color, a transformer or a property cannot be parsed.",
        advice: "Correct the line that the message points at.",
    }
    NOTATION_LIMIT {
        name: "notation-limit",
        meaning: "The notation is past a limit on its size or its nesting.",
        advice: "The message names the limit. Use smaller colors or shorter expressions.",
    }
    UNKNOWN_NAME {
        name: "unknown-name",
        meaning: "The notation uses a name that is not declared.",
        advice: "Correct the name, or declare it.",
    }
    DUPLICATE_NAME {
        name: "duplicate-name",
        meaning: "The notation declares a name twice.",
        advice: "Rename one of the two.",
    }
    BAD_COLOR {
        name: "bad-color",
        meaning: "A color is empty, or is defined by itself.",
        advice: "Give it at least one value, and no circle of definitions.",
    }
    WRONG_PLACE {
        name: "wrong-place",
        meaning: "A case or a property names a place that it cannot use there.",
        advice: "Name an input place on the left, and an output place on the right.",
    }
    WRONG_SHAPE {
        name: "wrong-shape",
        meaning: "A value does not fit the color of its place.",
        advice: "Match the pattern to the color.",
    }
    BAD_COMPOSITION {
        name: "bad-composition",
        meaning: "The parts of a composed transformer do not fit together.",
        advice: "Undo the edit, or reduce the net again.",
    }
    CONSTANT_LIKE_COLOR {
        name: "constant-like-color",
        meaning: "A new constant is spelled almost like a color.",
        advice: "Correct the name if the color was meant.",
    }
    CASE_NEVER_APPLIES {
        name: "case-never-applies",
        meaning: "A case of a transformer gives no pair for any input.",
        advice: "Change its condition, or remove it.",
    }
    OUTPUT_LEAVES_COLOR {
        name: "output-leaves-color",
        meaning: "For some inputs, an output lies outside the color of its place.",
        advice: "Widen the color, or add a condition.",
    }
}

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
    pub(crate) fn code(self) -> Code {
        match self {
            ProblemKind::Syntax => NOTATION_SYNTAX,
            ProblemKind::Limit => NOTATION_LIMIT,
            ProblemKind::UnknownName => UNKNOWN_NAME,
            ProblemKind::DuplicateName => DUPLICATE_NAME,
            ProblemKind::BadColor => BAD_COLOR,
            ProblemKind::WrongPlace => WRONG_PLACE,
            ProblemKind::WrongShape => WRONG_SHAPE,
            ProblemKind::BadComposition => BAD_COMPOSITION,
            ProblemKind::LikelyTypo => CONSTANT_LIKE_COLOR,
            ProblemKind::NeverApplies => CASE_NEVER_APPLIES,
            ProblemKind::LeavesColor => OUTPUT_LEAVES_COLOR,
        }
    }

    /// After an error the text has no meaning. The other kinds are warnings.
    pub(crate) fn is_error(self) -> bool {
        !matches!(
            self,
            ProblemKind::LikelyTypo | ProblemKind::NeverApplies | ProblemKind::LeavesColor
        )
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Problem {
    pub(crate) kind: ProblemKind,
    pub(crate) site: Site,
    pub(crate) message: String,
    pub(crate) help: Option<String>,
    /// The text uses version 2 of the notation, but says that it is in version 1.
    pub(crate) needs_upgrade: bool,
}

/// About five lines of a terminal.
const LONGEST_MESSAGE: usize = 400;

/// Messages quote the user's text, which can be of any length and hold anything.
fn tamed(text: &str) -> String {
    let text = message::one_line(text);
    if text.len() <= LONGEST_MESSAGE {
        return text.into_owned();
    }
    let (head, tail) = (LONGEST_MESSAGE / 2, text.len() - LONGEST_MESSAGE / 2);
    format!(
        "{}…{}",
        &text[..text.floor_char_boundary(head)],
        &text[text.ceil_char_boundary(tail)..]
    )
}

impl Problem {
    pub(super) fn new(
        kind: ProblemKind,
        origin: Origin,
        span: &Span,
        message: impl Into<String>,
    ) -> Self {
        Self {
            kind,
            site: Site {
                origin,
                span: span.clone(),
            },
            message: tamed(&message.into()),
            help: None,
            needs_upgrade: false,
        }
    }

    pub(super) fn help(self, help: impl Into<String>) -> Self {
        Self {
            help: Some(tamed(&help.into())),
            ..self
        }
    }

    pub(super) fn upgrade_helps(self) -> Self {
        let help = "write `version=\"2\"` in each of the net's `<toolspecific>` tags; \
                    a quick-fix does that, and renames what would clash";
        Self {
            needs_upgrade: true,
            ..self.help(help)
        }
    }

    /// Replaces the help with the candidate that `name` is most likely a typo for, if there is one.
    pub(super) fn suggest<'a>(
        self,
        name: &str,
        candidates: impl IntoIterator<Item = &'a str>,
    ) -> Self {
        match nearest(name, candidates, name.chars().count().div_ceil(3)) {
            Some(nearest) => self.help(format!("did you mean `{nearest}`?")),
            None => self,
        }
    }
}

/// Keeps a file full of unknown names from taking quadratic time.
const MOST_CANDIDATES: usize = 500;
const LONGEST_COMPARED: usize = 64;

pub(super) fn nearest<'a>(
    name: &str,
    candidates: impl IntoIterator<Item = &'a str>,
    edits: usize,
) -> Option<&'a str> {
    let name = name.to_lowercase();
    let candidates = candidates.into_iter().take(MOST_CANDIDATES);
    candidates
        .filter(|candidate| {
            candidate.len() <= LONGEST_COMPARED && candidate.len().abs_diff(name.len()) <= edits
        })
        .map(|candidate| {
            (
                strsim::osa_distance(&name, &candidate.to_lowercase()),
                candidate,
            )
        })
        .filter(|&(distance, _)| distance <= edits && distance < name.chars().count())
        .min()
        .map(|(_, candidate)| candidate)
}

/// Names in a message: `` `a`, `b` and `c` ``.
pub(crate) fn listed<S: AsRef<str>>(names: impl IntoIterator<Item = S>) -> String {
    let list = message::listed(
        names.into_iter().map(|name| message::quoted(name.as_ref())),
        "and",
    );
    if list.is_empty() {
        "nothing".to_owned()
    } else {
        list
    }
}
