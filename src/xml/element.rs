//! Read-only views of elements and attributes.

use std::borrow::Cow;
use std::collections::BTreeMap;

use super::content::{self, Content};
use super::{AttributeData, Closing, ElementData, ElementId, NO_PARENT, Span, Tree};

#[derive(Clone, Copy)]
pub(crate) struct Element<'t> {
    pub(super) tree: &'t Tree,
    id: ElementId,
    data: &'t ElementData,
}

impl<'t> Element<'t> {
    pub(super) fn new(tree: &'t Tree, id: ElementId) -> Self {
        Self {
            tree,
            id,
            data: &tree.elements[id.index()],
        }
    }

    pub(crate) fn tree(self) -> &'t Tree {
        self.tree
    }

    pub(crate) fn id(self) -> ElementId {
        self.id
    }

    /// The name without its namespace prefix.
    #[inline]
    pub(crate) fn name(self) -> &'t str {
        let name = self.name_span().range();
        &self.tree.text[name.start + usize::from(self.data.prefix_length)..name.end]
    }

    /// Most names differ in length, which is known without a look at the text.
    #[inline]
    pub(crate) fn is_named(self, name: &str) -> bool {
        self.name_length() == name.len() && self.name() == name
    }

    #[inline]
    fn name_length(self) -> usize {
        usize::from(self.data.name_length - self.data.prefix_length)
    }

    /// The namespace prefix with its colon, or nothing.
    pub(crate) fn prefix(self) -> &'t str {
        let start = self.data.start as usize + 1;
        &self.tree.text[start..start + usize::from(self.data.prefix_length)]
    }

    #[inline]
    pub(crate) fn has_prefix(self) -> bool {
        self.data.prefix_length > 0
    }

    /// The name in the start tag, prefix included.
    pub(crate) fn name_span(self) -> Span {
        Span {
            start: self.data.start + 1,
            end: self.data.start + 1 + u32::from(self.data.name_length),
        }
    }

    /// The namespace that the element's prefix, or its lack of one, stands for.
    pub(crate) fn namespace(self) -> Option<Cow<'t, str>> {
        let declaration = match self.prefix().strip_suffix(':') {
            Some(prefix) => format!("xmlns:{prefix}"),
            None => "xmlns".to_owned(),
        };
        self.ancestors()
            .find_map(|element| element.value(&declaration))
    }

    pub(crate) fn span(self) -> Span {
        Span {
            start: self.data.start,
            end: self.data.end,
        }
    }

    pub(crate) fn start_tag(self) -> Span {
        Span {
            start: self.data.start,
            end: self.data.start + self.data.start_tag_length,
        }
    }

    /// What lies between the tags.
    pub(crate) fn inside(self) -> Span {
        Span {
            start: self.start_tag().end,
            end: self.data.end - self.data.end_tag_length,
        }
    }

    pub(crate) fn closing(self) -> Closing {
        self.data.closing
    }

    /// Whether it lacks its end tag, and so may have swallowed the elements after it.
    pub(crate) fn is_unclosed(self) -> bool {
        matches!(self.data.closing, Closing::Missing | Closing::Unfinished)
    }

    pub(crate) fn parent(self) -> Option<Self> {
        (self.data.parent != NO_PARENT)
            .then(|| self.tree.element(ElementId::new(self.data.parent as usize)))
    }

    /// The element itself, then its parent, and so on.
    pub(crate) fn ancestors(self) -> impl Iterator<Item = Self> {
        std::iter::successors(Some(self), |element| element.parent())
    }

    fn below(self) -> std::ops::Range<usize> {
        self.id.index() + 1..self.id.index() + 1 + self.data.descendants as usize
    }

    pub(crate) fn children(self) -> impl Iterator<Item = Self> + Clone {
        self.tree.siblings(self.below())
    }

    pub(crate) fn following_siblings(self) -> impl Iterator<Item = Self> {
        self.tree.siblings(
            self.below().end
                ..self
                    .parent()
                    .map_or(self.tree.elements.len(), |parent| parent.below().end),
        )
    }

    /// In document order, without the element itself.
    pub(crate) fn descendants(self) -> impl DoubleEndedIterator<Item = Self> + ExactSizeIterator {
        self.below()
            .map(|index| self.tree.element(ElementId::new(index)))
    }

    #[inline]
    pub(crate) fn child(self, name: &str) -> Option<Self> {
        self.children().find(|child| child.is_named(name))
    }

    /// Whether a child or an attribute may have one of these names. `false` is certain, and is
    /// quick to find, since only the lengths of the names are compared at first.
    #[inline]
    pub(crate) fn may_hold(self, names: &[&str]) -> bool {
        let bit = |length: usize| 1u64 << (length % 64);
        let lengths = names
            .iter()
            .fold(0, |lengths, name| lengths | bit(name.len()));
        let fits = |length: usize| lengths & bit(length) != 0;
        self.children()
            .any(|child| fits(child.name_length()) && names.contains(&child.name()))
            || self
                .attributes()
                .any(|one| fits(one.name_length()) && names.contains(&one.name()))
            || !self.tree.defaults.is_empty()
    }

    pub(crate) fn attributes(self) -> impl Iterator<Item = Attribute<'t>> {
        let first = self.data.first_attribute as usize;
        let attributes =
            &self.tree.attributes[first..first + usize::from(self.data.attribute_count)];
        attributes.iter().map(move |data| Attribute {
            tree: self.tree,
            base: self.data.start,
            data,
        })
    }

    #[inline]
    pub(crate) fn attribute(self, name: &str) -> Option<Attribute<'t>> {
        let text = self.tree.text.as_bytes();
        self.attributes().find(|attribute| {
            attribute.name_length() == name.len()
                && text[attribute.name_span().range()] == *name.as_bytes()
        })
    }

    /// The value of an attribute, or else the default that the `<!DOCTYPE>` gives it.
    #[inline]
    pub(crate) fn value(self, name: &str) -> Option<Cow<'t, str>> {
        match self.attribute(name) {
            Some(attribute) => Some(attribute.value()),
            None => Some(self.declared_defaults()?.get(name)?.into()),
        }
    }

    /// Whether [`Self::value`] would give one.
    #[inline]
    pub(crate) fn has_value(self, name: &str) -> bool {
        self.attribute(name).is_some()
            || self
                .declared_defaults()
                .is_some_and(|all| all.contains_key(name))
    }

    /// The names and values of the attributes that it has only by default.
    pub(crate) fn defaults(self) -> impl Iterator<Item = (&'t str, &'t str)> {
        let declared = self.declared_defaults().into_iter().flatten();
        declared
            .filter(move |(name, _)| self.attribute(name).is_none())
            .map(|(name, value)| (name.as_str(), value.as_str()))
    }

    #[inline]
    fn declared_defaults(self) -> Option<&'t BTreeMap<String, String>> {
        if self.tree.defaults.is_empty() {
            return None;
        }
        self.tree
            .defaults
            .get(&self.tree.text[self.name_span().range()])
    }

    /// The element's own character data, decoded, with a way back to the source.
    pub(crate) fn content(self) -> Content {
        Content::of(self.tree, self.inside(), self.children().map(Element::span))
    }

    /// The element's own character data, decoded and trimmed.
    pub(crate) fn text(self) -> Cow<'t, str> {
        let raw = &self.tree.text[self.inside().range()];
        if raw.contains(['<', '&', '\r']) {
            self.content().text.trim().to_owned().into()
        } else {
            raw.trim().into()
        }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Attribute<'t> {
    tree: &'t Tree,
    base: u32,
    data: &'t AttributeData,
}

impl<'t> Attribute<'t> {
    #[inline]
    pub(crate) fn name(self) -> &'t str {
        &self.tree.text[self.name_span().range()]
    }

    #[inline]
    fn name_length(self) -> usize {
        (self.data.name.end - self.data.name.start) as usize
    }

    pub(crate) fn name_span(self) -> Span {
        Span {
            start: self.base + self.data.name.start,
            end: self.base + self.data.name.end,
        }
    }

    /// What lies between the quotes.
    pub(crate) fn value_span(self) -> Span {
        Span {
            start: self.base + self.data.value.start,
            end: self.base + self.data.value.end,
        }
    }

    /// The value, with a way back to the source.
    pub(crate) fn content(self) -> Content {
        Content::of_value(self.tree, self.value_span())
    }

    #[inline]
    pub(crate) fn value(self) -> Cow<'t, str> {
        let raw = &self.tree.text[self.value_span().range()];
        if self.data.is_literal {
            return raw.into();
        }
        content::attribute_value(raw, &self.tree.entities)
    }
}
