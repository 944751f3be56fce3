//! Guesses at the structure that was meant, when start and end tags do not pair up.

use super::parser::Parser;
use super::{Closing, NO_PARENT, Span, SyntaxErrorKind as Kind};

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
        let resembles = |opened: &Span| {
            let opened = &self.text[opened.range()];
            opened.starts_with(written)
                || written.len() < 256
                    && strsim::osa_distance(opened, written) <= 1 + opened.len() / 8
        };
        let meant = opened.filter(resembles);
        if finished {
            self.report(meant.map_or(Kind::StrayEndTag, Kind::MisspeltEndTag), name);
        }
        meant.is_some()
    }

    /// A text that is cut off has one fault, however many elements it leaves open.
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
