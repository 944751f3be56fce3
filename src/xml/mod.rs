//! Text to a tolerant XML tree with byte spans. Parsing never fails: it gives a tree and errors.

mod content;
mod element;
mod encoding;
pub(crate) mod error;
mod line_table;
mod lines;
mod parser;
mod reparse;
mod scan;
mod wording;

pub(crate) use content::{Content, escape};
pub(crate) use element::{Attribute, Element};
pub(crate) use encoding::{FileEncoding, decode};
pub(crate) use error::{SyntaxError, SyntaxErrorKind};
pub(crate) use line_table::LineTable;
pub(crate) use lines::{Columns, Lines, Position, Range};
pub(crate) use reparse::Reparsed;
pub(crate) use wording::{MOST_OF_A_KIND, MOST_REPEATS};

use crate::base::index::index_type;

/// Spans are 32 bits wide, and a file of this size already holds millions of nodes.
pub(crate) const LARGEST_FILE: usize = 256 << 20;

/// A half-open range of bytes.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Span {
    pub(crate) start: u32,
    pub(crate) end: u32,
}

impl Span {
    pub(crate) fn new(start: usize, end: usize) -> Self {
        Self {
            start: start as u32,
            end: end as u32,
        }
    }

    pub(crate) fn range(self) -> std::ops::Range<usize> {
        self.start as usize..self.end as usize
    }

    /// Whether a cursor at this offset is inside the span or at one of its ends.
    pub(crate) fn touches(self, offset: usize) -> bool {
        (self.start as usize..=self.end as usize).contains(&offset)
    }
}

/// Replaces a span of the text.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct TextEdit {
    pub(crate) span: Span,
    pub(crate) text: String,
}

impl TextEdit {
    /// The text after edits that are in its order, and do not overlap.
    pub(crate) fn apply_all(edits: &[Self], text: &str) -> String {
        let (mut result, mut from) = (String::with_capacity(text.len()), 0);
        for edit in edits {
            result.extend([&text[from..edit.span.start as usize], &edit.text]);
            from = edit.span.end as usize;
        }
        result + &text[from..]
    }
}

index_type!(
    /// An element's position in document order.
    ElementId
);

const NO_PARENT: u32 = u32::MAX;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
struct ElementData {
    start: u32,
    end: u32,
    /// Lengths rather than offsets, so that an edit elsewhere moves only `start` and `end`.
    start_tag_length: u32,
    end_tag_length: u32,
    parent: u32,
    descendants: u32,
    first_attribute: u32,
    attribute_count: u8,
    name_length: u8,
    /// With the colon.
    prefix_length: u8,
    closing: Closing,
}

/// How an element ends.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Closing {
    /// `<a/>`
    Empty,
    EndTag,
    /// Its end tag is missing.
    Missing,
    /// Its start tag lacks the `>`, and no end tag follows.
    Unfinished,
}

/// Offsets count from the start of the element.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
struct AttributeData {
    name: Span,
    value: Span,
    /// Whether the value is known to stand for itself, with no reference or line break to decode.
    is_literal: bool,
}

/// A text and its elements. Comments and character data stay in the text, between the elements.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Tree {
    text: String,
    elements: Vec<ElementData>,
    attributes: Vec<AttributeData>,
    entities: content::Entities,
    defaults: parser::Defaults,
    errors: Vec<SyntaxError>,
}

impl Tree {
    pub(crate) fn parse(text: String) -> Self {
        let parser::Parsed {
            elements,
            attributes,
            entities,
            defaults,
            errors,
        } = parser::parse_document(&text);
        Self {
            text,
            elements,
            attributes,
            entities,
            defaults,
            errors,
        }
    }

    pub(crate) fn text(&self) -> &str {
        &self.text
    }

    /// In the order of the text.
    pub(crate) fn errors(&self) -> &[SyntaxError] {
        &self.errors
    }

    /// Whether an error leaves in doubt what the text means.
    pub(crate) fn is_broken(&self) -> bool {
        self.errors.iter().any(|error| error.kind.is_fatal())
    }

    pub(crate) fn element(&self, id: ElementId) -> Element<'_> {
        Element::new(self, id)
    }

    /// The elements that have no parent. Well-formed XML has one.
    pub(crate) fn roots(&self) -> impl Iterator<Item = Element<'_>> {
        self.siblings(0..self.elements.len())
    }

    fn siblings(
        &self,
        indices: std::ops::Range<usize>,
    ) -> impl Iterator<Item = Element<'_>> + Clone {
        let mut next = indices.start;
        std::iter::from_fn(move || {
            let index = Some(next).filter(|&index| index < indices.end)?;
            next += 1 + self.elements[index].descendants as usize;
            Some(self.element(ElementId::new(index)))
        })
    }

    /// The innermost element that a cursor at this offset is in, or at the edge of.
    pub(crate) fn element_at(&self, offset: usize) -> Option<Element<'_>> {
        let last_before = self
            .elements
            .partition_point(|element| element.start as usize <= offset)
            .checked_sub(1)?;
        self.element(ElementId::new(last_before))
            .ancestors()
            .find(|element| element.span().touches(offset))
    }
}
