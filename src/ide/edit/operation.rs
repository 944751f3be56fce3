//! What a client can ask for.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::pnml::Point;
use crate::pnml::edit::LineKind;

/// One change. In place of an id, `$2` stands for the first thing that the operation with index 2
/// of the same request created. A position is the center of a node.
#[derive(Debug, Clone, Deserialize, JsonSchema)]
#[serde(tag = "op", rename_all = "camelCase", rename_all_fields = "camelCase")]
#[serde(deny_unknown_fields)]
pub(crate) enum Operation {
    AddPlace {
        id: Option<String>,
        name: Option<String>,
        position: Option<Point>,
        page: Option<String>,
    },
    AddTransition {
        id: Option<String>,
        name: Option<String>,
        position: Option<Point>,
        page: Option<String>,
        #[serde(default)]
        silent: bool,
    },
    /// Joins a place and a transition that have no such arc yet.
    AddArc {
        id: Option<String>,
        source: String,
        target: String,
        #[serde(default)]
        kind: LineKind,
        weight: Option<u32>,
        #[serde(default)]
        bends: Vec<Point>,
    },
    /// Removes a node with its arcs, an arc, or a page with all that is on it.
    Remove {
        id: String,
    },
    Move {
        id: String,
        position: Point,
        /// A place next to a subprocess has a position on each of the two pages.
        page: Option<String>,
    },
    SetBends {
        id: String,
        bends: Vec<Point>,
    },
    /// Gives an arc another source or target.
    Reconnect {
        id: String,
        source: Option<String>,
        target: Option<String>,
    },
    /// Puts a node on an arc, and adds the node of the other kind that this takes at `position`.
    Insert {
        id: String,
        arc: String,
        position: Option<Point>,
    },
    /// Names a node, a page or the net. The empty name removes the name.
    SetName {
        id: String,
        name: String,
    },
    /// Gives a node or an arc another id. Arcs, markings and the notation follow.
    SetId {
        id: String,
        new_id: String,
    },
    SetTokens {
        id: String,
        tokens: u32,
    },
    SetFinalTokens {
        id: String,
        tokens: u32,
        /// An index into `finalMarkings`. One past the last adds a marking.
        #[serde(default)]
        marking: usize,
    },
    SetSilent {
        id: String,
        silent: bool,
    },
    SetWeight {
        id: String,
        weight: u32,
    },
    SetKind {
        id: String,
        kind: LineKind,
    },
    /// The empty text removes it, here and in the next three.
    SetColor {
        id: String,
        text: String,
    },
    SetTransformer {
        id: String,
        text: String,
    },
    /// For a Data Petri net.
    SetGuard {
        id: String,
        text: String,
    },
    SetDeclarations {
        text: String,
    },
    AddPage {
        id: Option<String>,
        name: Option<String>,
        parent: Option<String>,
    },
    /// Adds the nodes and arcs of a PNML text, such as the answer to `pnml/copy`.
    Paste {
        text: String,
        /// The least x and the least y that the centers of the new nodes are to have.
        position: Option<Point>,
        page: Option<String>,
    },
    /// The first thing that it creates is the transition that gets the name.
    Refine {
        id: String,
        kind: Refinement,
        name: Option<String>,
        /// Whether other nodes may be moved aside.
        #[serde(default)]
        make_room: bool,
    },
}

/// A change at a node that keeps a sound net sound.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Refinement {
    Step,
    Alternative,
    Parallel,
    Repeat,
}

impl Refinement {
    pub(crate) const ALL: [Self; 4] = [Self::Step, Self::Alternative, Self::Parallel, Self::Repeat];
}

/// Operations of one class, on different things, can be written in one revision.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Batch {
    Layout,
    Removal,
}

impl Operation {
    /// Its class, and what it is about.
    pub(super) fn batch(&self) -> Option<(Batch, &str)> {
        match self {
            Self::Move { id, .. } | Self::SetBends { id, .. } => Some((Batch::Layout, id)),
            Self::Remove { id } => Some((Batch::Removal, id)),
            _ => None,
        }
    }

    /// The text of the side panel that it sets.
    pub(super) fn text(&self) -> Option<&str> {
        match self {
            Self::SetColor { text, .. }
            | Self::SetTransformer { text, .. }
            | Self::SetGuard { text, .. }
            | Self::SetDeclarations { text } => Some(text),
            _ => None,
        }
    }

    /// The ids that it expects to find.
    pub(super) fn references(&mut self) -> Vec<&mut String> {
        match self {
            Self::AddPlace { page, .. }
            | Self::AddTransition { page, .. }
            | Self::AddPage { parent: page, .. }
            | Self::Paste { page, .. } => page.iter_mut().collect(),
            Self::AddArc { source, target, .. } => vec![source, target],
            Self::Move { id, page, .. } => page.iter_mut().chain([id]).collect(),
            Self::Reconnect { id, source, target } => {
                source.iter_mut().chain(target).chain([id]).collect()
            }
            Self::Insert { id, arc, .. } => vec![id, arc],
            Self::SetDeclarations { .. } => Vec::new(),
            Self::Remove { id }
            | Self::SetBends { id, .. }
            | Self::SetName { id, .. }
            | Self::SetId { id, .. }
            | Self::SetTokens { id, .. }
            | Self::SetFinalTokens { id, .. }
            | Self::SetSilent { id, .. }
            | Self::SetWeight { id, .. }
            | Self::SetKind { id, .. }
            | Self::SetColor { id, .. }
            | Self::SetTransformer { id, .. }
            | Self::SetGuard { id, .. }
            | Self::Refine { id, .. } => vec![id],
        }
    }
}
