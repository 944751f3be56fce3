//! Removes nodes, arcs and pages, with all that refers to them.

use super::Revision;
use super::arcs::{check_is_no_transport, fixed_by_subprocess};
use super::facts::key;
use crate::base::message::quoted;
use crate::pnml::edit::picture::{Line, Picture, Shape, id_in};
use crate::pnml::edit::texts::is_our_tool;
use crate::pnml::holds_ids;
use crate::xml::Element;

impl Picture<'_> {
    /// Whether a node, an arc or a page has this id, or an arc names it.
    pub(crate) fn knows(&self, id: &str) -> bool {
        self.shape_on(id, None).is_some()
            || self.line(id).is_ok()
            || self
                .pages
                .iter()
                .any(|page| page.id == id && !id.is_empty())
            || self
                .lines
                .iter()
                .any(|line| line.source == id || line.target == id)
    }
}

impl<'t> Revision<'t> {
    pub(crate) fn remove(&mut self, id: &str) -> Result<(), String> {
        let picture = self.picture;
        if !picture.knows(id) {
            return Err(format!("there is nothing with the id {}", quoted(id)));
        }
        if picture.shape_on(id, None).is_some() {
            return self.remove_shape(picture.whole_shape(id)?);
        }
        if let Ok(line) = picture.line(id) {
            check_is_no_transport(line)?;
            return self.remove_line(line);
        }
        match picture.page(id) {
            Ok(page) if (0..picture.pages.len()).all(|other| picture.is_within(other, page)) => {
                Err("a net needs a page, and this is its only one".to_owned())
            }
            Ok(page) => self.remove_page(page),
            Err(_) => self.remove_lines_at(id, false),
        }
    }

    pub(super) fn drop_arc(&mut self, arc: Element<'t>) {
        self.pen.remove(arc);
        self.removed.insert(arc.id());
        self.expected.arcs.remove(&arc.id());
    }

    pub(super) fn drop_node(&mut self, page: usize, node: Element<'t>) {
        self.pen.remove(node);
        self.removed.insert(node.id());
        self.expected.nodes.remove(&key(self.picture, page, node));
    }

    fn remove_line(&mut self, line: &Line<'t>) -> Result<(), String> {
        line.elements.iter().for_each(|&arc| self.drop_arc(arc));
        for (end, is_input) in [(&line.source, false), (&line.target, true)] {
            let shape = self.picture.shape_on(end, Some(line.page));
            let Some(shape) = shape.filter(|shape| {
                !self.removed.contains(&shape.element.id()) || shape.parts.len() > 1
            }) else {
                continue;
            };
            if shape.opens.is_some() {
                return Err(fixed_by_subprocess(shape));
            }
            line.elements
                .iter()
                .for_each(|&arc| self.drop_unused_part(shape, arc, is_input));
        }
        Ok(())
    }

    fn remove_lines_at(&mut self, id: &str, is_place: bool) -> Result<(), String> {
        for line in self
            .picture
            .lines
            .iter()
            .filter(|line| line.source == id || line.target == id)
        {
            if is_place {
                check_is_no_transport(line)?;
            }
            self.remove_line(line)?;
        }
        Ok(())
    }

    fn remove_shape(&mut self, first: &'t Shape<'t>) -> Result<(), String> {
        let picture = self.picture;
        let stays = |copy: &&Shape<'t>| !self.removed.contains(&copy.element.id());
        if picture.shapes_called(&first.id).filter(stays).count() > 1 {
            return Err(format!(
                "{} joins a subprocess to the net around it; remove the subprocess first",
                first.quoted()
            ));
        }
        let mut open = vec![first];
        while let Some(shape) = open.pop() {
            if shape
                .parts
                .iter()
                .all(|part| self.removed.contains(&part.id()))
            {
                continue;
            }
            self.check_is_not_mentioned(shape)?;
            for &part in &shape.parts {
                self.drop_node(shape.page, part);
                self.remove_from_markings(&id_in(part, "id"));
            }
            self.remove_lines_at(&shape.id, shape.is_place)?;
            // Arcs inside an operator, and arcs that lack an end, are not drawn.
            let is_own = |id: &str| shape.parts.iter().any(|&part| id_in(part, "id") == id);
            for &(arc, _) in &picture.arcs {
                if is_own(&id_in(arc, "source")) || is_own(&id_in(arc, "target")) {
                    self.drop_arc(arc);
                }
            }
            if let Some(inside) = shape.opens {
                self.remove_page(inside)?;
            }
            let refers =
                |other: &&Shape<'t>| other.is_reference() && is_own(&id_in(other.element, "ref"));
            open.extend(picture.shapes.iter().filter(refers));
        }
        Ok(())
    }

    fn remove_page(&mut self, page: usize) -> Result<(), String> {
        let picture = self.picture;
        let (copies, own): (Vec<&Shape<'t>>, _) = (picture.shapes.iter())
            .filter(|shape| picture.is_within(shape.page, page))
            .partition(|shape| {
                picture
                    .shapes_called(&shape.id)
                    .any(|other| other.page < shape.page)
            });
        copies
            .iter()
            .for_each(|copy| self.drop_node(copy.page, copy.element));
        // Transitions go first, since a subprocess holds on to its arcs.
        let (places, transitions): (Vec<&Shape<'t>>, _) =
            own.into_iter().partition(|shape| shape.is_place);
        transitions
            .into_iter()
            .chain(places)
            .try_for_each(|shape| self.remove_shape(shape))?;
        for &(arc, _) in picture
            .arcs
            .iter()
            .filter(|arc| picture.is_within(arc.1, page))
        {
            self.drop_arc(arc);
        }
        self.pen.remove(picture.pages[page].element);
        Ok(())
    }

    /// Refuses if another tool's data about the whole net, such as a unit or a recorded run,
    /// would be left naming a node that is gone.
    fn check_is_not_mentioned(&self, shape: &Shape<'t>) -> Result<(), String> {
        let picture = self.picture;
        let is_own = |word: &str| {
            word == shape.id || shape.parts.iter().any(|&part| id_in(part, "id") == word)
        };
        let lists_it = |holder: &str, value: &str| {
            holds_ids(holder)
                && holder != "id"
                && value.split_whitespace().chain([value]).any(is_own)
        };
        let holders = picture
            .pages
            .iter()
            .map(|page| page.holder)
            .chain([picture.names.net_element()]);
        let user = holders
            .flat_map(Element::children)
            .filter(|tool| tool.name() == "toolspecific" && !is_our_tool(*tool))
            .flat_map(Element::descendants)
            .find(|entry| {
                lists_it(entry.name(), &entry.text())
                    || entry
                        .attributes()
                        .any(|attribute| lists_it(attribute.name(), &attribute.value()))
            });
        match user {
            Some(user) => Err(format!(
                "another tool's {} refers to {}; remove that in the text first",
                quoted(&format!("<{}>", user.name())),
                shape.quoted()
            )),
            None => self.check_is_not_queried(shape),
        }
    }

    /// TAPAAL's queries follow its nets, and name a node as `Net.name` or `Net_name`.
    pub(crate) fn check_is_not_queried(&self, shape: &Shape<'t>) -> Result<(), String> {
        let name = shape.name().unwrap_or(shape.id.as_str().into());
        let names_it = |text: &str| {
            let mut words =
                text.split(|character: char| !character.is_alphanumeric() && character != '_');
            words.any(|word| {
                word.strip_suffix(&*name)
                    .is_some_and(|net| net.is_empty() || net.ends_with('_'))
            })
        };
        let is_queried = (self.picture.names.net_element().following_siblings())
            .filter(|query| query.name() == "query")
            .any(|query| {
                names_it(&id_in(query, "query"))
                    || query.descendants().any(|part| names_it(&part.text()))
            });
        if is_queried {
            return Err(format!(
                "a TAPAAL query names {}; change that in the text first",
                shape.quoted()
            ));
        }
        Ok(())
    }
}
