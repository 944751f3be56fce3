//! The ids that fit in `source`, `target`, `ref` and `idref`.

use super::shortlist::shortlist;
use super::{Completions, Item, Kind, Piece};
use crate::base::message::one_line;
use crate::ide::editing::ids::{Part, name_behind};
use crate::ide::editing::markup::has_line_break;
use crate::net::Node;
use crate::snapshot::NetView;
use crate::xml::{Attribute, Element, Span, escape};

pub(super) fn complete<'t>(
    view: NetView<'t>,
    element: Element<'t>,
    attribute: Attribute<'t>,
    offset: usize,
) -> Option<Completions> {
    let (text, span) = (view.tree.text(), attribute.value_span());
    let part = Part::of(element).filter(|part| part.links().contains(&attribute.name()))?;
    if has_line_break(text, span) {
        return None;
    }
    let wanted = match part {
        Part::Arc => opposite_of_other_end(view, element, attribute),
        Part::ReferenceTransition => Some(Kind::Transition),
        _ => Some(Kind::Place),
    };
    // Only an arc can name a subprocess.
    let candidates = [Kind::Place, Kind::Transition]
        .into_iter()
        .filter(|&kind| wanted.is_none_or(|wanted| wanted == kind))
        .flat_map(|kind| nodes(view, kind, part == Part::Arc).map(move |node| (node, kind)))
        .filter(|(node, _)| node.id() != element.id());
    let id = |(node, _): (Element<'t>, Kind)| node.value("id").unwrap_or_default();
    let typed = &text[span.start as usize..offset];
    let (chosen, is_partial) =
        shortlist(candidates, typed, id, |(node, _)| name_behind(view, node));
    let (opening, closing) = missing_quotes(text, span);
    let items = chosen.into_iter().map(|(node, kind)| {
        let id = id((node, kind));
        let (written, name) = (
            escape(&id, true),
            name_behind(view, node).map(|name| one_line(&name).into_owned()),
        );
        Item {
            label: one_line(&id).into_owned(),
            kind,
            // So that typing a name finds the node whose id says nothing.
            filter: name
                .as_ref()
                .map_or_else(|| written.clone(), |name| format!("{written} {name}")),
            detail: name,
            pieces: vec![Piece::Text(format!("{opening}{written}{closing}"))],
        }
    });
    Some(Completions {
        span,
        items: items.collect(),
        is_partial,
    })
}

/// The elements that give a node of this kind an id, each id once.
fn nodes(
    view: NetView<'_>,
    kind: Kind,
    with_subprocesses: bool,
) -> impl Iterator<Item = Element<'_>> + Clone {
    let (model, wants_places) = (view.model, kind == Kind::Place);
    let own = if wants_places {
        &model.places
    } else {
        &model.transitions
    };
    let subprocesses = model
        .subprocesses
        .iter()
        .filter(move |_| with_subprocesses && !wants_places);
    let aliases = model
        .aliases
        .iter()
        .filter(move |(_, node)| matches!(node, Node::Place(_)) == wants_places);
    let references = aliases
        .map(move |(alias, _)| view.tree.element(*alias))
        .filter(|alias| alias.name() != "place");
    own.iter()
        .chain(subprocesses)
        .map(move |&node| view.tree.element(node))
        .chain(references)
}

/// `None` while the other end names no node.
fn opposite_of_other_end(view: NetView<'_>, arc: Element<'_>, end: Attribute<'_>) -> Option<Kind> {
    let other = arc
        .value(if end.name() == "source" {
            "target"
        } else {
            "source"
        })
        .filter(|id| !id.is_empty())?;
    let is_of =
        |kind| nodes(view, kind, true).any(|node| node.value("id").as_ref() == Some(&other));
    is_of(Kind::Place)
        .then_some(Kind::Transition)
        .or_else(|| is_of(Kind::Transition).then_some(Kind::Place))
}

fn missing_quotes(text: &str, value: Span) -> (&str, &str) {
    let (before, after) = (&text[..value.start as usize], &text[value.end as usize..]);
    match ["\"", "'"]
        .into_iter()
        .find(|quote| before.ends_with(quote))
    {
        Some(quote) if after.starts_with(quote) => ("", ""),
        Some(quote) => ("", quote),
        None => ("\"", "\""),
    }
}
