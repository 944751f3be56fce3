//! PIPE writes `<value>` for `<text>`, every default, and the whole way of an arc.

use super::{ArcParts, Dialect, NodeParts, bare_arc, no_such_kind};
use crate::pnml::edit::LineKind;
use crate::pnml::edit::graphics::{PATH_OFFSET, point_tag};
use crate::pnml::edit::pen::Pen;
use crate::pnml::edit::tag::Tag;
use crate::pnml::{Point, label};
use crate::xml::Element;

const PLACE_DEFAULTS: &[(&str, &str)] = &[("capacity", "0")];
const TRANSITION_DEFAULTS: &[(&str, &str)] = &[
    ("orientation", "0"),
    ("rate", "1.0"),
    ("timed", "false"),
    ("infiniteServer", "false"),
    ("priority", "1"),
];

pub(super) struct Pipe;

pub(super) fn wrote<'t>(net: Element<'t>, mut nodes: impl Iterator<Item = Element<'t>>) -> bool {
    let has_value = |node: Element<'_>| {
        node.child("name")
            .and_then(|name| name.child("value"))
            .is_some()
    };
    nodes
        .next()
        .map_or_else(|| net.child("token").is_some(), has_value)
}

fn value_label(name: &str, value: &str) -> Tag {
    Tag::new(name).child(Tag::new("value").text(value))
}

/// A label whose text is drawn at its node.
fn drawn_label(name: &str, value: &str) -> Tag {
    let offset = point_tag("offset", Point { x: 0.0, y: 0.0 });
    value_label(name, value).child(Tag::new("graphics").child(offset))
}

/// A number of tokens, with its class if `like` names one in the same label.
fn count(like: Option<Element<'_>>, name: &'static str, count: &str) -> String {
    let written = like.and_then(|like| label::find(like, &[name]));
    match written
        .as_ref()
        .and_then(|label| label.text.split_once(','))
    {
        Some((class, _)) => format!("{class},{count}"),
        None => count.to_owned(),
    }
}

impl Dialect for Pipe {
    fn is_explicit(&self) -> bool {
        true
    }

    fn node(&self, node: &NodeParts<'_>) -> Tag {
        let position = node
            .position
            .map(|position| point_tag("position", position));
        let tag = Tag::new(node.tag)
            .attribute("id", node.id)
            .child(Tag::new("graphics").children(position))
            .child(drawn_label("name", node.name.unwrap_or(node.id)));
        let (tag, defaults) = if node.tag == "place" {
            let empty = count(node.like, "initialMarking", "0");
            (
                tag.child(drawn_label("initialMarking", &empty)),
                PLACE_DEFAULTS,
            )
        } else {
            (tag, TRANSITION_DEFAULTS)
        };
        // Older versions know fewer labels.
        let known = defaults
            .iter()
            .filter(|(name, _)| node.like.is_none_or(|like| like.child(name).is_some()));
        tag.children(known.map(|(name, value)| value_label(name, value)))
    }

    fn arc(&self, arc: &ArcParts<'_>) -> Tag {
        let weight = value_label("inscription", &count(arc.like, "inscription", "1"));
        bare_arc(arc)
            .child(Tag::new("graphics"))
            .child(weight.child(Tag::new("graphics")))
            .children(self.path(&arc.ends).into_iter().flatten())
            .child(Tag::new("type").attribute("value", "normal"))
    }

    fn add_label<'t>(&self, pen: &mut Pen<'t>, owner: Element<'t>, name: &str, value: &str) {
        let label = match name {
            "arctype" => Tag::new("type").attribute("value", value),
            _ => drawn_label(name, value),
        };
        pen.add_label(owner, label);
    }

    fn kind_name(&self, kind: LineKind) -> Result<&'static str, String> {
        match kind {
            LineKind::Normal => Ok("normal"),
            LineKind::Inhibitor => Ok("inhibitor"),
            LineKind::Read | LineKind::Reset => Err(no_such_kind("PIPE")),
        }
    }

    fn path(&self, points: &[Point]) -> Option<Vec<Tag>> {
        let stop = |(index, point): (usize, &Point)| {
            Tag::new("arcpath")
                .attribute("id", format!("{index:03}"))
                .attribute("x", (point.x + PATH_OFFSET).round())
                .attribute("y", (point.y + PATH_OFFSET).round())
                .attribute("curvePoint", false)
        };
        Some(points.iter().enumerate().map(stop).collect())
    }
}
