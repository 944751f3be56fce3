//! Files for the unit tests of editor features. `$0` marks the cursor, and two mark a selection.

mod texts;

pub(crate) use self::texts::{SUBPROCESS, colored, notation, page, with_cursor};
use crate::analysis::Watch;
use crate::base::cancel::Cancel;
use crate::snapshot::{NetView, Options, Snapshot};
use crate::xml::{Span, TextEdit};

const CURSOR: &str = "$0";

pub(crate) struct Fixture {
    pub(crate) snapshot: Snapshot,
    /// At the first mark, or at the start of a text that has none.
    pub(crate) cursor: usize,
    /// From the first mark to the second. With one mark it is empty.
    pub(crate) selection: Span,
}

impl Fixture {
    /// Reads the text without its marks. Nothing is analyzed yet.
    pub(crate) fn new(marked: &str) -> Self {
        let (cursor, end) = match marked.split(CURSOR).collect::<Vec<_>>()[..] {
            [_] => (0, 0),
            [before, _] => (before.len(), before.len()),
            [before, selected, _] => (before.len(), before.len() + selected.len()),
            _ => panic!("a fixture has at most two marks"),
        };
        Self {
            snapshot: Snapshot::new(marked.replace(CURSOR, ""), Options::default()),
            cursor,
            selection: Span::new(cursor, end),
        }
    }

    /// Reads the text and runs every analysis, as the server does after a pause in typing.
    pub(crate) fn analyzed(marked: &str) -> Self {
        let fixture = Self::new(marked);
        let watch = Watch::new(Cancel::default());
        for view in fixture.snapshot.nets() {
            view.analyze(&watch).unwrap();
        }
        fixture
    }

    pub(crate) fn text(&self) -> &str {
        self.snapshot.tree().text()
    }

    /// The net at the cursor, or else the first.
    pub(crate) fn view(&self) -> NetView<'_> {
        let first = || self.snapshot.nets().next();
        let view = self.snapshot.net_at(self.cursor).or_else(first);
        view.expect("the fixture has a net")
    }

    /// The text after these edits, whose spans all refer to the text before them.
    pub(crate) fn edited(&self, edits: &[TextEdit]) -> String {
        let mut edits = edits.to_vec();
        edits.sort_by_key(|edit| edit.span);
        let overlaps = |pair: &[TextEdit]| pair[0].span.end > pair[1].span.start;
        assert!(!edits.windows(2).any(overlaps), "edits overlap: {edits:?}");
        let mut text = self.text().to_owned();
        for edit in edits.iter().rev() {
            text.replace_range(edit.span.range(), &edit.text);
        }
        text
    }

    /// The lines on which these spans start, with each span between `«` and `»`.
    pub(crate) fn marked(&self, spans: impl IntoIterator<Item = Span>) -> Vec<String> {
        let bracket = |span: Span| TextEdit {
            span,
            text: format!("«{}»", &self.text()[span.range()]),
        };
        let text = self.edited(&spans.into_iter().map(bracket).collect::<Vec<_>>());
        let lines = text.lines().filter(|line| line.contains('«'));
        lines.map(str::to_owned).collect()
    }
}

mod tests {
    use super::*;

    #[test]
    fn two_marks_select_the_text_between_them() {
        let fixture = Fixture::analyzed(&page(r#"<place id="$0é$0"/>"#));
        assert_eq!(
            fixture.marked([fixture.selection]),
            [r#"<place id="«é»"/>"#]
        );
        assert_eq!(fixture.cursor, fixture.selection.start as usize);
        assert!(fixture.view().verdict().is_some());
    }
}
