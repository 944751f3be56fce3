//! WoPeD: operators, subprocess pages and service times.

use std::borrow::Cow;

use super::{Dialect, Meaning, Restriction};
use crate::pnml::label;
use crate::xml::Element;

pub(super) struct Woped;

impl Dialect for Woped {
    fn tool_meaning(&self, name: &str, entry: Element<'_>) -> Option<Meaning> {
        (name == "time").then(|| Meaning::unless(label::is_unset(&entry.text()), Restriction::Time))
    }
}

/// The id of the operator that a node is a part of. What the user drew as one XOR split or join is
/// saved as several plain transitions.
pub(in crate::pnml) fn operator(node: Element<'_>) -> Option<Cow<'_, str>> {
    label::tool_data(node).find_map(|tool| tool.child("operator")?.value("id"))
}

/// The inside of a subprocess is a `<net>` in a `<page>` that has the id of the subprocess's
/// transition. Gives that page for such a net.
pub(in crate::pnml) fn subprocess_page(net: Element<'_>) -> Option<Element<'_>> {
    net.parent().filter(|parent| parent.name() == "page")
}
