//! Scans one start tag, however broken.

use memchr::{memchr, memchr3};

use super::Parser;
use crate::xml::scan::{literal_end, prefixed_name, skip_space, skip_while, starts_name};
use crate::xml::{AttributeData, Span, SyntaxErrorKind as Kind};

/// Where a word that lacks its quotes ends.
fn word_end(bytes: &[u8], from: usize) -> usize {
    let end = skip_while(bytes, from, |byte| {
        !byte.is_ascii_whitespace() && !matches!(byte, b'<' | b'>')
    });
    if end > from && bytes[end - 1..].starts_with(b"/>") {
        end - 1
    } else {
        end
    }
}

/// The quoted value that opens here, if nothing in it needs decoding or a closer look, as with
/// nearly all ids and numbers.
fn literal_value(bytes: &[u8], opening: usize) -> Option<Span> {
    let quote = *bytes.get(opening)?;
    let end = literal_end(bytes, opening + 1);
    let is_closed = matches!(quote, b'"' | b'\'') && bytes.get(end) == Some(&quote);
    is_closed.then(|| Span::new(opening + 1, end))
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum TagEnd {
    Open,
    Empty,
    Unfinished,
}

/// A tag with more attributes ends the scan, which keeps the check for repeats cheap.
pub(super) const MOST_ATTRIBUTES: usize = u8::MAX as usize;

impl Parser<'_> {
    /// Reads the attributes after the name, and gives the end of the tag.
    pub(super) fn finish_start_tag(&mut self, start: usize, name: Span) -> (usize, TagEnd) {
        let bytes = self.text.as_bytes();
        let first = self.out.attributes.len();
        let mut end = name.end as usize;
        while self.out.attributes.len() - first <= MOST_ATTRIBUTES && !self.has_too_many_errors() {
            let at = skip_space(bytes, end);
            end = match bytes.get(at) {
                Some(b'>') => return (at + 1, TagEnd::Open),
                Some(b'/') if bytes.get(at + 1) == Some(&b'>') => return (at + 2, TagEnd::Empty),
                None | Some(b'<') => break,
                Some(&byte) if starts_name(byte) => self.attribute(start, at, first, at > end),
                Some(_) => {
                    let end = word_end(bytes, at + 1);
                    self.report(Kind::JunkInTag, Span::new(at, end));
                    end
                }
            };
        }
        self.report(Kind::UnfinishedTag, name);
        (end, TagEnd::Unfinished)
    }

    fn attribute(&mut self, base: usize, start: usize, first: usize, is_apart: bool) -> usize {
        let bytes = self.text.as_bytes();
        let (name_end, prefix_length) = prefixed_name(bytes, start);
        let name = Span::new(start, name_end);
        self.prefixes.in_tag |= prefix_length > 0;
        let equals = skip_space(bytes, name.end as usize);
        if bytes.get(equals) != Some(&b'=') {
            self.report(Kind::MissingValue, name);
            return name.end as usize;
        }
        if !is_apart {
            self.report(Kind::MissingSpace, name);
        }
        let opening = skip_space(bytes, equals + 1);
        let literal = literal_value(bytes, opening);
        let (value, end) = match bytes.get(opening) {
            _ if let Some(value) = literal => (value, value.end as usize + 1),
            Some(&quote @ (b'"' | b'\'')) => self.quoted_value(opening + 1, quote),
            _ => {
                let value = Span::new(equals + 1, word_end(bytes, equals + 1));
                let empty = value.range().is_empty();
                self.report(
                    if empty {
                        Kind::MissingValue
                    } else {
                        Kind::UnquotedValue
                    },
                    if empty { name } else { value },
                );
                (value, value.end as usize)
            }
        };
        let same_name =
            |other: &AttributeData| bytes[base..][other.name.range()] == bytes[name.range()];
        if self.out.attributes[first..].iter().any(same_name) {
            self.report(Kind::RepeatedAttribute, name);
        }
        let relative = |span: Span| Span {
            start: span.start - base as u32,
            end: span.end - base as u32,
        };
        self.out.attributes.push(AttributeData {
            name: relative(name),
            value: relative(value),
            is_literal: literal.is_some(),
        });
        end
    }

    /// The value that starts here, and where the scan goes on.
    fn quoted_value(&mut self, start: usize, quote: u8) -> (Span, usize) {
        let bytes = self.text.as_bytes();
        let ends_value = |at: usize| {
            bytes
                .get(at + 1)
                .is_none_or(|&next| next <= b' ' || matches!(next, b'/' | b'>' | b'<'))
        };
        let errors = self.out.errors.len();
        let mut at = start;
        while let Some(length) = memchr3(quote, b'<', b'&', &bytes[at..]) {
            at += length;
            if bytes[at] == b'&' {
                at += self.reference(at);
            } else if bytes[at] == b'<' {
                // After a `>` or at the start of a line, it is the next tag and no comparison.
                let before = bytes[start..at]
                    .iter()
                    .rev()
                    .find(|byte| !matches!(byte, b' ' | b'\t'));
                if matches!(before, Some(b'>' | b'\n' | b'\r')) {
                    break;
                }
                self.report(Kind::LessThanInValue, Span::new(at, at + 1));
                at += 1;
            } else if bytes[start..at].ends_with(b"=") && !ends_value(at) {
                // This quote opens the next attribute's value.
                break;
            } else {
                return (Span::new(start, at), at + 1);
            }
        }
        self.out.errors.truncate(errors);
        self.report(Kind::UnclosedQuote, Span::new(start - 1, start));
        let end = word_end(bytes, start);
        (
            Span::new(
                start,
                memchr(quote, &bytes[start..end]).map_or(end, |length| start + length),
            ),
            end,
        )
    }
}
