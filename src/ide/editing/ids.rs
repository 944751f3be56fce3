//! Where a net's XML declares and uses the ids of its nodes.
//!
//! This reads the tree, since the model leaves out the arcs and references that are still half
//! typed.

use std::borrow::Cow;

use super::components;
use super::markup::walk;
use crate::pnml::{is_arc_name, is_foreign};
use crate::snapshot::{NetView, Snapshot};
use crate::xml::{Attribute, Element};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Part {
    Net,
    Page,
    Place,
    Transition,
    ReferencePlace,
    ReferenceTransition,
    Arc,
    /// TAPAAL's arc from a place to a place, which names the transition between them.
    TransportArc,
    /// A place in a list of markings.
    MarkedPlace,
}

fn is_marking_list(element: Element<'_>) -> bool {
    let singular = element.name().trim_end_matches('s');
    singular.eq_ignore_ascii_case("finalmarking") || singular.eq_ignore_ascii_case("initialmarking")
}

/// A list of one marking may hold the places itself.
fn is_marking(element: Element<'_>) -> bool {
    element.ancestors().take(2).any(is_marking_list)
}

impl Part {
    pub(super) fn of(element: Element<'_>) -> Option<Self> {
        Some(match element.name() {
            "net" => Part::Net,
            "page" => Part::Page,
            "place"
                if element.attribute("id").is_some() && element.attribute("idref").is_none() =>
            {
                Part::Place
            }
            "place" if element.parent().is_some_and(is_marking) => Part::MarkedPlace,
            "place" => Part::Place,
            "transition" => Part::Transition,
            "referencePlace" => Part::ReferencePlace,
            "referenceTransition" => Part::ReferenceTransition,
            "transportArc" => Part::TransportArc,
            name if is_arc_name(name) => Part::Arc,
            _ => return None,
        })
    }

    pub(super) fn is_node(self) -> bool {
        matches!(
            self,
            Part::Place | Part::Transition | Part::ReferencePlace | Part::ReferenceTransition
        )
    }

    /// Its attributes that name a node.
    pub(super) fn links(self) -> &'static [&'static str] {
        match self {
            Part::Arc => &["source", "target"],
            Part::TransportArc => &["source", "transition", "target"],
            Part::ReferencePlace | Part::ReferenceTransition => &["ref"],
            Part::MarkedPlace => &["idref"],
            Part::Net | Part::Page | Part::Place | Part::Transition => &[],
        }
    }
}

/// The net that the offset is in, or else the one before it, or else the first. Markings and
/// shared nodes may stand beside their net.
pub(super) fn net_around(snapshot: &Snapshot, offset: usize) -> Option<NetView<'_>> {
    let has_begun = |net: &NetView<'_>| net.names.net_element().span().start as usize <= offset;
    let latest = snapshot.nets().take_while(has_begun).last();
    latest.or_else(|| snapshot.nets().next())
}

/// The net and all its parts, in document order. Other tools' data and namespaces are left out.
pub(super) fn parts(view: NetView<'_>) -> impl Iterator<Item = (Element<'_>, Part)> {
    components::all(view).into_iter().flat_map(parts_in)
}

/// The same for one `<net>` element.
fn parts_in(net: Element<'_>) -> impl Iterator<Item = (Element<'_>, Part)> {
    // An element that lacks its end tag may have swallowed the ones after it.
    let enters = move |element: Element<'_>| {
        let holds_parts = matches!(element.name(), "net" | "page") || is_marking(element);
        (holds_parts || element.is_unclosed()) && !is_foreign(element, net)
    };
    let is_no_net = |sibling: &Element<'_>| sibling.name() != "net";
    let mut siblings = net.parent().into_iter().flat_map(Element::children);
    let leading = siblings.clone().take_while(is_no_net);
    let is_first = siblings
        .find(|sibling| !is_no_net(sibling))
        .map(Element::id)
        == Some(net.id());
    let tops = leading
        .take_while(move |_| is_first)
        .chain([net])
        .chain(net.following_siblings().take_while(is_no_net))
        .filter(move |top| top.id() == net.id() || is_marking_list(*top));
    walk(tops, enters)
        .filter(move |(element, _)| !is_foreign(*element, net))
        .filter_map(|(element, _)| Some((element, Part::of(element)?)))
}

/// An attribute whose value is the id of a node.
#[derive(Clone, Copy)]
pub(super) struct Mention<'t> {
    pub(super) element: Element<'t>,
    pub(super) part: Part,
    pub(super) attribute: Attribute<'t>,
}

impl Mention<'_> {
    pub(super) fn is_declaration(self) -> bool {
        self.part.is_node() && self.attribute.name() == "id"
    }
}

/// Those in one `<net>` element, in document order.
pub(super) fn mentions(component: Element<'_>) -> impl Iterator<Item = Mention<'_>> {
    parts_in(component).flat_map(|(element, part)| {
        // WoPeD ties the page of a subprocess to its transition by giving both the same id.
        let has_node_id = part.is_node() || part == Part::Page && element.child("net").is_some();
        element
            .attributes()
            .filter(move |attribute| {
                part.links().contains(&attribute.name()) || has_node_id && attribute.name() == "id"
            })
            .map(move |attribute| Mention {
                element,
                part,
                attribute,
            })
    })
}

/// What the modeller calls the node that this element declares or stands for, unless that is its
/// id.
pub(super) fn name_behind<'t>(view: NetView<'t>, element: Element<'t>) -> Option<Cow<'t, str>> {
    let name = match view.model.node_of(element.id()) {
        Some(node) if view.model.element_of(node) == element.id() => view
            .names
            .name(node)
            .or_else(|| view.names.operator(node))?,
        Some(node) => view.names.label(node),
        None => element.child("name")?.child("text")?.text(),
    };
    Some(name).filter(|name| !name.is_empty() && element.value("id").as_ref() != Some(name))
}
