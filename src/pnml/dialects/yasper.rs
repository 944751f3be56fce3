//! Yasper: XOR transitions, and times for simulation.

use super::{Dialect, Meaning, Restriction, Sides};
use crate::pnml::label::{self, Label};
use crate::xml::Element;

pub(super) struct Yasper;

impl Dialect for Yasper {
    fn meaning(&self, label: &Label<'_>) -> Option<Meaning> {
        match (label.owner.name(), label.name) {
            ("transition", "type") if label.says(&["xor"]) => Some(Meaning::Chooses(Sides::Both)),
            // Its other type of place is the store, which holds data and no tokens.
            ("place", "type") if label.says(&["channel"]) => Some(Meaning::Neutral),
            _ => None,
        }
    }

    fn tool_meaning(&self, name: &str, entry: Element<'_>) -> Option<Meaning> {
        (name == "processingTime").then(|| {
            // Every transition has one, which is 1 unless the user changes it.
            let mean = label::find(entry, &["mean"]);
            Meaning::unless(
                mean.is_none_or(|mean| mean.says(&["0", "1"])),
                Restriction::Time,
            )
        })
    }
}

#[cfg(test)]
mod tests {
    use crate::pnml::fixture::Read;

    #[test]
    fn xor_matters_where_there_is_a_choice() {
        let read = Read::transition("<type><text>XOR</text></type>");
        read.says(&[]);
        let split = read.with(
            "</net>",
            "<place id='p'/><arc source='t' target='p'/></net>",
        );
        split.says(&["unsupported-label"]).is_undecided();
        split.with("XOR", "AND").says(&[]);
    }

    #[test]
    fn a_store_is_no_place() {
        Read::place("<type><text>store</text></type>").is_undecided();
        Read::place("<type><text>channel</text></type>").says(&[]);
    }
}
