//! Finishes an end tag: `<name><text>Pay</` becomes `<name><text>Pay</text>`.

use super::markup::{enclosing, name_around, section_at};
use crate::xml::{Span, TextEdit, Tree};

/// Where the cursor is in an end tag, the edit that makes it close the innermost open element.
pub(super) fn completion(tree: &Tree, offset: usize) -> Option<TextEdit> {
    let text = tree.text();
    let name = name_around(text, offset).range();
    let tag_start = text[..name.start].strip_suffix("</")?.len();
    let open = enclosing(tree, tag_start).filter(|_| section_at(tree, tag_start + 1).is_none())?;
    let end = name.end + usize::from(text[name.end..].starts_with('>'));
    Some(TextEdit {
        span: Span::new(name.start, end),
        text: format!("{}>", &text[open.name_span().range()]),
    })
}

/// What follows a `/` that has just been typed.
///
/// Nothing follows a `>`: an edit cannot say where the cursor goes, and editors put it after the
/// new end tag.
pub(crate) fn after_slash(tree: &Tree, offset: usize) -> Option<TextEdit> {
    completion(tree, offset).filter(|_| name_around(tree.text(), offset).range().is_empty())
}

#[cfg(test)]
mod tests {
    use super::after_slash;
    use crate::ide::fixture::{Fixture, page};

    fn typed(body: &str) -> Option<String> {
        let fixture = Fixture::new(&page(body));
        Some(fixture.edited(&[after_slash(fixture.snapshot.tree(), fixture.cursor)?]))
    }

    #[test]
    fn the_slash_of_an_end_tag_finishes_it() {
        assert_eq!(
            typed("<place><text>😀</$0"),
            Some(page("<place><text>😀</text>"))
        );
        assert_eq!(
            typed("<place>\n  <name/>\n</$0\n<arc/>"),
            Some(page("<place>\n  <name/>\n</place>\n<arc/>"))
        );
    }

    #[test]
    fn other_slashes_are_left_alone() {
        for body in [
            "<place/$0",
            "<place></$0place>",
            "<!-- </$0 -->",
            "<a><![CDATA[</$0]]></a>",
            "<a>1 /$0</a>",
        ] {
            assert_eq!(typed(body), None, "{body}");
        }
    }
}
