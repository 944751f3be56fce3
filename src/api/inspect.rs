//! Describes each net of a file. The fields are those of the JSON.

use std::collections::BTreeMap;

use serde::Serialize;

use super::Analysis;
use super::diagnostic::Diagnostic;
use super::error::{Error, ErrorKind};
use super::input::Input;
use crate::analysis::inspect as analysis;
use crate::base::message::Severity;
use crate::diagnostics::{self, Namer};
use crate::ide::inspect::{self as worded, Fact};
use crate::net::{Marking, Node};
use crate::snapshot::NetView;

/// The description of one net: one line of `pnml-lsp inspect --format json`. Data is left aside.
///
/// A field is empty where it does not apply, or a budget ran out: `None` in Rust, null in JSON.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Inspection {
    /// The path or name that the file was given by.
    pub file: String,
    /// The id of the net.
    pub net: Option<String>,
    /// The tokens that the net is described from, by the id of their place.
    pub initial_marking: Option<BTreeMap<String, u64>>,
    /// Whether there is a limit to the tokens that any place can hold.
    pub bounded: Option<bool>,
    /// The most tokens that any place ever holds.
    pub bound: Option<u64>,
    /// The number of reachable markings, in digits, since it can be larger than any number type.
    #[cfg_attr(test, schemars(pattern("^[0-9]+$")))]
    pub markings: Option<String>,
    /// Whether every reachable marking enables a transition. A final marking is no exception.
    pub deadlock_free: Option<bool>,
    /// Whether each transition can always fire again.
    pub live: Option<bool>,
    /// The ids of the transitions that never fire.
    pub dead_transitions: Option<Vec<String>>,
    /// Whether the initial marking can always be reached again.
    pub reversible: Option<bool>,
    /// Whether some run ends properly.
    pub easy_sound: Option<bool>,
    /// Whether the net is sound, but for dead transitions.
    pub weak_sound: Option<bool>,
    /// Whether each transition lies on a run that ends properly.
    pub relaxed_sound: Option<bool>,
    /// Of a workflow net: whether transitions that share an input place share all of them.
    pub free_choice: Option<bool>,
    /// Of a workflow net, its end linked to its start: whether S-components cover its places.
    pub s_coverable: Option<bool>,
    /// Of a workflow net, its end linked to its start: whether it has no PT- or TP-handle.
    pub well_structured: Option<bool>,
    /// Shows why each `false` is so. It also has the S-components, and where the bound is reached.
    pub evidence: Vec<Evidence>,
    /// Why the net could not be read. It is empty for a net that is described.
    pub diagnostics: Vec<Diagnostic>,
    #[serde(skip)]
    pub(crate) wording: Wording,
}

/// What the command prints beside the evidence.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(crate) struct Wording {
    /// The size of the net, and what the description starts from.
    pub(crate) headline: String,
    pub(crate) facts: Vec<Fact>,
}

/// Shows why a field of an [`Inspection`] has its value.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Evidence {
    /// The name of that field in JSON, such as `deadlockFree`.
    pub property: &'static str,
    /// A sentence for people, with names in backticks. Its wording may change.
    pub message: String,
    /// The ids of the nodes that it is about, the main one first.
    pub nodes: Vec<String>,
    /// For a handle, the ids along its two paths.
    pub paths: Vec<Vec<String>>,
    /// The reachable marking that it is about, if any.
    pub marking: Option<BTreeMap<String, u64>>,
    /// A run to that marking, unless the budget ran out before one was found.
    pub run: Option<Run>,
    /// The steps of the run by their names, as the command prints them.
    #[serde(skip)]
    pub(crate) steps: Vec<diagnostics::Step>,
}

/// Firings, and the marking that they start in.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Run {
    /// The tokens at the start, by the id of their place.
    pub initial: BTreeMap<String, u64>,
    /// The ids of the transitions that fire, in order.
    pub trace: Vec<String>,
    /// In an unbounded net: the steps after this many can be repeated forever.
    pub repeat_from: Option<usize>,
}

fn ids<N: Into<Node> + Copy>(view: NetView<'_>, nodes: &[N]) -> Vec<String> {
    let id = |&node: &N| view.names.id(node).into_owned();
    nodes.iter().map(id).collect()
}

fn by_id(view: NetView<'_>, marking: &Marking) -> BTreeMap<String, u64> {
    let entry = |(place, tokens)| (view.names.id(place).into_owned(), tokens);
    marking.iter().map(entry).collect()
}

impl Evidence {
    fn new(view: NetView<'_>, fact: &Fact, evidence: &worded::Evidence) -> Self {
        let example = evidence.example.as_ref();
        let trace = example.and_then(|(_, example)| example.trace.as_deref());
        let run = example.zip(trace).map(|((initial, example), trace)| Run {
            initial: by_id(view, initial),
            trace: ids(view, trace),
            repeat_from: example.repeat_from,
        });
        Self {
            property: fact.property.name(),
            message: evidence.message.clone(),
            nodes: ids(view, &evidence.nodes),
            paths: evidence.paths.iter().map(|path| ids(view, path)).collect(),
            marking: example.map(|(_, example)| by_id(view, &example.marking)),
            run,
            steps: Namer::new(view.names, Vec::new()).run(trace.unwrap_or_default()),
        }
    }
}

impl Inspection {
    fn of_net(file: &str, view: NetView<'_>, found: &analysis::Inspection) -> Self {
        use worded::Property;

        let (behavior, facts) = (&found.behavior, worded::facts(view, found));
        let holds = |property: Property| {
            let fact = facts.iter().find(|fact| fact.property == property);
            fact.and_then(|fact| fact.value.holds())
        };
        let evidence = facts.iter().flat_map(|fact| {
            let of_fact = move |evidence| Evidence::new(view, fact, evidence);
            fact.evidence.iter().map(of_fact)
        });
        Self {
            file: file.to_owned(),
            net: view.names.net_id().map(String::from),
            initial_marking: Some(by_id(view, &behavior.initial)),
            bounded: holds(Property::Bounded),
            bound: behavior.bound(),
            markings: behavior.markings.as_ref().map(ToString::to_string),
            deadlock_free: holds(Property::DeadlockFree),
            live: holds(Property::Live),
            dead_transitions: behavior
                .dead_transitions
                .as_ref()
                .map(|dead| ids(view, dead)),
            reversible: holds(Property::Reversible),
            easy_sound: holds(Property::EasySound),
            weak_sound: holds(Property::WeakSound),
            relaxed_sound: holds(Property::RelaxedSound),
            free_choice: holds(Property::FreeChoice),
            s_coverable: holds(Property::SCoverable),
            well_structured: holds(Property::WellStructured),
            evidence: evidence.collect(),
            diagnostics: Vec::new(),
            wording: Wording {
                headline: worded::headline(view, found),
                facts,
            },
        }
    }

    /// Whether the net could be read, and so has a description.
    pub fn is_described(&self) -> bool {
        self.initial_marking.is_some()
    }

    /// One line of JSON, as `schemas/inspect.schema.json` describes it.
    pub fn to_json(&self) -> String {
        serde_json::to_string(self).expect("a description is plain data")
    }
}

impl Analysis {
    /// Describes each net, whether it is a workflow net or not. A file with no net gives one
    /// answer, whose [`diagnostics`](Inspection::diagnostics) say why.
    ///
    /// ```
    /// use pnml_lsp::{Analysis, Options};
    ///
    /// let analysis = Analysis::from_path("examples/choice-then-join.pnml", &Options::default())?;
    /// let net = &analysis.inspect()?[0];
    /// assert_eq!((net.bounded, net.bound), (Some(true), Some(1)));
    /// assert_eq!(net.dead_transitions, Some(vec!["join".to_owned()]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Cancelled`](ErrorKind::Cancelled), or [`Internal`](ErrorKind::Internal).
    pub fn inspect(&self) -> Result<Vec<Inspection>, Error> {
        let answer = self.answer(|input| {
            let views = input.snapshot.nets();
            views.map(|view| self.inspect_net(input, view)).collect()
        });
        answer.or_else(|error| match error.kind {
            ErrorKind::Invalid => Ok(vec![self.undescribed(None, error.diagnostics)]),
            _ => Err(error),
        })
    }

    fn inspect_net(&self, input: &Input, view: NetView<'_>) -> Result<Inspection, Error> {
        if let Some(found) = view.inspection(&self.cancel)? {
            return Ok(Inspection::of_net(&self.name, view, found));
        }
        let mut causes = diagnostics::of_file(&input.snapshot);
        causes.extend(diagnostics::of_net(view));
        causes.retain(|cause| cause.severity != Severity::Hint);
        causes.sort_by_key(|cause| cause.severity);
        let net = view.names.net_id().map(String::from);
        Ok(self.undescribed(net, self.located(causes)))
    }

    fn undescribed(&self, net: Option<String>, diagnostics: Vec<Diagnostic>) -> Inspection {
        Inspection {
            file: self.name.clone(),
            net,
            diagnostics,
            ..Inspection::default()
        }
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_schema_file_is_that_of_the_type() {
        crate::api::assert_schema_file::<super::Inspection>("inspect.schema.json");
    }
}
