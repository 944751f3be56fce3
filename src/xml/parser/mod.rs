//! One pass over the text that builds the flat tree.

mod doctype;
mod flaws;
mod recovery;
mod tag;

use memchr::{memchr, memchr3, memmem};

use super::content::{self, Entities, Reference};
use super::scan::{name_end, prefixed_name, skip_space, starts_name};
use super::{
    AttributeData, Closing, ElementData, LARGEST_FILE, NO_PARENT, Span, SyntaxError,
    SyntaxErrorKind as Kind, Tree,
};
pub(super) use doctype::Defaults;
use flaws::{Prefixes, is_forbidden};
use tag::{MOST_ATTRIBUTES, TagEnd};

/// Far deeper than any real net, and it bounds each walk up the tree.
pub(super) const DEEPEST_NESTING: usize = 2048;
/// A text with this many errors is hardly XML, so reading stops.
pub(super) const MOST_ERRORS: usize = 1000;
/// Flaws are listed only while there are few, so that they never stop the reading.
pub(super) const MOST_FLAWS: usize = 100;
/// Bytes of text for each element and each attribute in a file without graphics. The lists start
/// with room for that many.
const BYTES_PER_ELEMENT: usize = 48;
const BYTES_PER_ATTRIBUTE: usize = 32;

#[derive(Debug, Default)]
pub(super) struct Parsed {
    pub(super) elements: Vec<ElementData>,
    pub(super) attributes: Vec<AttributeData>,
    pub(super) entities: Entities,
    pub(super) defaults: Defaults,
    pub(super) errors: Vec<SyntaxError>,
}

struct Parser<'t> {
    text: &'t str,
    out: Parsed,
    /// The elements whose end tags are still to come.
    open: Vec<u32>,
    /// How many elements enclose the text. Zero for a whole document.
    depth: usize,
    prefixes: Prefixes<'t>,
    stopped: bool,
}

pub(super) fn parse_document(text: &str) -> Parsed {
    let mut parser = Parser {
        text,
        out: Parsed::default(),
        open: Vec::new(),
        depth: 0,
        prefixes: Prefixes::default(),
        stopped: false,
    };
    if text.len() > LARGEST_FILE {
        parser.report(Kind::TooLarge, Span::default());
        return parser.out;
    }
    parser.out.elements.reserve(text.len() / BYTES_PER_ELEMENT);
    parser
        .out
        .attributes
        .reserve(text.len() / BYTES_PER_ATTRIBUTE);
    parser.run(text.len() - text.trim_start_matches('\u{feff}').len())
}

/// Parses a stretch of the content of an element that is `depth` levels deep, and in which these
/// prefixes are declared.
pub(super) fn parse_content(tree: &Tree, span: Span, depth: usize, prefixes: &[String]) -> Parsed {
    let parser = Parser {
        text: &tree.text[..span.end as usize],
        out: Parsed {
            entities: tree.entities.clone(),
            defaults: tree.defaults.clone(),
            ..Parsed::default()
        },
        open: Vec::new(),
        depth,
        prefixes: Prefixes::inheriting(prefixes),
        stopped: false,
    };
    parser.run(span.start as usize)
}

impl Parser<'_> {
    fn run(mut self, first: usize) -> Parsed {
        let bytes = self.text.as_bytes();
        // Where the character data since the last markup starts.
        let (mut at, mut data_start) = (first, first);
        while at < bytes.len() && !self.stopped {
            // Most markup follows a little indentation, which is not worth a vector search.
            at = skip_space(bytes, at);
            if bytes.get(at) != Some(&b'<') {
                at = self.character_data(at);
            } else if let Some(end) = self.markup(at, data_start, first) {
                (at, data_start) = (end, end);
            } else {
                self.report(Kind::BareLessThan, Span::new(at, at + 1));
                at += 1;
            }
            if self.has_too_many_errors() && !self.stopped {
                self.stop(Kind::TooManyErrors, Span::new(at, at));
            }
        }
        self.close_at_end_of_text(self.stopped);
        self.check_characters(first);
        self.out.errors.sort_by_key(|error| error.span);
        self.out
    }

    /// Reads text up to the next markup, or past the next thing in it that needs a check.
    fn character_data(&mut self, at: usize) -> usize {
        let rest = &self.text.as_bytes()[at..];
        if self.is_outside_root() && !rest.is_empty() {
            let end = at + memchr(b'<', rest).unwrap_or(rest.len());
            let line = self.text[at..end].lines().next().unwrap_or_default();
            self.report(Kind::TextOutsideRoot, Span::new(at, at + line.len()));
            return end;
        }
        let end = at + memchr3(b'<', b'&', b']', rest).unwrap_or(rest.len());
        match self.text.as_bytes()[end..] {
            [b'&', ..] => end + self.reference(end),
            [b']', b']', b'>', ..] => {
                self.report(Kind::SectionEndInText, Span::new(end, end + 3));
                end + 3
            }
            [b']', ..] => end + 1,
            _ => end,
        }
    }

    fn is_outside_root(&self) -> bool {
        self.open.is_empty() && self.depth == 0
    }

    fn report(&mut self, kind: Kind, span: Span) {
        let errors = &mut self.out.errors;
        if kind.is_fatal() || errors.len() < MOST_FLAWS {
            errors.push(SyntaxError { kind, span });
        } else if errors.len() == MOST_FLAWS {
            let kind = Kind::TooManyFlaws;
            errors.push(SyntaxError { kind, span });
        }
    }

    fn has_too_many_errors(&self) -> bool {
        self.out.errors.len() >= MOST_ERRORS
    }

    fn stop(&mut self, kind: Kind, span: Span) {
        self.report(kind, span);
        self.stopped = true;
    }

    /// Checks the reference at this offset, and gives its length.
    fn reference(&mut self, at: usize) -> usize {
        let (reference, length) = content::reference(&self.text[at..], &self.out.entities);
        let flaw = match reference {
            Reference::Character(character) if is_forbidden(character) => Kind::ForbiddenCharacter,
            Reference::Character(_) | Reference::Text(_) => return length,
            Reference::Refused => Kind::RefusedEntity,
            Reference::Unknown => Kind::UnknownEntity,
            Reference::Bare => Kind::BareAmpersand,
        };
        self.report(flaw, Span::new(at, at + length));
        length
    }

    /// Reads the markup at a `<` and gives its end, or `None` if the `<` starts none.
    fn markup(&mut self, at: usize, data_start: usize, first: usize) -> Option<usize> {
        let rest = &self.text.as_bytes()[at..];
        match *rest.get(1)? {
            byte if starts_name(byte) => self.start_tag(at, data_start),
            b'/' => Some(self.end_tag(at)),
            b'?' if rest[2..name_end(rest, 2)].eq_ignore_ascii_case(b"xml") => {
                Some(self.declaration(at, at == first && self.depth == 0))
            }
            b'?' => Some(self.skip_past(Span::new(at, at + 2), "?>")),
            _ if rest.starts_with(b"<!--") => {
                let end = self.skip_past(Span::new(at, at + 4), "-->");
                self.check_comment(at, end);
                Some(end)
            }
            _ if rest.starts_with(b"<![CDATA[") => {
                Some(self.skip_past(Span::new(at, at + 9), "]]>"))
            }
            _ if rest.starts_with(b"<!DOCTYPE")
                && self.depth == 0
                && self.out.elements.is_empty() =>
            {
                Some(self.doctype(at))
            }
            _ => None,
        }
    }

    fn skip_past(&mut self, opening: Span, end: &'static str) -> usize {
        match memmem::find(
            &self.text.as_bytes()[opening.end as usize..],
            end.as_bytes(),
        ) {
            Some(length) => opening.end as usize + length + end.len(),
            None => {
                self.stop(Kind::Unterminated(end), opening);
                self.text.len()
            }
        }
    }

    fn start_tag(&mut self, start: usize, data_start: usize) -> Option<usize> {
        let bytes = self.text.as_bytes();
        let (name_end, prefix_length) = prefixed_name(bytes, start + 1);
        let name = Span::new(start + 1, name_end);
        let (first_attribute, errors) = (self.out.attributes.len(), self.out.errors.len());
        let (end, tag_end) = self.finish_start_tag(start, name);
        let attribute_count = self.out.attributes.len() - first_attribute;
        // A broken tag in the middle of text is a comparison, such as `a <b`.
        let is_broken = self.out.errors[errors..]
            .iter()
            .any(|error| error.kind.is_fatal());
        let is_comparison =
            is_broken && !self.is_outside_root() && skip_space(bytes, data_start) < start;
        let oversized =
            attribute_count > MOST_ATTRIBUTES || name.range().len() > usize::from(u8::MAX);
        let too_deep = self.depth + self.open.len() >= DEEPEST_NESTING;
        if is_comparison || oversized || too_deep {
            self.out.attributes.truncate(first_attribute);
            self.out.errors.truncate(errors);
            if is_comparison {
                return None;
            }
            self.stop(
                if oversized {
                    Kind::OversizedTag
                } else {
                    Kind::TooDeep
                },
                Span::new(start, start + 1),
            );
            return Some(end);
        }
        if self.is_outside_root() && !self.out.elements.is_empty() {
            self.report(Kind::SecondRoot, name);
        }
        let index = self.out.elements.len() as u32;
        self.out.elements.push(ElementData {
            start: start as u32,
            end: end as u32,
            start_tag_length: (end - start) as u32,
            end_tag_length: 0,
            parent: self.open.last().copied().unwrap_or(NO_PARENT),
            descendants: 0,
            first_attribute: first_attribute as u32,
            attribute_count: attribute_count as u8,
            name_length: name.range().len() as u8,
            prefix_length: prefix_length as u8,
            closing: match tag_end {
                TagEnd::Empty => Closing::Empty,
                TagEnd::Open => Closing::Missing,
                TagEnd::Unfinished => Closing::Unfinished,
            },
        });
        if std::mem::take(&mut self.prefixes.in_tag) || prefix_length > 0 {
            self.check_prefixes();
        }
        if tag_end != TagEnd::Empty {
            self.open.push(index);
        }
        Some(end)
    }

    fn end_tag(&mut self, start: usize) -> usize {
        let bytes = self.text.as_bytes();
        let name = Span::new(start + 2, name_end(bytes, start + 2));
        let after = skip_space(bytes, name.end as usize);
        let finished = bytes.get(after) == Some(&b'>');
        let end = if finished {
            after + 1
        } else {
            name.end as usize
        };
        if !finished {
            self.report(
                Kind::UnfinishedTag,
                Span {
                    start: start as u32,
                    ..name
                },
            );
        }
        let matches = self
            .open
            .last()
            .is_some_and(|&top| bytes[self.name_of(top).range()] == bytes[name.range()]);
        if matches || self.make_room_for_end_tag(name, finished) {
            let index = self.open.pop().expect("an open element matches") as usize;
            let descendants = (self.out.elements.len() - index - 1) as u32;
            let element = &mut self.out.elements[index];
            let (end, end_tag_length) = (end as u32, (end - start) as u32);
            *element = ElementData {
                end,
                end_tag_length,
                descendants,
                closing: Closing::EndTag,
                ..*element
            };
        }
        end
    }

    fn name_of(&self, index: u32) -> Span {
        let element = &self.out.elements[index as usize];
        Span {
            start: element.start + 1,
            end: element.start + 1 + u32::from(element.name_length),
        }
    }
}
