//! Gives each id its node: places, transitions, reference nodes and subprocesses.

use std::borrow::Cow;
use std::cell::Cell;

use indexmap::IndexMap;
use indexmap::map::Entry;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::pages::{Pages, Scope};
use super::{Anchor, Problem};
use crate::base::message::quoted;
use crate::net::{Node, PlaceId, TransitionId};
use crate::pnml::codes;
use crate::xml::Element;

/// How many pairs of characters all searches for a nearest id may compare.
const SUGGESTION_WORK: usize = 20_000_000;
/// Finding a node's id and name takes about as long as comparing this many pairs.
const WORK_PER_NODE: usize = 64;

/// What an id stands for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Target {
    Node(Node),
    /// The transition whose inside is this scope.
    Subprocess(Scope),
    /// A reference node that leads nowhere. Its problem has been reported.
    Unresolved,
}

pub(super) struct Nodes<'t> {
    pub(super) places: Vec<Element<'t>>,
    pub(super) transitions: Vec<Element<'t>>,
    pub(super) aliases: Vec<(Element<'t>, Node)>,
    pub(super) subprocesses: Vec<Element<'t>>,
    /// The places that are declared again on a subprocess page.
    pub(super) boundary: Vec<(Scope, PlaceId, Element<'t>)>,
    /// Arcs mostly follow the order of the nodes, so entries in that order spare most cache misses.
    by_id: IndexMap<Cow<'t, str>, (Target, u32), FxBuildHasher>,
    declarations: Vec<(Element<'t>, Scope)>,
    suggestion_work: Cell<usize>,
}

pub(super) fn duplicate_id(id: &str, again: Element<'_>, first: Element<'_>) -> Problem {
    Problem::invalid(
        codes::DUPLICATE_ID,
        again,
        format!("the id {} is used twice", quoted(id)),
        "give one of the two another id",
    )
    .related(first, "it is first used here")
    .about(id)
}

impl<'t> Nodes<'t> {
    pub(super) fn declare(pages: &Pages<'t>, problems: &mut Vec<Problem>) -> Self {
        let mut nodes = Self {
            places: Vec::new(),
            transitions: Vec::new(),
            aliases: Vec::new(),
            subprocesses: Vec::new(),
            boundary: Vec::new(),
            by_id: IndexMap::with_capacity_and_hasher(pages.nodes.len(), FxBuildHasher),
            declarations: pages.nodes.clone(),
            suggestion_work: Cell::new(SUGGESTION_WORK),
        };
        // A subprocess that is still empty stays a plain transition.
        let drawn = pages
            .subprocesses
            .iter()
            .enumerate()
            .filter(|(_, subprocess)| subprocess.has_transitions);
        let scope_of: FxHashMap<Cow<'t, str>, Scope> = drawn
            .filter_map(|(index, subprocess)| Some((subprocess.page.value("id")?, index + 1)))
            .collect();
        let mut references = Vec::new();
        for (index, &(element, scope)) in pages.nodes.iter().enumerate() {
            let Some(id) = element.value("id").filter(|id| !id.is_empty()) else {
                let message = format!("this `<{}>` has no id", element.name());
                problems.push(Problem::invalid(
                    codes::MISSING_ATTRIBUTE,
                    element,
                    message,
                    "give it one, as in `id=\"a\"`",
                ));
                continue;
            };
            let subprocess = if scope_of.is_empty() {
                None
            } else {
                scope_of.get(&id).copied()
            };
            let vacant = match nodes.by_id.entry(id) {
                Entry::Vacant(vacant) => vacant,
                Entry::Occupied(taken) => {
                    let (first, first_scope) = pages.nodes[taken.get().1 as usize];
                    match taken.get().0 {
                        Target::Node(Node::Place(place))
                            if element.name() == "place" && scope != first_scope =>
                        {
                            nodes.aliases.push((element, place.into()));
                            // Whichever of the two is on the deeper page is the copy.
                            nodes
                                .boundary
                                .push((scope.max(first_scope), place, element));
                        }
                        _ => problems.push(duplicate_id(taken.key(), element, first)),
                    }
                    continue;
                }
            };
            let target = match (element.name(), subprocess) {
                ("place", _) => {
                    nodes.places.push(element);
                    Target::Node(PlaceId::new(nodes.places.len() - 1).into())
                }
                ("transition", Some(inside)) => {
                    nodes.subprocesses.push(element);
                    Target::Subprocess(inside)
                }
                ("transition", None) => {
                    nodes.transitions.push(element);
                    Target::Node(TransitionId::new(nodes.transitions.len() - 1).into())
                }
                _ => {
                    references.push(element);
                    Target::Unresolved
                }
            };
            vacant.insert((target, index as u32));
        }
        nodes.follow_references(&references, problems);
        nodes.aliases.sort_by_key(|(element, _)| element.id());
        nodes
    }

    /// Each chain of references is walked once.
    fn follow_references(&mut self, references: &[Element<'t>], problems: &mut Vec<Problem>) {
        let mut visited = FxHashSet::default();
        for &first in references {
            let mut chain: Vec<Element<'t>> = Vec::new();
            let mut reference = first;
            let end = loop {
                if !visited.insert(reference.id()) {
                    if chain.iter().any(|link| link.id() == reference.id()) {
                        let id = reference.value("id").unwrap_or_default();
                        let message = format!("the reference {} leads in a circle", quoted(&id));
                        let anchor = Anchor::Attribute(reference.id(), "ref");
                        let help = "let one `ref` on the way name a real node";
                        problems.push(
                            Problem::invalid(codes::BAD_REFERENCE, anchor, message, help)
                                .about(&id),
                        );
                    }
                    break None;
                }
                chain.push(reference);
                let wants_place = reference.name() == "referencePlace";
                match self.resolve(reference, "ref", || Some(wants_place), problems) {
                    Some((Target::Node(node), _)) => break Some(node),
                    Some((Target::Unresolved, next)) => reference = next,
                    Some((Target::Subprocess(_), _)) => {
                        let message = "a reference cannot stand for a subprocess".to_owned();
                        problems.push(Problem::invalid(
                            codes::BAD_REFERENCE,
                            reference,
                            message,
                            "name a plain node",
                        ));
                        break None;
                    }
                    None => break None,
                }
            };
            for (link, node) in chain.into_iter().filter_map(|link| Some((link, end?))) {
                let id = link.value("id").unwrap_or_default();
                if matches!(node, Node::Place(_)) != (link.name() == "referencePlace") {
                    let message = format!(
                        "the `<{}>` {} stands for a node of the other kind",
                        link.name(),
                        quoted(&id)
                    );
                    let help = "a reference place must lead to a place, and a reference \
                                transition to a transition";
                    let anchor = Anchor::Attribute(link.id(), "ref");
                    problems.push(
                        Problem::invalid(codes::BAD_REFERENCE, anchor, message, help).about(&id),
                    );
                }
                self.by_id
                    .entry(id)
                    .and_modify(|entry| entry.0 = Target::Node(node));
                self.aliases.push((link, node));
            }
        }
    }

    pub(super) fn get(&self, id: &str) -> Option<(Target, Element<'t>)> {
        self.by_id
            .get(id)
            .map(|&(target, index)| (target, self.declarations[index as usize].0))
    }

    /// What an attribute names, and the element that declares it. Reports it if that is nothing.
    pub(super) fn resolve(
        &self,
        element: Element<'t>,
        attribute: &'static str,
        wants_place: impl FnOnce() -> Option<bool>,
        problems: &mut Vec<Problem>,
    ) -> Option<(Target, Element<'t>)> {
        let id = element.value(attribute).unwrap_or_default();
        let found = self.get(&id);
        if found.is_none() {
            problems.push(self.unknown(element, attribute, &id, wants_place()));
        }
        found
    }

    pub(super) fn unknown(
        &self,
        element: Element<'t>,
        attribute: &'static str,
        id: &str,
        wants_place: Option<bool>,
    ) -> Problem {
        let anchor = Anchor::Attribute(element.id(), attribute);
        let kind = wants_place.map_or("node", |place| if place { "place" } else { "transition" });
        if id.is_empty() {
            let message = format!("this `<{}>` has no `{attribute}`", element.name());
            return Problem::invalid(
                codes::MISSING_ATTRIBUTE,
                anchor,
                message,
                &format!("give it the id of a {kind}"),
            );
        }
        let suggestion = self.nearest(id, wants_place);
        let help = match &suggestion {
            Some(nearest) => format!("did you mean {}?", quoted(nearest)),
            None => format!("add a {kind} with that id, or name another one"),
        };
        let message = format!("there is no {kind} with the id {}", quoted(id));
        Problem {
            suggestion,
            ..Problem::invalid(codes::UNKNOWN_NODE, anchor, message, &help).about(id)
        }
    }

    /// A node whose name is `id`, or else the one whose id takes the fewest keystrokes.
    fn nearest(&self, id: &str, wants_place: Option<bool>) -> Option<String> {
        // A typo changes two characters at most, or a third of a long id.
        let (mut best, mut best_distance) = (None, (id.len() / 3).max(2) + 1);
        let lower = id.to_lowercase();
        for &(element, _) in &self.declarations {
            let is_place = matches!(element.name(), "place" | "referencePlace");
            let Some(other) = element
                .value("id")
                .filter(|_| wants_place.is_none_or(|wanted| wanted == is_place))
            else {
                continue;
            };
            let is_near = other.len().abs_diff(id.len()) < best_distance;
            let cost = WORK_PER_NODE + if is_near { other.len() * id.len() } else { 0 };
            let Some(left) = self.suggestion_work.get().checked_sub(cost) else {
                break;
            };
            self.suggestion_work.set(left);
            if element
                .child("name")
                .is_some_and(|name| super::label::text(name) == id)
            {
                return Some(other.into_owned());
            }
            let distance = if is_near {
                strsim::osa_distance(&lower, &other.to_lowercase())
            } else {
                usize::MAX
            };
            if distance < best_distance && !other.is_empty() {
                (best, best_distance) = (Some(other.into_owned()), distance);
            }
        }
        best
    }
}
