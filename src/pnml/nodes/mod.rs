//! Gives each id its node: places, transitions, reference nodes and subprocesses.

mod references;
mod sharing;
mod suggestion;

use std::borrow::Cow;
use std::cell::Cell;

use indexmap::IndexMap;
use indexmap::map::Entry;
use rustc_hash::{FxBuildHasher, FxHashMap};

pub(super) use sharing::qualified_id;

use super::dialects::tapaal::Components;
use super::pages::{Pages, Scope};
use super::problem::Problem;
use crate::base::message::quoted;
use crate::net::{Node, PlaceId, TransitionId};
use crate::pnml::codes;
use crate::xml::Element;

/// In the order of the file, each id's target and the index of its declaration.
type Ids<'t> = IndexMap<Cow<'t, str>, (Target, u32), FxBuildHasher>;

/// A table with more ids outgrows the processor's cache.
const MANY_IDS: usize = 50_000;
/// Arcs mostly follow the order of the nodes, so the next id lies this near to the last one.
const NEARBY: [isize; 4] = [0, 1, 2, -1];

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
    /// Each component has ids of its own.
    by_id: Vec<Ids<'t>>,
    /// Where in its table the last place and the last other node were found.
    last_found: [Cell<usize>; 2],
    components: Components<'t>,
    shared: sharing::Shared<'t>,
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
        let components = &pages.components;
        let capacity = pages.nodes.len() / components.active.len();
        let mut nodes = Self {
            places: Vec::new(),
            transitions: Vec::new(),
            aliases: Vec::new(),
            subprocesses: Vec::new(),
            boundary: Vec::new(),
            by_id: components
                .active
                .iter()
                .map(|_| IndexMap::with_capacity_and_hasher(capacity, FxBuildHasher))
                .collect(),
            last_found: Default::default(),
            components: components.clone(),
            shared: sharing::declared(components),
            declarations: pages.nodes.clone(),
            suggestion_work: Cell::new(suggestion::WORK),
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
            let vacant = match nodes.by_id[components.index_of(element)].entry(id) {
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
            let shared = sharing::node_mut(&mut nodes.shared, element);
            let target = match (element.name(), subprocess) {
                _ if let Some(&mut Some(node)) = shared => {
                    nodes.aliases.push((element, node));
                    Target::Node(node)
                }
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
            if let (Some(shared), Target::Node(node)) = (shared, target) {
                *shared = Some(node);
            }
            vacant.insert((target, index as u32));
        }
        nodes.follow_references(&references, problems);
        nodes.aliases.sort_by_key(|(element, _)| element.id());
        nodes
    }

    /// What the id stands for where `user` is, and the element that declares it.
    #[inline]
    pub(super) fn get(&self, user: Element<'_>, id: &str) -> Option<(Target, Element<'t>)> {
        let ids = &self.by_id[self.components.index_of(user)];
        let at = self.nearby(ids, id).or_else(|| ids.get_index_of(id))?;
        let (target, index) = ids[at];
        let is_place = matches!(target, Target::Node(Node::Place(_)));
        self.last_found[usize::from(!is_place)].set(at);
        Some((target, self.declarations[index as usize].0))
    }

    /// Looks beside the last finds, which in a large table spares a cache miss.
    fn nearby(&self, ids: &Ids<'t>, id: &str) -> Option<usize> {
        if ids.len() < MANY_IDS {
            return None;
        }
        NEARBY
            .iter()
            .flat_map(|&step| self.last_found.iter().map(move |last| (last.get(), step)))
            .filter_map(|(last, step)| last.checked_add_signed(step))
            .find(|&at| ids.get_index(at).is_some_and(|(other, _)| other == id))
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
        let found = self.get(element, &id);
        if found.is_none() {
            problems.push(self.unknown(element, attribute, &id, wants_place()));
        }
        found
    }
}
