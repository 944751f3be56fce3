//! Character data: entities, CDATA sections and line ends.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::ops::Range;

use super::scan::name_end;
use super::{Span, Tree};

/// An entity that would expand to more bytes than this is refused.
pub(super) const LONGEST_ENTITY: usize = 256;

/// The entities that a `<!DOCTYPE>` declares. `None` stands for one that is never expanded: it is
/// external, too long, or holds markup.
pub(super) type Entities = BTreeMap<String, Option<String>>;

/// What follows an `&`.
pub(super) enum Reference<'e> {
    Character(char),
    Text(&'e str),
    Refused,
    Unknown,
    /// No name and `;` follow.
    Bare,
}

/// Reads the reference at the start of `text`, and gives its length.
pub(super) fn reference<'e>(text: &str, entities: &'e Entities) -> (Reference<'e>, usize) {
    let end = name_end(text.as_bytes(), if text.starts_with("&#") { 2 } else { 1 });
    if end == 1 || !text[end..].starts_with(';') {
        return (Reference::Bare, 1);
    }
    let number = |digits: &str, radix: u32| {
        let character = u32::from_str_radix(digits, radix)
            .ok()
            .and_then(char::from_u32);
        character.map_or(Reference::Unknown, Reference::Character)
    };
    let reference = match &text[1..end] {
        "lt" => Reference::Character('<'),
        "gt" => Reference::Character('>'),
        "amp" => Reference::Character('&'),
        "quot" => Reference::Character('"'),
        "apos" => Reference::Character('\''),
        name if name.starts_with("#x") => number(&name[2..], 16),
        name if name.starts_with('#') => number(&name[1..], 10),
        name => match entities.get(name) {
            Some(Some(value)) => Reference::Text(value),
            Some(None) => Reference::Refused,
            None => Reference::Unknown,
        },
    };
    (reference, end + 1)
}

/// Appends what the reference at the start of `text` stands for, or else the reference itself.
fn push_reference(text: &str, entities: &Entities, out: &mut String) -> usize {
    let (reference, length) = reference(text, entities);
    match reference {
        Reference::Character(character) => out.push(character),
        Reference::Text(value) => out.push_str(value),
        Reference::Refused | Reference::Unknown | Reference::Bare => out.push_str(&text[..length]),
    }
    length
}

/// The same for a reference, a tab or a line end in the value of an attribute.
fn push_normalized(text: &str, entities: &Entities, out: &mut String) -> usize {
    if text.starts_with('&') {
        return push_reference(text, entities, out);
    }
    out.push(' ');
    if text.starts_with("\r\n") { 2 } else { 1 }
}

pub(super) fn attribute_value<'t>(raw: &'t str, entities: &Entities) -> Cow<'t, str> {
    if !raw.contains(['&', '\t', '\n', '\r']) {
        return raw.into();
    }
    let (mut value, mut rest) = (String::new(), raw);
    while let Some(at) = rest.find(['&', '\t', '\n', '\r']) {
        value.push_str(&rest[..at]);
        rest = &rest[at + push_normalized(&rest[at..], entities, &mut value)..];
    }
    (value + rest).into()
}

/// Writes text so that it stays text between tags, and between either kind of quotes.
pub(crate) fn escape(text: &str, in_attribute: bool) -> String {
    // Any other `>` may stay, which keeps the notation's `->` readable.
    let escaped = quick_xml::escape::minimal_escape(text).replace("]]>", "]]&gt;");
    let needs_reference = ['"', '\'', '\t', '\n'].into_iter().filter(|_| in_attribute);
    needs_reference.fold(escaped, |escaped, character| {
        escaped.replace(character, &format!("&#{};", u32::from(character)))
    })
}

/// A stretch of decoded text, and where it came from.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
struct Piece {
    decoded_start: usize,
    source: Span,
    verbatim: bool,
}

/// The character data of an element, whose line ends are `\n`, or the value of an attribute.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Content {
    pub(crate) text: String,
    pieces: Vec<Piece>,
}

impl Content {
    fn empty(at: u32) -> Self {
        let piece = Piece {
            decoded_start: 0,
            source: Span { start: at, end: at },
            verbatim: true,
        };
        Self {
            text: String::new(),
            pieces: vec![piece],
        }
    }

    /// The value of an attribute, in which tabs and line ends are spaces.
    pub(super) fn of_value(tree: &Tree, value: Span) -> Self {
        let mut content = Self::empty(value.start);
        let (source, mut at) = (&tree.text[..value.end as usize], value.start as usize);
        while at < source.len() {
            let (rest, decoded_start) = (&source[at..], content.text.len());
            let plain = rest.find(['&', '\t', '\n', '\r']).unwrap_or(rest.len());
            let length = if plain > 0 {
                content.text.push_str(&rest[..plain]);
                plain
            } else {
                push_normalized(rest, &tree.entities, &mut content.text)
            };
            content.pieces.push(Piece {
                decoded_start,
                source: Span::new(at, at + length),
                verbatim: plain > 0,
            });
            at += length;
        }
        content
    }

    /// The text in the span, without that of the children.
    pub(super) fn of(tree: &Tree, inside: Span, children: impl Iterator<Item = Span>) -> Self {
        let mut content = Self::empty(inside.start);
        let mut from = inside.start;
        for child in children.chain([Span {
            start: inside.end,
            ..inside
        }]) {
            content.read(
                &tree.text[..child.start as usize],
                from as usize,
                &tree.entities,
            );
            from = child.end;
        }
        content
    }

    fn read(&mut self, source: &str, mut at: usize, entities: &Entities) {
        while at < source.len() {
            let rest = &source[at..];
            // Where the inside of a construct ends, and where the construct does.
            let until = |from: usize, close: &str| match rest[from..].find(close) {
                Some(length) => (at + from + length, at + from + length + close.len()),
                None => (source.len(), source.len()),
            };
            at = if rest.starts_with("<![CDATA[") {
                let (end, after) = until(9, "]]>");
                self.push_lines(source, at + 9..end);
                after
            } else if rest.starts_with("<!--") {
                until(4, "-->").1
            } else if rest.starts_with("<?") {
                until(2, "?>").1
            } else if rest.starts_with('&') {
                let decoded_start = self.text.len();
                let end = at + push_reference(rest, entities, &mut self.text);
                self.pieces.push(Piece {
                    decoded_start,
                    source: Span::new(at, end),
                    verbatim: false,
                });
                end
            } else {
                let end = memchr::memchr2(b'<', b'&', &rest.as_bytes()[1..])
                    .map_or(source.len(), |n| at + 1 + n);
                self.push_lines(source, at..end);
                end
            };
        }
    }

    fn push_lines(&mut self, source: &str, mut range: Range<usize>) {
        while !range.is_empty() {
            let rest = &source[range.clone()];
            let (text, length, verbatim) = match rest.find('\r') {
                Some(0) => ("\n", if rest.starts_with("\r\n") { 2 } else { 1 }, false),
                Some(length) => (&rest[..length], length, true),
                None => (rest, rest.len(), true),
            };
            let source = Span::new(range.start, range.start + length);
            self.pieces.push(Piece {
                decoded_start: self.text.len(),
                source,
                verbatim,
            });
            self.text.push_str(text);
            range.start += length;
        }
    }

    /// Where a range of the decoded text stands in the file.
    pub(crate) fn source_span(&self, range: Range<usize>) -> Span {
        let locate = |offset: usize, is_end: bool| {
            let after = self
                .pieces
                .partition_point(|piece| piece.decoded_start + usize::from(is_end) <= offset);
            let piece = self.pieces[after - 1];
            match offset - piece.decoded_start {
                within if piece.verbatim => {
                    (piece.source.start + within as u32).min(piece.source.end)
                }
                _ if is_end || offset >= self.text.len() => piece.source.end,
                _ => piece.source.start,
            }
        };
        let start = locate(range.start, false);
        Span {
            start,
            end: if range.is_empty() {
                start
            } else {
                locate(range.end, true)
            },
        }
    }

    /// Where an offset of the file falls in the decoded text.
    pub(crate) fn decoded_offset(&self, offset: usize) -> usize {
        let after = self
            .pieces
            .partition_point(|piece| piece.source.start as usize <= offset)
            .max(1);
        let piece = self.pieces[after - 1];
        let end = self
            .pieces
            .get(after)
            .map_or(self.text.len(), |next| next.decoded_start);
        match offset.saturating_sub(piece.source.start as usize) {
            within if piece.verbatim => (piece.decoded_start + within).min(end),
            within if within < piece.source.range().len() => piece.decoded_start,
            _ => end,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn escaped_text_reads_back_the_same() {
        let text = "a < b && c[d[0]]> \"e\" 'f'\tg\r\nh -> é";
        let (value, content) = (escape(text, true), escape(text, false));
        let tree = Tree::parse(format!("<a b='{value}' c=\"{value}\">{content}</a>"));
        let root = tree.roots().next().unwrap();
        assert_eq!(tree.errors(), []);
        assert_eq!(root.value("b").unwrap(), text);
        assert_eq!(root.value("c").unwrap(), text);
        assert_eq!(root.text(), text);
        assert!(content.contains("->"));
        assert_eq!(escape("'a' > \"b\"", true), "&#39;a&#39; > &#34;b&#34;");
    }

    #[test]
    fn a_decoded_value_leads_back_to_its_source() {
        let source = "<a guard='x &lt;\r\ny'/>";
        let tree = Tree::parse(source.to_owned());
        let guard = tree.roots().next().unwrap().attribute("guard").unwrap();
        let content = guard.content();
        assert_eq!((&*content.text, &*guard.value()), ("x < y", "x < y"));
        assert_eq!(&source[content.source_span(2..3).range()], "&lt;");
        assert_eq!(&source[content.source_span(4..5).range()], "y");
    }

    #[test]
    fn decoded_text_leads_back_to_its_source() {
        let source = "<a>x &lt; <!-- c --><![CDATA[y & z]]>\r\nend</a>";
        let tree = Tree::parse(source.to_owned());
        let content = tree.roots().next().unwrap().content();
        assert_eq!(content.text, "x < y & z\nend");
        for (decoded, written) in [("<", "&lt;"), ("y & z", "y & z"), ("end", "end")] {
            let start = content.text.find(decoded).unwrap();
            let span = content.source_span(start..start + decoded.len());
            assert_eq!(&source[span.range()], written);
            assert_eq!(content.decoded_offset(span.start as usize), start);
        }
    }
}
