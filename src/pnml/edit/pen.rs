//! Changes elements, attributes and labels in the style that the file has.

use std::collections::BTreeMap;

use super::splice::Splices;
use super::tag::{Tag, lines_between_tags};
use crate::xml::{Element, ElementId, Span, TextEdit, escape};

pub(super) struct Pen<'t> {
    splices: Splices<'t>,
    /// Whether the file starts a line for each label of a node.
    spreads_nodes: bool,
    /// Whether it does so for each part of a label.
    spreads_labels: bool,
    /// New children of elements that have none. They are written together.
    first_children: BTreeMap<ElementId, (Element<'t>, Vec<Tag>)>,
}

fn is_blank(text: &str) -> bool {
    text.trim().is_empty()
}

impl<'t> Pen<'t> {
    /// `nodes` show the style.
    pub(super) fn new(
        splices: Splices<'t>,
        nodes: impl Iterator<Item = Element<'t>> + Clone,
    ) -> Self {
        let is_spread =
            |parent: Element<'t>| Some(splices.layout(parent.children().next()?).starts_line());
        let mut labels = nodes.clone().flat_map(Element::children);
        Self {
            spreads_nodes: nodes.clone().find_map(is_spread).unwrap_or(true),
            spreads_labels: labels.find_map(is_spread).unwrap_or(false),
            splices,
            first_children: BTreeMap::new(),
        }
    }

    fn spreads(&self, name: &str) -> bool {
        match name {
            "net" | "page" | "finalmarkings" | "marking" => true,
            "place" | "transition" | "arc" | "referencePlace" | "toolspecific" => {
                self.spreads_nodes
            }
            _ => self.spreads_labels,
        }
    }

    fn write(&self, tag: Tag, beside: Element<'t>, depth: usize) -> String {
        // A sibling may be in another namespace.
        let parent = beside.parent().filter(|_| depth == 0).unwrap_or(beside);
        tag.spread_where(&|name| self.spreads(name)).write(
            parent.prefix(),
            self.splices.layout(beside),
            depth,
        )
    }

    pub(super) fn add_after(&mut self, sibling: Element<'t>, tag: Tag) {
        self.splices.add_after(sibling, self.write(tag, sibling, 0));
    }

    pub(super) fn add_before(&mut self, sibling: Element<'t>, tag: Tag) {
        self.splices
            .add_before(sibling, self.write(tag, sibling, 0));
    }

    pub(super) fn add_first(&mut self, parent: Element<'t>, tag: Tag) {
        match parent.children().next() {
            Some(first) => self.add_before(first, tag),
            None => self.add_last(parent, tag),
        }
    }

    pub(super) fn add_last(&mut self, parent: Element<'t>, tag: Tag) {
        match parent.children().last() {
            Some(last) => self.add_after(last, tag),
            None => {
                let entry = self.first_children.entry(parent.id());
                entry.or_insert((parent, Vec::new())).1.push(tag);
            }
        }
    }

    /// Adds a label after the others, but before the data of tools.
    pub(super) fn add_label(&mut self, owner: Element<'t>, tag: Tag) {
        match owner
            .children()
            .filter(|label| label.name() != "toolspecific")
            .last()
        {
            Some(label) => self.add_after(label, tag),
            None => self.add_first(owner, tag),
        }
    }

    /// Writes the element again after `sibling`, with other values for these attributes.
    pub(super) fn add_copy(
        &mut self,
        sibling: Element<'t>,
        original: Element<'t>,
        values: &[(&str, &str)],
    ) {
        let mut copy = self.splices.source(original.span()).to_owned();
        let attributes: Vec<_> = original.attributes().collect();
        for attribute in attributes.into_iter().rev() {
            if let Some((_, value)) = values.iter().find(|(name, _)| *name == attribute.name()) {
                let (span, start) = (
                    attribute.value_span().range(),
                    original.span().start as usize,
                );
                copy.replace_range(span.start - start..span.end - start, &escape(value, true));
            }
        }
        self.splices.add_after(sibling, copy);
    }

    pub(super) fn remove(&mut self, element: Element<'t>) {
        self.splices.remove(element);
    }

    /// Whether the element holds these children and nothing else, not even a comment.
    pub(super) fn holds_only(&self, parent: Element<'t>, children: &[Element<'t>]) -> bool {
        let Span { mut start, end } = parent.inside();
        for child in children {
            if !is_blank(self.splices.source(Span {
                start,
                end: child.span().start,
            })) {
                return false;
            }
            start = child.span().end;
        }
        is_blank(self.splices.source(Span { start, end }))
    }

    /// An element that is left empty is written as `<a/>`.
    pub(super) fn remove_children(&mut self, parent: Element<'t>, children: &[Element<'t>]) {
        if !children.is_empty() && self.holds_only(parent, children) {
            let start = parent.start_tag().end - 1;
            self.splices.replace(
                Span {
                    start,
                    ..parent.span()
                },
                "/>".to_owned(),
            );
        } else {
            children.iter().for_each(|&child| self.remove(child));
        }
    }

    /// Adds the attribute if it is missing.
    pub(super) fn set_attribute(&mut self, element: Element<'t>, name: &str, value: &str) {
        if element.attribute(name).is_some() {
            return self.splices.set_attribute(element, name, value);
        }
        let after_last = element
            .attributes()
            .last()
            .map(|last| last.value_span().end + 1);
        let at = after_last.unwrap_or(element.name_span().end);
        let text = format!(" {name}=\"{}\"", escape(value, true));
        self.splices.replace(Span { start: at, end: at }, text);
    }

    pub(super) fn remove_attribute(&mut self, element: Element<'t>, name: &str) {
        if let Some(attribute) = element.attribute(name) {
            let before = &element.tree().text()[..attribute.name_span().start as usize];
            let span = Span::new(
                before.trim_end().len(),
                attribute.value_span().end as usize + 1,
            );
            self.splices.replace(span, String::new());
        }
    }

    /// Replaces the text of an element, and keeps the space around it.
    fn set_text(&mut self, element: Element<'t>, text: &str) -> Result<(), String> {
        let (inside, old) = (element.inside(), self.own_text(element)?);
        if element.text() == text {
            return Ok(());
        }
        if is_blank(old) {
            self.splices.append(element, escape(text, false), "");
        } else {
            let start = inside.end as usize - old.trim_start().len();
            self.splices.replace(
                Span::new(start, start + old.trim().len()),
                escape(text, false),
            );
        }
        Ok(())
    }

    /// Replaces the text of an element with lines of the notation.
    pub(super) fn set_lines(&mut self, element: Element<'t>, text: &str) -> Result<(), String> {
        let old = self.own_text(element)?;
        let is_block = text.contains('\n') || old.trim_start_matches(' ').starts_with(['\n', '\r']);
        if !is_block {
            return self.set_text(element, text);
        }
        let content = lines_between_tags(text, self.splices.layout(element), 0);
        if old.is_empty() {
            self.splices.append(element, content, "");
        } else {
            self.splices.replace(element.inside(), content);
        }
        Ok(())
    }

    /// What stands between the tags, if that can be replaced with no loss.
    fn own_text(&self, element: Element<'t>) -> Result<&'t str, String> {
        let text = self.splices.source(element.inside());
        if element.children().next().is_some() || text.contains("<!--") || text.contains("<?") {
            let name = element.name();
            return Err(format!(
                "this `<{name}>` holds markup that would be lost; change it in the text"
            ));
        }
        Ok(text)
    }

    /// Changes what a label says, in the place where it says it now.
    pub(super) fn set_value(&mut self, label: Element<'t>, value: &str) -> Result<(), String> {
        let holder = label
            .children()
            .find(|child| matches!(child.name(), "text" | "value"));
        let attribute = ["value", "tokens", "text"]
            .into_iter()
            .find(|name| label.attribute(name).is_some());
        match (holder, attribute) {
            (Some(holder), _) => self.set_text(holder, value)?,
            (None, Some(attribute)) => self.set_attribute(label, attribute, value),
            (None, None) if label.text().is_empty() => {
                self.add_first(label, Tag::new("text").text(value))
            }
            (None, None) => self.set_text(label, value)?,
        }
        Ok(())
    }

    /// Changes the first of these labels that the owner has. `false` if it has none.
    pub(super) fn update_label(
        &mut self,
        owner: Element<'t>,
        names: &[&str],
        value: &str,
    ) -> Result<bool, String> {
        if let Some(label) = owner.children().find(|child| names.contains(&child.name())) {
            self.set_value(label, value)?;
        } else if let Some(name) = names.iter().find(|name| owner.attribute(name).is_some()) {
            self.set_attribute(owner, name, value);
        } else {
            return Ok(false);
        }
        Ok(true)
    }

    pub(super) fn finish(mut self) -> Vec<TextEdit> {
        for (parent, tags) in std::mem::take(&mut self.first_children).into_values() {
            let layout = self.splices.layout(parent);
            let is_spread = self.spreads(parent.name());
            let line = |depth| {
                if is_spread {
                    layout.tag(depth)
                } else {
                    String::new()
                }
            };
            let content = tags
                .into_iter()
                .map(|tag| line(1) + &self.write(tag, parent, 1));
            self.splices.append(parent, content.collect(), &line(0));
        }
        self.splices.finish()
    }
}
