//! ProM, and pm4py, which writes the same files: silent transitions, guards and variables, and the
//! properties of stochastic nets.

use super::{Dialect, Meaning, Restriction};
use crate::pnml::label::{self, Label};
use crate::xml::Element;

pub(super) struct Prom;

impl Dialect for Prom {
    fn meaning(&self, label: &Label<'_>) -> Option<Meaning> {
        Some(match label.name {
            "invisible" => Meaning::Neutral,
            // ProM 5 also saves the marking that a simulation has reached.
            "marking" if label.stands_beside("initialMarking") => Meaning::Neutral,
            "guard" => Meaning::Guard,
            "readVariable" | "writeVariable" => Meaning::Restricts(Restriction::Data),
            "variables" => {
                Meaning::unless(label.element.child("variable").is_none(), Restriction::Data)
            }
            _ => return None,
        })
    }

    fn tool_meaning(&self, name: &str, entry: Element<'_>) -> Option<Meaning> {
        (name == "distributionType").then(|| {
            let is_immediate = matches!(&*entry.text(), "" | "IMMEDIATE");
            Meaning::unless(is_immediate, Restriction::Time)
        })
    }
}

/// Whether the transition stands for no activity.
pub(in crate::pnml) fn is_silent(transition: Element<'_>) -> bool {
    let is_invisible = |entry: Element<'_>| {
        entry.value("key").as_deref() == Some("invisible") && entry.text() == "true"
    };
    let says_so = |tool: Element<'_>| {
        let activity = tool.value("activity").unwrap_or_default();
        activity.contains("$invisible$") || tool.children().any(is_invisible)
    };
    transition.value("invisible").as_deref() == Some("true")
        || label::tool_data(transition).any(says_so)
}
