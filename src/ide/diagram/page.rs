//! One page of a net as its author drew it, with all that an editor needs.

use rustc_hash::{FxHashMap, FxHashSet};

use super::drawing::{Artist, Details, Drawing, DrawnArc, DrawnNode, NodeKind};
use super::inscriptions::Inscriptions;
use super::overview::{DataKind, Overview};
use super::{Spans, window};
use crate::base::message::one_line;
use crate::ide::edit::{Preconditions, panel};
use crate::net::{Node, Violation};
use crate::pnml::Anchor;
use crate::pnml::edit::{Line, Picture, Shape};
use crate::snapshot::NetView;

struct Painter<'a> {
    view: NetView<'a>,
    picture: &'a Picture<'a>,
    page: usize,
    data_kind: DataKind,
    artist: Artist<'a>,
    inscriptions: Inscriptions<'a>,
    preconditions: Preconditions<'a>,
    loose: FxHashSet<Node>,
}

/// The nodes that are not on a way from the start to an end.
fn loose_nodes(view: NetView<'_>) -> FxHashSet<Node> {
    let (workflow, has_verdict) = (view.workflow(), view.scope().is_some());
    let violations = workflow.as_ref().as_ref().err().into_iter().flatten();
    let is_unmarked = |node: &Node| {
        view.model
            .initial_marking
            .iter()
            .all(|tokens| *node != tokens.place.into())
    };
    let loose = violations.flat_map(|violation| match violation {
        Violation::Isolated(node) => vec![*node],
        _ if has_verdict => Vec::new(),
        Violation::Unreachable(nodes) | Violation::DeadEnd(nodes) => nodes.clone(),
        Violation::SeveralStartPlaces(places) => {
            let unmarked = places
                .iter()
                .map(|&place| Node::from(place))
                .filter(is_unmarked);
            unmarked
                .skip(usize::from(view.model.initial_marking.is_empty()))
                .collect()
        }
        _ => Vec::new(),
    });
    loose.collect()
}

/// Draws the page with this id, or else the first. Of a large page, only the part around the seeds.
pub(super) fn draw(
    view: NetView<'_>,
    id: &str,
    seeds: &[Node],
    max_nodes: usize,
) -> (Drawing, Overview) {
    let picture = Picture::new(view.names);
    let painter = Painter {
        view,
        picture: &picture,
        page: picture.page(id).or_else(|_| picture.page("")).unwrap_or(0),
        data_kind: DataKind::of(&picture),
        artist: Artist::new(view),
        inscriptions: Inscriptions::new(view),
        preconditions: Preconditions::new(view, &picture),
        loose: loose_nodes(view),
    };
    (
        painter.drawing(seeds, max_nodes),
        Overview::new(view, &picture, painter.page),
    )
}

impl<'a> Painter<'a> {
    /// The net's nodes that a shape stands for.
    fn members(&self, shape: &Shape<'a>) -> Vec<Node> {
        let picture = self.picture;
        let inside = shape.opens.into_iter().flat_map(|page| {
            let is_only_inside = move |inner: &&Shape<'a>| {
                picture
                    .shapes_called(&inner.id)
                    .all(|copy| picture.is_within(copy.page, page))
            };
            picture.shapes.iter().filter(is_only_inside)
        });
        let mut members: Vec<Node> = inside
            .chain([shape])
            .flat_map(|shape| self.picture.nodes(shape))
            .collect();
        members.sort_unstable();
        members.dedup();
        members
    }

    fn drawing(&self, seeds: &[Node], max_nodes: usize) -> Drawing {
        let picture = self.picture;
        let shapes: Vec<&Shape<'a>> = picture
            .shapes
            .iter()
            .filter(|shape| shape.page == self.page)
            .collect();
        let lines: Vec<&Line<'a>> = picture
            .lines
            .iter()
            .filter(|line| line.page == self.page)
            .collect();
        let mut center: Vec<&Shape<'a>> = shapes
            .iter()
            .copied()
            .filter(|shape| self.picture.nodes(shape).any(|node| seeds.contains(&node)))
            .collect();
        if center.is_empty() {
            let is_start = |shape: &&Shape<'a>| match picture.node(shape) {
                Some(Node::Place(place)) => self.view.net.producers(place).is_empty(),
                _ => false,
            };
            center.extend(
                shapes
                    .iter()
                    .copied()
                    .find(is_start)
                    .or(shapes.first().copied()),
            );
        }
        let chosen = (!window::fits(shapes.len(), lines.len(), max_nodes)).then(|| {
            let seeds: Vec<Node> = center
                .iter()
                .flat_map(|shape| self.picture.nodes(shape))
                .collect();
            window::choose(self.view.net, &seeds, max_nodes)
        });
        let is_shown = |shape: &Shape<'a>| {
            chosen.as_ref().is_none_or(|chosen| {
                shape.opens.is_some()
                    || self.picture.nodes(shape).any(|node| chosen.contains(&node))
            })
        };

        let mut drawing = Drawing {
            total_nodes: shapes.len(),
            center: center.iter().map(|shape| shape.id.clone()).collect(),
            ..Drawing::default()
        };
        let mut drawn: FxHashMap<&str, usize> = FxHashMap::default();
        for shape in shapes.into_iter().filter(|shape| is_shown(shape)) {
            // A half-typed file can give two nodes one id.
            drawn.entry(&shape.id).or_insert_with(|| {
                drawing.nodes.push(self.node(shape));
                drawing.nodes.len() - 1
            });
        }
        for line in lines {
            let ends = [line.source.as_str(), line.target.as_str()];
            let is_hidden = |id: &&str| {
                !drawn.contains_key(id)
                    && picture
                        .shape_on(id, Some(self.page))
                        .is_some_and(|shape| shape.page == self.page)
            };
            if ends.iter().any(is_hidden) {
                for &index in ends.iter().filter_map(|id| drawn.get(id)) {
                    drawing.nodes[index].hidden_neighbours += 1;
                }
                continue;
            }
            for (end, id) in ends.into_iter().enumerate() {
                if !drawn.contains_key(id) {
                    let is_beside_place = drawn
                        .get(ends[1 - end])
                        .is_some_and(|&other| drawing.nodes[other].kind == NodeKind::Place);
                    drawn.insert(id, drawing.nodes.len());
                    drawing.nodes.push(self.ghost(line, end, !is_beside_place));
                }
            }
            drawing.arcs.push(DrawnArc {
                id: Some(line.id.clone()),
                source: line.source.clone(),
                target: line.target.clone(),
                kind: line.kind,
                weight: line.weight,
                bends: picture.bends(line),
                inscription: self.inscriptions.of_arc(line.elements[0]),
                span: Some(line.elements[0].span()),
            });
        }
        drawing
    }

    fn node(&self, shape: &Shape<'a>) -> DrawnNode {
        let (view, node) = (self.view, self.picture.node(shape));
        let mut members: Vec<String> = self
            .members(shape)
            .into_iter()
            .map(|node| view.names.id(node).into_owned())
            .collect();
        if members == [shape.id.as_str()] {
            members.clear();
        }
        let plain = node.filter(|_| !shape.is_compound() && shape.opens.is_none());
        let first_final = view.model.final_markings.first().into_iter().flatten();
        let details = Details {
            name: shape.name().map(String::from),
            members,
            operator: shape.operator,
            opens: shape.opens.map(|page| self.picture.pages[page].id.clone()),
            reference: shape.is_reference(),
            missing: false,
            loose: self
                .picture
                .nodes(shape)
                .any(|node| self.loose.contains(&node)),
            final_tokens: first_final
                .filter(|tokens| node == Some(tokens.place.into()))
                .map(|tokens| tokens.count)
                .sum(),
            inscription: plain.and_then(|node| self.inscriptions.of_node(node)),
            text: plain.map(|node| panel::of_node(view, node, self.data_kind == DataKind::Guards)),
            refinements: self.preconditions.allowed(shape),
        };
        let mut drawn = node.map_or_else(
            || DrawnNode::bare(&shape.id, shape.is_place),
            |node| self.artist.node(node),
        );
        if let Some(name) = &details.name
            && node.is_none_or(|node| view.names.label(node) != **name)
        {
            drawn.label = one_line(name).into_owned();
        }
        DrawnNode {
            id: shape.id.clone(),
            position: self.picture.center(shape),
            details,
            spans: Spans {
                element: shape.element.span(),
                id: Anchor::from(shape.element).span(view.tree),
            },
            ..drawn
        }
    }

    /// An end of an arc that is on another page, or that no node has the id of.
    fn ghost(&self, line: &Line<'a>, end: usize, is_place: bool) -> DrawnNode {
        let (id, attribute) = [(&line.source, "source"), (&line.target, "target")][end];
        let Some(shape) = self.picture.shape_on(id, None) else {
            let arc = line.elements[0];
            return DrawnNode {
                details: Details {
                    missing: true,
                    ..Details::default()
                },
                spans: Spans {
                    element: arc.span(),
                    id: Anchor::Attribute(arc.id(), attribute).span(self.view.tree),
                },
                ..DrawnNode::bare(id, is_place)
            };
        };
        let mut drawn = self.node(shape);
        (drawn.position, drawn.details.reference) = (None, true);
        drawn
    }
}
