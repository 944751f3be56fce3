//! Which labels can go with their node or arc at no loss. Of those outside
//! `<toolspecific>`, any that is not known here cannot.

use super::silence::is_valid_mark;
use crate::pnml::notation::TOOL;
use crate::pnml::{dialects, label};
use crate::xml::Element;

pub(super) fn declares_namespace(attribute: &str) -> bool {
    attribute == "xmlns" || attribute.starts_with("xmlns:")
}

/// Whether a label with this value says only how its owner looks, what is read elsewhere, or what
/// holds anyway. PIPE and WoPeD write their defaults on every node.
fn is_neutral(owner: Element<'_>, name: &str, value: impl FnOnce() -> String) -> bool {
    let defaults: &[&str] = match name {
        "id" | "ref" | "source" | "target" | "name" | "graphics" | "invisible" | "orientation"
        | "arcpath" => {
            return true;
        }
        "initialMarking" | "finalMarking" => return owner.name().ends_with("lace"),
        "inscription" | "weight" => {
            return owner.name() == "arc"
                && dialects::count(&value()).is_some()
                && is_one_class(owner);
        }
        "capacity" | "time" => &["0", "0.0"],
        "timed" | "infiniteServer" | "tagged" | "subprocess" => &["false"],
        "rate" | "priority" if owner.child("timed").is_some() => &["1", "1.0"],
        "type" | "arctype" => &["normal"],
        "guard" => &["", "true"],
        _ => return false,
    };
    defaults.contains(&value().trim())
}

/// PIPE's weights name a class of tokens, and a new arc is of the default class.
fn is_one_class(arc: Element<'_>) -> bool {
    label::find(arc, &["inscription"])
        .is_none_or(|weight| !weight.text.contains(',') || weight.text == "Default,1")
}

/// The name of a label of this node or arc that would be missed.
pub(super) fn first_that_matters(owner: Element<'_>) -> Option<String> {
    let mut attributes = owner
        .attributes()
        .filter(|attribute| !declares_namespace(attribute.name()));
    let attribute = attributes
        .find(|attribute| !is_neutral(owner, attribute.name(), || attribute.value().into()));
    attribute
        .map(|attribute| attribute.name().to_owned())
        .or_else(|| owner.children().find_map(|child| matters(owner, child)))
}

fn matters(owner: Element<'_>, label: Element<'_>) -> Option<String> {
    let unless_neutral = |label: Element<'_>| {
        let name = label::name_of(label);
        (!is_neutral(owner, &name, || label::text(label).into())).then(|| name.into_owned())
    };
    if label.name() != "toolspecific" {
        return unless_neutral(label);
    } else if is_valid_mark(label) {
        return None;
    }
    // What another tool notes about a node goes with that node, unless it bears on what may fire.
    let bears_on_firing = |entry: &Element<'_>| {
        matches!(
            &*label::name_of(*entry),
            "time" | "capacity" | "priority" | "distributionType" | "subprocess"
        )
    };
    label
        .children()
        .filter(bears_on_firing)
        .find_map(unless_neutral)
}

pub(super) fn is_of_unknown_tool(label: Element<'_>) -> bool {
    label.name() == "toolspecific"
        && !matches!(
            label.value("tool").as_deref(),
            Some(TOOL | "ProM" | "WoPeD")
        )
}

/// Whether a new node takes this label over from the one that it is like.
pub(super) fn is_inherited(label: Element<'_>) -> bool {
    match label.name() {
        "graphics" => true,
        "orientation" | "rate" | "timed" | "infiniteServer" | "priority" | "capacity" => label
            .parent()
            .is_some_and(|owner| matters(owner, label).is_none()),
        _ => false,
    }
}

/// Whether the place has a capacity, which every transition around it is subject to.
pub(super) fn has_capacity(place: Element<'_>) -> bool {
    let mut holders = std::iter::once(place).chain(
        place
            .children()
            .filter(|child| child.name() == "toolspecific"),
    );
    holders.any(|holder| {
        label::find(holder, &["capacity", "bound"])
            .is_some_and(|limit| dialects::count(&limit.text) != Some(0))
    })
}
