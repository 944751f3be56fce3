//! Questions about the XML that the tree does not answer directly.

use crate::xml::{Closing, Element, Span, Tree};

/// The elements in document order, each with its depth. It goes inside those that `enters` accepts.
pub(super) fn walk<'t>(
    mut tops: impl Iterator<Item = Element<'t>>,
    enters: impl Fn(Element<'t>) -> bool,
) -> impl Iterator<Item = (Element<'t>, usize)> {
    let mut open = Vec::new();
    std::iter::from_fn(move || {
        let element = loop {
            match open.last_mut().map(Iterator::next) {
                None => break tops.next()?,
                Some(Some(element)) => break element,
                Some(None) => drop(open.pop()),
            }
        };
        let depth = open.len();
        if enters(element) {
            open.push(element.children());
        }
        Some((element, depth))
    })
}

pub(super) fn all_elements(tree: &Tree) -> impl Iterator<Item = Element<'_>> {
    tree.roots()
        .flat_map(|root| std::iter::once(root).chain(root.descendants()))
}

/// The element between whose tags the offset lies. A start tag that lacks its `>` opens nothing
/// yet.
pub(super) fn enclosing(tree: &Tree, offset: usize) -> Option<Element<'_>> {
    let is_open =
        |element: &Element<'_>| matches!(element.closing(), Closing::EndTag | Closing::Missing);
    // An unclosed element ends where its next sibling starts, and `element_at` would prefer that
    // one.
    let before = tree.element_at(offset.checked_sub(1)?)?;
    before
        .ancestors()
        .filter(is_open)
        .find(|element| element.inside().touches(offset))
}

fn is_name_character(character: char) -> bool {
    !character.is_ascii()
        || character.is_ascii_alphanumeric()
        || matches!(character, '_' | ':' | '-' | '.')
}

/// The tag or attribute name around the offset. It is empty if there is none.
pub(super) fn name_around(text: &str, offset: usize) -> Span {
    let start = text[..offset].trim_end_matches(is_name_character).len();
    Span::new(
        start,
        text.len() - text[offset..].trim_start_matches(is_name_character).len(),
    )
}

pub(super) fn has_line_break(text: &str, span: Span) -> bool {
    memchr::memchr2(b'\n', b'\r', &text.as_bytes()[span.range()]).is_some()
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum SectionKind {
    Comment,
    CData,
    Instruction,
}

/// A stretch of text in which `<` starts no tag.
#[derive(Debug, Clone, Copy)]
pub(super) struct Section {
    pub(super) kind: SectionKind,
    pub(super) span: Span,
    /// Without the delimiters.
    pub(super) inside: Span,
}

const DELIMITERS: [(SectionKind, &str, &str); 3] = [
    (SectionKind::Comment, "<!--", "-->"),
    (SectionKind::CData, "<![CDATA[", "]]>"),
    (SectionKind::Instruction, "<?", "?>"),
];

/// The stretches of `parent`, or of the top level, that lie between its children.
fn gaps<'t>(tree: &'t Tree, parent: Option<Element<'t>>) -> impl Iterator<Item = Span> {
    let whole = parent.map_or(Span::new(0, tree.text().len()), Element::inside);
    let roots = tree.roots().take_while(move |_| parent.is_none());
    let children = parent
        .into_iter()
        .flat_map(Element::children)
        .chain(roots)
        .map(Element::span);
    children
        .chain([Span {
            start: whole.end,
            ..whole
        }])
        .scan(whole.start, |from, child| {
            Some(Span {
                start: std::mem::replace(from, child.end),
                end: child.start,
            })
        })
}

fn sections_in(text: &str, gap: Span) -> impl Iterator<Item = Section> {
    let (text, mut at) = (&text[..gap.end as usize], gap.start as usize);
    std::iter::from_fn(move || {
        loop {
            let start = at + text[at..].find('<')?;
            at = start + 1;
            let opens =
                |delimiter: &&(SectionKind, &str, &str)| text[start..].starts_with(delimiter.1);
            let Some(&(kind, opening, closing)) = DELIMITERS.iter().find(opens) else {
                continue;
            };
            let from = start + opening.len();
            let to = text[from..]
                .find(closing)
                .map_or(text.len(), |length| from + length);
            at = (to + closing.len()).min(text.len());
            return Some(Section {
                kind,
                span: Span::new(start, at),
                inside: Span::new(from, to),
            });
        }
    })
}

/// The sections directly in `parent`, or at the top level, in order.
pub(super) fn sections<'t>(
    tree: &'t Tree,
    parent: Option<Element<'t>>,
) -> impl Iterator<Item = Section> {
    gaps(tree, parent).flat_map(|gap| sections_in(tree.text(), gap))
}

/// The section that a cursor at this offset would type into.
pub(super) fn section_at(tree: &Tree, offset: usize) -> Option<Section> {
    let holder = offset
        .checked_sub(1)
        .and_then(|before| tree.element_at(before));
    let parent = holder.and_then(|holder| {
        holder
            .ancestors()
            .find(|element| element.inside().touches(offset))
    });
    let gap = gaps(tree, parent).find(|gap| gap.touches(offset))?;
    sections_in(tree.text(), gap).find(|section| {
        section.inside.touches(offset)
            || (section.span.start as usize) < offset && offset < section.span.end as usize
    })
}
