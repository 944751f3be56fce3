//! The texts of the notation and the guards, as a user reads them: without the file's indentation.

use super::tag::Tag;
use crate::data::Origin;
use crate::pnml::notation::{NEWER_VERSION, TOOL, Text, VERSION};
use crate::pnml::{Names, label};
use crate::xml::Element;

pub(super) fn is_our_tool(element: Element<'_>) -> bool {
    element.name() == "toolspecific" && element.value("tool").as_deref() == Some(TOOL)
}

/// The version of the notation that the net has. `None` if it has no notation.
pub(super) fn version(names: Names<'_>) -> Option<String> {
    let tool = names
        .net_element()
        .descendants()
        .find(|&element| is_our_tool(element))?;
    Some(tool.value("version").unwrap_or(VERSION.into()).into_owned())
}

/// The `<toolspecific>` around an element of the notation, by default of the newest version.
pub(super) fn tool_tag(version: Option<&str>, holder: Tag) -> Tag {
    Tag::new("toolspecific")
        .attribute("tool", TOOL)
        .attribute("version", version.unwrap_or(NEWER_VERSION))
        .child(holder)
}

/// Without blank lines around it, blanks at the ends of lines, and the indentation of all lines.
pub(crate) fn unindented(text: &str) -> String {
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    let lines: Vec<&str> = text
        .trim_end()
        .lines()
        .map(str::trim_end)
        .skip_while(|line| line.is_empty())
        .collect();
    let indent = |line: &&str| line.len() - line.trim_start_matches([' ', '\t']).len();
    let common = lines
        .iter()
        .filter(|line| !line.is_empty())
        .map(indent)
        .min()
        .unwrap_or(0);
    let lines = lines
        .iter()
        .map(|line| line.get(common..).unwrap_or_default());
    lines.collect::<Vec<_>>().join("\n").trim_start().to_owned()
}

/// The text of a `<color>`, a `<transformer>` or a `<declarations>`.
pub(crate) fn text_in(holder: Element<'_>) -> String {
    let text = holder.content().text;
    // A first line that follows the start tag says nothing about the indentation.
    match text
        .split_once('\n')
        .filter(|(first, _)| !first.trim().is_empty())
    {
        Some((first, others)) => unindented(&format!("{}\n{}", first.trim(), unindented(others))),
        None => unindented(&text),
    }
}

/// The name of the element that holds the notation of this node.
pub(super) fn holder_name(node: Element<'_>) -> &'static str {
    if node.name() == "place" {
        "color"
    } else {
        "transformer"
    }
}

pub(super) fn holder(node: Element<'_>) -> Option<Element<'_>> {
    let mut tools = node.children().filter(|child| is_our_tool(*child));
    tools.find_map(|tool| tool.child(holder_name(node)))
}

/// A place's color or a transition's transformer. Empty if it has none.
pub(crate) fn notation_of(node: Element<'_>) -> String {
    holder(node).map(text_in).unwrap_or_default()
}

/// Empty if the transition has none.
pub(crate) fn guard_of(transition: Element<'_>) -> String {
    let guard = label::find(transition, &["guard"]);
    guard
        .map(|guard| guard.text.trim().to_owned())
        .unwrap_or_default()
}

/// The elements that list what a transition of a Data Petri net reads and writes.
pub(crate) fn variable_uses(transition: Element<'_>) -> impl Iterator<Item = Element<'_>> {
    transition
        .children()
        .filter(|entry| matches!(entry.name(), "readVariable" | "writeVariable"))
}

/// The net's `<declarations>` elements.
pub(crate) fn declarations(names: Names<'_>) -> Vec<Element<'_>> {
    let written =
        (0..).map_while(
            |index| match names.model.notation.text(Origin::Declarations(index))? {
                Text::Written(element) => Some(names.tree.element(*element)),
                _ => None,
            },
        );
    written.collect()
}

/// All declarations as one text.
pub(crate) fn declared(names: Names<'_>) -> String {
    let texts = declarations(names).into_iter().map(text_in);
    texts
        .filter(|text| !text.is_empty())
        .collect::<Vec<_>>()
        .join("\n")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_indentation_that_all_lines_share_is_taken_away() {
        let text = "\r\n    transition t: p -> q {  \r\n      -> q(1)\r\n\r\n    }\r\n  ";
        assert_eq!(unindented(text), "transition t: p -> q {\n  -> q(1)\n\n}");
    }
}
