//! Reads what a file says with another XML parser, and with none of the product's code.

use std::collections::{BTreeMap, BTreeSet};

use roxmltree::{Document, Node};

#[derive(Debug, Clone, Default, PartialEq)]
pub struct WrittenNode {
    pub is_place: bool,
    pub name: String,
    pub tokens: u32,
    pub center: Option<[f64; 2]>,
}

/// The first net of a file without the insides of its subprocesses. An operator is one node.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct WrittenNet {
    pub nodes: BTreeMap<String, WrittenNode>,
    /// Source, target and weight, in order.
    pub arcs: Vec<(String, String, u32)>,
}

#[derive(Default)]
pub struct Written {
    pub net: WrittenNet,
    /// The plain nodes and operators that share a page with the first node.
    pub at_hand: Vec<String>,
    /// Each reference node, and the id that it names.
    pub references: Vec<(String, String)>,
    /// The XML of each node and arc, with the nodes that it is about.
    pub elements: Vec<(Vec<String>, String)>,
    /// The file without those, its subprocesses, its final markings and its blanks.
    pub remainder: String,
}

fn child<'a>(parent: Node<'a, 'a>, name: &str) -> Option<Node<'a, 'a>> {
    parent
        .children()
        .find(|child| child.tag_name().name() == name)
}

fn label(owner: Node<'_, '_>, name: &str) -> Option<String> {
    let says = child(owner, name).and_then(|label| {
        let holder = child(label, "text")
            .or(child(label, "value"))
            .unwrap_or(label);
        label.attribute("tokens").or(holder.text())
    });
    says.or(owner.attribute(name))
        .map(|text| text.trim().to_owned())
}

fn count(owner: Node<'_, '_>, name: &str) -> Option<u32> {
    label(owner, name)?.rsplit(',').next()?.parse().ok()
}

fn center(node: Node<'_, '_>, offset: f64) -> Option<[f64; 2]> {
    let position = child(node, "graphics").and_then(|graphics| child(graphics, "position"));
    let [x, y] = [("x", "positionX"), ("y", "positionY")].map(|(axis, own)| {
        let number = position
            .and_then(|position| position.attribute(axis))
            .or(node.attribute(own));
        Some(number?.parse::<f64>().ok()? + offset)
    });
    Some([x?, y?])
}

fn operator<'a>(node: Node<'a, 'a>) -> Option<Node<'a, 'a>> {
    node.children().find_map(|tool| child(tool, "operator"))
}

fn id(node: Node<'_, '_>) -> String {
    node.attribute("id").unwrap_or_default().to_owned()
}

impl Written {
    /// `None` if a strict parser refuses the text.
    pub fn read(text: &str) -> Option<Self> {
        let document = Document::parse(text).ok()?;
        let is = |node: &Node<'_, '_>, name: &str| node.tag_name().name() == name;
        let net = document.descendants().find(|node| is(node, "net"))?;
        let is_part = |node: &Node<'_, '_>| {
            node.ancestors().skip(1).find(|parent| !is(parent, "page")) == Some(net)
        };
        let parts: Vec<_> = net.descendants().filter(is_part).collect();
        let nodes: Vec<_> = parts
            .iter()
            .copied()
            .filter(|node| {
                [
                    "place",
                    "transition",
                    "referencePlace",
                    "referenceTransition",
                ]
                .iter()
                .any(|name| is(node, name))
            })
            .collect();
        let arcs: Vec<_> = parts.iter().copied().filter(|arc| is(arc, "arc")).collect();
        let offset = if net
            .children()
            .any(|tool| tool.attribute("tool") == Some("WoPeD"))
        {
            20.0
        } else {
            0.0
        };
        let owners: BTreeMap<String, String> = nodes
            .iter()
            .filter_map(|&node| Some((id(node), id(operator(node)?))))
            .collect();
        let owner = |id: &str| owners.get(id).map_or(id, String::as_str).to_owned();

        let mut written = Self::default();
        for &node in &nodes {
            let (own, target) = (owner(&id(node)), node.attribute("ref").map(str::to_owned));
            let about = target.iter().cloned().chain([own.clone()]).collect();
            written
                .elements
                .push((about, text[node.range()].to_owned()));
            if is(&node, "place") && operator(node).is_some() {
                continue;
            }
            let facts = WrittenNode {
                is_place: node.tag_name().name().ends_with("lace"),
                name: label(node, "name").unwrap_or_default(),
                tokens: count(node, "initialMarking").unwrap_or(0),
                center: center(node, offset),
            };
            let is_new = written.net.nodes.insert(own.clone(), facts).is_none();
            match target {
                Some(target) => written.references.push((own, target)),
                None if is_new && node.parent() == nodes[0].parent() => written.at_hand.push(own),
                None => {}
            }
        }
        for &arc in &arcs {
            let ends = ["source", "target"].map(|end| arc.attribute(end).unwrap_or_default());
            let drawn = (
                owner(ends[0]),
                owner(ends[1]),
                count(arc, "weight")
                    .or(count(arc, "inscription"))
                    .unwrap_or(1),
            );
            written.elements.push((
                vec![drawn.0.clone(), drawn.1.clone()],
                text[arc.range()].to_owned(),
            ));
            let is_repeated = ends.iter().any(|&end| owners.contains_key(end))
                && (drawn.0 == drawn.1 || written.net.arcs.contains(&drawn));
            written
                .net
                .arcs
                .extend(Some(drawn).filter(|_| !is_repeated));
        }
        written.net.arcs.sort();
        Self::check_operators(&nodes, &arcs);

        let is_left_out = |node: &Node<'_, '_>| {
            is(node, "finalmarkings") || is(node, "page") && child(*node, "net").is_some()
        };
        let mut gaps: Vec<_> = document
            .descendants()
            .filter(is_left_out)
            .chain(nodes)
            .chain(arcs)
            .map(|node| node.range())
            .collect();
        gaps.sort_by_key(|gap| gap.start);
        let mut kept = 0;
        for gap in gaps
            .into_iter()
            .chain(std::iter::once(text.len()..text.len()))
        {
            written.remainder.extend(
                text.get(kept..gap.start)
                    .unwrap_or_default()
                    .split_whitespace(),
            );
            kept = kept.max(gap.end);
        }
        Some(written)
    }

    /// An operator must fire with one arc of a side where it chooses, and else with all.
    fn check_operators(nodes: &[Node<'_, '_>], arcs: &[Node<'_, '_>]) {
        let operators: BTreeSet<_> = nodes
            .iter()
            .filter_map(|&node| operator(node))
            .map(|mark| (id(mark), mark.attribute("type").unwrap()))
            .collect();
        for (own, kind) in operators {
            let parts: Vec<_> = nodes
                .iter()
                .copied()
                .filter(|&node| operator(node).map(id).as_ref() == Some(&own))
                .collect();
            for (near, far, choosers) in [
                ("target", "source", ["105", "106", "109"]),
                ("source", "target", ["104", "106", "108"]),
            ] {
                let outer = |part: &Node<'_, '_>| -> BTreeSet<&str> {
                    let arcs = arcs
                        .iter()
                        .filter(|arc| arc.attribute(near) == part.attribute("id"));
                    arcs.filter_map(|arc| arc.attribute(far))
                        .filter(|&end| parts.iter().all(|&part| id(part) != end))
                        .collect()
                };
                let firings: BTreeSet<_> = parts
                    .iter()
                    .map(outer)
                    .filter(|places| !places.is_empty())
                    .collect();
                let is_right = if choosers.contains(&kind) {
                    firings.iter().all(|places| places.len() == 1)
                } else {
                    firings.len() <= 1
                };
                assert!(
                    is_right,
                    "the operator {own} of type {kind} fires with {firings:?}"
                );
            }
        }
    }
}
