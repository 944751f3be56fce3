//! The value of a label, in each of the ways that tools write it.

use std::borrow::Cow;

use super::{Anchor, Problem};
use crate::base::message::quoted;
use crate::pnml::codes;
use crate::xml::Element;

/// What a label says: in `<text>`, in `<value>`, in an attribute, or directly.
pub(super) fn text(label: Element<'_>) -> Cow<'_, str> {
    match label
        .children()
        .find(|child| matches!(child.name(), "text" | "value"))
    {
        Some(holder) => holder.text(),
        None => ["value", "tokens", "text"]
            .iter()
            .find_map(|name| label.value(name))
            .unwrap_or_else(|| label.text()),
    }
}

/// A label that is present and not blank.
pub(super) struct Label<'t> {
    pub(super) text: Cow<'t, str>,
    pub(super) element: Element<'t>,
    pub(super) anchor: Anchor,
}

/// The first of these labels that the owner has, as a child or as an attribute.
pub(super) fn find<'t>(owner: Element<'t>, names: &[&'static str]) -> Option<Label<'t>> {
    let children = owner
        .children()
        .filter(|child| names.contains(&child.name()));
    let children = children.map(|element| Label {
        text: text(element),
        element,
        anchor: element.into(),
    });
    let attributes = names.iter().filter_map(|&name| {
        Some(Label {
            text: owner.value(name)?,
            element: owner,
            anchor: Anchor::Attribute(owner.id(), name),
        })
    });
    children
        .chain(attributes)
        .find(|label| !label.text.trim().is_empty())
}

fn whole_number(text: &str) -> Option<u32> {
    let text = text.trim();
    text.strip_suffix(".0").unwrap_or(text).parse().ok()
}

/// A number, or PIPE's list of token classes with a number each, such as `Default,1,Red,0`.
pub(super) fn count(text: &str) -> Option<u32> {
    if !text.contains(',') {
        return whole_number(text);
    }
    let parts: Vec<&str> = text.split(',').collect();
    let is_list = parts.len().is_multiple_of(2) && whole_number(parts[0]).is_none();
    parts.iter().skip(1).step_by(2).try_fold(0u32, |sum, part| {
        sum.checked_add(whole_number(part).filter(|_| is_list)?)
    })
}

impl Label<'_> {
    pub(super) fn is_no_count(&self, what: &str) -> String {
        format!(
            "the {what} {} is not a whole number from 0 to {}",
            quoted(self.text.trim()),
            u32::MAX
        )
    }

    /// A declared marking does not enter the verdict, so one that cannot be read is only a flaw.
    pub(super) fn tokens(&self, problems: &mut Vec<Problem>) -> u32 {
        count(&self.text).unwrap_or_else(|| {
            problems.push(Problem::warning(
                codes::BAD_LABEL,
                self.anchor,
                self.is_no_count("marking"),
                "it is read as 0",
            ));
            0
        })
    }
}

/// Whether the name of another tool's element or attribute says that it holds the ids of nodes.
pub(crate) fn holds_ids(name: &str) -> bool {
    let name = name.to_ascii_lowercase();
    ["id", "ref", "place", "transition"]
        .iter()
        .any(|end| name.trim_end_matches('s').ends_with(end))
}

/// The element's name, unless it has a `key`, as the `<property>` of a stochastic net does.
pub(super) fn name_of(label: Element<'_>) -> Cow<'_, str> {
    label.value("key").unwrap_or(label.name().into())
}
