//! Writes the notation: new transformers and declarations, and a whole net in another form.

use super::reread::{Intent, confirm};
use super::splice::{Layout, Splices};
use super::tag::Tag;
use super::{Change, Draft};
use crate::data::{Model, Origin};
use crate::pnml::Names;
use crate::pnml::notation::{NEWER_VERSION, TOOL, Text, VERSION, is_ours};
use crate::xml::{Element, Span, TextEdit, escape};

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

/// A `<toolspecific>` at this depth, with one element of the notation, given by its name and version.
pub(super) fn markup<'l>(
    prefix: &str,
    (name, version): (&str, &str),
    lines: impl Iterator<Item = &'l str>,
    layout: Layout<'_>,
    depth: usize,
) -> String {
    format!(
        "<{prefix}toolspecific tool=\"{TOOL}\" version=\"{version}\">\
         {}<{prefix}{name}>{}</{prefix}{name}>{}</{prefix}toolspecific>",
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
            markup(
                net.prefix(),
                ("declarations", draft.names.model.notation.version()),
                lines,
                layout,
                depth,
            )
        }),
    }
}

/// Sets each text of the net to version 2, and renames what would mean something else there.
pub(crate) fn upgrade(names: Names<'_>, model: &Model) -> Vec<TextEdit> {
    let mut splices = Splices::new(names.tree);
    for tool in names.net_element().descendants().filter(is_ours) {
        if tool.attribute("version").is_some() {
            splices.set_attribute(tool, "version", NEWER_VERSION);
        } else {
            let end = tool.name_span().end as usize;
            splices.replace(Span::new(end, end), format!(" version=\"{NEWER_VERSION}\""));
        }
    }
    let mut locate = names.model.notation.locator(names.tree);
    for (site, name) in model.clashes() {
        splices.replace(locate(&site), name);
    }
    splices.finish()
}

const PLAIN_NET_TYPE: &str = "http://www.pnml.org/version-2009/grammar/ptnet";
const HIGH_LEVEL_LABELS: [&str; 5] = [
    "declaration",
    "type",
    "hlinitialMarking",
    "condition",
    "hlinscription",
];

/// Replaces the labels of a symmetric net with the texts that they have been translated to.
pub(crate) fn convert(names: Names<'_>) -> Result<Vec<TextEdit>, String> {
    let (model, net, mut splices) = (names.model, names.net_element(), Splices::new(names.tree));
    splices.set_attribute(net, "type", PLAIN_NET_TYPE);
    let is_owner = |owner: Element<'_>| {
        matches!(
            owner.name(),
            "net" | "page" | "place" | "transition" | "arc"
        )
    };
    let is_in_tool = |label: Element<'_>| {
        label
            .ancestors()
            .any(|above| above.name() == "toolspecific")
    };
    for label in net
        .descendants()
        .filter(|label| HIGH_LEVEL_LABELS.contains(&label.name()))
    {
        // Some tools say with a `<type>` what kind of arc it is.
        let owner = label
            .parent()
            .filter(|owner| label.name() != "type" || owner.name() == "place");
        if owner.is_some_and(is_owner) && !is_in_tool(label) {
            splices.remove(label);
        }
    }
    for tokens in &model.initial_marking {
        let (place, count) = (names.element(tokens.place), tokens.count.to_string());
        if let Some(label) = place
            .child("hlinitialMarking")
            .filter(|_| place.child("initialMarking").is_none())
        {
            let marking = Tag::new("initialMarking").child(Tag::new("text").text(&count));
            splices.add_after(
                label,
                marking.write(place.prefix(), splices.layout(label), 0),
            );
        }
    }
    for (origin, text) in model.notation.texts() {
        let Text::Translated(text, _) = text else {
            continue;
        };
        let (owner, name) = match origin {
            Origin::Declarations(_) => (net, "declarations"),
            Origin::Color(place) => (names.element(place), "color"),
            Origin::Transformer(transition) => (names.element(transition), "transformer"),
        };
        let tool =
            |layout, depth| markup(owner.prefix(), (name, VERSION), text.lines(), layout, depth);
        match owner.child("declaration") {
            Some(label) => splices.add_after(label, tool(splices.layout(label), 0)),
            None => splices.add_child(owner, tool),
        }
    }
    let unchanged = Draft {
        names,
        change: &Change::default(),
        removed: Default::default(),
        place_ids: Vec::new(),
        transition_ids: Vec::new(),
    };
    Ok(confirm(names.tree, splices.finish(), &[Intent::of(&unchanged)])?.edits)
}
