//! From an XML tree to nets, with the way back from each node and arc to its element.
//!
//! A model holds element ids and no offsets or names, so it outlives edits that only move text.

mod arcs;
pub(crate) mod codes;
mod condense;
mod count;
mod dialects;
mod document;
pub(crate) mod edit;
#[cfg(test)]
mod fixture;
pub(crate) mod format;
pub(crate) mod guard;
mod infix;
mod label;
mod markings;
mod namespace;
mod naming;
mod nodes;
pub(crate) mod notation;
mod pages;
mod problem;
mod symmetric;
mod unread;

use std::cell::LazyCell;

pub(crate) use dialects::is_arc_name;
pub(crate) use dialects::tapaal::{is_shared_declaration, sharing_key};

pub(crate) use label::holds_ids;
pub(crate) use namespace::is_foreign;
pub(crate) use naming::{Names, Point, ShortForms};
pub(crate) use problem::{Anchor, Effect, Problem};
pub(crate) use symmetric::HighLevelLabels;

use self::dialects::tapaal::Components;
use crate::net::{Net, NetArc, Node, PlaceId, TransitionId};
use crate::xml::{Element, ElementId, Tree};

/// All that a file holds.
#[derive(Debug)]
pub(crate) struct Document {
    pub(crate) models: Vec<Model>,
    /// Those that belong to no net.
    pub(crate) problems: Vec<Problem>,
}

/// One net, with its pages, subprocesses and components flattened.
#[derive(Debug)]
pub(crate) struct Model {
    /// Its `<net>`, or the first of its components.
    pub(crate) element: ElementId,
    /// The `<net>` elements that TAPAAL fuses into this net. For any other net, just `element`.
    pub(crate) components: Vec<ElementId>,
    pub(crate) net: Net,
    /// The element of each place. Like all lists here, it is in document order.
    pub(crate) places: Vec<ElementId>,
    pub(crate) transitions: Vec<ElementId>,
    /// The arcs as they are written, so parallel ones are still apart. One element may make two.
    pub(crate) arcs: Vec<WrittenArc>,
    /// Further elements that stand for a node: reference nodes, a subprocess page's copies of the
    /// places around it, and later copies of the nodes that components share.
    pub(crate) aliases: Vec<(ElementId, Node)>,
    /// The nodes whose id another component gives to another node.
    clashing_ids: Vec<ElementId>,
    /// WoPeD's subprocess transitions. Their pages replace them, and their arcs, in `net`.
    pub(crate) subprocesses: Vec<ElementId>,
    pub(crate) initial_marking: Vec<Tokens>,
    /// Alternatives. None of them is empty.
    pub(crate) final_markings: Vec<Vec<Tokens>>,
    pub(crate) unread_markings: UnreadMarkings,
    /// Whether the net has guards, colors or high-level labels. No edit of ours keeps their
    /// meaning.
    pub(crate) has_foreign_data: bool,
    /// Whether it has the labels of standard high-level PNML.
    is_high_level: bool,
    /// Whether `notation` says all that those labels do.
    is_translated: bool,
    /// `Some` if its guards and variables are analyzed.
    pub(crate) data_petri_net: Option<guard::DataPetriNet>,
    pub(crate) notation: notation::Notation,
    pub(crate) problems: Vec<Problem>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct WrittenArc {
    pub(crate) element: ElementId,
    pub(crate) arc: NetArc,
}

/// One or more tokens that a declared marking puts on a place.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Tokens {
    pub(crate) place: PlaceId,
    pub(crate) count: u32,
    pub(crate) element: ElementId,
}

/// Which declared markings could not be read whole. The model holds what was understood of them,
/// and nothing may be concluded from that.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct UnreadMarkings {
    pub(crate) initial: bool,
    pub(crate) finals: bool,
}

impl Model {
    fn read(components: Components<'_>) -> Self {
        let mut problems = Vec::new();
        let pages = pages::Pages::walk(components, &mut problems);
        let element = pages.net;
        let nodes = nodes::Nodes::declare(&pages, &mut problems);
        let declarations = LazyCell::new(|| symmetric::Declarations::gather(&pages));
        let arcs = arcs::read(&pages, &nodes, &|| &*declarations, &mut problems);
        let net = Net::new(
            nodes.places.len(),
            nodes.transitions.len(),
            arcs.iter().map(|arc| arc.arc).collect(),
        );
        if net.arcs().len() < arcs.len() {
            arcs::report_parallel(&arcs, &nodes, &mut problems);
        }
        let high_level = |place| symmetric::initial_tokens(place, &declarations);
        let markings = markings::read(&pages, &nodes, &high_level, &mut problems);
        let foreign = unread::report(&pages, &nodes, &net, &mut problems);
        let has_other_data = foreign.has_guards || foreign.has_colors;
        let around_components = element
            .parent()
            .filter(|_| pages.components.active.len() > 1);
        let ids = |elements: &[Element<'_>]| {
            elements
                .iter()
                .map(|element| element.id())
                .collect::<Vec<ElementId>>()
        };
        let mut model = Self {
            element: element.id(),
            components: ids(&pages.components.active),
            clashing_ids: nodes.with_clashing_ids(),
            net,
            notation: notation::Notation::read(
                around_components.unwrap_or(element),
                &nodes.places,
                &nodes.transitions,
                &arcs,
                &mut problems,
            ),
            places: ids(&nodes.places),
            transitions: ids(&nodes.transitions),
            subprocesses: ids(&nodes.subprocesses),
            aliases: nodes
                .aliases
                .iter()
                .map(|(element, node)| (element.id(), *node))
                .collect(),
            arcs,
            initial_marking: markings.initial,
            final_markings: markings.finals,
            unread_markings: UnreadMarkings {
                initial: markings.unread.initial || foreign.markings.initial,
                finals: markings.unread.finals || foreign.markings.finals,
            },
            has_foreign_data: has_other_data || foreign.is_high_level,
            is_high_level: foreign.is_high_level,
            is_translated: false,
            data_petri_net: None,
            problems,
        };
        if !foreign.has_colors {
            guard::recognize(&mut model, element.tree());
        }
        if foreign.is_high_level {
            symmetric::complete(&mut model, element.tree(), &declarations, has_other_data);
        }
        model.problems = condense::condense(model.problems);
        model
    }

    /// Whether a verdict by the declared markings would be about markings that were not read
    /// whole. Without a final marking, no verdict depends on the initial one.
    pub(crate) fn lacks_markings(&self) -> bool {
        let UnreadMarkings { initial, finals } = self.unread_markings;
        finals || initial && !self.final_markings.is_empty()
    }

    /// Whether the net has data that is displayed and not analyzed.
    pub(crate) fn has_unanalyzed_data(&self) -> bool {
        self.has_foreign_data && !self.is_translated && self.data_petri_net.is_none()
    }

    /// The worst effect of any of its problems.
    pub(crate) fn effect(&self) -> Effect {
        self.problems
            .iter()
            .map(|problem| problem.effect)
            .max()
            .unwrap_or(Effect::None)
    }

    pub(crate) fn element_of(&self, node: impl Into<Node>) -> ElementId {
        match node.into() {
            Node::Place(place) => self.places[place.index()],
            Node::Transition(transition) => self.transitions[transition.index()],
        }
    }

    /// The node that this element declares or stands for.
    pub(crate) fn node_of(&self, element: ElementId) -> Option<Node> {
        let place = self
            .places
            .binary_search(&element)
            .map(|index| PlaceId::new(index).into());
        let transition = || {
            self.transitions
                .binary_search(&element)
                .map(|index| TransitionId::new(index).into())
        };
        let alias = || {
            self.aliases
                .binary_search_by_key(&element, |alias| alias.0)
                .map(|index| self.aliases[index].1)
        };
        place.or_else(|_| transition()).or_else(|_| alias()).ok()
    }

    pub(crate) fn arc_of(&self, element: ElementId) -> Option<NetArc> {
        self.arcs
            .binary_search_by_key(&element, |written| written.element)
            .ok()
            .map(|index| self.arcs[index].arc)
    }

    /// The elements that make up an arc of the net, whatever its weight.
    pub(crate) fn elements_of_arc(&self, arc: NetArc) -> impl Iterator<Item = ElementId> {
        let same = move |written: &&WrittenArc| {
            NetArc {
                weight: arc.weight,
                ..written.arc
            } == arc
        };
        self.arcs.iter().filter(same).map(|written| written.element)
    }

    pub(crate) fn names<'a>(&'a self, tree: &'a Tree) -> Names<'a> {
        Names {
            tree,
            model: self,
            short_forms: None,
        }
    }
}
