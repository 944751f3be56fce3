//! The operations on arcs that take several revisions.

use super::cases::{Cases, passing_on};
use super::{Draft, Refusal};
use crate::net::Node;
use crate::pnml::Point;
use crate::pnml::edit::{LineKind, NodeDraft, Picture, Revision, WantedId, texts};
use crate::snapshot::{NetView, data};

/// All that an arc has beside its ends.
#[derive(Debug, Clone)]
pub(super) struct Style {
    pub(super) kind: LineKind,
    pub(super) weight: u32,
    pub(super) bends: Vec<Point>,
}

impl Style {
    fn is_plain(&self) -> bool {
        self.kind == LineKind::Normal && self.weight == 1 && self.bends.is_empty()
    }

    /// Gives a plain arc this style.
    pub(super) fn write(&self, revision: &mut Revision<'_>, arc: &str) -> Result<(), Refusal> {
        revision.set_bends(arc, &self.bends)?;
        if self.kind != LineKind::Reset {
            revision.set_weight(arc, self.weight)?;
        }
        revision.set_kind(arc, self.kind)
    }
}

fn add_unlisted(
    draft: &mut Draft<'_>,
    id: Option<&str>,
    [source, target]: [&str; 2],
    style: &Style,
) -> Result<String, Refusal> {
    let id = draft.revise(|revision| revision.add_arc(id, source, target, style.kind))?;
    if !style.is_plain() {
        draft.revise(|revision| style.write(revision, &id))?;
    }
    Ok(id)
}

pub(super) fn add(
    draft: &mut Draft<'_>,
    id: Option<&str>,
    ends: [&str; 2],
    style: &Style,
) -> Result<(), Refusal> {
    let id = add_unlisted(draft, id, ends, style)?;
    draft.created_arc(id);
    Ok(())
}

/// The id by which the notation knows the place that a shape is, or refers to.
pub(super) fn place_in_notation(picture: &Picture<'_>, id: &str) -> Option<String> {
    let node = picture.node(picture.shape_on(id, None).filter(|shape| shape.is_place)?)?;
    Some(picture.names.id(node).into_owned())
}

/// The color or the transformer of the node that a shape is, or refers to. Empty if it has none.
pub(super) fn notation_of(picture: &Picture<'_>, id: &str) -> String {
    let node = picture
        .shape_on(id, None)
        .and_then(|shape| picture.node(shape));
    node.map(|node| texts::notation_of(picture.names.element(node)))
        .unwrap_or_default()
}

/// The transition whose arc gets another place, with a transformer that names the new place.
fn following_transformer(
    view: NetView<'_>,
    picture: &Picture<'_>,
    old: [&str; 2],
    new: [&str; 2],
) -> Option<(String, String)> {
    let is_input = old[1] == new[1];
    let (kept, changed) = if is_input { (1, 0) } else { (0, 1) };
    let shape = picture
        .shape_on(old[kept], None)
        .filter(|shape| old[kept] == new[kept] && !shape.is_compound())?;
    let Node::Transition(transition) = picture
        .node(shape)
        .filter(|_| !view.model.notation.is_empty())?
    else {
        return None;
    };
    let old = place_in_notation(picture, old[changed]).unwrap_or(old[changed].to_owned());
    let new = place_in_notation(picture, new[changed])?;
    let cases = Cases::of(data::model(view), transition);
    cases.tokens_on(&old, is_input).next()?;
    let text = cases
        .with_places(|token| (token.place == old && token.is_input == is_input).then_some(&new));
    Some((shape.id.clone(), text))
}

/// Gives the id that the arc has afterwards.
pub(super) fn reconnect(
    draft: &mut Draft<'_>,
    id: &str,
    source: Option<&str>,
    target: Option<&str>,
) -> Result<String, Refusal> {
    let (ends, style, transformer, element) = {
        let picture = draft.picture();
        let line = picture.line(id)?;
        let new = [
            source.unwrap_or(&line.source),
            target.unwrap_or(&line.target),
        ];
        let style = Style {
            kind: line.kind,
            weight: line.weight,
            bends: picture.bends(line),
        };
        let moves_tokens = line.kind == LineKind::Normal;
        let transformer =
            following_transformer(draft.view(), &picture, [&line.source, &line.target], new);
        let index = picture.lines.iter().position(|other| other.id == line.id);
        (
            new.map(str::to_owned),
            style,
            transformer.filter(|_| moves_tokens),
            index,
        )
    };
    let [source, target] = [ends[0].as_str(), ends[1].as_str()];
    let is_kept = draft.revise(|revision| {
        if !revision.reconnect(id, source, target)? {
            return revision.remove(id).map(|()| false);
        }
        transformer
            .iter()
            .try_for_each(|(transition, text)| revision.set_transformer(transition, text))?;
        Ok(true)
    })?;
    if is_kept {
        // The arcs are still in the same order.
        return Ok(element.map_or(id.to_owned(), |index| {
            draft.picture().lines[index].id.clone()
        }));
    }
    add_unlisted(draft, None, [source, target], &style)
}

fn halfway(picture: &Picture<'_>, ids: [&str; 2], page: usize) -> Option<Point> {
    let [a, b] = ids.map(|id| picture.center(picture.shape_on(id, Some(page))?));
    a.zip(b).map(|(a, b)| Point {
        x: (a.x + b.x) / 2.0,
        y: (a.y + b.y) / 2.0,
    })
}

/// Leads the arc through a node. The arc's transition keeps it, with its weight.
pub(super) fn insert(
    draft: &mut Draft<'_>,
    node: &str,
    arc: &str,
    center: Option<Point>,
) -> Result<(), Refusal> {
    let picture = draft.picture();
    let (line, shape) = (picture.line(arc)?, picture.whole_shape(node)?);
    let (node, is_place, is_input) = (
        shape.id.clone(),
        shape.is_place,
        picture.shape(&line.source)?.is_place,
    );
    if line.kind != LineKind::Normal {
        return Err("a node can only be put on an arc that moves tokens".to_owned());
    } else if node == line.source || node == line.target {
        return Err(format!(
            "{} is already at an end of this arc",
            shape.quoted()
        ));
    }
    let (place, transition) = if is_input {
        (&line.source, &line.target)
    } else {
        (&line.target, &line.source)
    };
    let neighbour = if is_place { place } else { transition };
    let other = NodeDraft {
        is_place: !is_place,
        id: WantedId::Any,
        name: None,
        center: center.or_else(|| halfway(&picture, [&node, neighbour], line.page)),
        page: line.page,
    };
    let (place, color) = (place.clone(), notation_of(&picture, place));
    let (known_as, own_text) = (
        place_in_notation(&picture, &place),
        notation_of(&picture, &node),
    );
    drop(picture);

    let [other] = draft.add_nodes([other])?;
    let (between, relay) = if is_place {
        (&node, &other)
    } else {
        (&other, &node)
    };
    let (source, target) = if is_input {
        (Some(between.as_str()), None)
    } else {
        (None, Some(between.as_str()))
    };
    draft.revise(|revision| revision.set_bends(arc, &[]))?;
    reconnect(draft, arc, source, target)?;
    let (from, to) = if is_input {
        (&place, between)
    } else {
        (between, &place)
    };
    for [source, target] in [[from, relay], [relay, to]] {
        if draft
            .picture()
            .lines_out_of(source)
            .iter()
            .all(|line| line.target != *target)
        {
            draft.add_arcs(&[[source, target]])?;
        }
    }
    // A node that has notation of its own is left to its author.
    let Some(place) = known_as
        .filter(|_| !color.is_empty() && (own_text.is_empty() || !is_place || own_text == color))
    else {
        return Ok(());
    };
    draft.revise(|revision| {
        revision.set_color(between, &color)?;
        let between = place_in_notation(revision.picture, between).unwrap_or(between.clone());
        let (from, to) = if is_input {
            (&place, &between)
        } else {
            (&between, &place)
        };
        if is_place || own_text.is_empty() {
            revision.set_transformer(relay, &passing_on(&[(from, vec![to])]))?;
        }
        Ok(())
    })
}
