//! The elements and comments that can be folded away.

use super::markup::{SectionKind, has_line_break, sections, walk};
use crate::xml::{Closing, Element, Span, Tree};

pub(crate) struct Fold {
    /// What lies between the tags, or the delimiters of the comment.
    pub(crate) hidden: Span,
    pub(crate) is_comment: bool,
    /// How many elements enclose it.
    pub(crate) depth: usize,
}

/// Those that span several lines, in the order of the file.
pub(crate) fn folds(tree: &Tree) -> Vec<Fold> {
    let is_tall = |element: Element<'_>| has_line_break(tree.text(), element.inside());
    let comments = |parent, depth| {
        sections(tree, parent)
            .filter(|section| {
                section.kind == SectionKind::Comment && has_line_break(tree.text(), section.inside)
            })
            .map(move |comment| Fold {
                hidden: comment.inside,
                is_comment: true,
                depth,
            })
    };
    let mut folds: Vec<Fold> = comments(None, 0).collect();
    for (element, depth) in walk(tree.roots(), is_tall).filter(|(element, _)| is_tall(*element)) {
        if element.closing() != Closing::Unfinished {
            folds.push(Fold {
                hidden: element.inside(),
                is_comment: false,
                depth,
            });
        }
        folds.extend(comments(Some(element), depth + 1));
    }
    folds.sort_by_key(|fold| fold.hidden.start);
    folds
}

#[cfg(test)]
mod tests {
    use crate::ide::fixture::Fixture;

    fn folds(text: &str) -> Vec<(&str, usize, bool)> {
        let folds = super::folds(Fixture::new(text).snapshot.tree()).into_iter();
        folds
            .map(|fold| (&text[fold.hidden.range()], fold.depth, fold.is_comment))
            .collect()
    }

    #[test]
    fn what_spans_several_lines_folds() {
        let inside = "<b>1</b><!--2\n--><!--3--><c>\n</c>";
        assert_eq!(
            folds(&format!("<!--\r--><a>{inside}</a>")),
            [
                ("\r", 0, true),
                (inside, 0, false),
                ("2\n", 1, true),
                ("\n", 1, false)
            ]
        );
    }
}
