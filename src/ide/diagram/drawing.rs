//! Nodes and arcs, with the names and positions that the file gives them.

use rustc_hash::{FxHashMap, FxHashSet};
use schemars::JsonSchema;
use serde::Serialize;

use super::{Spans, window};
use crate::base::message::one_line;
use crate::ide::edit::Refinement;
use crate::ide::edit::panel::EditableText;
use crate::net::{Net, NetArc, Node, PlaceId};
use crate::pnml::Point;
use crate::pnml::edit::{LineKind, Operator, bends, node_offset, shifted};
use crate::snapshot::{NetView, data};
use crate::xml::{Element, ElementId, Span};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub(super) enum NodeKind {
    Place,
    Transition,
}

#[derive(Debug, Clone, Copy, Serialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub(super) enum End {
    Source,
    Sink,
}

#[derive(Debug, Clone, Serialize, JsonSchema)]
#[serde(rename_all = "camelCase")]
pub(crate) struct DrawnNode {
    /// Unique in the drawing.
    pub(crate) id: String,
    pub(super) kind: NodeKind,
    /// Plain text: the name, or else the id, as messages show it. For a fused transition, its term.
    pub(crate) label: String,
    /// The center. Null where the file gives none, or if several pages are drawn as one.
    pub(super) position: Option<Point>,
    /// The declared initial marking.
    pub(super) tokens: u32,
    /// A place's color, as it is written.
    pub(super) color: Option<String>,
    pub(super) end: Option<End>,
    /// Whether the file says that this transition stands for no activity.
    pub(crate) silent: bool,
    /// How many of its neighbours the drawing leaves out.
    pub(super) hidden_neighbours: usize,
    /// For a transition that the rules made, the id of the first of the file's that it stands for.
    pub(crate) origin: Option<String>,
    #[serde(flatten)]
    pub(super) details: Details,
    #[serde(skip)]
    pub(crate) spans: Spans,
}

/// What only the drawing of a page says about a node.
#[derive(Debug, Clone, Default, Serialize, JsonSchema)]
#[serde(rename_all = "camelCase")]
pub(super) struct Details {
    /// As it is written. This field and those after it are filled only in the drawing of a page.
    pub(super) name: Option<String>,
    /// The ids of the net's nodes that it stands for, unless that is just its own id. Faults,
    /// witnesses and markings name those.
    pub(super) members: Vec<String>,
    pub(super) operator: Option<Operator>,
    /// The page of a subprocess.
    pub(super) opens: Option<String>,
    /// Whether it stands for a node of another page.
    pub(super) reference: bool,
    /// Whether only an arc names this id. Its ranges are then those of the arc.
    pub(super) missing: bool,
    /// Whether it is not yet on a way from the start to an end.
    pub(super) loose: bool,
    /// Its tokens in the first final marking.
    pub(super) final_tokens: u32,
    /// One line for the picture: a transition's guard, or a high-level place's marking.
    pub(super) inscription: Option<String>,
    /// A place's color, or a transition's transformer or guard. Null if it can have none.
    pub(super) text: Option<EditableText>,
    /// Those that the operation `refine` can make here.
    pub(super) refinements: Vec<Refinement>,
}

impl DrawnNode {
    /// A node of which only the id is known.
    pub(super) fn bare(id: &str, is_place: bool) -> Self {
        Self {
            id: id.to_owned(),
            kind: if is_place {
                NodeKind::Place
            } else {
                NodeKind::Transition
            },
            label: one_line(id).into_owned(),
            position: None,
            tokens: 0,
            color: None,
            end: None,
            silent: false,
            hidden_neighbours: 0,
            origin: None,
            details: Details::default(),
            spans: Spans::default(),
        }
    }
}

#[derive(Debug, Clone, Serialize, JsonSchema)]
pub(crate) struct DrawnArc {
    /// What operations call it: its id, or one made from its ends if that is missing or not unique.
    /// Null unless a page is drawn.
    pub(super) id: Option<String>,
    /// The pattern of its token in a transformer, or a high-level inscription. Only on a page.
    pub(super) inscription: Option<String>,
    pub(super) source: String,
    pub(super) target: String,
    pub(super) kind: LineKind,
    /// Parallel arcs are drawn as one, except on a page.
    pub(super) weight: u32,
    /// The points between its ends that the file gives.
    pub(super) bends: Vec<Point>,
    #[serde(skip)]
    pub(crate) span: Option<Span>,
}

#[derive(Debug, Default)]
pub(crate) struct Drawing {
    pub(crate) nodes: Vec<DrawnNode>,
    pub(crate) arcs: Vec<DrawnArc>,
    pub(crate) total_nodes: usize,
    pub(crate) center: Vec<String>,
}

/// Draws a net of the file, or what the rules leave of it.
pub(crate) struct Artist<'s> {
    view: NetView<'s>,
    colors: Option<&'s crate::data::Model>,
    tokens: FxHashMap<PlaceId, u32>,
    arcs: FxHashMap<u64, ElementId>,
    /// What to add to a position to get the center. `None` if positions cannot be compared.
    to_center: Option<f64>,
}

impl<'s> Artist<'s> {
    pub(crate) fn new(view: NetView<'s>) -> Self {
        let model = view.model;
        let page_of = |&node: &ElementId| view.tree.element(node).parent().map(Element::id);
        let mut pages = model.places.iter().chain(&model.transitions).map(page_of);
        let first_page = pages.next();
        let to_center = node_offset(view.names);
        Self {
            view,
            colors: (!model.notation.is_empty()).then(|| data::model(view)),
            tokens: model
                .initial_marking
                .iter()
                .map(|tokens| (tokens.place, tokens.count))
                .collect(),
            arcs: model
                .arcs
                .iter()
                .rev()
                .map(|written| (written.arc.order(), written.element))
                .collect(),
            to_center: pages
                .all(|page| Some(page) == first_page)
                .then_some(to_center),
        }
    }

    /// A node of the file.
    pub(crate) fn node(&self, node: Node) -> DrawnNode {
        let (names, net) = (self.view.names, self.view.net);
        let place = match node {
            Node::Place(place) => Some(place),
            Node::Transition(_) => None,
        };
        let end = |place| match (
            net.producers(place).is_empty(),
            net.consumers(place).is_empty(),
        ) {
            (true, false) => Some(End::Source),
            (false, true) => Some(End::Sink),
            _ => None,
        };
        DrawnNode {
            label: one_line(&names.short_label(node)).into_owned(),
            position: names
                .position(node)
                .zip(self.to_center)
                .map(|(at, by)| shifted(at, by, by)),
            tokens: place
                .and_then(|place| self.tokens.get(&place).copied())
                .unwrap_or(0),
            color: place.and_then(|place| self.colors?.written_color(place)),
            end: place.and_then(end),
            silent: place.is_none() && names.is_silent(node),
            spans: Spans {
                element: names.element(node).span(),
                id: names.span(node),
            },
            ..DrawnNode::bare(&names.id(node), place.is_some())
        }
    }

    /// Draws `net` whole, or around the seeds, or else around its start. `describe` gives a node of
    /// it, and `in_file` the arc of the file that one of its arcs is.
    pub(crate) fn draw(
        &self,
        net: &Net,
        seeds: &[Node],
        max_nodes: usize,
        describe: impl Fn(Node) -> DrawnNode,
        in_file: impl Fn(NetArc) -> Option<NetArc>,
    ) -> Drawing {
        let is_start =
            |&place: &PlaceId| net.producers(place).is_empty() && !net.consumers(place).is_empty();
        let start = net
            .places()
            .find(is_start)
            .or(net.places().next())
            .map(Node::from);
        let seeds = if seeds.is_empty() {
            start.as_slice()
        } else {
            seeds
        };
        let chosen = window::choose(net, seeds, max_nodes);
        let mut in_order: Vec<Node> = chosen.iter().copied().collect();
        in_order.sort_unstable();

        let mut drawing = Drawing {
            total_nodes: net.graph().vertex_count(),
            ..Drawing::default()
        };
        let (mut ids, mut taken) = (FxHashMap::default(), FxHashSet::default());
        for node in in_order {
            let hidden_neighbours = window::neighbours(net, node)
                .iter()
                .filter(|next| !chosen.contains(next))
                .count();
            let drawn = DrawnNode {
                hidden_neighbours,
                ..describe(node)
            };
            // A half-typed file can give two nodes one id.
            if taken.insert(drawn.id.clone()) {
                ids.insert(node, drawn.id.clone());
                drawing.nodes.push(drawn);
            }
        }
        drawing.center = seeds
            .iter()
            .filter_map(|seed| ids.get(seed).cloned())
            .collect();
        for &arc in net.arcs() {
            let (source, target) = arc.ends();
            let Some((source, target)) = ids.get(&source).zip(ids.get(&target)) else {
                continue;
            };
            let element = in_file(arc)
                .and_then(|arc| self.arcs.get(&arc.order()))
                .map(|&id| self.view.tree.element(id));
            drawing.arcs.push(DrawnArc {
                source: source.clone(),
                target: target.clone(),
                id: None,
                inscription: None,
                kind: arc.kind.into(),
                weight: arc.weight,
                bends: element.map(bends).unwrap_or_default(),
                span: element.map(Element::span),
            });
        }
        drawing
    }
}
