//! The kinds of arcs, whichever way they lead.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::net::ArcKind;

#[derive(
    Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, JsonSchema,
)]
#[serde(rename_all = "lowercase")]
#[schemars(rename = "DrawnArcKind")]
pub(crate) enum LineKind {
    #[default]
    Normal,
    Read,
    Inhibitor,
    Reset,
}

impl LineKind {
    pub(super) fn name(self) -> &'static str {
        match self {
            LineKind::Normal => "normal",
            LineKind::Read => "read",
            LineKind::Inhibitor => "inhibitor",
            LineKind::Reset => "reset",
        }
    }
}

impl From<ArcKind> for LineKind {
    fn from(kind: ArcKind) -> Self {
        match kind {
            ArcKind::Input | ArcKind::Output => LineKind::Normal,
            ArcKind::Read => LineKind::Read,
            ArcKind::Inhibitor => LineKind::Inhibitor,
            ArcKind::Reset => LineKind::Reset,
        }
    }
}
