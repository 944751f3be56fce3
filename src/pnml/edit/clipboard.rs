//! Writes some nodes, and the arcs among them, as a PNML file of their own.

use rustc_hash::FxHashSet;

use super::LineKind;
use super::dialect::text_label;
use super::graphics::{self, point_tag, shifted};
use super::picture::{Picture, Shape, effect_of, id_in, name_of};
use super::silence::valid_mark;
use super::splice::Layout;
use super::tag::Tag;
use super::texts;
use crate::net::Node;
use crate::xml::Element;

/// The parts of an operator lie on top of each other. Their copies are this far apart.
const PART_DISTANCE: f64 = 50.0;

impl<'t> Picture<'t> {
    /// The text has these declarations, and no data of other tools.
    pub(crate) fn copy(&self, shapes: &[&Shape<'t>], declarations: &str) -> Result<String, String> {
        self.check_is_plain()?;
        let mut page = Tag::new("page").attribute("id", "copied-page");
        let mut ids = FxHashSet::default();
        for shape in shapes {
            for (index, &part) in shape.parts.iter().enumerate() {
                if ids.insert(id_in(part, "id")) {
                    page = page.child(self.node_copy(shape, part, index)?);
                }
            }
        }
        let is_inside = |&&(arc, page): &&(Element<'t>, usize)| {
            ["source", "target"]
                .iter()
                .all(|end| ids.contains(&id_in(arc, end)))
                && shapes.iter().any(|shape| shape.page == page)
        };
        for (index, &(arc, _)) in self.arcs.iter().filter(is_inside).enumerate() {
            page = page.child(self.arc_copy(arc, index));
        }
        let declarations = Some(declarations).filter(|text| !text.is_empty());
        let net = Tag::new("net")
            .attribute("id", "copied-net")
            .attribute("type", "http://www.pnml.org/version-2009/grammar/ptnet")
            .children(declarations.map(|text| self.notation(Tag::new("declarations").lines(text))))
            .child(page);
        let root = Tag::new("pnml")
            .attribute("xmlns", "http://www.pnml.org/version-2009/grammar/pnml")
            .child(net);
        let is_spread = |name: &str| {
            !matches!(
                name,
                "name" | "graphics" | "initialMarking" | "inscription" | "arctype"
            )
        };
        Ok(root.spread_where(&is_spread).write("", Layout::PLAIN, 0) + "\n")
    }

    fn notation(&self, holder: Tag) -> Tag {
        texts::tool_tag(texts::version(self.names).as_deref(), holder)
    }

    fn node_copy(&self, shape: &Shape<'t>, part: Element<'t>, index: usize) -> Result<Tag, String> {
        let names = self.names;
        let node = names
            .model
            .node_of(part.id())
            .filter(|_| shape.opens.is_none());
        let node = node.ok_or_else(|| {
            format!(
                "{} stands for other nodes; copy those instead",
                shape.quoted()
            )
        })?;
        let declared = names.element(node);
        let (notation, guard) = (texts::notation_of(declared), texts::guard_of(declared));
        if notation.starts_with('=') {
            return Err(format!(
                "{} was made by a reduction, and its term cannot be copied",
                shape.quoted()
            ));
        }
        let center = self
            .center(shape)
            .map(|center| shifted(center, 0.0, PART_DISTANCE * index as f64));
        let tokens = names
            .model
            .initial_marking
            .iter()
            .find(|tokens| Node::from(tokens.place) == node);
        let mut tag = Tag::new(declared.name())
            .attribute("id", id_in(part, "id"))
            .children(name_of(declared).map(|name| text_label("name", &name)))
            .children(
                center.map(|center| Tag::new("graphics").child(point_tag("position", center))),
            )
            .children(tokens.map(|tokens| text_label("initialMarking", &tokens.count.to_string())))
            .children(texts::variable_uses(declared).map(Tag::copy_of))
            .children(names.is_silent(node).then(valid_mark));
        if !guard.is_empty() {
            tag = tag.attribute("guard", guard);
        }
        if !notation.is_empty() {
            tag = tag.child(self.notation(Tag::new(texts::holder_name(declared)).lines(&notation)));
        }
        Ok(tag)
    }

    fn arc_copy(&self, arc: Element<'t>, index: usize) -> Tag {
        let (kind, weight) = effect_of(self.names, arc);
        let bends = graphics::bends(arc);
        let path =
            Tag::new("graphics").children(bends.iter().map(|&bend| point_tag("position", bend)));
        Tag::new("arc")
            .attribute("id", format!("copied-arc-{}", index + 1))
            .attribute("source", id_in(arc, "source"))
            .attribute("target", id_in(arc, "target"))
            .children((!bends.is_empty()).then_some(path))
            .children((weight != 1).then(|| text_label("inscription", &weight.to_string())))
            .children((kind != LineKind::Normal).then(|| text_label("arctype", kind.name())))
    }
}
