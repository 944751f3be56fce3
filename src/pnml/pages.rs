//! Gathers a net's nodes and arcs from all its pages.

use super::Problem;
use super::dialects::tapaal::Components;
use super::dialects::{is_arc_name, woped};
use super::namespace::is_foreign;
use crate::base::message::quoted;
use crate::pnml::codes;
use crate::xml::Element;

/// Zero for the net itself, and one more than its index for a subprocess page.
pub(super) type Scope = usize;

/// A page on which WoPeD draws the inside of a transition. It holds a `<net>` of its own.
pub(super) struct SubprocessPage<'t> {
    pub(super) page: Element<'t>,
    pub(super) has_transitions: bool,
}

/// The elements of a net, each list in document order.
pub(super) struct Pages<'t> {
    /// The first component.
    pub(super) net: Element<'t>,
    pub(super) components: Components<'t>,
    pub(super) nodes: Vec<(Element<'t>, Scope)>,
    pub(super) arcs: Vec<(Element<'t>, Scope)>,
    pub(super) subprocesses: Vec<SubprocessPage<'t>>,
    /// The labels of the net and its pages.
    pub(super) others: Vec<Element<'t>>,
}

impl<'t> Pages<'t> {
    pub(super) fn walk(components: Components<'t>, problems: &mut Vec<Problem>) -> Self {
        let mut pages = Self {
            net: components.active[0],
            components,
            nodes: Vec::new(),
            arcs: Vec::new(),
            subprocesses: Vec::new(),
            others: Vec::new(),
        };
        for net in pages.components.active.clone() {
            pages.add(net, problems);
        }
        pages
    }

    /// The elements that stand beside the net and belong to it: those up to the next net, and for
    /// the first net of a file also those before it.
    pub(super) fn beside(&self) -> impl Iterator<Item = Element<'t>> {
        let is_no_net = |sibling: &Element<'t>| sibling.name() != "net";
        let siblings = self.net.parent().into_iter().flat_map(Element::children);
        let is_first = siblings
            .clone()
            .find(|sibling| !is_no_net(sibling))
            .map(Element::id)
            == Some(self.net.id());
        let before = siblings.take_while(move |sibling| is_first && is_no_net(sibling));
        let nets = self.components.active.iter();
        before.chain(nets.flat_map(move |net| net.following_siblings().take_while(is_no_net)))
    }

    fn add(&mut self, net: Element<'t>, problems: &mut Vec<Problem>) {
        let mut open = vec![(net.children(), 0)];
        while let Some((children, scope)) = open.last_mut() {
            let mut scope = *scope;
            let Some(element) = children.next() else {
                open.pop();
                continue;
            };
            if is_foreign(element, net) {
                continue;
            }
            // An element that lacks its end tag may have swallowed the ones after it.
            let mut descend = element.is_unclosed();
            match element.name() {
                "place" | "referencePlace" | "referenceTransition" => {
                    self.nodes.push((element, scope))
                }
                "transition" => {
                    self.nodes.push((element, scope));
                    if let Some(subprocess) = scope.checked_sub(1) {
                        self.subprocesses[subprocess].has_transitions = true;
                    }
                }
                name if is_arc_name(name) => self.arcs.push((element, scope)),
                "page" => descend = true,
                "net" => {
                    descend = true;
                    if let Some(page) = woped::subprocess_page(element) {
                        self.subprocesses.push(SubprocessPage {
                            page,
                            has_transitions: false,
                        });
                        scope = self.subprocesses.len();
                    }
                }
                "toolspecific" | "finalmarkings" | "initialmarkings" => {
                    descend = false;
                    self.others.push(element);
                }
                _ => match unread_structure(element).filter(|_| !descend) {
                    Some(problem) => problems.push(problem),
                    None => self.others.push(element),
                },
            }
            if descend {
                open.push((element.children(), scope));
            }
        }
    }
}

/// An element that PNML does not define, but that looks like part of the net, must not be passed
/// over.
pub(super) fn unread_structure(element: Element<'_>) -> Option<Problem> {
    let looks_like_structure = |element: Element<'_>| {
        let name = element.name().to_ascii_lowercase();
        let is_node = ["place", "transition"]
            .iter()
            .any(|&kind| name.len() <= kind.len() + 1 && strsim::osa_distance(&name, kind) <= 1);
        is_node && element.attribute("id").is_some()
            || ["source", "target"]
                .iter()
                .all(|end| element.attribute(end).is_some())
    };
    let inner = std::iter::once(element)
        .chain(element.descendants())
        .find(|inner| looks_like_structure(*inner))?;
    let tag = quoted(&format!("<{}>", element.name()));
    let message = if inner.id() == element.id() {
        format!("{tag} looks like a part of the net, but is no PNML element")
    } else {
        format!("{tag} holds nodes or arcs, but is no PNML element")
    };
    let help = "a net is made of `<place>`, `<transition>` and `<arc>`, directly in the \
                net or in a `<page>`";
    Some(Problem::invalid(
        codes::UNKNOWN_ELEMENT,
        super::Anchor::Attribute(element.id(), ""),
        message,
        help,
    ))
}
