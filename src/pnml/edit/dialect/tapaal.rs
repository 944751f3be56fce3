//! TAPAAL's own format has attributes for labels, and a time interval on each input arc.

use super::{ArcParts, Dialect, NodeParts, add_text_label, bare_arc, no_such_kind};
use crate::base::message::quoted;
use crate::pnml::Point;
use crate::pnml::edit::LineKind;
use crate::pnml::edit::graphics::PATH_OFFSET;
use crate::pnml::edit::pen::Pen;
use crate::pnml::edit::tag::Tag;
use crate::xml::Element;

pub(super) struct Tapaal;

pub(super) fn wrote<'t>(net: Element<'t>, mut nodes: impl Iterator<Item = Element<'t>>) -> bool {
    net.attribute("active").is_some()
        || nodes
            .next()
            .is_some_and(|node| node.attribute("positionX").is_some())
}

impl Dialect for Tapaal {
    fn is_explicit(&self) -> bool {
        true
    }

    fn node(&self, node: &NodeParts<'_>) -> Tag {
        let position = node.position.unwrap_or(Point { x: 0.0, y: 0.0 });
        let tag = Tag::new(node.tag)
            .attribute("displayName", true)
            .attribute("id", node.id)
            .attribute("name", node.name.unwrap_or(node.id))
            .attribute("nameOffsetX", 0)
            .attribute("nameOffsetY", 0)
            .attribute("positionX", position.x)
            .attribute("positionY", position.y);
        if node.tag == "place" {
            return tag
                .attribute("initialMarking", 0)
                .attribute("invariant", "< inf");
        }
        tag.attribute("angle", 0)
            .attribute("infiniteServer", false)
            .attribute("priority", 0)
            .attribute("urgent", false)
    }

    fn arc(&self, arc: &ArcParts<'_>) -> Tag {
        let (kind, inscription) = if arc.is_input {
            ("timed", "[0,inf)")
        } else {
            ("normal", "1")
        };
        bare_arc(arc)
            .attribute("inscription", inscription)
            .attribute("nameOffsetX", 0)
            .attribute("nameOffsetY", 0)
            .attribute("type", kind)
            .attribute("weight", 1)
            .children(self.path(&arc.ends).into_iter().flatten())
    }

    fn add_label<'t>(&self, pen: &mut Pen<'t>, owner: Element<'t>, name: &str, value: &str) {
        match name {
            "inscription" => pen.set_attribute(owner, "weight", value),
            "arctype" => pen.set_attribute(owner, "type", value),
            _ if owner.name() == "net" => add_text_label(pen, owner, name, value),
            _ => pen.set_attribute(owner, name, value),
        }
    }

    fn kind_name(&self, kind: LineKind) -> Result<&'static str, String> {
        match kind {
            LineKind::Normal => Ok("timed"),
            LineKind::Inhibitor => Ok("tapnInhibitor"),
            LineKind::Read | LineKind::Reset => Err(no_such_kind("TAPAAL")),
        }
    }

    fn check_name(&self, name: &str, is_taken: &dyn Fn(&str) -> bool) -> Result<(), String> {
        let is_allowed = |character: char| character.is_ascii_alphanumeric() || character == '_';
        if !name.chars().all(is_allowed) || name.starts_with(|first: char| first.is_ascii_digit()) {
            return Err(
                "a name in TAPAAL has only letters, digits and `_`, and no digit first".to_owned(),
            );
        }
        if is_taken(name) {
            return Err(format!(
                "TAPAAL needs unique names, and {} is in use",
                quoted(name)
            ));
        }
        Ok(())
    }

    fn path(&self, points: &[Point]) -> Option<Vec<Tag>> {
        let stop = |(index, point): (usize, &Point)| {
            Tag::new("arcpath")
                .attribute("arcPointType", false)
                .attribute("id", index)
                .attribute("xCoord", (point.x + PATH_OFFSET).round())
                .attribute("yCoord", (point.y + PATH_OFFSET).round())
        };
        Some(points.iter().enumerate().map(stop).collect())
    }
}
