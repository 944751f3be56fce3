//! What nodes are called and where they are drawn, read from the tree when it is asked for.

use std::borrow::Cow;

use super::{Anchor, Model, label};
use crate::net::Node;
use crate::xml::{Element, Span, Tree};

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Point {
    pub(crate) x: f64,
    pub(crate) y: f64,
}

/// A model together with the tree that it was read from.
#[derive(Clone, Copy)]
pub(crate) struct Names<'a> {
    pub(crate) tree: &'a Tree,
    pub(crate) model: &'a Model,
}

fn tool_data<'t>(element: Element<'t>) -> impl Iterator<Item = Element<'t>> {
    element
        .children()
        .filter(|child| child.name() == "toolspecific")
}

impl<'a> Names<'a> {
    pub(crate) fn element(self, node: impl Into<Node>) -> Element<'a> {
        self.tree.element(self.model.element_of(node))
    }

    pub(crate) fn id(self, node: impl Into<Node>) -> Cow<'a, str> {
        self.element(node).value("id").unwrap_or_default()
    }

    /// The span of the node's id.
    pub(crate) fn span(self, node: impl Into<Node>) -> Span {
        Anchor::Element(self.model.element_of(node)).span(self.tree)
    }

    pub(crate) fn name(self, node: impl Into<Node>) -> Option<Cow<'a, str>> {
        label::find(self.element(node), &["name"]).map(|label| label.text)
    }

    /// The id of the WoPeD operator that the node is a part of. WoPeD saves what the user drew as
    /// one XOR split or join as several transitions.
    pub(crate) fn operator(self, node: impl Into<Node>) -> Option<Cow<'a, str>> {
        tool_data(self.element(node)).find_map(|tool| tool.child("operator")?.value("id"))
    }

    /// What the modeller calls the node: its name, or else its operator, or else its id.
    pub(crate) fn label(self, node: impl Into<Node>) -> Cow<'a, str> {
        let node = node.into();
        self.name(node)
            .or_else(|| self.operator(node))
            .unwrap_or_else(|| self.id(node))
    }

    /// Whether the node is a transition that stands for no activity.
    pub(crate) fn is_silent(self, node: impl Into<Node>) -> bool {
        let element = self.element(node);
        let says_so = |tool: Element<'_>| {
            tool.value("activity")
                .is_some_and(|activity| activity.contains("$invisible$"))
                || tool.children().any(|entry| {
                    entry.value("key").as_deref() == Some("invisible") && entry.text() == "true"
                })
        };
        element.value("invisible").as_deref() == Some("true") || tool_data(element).any(says_so)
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
        drawn.or_else(|| point(element, "positionX", "positionY"))
    }

    pub(crate) fn net_element(self) -> Element<'a> {
        self.tree.element(self.model.element)
    }

    pub(crate) fn net_id(self) -> Option<Cow<'a, str>> {
        self.net_element().value("id")
    }

    /// The span of the net's id.
    pub(crate) fn net_span(self) -> Span {
        Anchor::Element(self.model.element).span(self.tree)
    }
}
