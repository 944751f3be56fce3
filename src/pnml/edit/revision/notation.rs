//! Sets colors, transformers, declarations and guards. A text with errors is written all the same.

use super::{Revision, check_characters};
use crate::pnml::Names;
use crate::pnml::edit::tag::Tag;
use crate::pnml::edit::texts::{self, is_our_tool, unindented};
use crate::xml::Element;

impl<'t> Revision<'t> {
    /// The text as it will be read back, if the net can hold it.
    fn notation_text(&self, text: &str) -> Result<String, String> {
        self.picture.check_is_plain()?;
        let text = unindented(text);
        check_characters(&text)?;
        Ok(text)
    }

    /// Adds the element to the owner's notation, which is of the version that the net has.
    fn add_notation(&mut self, owner: Element<'t>, holder: Tag) {
        if let Some(tool) = owner.children().find(|&child| is_our_tool(child)) {
            return self.pen.add_last(tool, holder);
        }
        if self.version.is_none() {
            self.version = texts::version(self.picture.names);
        }
        let tool = texts::tool_tag(self.version.as_deref(), holder);
        match owner
            .child("page")
            .filter(|_| !self.picture.dialect.is_explicit())
        {
            Some(page) => self.pen.add_before(page, tool),
            None => self.pen.add_last(owner, tool),
        }
    }

    /// Lets a net that has no notation yet get the version that another net has.
    pub(crate) fn adopt_version(&mut self, other: Names<'_>) {
        self.version = texts::version(self.picture.names).or_else(|| texts::version(other));
    }

    fn remove_notation(&mut self, holder: Element<'t>) {
        let tool = holder
            .parent()
            .filter(|&tool| self.pen.holds_only(tool, &[holder]));
        match tool.zip(tool.and_then(Element::parent)) {
            Some((tool, owner)) => self.pen.remove_children(owner, &[tool]),
            None => self.pen.remove(holder),
        }
    }

    pub(crate) fn set_color(&mut self, id: &str, text: &str) -> Result<(), String> {
        let shape = self.declared(id)?;
        if !shape.is_place {
            return Err(format!(
                "{} is not a place, so it has no color",
                shape.quoted()
            ));
        }
        self.set_notation(shape.page, shape.element, text)
    }

    pub(crate) fn set_transformer(&mut self, id: &str, text: &str) -> Result<(), String> {
        let shape = self.transition(id)?;
        if shape.is_compound() {
            return Err(format!(
                "{} stands for several transitions; give each its transformer in the text",
                shape.quoted()
            ));
        }
        self.set_notation(shape.page, shape.element, text)
    }

    fn set_notation(&mut self, page: usize, node: Element<'t>, text: &str) -> Result<(), String> {
        let text = self.notation_text(text)?;
        match texts::holder(node) {
            _ if texts::notation_of(node) == text => {}
            Some(holder) if text.is_empty() => self.remove_notation(holder),
            Some(holder) => self.pen.set_lines(holder, &text)?,
            None if text.contains('\n') => {
                self.add_notation(node, Tag::new(texts::holder_name(node)).lines(&text))
            }
            None => self.add_notation(node, Tag::new(texts::holder_name(node)).text(&text)),
        }
        self.expected.node(self.picture, page, node).notation = text;
        Ok(())
    }

    /// Declarations that stood in several elements are all written to the first.
    pub(crate) fn set_declarations(&mut self, text: &str) -> Result<(), String> {
        let (text, names) = (self.notation_text(text)?, self.picture.names);
        if text == self.expected.declarations {
            return Ok(());
        }
        let mut holders = texts::declarations(names).into_iter();
        if !text.is_empty() {
            match holders.next() {
                Some(first) => self.pen.set_lines(first, &text)?,
                None => {
                    self.add_notation(names.net_element(), Tag::new("declarations").lines(&text))
                }
            }
        }
        holders.for_each(|holder| self.remove_notation(holder));
        self.expected.declarations = text;
        Ok(())
    }

    /// Sets the guard of a transition in a Data Petri net.
    pub(crate) fn set_guard(&mut self, id: &str, text: &str) -> Result<(), String> {
        let (shape, text) = (self.transition(id)?, self.notation_text(text)?);
        if shape.is_compound() || !self.picture.names.model.notation.is_empty() {
            return Err(
                "a guard is for a Data Petri net; here, a transformer holds the condition"
                    .to_owned(),
            );
        }
        let transition = shape.element;
        if text.is_empty() {
            self.pen.remove_attribute(transition, "guard");
            self.pen
                .remove_children(transition, transition.child("guard").as_slice());
        } else if !self.pen.update_label(transition, &["guard"], &text)? {
            self.pen.set_attribute(transition, "guard", &text);
        }
        self.expected
            .node(self.picture, shape.page, transition)
            .guard = text;
        Ok(())
    }

    /// Gives a new transition the guard of `original`, and the variables that it reads and writes.
    /// `original` may be in another file.
    pub(crate) fn copy_guard(&mut self, id: &str, original: Element<'_>) -> Result<(), String> {
        let (transition, guard) = (self.transition(id)?.element, texts::guard_of(original));
        if !guard.is_empty() {
            self.set_guard(id, &guard)?;
        }
        for used in texts::variable_uses(original) {
            self.pen.add_last(transition, Tag::copy_of(used));
        }
        Ok(())
    }
}
