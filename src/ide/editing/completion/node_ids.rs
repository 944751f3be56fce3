//! The ids that fit in `source`, `target`, `ref` and `idref`.

use super::shortlist::shortlist;
use super::{Completions, Item, Kind, Piece};
use crate::base::message::one_line;
use crate::ide::editing::components;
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
    let component = components::around(view, offset);
    let wanted = match part {
        Part::Arc => opposite_of_other_end(view, component, element, attribute),
        Part::TransportArc if attribute.name() == "transition" => Some(Kind::Transition),
        // Without a `transition` it may be written like any other arc.
        Part::TransportArc if element.attribute("transition").is_none() => {
            opposite_of_other_end(view, component, element, attribute)
        }
        Part::ReferenceTransition => Some(Kind::Transition),
        _ => Some(Kind::Place),
    };
    // Only an arc can name a subprocess.
    let candidates = [Kind::Place, Kind::Transition]
        .into_iter()
        .filter(|&kind| wanted.is_none_or(|wanted| wanted == kind))
        .flat_map(|kind| {
            nodes(view, component, kind, part == Part::Arc).map(move |node| (node, kind))
        })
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

/// The elements that give a node of this kind an id in the component, each id once.
fn nodes<'t>(
    view: NetView<'t>,
    component: Element<'t>,
    kind: Kind,
    with_subprocesses: bool,
) -> impl Iterator<Item = Element<'t>> + Clone {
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
    // A subprocess page repeats the ids of places, but a component's copy of a node has its own.
    let is_fused = model.components.len() > 1;
    let references = aliases
        .map(move |(alias, _)| view.tree.element(*alias))
        .filter(move |alias| is_fused || alias.name() != "place");
    own.iter()
        .chain(subprocesses)
        .map(move |&node| view.tree.element(node))
        .chain(references)
        .filter(move |node| component.span().touches(node.name_span().start as usize))
}

/// `None` while the other end names no node.
fn opposite_of_other_end<'t>(
    view: NetView<'t>,
    component: Element<'t>,
    arc: Element<'t>,
    end: Attribute<'t>,
) -> Option<Kind> {
    let other = arc
        .value(if end.name() == "source" {
            "target"
        } else {
            "source"
        })
        .filter(|id| !id.is_empty())?;
    let is_of = |kind| {
        nodes(view, component, kind, true).any(|node| node.value("id").as_ref() == Some(&other))
    };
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

#[cfg(test)]
mod tests {
    use crate::ide::editing::completion::testing::{NODES, accept, labels, with_nodes};
    use crate::ide::fixture::{SUBPROCESS, page, with_cursor};

    #[test]
    fn ids_are_of_the_kind_that_fits() {
        for (line, expected) in [
            (r#"<arc source="p" target="$0"/>"#, "t rt"),
            (r#"<arc source="$0" target="rt"/>"#, "p n7 rp"),
            (r#"<arc source="$0"/>"#, "p n7 rp t rt"),
            (r#"<arc source="nowhere" target="$0"/>"#, "p n7 rp t rt"),
            (r#"<referencePlace id="own" ref="$0p"/>"#, "p n7 rp"),
            (r#"<referenceTransition id="own" ref="$0"/>"#, "t rt"),
            (
                r#"<finalmarkings><marking><place idref="$0"/></marking></finalmarkings>"#,
                "p n7 rp",
            ),
            (r#"<arc id="$0"/>"#, ""),
            (r#"<transition id="close$0"/>"#, ""),
            (r#"<!-- <arc source="$0"/> -->"#, ""),
        ] {
            assert_eq!(labels(&with_nodes(line)), expected, "{line}");
        }
    }

    #[test]
    fn ids_come_from_the_net_at_the_cursor_and_each_once() {
        let two = r#"<pnml><net><place id="a"/></net>
            <net><place id="b"/><arc source="$0"/></net></pnml>"#;
        assert_eq!(labels(two), "b");
        assert_eq!(
            labels(&with_cursor(SUBPROCESS, r#"source="$0sub""#)),
            "inner sub"
        );
        assert_eq!(
            labels(&with_cursor(
                SUBPROCESS,
                r#"target="inner"/><arc id="a2" source="inner" target="$0"#
            )),
            "i o"
        );
    }

    #[test]
    fn an_id_replaces_the_value_and_adds_the_quotes_that_are_missing() {
        for (before, after) in [
            (
                r#"<arc source="p" target="wr$0ong"/>"#,
                r#"<arc source="p" target="t"/>"#,
            ),
            (
                r#"<arc source="p" target="$0"#,
                r#"<arc source="p" target="t""#,
            ),
            (
                r#"<arc source='$0 target='p'/>"#,
                r#"<arc source='t' target='p'/>"#,
            ),
            (
                r#"<arc id="😀" source=$0/>"#,
                r#"<arc id="😀" source="t"/>"#,
            ),
        ] {
            assert_eq!(accept(&with_nodes(before), "t"), with_nodes(after));
        }
        let cut_off = format!("<pnml><net>{NODES}<arc source=\"t\" target=\"$0");
        assert_eq!(labels(&cut_off), "p n7 rp");
    }

    #[test]
    fn an_id_stays_text() {
        let place = r#"<place id="a&lt;&quot;${1}"/>"#;
        let accepted = accept(&page(&format!(r#"{place}<arc source="$0"/>"#)), "a<\"${1}");
        assert_eq!(
            accepted,
            page(&format!(r#"{place}<arc source="a&lt;&#34;${{1}}"/>"#))
        );
    }
}
