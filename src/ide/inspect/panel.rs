//! The facts as the diagram's panel needs them: with ids, and runs that its player can show.

use schemars::JsonSchema;
use serde::Serialize;

use super::fact;
use crate::base::cancel::{Cancel, Cancellable};
use crate::ide::playback::{self, Witness};
use crate::net::Node;
use crate::snapshot::NetView;

/// The answer to `pnml/inspect`.
#[derive(Debug, Serialize, JsonSchema)]
pub(crate) struct Inspection {
    /// In the order in which to show them.
    facts: Vec<Fact>,
}

#[derive(Debug, Serialize, JsonSchema)]
struct Fact {
    /// The name of its field in `pnml-lsp inspect --format json`.
    property: &'static str,
    /// The heading that it stands under.
    group: &'static str,
    label: &'static str,
    /// Explains the property in a sentence or two.
    meaning: &'static str,
    /// Null for a number, and where it is unknown or does not apply.
    holds: Option<bool>,
    /// What to print.
    value: String,
    /// A "no" always has some.
    evidence: Vec<Evidence>,
}

#[derive(Debug, Serialize, JsonSchema)]
struct Evidence {
    /// Plain text, with names in backticks.
    message: String,
    /// The nodes to highlight, the main one first.
    nodes: Vec<String>,
    /// The two sides of a handle, node by node. No arc stands for a step from the end to the start.
    paths: Vec<Vec<String>>,
    run: Option<Witness>,
}

impl Evidence {
    fn new(view: NetView<'_>, evidence: fact::Evidence) -> Self {
        let id = |&node: &Node| view.names.id(node).into_owned();
        let run = evidence.example.as_ref().and_then(|(initial, example)| {
            let places = evidence.nodes.iter().filter_map(|node| match node {
                Node::Place(place) => Some(*place),
                Node::Transition(_) => None,
            });
            let (trace, outcome) = (example.trace.as_ref()?, evidence.message.clone());
            let culprits = places.collect();
            Some(playback::of_run(
                view,
                initial,
                trace,
                example.repeat_from,
                outcome,
                culprits,
            ))
        });
        let ids = |nodes: &Vec<Node>| nodes.iter().map(id).collect();
        Self {
            nodes: ids(&evidence.nodes),
            paths: evidence.paths.iter().map(ids).collect(),
            message: evidence.message,
            run,
        }
    }
}

/// `None` if the net was not read whole.
pub(crate) fn inspection(view: NetView<'_>, cancel: &Cancel) -> Cancellable<Option<Inspection>> {
    let shown = |fact: fact::Fact| Fact {
        property: fact.property.name(),
        group: fact.property.group(),
        label: fact.property.label(),
        meaning: fact.property.meaning(),
        holds: fact.value.holds(),
        value: fact.value.words(),
        evidence: (fact.evidence.into_iter())
            .map(|evidence| Evidence::new(view, evidence))
            .collect(),
    };
    Ok(view.inspection(cancel)?.map(|found| Inspection {
        facts: super::facts(view, found).into_iter().map(shown).collect(),
    }))
}
