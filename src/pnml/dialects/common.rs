//! Spellings that the standard lacks, but that several tools share.

use super::{ArcType, Dialect, Meaning, Restriction};
use crate::net::ArcKind;
use crate::pnml::label::{self, Label};
use crate::xml::Element;

pub(super) struct Common;

impl Dialect for Common {
    fn meaning(&self, label: &Label<'_>) -> Option<Meaning> {
        Some(match label.name {
            "description" | "documentation" | "comment" | "label" | "position" | "x" | "y" => {
                Meaning::Neutral
            }
            "priority" => Meaning::Priority,
            "capacity" | "bound" => Meaning::unless(label.is_unset(), Restriction::Capacity),
            "timed" | "time" | "duration" | "interval" => {
                Meaning::unless(label.is_unset(), Restriction::Time)
            }
            "delay" | "rate" => Meaning::Restricts(Restriction::Time),
            _ => return None,
        })
    }

    fn tool_meaning(&self, name: &str, entry: Element<'_>) -> Option<Meaning> {
        Some(match name {
            "priority" => Meaning::Priority,
            "capacity" => {
                Meaning::unless(label::is_unset(&label::text(entry)), Restriction::Capacity)
            }
            _ => return None,
        })
    }

    fn arc_type(&self, name: &str) -> Option<ArcType> {
        Some(match name {
            "normal" | "regular" | "standard" | "default" | "plain" | "input" | "output"
            | "ptot" | "ttop" => ArcType::Plain,
            "inhibitor" | "inhibit" | "inhibition" | "inhibitory" => {
                ArcType::Special(ArcKind::Inhibitor)
            }
            "reset" => ArcType::Special(ArcKind::Reset),
            "read" | "test" => ArcType::Special(ArcKind::Read),
            _ => return None,
        })
    }
}
