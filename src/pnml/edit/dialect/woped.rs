//! WoPeD saves the corner of a node, and draws names and triggers at absolute positions.

use super::{ArcParts, Dialect, NodeParts, bare_arc, no_such_kind, text_label};
use crate::pnml::Point;
use crate::pnml::edit::LineKind;
use crate::pnml::edit::graphics::{point_tag, shifted};
use crate::pnml::edit::tag::Tag;
use crate::xml::Element;

const NODE_SIZE: f64 = 40.0;

pub(super) struct Woped;

fn is_its_data(element: Element<'_>) -> bool {
    element.value("tool").as_deref() == Some("WoPeD")
}

pub(super) fn wrote(net: Element<'_>) -> bool {
    net.children().any(is_its_data)
}

impl Dialect for Woped {
    fn node_offset(&self) -> f64 {
        NODE_SIZE / 2.0
    }

    fn is_explicit(&self) -> bool {
        true
    }

    fn node(&self, node: &NodeParts<'_>) -> Tag {
        let corner = node.position.unwrap_or(Point { x: 0.0, y: 0.0 });
        let below =
            Tag::new("graphics").child(point_tag("offset", shifted(corner, 0.0, NODE_SIZE)));
        let size = Point {
            x: NODE_SIZE,
            y: NODE_SIZE,
        };
        let graphics = Tag::new("graphics")
            .child(point_tag("position", corner))
            .child(point_tag("dimension", size));
        Tag::new(node.tag)
            .attribute("id", node.id)
            .child(text_label("name", node.name.unwrap_or(node.id)).child(below))
            .child(graphics)
    }

    fn arc(&self, arc: &ArcParts<'_>) -> Tag {
        bare_arc(arc)
            .child(text_label("inscription", "1"))
            .child(Tag::new("graphics"))
    }

    fn kind_name(&self, kind: LineKind) -> Result<&'static str, String> {
        match kind {
            LineKind::Normal => Ok("normal"),
            _ => Err(no_such_kind("WoPeD")),
        }
    }

    fn attached_points<'t>(&self, node: Element<'t>) -> Vec<Element<'t>> {
        let labels = node
            .children()
            .filter(|label| label.name() == "name" || is_its_data(*label));
        labels
            .flat_map(Element::descendants)
            .filter(|point| matches!(point.name(), "offset" | "position"))
            .collect()
    }
}
