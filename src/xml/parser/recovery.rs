//! Guesses at the structure that was meant, when start and end tags do not pair up.

use super::Parser;
use crate::xml::{Closing, NO_PARENT, Span, SyntaxErrorKind as Kind};

impl Parser<'_> {
    /// Called for an end tag that does not match the innermost open element. Returns whether the
    /// tag closes the element that is innermost afterwards.
    pub(super) fn make_room_for_end_tag(&mut self, name: Span, finished: bool) -> bool {
        let written = &self.text[name.range()];
        let start = name.start as usize - 2;
        if let Some(level) = self
            .open
            .iter()
            .rposition(|&open| &self.text[self.name_of(open).range()] == written)
        {
            while self.open.len() > level + 1 {
                self.abandon_innermost(start, true, false);
            }
            return true;
        }
        let opened = self.open.last().map(|&top| self.name_of(top));
        // A typo: one wrong letter, and one more for each eight. No name is longer than 255 bytes.
        let resembles = |opened: &Span| {
            let opened = &self.text[opened.range()];
            opened.starts_with(written)
                || written.len() <= usize::from(u8::MAX)
                    && strsim::osa_distance(opened, written) <= 1 + opened.len() / 8
        };
        let meant = opened.filter(resembles);
        if finished {
            self.report(meant.map_or(Kind::StrayEndTag, Kind::MisspeltEndTag), name);
        }
        meant.is_some()
    }

    /// A text that is cut off has one error, however many elements it leaves open.
    pub(super) fn close_at_end_of_text(&mut self, mut reported: bool) {
        while !self.open.is_empty() {
            self.abandon_innermost(self.text.len(), false, reported);
            reported = true;
        }
    }

    /// Ends an element that has no end tag, at `limit` at the latest. With `by_indentation`, the
    /// children that are indented no deeper than the element become its siblings.
    fn abandon_innermost(&mut self, limit: usize, by_indentation: bool, quietly: bool) {
        let Some(index) = self.open.pop() else { return };
        if self.out.elements[index as usize].closing == Closing::Missing && !quietly {
            self.report(Kind::MissingEndTag, self.name_of(index));
        }
        let (index, count) = (index as usize, self.out.elements.len());
        let own = self.indentation(index).filter(|_| by_indentation);
        let mut first_sibling = count;
        let mut child = index + 1;
        while child < count {
            if first_sibling == count
                && self
                    .indentation(child)
                    .is_some_and(|other| Some(other) <= own)
            {
                first_sibling = child;
            }
            if first_sibling < count {
                self.out.elements[child].parent = self.open.last().copied().unwrap_or(NO_PARENT);
            }
            child += 1 + self.out.elements[child].descendants as usize;
        }
        let end = self
            .out
            .elements
            .get(first_sibling)
            .map_or(limit as u32, |sibling| sibling.start);
        let element = &mut self.out.elements[index];
        (element.end, element.descendants) = (end, (first_sibling - index - 1) as u32);
    }

    /// `None` if the element does not start its line.
    fn indentation(&self, index: usize) -> Option<usize> {
        let before = &self.text[..self.out.elements[index].start as usize];
        let line_start = before.trim_end_matches([' ', '\t']);
        line_start
            .ends_with(['\n', '\r'])
            .then_some(before.len() - line_start.len())
    }
}

#[cfg(test)]
mod tests {
    use crate::xml::{Element, Tree};

    fn outline(element: Element<'_>) -> String {
        let children: Vec<String> = element.children().map(outline).collect();
        format!("{}({})", element.name(), children.join(" "))
    }

    #[test]
    fn one_wrong_tag_is_one_error_and_keeps_the_structure() {
        for (text, expected) in [
            ("<a>\n <b>\n  <c/>\n <d/>\n</a>", "a(b(c()) d())"),
            ("<a><place></palce><d/></a>", "a(place() d())"),
            ("<a></stray><d/></a>", "a(d())"),
            ("<a><b><c>", "a(b(c()))"),
        ] {
            let tree = Tree::parse(text.to_owned());
            assert_eq!(outline(tree.roots().next().unwrap()), expected);
            assert_eq!(tree.errors().len(), 1, "{text}");
        }
    }
}
