//! Copies nodes to a text, and adds the nodes of such a text to a net.

use rustc_hash::{FxHashMap, FxHashSet};

use super::arcs::Style;
use super::cases::Cases;
use super::{Draft, Refusal};
use crate::data::{Origin, TokenClass, Word};
use crate::net::Node;
use crate::pnml::Point;
use crate::pnml::edit::{NodeDraft, Picture, WantedId, bends, shifted, texts};
use crate::snapshot::{NetView, Snapshot, data};

/// One line of the declarations that declares a color, with the lines that continue it.
struct DeclaredColor {
    /// The color's name, and then the names of its constants.
    defines: Vec<String>,
    uses: Vec<String>,
    text: String,
}

fn value_name(word: &Word) -> Option<String> {
    let is_value = matches!(word.class, TokenClass::Color | TokenClass::Constant);
    word.symbol
        .as_ref()
        .filter(|_| is_value)
        .map(|symbol| symbol.name.clone())
}

fn declared_colors(model: &crate::data::Model) -> Vec<DeclaredColor> {
    let mut colors = Vec::new();
    for origin in model
        .sources()
        .origins()
        .filter(|origin| matches!(origin, Origin::Declarations(_)))
    {
        let (text, words) = (model.sources().text(origin), model.words(origin));
        let is_declared = |word: &Word| {
            word.is_definition && !matches!(word.class, TokenClass::Constant | TokenClass::Variable)
        };
        // A declaration begins with the keyword before the name that it declares.
        let starts: Vec<usize> = (1..words.len())
            .filter(|&index| is_declared(&words[index]))
            .map(|index| index - 1)
            .chain([words.len()])
            .collect();
        for own in starts.windows(2).map(|ends| &words[ends[0]..ends[1]]) {
            if own
                .get(1)
                .is_none_or(|name| name.class != TokenClass::Color)
            {
                continue;
            }
            let last = own
                .iter()
                .rfind(|word| word.class != TokenClass::Comment)
                .unwrap_or(&own[1])
                .site
                .span
                .end;
            let end = text[last..]
                .find('\n')
                .map_or(text.len(), |length| last + length);
            colors.push(DeclaredColor {
                defines: own
                    .iter()
                    .filter(|word| word.is_definition)
                    .filter_map(value_name)
                    .collect(),
                uses: own.iter().filter_map(value_name).collect(),
                text: text[own[0].site.span.start..end].trim_end().to_owned(),
            });
        }
    }
    colors
}

/// The colors that these nodes need, and those that the colors need, in the order of the file.
fn needed_colors(view: NetView<'_>, nodes: impl Iterator<Item = Node>) -> Vec<DeclaredColor> {
    if view.model.notation.is_empty() {
        return Vec::new();
    }
    let model = data::model(view);
    let origins = nodes.map(|node| match node {
        Node::Place(place) => Origin::Color(place),
        Node::Transition(transition) => Origin::Transformer(transition),
    });
    let words = origins.flat_map(|origin| model.words(origin));
    let mut open: Vec<String> = words.filter_map(|word| value_name(&word)).collect();
    let (mut colors, mut needed) = (declared_colors(model), FxHashSet::default());
    while let Some(name) = open.pop() {
        if let Some(color) = colors.iter().find(|color| color.defines.contains(&name))
            && needed.insert(color.defines[0].clone())
        {
            open.extend_from_slice(&color.uses);
        }
    }
    colors.retain(|color| {
        color
            .defines
            .first()
            .is_some_and(|name| needed.contains(name))
    });
    colors
}

/// The nodes, the arcs among them and the colors that they need, as PNML. Ids of arcs are ignored.
pub(crate) fn copy(
    view: NetView<'_>,
    ids: &[String],
    page: Option<&str>,
) -> Result<String, Refusal> {
    let picture = Picture::new(view.names);
    let page = page.map(|page| picture.page(page)).transpose()?;
    let shapes: Vec<_> = ids
        .iter()
        .filter_map(|id| picture.shape_on(id, page))
        .collect();
    if shapes.is_empty() {
        return Err("select a place or a transition to copy".to_owned());
    }
    let colors = needed_colors(view, shapes.iter().flat_map(|shape| picture.nodes(shape)));
    let lines: Vec<String> = colors.into_iter().map(|color| color.text).collect();
    picture.copy(&shapes, &lines.join("\n"))
}

pub(super) fn paste(
    draft: &mut Draft<'_>,
    text: &str,
    corner: Option<Point>,
    page: usize,
) -> Result<(), Refusal> {
    let snapshot = Snapshot::new(text.to_owned(), draft.view().options);
    let source = snapshot.nets().next().filter(|view| view.is_read_whole());
    let source = source.ok_or("the text to paste is not a net in PNML")?;
    Picture::new(source.names).check_is_plain()?;
    let (names, net) = (source.names, source.net);
    let nodes: Vec<Node> = net
        .places()
        .map(Node::from)
        .chain(net.transitions().map(Node::from))
        .collect();

    let corner = match corner {
        None => draft.revise(|revision| Ok(revision.spot_below(page)))?,
        given => given,
    };
    let least = |a: Point, b: Point| Point {
        x: a.x.min(b.x),
        y: a.y.min(b.y),
    };
    let old_corner = nodes
        .iter()
        .filter_map(|&node| names.position(node))
        .reduce(least);
    let moved = |point: Point| {
        corner
            .zip(old_corner)
            .map(|(new, old)| shifted(point, new.x - old.x, new.y - old.y))
    };
    let centers: Vec<Option<Point>> = draft.revise(|revision| {
        let center = |&node: &Node| {
            names
                .position(node)
                .and_then(moved)
                .or_else(|| Some(revision.free_spot(page, corner?)))
        };
        Ok(nodes.iter().map(center).collect())
    })?;
    let labels: Vec<_> = nodes
        .iter()
        .map(|&node| (names.id(node), names.name(node)))
        .collect();
    let drafts = nodes
        .iter()
        .zip(&labels)
        .zip(centers)
        .map(|((node, (id, name)), center)| NodeDraft {
            is_place: matches!(node, Node::Place(_)),
            id: WantedId::IfFree(id),
            // Many tools name a node after its id.
            name: name.as_deref().filter(|name| name != id),
            center,
            page,
        });
    let ids = draft.add_all_nodes(&drafts.collect::<Vec<_>>())?;
    let new_ids: FxHashMap<Node, &str> = nodes
        .iter()
        .copied()
        .zip(ids.iter().map(String::as_str))
        .collect();

    let ends = source
        .model
        .arcs
        .iter()
        .map(|written| <[Node; 2]>::from(written.arc.ends()).map(|end| new_ids[&end]));
    let arcs = draft.add_arcs(&ends.collect::<Vec<_>>())?;
    draft.revise(|revision| {
        source
            .model
            .arcs
            .iter()
            .zip(&arcs)
            .try_for_each(|(written, id)| {
                let bends = bends(source.tree.element(written.element))
                    .into_iter()
                    .filter_map(moved);
                Style {
                    kind: written.arc.kind.into(),
                    weight: written.arc.weight,
                    bends: bends.collect(),
                }
                .write(revision, id)
            })
    })?;
    paste_labels(draft, source, &new_ids)?;
    paste_colors(draft, needed_colors(source, nodes.into_iter()))
}

fn paste_labels(
    draft: &mut Draft<'_>,
    source: NetView<'_>,
    new_ids: &FxHashMap<Node, &str>,
) -> Result<(), Refusal> {
    let (names, net) = (source.names, source.net);
    let by_old_id: FxHashMap<_, &str> = net
        .places()
        .map(|place| (names.id(place), new_ids[&place.into()]))
        .collect();
    draft.revise(|revision| {
        revision.adopt_version(names);
        for tokens in &source.model.initial_marking {
            revision.set_tokens(new_ids[&tokens.place.into()], tokens.count)?;
        }
        for place in net.places() {
            revision.set_color(
                new_ids[&place.into()],
                &texts::notation_of(names.element(place)),
            )?;
        }
        for transition in net.transitions() {
            let id = new_ids[&transition.into()];
            revision.set_silent(id, names.is_silent(transition))?;
            revision.copy_guard(id, names.element(transition))?;
            if !source.model.notation.is_empty() {
                let cases = Cases::of(data::model(source), transition);
                revision.set_transformer(
                    id,
                    &cases.with_places(|token| by_old_id.get(token.place.as_str()).copied()),
                )?;
            }
        }
        Ok(())
    })
}

/// A color that the net already declares keeps its meaning there.
fn paste_colors(draft: &mut Draft<'_>, mut colors: Vec<DeclaredColor>) -> Result<(), Refusal> {
    if colors.is_empty() {
        return Ok(());
    }
    let known = declared_colors(data::model(draft.view()));
    colors.retain(|color| {
        known
            .iter()
            .all(|other| other.defines.first() != color.defines.first())
    });
    let lines = [texts::declared(draft.view().names)]
        .into_iter()
        .chain(colors.into_iter().map(|color| color.text));
    let text = lines.collect::<Vec<_>>().join("\n");
    draft.revise(|revision| revision.set_declarations(&text))
}
