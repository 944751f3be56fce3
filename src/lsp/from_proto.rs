//! From the protocol's types to ours.

use tower_lsp_server::ls_types as lsp;

use crate::xml::{Lines, Position, Span};

pub(super) fn offset(lines: &Lines, position: lsp::Position) -> usize {
    lines.offset(Position {
        line: position.line,
        character: position.character,
    })
}

pub(super) fn span(lines: &Lines, range: lsp::Range) -> Span {
    let (start, end) = (offset(lines, range.start), offset(lines, range.end));
    Span::new(start.min(end), start.max(end))
}
