//! The ePNK: YAWL nets, and files that only annotate a net.

use super::{Dialect, Meaning, Sides};
use crate::pnml::label::Label;

/// The root element of a file in which a simulator keeps its runs.
pub(in crate::pnml) const ANNOTATIONS: &str = "NetAnnotations";

pub(super) struct Epnk;

impl Dialect for Epnk {
    fn meaning(&self, label: &Label<'_>) -> Option<Meaning> {
        let sides = match (label.owner.name(), label.name) {
            ("transition", "splitType" | "splittype") => Sides::Outputs,
            ("transition", "joinType" | "jointype") => Sides::Inputs,
            ("place", "type") if label.says(&["start", "finish"]) => return Some(Meaning::Neutral),
            // A node, an arc or a page in the generic form of the Eclipse Modeling Framework.
            ("net", "object") if label.element.value("xsi:type").is_some() => {
                return Some(Meaning::Changes);
            }
            _ => return None,
        };
        let uses_all_arcs = label.is_blank() || label.says(&["and"]);
        Some(if uses_all_arcs {
            Meaning::Neutral
        } else {
            Meaning::Chooses(sides)
        })
    }
}

/// Whether an arc names its end by a path such as `//@net.0/@page.0/@object.2`. The ePNK does that
/// for a node that has no id.
pub(in crate::pnml) fn is_path(id: &str) -> bool {
    id.starts_with("//@")
}

#[cfg(test)]
mod tests {
    use crate::pnml::fixture::Read;

    #[test]
    fn arcs_to_nodes_without_ids_are_one_error() {
        let arcs = (0..9).map(|n| format!("<arc source='t' target='//@net.0/@object.{n}'/>"));
        Read::net(&arcs.collect::<String>()).says(&["unknown-node"]);
    }

    #[test]
    fn a_split_is_about_outputs_and_a_join_about_inputs() {
        let split = Read::transition("<splitType><text>OR</text></splitType>").with(
            "</net>",
            "<place id='p'/><arc source='t' target='p'/></net>",
        );
        split.is_undecided();
        split.with("splitType", "jointype").says(&[]);
        split.with(">OR<", ">AND<").says(&[]);
    }
}
