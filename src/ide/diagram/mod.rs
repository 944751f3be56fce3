//! What a picture of a net needs: its nodes and arcs, its faults, its verdict and its summary.
//!
//! Only the summary starts an analysis, and nothing is laid out here. The doc comments on
//! serialized types are the descriptions in schemas/protocol.schema.json.

mod drawing;
mod faults;
mod fixes;
mod inscriptions;
mod overview;
mod page;
mod preview;
mod summary;
mod window;

use rustc_hash::FxHashMap;
use schemars::JsonSchema;
use serde::Serialize;

pub(crate) use drawing::{Artist, Drawing, DrawnArc, DrawnNode};
pub(crate) use faults::{DrawnFault, Evidence, evidence_of, faults};
pub(crate) use fixes::fixes;
pub(crate) use overview::Overview;
pub(crate) use preview::Changes;
pub(crate) use summary::summary;

use crate::analysis::Verdict;
use crate::base::message::{Severity, one_line};
use crate::diagnostics;
use crate::ide::verdict;
use crate::net::{Net, Node};
use crate::snapshot::NetView;
use crate::snapshot::data::{self, DataVerdict};
use crate::xml::Span;

/// Where an element and its id stand in the text.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Spans {
    pub(crate) element: Span,
    pub(crate) id: Span,
}

#[derive(Debug, Serialize, JsonSchema)]
pub(crate) struct NetStatus {
    /// The net's id.
    name: String,
    /// Null until the net, as it is now, has been analyzed.
    verdict: Option<Verdict>,
    /// Null until the data has been analyzed, and for an invalid net.
    data: Option<DataVerdict>,
    /// How many of its diagnostics are errors. A sound net can have some: a property may fail.
    errors: usize,
    /// Short phrases for what the verdict assumes or leaves aside. Show them beside it.
    caveats: Vec<String>,
    #[serde(skip)]
    pub(crate) spans: Spans,
}

pub(crate) fn status(view: NetView<'_>) -> NetStatus {
    NetStatus {
        name: one_line(&view.names.net_id().unwrap_or("net".into())).into_owned(),
        verdict: view.verdict(),
        data: data::verdict(view),
        errors: diagnostics::of_net(view)
            .iter()
            .filter(|found| found.severity == Severity::Error)
            .count(),
        caveats: verdict::caveats(view),
        spans: Spans {
            element: view.names.net_element().span(),
            id: view.names.net_span(),
        },
    }
}

/// A part of a net to draw, should the whole be too large.
#[derive(Debug)]
pub(crate) enum Anchor {
    Nodes(Vec<String>),
    Offset(usize),
    Fault(usize),
}

/// The net or one of its pages, or the neighbourhood of the first anchor that names any node.
pub(crate) fn drawing(
    view: NetView<'_>,
    faults: &[DrawnFault],
    around: &[Anchor],
    max_nodes: usize,
    page: Option<&str>,
) -> (Drawing, Overview) {
    let mut seeds = around.iter().map(|anchor| match anchor {
        Anchor::Nodes(ids) => nodes_called(view, ids),
        Anchor::Offset(offset) => nodes_at(view, *offset),
        Anchor::Fault(index) => faults
            .get(*index)
            .map_or_else(Vec::new, |fault| nodes_called(view, &fault.nodes)),
    });
    let seeds = seeds.find(|seeds| !seeds.is_empty()).unwrap_or_default();
    if let Some(page) = page {
        return page::draw(view, page, &seeds, max_nodes);
    }
    let artist = Artist::new(view);
    let drawing = artist.draw(view.net, &seeds, max_nodes, |node| artist.node(node), Some);
    (drawing, Overview::default())
}

/// A reason as a message of its own.
pub(crate) fn sentence(clause: &str) -> String {
    let (first, others) = clause.split_at(clause.ceil_char_boundary(1));
    format!("{}{others}.", first.to_uppercase())
}

/// The nodes with these ids, in the same order.
fn nodes_called(view: NetView<'_>, ids: &[String]) -> Vec<Node> {
    let rank: FxHashMap<&str, usize> = ids.iter().map(String::as_str).zip(0..).collect();
    let graph = view.net.graph();
    let all = (0..graph.vertex_count()).map(|vertex| graph.node(vertex));
    let mut found: Vec<(usize, Node)> = all
        .filter_map(|node| Some((*rank.get(&*view.names.id(node))?, node)))
        .collect();
    found.sort_unstable();
    found.into_iter().map(|(_, node)| node).collect()
}

/// The node whose element holds the offset, or the ends of the arc that does.
fn nodes_at(view: NetView<'_>, offset: usize) -> Vec<Node> {
    let mut around = view
        .tree
        .element_at(offset)
        .into_iter()
        .flat_map(|element| element.ancestors());
    let found = around.find_map(|element| {
        let ends = || {
            view.model
                .arc_of(element.id())
                .map(|arc| <[Node; 2]>::from(arc.ends()).to_vec())
        };
        view.model
            .node_of(element.id())
            .map(|node| vec![node])
            .or_else(ends)
    });
    found.unwrap_or_default()
}

pub(super) fn ids(
    view: NetView<'_>,
    nodes: impl IntoIterator<Item = impl Into<Node>>,
) -> Vec<String> {
    nodes
        .into_iter()
        .map(|node| view.names.id(node).into_owned())
        .collect()
}

/// The places and the transitions of the node's cluster.
pub(super) fn cluster_of(net: &Net, node: Node) -> impl Iterator<Item = Node> {
    let (clusters, cluster) = (net.clusters(), net.clusters().of(node));
    let places = clusters
        .places(cluster)
        .iter()
        .map(|&place| Node::from(place));
    places.chain(
        clusters
            .transitions(cluster)
            .iter()
            .map(|&transition| transition.into()),
    )
}
