//! What may be typed at the cursor.

mod attributes;
mod blanks;
mod elements;
mod guards;
mod node_ids;
mod shortlist;
mod templates;
#[cfg(test)]
mod testing;
mod words;

use super::markup::{SectionKind, section_at};
use super::{closing_tag, ids};
use crate::snapshot::Snapshot;
use crate::xml::{Element, Span, Tree};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    Element,
    Attribute,
    Place,
    Transition,
    Color,
    Constant,
    Variable,
    /// Of a record.
    Field,
    Keyword,
    /// Several elements, or a whole line of the notation.
    Pattern,
}

/// A stretch of what an item inserts. It is XML already.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) enum Piece {
    Text(String),
    /// For the user to fill in, with what it holds until then.
    Blank(String),
    /// Repeats the blank with this number. They count from 1.
    Echo(usize),
    /// The end of a line and the indentation of the next, for an editor that does not indent.
    LineBreak(String),
}

pub(crate) struct Item {
    pub(crate) label: String,
    pub(crate) kind: Kind,
    pub(crate) detail: Option<String>,
    /// What the typed text is matched against.
    pub(crate) filter: String,
    pub(crate) pieces: Vec<Piece>,
}

impl Item {
    /// What it inserts if no blank is changed.
    pub(crate) fn text(&self) -> String {
        let (mut text, mut blanks) = (String::new(), Vec::new());
        for piece in &self.pieces {
            match piece {
                Piece::Text(part) | Piece::LineBreak(part) => text.push_str(part),
                Piece::Blank(content) => {
                    blanks.push(content);
                    text.push_str(content);
                }
                Piece::Echo(number) => text.push_str(blanks[number - 1]),
            }
        }
        text
    }

    fn plain(label: String, kind: Kind, text: String) -> Self {
        Self {
            filter: label.clone(),
            label,
            kind,
            detail: None,
            pieces: vec![Piece::Text(text)],
        }
    }
}

pub(crate) struct Completions {
    /// What an item replaces. It is on one line, and touches the cursor.
    pub(crate) span: Span,
    /// The likeliest first.
    pub(crate) items: Vec<Item>,
    /// There were too many, so typing on may bring up others.
    pub(crate) is_partial: bool,
}

impl Completions {
    fn all(span: Span, items: Vec<Item>) -> Self {
        Self {
            span,
            items,
            is_partial: false,
        }
    }
}

/// `trigger` is the character that made the editor ask, if the user did not.
pub(crate) fn completions(
    snapshot: &Snapshot,
    offset: usize,
    trigger: Option<char>,
) -> Option<Completions> {
    let tree = snapshot.tree();
    let view = ids::net_around(snapshot, offset);
    if trigger == Some('.') {
        return words::after_dot(view?, offset);
    }
    let in_guard = view.filter(|_| !matches!(trigger, Some('<' | '/')));
    if let Some(variables) = in_guard.and_then(|view| guards::complete(view, offset)) {
        return Some(variables);
    }
    // In the notation these are operators, or the start of a comment.
    let words = || words::complete(view?, offset).filter(|_| !matches!(trigger, Some('<' | '/')));
    if let Some(section) = section_at(tree, offset) {
        return if section.kind == SectionKind::CData && section.inside.touches(offset) {
            words()
        } else {
            None
        };
    }
    if let Some(element) = start_tag_at(tree, offset) {
        return match element
            .attributes()
            .find(|attribute| attribute.value_span().touches(offset))
        {
            Some(attribute) => node_ids::complete(view?, element, attribute, offset),
            None => attributes::complete(tree, element, offset),
        };
    }
    if let Some(edit) = closing_tag::completion(tree, offset) {
        return Some(Completions::all(
            edit.span,
            vec![Item::plain(edit.text.clone(), Kind::Element, edit.text)],
        ));
    }
    let may_start_tag = trigger.is_none_or(|trigger| trigger == '<');
    may_start_tag
        .then(|| elements::complete(tree, view, offset))
        .flatten()
        .or_else(words)
}

/// The element in whose start tag the cursor is, past the name.
fn start_tag_at(tree: &Tree, offset: usize) -> Option<Element<'_>> {
    let element = tree.element_at(offset.checked_sub(1)?)?;
    let tag = element.start_tag().range();
    // A tag that lacks its `>` goes on to the end of the line.
    let goes_on = || {
        !tree.text()[tag.clone()].ends_with('>')
            && tree.text()[tag.end..offset]
                .trim_matches([' ', '\t'])
                .is_empty()
    };
    (offset > element.name_span().end as usize && (offset < tag.end || goes_on()))
        .then_some(element)
}

#[cfg(test)]
mod tests {
    use super::testing::accept;
    use crate::ide::fixture::page;

    #[test]
    fn an_end_tag_closes_the_innermost_open_element() {
        for (before, label, after) in [
            (
                "<name><text>Pay</$0</name>",
                "text>",
                "<name><text>Pay</text></name>",
            ),
            ("<place><name/></pl$0", "place>", "<place><name/></place>"),
            ("<x:place>\n</$0>", "x:place>", "<x:place>\n</x:place>"),
            ("<place><$0", "/place>", "<place></place>"),
        ] {
            assert_eq!(accept(&page(before), label), page(after));
        }
    }
}
