//! Writes transformers and declarations.

use super::Draft;
use super::splice::{Layout, Splices};
use crate::data::Origin;
use crate::pnml::Names;
use crate::pnml::notation::{TOOL, Text, VERSION};
use crate::xml::{Element, escape};

fn written<'t>(names: Names<'t>, origin: Origin) -> Option<Element<'t>> {
    match names.model.notation.text(origin)? {
        Text::Written(element) => Some(names.tree.element(*element)),
        Text::Translated(..) => None,
    }
}

fn declarations(names: Names<'_>) -> impl Iterator<Item = Element<'_>> {
    (0..).map_while(move |index| written(names, Origin::Declarations(index)))
}

pub(super) fn declared_text(names: Names<'_>) -> String {
    declarations(names).map(Element::text).collect()
}

fn indented<'l>(lines: impl Iterator<Item = &'l str>, layout: Layout<'_>, depth: usize) -> String {
    let line_break = layout.line(depth);
    lines
        .map(|line| line_break.clone() + &escape(line, false))
        .collect()
}

/// The content of an element at this depth. One line stays between the tags.
fn content<'l>(lines: impl Iterator<Item = &'l str>, layout: Layout<'_>, depth: usize) -> String {
    match lines.collect::<Vec<_>>()[..] {
        [only] => escape(only, false),
        ref lines => indented(lines.iter().copied(), layout, depth + 1) + &layout.line(depth),
    }
}

/// A `<toolspecific>` at this depth, with one element of the notation in it.
pub(super) fn markup<'l>(
    prefix: &str,
    name: &str,
    lines: impl Iterator<Item = &'l str>,
    layout: Layout<'_>,
    depth: usize,
) -> String {
    format!(
        "<{prefix}toolspecific tool=\"{TOOL}\" version=\"{VERSION}\">{}<{prefix}{name}>{}</{prefix}{name}>{}</{prefix}toolspecific>",
        layout.tag(depth + 1),
        content(lines, layout, depth + 1),
        layout.tag(depth)
    )
}

pub(super) fn write<'t>(draft: &Draft<'_, 't>, splices: &mut Splices<'t>) {
    for (transition, text) in &draft.change.transformers {
        let Some(element) = written(draft.names, Origin::Transformer(*transition)) else {
            continue;
        };
        match text {
            Some(text) => splices.replace(
                element.inside(),
                content(text.lines(), splices.layout(element), 0),
            ),
            None => splices.remove(
                element
                    .parent()
                    .filter(|tool| tool.children().count() == 1)
                    .unwrap_or(element),
            ),
        }
    }
    if draft.change.declarations.is_empty() {
        return;
    }
    let (lines, net) = (
        draft.change.declarations.iter().map(String::as_str),
        draft.names.net_element(),
    );
    match declarations(draft.names).last() {
        Some(last) => {
            let layout = splices.layout(last);
            splices.append(last, indented(lines, layout, 1), &layout.line(0));
        }
        None => splices.add_child(net, |layout, depth| {
            markup(net.prefix(), "declarations", lines, layout, depth)
        }),
    }
}
