//! Writes new places and transitions, and removes old ones with all that refers to them.

use std::borrow::Cow;

use rustc_hash::{FxHashMap, FxHashSet};

use super::dialect::{self, NodeParts};
use super::splice::Splices;
use super::spots::Spots;
use super::tag::Tag;
use super::{Draft, NewNode, labels, notation, page_of, silence};
use crate::net::{Node, PlaceId};
use crate::pnml::{Names, Point};
use crate::xml::{Element, ElementId, Span, TextEdit, escape};

pub(super) fn write<'t>(draft: &Draft<'_, 't>, splices: &mut Splices<'t>) {
    let (names, net) = (draft.names, &draft.names.model.net);
    let new = || {
        draft
            .change
            .places
            .iter()
            .zip(&draft.place_ids)
            .chain(draft.change.transitions.iter().zip(&draft.transition_ids))
    };
    let mut heirs: FxHashMap<Node, &str> = FxHashMap::default();
    for (node, id) in
        new().filter(|(node, _)| node.position.is_none() && draft.removed.contains(&node.like))
    {
        heirs.entry(node.like).or_insert(id);
    }
    let mut spots = Spots::default();
    let all = net
        .places()
        .map(Node::from)
        .chain(net.transitions().map(Node::from));
    for node in all.filter(|node| !draft.removed.contains(node) || heirs.contains_key(node)) {
        names
            .position(node)
            .into_iter()
            .for_each(|point| spots.add(page_of(names.element(node)).id(), point));
    }
    for (node, id) in new() {
        let like = names.element(node.like);
        let drawn = names
            .position(node.like)
            .filter(|_| heirs.get(&node.like) != Some(&id.as_str()));
        let moved_to =
            drawn.map(|point| spots.take(page_of(like).id(), node.position.unwrap_or(point)));
        if let Some(dialect) = dialect::nonstandard(names).filter(|_| node.transformer.is_none()) {
            let tag = dialect.node(&NodeParts {
                tag: like.name(),
                id,
                name: None,
                position: moved_to.or(names.position(node.like)),
                like: Some(like),
            });
            splices.add_after(like, tag.write(like.prefix(), splices.layout(like), 0));
            continue;
        }
        splices.add_after(
            like,
            markup(
                node,
                id,
                like,
                moved_to,
                splices,
                names.model.notation.version(),
            ),
        );
    }
}

fn markup<'t>(
    node: &NewNode,
    id: &str,
    like: Element<'t>,
    moved_to: Option<Point>,
    splices: &Splices<'t>,
    version: &str,
) -> String {
    let (layout, prefix) = (splices.layout(like), like.prefix());
    let mut tag = Tag::new(like.name()).attribute("id", id).spread();
    if let Some(name) = &node.name {
        let old = like.child("name");
        let holder = if old.is_some_and(|old| old.child("value").is_some()) {
            "value"
        } else {
            "text"
        };
        // WoPeD's offsets are absolute, so they suit only a node that stays where it is.
        let offset = old
            .and_then(|old| old.child("graphics"))
            .filter(|_| moved_to.is_none());
        let label = Tag::new("name").child(Tag::new(holder).text(name));
        tag = tag.child(match offset {
            Some(offset) => label.markup(splices.source(offset.span())).spread(),
            None => label,
        });
    }
    for label in like.children().filter(|label| labels::is_inherited(*label)) {
        tag = tag.markup(match moved_to.zip(label.child("position")) {
            Some((point, position)) => with_position(label, position, point, splices),
            None => splices.source(label.span()).to_owned(),
        });
    }
    for namespace in like
        .attributes()
        .filter(|attribute| labels::declares_namespace(attribute.name()))
    {
        tag = tag.attribute(namespace.name(), namespace.value());
    }
    let is_of_prom = |label: Element<'_>| label.value("tool").as_deref() == Some("ProM");
    if node.is_silent && like.value("invisible").is_some() {
        tag = tag.attribute("invisible", true);
    } else if node.is_silent && like.children().any(is_of_prom) {
        tag = tag.child(silence::prom_mark());
    }
    if let Some(transformer) = &node.transformer {
        tag = tag.markup(notation::markup(
            prefix,
            ("transformer", version),
            transformer.lines(),
            layout,
            1,
        ));
    }
    tag.write(prefix, layout, 0)
}

fn with_position<'t>(
    graphics: Element<'t>,
    position: Element<'t>,
    point: Point,
    splices: &Splices<'t>,
) -> String {
    let moved = Tag::new("position")
        .attribute("x", point.x.round())
        .attribute("y", point.y.round());
    format!(
        "{}{}{}",
        splices.source(Span {
            end: position.span().start,
            ..graphics.span()
        }),
        moved.write(graphics.prefix(), splices.layout(position), 0),
        splices.source(Span {
            start: position.span().end,
            ..graphics.span()
        })
    )
}

/// `rewired` are the arcs that now join other nodes.
pub(super) fn remove<'t>(
    draft: &Draft<'_, 't>,
    rewired: &FxHashSet<ElementId>,
    splices: &mut Splices<'t>,
) {
    let Names { tree, model, .. } = draft.names;
    let aliases = model
        .aliases
        .iter()
        .filter(|(_, node)| draft.removed.contains(node))
        .map(|&(alias, _)| alias);
    let mut ids: FxHashSet<Cow<'t, str>> = FxHashSet::default();
    for element in draft
        .change
        .removed
        .iter()
        .map(|&node| model.element_of(node))
        .chain(aliases)
    {
        ids.extend(tree.element(element).value("id"));
        splices.remove(tree.element(element));
    }
    let net = draft.names.net_element();
    let beside = net
        .following_siblings()
        .take_while(|sibling| sibling.name() != "net");
    for element in net
        .descendants()
        .chain(beside.flat_map(Element::descendants))
    {
        let names = |attribute: &str| element.value(attribute).is_some_and(|id| ids.contains(&id));
        let goes = match (model.arc_of(element.id()), element.name()) {
            (Some(arc), _) => draft.drops(arc) && !rewired.contains(&element.id()),
            // An arc of weight 0 is no part of the net.
            (None, "arc") => names("source") || names("target"),
            (None, "place") => names("idref"),
            _ => false,
        };
        if goes {
            splices.remove(element);
        }
    }
}

/// The edits that give a place with no token its first.
pub(crate) fn initial_token(names: Names<'_>, place: PlaceId) -> Vec<TextEdit> {
    let (mut splices, element) = (Splices::new(names.tree), names.element(place));
    let holder_of = |label: Element<'_>| {
        ["text", "value"]
            .into_iter()
            .find(|holder| label.child(holder).is_some())
    };
    let old = element.child("initialMarking");
    let holder = old
        .into_iter()
        .chain(element.child("name"))
        .find_map(holder_of)
        .unwrap_or("text");
    let markup = Tag::new("initialMarking")
        .child(Tag::new(holder).text("1"))
        .write(element.prefix(), splices.layout(element), 0);
    match (
        old,
        old.and_then(|old| old.child(holder))
            .filter(|count| !count.text().is_empty()),
    ) {
        (_, Some(count)) => {
            // PIPE writes the class of the tokens before their number.
            let class = count
                .text()
                .split_once(',')
                .map(|(class, _)| format!("{},", escape(class, false)));
            splices.replace(count.inside(), class.unwrap_or_default() + "1");
        }
        (Some(old), None) => splices.replace(old.span(), markup),
        _ if element.attribute("initialMarking").is_some() => {
            splices.set_attribute(element, "initialMarking", "1")
        }
        _ => match element
            .children()
            .take_while(|label| label.name() != "toolspecific")
            .last()
        {
            Some(label) => splices.add_after(label, markup),
            None => splices.add_child(element, |_, _| markup),
        },
    }
    splices.finish()
}
