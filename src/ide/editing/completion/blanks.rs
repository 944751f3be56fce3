//! Turns the text of a template into pieces.
//!
//! Square brackets mark a blank, and `[=2]` repeats whatever is typed into the second blank.

use super::Piece;

/// `fill` gives a blank its first content. `line_break` ends a line and indents the next.
pub(super) fn pieces(
    template: &str,
    line_break: &str,
    mut fill: impl FnMut(&str) -> String,
) -> Vec<Piece> {
    let mut pieces = Vec::new();
    for (index, stretch) in template.split(['[', ']']).enumerate() {
        if index % 2 == 0 {
            for (index, line) in stretch.split('\n').enumerate() {
                pieces.extend((index > 0).then(|| Piece::LineBreak(line_break.to_owned())));
                pieces.push(Piece::Text(line.to_owned()));
            }
        } else if let Some(Ok(number)) = stretch.strip_prefix('=').map(str::parse) {
            pieces.push(Piece::Echo(number));
        } else {
            pieces.push(Piece::Blank(fill(stretch)));
        }
    }
    pieces
}

/// What starts a new line that is indented like the line at this offset.
pub(super) fn line_break_at(text: &str, offset: usize) -> String {
    let before = text[..offset].rsplit(['\n', '\r']).next().unwrap_or("");
    let indent = &before[..before.len() - before.trim_start_matches([' ', '\t']).len()];
    let earlier = &text[..offset - before.len()];
    let ending = if earlier.ends_with("\r\n") {
        "\r\n"
    } else {
        "\n"
    };
    format!("{ending}{indent}")
}
