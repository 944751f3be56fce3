//! The texts of the side panel, with their problems.

use schemars::JsonSchema;
use serde::Serialize;

use super::Operation;
use crate::base::message::Severity;
use crate::data::Origin;
use crate::net::Node;
use crate::pnml::edit::{Picture, texts};
use crate::snapshot::{NetView, data};

/// More would not fit in a panel.
const MOST_PROBLEMS: usize = 20;

#[derive(Debug, Clone, Default, Serialize, JsonSchema)]
pub(crate) struct EditableText {
    /// Without the indentation that it has in the file.
    pub(crate) text: String,
    pub(crate) problems: Vec<TextProblem>,
}

#[derive(Debug, Clone, Serialize, JsonSchema)]
pub(crate) struct TextProblem {
    /// An offset into the text, in UTF-16 code units.
    start: usize,
    end: usize,
    severity: Severity,
    /// Plain text, with names in backticks.
    message: String,
}

/// A place in a text that stays the same however the text is indented: the number of lines with
/// words before it, and the bytes from the first word of its line.
#[derive(Debug, Clone, Copy)]
struct Spot {
    line: usize,
    column: usize,
}

fn has_words(line: &&str) -> bool {
    !line.trim().is_empty()
}

impl Spot {
    fn of(text: &str, offset: usize) -> Self {
        let before = text.get(..offset).unwrap_or(text);
        let (earlier, own) = before.rsplit_once('\n').unwrap_or(("", before));
        Self {
            line: earlier.lines().filter(has_words).count(),
            column: own.trim_start().len(),
        }
    }

    fn utf16_offset(self, text: &str) -> usize {
        let (mut start, mut line) = (0, 0);
        for own in text.split_inclusive('\n') {
            if has_words(&own) && line == self.line {
                let indent = own.len() - own.trim_start().len();
                start += own.floor_char_boundary((indent + self.column).min(own.trim_end().len()));
                break;
            }
            line += usize::from(has_words(&own));
            start += own.len();
        }
        text[..start].encode_utf16().count()
    }
}

/// The problems of these strings of the notation, which `shown` has one after another.
fn notation_problems(view: NetView<'_>, origins: &[Origin], shown: &str) -> Vec<TextProblem> {
    if view.model.notation.is_empty() {
        return Vec::new();
    }
    let (model, mut problems, mut lines_before) = (data::model(view), Vec::new(), 0);
    for &origin in origins {
        let text = model.sources().text(origin);
        let offset = |offset: usize| {
            let spot = Spot::of(text, offset);
            Spot {
                line: lines_before + spot.line,
                ..spot
            }
            .utf16_offset(shown)
        };
        let all = model
            .problems()
            .iter()
            .chain(data::warnings(view).unwrap_or_default());
        let own = all
            .filter(|problem| problem.site.origin == origin)
            .take(MOST_PROBLEMS);
        problems.extend(own.map(|problem| TextProblem {
            start: offset(problem.site.span.start),
            end: offset(problem.site.span.end),
            severity: if problem.kind.is_error() {
                Severity::Error
            } else {
                Severity::Warning
            },
            message: match &problem.help {
                Some(help) => format!("{}; {help}", problem.message),
                None => problem.message.clone(),
            },
        }));
        lines_before += text.lines().filter(has_words).count();
    }
    problems
}

fn declaration_problems(view: NetView<'_>, shown: &str) -> Vec<TextProblem> {
    let origins = (0..texts::declarations(view.names).len()).map(Origin::Declarations);
    notation_problems(view, &origins.collect::<Vec<_>>(), shown)
}

fn node_problems(view: NetView<'_>, node: Node, is_guard: bool, shown: &str) -> Vec<TextProblem> {
    match node {
        Node::Place(place) => notation_problems(view, &[Origin::Color(place)], shown),
        Node::Transition(transition) if !is_guard => {
            notation_problems(view, &[Origin::Transformer(transition)], shown)
        }
        Node::Transition(transition) => guard_problems(view, transition, shown),
    }
}

fn guard_problems(
    view: NetView<'_>,
    transition: crate::net::TransitionId,
    shown: &str,
) -> Vec<TextProblem> {
    let space = shown.len() - shown.trim_start().len();
    let units = |offset: usize| {
        shown
            .get(..space + offset)
            .unwrap_or(shown)
            .encode_utf16()
            .count()
    };
    let problems = crate::diagnostics::dpn::guard_problems(view, transition);
    problems
        .map(|problem| TextProblem {
            start: units(problem.site.span.start),
            end: units(problem.site.span.end),
            severity: problem.severity(),
            message: problem.message.clone(),
        })
        .collect()
}

pub(crate) fn declarations(view: NetView<'_>) -> EditableText {
    let text = texts::declared(view.names);
    EditableText {
        problems: declaration_problems(view, &text),
        text,
    }
}

/// A place's color, or a transition's transformer or guard.
pub(crate) fn of_node(view: NetView<'_>, node: Node, has_guards: bool) -> EditableText {
    let element = view.names.element(node);
    let is_guard = has_guards && matches!(node, Node::Transition(_));
    let text = if is_guard {
        texts::guard_of(element)
    } else {
        texts::notation_of(element)
    };
    if text.is_empty() {
        return EditableText::default();
    }
    EditableText {
        problems: node_problems(view, node, is_guard, &text),
        text,
    }
}

/// The problems of the text that an operation has set, with offsets into the text as it was sent.
pub(super) fn problems_after(view: NetView<'_>, operation: &Operation) -> Vec<TextProblem> {
    let (id, text) = match operation {
        Operation::SetDeclarations { text } => return declaration_problems(view, text),
        Operation::SetColor { id, text }
        | Operation::SetTransformer { id, text }
        | Operation::SetGuard { id, text } => (id, text),
        _ => return Vec::new(),
    };
    let picture = Picture::new(view.names);
    let node = picture
        .shape_on(id, None)
        .and_then(|shape| picture.node(shape));
    let is_guard = matches!(operation, Operation::SetGuard { .. });
    node.map(|node| node_problems(view, node, is_guard, text))
        .unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_spot_is_the_same_word_however_the_text_is_indented() {
        let in_file = "\n      color Ä = A\n\n      color B = Cots\n    ";
        let spot = Spot::of(in_file, in_file.find("Cots").unwrap());
        assert_eq!(spot.utf16_offset("color Ä = A\n\ncolor B = Cots"), 23);
    }
}
