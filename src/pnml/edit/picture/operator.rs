//! WoPeD's operators, which it saves as several transitions.

use schemars::JsonSchema;
use serde::Serialize;

use crate::xml::Element;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, JsonSchema)]
#[serde(rename_all = "camelCase")]
pub(crate) enum Operator {
    AndSplit,
    AndJoin,
    XorSplit,
    XorJoin,
    XorJoinSplit,
    AndJoinSplit,
    AndJoinXorSplit,
    XorJoinAndSplit,
}

impl Operator {
    /// The operator that a node is a part of, and its id. The numbers are WoPeD's.
    pub(super) fn of(node: Element<'_>) -> Option<(Self, String)> {
        let mut tools = node
            .children()
            .filter(|child| child.name() == "toolspecific");
        let mark = tools.find_map(|tool| tool.child("operator"))?;
        let operator = match &*mark.value("type")? {
            "101" => Self::AndSplit,
            "102" => Self::AndJoin,
            "104" => Self::XorSplit,
            "105" => Self::XorJoin,
            "106" => Self::XorJoinSplit,
            "107" => Self::AndJoinSplit,
            "108" => Self::AndJoinXorSplit,
            "109" => Self::XorJoinAndSplit,
            _ => return None,
        };
        Some((operator, mark.value("id")?.into_owned()))
    }

    /// Whether a firing uses just one of its input arcs, or one of its output arcs.
    pub(crate) fn chooses(self, among_inputs: bool) -> bool {
        match self {
            Self::AndSplit | Self::AndJoin | Self::AndJoinSplit => false,
            Self::XorJoin | Self::XorJoinAndSplit => among_inputs,
            Self::XorSplit | Self::AndJoinXorSplit => !among_inputs,
            Self::XorJoinSplit => true,
        }
    }
}
