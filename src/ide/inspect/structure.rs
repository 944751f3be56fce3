//! The words for free choice, S-components and handles.

use super::fact::{Evidence, Fact, Property, Value};
use super::writer::Writer;
use crate::analysis::inspect::{Cover, Handle, MOST_EVIDENCE, Structure, Unfree};
use crate::base::message::counted;
use crate::net::Node;

impl Writer<'_> {
    pub(super) fn structure(self, structure: Option<&Structure>) -> Vec<Fact> {
        let left_out = |reason, properties: &[Property]| -> Vec<Fact> {
            let fact = |&property| Fact::plain(property, Value::DoesNotApply(reason));
            properties.iter().map(fact).collect()
        };
        let properties = [
            Property::FreeChoice,
            Property::SCoverable,
            Property::WellStructured,
        ];
        let Some(structure) = structure else {
            return left_out("this is not a workflow net", &properties);
        };
        let mut facts = vec![Fact::of(
            Property::FreeChoice,
            &structure.free_choice,
            |causes| causes.iter().map(|cause| self.unfree(cause)).collect(),
        )];
        facts.extend(match &structure.linked {
            Some(linked) => vec![
                self.cover(linked.cover.as_ref()),
                Fact::of(
                    Property::WellStructured,
                    &linked.well_structured,
                    |handles| handles.iter().map(|handle| self.handle(handle)).collect(),
                ),
            ],
            None if self.view.net.has_only_plain_arcs() => {
                left_out("the net has several end places", &properties[1..])
            }
            None => left_out("the net has weights or special arcs", &properties[1..]),
        });
        facts
    }

    fn unfree(self, cause: &Unfree) -> Evidence {
        match *cause {
            Unfree::Uneven(choice) => {
                let (needy, rival) = (choice.needy.into(), choice.rival.into());
                let nodes: [Node; 4] = [choice.shared.into(), needy, rival, choice.extra.into()];
                self.about(nodes, |namer| {
                    let [shared, needy, rival, extra] = nodes.map(|node| namer.name(node));
                    format!(
                        "{needy} and {rival} compete for {shared}, but only {needy} needs {extra}."
                    )
                })
            }
            Unfree::Special(arc) => {
                let nodes: [Node; 2] = [arc.transition.into(), arc.place.into()];
                self.about(nodes, |namer| {
                    let [transition, place] = nodes.map(|node| namer.name(node));
                    format!("{transition} has a read, inhibitor or reset arc from {place}.")
                })
            }
        }
    }

    fn cover(self, cover: Option<&Cover>) -> Fact {
        let Some(cover) = cover else {
            return Fact::plain(Property::SCoverable, Value::OverBudget);
        };
        let mut evidence = Vec::new();
        if !cover.uncovered.is_empty() {
            let uncovered = cover.uncovered.iter().copied();
            evidence.push(self.about(uncovered.clone(), |namer| {
                format!("No S-component has {}.", namer.list(uncovered))
            }));
        }
        let total = cover.components.len();
        for (number, places) in (1..)
            .zip(&cover.components)
            .take(MOST_EVIDENCE - evidence.len())
        {
            let size = counted(places.len(), "place");
            let places = places.iter().copied();
            evidence.push(self.about(places.clone(), |namer| {
                format!(
                    "S-component {number} of {total} has {size}: {}.",
                    namer.list(places)
                )
            }));
        }
        Fact {
            property: Property::SCoverable,
            value: Value::of(Some(cover.uncovered.is_empty())),
            evidence,
        }
    }

    fn handle(self, handle: &Handle) -> Evidence {
        let path = &handle.paths[0];
        let ends = [path[0], path[path.len() - 1]];
        let evidence = self.about(ends, |namer| {
            let [from, to] = ends.map(|node| namer.name(node));
            match ends[0] {
                Node::Place(_) => {
                    format!("PT-handle: paths that are alternatives at {from} are joined by {to}.")
                }
                Node::Transition(_) => {
                    format!("TP-handle: paths that {from} starts in parallel meet on {to}.")
                }
            }
        });
        Evidence {
            paths: handle.paths.to_vec(),
            ..evidence
        }
    }
}
