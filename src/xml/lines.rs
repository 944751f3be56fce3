//! Byte offsets to lines and columns, and back.

use ropey::Rope;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::Span;

/// What a column counts.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Columns {
    Utf8,
    #[default]
    Utf16,
}

/// Both count from zero.
#[derive(
    Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, JsonSchema,
)]
pub(crate) struct Position {
    pub(crate) line: u32,
    pub(crate) character: u32,
}

/// The end is exclusive.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
pub(crate) struct Range {
    pub(crate) start: Position,
    pub(crate) end: Position,
}

/// A text whose lines end in LF, CRLF or CR. Cloning it is cheap.
#[derive(Debug, Clone)]
pub(crate) struct Lines {
    rope: Rope,
    columns: Columns,
}

impl Lines {
    pub(crate) fn new(text: &str, columns: Columns) -> Self {
        Self {
            rope: Rope::from_str(text),
            columns,
        }
    }

    pub(crate) fn text(&self) -> String {
        String::from(&self.rope)
    }

    pub(crate) fn edit(&mut self, span: Span, replacement: &str) {
        let start = self.rope.byte_to_char(span.start as usize);
        self.rope
            .remove(start..self.rope.byte_to_char(span.end as usize));
        self.rope.insert(start, replacement);
    }

    fn units_before(&self, character: usize) -> usize {
        match self.columns {
            Columns::Utf8 => self.rope.char_to_byte(character),
            Columns::Utf16 => self.rope.char_to_utf16_cu(character),
        }
    }

    pub(crate) fn position(&self, offset: usize) -> Position {
        let offset = offset.min(self.rope.len_bytes());
        // Half the walks through the rope, which an outline of a large net notices.
        if self.columns == Columns::Utf8 || self.rope.len_chars() == self.rope.len_bytes() {
            let line = self.rope.byte_to_line(offset);
            return Position {
                line: line as u32,
                character: (offset - self.rope.line_to_byte(line)) as u32,
            };
        }
        let character = self.rope.byte_to_char(offset);
        let line = self.rope.char_to_line(character);
        let column = self.units_before(character) - self.units_before(self.rope.line_to_char(line));
        Position {
            line: line as u32,
            character: column as u32,
        }
    }

    pub(crate) fn range(&self, span: Span) -> Range {
        Range {
            start: self.position(span.start as usize),
            end: self.position(span.end as usize),
        }
    }

    /// The line without its line end. A line past the last is empty, at the end of the text.
    pub(crate) fn line(&self, line: usize) -> Span {
        if line >= self.rope.len_lines() {
            return Span::new(self.rope.len_bytes(), self.rope.len_bytes());
        }
        let (start, mut end) = (
            self.rope.line_to_byte(line),
            self.rope.line_to_byte(line + 1),
        );
        while end > start && matches!(self.rope.byte(end - 1), b'\n' | b'\r') {
            end -= 1;
        }
        Span::new(start, end)
    }

    /// A column past the end of its line means that end, and one inside a character its start.
    pub(crate) fn offset(&self, position: Position) -> usize {
        let line = self.line(position.line as usize).range();
        let units = |offset: usize| self.units_before(self.rope.byte_to_char(offset));
        let wanted = (units(line.start) + position.character as usize).min(units(line.end));
        self.rope.char_to_byte(match self.columns {
            Columns::Utf8 => self.rope.byte_to_char(wanted),
            Columns::Utf16 => self.rope.utf16_cu_to_char(wanted),
        })
    }
}
