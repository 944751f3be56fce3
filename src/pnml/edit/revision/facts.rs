//! All that a revision may change, as the reader sees it. The facts of the edited text must be
//! the expected ones.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use crate::base::code::Code;
use crate::pnml::edit::LineKind;
use crate::pnml::edit::picture::{Picture, effect_of, id_in, name_of};
use crate::pnml::edit::{graphics, texts};
use crate::pnml::{Effect, Point, Tokens, codes};
use crate::xml::{Element, ElementId};

pub(crate) const MISMATCH: &str =
    "the file would not say what was meant, so it is left as it is; make this change in the text";

#[derive(Debug, Clone, Default, PartialEq)]
pub(super) struct NodeFacts {
    pub(super) is_place: bool,
    pub(super) name: Option<String>,
    pub(super) position: Option<Point>,
    pub(super) is_silent: bool,
    pub(super) notation: String,
    pub(super) guard: String,
}

#[derive(Debug, Clone, PartialEq)]
pub(super) struct ArcFacts {
    pub(super) source: String,
    pub(super) target: String,
    pub(super) kind: LineKind,
    pub(super) weight: u32,
    pub(super) bends: Vec<Point>,
}

/// The tokens on each place that has any, by its id.
pub(super) type MarkingFacts = BTreeMap<String, u32>;

pub(crate) struct Facts {
    /// By the ids of the page and of the element.
    pub(super) nodes: FxHashMap<(String, String), NodeFacts>,
    pub(super) arcs: BTreeMap<ElementId, ArcFacts>,
    pub(super) new_arcs: Vec<ArcFacts>,
    /// New nodes that arcs had already named. What kind those arcs are is not known until then.
    pub(super) awaited: Vec<String>,
    pub(super) initial: MarkingFacts,
    pub(super) finals: Vec<MarkingFacts>,
    pub(super) declarations: String,
    /// The numbers of XML errors, and of the nodes, arcs and markings that are not read.
    flaws: [usize; 4],
    /// The codes of the problems that prevent a verdict. Their number says nothing, since the
    /// reader reports many of one kind as one.
    obstacles: Vec<Code>,
}

pub(super) fn key(picture: &Picture<'_>, page: usize, node: Element<'_>) -> (String, String) {
    (
        picture.pages[page].id.clone(),
        id_in(node, "id").into_owned(),
    )
}

impl Facts {
    pub(super) fn of(picture: &Picture<'_>) -> Self {
        let (names, model) = (picture.names, picture.names.model);
        let (mut nodes, mut unread) = (FxHashMap::default(), 0);
        for shape in &picture.shapes {
            for &part in &shape.parts {
                let node = model.node_of(part.id());
                unread += usize::from(node.is_none() && shape.opens.is_none());
                let is_plain_transition = part.name() == "transition" && shape.opens.is_none();
                let facts = NodeFacts {
                    is_place: part.name().ends_with("lace"),
                    name: name_of(part).map(|name| name.trim().to_owned()),
                    position: graphics::position(part),
                    is_silent: is_plain_transition
                        && node.is_some_and(|node| names.is_silent(node)),
                    notation: texts::notation_of(part),
                    guard: texts::guard_of(part),
                };
                nodes.insert(key(picture, shape.page, part), facts);
            }
        }
        let arcs = picture.arcs.iter().map(|&(arc, _)| {
            let (kind, weight) = effect_of(names, arc);
            let facts = ArcFacts {
                source: id_in(arc, "source").into_owned(),
                target: id_in(arc, "target").into_owned(),
                kind,
                weight,
                bends: graphics::bends(arc),
            };
            (arc.id(), facts)
        });
        let marking = |marking: &Vec<Tokens>| -> MarkingFacts {
            marking
                .iter()
                .map(|tokens| (names.id(tokens.place).into_owned(), tokens.count))
                .collect()
        };
        let serious = model
            .problems
            .iter()
            .filter(|problem| problem.effect != Effect::None);
        let is_subprocess = |id: &str| picture.shapes_called(id).any(|shape| shape.opens.is_some());
        let unread_arcs = (picture.lines.iter())
            .filter(|line| model.arc_of(line.elements[0].id()).is_none())
            .filter(|line| !is_subprocess(&line.source) && !is_subprocess(&line.target))
            .count();
        let unread_markings =
            usize::from(model.unread_markings.initial) + usize::from(model.unread_markings.finals);
        Self {
            nodes,
            arcs: arcs.collect(),
            new_arcs: Vec::new(),
            awaited: Vec::new(),
            initial: marking(&model.initial_marking),
            finals: model.final_markings.iter().map(marking).collect(),
            declarations: texts::declared(names),
            obstacles: serious.map(|problem| problem.code).collect(),
            flaws: [
                names.tree.errors().len(),
                unread,
                unread_arcs,
                unread_markings,
            ],
        }
    }

    pub(super) fn node(
        &mut self,
        picture: &Picture<'_>,
        page: usize,
        node: Element<'_>,
    ) -> &mut NodeFacts {
        self.nodes.entry(key(picture, page, node)).or_default()
    }

    pub(super) fn arc(&mut self, arc: Element<'_>) -> Result<&mut ArcFacts, String> {
        self.arcs
            .get_mut(&arc.id())
            .ok_or_else(|| MISMATCH.to_owned())
    }

    fn sorted_arcs(&self, awaited: &[String]) -> Vec<&ArcFacts> {
        let is_known =
            |arc: &&ArcFacts| !awaited.contains(&arc.source) && !awaited.contains(&arc.target);
        let mut arcs: Vec<&ArcFacts> = self
            .arcs
            .values()
            .chain(&self.new_arcs)
            .filter(is_known)
            .collect();
        arcs.sort_by_key(|&arc| {
            (
                &arc.source,
                &arc.target,
                arc.kind,
                arc.weight,
                arc.bends.len(),
            )
        });
        arcs
    }

    /// Checks the picture of the edited text.
    pub(crate) fn confirm(mut self, edited: &Picture<'_>) -> Result<(), String> {
        let found = Self::of(edited);
        self.finals.retain(|marking| !marking.is_empty());
        // The arcs that waited for a new node may not all fit its kind.
        let is_old = |code: &Code| {
            self.obstacles.contains(code)
                || *code == codes::SAME_KIND_ARC && !self.awaited.is_empty()
        };
        let is_meant = found.obstacles.iter().all(is_old)
            && !edited.names.tree.is_broken()
            && found.nodes == self.nodes
            && found.sorted_arcs(&self.awaited) == self.sorted_arcs(&self.awaited)
            && (found.initial, found.finals) == (self.initial, self.finals)
            && found.declarations == self.declarations
            && found
                .flaws
                .iter()
                .zip(self.flaws)
                .all(|(&now, before)| now <= before);
        is_meant.then_some(()).ok_or_else(|| MISMATCH.to_owned())
    }
}
