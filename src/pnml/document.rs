//! Finds the nets of a file, or says what the file is instead.

use super::dialects::tapaal::{self, Components};
use super::dialects::{epnk, petri_net_api};
use super::{Anchor, Document, Model, Problem};
use crate::base::failpoint;
use crate::base::message::quoted;
use crate::pnml::codes;
use crate::xml::{Element, Reparsed, Tree};

impl Document {
    pub(crate) fn read(tree: &Tree) -> Self {
        failpoint::pass("reading", tree.text());
        let mut models = Vec::new();
        let mut open: Vec<Element<'_>> = tree.roots().filter(|root| is_pnml_root(*root)).collect();
        open.reverse();
        while let Some(element) = open.pop() {
            match element.name() {
                "net" => models.push(Model::read(Components::of_net(element))),
                "toolspecific" => {}
                _ if let Some(components) = tapaal::components(element) => {
                    models.push(Model::read(components))
                }
                _ => open.extend(element.children().collect::<Vec<_>>().into_iter().rev()),
            }
        }
        let problems = if models.is_empty() {
            why_no_net(tree).into_iter().collect()
        } else {
            Vec::new()
        };
        Self { models, problems }
    }

    /// Whether an edit changed only names, graphics or the space between elements, so that a
    /// document read before it still holds.
    pub(crate) fn survives(tree: &Tree, change: Reparsed) -> bool {
        let Reparsed::Within {
            parent,
            removed,
            added,
        } = change
        else {
            return false;
        };
        let is_object = |element: Element<'_>| {
            matches!(
                element.name(),
                "net" | "page" | "place" | "transition" | "arc"
            ) && element.value("idref").is_none()
        };
        let is_decoration = |element: Element<'_>| {
            element
                .parent()
                .filter(|owner| is_object(*owner))
                .is_some_and(|owner| match element.name() {
                    // The name of an arc may be its weight.
                    "name" => owner.name() != "arc",
                    name => name == "graphics",
                })
        };
        let parent = tree.element(parent);
        let is_container = is_object(parent) || parent.name() == "pnml";
        removed == added && (added == 0 && is_container || parent.ancestors().any(is_decoration))
    }
}

fn is_pnml_root(root: Element<'_>) -> bool {
    matches!(root.name(), "net" | petri_net_api::MODULE) || root.name().eq_ignore_ascii_case("pnml")
}

fn why_no_net(tree: &Tree) -> Option<Problem> {
    let not_pnml = |anchor: Anchor, message: &str, help: &str| {
        Problem::invalid(codes::NOT_PNML, anchor, message.to_owned(), help)
    };
    let start = "a PNML file holds `<pnml>`, and in it a `<net>` with places, transitions and arcs";
    let Some(root) = tree.roots().next() else {
        let is_empty = tree.text().trim_start_matches('\u{feff}').trim().is_empty();
        let is_cut_short = tree.is_broken() && tree.text().trim_start().starts_with('<');
        let message = if is_empty {
            "the file is empty"
        } else {
            "the file is not PNML: it holds no XML element"
        };
        return (!is_cut_short).then(|| not_pnml(Anchor::StartOfFile, message, start));
    };
    let namespace = root.namespace().unwrap_or_default().to_ascii_lowercase();
    let (message, help) = match root.name() {
        _ if is_pnml_root(root) => ("the file holds no `<net>`".to_owned(), start),
        name if namespace.contains("bpmn")
            || name == "definitions" && root.child("process").is_some() =>
        {
            (
                "this is a BPMN model, not a Petri net".to_owned(),
                "convert it to a Petri net first, with ProM or pm4py for example, and \
                 save that as PNML",
            )
        }
        "workspaceElements" => (
            "this is a CPN Tools file, not PNML".to_owned(),
            "its own format is not read: export the net as PNML",
        ),
        epnk::ANNOTATIONS => (
            "this file holds the ePNK's annotations of a net, not the net itself".to_owned(),
            "check the `.pnml` file that it refers to",
        ),
        "log" => (
            "this is an XES event log, not a Petri net".to_owned(),
            "mine a net from it, and save that as PNML",
        ),
        name => (
            format!(
                "this XML is not PNML: its root element is {}",
                quoted(&format!("<{name}>"))
            ),
            start,
        ),
    };
    Some(not_pnml(Anchor::Attribute(root.id(), ""), &message, help))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::xml::Span;

    #[test]
    fn a_document_survives_only_edits_that_change_no_net() {
        let text = "<pnml><net><place id='p'><name><text>A</text></name>\
            <initialMarking><text>B</text></initialMarking></place>\
            <arc><name><text>C</text></name></arc></net></pnml>";
        for (edited, survives) in [('A', true), ('B', false), ('C', false)] {
            let (mut tree, at) = (Tree::parse(text.to_owned()), text.find(edited).unwrap());
            let change = tree.edit(Span::new(at, at + 1), "2");
            assert_eq!(Document::survives(&tree, change), survives, "{edited}");
        }
    }
}
