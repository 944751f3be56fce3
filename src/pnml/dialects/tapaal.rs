//! TAPAAL: labels as attributes, and time on arcs and places.

use super::{ArcType, Dialect, Meaning, Restriction};
use crate::net::ArcKind;
use crate::pnml::label::Label;

/// The files for its engines have an element for each kind of arc.
pub(super) const ARC_ELEMENTS: [&str; 6] = [
    "inputArc",
    "outputArc",
    "inhibitorArc",
    "resetArc",
    "readArc",
    "transportArc",
];

/// The attributes of a node that hold its position.
pub(in crate::pnml) const POSITION: [&str; 2] = ["positionX", "positionY"];

pub(super) struct Tapaal;

impl Dialect for Tapaal {
    fn meaning(&self, label: &Label<'_>) -> Option<Meaning> {
        let time_unless = |is_default| Meaning::unless(is_default, Restriction::Time);
        Some(match label.name {
            "positionX" | "positionY" | "angle" | "displayName" | "nameOffsetX" | "nameOffsetY"
            | "markingOffsetX" | "markingOffsetY" => Meaning::Neutral,
            "invariant" => time_unless(label.is_unset() || label.says(&["< inf"])),
            "urgent" => time_unless(label.is_unset()),
            "inscription" if is_interval(label) => time_unless(label.says(&["[0,inf)"])),
            _ => return None,
        })
    }

    fn arc_type(&self, name: &str) -> Option<ArcType> {
        Some(match name {
            "timed" => ArcType::Plain,
            "tapninhibitor" => ArcType::Special(ArcKind::Inhibitor),
            _ => return None,
        })
    }
}

/// Whether an arc's inscription is a time interval. Its weight is then a label of its own.
pub(in crate::pnml) fn is_interval(inscription: &Label<'_>) -> bool {
    inscription.text.starts_with(['[', '(']) && inscription.text.contains(',')
}
