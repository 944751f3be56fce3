//! Sets names and numbers of tokens, and says which transitions are silent.

use super::{Revision, check_characters};
use crate::base::message::quoted;
use crate::pnml::edit::picture::{Shape, id_in, name_of};
use crate::pnml::edit::silence::{INVISIBLE, is_valid_mark, prom_mark, valid_mark};
use crate::pnml::{dialects, label};
use crate::xml::Element;

const STANDARD_NAMESPACE: &str = "http://www.pnml.org/version-2009/grammar/pnml";

fn prom_data(node: Element<'_>) -> Option<Element<'_>> {
    node.children()
        .find(|tool| tool.name() == "toolspecific" && id_in(*tool, "tool") == "ProM")
}

impl<'t> Revision<'t> {
    pub(super) fn set_label(
        &mut self,
        owner: Element<'t>,
        name: &str,
        value: &str,
    ) -> Result<(), String> {
        if !self.pen.update_label(owner, &[name], value)? {
            self.picture
                .dialect
                .add_label(&mut self.pen, owner, name, value);
        }
        Ok(())
    }

    /// Sets a number of tokens. Where the tool leaves out the default, so does this.
    pub(super) fn set_count(
        &mut self,
        owner: Element<'t>,
        name: &'static str,
        count: u32,
        default: u32,
    ) -> Result<(), String> {
        let old = label::find(owner, &[name])
            .map(|label| label.text)
            .unwrap_or_default();
        let element = owner.child(name);
        let is_known = |part: Element<'_>| {
            matches!(part.name(), "text" | "value" | "graphics" | "toolspecific")
        };
        // PIPE writes a class before each number, and SEPIA lists colors beside it.
        if old.matches(',').count() > 1
            || element.is_some_and(|label| !label.children().all(is_known))
        {
            return Err(
                "these tokens have classes or colors of another tool; change them in the text"
                    .to_owned(),
            );
        }
        if dialects::count(&old) == Some(count) || old.is_empty() && count == default {
            return Ok(());
        }
        let is_bare = |label: &Element<'t>| label.children().all(|part| part.name() == "text");
        match element.filter(is_bare) {
            Some(label) if count == default && !self.picture.dialect.is_explicit() => {
                self.pen.remove_children(owner, &[label]);
                Ok(())
            }
            _ => match old.split_once(',') {
                Some((class, _)) => self.set_label(owner, name, &format!("{class},{count}")),
                None => self.set_label(owner, name, &count.to_string()),
            },
        }
    }

    pub(super) fn check_name(&self, name: &str, of: Option<&Shape<'t>>) -> Result<(), String> {
        check_characters(name)?;
        let is_taken = |name: &str| {
            let mut others = self
                .picture
                .shapes
                .iter()
                .filter(|other| of.is_none_or(|of| of.id != other.id));
            others.any(|other| other.name().as_deref() == Some(name))
        };
        self.picture.dialect.check_name(name, &is_taken)
    }

    /// Names a node, a page or the net. The empty name removes the label.
    pub(crate) fn set_name(&mut self, id: &str, name: &str) -> Result<(), String> {
        let (picture, name) = (self.picture, name.trim());
        if picture.shape_on(id, None).is_none() {
            let pages = picture
                .pages
                .iter()
                .filter(|page| page.id == id)
                .map(|page| page.element);
            let net = Some(picture.names.net_element()).filter(|&net| id_in(net, "id") == id);
            let owner = pages.chain(net).next();
            check_characters(name)?;
            return self.write_name(
                owner.ok_or_else(|| {
                    format!("there is no node or page with the id {}", quoted(id))
                })?,
                name,
            );
        }
        let first = picture.shape(id)?;
        let name = if name.is_empty() && picture.dialect.is_explicit() {
            &first.id
        } else {
            name
        };
        if first.name().unwrap_or_default() == name {
            return Ok(());
        }
        self.check_name(name, Some(first))?;
        self.check_is_not_queried(first)?;
        for shape in picture.shapes_called(id) {
            for &part in shape
                .parts
                .iter()
                .filter(|part| part.name() == shape.element.name())
            {
                self.write_name(part, name)?;
                self.expected.node(picture, shape.page, part).name =
                    (!name.is_empty()).then(|| name.to_owned());
                // ProM matches events to this copy of the name.
                let activity = prom_data(part).filter(|&tool| {
                    tool.attribute("activity").is_some() && tool.value("activity") == name_of(part)
                });
                if let Some(tool) =
                    activity.filter(|&tool| !id_in(tool, "activity").contains(INVISIBLE))
                {
                    self.pen.set_attribute(
                        tool,
                        "activity",
                        if name.is_empty() { &shape.id } else { name },
                    );
                }
            }
        }
        Ok(())
    }

    fn write_name(&mut self, owner: Element<'t>, name: &str) -> Result<(), String> {
        if !name.is_empty() {
            return self.set_label(owner, "name", name);
        }
        self.pen.remove_attribute(owner, "name");
        self.pen
            .remove_children(owner, owner.child("name").as_slice());
        Ok(())
    }

    /// The shape that declares the transition which `id` is, or refers to.
    pub(super) fn transition(&self, id: &str) -> Result<&'t Shape<'t>, String> {
        let shape = self.declared(id)?;
        if shape.is_place || shape.opens.is_some() {
            return Err(format!("{} is not a plain transition", shape.quoted()));
        }
        Ok(shape)
    }

    /// The shape that declares the node which `id` is, or refers to.
    pub(super) fn declared(&self, id: &str) -> Result<&'t Shape<'t>, String> {
        let picture = self.picture;
        let shape = picture.whole_shape(id)?;
        match picture.node(shape) {
            Some(node) if shape.is_reference() => picture.shape(&picture.names.id(node)),
            None if shape.is_reference() => Err(format!("{} refers to no node", shape.quoted())),
            _ => Ok(shape),
        }
    }

    pub(crate) fn set_silent(&mut self, id: &str, is_silent: bool) -> Result<(), String> {
        let (picture, shape) = (self.picture, self.transition(id)?);
        for &part in shape
            .parts
            .iter()
            .filter(|part| part.name() == "transition")
        {
            let facts = self.expected.node(picture, shape.page, part);
            if std::mem::replace(&mut facts.is_silent, is_silent) != is_silent {
                self.write_silent(part, is_silent)?;
            }
        }
        Ok(())
    }

    /// Each mark that the transition has is changed, since each tool reads its own.
    fn write_silent(&mut self, transition: Element<'t>, is_silent: bool) -> Result<(), String> {
        let flag = is_silent.to_string();
        let uses_attribute = self
            .picture
            .shapes
            .iter()
            .any(|shape| shape.element.attribute("invisible").is_some());
        if transition.attribute("invisible").is_some() || uses_attribute && is_silent {
            self.pen.set_attribute(transition, "invisible", &flag);
        }
        if let Some(mark) = transition.children().find(|&label| is_valid_mark(label)) {
            self.pen.remove_children(transition, &[mark]);
            return Ok(());
        }
        let tools = transition
            .children()
            .filter(|tool| tool.name() == "toolspecific");
        let property = tools
            .flat_map(Element::children)
            .find(|entry| id_in(*entry, "key") == "invisible");
        property
            .map(|property| self.pen.set_value(property, &flag))
            .transpose()?;
        let may_be_valid = transition.namespace().as_deref() == Some(STANDARD_NAMESPACE)
            && self
                .picture
                .shapes
                .iter()
                .all(|shape| prom_data(shape.element).is_none());
        let is_only_the_mark =
            |tool: Element<'t>| tool.attributes().count() <= 3 && self.pen.holds_only(tool, &[]);
        match prom_data(transition) {
            Some(tool) if is_silent => self.pen.set_attribute(tool, "activity", INVISIBLE),
            Some(tool) if !id_in(tool, "activity").contains(INVISIBLE) => {}
            Some(tool) if is_only_the_mark(tool) => self.pen.remove_children(transition, &[tool]),
            Some(tool) => {
                let label = name_of(transition).unwrap_or(id_in(transition, "id"));
                self.pen.set_attribute(tool, "activity", &label);
            }
            None if !is_silent || uses_attribute => {}
            None if !may_be_valid => self.pen.add_last(transition, prom_mark()),
            None if property.is_none() => self.pen.add_last(transition, valid_mark()),
            None => {}
        }
        Ok(())
    }
}
