//! What a file says about a node beyond the net, and would lose if the node were replaced.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use super::{labels, scope_of};
use crate::base::message::quoted;
use crate::net::{Node, PlaceId};
use crate::pnml::notation::{TOOL, Text};
use crate::pnml::{Names, holds_ids};
use crate::xml::{Element, ElementId};

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) enum Obstacle {
    Label(String),
    ArcLabel(String),
    /// The transition has an arc with a place that has a capacity.
    Capacity(PlaceId),
    InitialToken,
    FinalToken,
    /// Another tool's data, in an element of this name, holds the node's id.
    Mentioned(String),
    /// The place joins a subprocess to the net around it.
    Boundary,
    /// The transition would be fused with one that is not in the same subprocess.
    OtherSubprocess,
    /// Other parts of the node's WoPeD operator would stay.
    Operator,
}

impl Obstacle {
    /// A clause that starts in lower case.
    pub(crate) fn reason(&self, names: Names<'_>, node: Node) -> String {
        let node = quoted(&names.short_label(node));
        match self {
            Obstacle::Label(label) => format!(
                "{node} has the label {}, which would be lost",
                quoted(label)
            ),
            Obstacle::ArcLabel(label) => {
                format!(
                    "an arc of {node} has the label {}, which would be lost",
                    quoted(label)
                )
            }
            Obstacle::Capacity(place) => format!(
                "{node} is bound by the capacity of {}",
                quoted(&names.short_label(*place))
            ),
            Obstacle::InitialToken => format!("{node} has an initial token, which would be lost"),
            Obstacle::FinalToken => {
                format!("a final marking has a token on {node}, which would be lost")
            }
            Obstacle::Mentioned(element) => {
                format!(
                    "another tool's {} refers to {node}",
                    quoted(&format!("<{element}>"))
                )
            }
            Obstacle::Boundary => format!("{node} joins a subprocess to the net around it"),
            Obstacle::OtherSubprocess => {
                format!("{node} would be fused across the border of a subprocess")
            }
            Obstacle::Operator => {
                format!("{node} is a WoPeD operator, of which only a part would be left")
            }
        }
    }
}

/// Whether the net is in standard high-level PNML, which cannot hold a composed transformer.
pub(crate) fn is_high_level(names: Names<'_>) -> bool {
    names
        .model
        .notation
        .texts()
        .any(|(_, text)| matches!(text, Text::Translated(..)))
        || names.model.arcs.iter().any(|arc| {
            names
                .tree
                .element(arc.element)
                .child("hlinscription")
                .is_some()
        })
}

pub(crate) struct Obstacles<'t> {
    names: Names<'t>,
    by_node: FxHashMap<Node, Obstacle>,
    /// The nodes of each WoPeD operator that is saved as more than one.
    pub(crate) operators: Vec<Vec<Node>>,
}

impl<'t> Obstacles<'t> {
    pub(crate) fn new(names: Names<'t>) -> Self {
        let (Names { tree, model, .. }, net) = (names, &names.model.net);
        let mut obstacles = Self {
            names,
            by_node: FxHashMap::default(),
            operators: Vec::new(),
        };
        let nodes = net
            .places()
            .map(Node::from)
            .chain(net.transitions().map(Node::from));
        let elements = nodes
            .clone()
            .map(|node| (model.element_of(node), node))
            .chain(model.aliases.iter().copied());
        for (id, node) in elements.clone() {
            let element = tree.element(id);
            if element.name() == "place" && id != model.element_of(node) {
                obstacles.add(node, Obstacle::Boundary);
            }
            let Some(label) = labels::first_that_matters(element) else {
                continue;
            };
            obstacles.add(node, Obstacle::Label(label));
            if let Node::Place(place) = node
                && labels::has_capacity(element)
            {
                for arc in net.producers(place).iter().chain(net.consumers(place)) {
                    obstacles.add(arc.transition, Obstacle::Capacity(place));
                }
            }
        }
        for written in &model.arcs {
            if let Some(label) = labels::first_that_matters(tree.element(written.element)) {
                obstacles.add(written.arc.transition, Obstacle::ArcLabel(label));
            }
        }
        model
            .initial_marking
            .iter()
            .for_each(|tokens| obstacles.add(tokens.place, Obstacle::InitialToken));
        model
            .final_markings
            .iter()
            .flatten()
            .for_each(|tokens| obstacles.add(tokens.place, Obstacle::FinalToken));
        obstacles.find_mentions(elements);

        let mut parts: Vec<_> = nodes
            .filter_map(|node| Some((names.operator(node)?, node)))
            .collect();
        parts.sort();
        let operators = parts
            .chunk_by(|a, b| a.0 == b.0)
            .filter(|parts| parts.len() > 1);
        obstacles.operators = operators
            .map(|parts| parts.iter().map(|&(_, node)| node).collect())
            .collect();
        obstacles
    }

    fn add(&mut self, node: impl Into<Node>, obstacle: Obstacle) {
        self.by_node.entry(node.into()).or_insert(obstacle);
    }

    /// Looks for ids in what other tools keep, such as units or recorded runs.
    fn find_mentions(&mut self, nodes: impl Iterator<Item = (ElementId, Node)>) {
        let (tree, net) = (self.names.tree, self.names.net_element());
        let mut open: Vec<Element<'t>> = net
            .following_siblings()
            .take_while(|next| next.name() != "net")
            .collect();
        open.push(net);
        let mut foreign: Vec<Element<'t>> = Vec::new();
        while let Some(element) = open.pop() {
            match element.name() {
                "net" | "page" => open.extend(element.children()),
                "place" | "transition" | "referencePlace" | "referenceTransition" | "arc" => {
                    open.extend(
                        element
                            .children()
                            .filter(|label| labels::is_of_unknown_tool(*label)),
                    );
                }
                "name" | "graphics" => {}
                name if name.ends_with("Arc") || name.eq_ignore_ascii_case("finalmarkings") => {}
                "toolspecific" if element.value("tool").as_deref() == Some(TOOL) => {}
                _ => foreign.extend(element.descendants().chain([element])),
            }
        }
        if foreign.is_empty() {
            return;
        }
        let by_id: FxHashMap<Cow<'t, str>, Node> = nodes
            .filter_map(|(element, node)| Some((tree.element(element).value("id")?, node)))
            .collect();
        for element in foreign {
            let text = element.text();
            let words = text
                .split_whitespace()
                .chain([&*text])
                .map(|word| (element.name(), Cow::from(word)));
            let values = element
                .attributes()
                .map(|attribute| (attribute.name(), attribute.value()));
            for (holder, word) in words.chain(values) {
                // A number is an id only where its holder says so.
                let is_number = word.parse::<u64>().is_ok() && !holds_ids(holder);
                if let Some(&node) = by_id.get(&word).filter(|_| !is_number) {
                    self.add(node, Obstacle::Mentioned(element.name().to_owned()));
                }
            }
        }
    }

    /// What keeps a place from being removed, or a transition from being replaced or copied.
    pub(crate) fn at(&self, node: impl Into<Node>) -> Option<&Obstacle> {
        self.by_node.get(&node.into())
    }

    /// Equal for the nodes of one subprocess, and for those outside all of them.
    pub(crate) fn subprocess_of(&self, node: impl Into<Node>) -> ElementId {
        scope_of(self.names.element(node)).id()
    }
}
