//! Follows reference nodes to the nodes that they stand for.

use rustc_hash::FxHashSet;

use super::{Nodes, Target};
use crate::base::message::quoted;
use crate::net::Node;
use crate::pnml::codes;
use crate::pnml::problem::{Anchor, Problem};
use crate::xml::Element;

impl<'t> Nodes<'t> {
    /// Each chain of references is walked once.
    pub(super) fn follow_references(
        &mut self,
        references: &[Element<'t>],
        problems: &mut Vec<Problem>,
    ) {
        let mut visited = FxHashSet::default();
        for &first in references {
            let mut chain: Vec<Element<'t>> = Vec::new();
            let mut reference = first;
            let end = loop {
                if !visited.insert(reference.id()) {
                    if chain.iter().any(|link| link.id() == reference.id()) {
                        let id = reference.value("id").unwrap_or_default();
                        let message = format!("the reference {} leads in a circle", quoted(&id));
                        let anchor = Anchor::Attribute(reference.id(), "ref");
                        let help = "let one `ref` on the way name a real node";
                        problems.push(
                            Problem::invalid(codes::BAD_REFERENCE, anchor, message, help)
                                .about(&id),
                        );
                    }
                    break None;
                }
                chain.push(reference);
                let wants_place = reference.name() == "referencePlace";
                match self.resolve(reference, "ref", || Some(wants_place), problems) {
                    Some((Target::Node(node), _)) => break Some(node),
                    Some((Target::Unresolved, next)) => reference = next,
                    Some((Target::Subprocess(_), _)) => {
                        let message = "a reference cannot stand for a subprocess".to_owned();
                        problems.push(Problem::invalid(
                            codes::BAD_REFERENCE,
                            reference,
                            message,
                            "name a plain node",
                        ));
                        break None;
                    }
                    None => break None,
                }
            };
            for (link, node) in chain.into_iter().filter_map(|link| Some((link, end?))) {
                let id = link.value("id").unwrap_or_default();
                if matches!(node, Node::Place(_)) != (link.name() == "referencePlace") {
                    let message = format!(
                        "the `<{}>` {} stands for a node of the other kind",
                        link.name(),
                        quoted(&id)
                    );
                    let help = "a reference place must lead to a place, and a reference \
                                transition to a transition";
                    let anchor = Anchor::Attribute(link.id(), "ref");
                    problems.push(
                        Problem::invalid(codes::BAD_REFERENCE, anchor, message, help).about(&id),
                    );
                }
                self.by_id[self.components.index_of(link)]
                    .entry(id)
                    .and_modify(|entry| entry.0 = Target::Node(node));
                self.aliases.push((link, node));
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::pnml::fixture::Read;

    #[test]
    fn a_chain_of_references_stands_for_the_node_at_its_end() {
        let read =
            Read::net("<referencePlace id='far' ref='near'/><referencePlace id='near' ref='o'/>")
                .with("target='o'", "target='far'");
        read.has_arcs("t -> o");
        read.with("ref='o'", "ref='far'").says(&["bad-reference"]);
        read.with("ref='o'", "ref='gone'").says(&["unknown-node"]);
    }
}
