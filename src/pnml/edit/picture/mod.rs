//! A net as its author drew it: on pages, with a WoPeD operator or a subprocess as one node.
//!
//! Unlike the model, a picture keeps what is half done, such as an arc to an unknown node.

mod operator;
mod walk;

use std::borrow::Cow;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

pub(crate) use operator::Operator;

use super::dialect::Dialect;
use super::{LineKind, graphics};
use crate::base::message::quoted;
use crate::net::Node;
use crate::pnml::{Names, Point, dialects, label};
use crate::xml::{Element, ElementId};

pub(crate) struct Picture<'t> {
    pub(crate) names: Names<'t>,
    /// Never empty. A page comes after the one that it is in.
    pub(crate) pages: Vec<Page<'t>>,
    pub(crate) shapes: Vec<Shape<'t>>,
    pub(crate) lines: Vec<Line<'t>>,
    pub(crate) is_high_level: bool,
    pub(super) dialect: &'static dyn Dialect,
    /// Each arc element with its page, also those inside an operator.
    pub(super) arcs: Vec<(Element<'t>, usize)>,
    /// A place next to a subprocess has a shape on each of the two pages.
    shapes_by_id: FxHashMap<String, SmallVec<[usize; 1]>>,
    lines_by_id: FxHashMap<String, usize>,
}

pub(crate) struct Page<'t> {
    /// Unique. Empty for a net that holds its nodes directly.
    pub(crate) id: String,
    pub(crate) parent: Option<usize>,
    pub(crate) element: Element<'t>,
    /// The parent of its nodes. On the page of a subprocess, that is a `<net>`.
    pub(super) holder: Element<'t>,
}

/// A node as it is drawn.
pub(crate) struct Shape<'t> {
    pub(crate) id: String,
    pub(crate) is_place: bool,
    pub(crate) page: usize,
    /// The one that has its name and position.
    pub(crate) element: Element<'t>,
    /// All its elements. Only an operator has several.
    pub(crate) parts: Vec<Element<'t>>,
    pub(crate) operator: Option<Operator>,
    /// The page of a subprocess.
    pub(crate) opens: Option<usize>,
}

/// An arc as it is drawn.
pub(crate) struct Line<'t> {
    /// The arc's id, or one made from its ends if that is missing or not unique.
    pub(crate) id: String,
    /// The ids of shapes, or ids that no node has.
    pub(crate) source: String,
    pub(crate) target: String,
    pub(crate) page: usize,
    /// Several if the parts of an operator share the arc.
    pub(crate) elements: Vec<Element<'t>>,
    pub(crate) kind: LineKind,
    pub(crate) weight: u32,
}

/// The value of an attribute that names a node. Empty if it is missing.
pub(super) fn id_in<'t>(element: Element<'t>, attribute: &str) -> Cow<'t, str> {
    element.value(attribute).unwrap_or_default()
}

pub(super) fn name_of(element: Element<'_>) -> Option<Cow<'_, str>> {
    label::find(element, &["name"]).map(|label| label.text)
}

/// The kind and the weight of an arc, even of one that is no part of the net.
pub(super) fn effect_of(names: Names<'_>, arc: Element<'_>) -> (LineKind, u32) {
    let written = || dialects::count(&label::find(arc, &["weight", "inscription"])?.text);
    match names.model.arc_of(arc.id()) {
        Some(read) => (read.kind.into(), read.weight),
        None => (LineKind::Normal, written().unwrap_or(1)),
    }
}

/// The elements that stand for two arcs, such as Renew's arcs that lead both ways.
fn double_arcs(names: Names<'_>) -> impl Iterator<Item = ElementId> {
    let pairs = names.model.arcs.windows(2);
    pairs
        .filter(|pair| pair[0].element == pair[1].element)
        .map(|pair| pair[0].element)
}

/// The id of an arc that has none of its own.
pub(crate) fn id_from_ends(source: &str, target: &str) -> String {
    format!("{source} -> {target}")
}

impl<'t> Page<'t> {
    pub(crate) fn label(&self) -> Cow<'t, str> {
        name_of(self.element).unwrap_or_else(|| id_in(self.element, "id"))
    }
}

impl<'t> Shape<'t> {
    pub(crate) fn name(&self) -> Option<Cow<'t, str>> {
        name_of(self.element)
    }

    /// Its name or else its id, for a message.
    pub(crate) fn quoted(&self) -> String {
        quoted(&self.name().unwrap_or(self.id.as_str().into()))
    }

    pub(crate) fn is_reference(&self) -> bool {
        self.element.name().starts_with("reference")
    }

    /// Whether it is an operator that does not fire as one plain transition.
    pub(crate) fn is_compound(&self) -> bool {
        let chooses = |operator: Operator| operator.chooses(true) || operator.chooses(false);
        self.parts.len() > 1 || self.operator.is_some_and(chooses)
    }
}

impl Line<'_> {
    pub(crate) fn is_plain(&self) -> bool {
        self.kind == LineKind::Normal && self.weight == 1
    }
}

impl<'t> Picture<'t> {
    /// The shapes with this id, or with a part that has it.
    pub(crate) fn shapes_called(&self, id: &str) -> impl Iterator<Item = &Shape<'t>> + use<'_, 't> {
        let found = self.shapes_by_id.get(id).into_iter().flatten();
        found.map(|&index| &self.shapes[index])
    }

    /// The one on this page, if there is a choice.
    pub(crate) fn shape_on(&self, id: &str, page: Option<usize>) -> Option<&Shape<'t>> {
        let on_page = self
            .shapes_called(id)
            .find(|shape| Some(shape.page) == page);
        on_page.or_else(|| self.shapes_called(id).next())
    }

    pub(crate) fn shape(&self, id: &str) -> Result<&Shape<'t>, String> {
        let mut shapes = self.shapes_called(id);
        let first = shapes.next();
        let first = first.ok_or_else(|| format!("there is no node with the id {}", quoted(id)))?;
        let is_copy =
            |other: &Shape<'t>| other.is_place && first.is_place && other.page != first.page;
        if shapes.all(is_copy) {
            Ok(first)
        } else {
            Err(format!(
                "two nodes have the id {}; give one another id in the text",
                quoted(id)
            ))
        }
    }

    /// Like [`Self::shape`], but one part cannot stand for a whole operator.
    pub(crate) fn whole_shape(&self, id: &str) -> Result<&Shape<'t>, String> {
        let shape = self.shape(id)?;
        if shape.id != id && shape.is_compound() {
            let (part, whole) = (quoted(id), quoted(&shape.id));
            return Err(format!(
                "{part} is only a part of the WoPeD operator {whole}"
            ));
        }
        Ok(shape)
    }

    pub(crate) fn line(&self, id: &str) -> Result<&Line<'t>, String> {
        let found = self.lines_by_id.get(id).map(|&index| &self.lines[index]);
        let has_those_ends = |line: &&Line<'t>| id_from_ends(&line.source, &line.target) == id;
        found
            .or_else(|| self.lines.iter().find(has_those_ends))
            .ok_or_else(|| {
                format!(
                    "there is no arc with the id {}, or more than one",
                    quoted(id)
                )
            })
    }

    pub(crate) fn lines_into(&self, id: &str) -> Vec<&Line<'t>> {
        self.lines.iter().filter(|line| line.target == id).collect()
    }

    pub(crate) fn lines_out_of(&self, id: &str) -> Vec<&Line<'t>> {
        self.lines.iter().filter(|line| line.source == id).collect()
    }

    /// The empty id means the first page that has nodes.
    pub(crate) fn page(&self, id: &str) -> Result<usize, String> {
        let found = self.pages.iter().position(|page| page.id == id);
        let first = || {
            self.shapes
                .iter()
                .map(|shape| shape.page)
                .min()
                .unwrap_or(0)
        };
        found
            .or_else(|| id.is_empty().then(first))
            .ok_or_else(|| format!("there is no page with the id {}", quoted(id)))
    }

    /// Whether `page` is `outer`, or lies within it.
    pub(crate) fn is_within(&self, page: usize, outer: usize) -> bool {
        std::iter::successors(Some(page), |&page| self.pages[page].parent).any(|page| page == outer)
    }

    /// The node of the net that the shape is, or refers to. `None` for a subprocess.
    pub(crate) fn node(&self, shape: &Shape<'t>) -> Option<Node> {
        self.names.model.node_of(shape.element.id())
    }

    /// The nodes of the net that the shape's parts are, or refer to.
    pub(crate) fn nodes(&self, shape: &Shape<'t>) -> impl Iterator<Item = Node> {
        shape
            .parts
            .iter()
            .filter_map(|part| self.names.model.node_of(part.id()))
    }

    pub(crate) fn center(&self, shape: &Shape<'t>) -> Option<Point> {
        let offset = self.dialect.node_offset();
        graphics::position(shape.element).map(|at| graphics::shifted(at, offset, offset))
    }

    pub(crate) fn bends(&self, line: &Line<'t>) -> Vec<Point> {
        graphics::bends(line.elements[0])
    }

    /// Why the net cannot be edited at all.
    pub(crate) fn read_only(&self) -> Option<&'static str> {
        let is_shared = |element: Element<'_>| element.name().starts_with("shared-");
        let mut roots = self.names.tree.roots();
        if self.names.tree.is_broken() {
            Some("the XML has an error; correct it in the text first")
        } else if roots.any(|root| root.children().any(is_shared)) {
            Some("this TAPAAL net has shared nodes, and can only be edited as text")
        } else if self.arcs.iter().any(|(arc, _)| arc.name() != "arc")
            || double_arcs(self.names).next().is_some()
        {
            Some("this file has its own kinds of arcs, and can only be edited as text")
        } else {
            None
        }
    }

    /// Refuses a change that would need a sort or an inscription.
    pub(crate) fn check_is_plain(&self) -> Result<(), String> {
        if self.is_high_level {
            let reason = "in a net with high-level labels, the diagram can only move, rename and \
                remove; make other changes in the text";
            return Err(reason.to_owned());
        }
        Ok(())
    }
}
