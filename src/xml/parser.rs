//! One pass over the text that builds the flat tree.

use memchr::{memchr2, memmem};

use super::content::{self, Entities, LONGEST_ENTITY, Reference};
use super::tag::{MOST_ATTRIBUTES, TagEnd, name_end, skip_space, starts_name};
use super::{
    AttributeData, Closing, ElementData, LARGEST_FILE, NO_PARENT, Span, SyntaxError,
    SyntaxErrorKind as Kind,
};

pub(super) const DEEPEST_NESTING: usize = 2048;
pub(super) const MOST_ERRORS: usize = 1000;

#[derive(Debug, Default)]
pub(super) struct Parsed {
    pub(super) elements: Vec<ElementData>,
    pub(super) attributes: Vec<AttributeData>,
    pub(super) entities: Entities,
    pub(super) errors: Vec<SyntaxError>,
}

pub(super) struct Parser<'t> {
    pub(super) text: &'t str,
    pub(super) out: Parsed,
    /// The elements whose end tags are still to come.
    pub(super) open: Vec<u32>,
    /// How many elements enclose the text. Zero for a whole document.
    depth: usize,
    stopped: bool,
}

pub(super) fn parse_document(text: &str) -> Parsed {
    let mut parser = Parser {
        text,
        out: Parsed::default(),
        open: Vec::new(),
        depth: 0,
        stopped: false,
    };
    if text.len() > LARGEST_FILE {
        parser.report(Kind::TooLarge, Span::default());
        return parser.out;
    }
    parser.out.elements.reserve(text.len() / 48);
    parser.out.attributes.reserve(text.len() / 32);
    parser.run(text.len() - text.trim_start_matches('\u{feff}').len())
}

/// Parses `text[from..]` as a stretch of the content of an element that is `depth` levels deep.
pub(super) fn parse_content(text: &str, from: usize, depth: usize, entities: Entities) -> Parsed {
    Parser {
        text,
        out: Parsed {
            entities,
            ..Parsed::default()
        },
        open: Vec::new(),
        depth,
        stopped: false,
    }
    .run(from)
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
                let end =
                    memchr2(b'<', b'&', &bytes[at..]).map_or(bytes.len(), |length| at + length);
                if self.is_outside_root() && at < bytes.len() {
                    let end = memchr::memchr(b'<', &bytes[at..])
                        .map_or(bytes.len(), |length| at + length);
                    let line = self.text[at..end].lines().next().unwrap_or_default();
                    self.report(Kind::TextOutsideRoot, Span::new(at, at + line.len()));
                    at = end;
                } else {
                    at = if bytes.get(end) == Some(&b'&') {
                        end + self.reference(end)
                    } else {
                        end
                    };
                }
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
        self.out.errors.sort_by_key(|error| error.span);
        self.out
    }

    fn is_outside_root(&self) -> bool {
        self.open.is_empty() && self.depth == 0
    }

    /// Harmless flaws are listed only while there are few, so that they never end the parse.
    pub(super) fn report(&mut self, kind: Kind, span: Span) {
        if kind.is_fatal() || self.out.errors.len() < MOST_ERRORS / 10 {
            self.out.errors.push(SyntaxError { kind, span });
        }
    }

    pub(super) fn has_too_many_errors(&self) -> bool {
        self.out.errors.len() >= MOST_ERRORS
    }

    fn stop(&mut self, kind: Kind, span: Span) {
        self.report(kind, span);
        self.stopped = true;
    }

    /// Checks the reference at this offset, and gives its length.
    pub(super) fn reference(&mut self, at: usize) -> usize {
        let (reference, length) = content::reference(&self.text[at..], &self.out.entities);
        let flaw = match reference {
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
            b'?' => {
                if at != first
                    && self.depth == 0
                    && self.out.elements.is_empty()
                    && rest.starts_with(b"<?xml ")
                {
                    self.report(Kind::LateDeclaration, Span::new(at, at + 5));
                }
                Some(self.skip_past(Span::new(at, at + 2), "?>"))
            }
            _ if rest.starts_with(b"<!--") => {
                let end = self.skip_past(Span::new(at, at + 4), "-->");
                let inside = &rest[4..(end - at).saturating_sub(2).max(4)];
                if let Some(offset) = memmem::find(inside, b"--").filter(|_| !self.stopped) {
                    self.report(
                        Kind::DashesInComment,
                        Span::new(at + 4 + offset, at + 6 + offset),
                    );
                }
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
        let name = Span::new(start + 1, name_end(bytes, start + 1));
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
            prefix_length: bytes[name.range()]
                .iter()
                .position(|&byte| byte == b':')
                .map_or(0, |colon| colon as u8 + 1),
            closing: match tag_end {
                TagEnd::Empty => Closing::Empty,
                TagEnd::Open => Closing::Missing,
                TagEnd::Unfinished => Closing::Unfinished,
            },
        });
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

    pub(super) fn name_of(&self, index: u32) -> Span {
        let element = &self.out.elements[index as usize];
        Span {
            start: element.start + 1,
            end: element.start + 1 + u32::from(element.name_length),
        }
    }

    /// Skips a document type declaration, and notes the entities that it declares.
    fn doctype(&mut self, start: usize) -> usize {
        let bytes = self.text.as_bytes();
        let (mut at, mut in_subset) = (start + 2, false);
        while let Some(&byte) = bytes.get(at).filter(|_| !self.stopped) {
            at = match byte {
                b'>' if !in_subset => return at + 1,
                b'"' => self.skip_past(Span::new(at, at + 1), "\""),
                b'\'' => self.skip_past(Span::new(at, at + 1), "'"),
                b'<' if bytes[at..].starts_with(b"<!--") => {
                    self.skip_past(Span::new(at, at + 4), "-->")
                }
                b'<' if bytes[at..].starts_with(b"<!ENTITY") => self.entity(at + 8),
                _ => {
                    in_subset = byte == b'[' || in_subset && byte != b']';
                    at + 1
                }
            };
        }
        if !self.stopped {
            self.stop(Kind::Unterminated(">"), Span::new(start, start + 9));
        }
        self.text.len()
    }

    fn entity(&mut self, from: usize) -> usize {
        let bytes = self.text.as_bytes();
        let start = skip_space(bytes, from);
        let end = name_end(bytes, start);
        let definition = &self.text[skip_space(bytes, end)..];
        let raw = ['"', '\'']
            .iter()
            .find_map(|&quote| Some(definition.strip_prefix(quote)?.split_once(quote)?.0));
        let entities = &self.out.entities;
        let resolves = |raw: &str, at: usize| {
            matches!(
                content::reference(&raw[at..], entities).0,
                Reference::Character(_) | Reference::Text(_)
            )
        };
        let value = raw
            .filter(|raw| {
                raw.len() <= LONGEST_ENTITY
                    && raw.match_indices('&').all(|(at, _)| resolves(raw, at))
            })
            .map(|raw| content::attribute_value(raw, entities).into_owned())
            .filter(|value| value.len() <= LONGEST_ENTITY && !value.contains('<'));
        self.out
            .entities
            .entry(self.text[start..end].to_owned())
            .or_insert(value);
        end
    }
}
