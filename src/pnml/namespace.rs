//! Tells the elements of a net from those that other vocabularies put among them.

use crate::xml::Element;

/// The standard's namespaces, and those of its drafts, have one of these in them.
const PNML_HOMES: [&str; 2] = ["pnml.org", "hu-berlin.de/top"];

/// Whether the element belongs to a namespace that is neither PNML's nor that of `net`, which is
/// the net or a part of it around the element.
#[inline]
pub(crate) fn is_foreign(element: Element<'_>, net: Element<'_>) -> bool {
    let may_differ = element.has_prefix() || net.has_prefix() || element.has_value("xmlns");
    may_differ && has_other_namespace(element, net)
}

fn has_other_namespace(element: Element<'_>, net: Element<'_>) -> bool {
    element.namespace().is_some_and(|uri| {
        !uri.is_empty()
            && !PNML_HOMES.iter().any(|home| uri.contains(home))
            && net.namespace() != Some(uri)
    })
}
