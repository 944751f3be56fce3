//! The initial and final markings that a file declares.

use super::label::{self, Label};
use super::nodes::{Nodes, Target};
use super::pages::Pages;
use super::{Effect, Problem, Tokens, codes, dialects};
use crate::base::message::{Severity, quoted};
use crate::net::{Node, PlaceId};
use crate::xml::Element;

/// A place that is listed twice, as on a subprocess page, counts once.
fn normalized(mut marking: Vec<Tokens>) -> Vec<Tokens> {
    marking.retain(|tokens| tokens.count > 0);
    marking.sort_by_key(|tokens| tokens.place);
    marking.dedup_by_key(|tokens| tokens.place);
    marking
}

/// The marking that a label on each place makes up.
fn on_places(nodes: &Nodes<'_>, name: &'static str, problems: &mut Vec<Problem>) -> Vec<Tokens> {
    let own = nodes
        .places
        .iter()
        .enumerate()
        .map(|(index, &element)| (element, PlaceId::new(index)));
    let repeated = nodes
        .aliases
        .iter()
        .filter_map(|&(element, node)| match node {
            Node::Place(place) => Some((element, place)),
            Node::Transition(_) => None,
        });
    let marking = own.chain(repeated).filter_map(|(element, place)| {
        let label = label::find(element, &[name])?;
        Some(Tokens {
            place,
            count: tokens(&label, problems),
            element: label.element.id(),
        })
    });
    normalized(marking.collect())
}

pub(super) fn initial(nodes: &Nodes<'_>, problems: &mut Vec<Problem>) -> Vec<Tokens> {
    on_places(nodes, "initialMarking", problems)
}

/// ProM and pm4py list final markings under the net, the Petri Net API beside it, and DPN Verifier
/// labels the places.
pub(super) fn finals(
    pages: &Pages<'_>,
    nodes: &Nodes<'_>,
    problems: &mut Vec<Problem>,
) -> Vec<Vec<Tokens>> {
    let beside = pages
        .net
        .following_siblings()
        .take_while(|sibling| sibling.name() != "net");
    let lists = pages
        .others
        .iter()
        .copied()
        .chain(beside)
        .filter(|list| list.name().eq_ignore_ascii_case("finalmarkings"));
    let mut markings: Vec<Vec<Tokens>> = Vec::new();
    for marking in lists.flat_map(Element::children) {
        let entries = marking.children().filter(|entry| entry.name() == "place");
        markings.push(normalized(
            entries
                .filter_map(|entry| listed(entry, nodes, problems))
                .collect(),
        ));
    }
    markings.retain(|marking| !marking.is_empty());
    if markings.is_empty() {
        markings.extend(
            Some(on_places(nodes, "finalMarking", problems)).filter(|marking| !marking.is_empty()),
        );
    }
    markings
}

fn listed(entry: Element<'_>, nodes: &Nodes<'_>, problems: &mut Vec<Problem>) -> Option<Tokens> {
    let id = entry.value("idref").unwrap_or_default();
    let Some((Target::Node(Node::Place(place)), _)) = nodes.get(&id) else {
        let problem = nodes.unknown(entry, "idref", &id, Some(true));
        problems.push(Problem {
            severity: Severity::Warning,
            effect: Effect::None,
            ..problem
        });
        return None;
    };
    let label = Label::of_child(entry.parent()?, entry);
    let count = if label.text.is_empty() {
        1
    } else {
        tokens(&label, problems)
    };
    Some(Tokens {
        place,
        count,
        element: entry.id(),
    })
}

fn tokens(label: &Label<'_>, problems: &mut Vec<Problem>) -> u32 {
    dialects::count(&label.text).unwrap_or_else(|| {
        let text = quoted(label.text.trim());
        let message = format!(
            "the marking {text} is not a whole number from 0 to {}",
            u32::MAX
        );
        problems.push(Problem::warning(
            codes::BAD_LABEL,
            label.anchor,
            message,
            "it is read as 0",
        ));
        0
    })
}
