//! Byte offsets to lines and UTF-16 columns, in a text that does not change.
//!
//! It is several times cheaper to build and to ask than [`super::Lines`], which can be edited.

use super::{Position, Range, Span};

pub(crate) struct LineTable<'t> {
    text: &'t str,
    starts: Vec<u32>,
    /// The end of each character outside ASCII, and by how much the bytes up to there outnumber
    /// the UTF-16 code units.
    surplus: Vec<(u32, u32)>,
}

impl<'t> LineTable<'t> {
    pub(crate) fn new(text: &'t str) -> Self {
        let bytes = text.as_bytes();
        let ends = memchr::memchr2_iter(b'\n', b'\r', bytes)
            .filter(|&at| !bytes[at..].starts_with(b"\r\n"));
        let starts = std::iter::once(0)
            .chain(ends.map(|end| end as u32 + 1))
            .collect();
        let wide = if text.is_ascii() { "" } else { text }
            .char_indices()
            .filter(|(_, character)| !character.is_ascii());
        let surplus = wide.scan(0, |surplus, (at, character)| {
            *surplus += (character.len_utf8() - character.len_utf16()) as u32;
            Some(((at + character.len_utf8()) as u32, *surplus))
        });
        Self {
            text,
            starts,
            surplus: surplus.collect(),
        }
    }

    fn units_before(&self, offset: u32) -> u32 {
        let passed = &self.surplus[..self.surplus.partition_point(|&(end, _)| end <= offset)];
        offset - passed.last().map_or(0, |&(_, surplus)| surplus)
    }

    pub(crate) fn position(&self, offset: u32) -> Position {
        let line = self.starts.partition_point(|&start| start <= offset) - 1;
        Position {
            line: line as u32,
            character: self.units_before(offset) - self.units_before(self.starts[line]),
        }
    }

    pub(crate) fn range(&self, span: Span) -> Range {
        Range {
            start: self.position(span.start),
            end: self.position(span.end),
        }
    }

    /// The line without its line end.
    pub(crate) fn line(&self, line: usize) -> Span {
        let start = self.starts[line] as usize;
        let end = self
            .starts
            .get(line + 1)
            .map_or(self.text.len(), |&next| next as usize);
        Span::new(
            start,
            start + self.text[start..end].trim_end_matches(['\n', '\r']).len(),
        )
    }
}

#[cfg(test)]
mod tests {
    use super::super::{Columns, Lines};
    use super::*;

    #[test]
    fn it_agrees_with_the_rope() {
        let text = "a\r\né😀\u{2028}b\r\rc€\n\n😀";
        let (table, rope) = (LineTable::new(text), Lines::new(text, Columns::Utf16));
        for offset in (0..=text.len()).filter(|&offset| text.is_char_boundary(offset)) {
            let position = rope.position(offset);
            assert_eq!(table.position(offset as u32), position);
            assert_eq!(
                table.line(position.line as usize),
                rope.line(position.line as usize)
            );
        }
        assert_eq!(
            table.position(text.find('b').unwrap() as u32),
            Position {
                line: 1,
                character: 4
            }
        );
    }
}
