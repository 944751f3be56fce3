//! Nodes that several components of a net share, and ids that they use for different nodes.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use super::{Nodes, Target};
use crate::net::{Node, PlaceId};
use crate::pnml::dialects::tapaal::{self, Components};
use crate::xml::{Element, ElementId};

/// The declaration of each shared node, and the node once a component has used it.
pub(super) type Shared<'t> = FxHashMap<(bool, Cow<'t, str>), (Element<'t>, Option<Node>)>;

pub(super) fn declared<'t>(components: &Components<'t>) -> Shared<'t> {
    let declarations = components.shared.iter();
    declarations
        .map(|&one| (tapaal::sharing_key(one), (one, None)))
        .collect()
}

/// `None` if the element is no copy of a shared node.
#[inline]
pub(super) fn node_mut<'s, 't>(
    shared: &'s mut Shared<'t>,
    element: Element<'t>,
) -> Option<&'s mut Option<Node>> {
    if shared.is_empty() || !matches!(element.name(), "place" | "transition") {
        return None;
    }
    Some(&mut shared.get_mut(&tapaal::sharing_key(element))?.1)
}

/// An id that is told apart from the same id in another component.
pub(in crate::pnml) fn qualified_id(component: Element<'_>, id: &str) -> String {
    format!("{}.{id}", component.value("id").unwrap_or_default())
}

impl<'t> Nodes<'t> {
    /// The element that holds the marking of a shared place.
    #[inline]
    pub(in crate::pnml) fn shared_declaration(&self, copy: Element<'t>) -> Option<Element<'t>> {
        if self.shared.is_empty() {
            return None;
        }
        Some(self.shared.get(&tapaal::sharing_key(copy))?.0)
    }

    /// The nodes whose id another component gives to another node, in document order.
    pub(in crate::pnml) fn with_clashing_ids(&self) -> Vec<ElementId> {
        if self.by_id.len() == 1 {
            return Vec::new();
        }
        let nodes = || self.places.iter().chain(&self.transitions);
        let mut uses: FxHashMap<_, usize> = FxHashMap::default();
        for node in nodes() {
            *uses.entry(node.value("id")).or_default() += 1;
        }
        let clashing = nodes().filter(|node| uses[&node.value("id")] > 1);
        let mut clashing: Vec<ElementId> = clashing.map(|node| node.id()).collect();
        clashing.sort_unstable();
        clashing
    }

    /// The place that an entry of a marking names. A marking is about the whole net, so the place
    /// may be in another component, if its id leaves no doubt.
    pub(in crate::pnml) fn marked_place(&self, entry: Element<'_>, id: &str) -> Option<PlaceId> {
        let place = |user: Element<'_>, id: &str| match self.get(user, id)?.0 {
            Target::Node(Node::Place(place)) => Some(place),
            _ => None,
        };
        place(entry, id).or_else(|| {
            let mut found = self.components.active.iter().filter_map(|&component| {
                let local = id.strip_prefix(&qualified_id(component, ""));
                place(component, local.unwrap_or(id))
            });
            found
                .next()
                .filter(|&first| found.all(|other| other == first))
        })
    }
}
