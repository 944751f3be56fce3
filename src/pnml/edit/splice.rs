//! Removes and adds elements in the layout that the file has around them.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use crate::xml::{Closing, Element, ElementId, Span, TextEdit, Tree, escape};

const BLANKS: [char; 2] = [' ', '\t'];
const LINE_ENDS: [char; 2] = ['\n', '\r'];
const SPACE: [char; 4] = [' ', '\t', '\n', '\r'];

/// How an element, and so its siblings and children, are set out.
#[derive(Clone, Copy)]
pub(super) struct Layout<'t> {
    line_end: &'t str,
    /// `None` if the element does not start its line.
    indent: Option<&'t str>,
    step: &'t str,
}

impl Layout<'_> {
    /// For a new file.
    pub(super) const PLAIN: Self = Self {
        line_end: "\n",
        indent: Some(""),
        step: "  ",
    };

    pub(super) fn starts_line(self) -> bool {
        self.indent.is_some()
    }

    /// What comes before a tag this many levels below the element.
    pub(super) fn tag(self, depth: usize) -> String {
        if self.indent.is_some() {
            self.line(depth)
        } else {
            String::new()
        }
    }

    /// Likewise for a line of the notation, which needs its line break in any file.
    pub(super) fn line(self, depth: usize) -> String {
        self.indent.map_or_else(
            || self.line_end.to_owned(),
            |own| [self.line_end, own, &self.step.repeat(depth)].concat(),
        )
    }
}

#[derive(Default)]
struct Fate {
    is_removed: bool,
    leaders: Vec<String>,
    followers: Vec<String>,
}

pub(super) struct Splices<'t> {
    tree: &'t Tree,
    line_end: &'t str,
    fates: BTreeMap<ElementId, Fate>,
    edits: Vec<TextEdit>,
    /// Whether any character may be written as it is.
    is_unicode: bool,
}

/// The blanks between the start of the line and the offset, if there is nothing else.
fn indent_before(text: &str, offset: usize) -> Option<&str> {
    let before = text[..offset].trim_end_matches(BLANKS);
    before
        .ends_with(LINE_ENDS)
        .then(|| &text[before.len()..offset])
}

impl<'t> Splices<'t> {
    pub(super) fn new(tree: &'t Tree) -> Self {
        let text = tree.text();
        let line_end = match memchr::memchr2(b'\n', b'\r', text.as_bytes()) {
            Some(at) if text[at..].starts_with("\r\n") => "\r\n",
            Some(at) => &text[at..=at],
            None => "\n",
        };
        Self {
            tree,
            line_end,
            fates: BTreeMap::new(),
            edits: Vec::new(),
            is_unicode: false,
        }
    }

    /// Writes new characters as they are, unless the file declares another encoding than UTF-8.
    pub(super) fn with_unicode_if_declared(self) -> Self {
        let text = self.tree.text().trim_start_matches('\u{feff}').trim_start();
        let declaration = text
            .strip_prefix("<?xml")
            .and_then(|rest| rest.split("?>").next());
        let declaration = declaration.unwrap_or_default().to_ascii_lowercase();
        let is_unicode = !declaration.contains("encoding") || declaration.contains("utf-8");
        Self { is_unicode, ..self }
    }

    pub(super) fn source(&self, span: Span) -> &'t str {
        &self.tree.text()[span.range()]
    }

    pub(super) fn layout(&self, element: Element<'t>) -> Layout<'t> {
        let indent =
            |element: Element<'t>| indent_before(self.tree.text(), element.span().start as usize);
        let step =
            |outer: Element<'t>| indent(outer.children().next()?)?.strip_prefix(indent(outer)?);
        let step = element.ancestors().find_map(step).unwrap_or("  ");
        Layout {
            line_end: self.line_end,
            indent: indent(element),
            step,
        }
    }

    pub(super) fn remove(&mut self, element: Element<'t>) {
        self.fates.entry(element.id()).or_default().is_removed = true;
    }

    /// Adds a sibling after the element, or in its place if it is removed.
    pub(super) fn add_after(&mut self, element: Element<'t>, markup: String) {
        self.fates
            .entry(element.id())
            .or_default()
            .followers
            .push(markup);
    }

    pub(super) fn add_before(&mut self, element: Element<'t>, markup: String) {
        self.fates
            .entry(element.id())
            .or_default()
            .leaders
            .push(markup);
    }

    /// Adds a last child. `markup` is given the layout to use, and the child's depth in it.
    pub(super) fn add_child(
        &mut self,
        parent: Element<'t>,
        markup: impl FnOnce(Layout<'t>, usize) -> String,
    ) {
        if let Some(last) = parent.children().last() {
            return self.add_after(last, markup(self.layout(last), 0));
        }
        let layout = self.layout(parent);
        self.append(parent, layout.tag(1) + &markup(layout, 1), &layout.tag(0));
    }

    /// Adds to the end of an element's content. `before_end` goes before an end tag that does not
    /// start a line yet.
    pub(super) fn append(&mut self, element: Element<'t>, content: String, before_end: &str) {
        if element.closing() == Closing::Empty {
            let open = self
                .source(element.span())
                .trim_end_matches("/>")
                .trim_end_matches(SPACE);
            let span = Span {
                start: element.span().start + open.len() as u32,
                ..element.span()
            };
            return self.replace(
                span,
                format!(
                    ">{content}{before_end}</{}>",
                    self.source(element.name_span())
                ),
            );
        }
        let inside = self.source(element.inside());
        let kept = inside.trim_end_matches(SPACE).len();
        let at = element.inside().start as usize + kept;
        self.replace(
            Span::new(at, at),
            if inside[kept..].contains(LINE_ENDS) {
                content
            } else {
                content + before_end
            },
        );
    }

    pub(super) fn set_attribute(&mut self, element: Element<'t>, name: &str, value: &str) {
        if let Some(attribute) = element
            .attribute(name)
            .filter(|attribute| attribute.value() != value)
        {
            self.replace(attribute.value_span(), escape(value, true));
        }
    }

    pub(super) fn replace(&mut self, span: Span, text: String) {
        self.edits.push(TextEdit { span, text });
    }

    /// With its line if it has that to itself, and otherwise with the blanks on one side.
    fn widened(&self, span: Span) -> Span {
        let text = self.tree.text();
        let start = text[..span.start as usize].trim_end_matches(BLANKS).len();
        let after = text[span.end as usize..].trim_start_matches(BLANKS);
        if !text[..start].ends_with(LINE_ENDS) {
            return Span::new(start, span.end as usize);
        }
        match after
            .strip_prefix("\r\n")
            .or_else(|| after.strip_prefix(LINE_ENDS))
        {
            Some(next_line) => Span::new(start, text.len() - next_line.len()),
            None => Span::new(span.start as usize, text.len() - after.len()),
        }
    }

    /// In the order of the text. No two of them touch.
    pub(super) fn finish(mut self) -> Vec<TextEdit> {
        let mut gaps: Vec<Span> = Vec::new();
        for (id, fate) in std::mem::take(&mut self.fates) {
            let element = self.tree.element(id);
            let span = element.span();
            if !fate.leaders.is_empty() {
                let separator = self.layout(element).tag(0);
                let before = Span {
                    end: span.start,
                    ..span
                };
                self.replace(before, fate.leaders.join(&separator) + &separator);
            }
            if !fate.followers.is_empty() {
                let separator = self.layout(element).tag(0);
                let followers = fate.followers.join(&separator);
                if fate.is_removed {
                    self.replace(span, followers);
                } else {
                    self.replace(
                        Span {
                            start: span.end,
                            ..span
                        },
                        separator + &followers,
                    );
                }
                continue;
            } else if !fate.is_removed {
                continue;
            }
            let is_next_to = |gap: &&mut Span| {
                gap.end > span.start
                    || self
                        .source(Span {
                            start: gap.end,
                            end: span.start,
                        })
                        .trim_start_matches(BLANKS)
                        .is_empty()
            };
            match gaps.last_mut().filter(is_next_to) {
                Some(gap) => gap.end = gap.end.max(span.end),
                None => gaps.push(span),
            }
        }
        gaps.into_iter()
            .for_each(|gap| self.replace(self.widened(gap), String::new()));
        self.edits.sort_by_key(|edit| edit.span);
        self.edits.dedup_by(|next, kept| {
            let touches = kept.span.end == next.span.start;
            if touches {
                kept.span.end = next.span.end;
                kept.text.push_str(&next.text);
            }
            touches
        });
        if !self.is_unicode {
            keep_encodable(self.tree.text(), &mut self.edits);
        }
        self.edits
    }
}

/// Only a character that the file already holds is sure to be in its encoding.
fn keep_encodable(text: &str, edits: &mut [TextEdit]) {
    let mut known: Option<FxHashSet<char>> = None;
    for edit in edits.iter_mut().filter(|edit| !edit.text.is_ascii()) {
        let known = known.get_or_insert_with(|| {
            text.chars()
                .filter(|character| !character.is_ascii())
                .collect()
        });
        for character in std::mem::take(&mut edit.text).chars() {
            if character.is_ascii() || known.contains(&character) {
                edit.text.push(character);
            } else {
                edit.text.push_str(&format!("&#{};", character as u32));
            }
        }
    }
}
