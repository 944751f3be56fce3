//! The two ways to say that a transition is silent. Standard PNML has none.

use super::tag::Tag;
use crate::xml::Element;

pub(super) const INVISIBLE: &str = "$invisible$";
const STOCHASTIC_TOOL: &str = "StochasticPetriNet";
/// pm4py needs all of these to save the net again. All but `invisible` are defaults.
const PROPERTIES: [(&str, &str); 4] = [
    ("distributionType", "IMMEDIATE"),
    ("priority", "0"),
    ("invisible", "true"),
    ("weight", "1.0"),
];

/// ProM and pm4py read this, but the ISO grammar allows no such attribute.
pub(super) fn prom_mark() -> Tag {
    Tag::new("toolspecific")
        .attribute("tool", "ProM")
        .attribute("version", "6.4")
        .attribute("activity", INVISIBLE)
}

/// The form of stochastic nets, which pm4py reads in any net and the ISO grammar allows.
pub(super) fn valid_mark() -> Tag {
    let property = |(key, value)| Tag::new("property").attribute("key", key).text(value);
    Tag::new("toolspecific")
        .attribute("tool", STOCHASTIC_TOOL)
        .attribute("version", "0.2")
        .children(PROPERTIES.map(property))
}

/// Whether the label says what [`valid_mark`] does, and no more.
pub(super) fn is_valid_mark(label: Element<'_>) -> bool {
    let is_as_written = |(entry, (key, value)): (Element<'_>, (&str, &str))| {
        entry.value("key").as_deref() == Some(key) && entry.text() == value
    };
    label.value("tool").as_deref() == Some(STOCHASTIC_TOOL)
        && label.children().count() == PROPERTIES.len()
        && label.children().zip(PROPERTIES).all(is_as_written)
}
