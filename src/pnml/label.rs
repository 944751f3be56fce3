//! Finds a label and its text, in each of the ways that tools write them.

use std::borrow::Cow;

use super::namespace::is_foreign;
use super::problem::Anchor;
use crate::xml::Element;

/// No tool writes more labels on one node. The limit keeps a search among them from being
/// quadratic.
const MOST_SIBLINGS: usize = 64;

/// Something that is said about a net, a node or an arc, in a child or in an attribute.
pub(super) struct Label<'t> {
    pub(super) name: &'t str,
    pub(super) text: Cow<'t, str>,
    pub(super) owner: Element<'t>,
    /// The owner, if the label is an attribute.
    pub(super) element: Element<'t>,
    pub(super) anchor: Anchor,
}

impl<'t> Label<'t> {
    pub(super) fn of_child(owner: Element<'t>, element: Element<'t>) -> Self {
        Self {
            name: element.name(),
            text: text(element),
            owner,
            element,
            anchor: element.into(),
        }
    }

    pub(super) fn of_attribute(owner: Element<'t>, name: &'t str, text: Cow<'t, str>) -> Self {
        Self {
            name,
            text,
            owner,
            element: owner,
            anchor: owner.into(),
        }
    }

    pub(super) fn is_attribute(&self) -> bool {
        self.element.id() == self.owner.id()
    }

    /// Whether its owner also has a child with this name.
    pub(super) fn stands_beside(&self, name: &str) -> bool {
        let mut siblings = self.owner.children().take(MOST_SIBLINGS);
        siblings.any(|sibling| sibling.name() == name)
    }

    /// The elements in it that say more than its text and its looks.
    pub(super) fn parts(&self) -> impl Iterator<Item = Element<'t>> + use<'t> {
        let (label, is_attribute) = (self.element, self.is_attribute());
        label.children().filter(move |child| {
            let says_more = match child.name() {
                "graphics" | "toolspecific" => false,
                "text" | "value" => child.descendants().len() > 0,
                _ => true,
            };
            !is_attribute && says_more && !is_foreign(*child, label)
        })
    }

    pub(super) fn only_part(&self) -> Option<Element<'t>> {
        let mut parts = self.parts();
        parts.next().filter(|_| parts.next().is_none())
    }

    /// Its text, unless it has parts that say more.
    pub(super) fn plain_text(&self) -> Option<&str> {
        self.parts().next().is_none().then_some(&self.text)
    }

    /// Whether it says nothing: it has no text, no parts, and no attribute that might say more.
    pub(super) fn is_blank(&self) -> bool {
        let is_known = |name: &str| {
            matches!(
                name,
                "id" | "idref" | "name" | "xmlns" | "value" | "tokens" | "text"
            ) || name.contains(':')
        };
        self.text.trim().is_empty()
            && self.parts().next().is_none()
            && (self.is_attribute() || self.element.attributes().all(|one| is_known(one.name())))
    }

    /// Whether it has a value that tools write for "none".
    pub(super) fn is_unset(&self) -> bool {
        is_unset(&self.text) && self.parts().next().is_none()
    }

    /// Whether its text is one of these words, in any case.
    pub(super) fn says(&self, words: &[&str]) -> bool {
        let text = self.text.trim();
        words.iter().any(|word| text.eq_ignore_ascii_case(word))
    }
}

pub(super) fn is_unset(text: &str) -> bool {
    matches!(text.trim(), "" | "0" | "0.0" | "false" | "inf")
}

/// What a label says: in `<text>`, in `<value>`, in an attribute, or directly.
pub(super) fn text(label: Element<'_>) -> Cow<'_, str> {
    let mut children = label.children();
    match children.find(|child| child.is_named("text") || child.is_named("value")) {
        Some(holder) => holder.text(),
        None => ["value", "tokens", "text"]
            .iter()
            .find_map(|name| label.value(name))
            .unwrap_or_else(|| label.text()),
    }
}

/// All labels with these names that the owner has, children first.
pub(super) fn all<'t>(
    owner: Element<'t>,
    names: &[&'static str],
) -> impl Iterator<Item = Label<'t>> {
    // A tool's own data may be in the tool's own namespace.
    let is_label = move |child: &Element<'t>| {
        names.contains(&child.name())
            && (owner.is_named("toolspecific") || !is_foreign(*child, owner))
    };
    let children = owner.children().filter(is_label);
    let attributes = names.iter().filter_map(move |&name| {
        let label = Label::of_attribute(owner, name, owner.value(name)?);
        let anchor = Anchor::Attribute(owner.id(), name);
        Some(Label { anchor, ..label })
    });
    children
        .map(move |child| Label::of_child(owner, child))
        .chain(attributes)
}

/// The first of these labels that is not blank.
pub(super) fn find<'t>(owner: Element<'t>, names: &[&'static str]) -> Option<Label<'t>> {
    all(owner, names).find(|label| !label.text.trim().is_empty())
}

/// The first child with this name, other namespaces aside.
pub(super) fn child<'t>(owner: Element<'t>, name: &str) -> Option<Element<'t>> {
    let mut children = owner.children();
    children.find(|child| child.is_named(name) && !is_foreign(*child, owner))
}

/// The `<toolspecific>` elements of a net, a node or an arc.
pub(super) fn tool_data<'t>(owner: Element<'t>) -> impl Iterator<Item = Element<'t>> {
    let children = owner.children();
    children.filter(|child| child.is_named("toolspecific"))
}

pub(super) fn whole_number(text: &str) -> Option<u32> {
    let text = text.trim();
    text.strip_suffix(".0").unwrap_or(text).parse().ok()
}

/// Whether the name of another tool's element or attribute says that it holds the ids of nodes.
pub(crate) fn holds_ids(name: &str) -> bool {
    let name = name.to_ascii_lowercase();
    ["id", "ref", "place", "transition"]
        .iter()
        .any(|end| name.trim_end_matches('s').ends_with(end))
}

/// The element's name, unless it has a `key`, as the `<property>` of a stochastic net does.
pub(super) fn name_of(label: Element<'_>) -> Cow<'_, str> {
    label.value("key").unwrap_or(label.name().into())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::xml::Tree;

    fn name(place: &str) -> Option<String> {
        let tree = Tree::parse(place.to_owned());
        let label = find(tree.roots().next().unwrap(), &["name"])?;
        Some(label.text.into_owned())
    }

    #[test]
    fn the_text_is_found_wherever_it_stands() {
        for place in [
            "<place><name><graphics/><text> A </text></name></place>",
            "<place><name><value>A</value></name></place>",
            "<place><name value='A'/></place>",
            "<place><name>A</name></place>",
            "<place name='A'><name><text/></name></place>",
        ] {
            assert_eq!(name(place).as_deref(), Some("A"), "{place}");
        }
    }

    #[test]
    fn an_element_of_another_namespace_is_no_label() {
        assert_eq!(name("<place><name xmlns='urn:a'>A</name></place>"), None);
        assert_eq!(
            name("<place xmlns:a='urn:a'><a:name>A</a:name></place>"),
            None
        );
    }
}
