//! Writes new arcs. Where an arc that is about to go shares an end with one, only its other end
//! is rewritten.

use rustc_hash::{FxHashMap, FxHashSet};

use super::dialect::{self, ArcParts};
use super::ids::Ids;
use super::splice::Splices;
use super::tag::Tag;
use super::{Draft, page_of, scope_of};
use crate::base::message::quoted;
use crate::net::{ArcKind, NetArc, Node, PlaceId};
use crate::pnml::{Names, Point};
use crate::xml::{Element, ElementId};

struct Wiring<'a, 't> {
    draft: &'a Draft<'a, 't>,
    splices: &'a mut Splices<'t>,
    ids: &'a mut Ids<'t>,
    /// The id by which a page knows a place that is declared on another.
    stand_ins: FxHashMap<(ElementId, PlaceId), String>,
    /// Whether the file keeps each arc within one page, as the standard asks.
    uses_references: bool,
}

/// The attributes that name the arc's place and its transition.
fn end_names(kind: ArcKind) -> [&'static str; 2] {
    if kind == ArcKind::Output {
        ["target", "source"]
    } else {
        ["source", "target"]
    }
}

/// Gives the elements that it has put to a new use.
pub(super) fn write<'t>(
    draft: &Draft<'_, 't>,
    splices: &mut Splices<'t>,
    ids: &mut Ids<'t>,
) -> Result<FxHashSet<ElementId>, String> {
    let Names { tree, model, .. } = draft.names;
    let mut wiring = Wiring {
        draft,
        splices,
        ids,
        stand_ins: FxHashMap::default(),
        uses_references: false,
    };
    for &(alias, node) in &model.aliases {
        let alias = tree.element(alias);
        wiring.uses_references |= alias.name() != "place";
        if let (Node::Place(place), Some(id)) = (node, alias.value("id")) {
            wiring
                .stand_ins
                .entry((page_of(alias).id(), place))
                .or_insert(id.into_owned());
        }
    }
    let (rewired, left) = wiring.rewire()?;
    wiring.add(&left)?;
    Ok(rewired)
}

impl<'t> Wiring<'_, 't> {
    /// The elements that now stand for added arcs, and the added arcs that found none.
    fn rewire(&mut self) -> Result<(FxHashSet<ElementId>, Vec<NetArc>), String> {
        let (draft, Names { tree, model, .. }) = (self.draft, self.draft.names);
        let spare: Vec<_> = model
            .arcs
            .iter()
            .filter(|old| old.arc.is_plain() && draft.drops(old.arc))
            .collect();
        let mut rewired = FxHashSet::default();
        let mut left = draft.change.added_arcs.clone();
        // An arc's bends suit it best where both its ends stay where they are.
        for (same_place, same_transition) in [(true, true), (true, false), (false, true)] {
            let key = |arc: NetArc, page: Element<'t>| {
                let page = if self.uses_references {
                    page
                } else {
                    scope_of(page)
                };
                let transition = same_transition.then(|| draft.original(arc.transition));
                (
                    arc.kind,
                    same_place.then_some(arc.place),
                    transition,
                    page.id(),
                )
            };
            let mut offers: FxHashMap<_, Vec<Element<'t>>> = FxHashMap::default();
            for old in spare
                .iter()
                .rev()
                .filter(|old| !rewired.contains(&old.element))
            {
                let element = tree.element(old.element);
                offers
                    .entry(key(old.arc, page_of(element)))
                    .or_default()
                    .push(element);
            }
            let mut matches = Vec::new();
            left.retain(|&arc| {
                let found = offers
                    .get_mut(&key(arc, draft.page(arc.transition)))
                    .and_then(Vec::pop);
                matches.extend(found.map(|element| (arc, element)));
                found.is_none()
            });
            for (arc, element) in matches {
                let [place_end, transition_end] = end_names(arc.kind);
                if !same_place {
                    let place = self.place_id(arc)?;
                    self.splices.set_attribute(element, place_end, &place);
                }
                self.splices
                    .set_attribute(element, transition_end, &draft.id(arc.transition));
                rewired.insert(element.id());
            }
        }
        Ok((rewired, left))
    }

    /// The id by which the page of the arc's transition knows its place.
    fn place_id(&mut self, arc: NetArc) -> Result<String, String> {
        let draft = self.draft;
        let (page, home, id) = (
            draft.page(arc.transition),
            draft.page(arc.place),
            draft.id(arc.place),
        );
        if page.id() == home.id() {
            return Ok(id);
        } else if let Some(stand_in) = self.stand_ins.get(&(page.id(), arc.place)) {
            return Ok(stand_in.clone());
        } else if scope_of(page).id() != scope_of(home).id() {
            return Err(format!(
                "an arc with {} would cross the border of a subprocess",
                quoted(&id)
            ));
        } else if !self.uses_references {
            return Ok(id);
        }
        let stand_in = self.ids.fresh(&format!("ref_{id}"), |_| false);
        let markup = Tag::new("referencePlace")
            .attribute("id", &stand_in)
            .attribute("ref", &id)
            .write(page.prefix(), self.splices.layout(page), 0);
        self.splices
            .add_after(draft.names.element(draft.original(arc.transition)), markup);
        self.stand_ins
            .insert((page.id(), arc.place), stand_in.clone());
        Ok(stand_in)
    }

    /// Each goes after the last arc of its transition, or else of its page.
    fn add(&mut self, arcs: &[NetArc]) -> Result<(), String> {
        let (draft, Names { tree, model, .. }) = (self.draft, self.draft.names);
        let mut last: FxHashMap<(ElementId, Option<Node>), Element<'t>> = FxHashMap::default();
        for old in model.arcs.iter().filter(|_| !arcs.is_empty()) {
            let element = tree.element(old.element);
            last.extend(
                [Some(old.arc.transition.into()), None]
                    .map(|of| ((page_of(element).id(), of), element)),
            );
        }
        let series = model
            .arcs
            .last()
            .and_then(|old| tree.element(old.element).value("id"))
            .unwrap_or_default();
        for &arc in arcs {
            let (page, like) = (draft.page(arc.transition), draft.original(arc.transition));
            let after = [Some(like), None]
                .into_iter()
                .find_map(|of| last.get(&(page.id(), of)).copied());
            if after.is_some_and(|after| after.name() != "arc") {
                return Err(
                    "this file has its own kinds of arcs, which cannot be written".to_owned(),
                );
            }
            let mut ends = [self.place_id(arc)?, draft.id(arc.transition)];
            if arc.kind == ArcKind::Output {
                ends.reverse();
            }
            let (id, [source, target]) = (self.ids.next_in_series(&series), ends);
            let position = |node: Node| {
                let new = draft.new_node(node).and_then(|(new, _)| new.position);
                let drawn = new.or_else(|| draft.names.position(draft.original(node)));
                drawn.unwrap_or(Point { x: 0.0, y: 0.0 })
            };
            let tag = match dialect::nonstandard(draft.names) {
                Some(dialect) => dialect.arc(&ArcParts {
                    id: &id,
                    source: &source,
                    target: &target,
                    is_input: arc.kind == ArcKind::Input,
                    ends: <[Node; 2]>::from(arc.ends()).map(position),
                    like: None,
                }),
                None => Tag::new("arc")
                    .attribute("id", id)
                    .attribute("source", source)
                    .attribute("target", target),
            };
            let markup = tag.write(page.prefix(), self.splices.layout(page), 0);
            self.splices
                .add_after(after.unwrap_or_else(|| draft.names.element(like)), markup);
        }
        Ok(())
    }
}
