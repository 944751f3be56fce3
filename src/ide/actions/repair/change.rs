//! Which repairs a file can hold, and how their new nodes are named and drawn.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::analysis::repair::{Addition, Variant};
use crate::base::graph::Adjacency;
use crate::data::Origin;
use crate::net::{NetArc, Node, PlaceId, TransitionId};
use crate::pnml::Point;
use crate::pnml::edit::{Change, NewNode, Obstacles, is_high_level};
use crate::snapshot::{NetView, data};

/// The most characters that a new node's id takes from another's.
const LONGEST_STEM: usize = 40;
/// New nodes move to the middle of their neighbours so often. Few of them lie in a row.
const SETTLING_ROUNDS: usize = 8;
/// How far to the right of its transition a new end place is drawn.
const DISTANCE: f64 = 80.0;

pub(super) struct Writer<'s> {
    view: NetView<'s>,
    obstacles: Obstacles<'s>,
    in_operators: FxHashSet<Node>,
    /// TAPAAL's transport arcs, of which neither half may go alone.
    paired: FxHashSet<NetArc>,
    is_high_level: bool,
}

impl<'s> Writer<'s> {
    pub(super) fn new(view: NetView<'s>) -> Self {
        let obstacles = Obstacles::new(view.names);
        let arcs = view.model.arcs.iter();
        let paired = arcs.filter(|written| {
            view.tree.element(written.element).value("type").as_deref() == Some("transport")
        });
        Self {
            view,
            paired: paired.map(|written| written.arc).collect(),
            in_operators: obstacles.operators.iter().flatten().copied().collect(),
            obstacles,
            is_high_level: is_high_level(view.names),
        }
    }

    /// No edit may lose an activity or a label, tear a WoPeD operator, or need a high-level
    /// inscription.
    pub(super) fn allows(&self, before: &Variant, after: &Variant) -> bool {
        let is_free = |node: Node| self.obstacles.at(node).is_none();
        let may_drop = |&node: &Node| match node {
            _ if after.addition(node).is_some() => false,
            Node::Place(_) => is_free(node),
            Node::Transition(transition) => is_free(node) && self.view.names.is_silent(transition),
        };
        let may_add = |addition: &Addition| match *addition {
            Addition::Copy(original) => after
                .activity(original)
                .is_none_or(|old| is_free(old.into())),
            Addition::Helper(..) => true,
        };
        let keeps_arcs = || {
            let [removed, added] = after.arcs_against(&before.net);
            let mut touched = removed
                .iter()
                .chain(&added)
                .map(|arc| Node::from(arc.transition));
            !touched.any(|one| self.in_operators.contains(&one))
                && !removed.iter().any(|arc| self.paired.contains(arc))
                && (added.is_empty() || !self.is_high_level)
        };
        after.dropped.iter().all(may_drop)
            && after.new_transitions.iter().all(may_add)
            && (self.in_operators.is_empty() && self.paired.is_empty() && !self.is_high_level
                || keeps_arcs())
    }

    pub(super) fn change(&self, variant: &Variant) -> Option<Change> {
        let old = self.view.net;
        let [removed_arcs, added_arcs] = variant.arcs_against(old);
        if !added_arcs.iter().all(|arc| arc.is_plain()) {
            return None;
        }
        let mut touched: Vec<TransitionId> = Vec::new();
        if !data::has_data(self.view) {
            // In a plain net a transformer only tells which transitions were fused, and no longer
            // would.
            touched.extend(
                removed_arcs
                    .iter()
                    .chain(&added_arcs)
                    .map(|arc| arc.transition),
            );
            touched.retain(|&one| variant.addition(one).is_none());
            touched.retain(|&one| !variant.dropped.contains(&one.into()));
            touched.sort_unstable();
            touched.dedup();
        }
        let places = (old.place_count()..variant.net.place_count()).map(PlaceId::new);
        let transitions = variant.net.transitions().skip(old.transition_count());
        let new: Vec<Node> = places
            .map(Node::from)
            .chain(transitions.map(Node::from))
            .collect();
        let positions = self.positions(variant, &new);
        let nodes = new
            .iter()
            .map(|&node| self.new_node(variant, node, positions.get(&node).copied()));
        let mut places: Vec<NewNode> = nodes.collect::<Option<_>>()?;
        Some(Change {
            transitions: places.split_off(variant.new_places.len()),
            places,
            removed: variant.dropped.clone(),
            removed_arcs,
            added_arcs,
            transformers: touched.into_iter().map(|one| (one, None)).collect(),
            declarations: Vec::new(),
        })
    }

    /// A copy is drawn below its original. Any other new node lies between its neighbours.
    fn positions(&self, variant: &Variant, new: &[Node]) -> FxHashMap<Node, Point> {
        let mut positions: FxHashMap<Node, Point> = FxHashMap::default();
        let is_helper = |node: Node| matches!(variant.addition(node), Some(Addition::Helper(..)));
        for &node in new.iter().cycle().take(SETTLING_ROUNDS * new.len()) {
            let position = |other: Node| match is_helper(other) {
                true => positions.get(&other).copied(),
                false => self.view.names.position(variant.origin(other)),
            };
            let around: Vec<Point> = variant.neighbours(node).filter_map(position).collect();
            if is_helper(node) && !around.is_empty() {
                let mean = |of: fn(&Point) -> f64| {
                    around.iter().map(of).sum::<f64>() / around.len() as f64
                };
                let is_end = variant.neighbours(node).count() == 1;
                let x = mean(|point| point.x) + if is_end { DISTANCE } else { 0.0 };
                positions.insert(
                    node,
                    Point {
                        x,
                        y: mean(|point| point.y),
                    },
                );
            }
        }
        positions
    }

    fn new_node(&self, variant: &Variant, node: Node, position: Option<Point>) -> Option<NewNode> {
        let (names, origin) = (self.view.names, variant.origin(node));
        let stem: String = names.id(origin).chars().take(LONGEST_STEM).collect();
        if let Some(original) = node.transition().and_then(|one| variant.activity(one)) {
            let sources = data::model(self.view).sources();
            let cases = sources.text(Origin::Transformer(original)).lines();
            let cases: Vec<&str> = cases
                .map(str::trim)
                .filter(|line| !line.is_empty())
                .collect();
            return Some(NewNode {
                id: stem,
                name: Some(names.label(original).into_owned()),
                like: origin,
                position: None,
                is_silent: names.is_silent(original),
                transformer: (data::has_data(self.view) && !cases.is_empty())
                    .then(|| cases.join("\n")),
            });
        }
        let id = match variant.addition(node)? {
            Addition::Helper(word, _) => format!("{word}_{stem}"),
            Addition::Copy(_) => stem,
        };
        let like = nearest_alike(variant, node)?;
        Some(NewNode {
            name: names.name(like).map(|_| id.clone()),
            id,
            like,
            position,
            is_silent: node.transition().is_some(),
            transformer: None,
        })
    }
}

/// The nearest place or transition of the original net, whichever the node is.
fn nearest_alike(variant: &Variant, node: Node) -> Option<Node> {
    let graph = variant.net.graph();
    let around = Adjacency::new(graph.vertex_count(), |vertex| graph.adjacent(vertex));
    let starts = [variant.origin(node), node].map(|start| graph.vertex(start));
    let is_alike = |other: &Node| {
        other.transition().is_some() == node.transition().is_some()
            && variant.addition(*other).is_none()
            && !variant.dropped.contains(other)
    };
    let mut nearest = around
        .breadth_first(starts)
        .map(|vertex| graph.node(vertex));
    nearest.find(is_alike)
}
