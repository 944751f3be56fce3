//! From a change of a net to the text edits that make it, and touch nothing else.
//!
//! An [`Editor`] writes what an analysis has worked out, such as a reduction, in terms of the net.
//! A [`Revision`] writes what a user asks for, in terms of the [`Picture`].

mod arcs;
mod clipboard;
mod dialect;
mod graphics;
mod ids;
mod labels;
mod line_kind;
mod nodes;
mod notation;
mod obstacles;
mod pen;
mod picture;
mod reread;
mod revision;
mod silence;
mod splice;
mod spots;
mod tag;
pub(crate) mod texts;

use rustc_hash::FxHashSet;

pub(crate) use dialect::node_offset;
pub(crate) use graphics::{bends, shifted};
pub(crate) use line_kind::LineKind;
pub(crate) use nodes::initial_token;
pub(crate) use notation::{convert, upgrade};
pub(crate) use obstacles::{Obstacle, Obstacles, is_high_level};
pub(crate) use picture::{Line, Operator, Picture, Shape};
pub(crate) use reread::Edited;
pub(crate) use revision::{MISMATCH, NodeDraft, Revision, WantedId};

use super::{Names, Point};
use crate::net::{NetArc, Node, TransitionId};
use crate::xml::{Element, Tree};

/// New places and transitions are numbered after those of the net.
#[derive(Debug, Default)]
pub(crate) struct Change {
    /// Their arcs, their reference nodes and their entries in final markings go with them.
    pub(crate) removed: Vec<Node>,
    pub(crate) places: Vec<NewNode>,
    pub(crate) transitions: Vec<NewNode>,
    pub(crate) removed_arcs: Vec<NetArc>,
    /// All of them are plain.
    pub(crate) added_arcs: Vec<NetArc>,
    /// New text for transformers that are there, or `None` to drop one.
    pub(crate) transformers: Vec<(TransitionId, Option<String>)>,
    /// Lines to add to the declarations.
    pub(crate) declarations: Vec<String>,
}

#[derive(Debug)]
pub(crate) struct NewNode {
    /// Any text. The id is a valid and unused one that resembles it.
    pub(crate) id: String,
    pub(crate) name: Option<String>,
    /// The node of the same kind that it looks like, and is written after or in place of.
    pub(crate) like: Node,
    /// Where to draw it, if not at that node. It moves down until it covers no other.
    pub(crate) position: Option<Point>,
    pub(crate) is_silent: bool,
    pub(crate) transformer: Option<String>,
}

/// Collects the changes of a file's nets, at most one for each.
pub(crate) struct Editor<'t> {
    tree: &'t Tree,
    splices: splice::Splices<'t>,
    ids: ids::Ids<'t>,
    intents: Vec<reread::Intent>,
}

/// One change while it is written.
struct Draft<'a, 't> {
    names: Names<'t>,
    change: &'a Change,
    removed: FxHashSet<Node>,
    /// The ids of the new nodes.
    place_ids: Vec<String>,
    transition_ids: Vec<String>,
}

impl<'t> Draft<'_, 't> {
    fn new_node(&self, node: Node) -> Option<(&NewNode, &str)> {
        let net = &self.names.model.net;
        let (nodes, ids, index) = match node {
            Node::Place(place) => (
                &self.change.places,
                &self.place_ids,
                place.index().checked_sub(net.place_count())?,
            ),
            Node::Transition(transition) => (
                &self.change.transitions,
                &self.transition_ids,
                transition.index().checked_sub(net.transition_count())?,
            ),
        };
        Some((&nodes[index], &ids[index]))
    }

    fn id(&self, node: impl Into<Node>) -> String {
        let node = node.into();
        self.new_node(node)
            .map_or_else(|| self.names.id(node).into_owned(), |(_, id)| id.to_owned())
    }

    /// The node itself, or the one that a new node is like.
    fn original(&self, node: impl Into<Node>) -> Node {
        let node = node.into();
        self.new_node(node).map_or(node, |(new, _)| new.like)
    }

    fn page(&self, node: impl Into<Node>) -> Element<'t> {
        page_of(self.names.element(self.original(node)))
    }

    fn drops(&self, arc: NetArc) -> bool {
        self.removed.contains(&arc.place.into())
            || self.removed.contains(&arc.transition.into())
            || self
                .change
                .removed_arcs
                .iter()
                .any(|removed| removed.order() == arc.order())
    }
}

/// The page, or the net, that a node or an arc stands in.
fn page_of(element: Element<'_>) -> Element<'_> {
    element.parent().unwrap_or(element)
}

/// The `<net>` that an element stands in. WoPeD gives each subprocess one of its own.
fn scope_of(element: Element<'_>) -> Element<'_> {
    element
        .ancestors()
        .find(|ancestor| ancestor.name() == "net")
        .unwrap_or(element)
}

impl<'t> Editor<'t> {
    pub(crate) fn new(tree: &'t Tree) -> Self {
        Self {
            tree,
            splices: splice::Splices::new(tree),
            ids: ids::Ids::new(tree),
            intents: Vec::new(),
        }
    }

    /// An error says why the file cannot hold the change. Do not use the editor after one.
    pub(crate) fn write(&mut self, names: Names<'t>, change: &Change) -> Result<(), String> {
        let declared = notation::declared_text(names);
        let draft = Draft {
            names,
            change,
            removed: change.removed.iter().copied().collect(),
            // The notation may know a removed place by the same id.
            place_ids: change
                .places
                .iter()
                .map(|new| self.ids.fresh(&new.id, |id| declared.contains(id)))
                .collect(),
            transition_ids: change
                .transitions
                .iter()
                .map(|new| self.ids.fresh(&new.id, |_| false))
                .collect(),
        };
        nodes::write(&draft, &mut self.splices);
        let rewired = arcs::write(&draft, &mut self.splices, &mut self.ids)?;
        nodes::remove(&draft, &rewired, &mut self.splices);
        notation::write(&draft, &mut self.splices);
        self.intents.push(reread::Intent::of(&draft));
        Ok(())
    }

    /// The edits, if the text that they leave reads as the nets that were meant.
    pub(crate) fn finish(self) -> Result<Edited, String> {
        reread::confirm(self.tree, self.splices.finish(), &self.intents)
    }
}
