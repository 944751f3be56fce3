//! What nodes are called and where they are drawn, read from the tree when it is asked for.

use std::borrow::Cow;
use std::sync::OnceLock;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::dialects::{prom, tapaal, woped};
use super::nodes::qualified_id;
use super::{Anchor, Model, label};
use crate::base::abbreviation::{Abbreviations, is_long};
use crate::net::Node;
use crate::xml::{Element, Span, Tree};

/// In the file's own units.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize, JsonSchema)]
pub(crate) struct Point {
    pub(crate) x: f64,
    pub(crate) y: f64,
}

/// Short forms are worked out again after each edit, which would hold up a net of more nodes.
const MOST_ABBREVIATED: usize = 50_000;

/// The short forms of a net's long names, for one version of the text.
#[derive(Debug, Default)]
pub(crate) struct ShortForms {
    labels: OnceLock<Abbreviations>,
    ids: OnceLock<Abbreviations>,
}

/// A model together with the tree that it was read from.
#[derive(Clone, Copy)]
pub(crate) struct Names<'a> {
    pub(crate) tree: &'a Tree,
    pub(crate) model: &'a Model,
    /// Without them, the short form of a name is the whole name.
    pub(crate) short_forms: Option<&'a ShortForms>,
}

impl<'a> Names<'a> {
    pub(crate) fn element(self, node: impl Into<Node>) -> Element<'a> {
        self.tree.element(self.model.element_of(node))
    }

    /// The id of the node. Where two components use one id, each is `Component.id`.
    pub(crate) fn id(self, node: impl Into<Node>) -> Cow<'a, str> {
        let element = self.element(node);
        let id = element.value("id").unwrap_or_default();
        if self
            .model
            .clashing_ids
            .binary_search(&element.id())
            .is_err()
        {
            return id;
        }
        let component = element.ancestors().find(|above| above.name() == "net");
        qualified_id(component.unwrap_or(element), &id).into()
    }

    /// The span of the node's id.
    pub(crate) fn span(self, node: impl Into<Node>) -> Span {
        Anchor::Element(self.model.element_of(node)).span(self.tree)
    }

    pub(crate) fn name(self, node: impl Into<Node>) -> Option<Cow<'a, str>> {
        label::find(self.element(node), &["name"]).map(|label| label.text)
    }

    /// The id of the WoPeD operator that the node is a part of.
    pub(crate) fn operator(self, node: impl Into<Node>) -> Option<Cow<'a, str>> {
        woped::operator(self.element(node))
    }

    /// What the modeler calls the node: its name, or else its operator, or else its id.
    pub(crate) fn label(self, node: impl Into<Node>) -> Cow<'a, str> {
        let node = node.into();
        self.name(node)
            .or_else(|| self.operator(node))
            .unwrap_or_else(|| self.id(node))
    }

    /// The label for messages, titles and captions. Of a long one, it has only what tells it from
    /// the other labels of the net.
    pub(crate) fn short_label(self, node: impl Into<Node>) -> Cow<'a, str> {
        let table = self.short_forms.map(|forms| &forms.labels);
        self.shortened(node.into(), table, |node| self.label(node))
    }

    /// The id, shortened like [`Self::short_label`].
    pub(crate) fn short_id(self, node: impl Into<Node>) -> Cow<'a, str> {
        let table = self.short_forms.map(|forms| &forms.ids);
        self.shortened(node.into(), table, |node| self.id(node))
    }

    fn shortened(
        self,
        node: Node,
        table: Option<&'a OnceLock<Abbreviations>>,
        text_of: impl Fn(Node) -> Cow<'a, str>,
    ) -> Cow<'a, str> {
        let (text, net) = (text_of(node), &self.model.net);
        let is_small = net.place_count() + net.transition_count() <= MOST_ABBREVIATED;
        let Some(table) = table.filter(|_| is_small && is_long(&text)) else {
            return text;
        };
        let table = table.get_or_init(|| {
            let places = net.places().map(Node::from);
            let nodes = places.chain(net.transitions().map(Node::from));
            let all: Vec<Cow<'_, str>> = nodes.map(text_of).collect();
            Abbreviations::new(all.iter().map(|text| &**text))
        });
        table.get(&text).map_or(text, Cow::Borrowed)
    }

    /// Whether the node is a transition that stands for no activity.
    pub(crate) fn is_silent(self, node: impl Into<Node>) -> bool {
        prom::is_silent(self.element(node))
    }

    pub(crate) fn position(self, node: impl Into<Node>) -> Option<Point> {
        let element = self.element(node);
        let point = |holder: Element<'_>, x: &str, y: &str| {
            let number = |name: &str| {
                holder
                    .value(name)?
                    .trim()
                    .parse::<f64>()
                    .ok()
                    .filter(|number| number.is_finite())
            };
            Some(Point {
                x: number(x)?,
                y: number(y)?,
            })
        };
        let drawn = element
            .child("graphics")
            .and_then(|graphics| point(graphics.child("position")?, "x", "y"));
        let [x, y] = tapaal::POSITION;
        drawn.or_else(|| point(element, x, y))
    }

    pub(crate) fn net_element(self) -> Element<'a> {
        self.tree.element(self.model.element)
    }

    /// The `<net>` elements that hold the net: just [`Self::net_element`], unless it is made of
    /// components.
    pub(crate) fn components(self) -> impl Iterator<Item = Element<'a>> + Clone {
        let components = self.model.components.iter();
        components.map(move |&net| self.tree.element(net))
    }

    pub(crate) fn net_id(self) -> Option<Cow<'a, str>> {
        self.net_element().value("id")
    }

    /// The span of the net's id.
    pub(crate) fn net_span(self) -> Span {
        Anchor::Element(self.model.element).span(self.tree)
    }
}
