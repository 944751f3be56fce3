//! Adds arcs, and gives them other ends.

use super::Revision;
use super::facts::{ArcFacts, key};
use crate::base::message::quoted;
use crate::pnml::edit::LineKind;
use crate::pnml::edit::dialect::ArcParts;
use crate::pnml::edit::picture::{Line, Picture, Shape, id_in};
use crate::pnml::edit::scope_of;
use crate::xml::Element;

/// The two nodes of an arc.
#[derive(Clone, Copy)]
struct Ends<'t> {
    place: &'t Shape<'t>,
    transition: &'t Shape<'t>,
    is_input: bool,
}

impl<'t> Ends<'t> {
    fn of(picture: &'t Picture<'t>, source: &str, target: &str) -> Result<Self, String> {
        let (from, to) = (picture.whole_shape(source)?, picture.whole_shape(target)?);
        if from.is_place == to.is_place {
            let (kind, other) = if from.is_place {
                ("places", "transition")
            } else {
                ("transitions", "place")
            };
            let (from, to) = (from.quoted(), to.quoted());
            return Err(format!(
                "{from} and {to} are both {kind}; put a {other} between them"
            ));
        }
        let (place, transition) = if from.is_place {
            (from, to)
        } else {
            (to, from)
        };
        Ok(Self {
            place: picture
                .shape_on(&place.id, Some(transition.page))
                .unwrap_or(place),
            transition,
            is_input: from.is_place,
        })
    }

    /// A place's and a transition's something, as source and target.
    fn ordered<T>(self, of_place: T, of_transition: T) -> [T; 2] {
        if self.is_input {
            [of_place, of_transition]
        } else {
            [of_transition, of_place]
        }
    }
}

pub(super) fn fixed_by_subprocess(subprocess: &Shape<'_>) -> String {
    format!(
        "the subprocess {} needs an arc for each place that its page repeats, and no other",
        subprocess.quoted()
    )
}

/// TAPAAL pairs such arcs, so one of them cannot be changed alone.
pub(super) fn check_is_no_transport(line: &Line<'_>) -> Result<(), String> {
    if line.elements[0].value("type").as_deref() == Some("transport") {
        return Err("a transport arc is one of a pair; change both in the text".to_owned());
    }
    Ok(())
}

impl<'t> Revision<'t> {
    pub(super) fn check_is_new(
        &self,
        source: &str,
        target: &str,
        kind: LineKind,
    ) -> Result<(), String> {
        let is_same =
            |line: &Line<'_>| line.source == source && line.target == target && line.kind == kind;
        if self.picture.lines.iter().any(is_same) {
            let (source, target) = (
                self.picture.shape(source)?.quoted(),
                self.picture.shape(target)?.quoted(),
            );
            return Err(format!(
                "there is already an arc from {source} to {target}; give it a weight instead"
            ));
        }
        Ok(())
    }

    pub(super) fn new_arc_id(&mut self) -> String {
        let last = self.picture.arcs.last().map(|&(arc, _)| id_in(arc, "id"));
        self.ids().next_in_series(&last.unwrap_or_default())
    }

    /// Adds a plain arc that is to become one of this kind, and gives its id.
    pub(crate) fn add_arc(
        &mut self,
        id: Option<&str>,
        source: &str,
        target: &str,
        kind: LineKind,
    ) -> Result<String, String> {
        let picture = self.picture;
        picture.check_is_plain()?;
        let ends = Ends::of(picture, source, target)?;
        if ends.transition.opens.is_some() {
            return Err(fixed_by_subprocess(ends.transition));
        }
        let [source, target] = ends.ordered(&ends.place.id, &ends.transition.id);
        self.check_is_new(source, target, kind)?;
        let (page, place) = (ends.transition.page, self.place_id(ends)?);
        let first_id = match id {
            Some(id) => self.claim_id(id)?,
            None => self.new_arc_id(),
        };
        let (before, centers) = (self.last_on(page), self.centers([source, target], page));
        for (index, part) in self
            .parts_for_new_arc(ends.transition, ends.is_input)?
            .iter()
            .enumerate()
        {
            let id = if index == 0 {
                first_id.clone()
            } else {
                self.new_arc_id()
            };
            let [source, target] = ends.ordered(&place, part);
            let tag = picture.dialect.arc(&ArcParts {
                id: &id,
                source,
                target,
                is_input: ends.is_input,
                ends: centers,
                like: picture
                    .lines
                    .iter()
                    .rfind(|line| line.is_plain())
                    .map(|line| line.elements[0]),
            });
            self.pen
                .add_after(before.unwrap_or(ends.transition.element), tag);
            self.expected.new_arcs.push(ArcFacts {
                source: source.clone(),
                target: target.clone(),
                kind: LineKind::Normal,
                weight: 1,
                bends: Vec::new(),
            });
        }
        Ok(first_id)
    }

    /// The last node or arc that is written on a page.
    pub(super) fn last_on(&self, page: usize) -> Option<Element<'t>> {
        let arc = self
            .picture
            .arcs
            .iter()
            .rfind(|arc| arc.1 == page)
            .map(|arc| arc.0);
        let last = [arc, self.last_node(true, page), self.last_node(false, page)];
        last.into_iter()
            .flatten()
            .max_by_key(|element| element.id())
    }

    /// The id by which the transition's page knows the place. The standard keeps arcs on one page.
    fn place_id(
        &mut self,
        Ends {
            place, transition, ..
        }: Ends<'t>,
    ) -> Result<String, String> {
        let picture = self.picture;
        if place.page == transition.page {
            return Ok(place.id.clone());
        }
        if scope_of(place.element).id() != scope_of(transition.element).id() {
            return Err(format!(
                "an arc with {} would cross the border of a subprocess",
                place.quoted()
            ));
        }
        let stands_in = |shape: &&Shape<'t>| {
            shape.page == transition.page
                && picture.node(place).is_some()
                && picture.node(shape) == picture.node(place)
        };
        match picture.shapes.iter().find(stands_in) {
            Some(stand_in) => Ok(stand_in.id.clone()),
            None => self.add_reference(&place.id, transition.page),
        }
    }

    /// Gives the arc these ends. `false` if that takes a new arc, in which case nothing is written.
    pub(crate) fn reconnect(
        &mut self,
        id: &str,
        source: &str,
        target: &str,
    ) -> Result<bool, String> {
        let picture = self.picture;
        let line = picture.line(id)?;
        if line.source == source && line.target == target {
            return Ok(true);
        }
        picture.check_is_plain()?;
        check_is_no_transport(line)?;
        let ends = Ends::of(picture, source, target)?;
        let [source, target] = ends.ordered(&ends.place.id, &ends.transition.id);
        self.check_is_new(source, target, line.kind)?;
        let [old_place, old_transition] = ends.ordered(&line.source, &line.target);
        let old = picture.shape_on(old_transition, None);
        let keeps_transition = *old_transition == ends.transition.id;
        let is_special =
            |shape: &Shape<'_>| shape.is_place || shape.is_compound() || shape.opens.is_some();
        let needs_new_arc = old.is_some_and(is_special)
            || is_special(ends.transition)
            || ends.transition.page != line.page;
        if !keeps_transition && needs_new_arc {
            return Ok(false);
        }
        let place = self.place_id(ends)?;
        if let Some(inside) = ends.transition.opens {
            self.repeat_other_place(ends.transition, inside, old_place, ends.place)?;
        }
        let [place_end, transition_end] = ends.ordered("source", "target");
        for &arc in &line.elements {
            self.set_end(arc, place_end, &place)?;
            if !keeps_transition {
                self.set_end(arc, transition_end, &id_in(ends.transition.element, "id"))?;
            }
        }
        Ok(true)
    }

    fn set_end(&mut self, arc: Element<'t>, end: &str, id: &str) -> Result<(), String> {
        self.pen.set_attribute(arc, end, id);
        let facts = self.expected.arc(arc)?;
        let end = if end == "source" {
            &mut facts.source
        } else {
            &mut facts.target
        };
        id.clone_into(end);
        Ok(())
    }

    /// Lets the pages of a subprocess repeat the place `new` where they repeated `old`.
    fn repeat_other_place(
        &mut self,
        subprocess: &Shape<'t>,
        inside: usize,
        old: &str,
        new: &Shape<'t>,
    ) -> Result<(), String> {
        let picture = self.picture;
        let copies_of = |id| {
            picture
                .shapes_called(id)
                .filter(move |copy| picture.is_within(copy.page, inside))
        };
        if copies_of(&new.id).next().is_some() {
            let (place, subprocess) = (quoted(&new.id), subprocess.quoted());
            return Err(format!(
                "{place} is already at the other end of the subprocess {subprocess}"
            ));
        }
        for copy in copies_of(old) {
            let name = new.name().unwrap_or(new.id.as_str().into());
            let has_name = self
                .pen
                .update_label(copy.element, &["name"], name.trim())?;
            self.pen.set_attribute(copy.element, "id", &new.id);
            let (page, old_id) = key(picture, copy.page, copy.element);
            let mut facts = self
                .expected
                .nodes
                .remove(&(page.clone(), old_id))
                .unwrap_or_default();
            facts.name = has_name.then(|| name.trim().to_owned());
            self.expected.nodes.insert((page, new.id.clone()), facts);
        }
        for &(arc, _) in picture
            .arcs
            .iter()
            .filter(|arc| picture.is_within(arc.1, inside))
        {
            for end in ["source", "target"]
                .into_iter()
                .filter(|end| id_in(arc, end) == old)
            {
                self.set_end(arc, end, &new.id)?;
            }
        }
        Ok(())
    }
}
