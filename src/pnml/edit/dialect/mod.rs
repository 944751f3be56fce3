//! How each tool writes what is new in a file. What is there already is changed where it stands.

mod dpn_verifier;
mod pipe;
mod tapaal;
mod woped;

use super::LineKind;
use super::graphics::point_tag;
use super::pen::Pen;
use super::tag::Tag;
use crate::pnml::{Names, Point, label};
use crate::xml::Element;

pub(super) struct NodeParts<'a> {
    /// The name of its element.
    pub(super) tag: &'a str,
    pub(super) id: &'a str,
    pub(super) name: Option<&'a str>,
    /// As the file is to have it.
    pub(super) position: Option<Point>,
    /// Another node of the same kind.
    pub(super) like: Option<Element<'a>>,
}

pub(super) struct ArcParts<'a> {
    pub(super) id: &'a str,
    pub(super) source: &'a str,
    pub(super) target: &'a str,
    /// Whether it leads from a place to a transition.
    pub(super) is_input: bool,
    /// The centers of its source and its target.
    pub(super) ends: [Point; 2],
    /// Another arc.
    pub(super) like: Option<Element<'a>>,
}

/// The defaults are standard PNML, with the additions that ProM and pm4py share.
pub(super) trait Dialect {
    /// What to add to the position of a node to get its center.
    fn node_offset(&self) -> f64 {
        0.0
    }

    /// Whether the tool expects a name and a position on each node, and writes default values.
    fn is_explicit(&self) -> bool {
        false
    }

    fn node(&self, node: &NodeParts<'_>) -> Tag {
        let graphics = node.position.map(|position| {
            let size = node
                .like
                .and_then(|like| like.child("graphics")?.child("dimension"));
            Tag::new("graphics")
                .child(point_tag("position", position))
                .children(size.map(Tag::copy_of))
        });
        Tag::new(node.tag)
            .attribute("id", node.id)
            .children(node.name.map(|name| text_label("name", name)))
            .children(graphics)
    }

    /// A plain arc of weight 1.
    fn arc(&self, arc: &ArcParts<'_>) -> Tag {
        let says = |name| arc.like.and_then(|like| like.child(name)).map(label::text);
        let mut tag = bare_arc(arc);
        if arc
            .like
            .is_some_and(|like| like.attribute("type").is_some())
        {
            tag = tag.attribute("type", "normal");
        }
        // ProM and DPN Verifier name an arc after its weight.
        if says("name").is_some_and(|name| name == "1") {
            tag = tag.child(text_label("name", "1"));
        }
        if says("arctype").is_some_and(|kind| kind == "normal") {
            tag = tag.child(text_label("arctype", "normal"));
        }
        tag
    }

    /// Adds a label that the owner lacks, given by its name in ProM's files.
    fn add_label<'t>(&self, pen: &mut Pen<'t>, owner: Element<'t>, name: &str, value: &str) {
        add_text_label(pen, owner, name, value);
    }

    /// What the tool calls an arc of this kind from a place to a transition.
    fn kind_name(&self, kind: LineKind) -> Result<&'static str, String> {
        Ok(kind.name())
    }

    /// Whether the tool could open a node with this name, among nodes with those others.
    fn check_name(&self, _name: &str, _is_taken: &dyn Fn(&str) -> bool) -> Result<(), String> {
        Ok(())
    }

    /// Whether the tool can open a file that has more pages.
    fn has_pages(&self) -> bool {
        !self.is_explicit()
    }

    /// Whether the final marking stands on the places, and not in a list.
    fn marks_final_places(&self) -> bool {
        false
    }

    /// The elements for the whole way of an arc, ends included, if the tool writes that.
    fn path(&self, _points: &[Point]) -> Option<Vec<Tag>> {
        None
    }

    /// The points in a node's labels that must move with it.
    fn attached_points<'t>(&self, _node: Element<'t>) -> Vec<Element<'t>> {
        Vec::new()
    }
}

struct Standard;

impl Dialect for Standard {}

pub(super) fn of<'t>(
    net: Element<'t>,
    nodes: impl Iterator<Item = Element<'t>> + Clone,
) -> &'static dyn Dialect {
    if woped::wrote(net) {
        &woped::Woped
    } else if tapaal::wrote(net, nodes.clone()) {
        &tapaal::Tapaal
    } else if pipe::wrote(net, nodes.clone()) {
        &pipe::Pipe
    } else if dpn_verifier::wrote(nodes) {
        &dpn_verifier::DpnVerifier
    } else {
        &Standard
    }
}

/// The net's dialect, if its tool cannot open a node or an arc in standard markup.
pub(super) fn nonstandard(names: Names<'_>) -> Option<&'static dyn Dialect> {
    let places = names.model.net.places().map(|place| names.element(place));
    tapaal::wrote(names.net_element(), places).then_some(&tapaal::Tapaal)
}

/// What to add to the position of a node of this net to get its center.
pub(crate) fn node_offset(names: Names<'_>) -> f64 {
    of(names.net_element(), std::iter::empty()).node_offset()
}

pub(super) fn text_label(name: &str, value: &str) -> Tag {
    Tag::new(name).child(Tag::new("text").text(value))
}

fn add_text_label<'t>(pen: &mut Pen<'t>, owner: Element<'t>, name: &str, value: &str) {
    match name {
        "name" => pen.add_first(owner, text_label(name, value)),
        _ => pen.add_label(owner, text_label(name, value)),
    }
}

fn bare_arc(arc: &ArcParts<'_>) -> Tag {
    Tag::new("arc")
        .attribute("id", arc.id)
        .attribute("source", arc.source)
        .attribute("target", arc.target)
}

fn no_such_kind(tool: &str) -> String {
    format!("{tool} has no arcs of that kind, and would misread the file")
}
