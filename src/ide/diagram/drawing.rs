//! Nodes and arcs, with the names and positions that the file gives them.

use rustc_hash::{FxHashMap, FxHashSet};
use schemars::JsonSchema;
use serde::Serialize;

use super::{Spans, window};
use crate::base::message::one_line;
use crate::data as color;
use crate::net::{ArcKind, Net, NetArc, Node, PlaceId};
use crate::snapshot::{NetView, data};
use crate::xml::{Element, ElementId, Span};

/// WoPeD saves the top left corner of a node of this size, where PNML means its center.
const WOPED_NODE_SIZE: f64 = 40.0;

/// In the file's own units.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, JsonSchema)]
struct Point {
    x: f64,
    y: f64,
}

#[derive(Debug, Clone, Copy, Serialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
enum NodeKind {
    Place,
    Transition,
}

#[derive(Debug, Clone, Copy, Serialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
enum End {
    Source,
    Sink,
}

#[derive(Debug, Serialize, JsonSchema)]
#[serde(rename_all = "camelCase")]
pub(crate) struct DrawnNode {
    /// Unique in the drawing.
    pub(crate) id: String,
    kind: NodeKind,
    /// Plain text: the name, or else the id. For a transition that the rules made, its term.
    pub(crate) label: String,
    /// The center. Null where the file gives none, or spreads the net over several pages.
    position: Option<Point>,
    /// The declared initial marking.
    tokens: u32,
    /// A place's color, as it is written.
    color: Option<String>,
    end: Option<End>,
    /// Whether the file says that this transition stands for no activity.
    pub(crate) silent: bool,
    /// How many of its neighbours the drawing leaves out.
    hidden_neighbours: usize,
    /// For a transition that the rules made, the id of the first of the file's that it stands for.
    pub(crate) origin: Option<String>,
    #[serde(skip)]
    pub(crate) spans: Spans,
}

#[derive(Debug, Clone, Copy, Serialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
enum DrawnArcKind {
    Normal,
    Read,
    Inhibitor,
    Reset,
}

#[derive(Debug, Serialize, JsonSchema)]
pub(crate) struct DrawnArc {
    source: String,
    target: String,
    kind: DrawnArcKind,
    /// Parallel arcs are drawn as one.
    weight: u32,
    /// The points between its ends that the file gives.
    bends: Vec<Point>,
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
    colors: Option<&'s color::Model>,
    tokens: FxHashMap<PlaceId, u32>,
    arcs: FxHashMap<u64, ElementId>,
    /// What to add to a position to get the center. `None` if positions cannot be compared.
    to_center: Option<f64>,
}

fn bends(arc: Element<'_>) -> Vec<Point> {
    let positions = arc
        .child("graphics")
        .into_iter()
        .flat_map(Element::children)
        .filter(|c| c.name() == "position");
    let number = |position: Element<'_>, axis| {
        position
            .value(axis)?
            .trim()
            .parse()
            .ok()
            .filter(|n: &f64| n.is_finite())
    };
    positions
        .filter_map(|position| {
            Some(Point {
                x: number(position, "x")?,
                y: number(position, "y")?,
            })
        })
        .collect()
}

impl<'s> Artist<'s> {
    pub(crate) fn new(view: NetView<'s>) -> Self {
        let model = view.model;
        let page_of = |&node: &ElementId| view.tree.element(node).parent().map(Element::id);
        let mut pages = model.places.iter().chain(&model.transitions).map(page_of);
        let first_page = pages.next();
        let is_woped = view
            .names
            .net_element()
            .children()
            .any(|child| child.value("tool").as_deref() == Some("WoPeD"));
        let to_center = if is_woped { WOPED_NODE_SIZE / 2.0 } else { 0.0 };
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
            id: names.id(node).into_owned(),
            kind: if place.is_some() {
                NodeKind::Place
            } else {
                NodeKind::Transition
            },
            label: one_line(&names.label(node)).into_owned(),
            position: names
                .position(node)
                .zip(self.to_center)
                .map(|(at, by)| Point {
                    x: at.x + by,
                    y: at.y + by,
                }),
            tokens: place
                .and_then(|place| self.tokens.get(&place).copied())
                .unwrap_or(0),
            color: place.and_then(|place| self.colors?.written_color(place)),
            end: place.and_then(end),
            silent: place.is_none() && names.is_silent(node),
            hidden_neighbours: 0,
            origin: None,
            spans: Spans {
                element: names.element(node).span(),
                id: names.span(node),
            },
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
                kind: match arc.kind {
                    ArcKind::Input | ArcKind::Output => DrawnArcKind::Normal,
                    ArcKind::Read => DrawnArcKind::Read,
                    ArcKind::Inhibitor => DrawnArcKind::Inhibitor,
                    ArcKind::Reset => DrawnArcKind::Reset,
                },
                weight: arc.weight,
                bends: element.map(bends).unwrap_or_default(),
                span: element.map(Element::span),
            });
        }
        drawing
    }
}
