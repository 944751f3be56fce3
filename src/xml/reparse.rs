//! Re-parses only the children that an edit touches, in the smallest element that encloses it.

use std::ops::Range;

use super::parser::{MOST_FLAWS, Parsed, parse_content};
use super::{Closing, Element, ElementId, LARGEST_FILE, NO_PARENT, Span, Tree};

/// Each wider attempt repeats the work of the last, so a few of them are worth a whole parse.
const MOST_ATTEMPTS: usize = 3;

/// How much of the tree an edit replaced.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Reparsed {
    Everything,
    /// A stretch of one element's content. The counts are of elements, at all levels.
    Within {
        parent: ElementId,
        removed: usize,
        added: usize,
    },
}

/// A stretch of an element's content that starts and ends at the edge of a tag.
struct Stretch {
    parent: ElementId,
    depth: usize,
    /// The namespace prefixes that are declared around it.
    prefixes: Vec<String>,
    span: Span,
    elements: Range<usize>,
}

impl Tree {
    /// The span must lie on character boundaries. The result equals a fresh parse of the new text.
    pub(crate) fn edit(&mut self, span: Span, replacement: &str) -> Reparsed {
        let stretches = self.stretches_around(span);
        self.text.replace_range(span.range(), replacement);
        let growth = replacement.len() as isize - span.range().len() as isize;
        for stretch in stretches
            .into_iter()
            .filter(|_| self.text.len() <= LARGEST_FILE)
        {
            let end = stretch.span.range().end.wrapping_add_signed(growth);
            let span = Span::new(stretch.span.range().start, end);
            let parsed = parse_content(self, span, stretch.depth, &stretch.prefixes);
            // Errors are recovered from by looking around, and flaws are only listed up to a count.
            let fits = parsed.errors.len() + self.errors.len() < MOST_FLAWS;
            if fits && !parsed.errors.iter().any(|error| error.kind.is_fatal()) {
                let (removed, added) = (stretch.elements.len(), parsed.elements.len());
                self.splice(&stretch, parsed, growth as i32);
                return Reparsed::Within {
                    parent: stretch.parent,
                    removed,
                    added,
                };
            }
        }
        *self = Tree::parse(std::mem::take(&mut self.text));
        Reparsed::Everything
    }

    /// From the narrowest outwards.
    fn stretches_around(&self, edit: Span) -> Vec<Stretch> {
        let Some(innermost) = self
            .element_at(edit.start as usize)
            .filter(|_| !self.is_broken())
        else {
            return Vec::new();
        };
        let encloses = |element: &Element<'_>| {
            element.closing() == Closing::EndTag
                && element.inside().start <= edit.start
                && edit.end <= element.inside().end
        };
        innermost
            .ancestors()
            .filter(encloses)
            .take(MOST_ATTEMPTS)
            .map(|parent| self.stretch(parent, edit))
            .collect()
    }

    fn stretch(&self, parent: Element<'_>, edit: Span) -> Stretch {
        // The last child that starts before the offset.
        let child_before = |offset: u32| {
            let last = self
                .elements
                .partition_point(|element| element.start < offset)
                - 1;
            let mut path = self.element(ElementId::new(last)).ancestors();
            path.find(|element| {
                element
                    .parent()
                    .is_some_and(|above| above.id() == parent.id())
            })
        };
        let after = |element: Element<'_>| element.id().index() + 1 + element.descendants().len();
        let (start, first) = match child_before(edit.start) {
            Some(child) if edit.start < child.span().end => {
                (child.span().start, child.id().index())
            }
            Some(child) => (child.span().end, after(child)),
            None => (parent.inside().start, parent.id().index() + 1),
        };
        let next = child_before(edit.end).map_or(first, after);
        let end = if next < after(parent) {
            self.elements[next].start
        } else {
            parent.inside().end
        };
        let attributes = parent.ancestors().flat_map(Element::attributes);
        let prefixes = attributes.filter_map(|attribute| attribute.name().strip_prefix("xmlns:"));
        Stretch {
            parent: parent.id(),
            prefixes: prefixes.map(str::to_owned).collect(),
            depth: parent.ancestors().count(),
            span: Span { start, end },
            elements: first..next,
        }
    }

    fn splice(&mut self, stretch: &Stretch, mut parsed: Parsed, growth: i32) {
        let Range {
            start: first,
            end: next,
        } = stretch.elements;
        let attributes_from = |index: usize| {
            self.elements
                .get(index)
                .map_or(self.attributes.len(), |e| e.first_attribute as usize)
        };
        let attributes = attributes_from(first)..attributes_from(next);
        let more_elements = parsed.elements.len() as i32 - stretch.elements.len() as i32;
        let more_attributes = parsed.attributes.len() as i32 - attributes.len() as i32;
        let moved = |value: &mut u32, by: i32| *value = value.wrapping_add_signed(by);

        for element in &mut self.elements[next..] {
            moved(&mut element.start, growth);
            moved(&mut element.end, growth);
            moved(&mut element.first_attribute, more_attributes);
            let by = if element.parent as usize >= next {
                more_elements
            } else {
                0
            };
            moved(&mut element.parent, by);
        }
        let mut ancestor = stretch.parent.index() as u32;
        while ancestor != NO_PARENT {
            let element = &mut self.elements[ancestor as usize];
            moved(&mut element.end, growth);
            moved(&mut element.descendants, more_elements);
            ancestor = element.parent;
        }
        for element in &mut parsed.elements {
            element.first_attribute += attributes.start as u32;
            element.parent = if element.parent == NO_PARENT {
                stretch.parent.index() as u32
            } else {
                element.parent + first as u32
            };
        }
        self.elements.splice(first..next, parsed.elements);
        self.attributes.splice(attributes, parsed.attributes);

        self.errors
            .retain(|error| !(stretch.span.start..stretch.span.end).contains(&error.span.start));
        for error in self
            .errors
            .iter_mut()
            .filter(|error| error.span.start >= stretch.span.end)
        {
            moved(&mut error.span.start, growth);
            moved(&mut error.span.end, growth);
        }
        self.errors.extend(parsed.errors);
        self.errors.sort_by_key(|error| error.span);
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    const SAMPLE: &str = "<?xml version=\"1.0\"?>\n<!DOCTYPE pnml [<!ENTITY e \"é\">]>\n<pnml>\n \
        <net id='n' xmlns:n='u'><!-- a -- b -->\n  \
        <place id=\"p😀\"><name><text>A &e; B</text></name></place>\r\n  \
        <transition id=\"t\" guard=\"x<1\"/>\n  \
        <n:t><![CDATA[a < b]]></n:t><arc source=\"p\" target=\"t\"/>\n </net>\n</pnml>\n";
    const SNIPPETS: &[&str] = &[
        "",
        "",
        "x",
        " ",
        "\n",
        "😀",
        "<",
        ">",
        "/",
        "\"",
        "&",
        "&lt;",
        "--",
        "<!--",
        "-->",
        "<!-- c -->",
        "]]>",
        "<a/>",
        "<a b='c'><d/></a>",
        "</text><text>",
        "</place><place>",
        " k=\"v\"",
        "<?pi?>",
        "<![CDATA[",
        "=",
        ";",
        "<n:a m:b='c'/>",
        " xmlns:m='u'",
        "\u{1}",
        "<?xml version='1.0'",
    ];

    proptest! {
        #![proptest_config(ProptestConfig {
            cases: 2000,
            rng_seed: RngSeed::Fixed(1),
            ..ProptestConfig::default()
        })]

        #[test]
        fn any_sequence_of_edits_equals_a_fresh_parse(
            edits in prop::collection::vec(
                (0..400usize, 0..40usize, 0..SNIPPETS.len(), any::<bool>()),
                1..12,
            ),
        ) {
            let mut tree = Tree::parse(SAMPLE.to_owned());
            for (start, length, snippet, undo) in edits {
                let start = tree.text().floor_char_boundary(start % (tree.text().len() + 1));
                let end = tree.text().floor_char_boundary(start + length.saturating_sub(20));
                let removed = tree.text()[start..end].to_owned();
                tree.edit(Span::new(start, end), SNIPPETS[snippet]);
                prop_assert_eq!(&tree, &Tree::parse(tree.text().to_owned()));
                if undo && tree.is_broken() {
                    tree.edit(Span::new(start, start + SNIPPETS[snippet].len()), &removed);
                }
            }
        }
    }

    fn reparsed_parent(find: &str, replacement: &str) -> Option<(String, usize, usize)> {
        let mut tree = Tree::parse(SAMPLE.to_owned());
        let start = SAMPLE.find(find).unwrap();
        match tree.edit(Span::new(start, start + find.len()), replacement) {
            Reparsed::Within {
                parent,
                removed,
                added,
            } => Some((tree.element(parent).name().to_owned(), removed, added)),
            Reparsed::Everything => None,
        }
    }

    #[test]
    fn an_edit_reparses_no_more_than_it_must() {
        assert_eq!(
            reparsed_parent("A ", "Another"),
            Some(("text".to_owned(), 0, 0))
        );
        assert_eq!(reparsed_parent("x<1", "x"), Some(("net".to_owned(), 1, 1)));
        assert_eq!(
            reparsed_parent("A ", "</text><text>"),
            Some(("name".to_owned(), 1, 2))
        );
        assert_eq!(reparsed_parent("A ", "<!--"), None);
    }
}
