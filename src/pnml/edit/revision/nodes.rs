//! Adds places, transitions and pages.

use super::facts::NodeFacts;
use super::{Revision, check_characters};
use crate::base::message::quoted;
use crate::pnml::Point;
use crate::pnml::edit::dialect::{NodeParts, text_label};
use crate::pnml::edit::ids::is_portable_id;
use crate::pnml::edit::picture::id_in;
use crate::pnml::edit::tag::Tag;
use crate::xml::Element;

#[derive(Debug, Clone, Copy)]
pub(crate) enum WantedId<'a> {
    /// The first free one in a series such as `p1`, `p2`.
    Any,
    Exactly(&'a str),
    /// This one if it is free, and else any.
    IfFree(&'a str),
}

impl<'a> From<Option<&'a str>> for WantedId<'a> {
    fn from(id: Option<&'a str>) -> Self {
        id.map_or(Self::Any, Self::Exactly)
    }
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct NodeDraft<'a> {
    pub(crate) is_place: bool,
    pub(crate) id: WantedId<'a>,
    pub(crate) name: Option<&'a str>,
    /// Without one, it goes below the other nodes, if those have positions.
    pub(crate) center: Option<Point>,
    pub(crate) page: usize,
}

impl<'t> Revision<'t> {
    /// Whether an arc names this id, though no node has it.
    fn is_awaited(&self, id: &str) -> bool {
        let mut lines = self.picture.lines.iter();
        self.picture.shape_on(id, None).is_none()
            && lines.any(|line| line.source == id || line.target == id)
    }

    /// Takes an id that the user chose.
    pub(super) fn claim_id(&mut self, id: &str) -> Result<String, String> {
        // A file that strays from the standard may go on doing so.
        let is_standard = self
            .picture
            .shapes
            .iter()
            .all(|shape| is_portable_id(&shape.id));
        let is_usable = !id.is_empty() && id.trim() == id && !id.contains(char::is_control);
        check_characters(id)?;
        if !is_usable || is_standard && !is_portable_id(id) && !self.is_awaited(id) {
            return Err(format!(
                "{} cannot be an id: begin with a letter or `_`, and go on with letters, digits, \
                 `_`, `-` and `.`",
                quoted(id)
            ));
        }
        if !self.ids().claim(id) {
            return Err(format!("the id {} is already in use", quoted(id)));
        }
        Ok(id.to_owned())
    }

    fn new_id(&mut self, wanted: WantedId<'_>, stem: &str) -> Result<String, String> {
        if let WantedId::Exactly(id) = wanted {
            return self.claim_id(id);
        }
        // The notation may know a removed place by an id, and an arc may be waiting for one.
        let picture = self.picture;
        let declared = self.expected.declarations.clone();
        let is_reserved = |id: &str| {
            let is_named = |end: &String| end == id;
            declared
                .split(|character: char| !character.is_alphanumeric() && character != '_')
                .any(|word| word == id)
                || picture.shape_on(id, None).is_some()
                || picture
                    .lines
                    .iter()
                    .any(|line| is_named(&line.source) || is_named(&line.target))
        };
        match wanted {
            WantedId::IfFree(id)
                if is_portable_id(id) && !is_reserved(id) && self.ids().claim(id) =>
            {
                Ok(id.to_owned())
            }
            _ => Ok(self.ids().numbered(stem, 0, is_reserved)),
        }
    }

    /// Gives its id.
    pub(crate) fn add_node(&mut self, draft: NodeDraft<'_>) -> Result<String, String> {
        self.picture.check_is_plain()?;
        let (tag, stem) = if draft.is_place {
            ("place", "p")
        } else {
            ("transition", "t")
        };
        let id = self.new_id(draft.id, stem)?;
        if self.is_awaited(&id) {
            self.expected.awaited.push(id.clone());
        }
        let tag = self.node_tag(tag, &id, draft)?;
        self.put_node(tag, draft.is_place, draft.page);
        Ok(id)
    }

    /// Adds a reference to a place, and gives its id.
    pub(super) fn add_reference(&mut self, place: &str, page: usize) -> Result<String, String> {
        let id = self.ids().fresh(&format!("ref_{place}"), |_| false);
        let draft = NodeDraft {
            is_place: true,
            id: WantedId::Any,
            name: None,
            center: None,
            page,
        };
        let tag = self.node_tag("referencePlace", &id, draft)?;
        self.put_node(tag.attribute("ref", place), true, page);
        Ok(id)
    }

    fn node_tag(&mut self, tag: &str, id: &str, draft: NodeDraft<'_>) -> Result<Tag, String> {
        let picture = self.picture;
        let name = draft.name.map(str::trim).filter(|name| !name.is_empty());
        let name = name.or(picture.dialect.is_explicit().then_some(id));
        if let Some(name) = name {
            self.check_name(name, None)?;
        }
        let center = draft.center.or_else(|| self.spot_below(draft.page));
        let position = center.map(|center| self.position_for(center)).transpose()?;
        let facts = NodeFacts {
            is_place: draft.is_place,
            name: name.map(str::to_owned),
            position,
            ..NodeFacts::default()
        };
        self.expected
            .nodes
            .insert((picture.pages[draft.page].id.clone(), id.to_owned()), facts);
        let is_like = |element: &Element<'_>| element.name() == tag;
        let visible = picture.shapes.iter().filter(|shape| {
            !picture
                .node(shape)
                .is_some_and(|node| picture.names.is_silent(node))
        });
        Ok(picture.dialect.node(&NodeParts {
            tag,
            id,
            name,
            position,
            like: visible.map(|shape| shape.element).find(is_like),
        }))
    }

    /// The last place, or the last transition, that is written on a page.
    pub(super) fn last_node(&self, is_place: bool, page: usize) -> Option<Element<'t>> {
        let shapes = self
            .picture
            .shapes
            .iter()
            .filter(|shape| shape.page == page);
        let parts = shapes.flat_map(|shape| shape.parts.iter().copied());
        parts
            .filter(|part| part.name().ends_with("lace") == is_place)
            .max_by_key(|part| part.id())
    }

    /// Tools write places, then transitions, then arcs, and some read only that order.
    fn put_node(&mut self, tag: Tag, is_place: bool, page: usize) {
        let holder = self.picture.pages[page].holder;
        let is_later = |child: &Element<'_>| {
            matches!(
                child.name(),
                "transition" | "arc" | "page" | "finalmarkings"
            )
        };
        let before = self
            .last_node(is_place, page)
            .or_else(|| self.last_node(true, page));
        match (before, holder.children().find(is_later)) {
            (Some(before), _) => self.pen.add_after(before, tag),
            (None, Some(later)) => self.pen.add_before(later, tag),
            (None, None) => self.pen.add_last(holder, tag),
        }
    }

    /// Adds an empty page to the net, or within another page. Gives its id.
    pub(crate) fn add_page(
        &mut self,
        id: WantedId<'_>,
        name: Option<&str>,
        parent: Option<usize>,
    ) -> Result<String, String> {
        let picture = self.picture;
        if !picture.dialect.has_pages() {
            return Err("the tool that wrote this file would not read another page".to_owned());
        }
        let id = self.new_id(id, "page")?;
        let name = name.map(str::trim).filter(|name| !name.is_empty());
        name.map(check_characters).transpose()?;
        let tag = Tag::new("page")
            .attribute("id", &id)
            .children(name.map(|name| text_label("name", name)));
        let holder = parent.map_or(picture.names.net_element(), |page| {
            picture.pages[page].holder
        });
        match holder
            .children()
            .filter(|child| child.name() == "page")
            .last()
        {
            Some(last) => self.pen.add_after(last, tag),
            None => self.pen.add_last(holder, tag),
        }
        Ok(id)
    }

    pub(crate) fn set_arc_id(&mut self, id: &str, new_id: &str) -> Result<(), String> {
        let arc = self.picture.line(id)?.elements[0];
        if id_in(arc, "id") != new_id {
            let new_id = self.claim_id(new_id)?;
            self.pen.set_attribute(arc, "id", &new_id);
        }
        Ok(())
    }
}
