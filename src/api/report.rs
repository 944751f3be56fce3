//! The outcome of checking one net. Its fields are those of the JSON.

use std::collections::BTreeMap;

use serde::Serialize;

use super::diagnostic::Diagnostic;
use super::dpn::DataWitness;
use super::names::{DataVerdict, DecidedBy, Ends, Severity, Verdict, WitnessKind};
use crate::analysis::{self, ControlFlow};
use crate::ide::verdict;
use crate::net::{self, Net, TransitionId};
use crate::pnml::Names;
use crate::snapshot::{NetView, data};

/// What a check found in one net: one line of `pnml-lsp check --format json`.
///
/// A field that does not apply is empty: `None` in Rust, and null in JSON.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Report {
    /// The path or name that the file was given by.
    pub file: String,
    /// The id of the net.
    pub net: Option<String>,
    /// The verdict on control flow.
    pub verdict: Verdict,
    /// A search that only finds a witness leaves it at `reduction`.
    pub decided_by: Option<DecidedBy>,
    /// The verdict on data.
    pub data: Option<DataVerdict>,
    /// Whether a case had to mark `any` or `all` of the end places, if the net has several.
    #[cfg_attr(test, schemars(with = "Option<String>", extend("enum" = ["any", "all", null])))]
    pub ends: Option<Ends>,
    /// Whether a case had to end in a final marking that the file declares, as `--ends auto` asks.
    pub as_marked: Option<bool>,
    /// Whether transitions that share an input place always share all their input places.
    pub free_choice: Option<bool>,
    /// Whether the arcs form a cycle.
    pub cyclic: Option<bool>,
    /// The number of places, on all pages.
    pub places: Option<usize>,
    /// The number of transitions, on all pages.
    pub transitions: Option<usize>,
    /// How often each rule was applied.
    pub rules: Option<Rules>,
    /// What the rules left.
    pub residual: Option<Size>,
    /// Shows the first fault of an unsound net.
    pub witness: Option<Witness>,
    /// Shows the first fault of a Data Petri net whose data is unsound.
    pub data_witness: Option<DataWitness>,
    /// The most severe first.
    pub diagnostics: Vec<Diagnostic>,
    #[serde(skip)]
    pub(crate) wording: Wording,
}

/// The parts of the verdict line that the command prints.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(crate) struct Wording {
    /// What the verdict assumes or leaves out.
    pub(crate) caveats: Vec<String>,
    /// The class of the net, and how the verdict was reached.
    pub(crate) details: Vec<String>,
}

/// How often each reduction rule was applied.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Rules {
    /// Makes one transition of two with the same input places and the same output places.
    pub merge: usize,
    /// Removes a transition that puts back just what it takes.
    pub iteration: usize,
    /// Fuses a transition with those that it always enables.
    pub shortcut: usize,
}

/// The size of a net.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Size {
    /// The number of places.
    pub places: usize,
    /// The number of transitions.
    pub transitions: usize,
}

/// A run of the net that shows a fault.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Witness {
    /// What is wrong after the trace.
    pub kind: WitnessKind,
    /// The ids of transitions that fire in this order, from the start of a case.
    pub trace: Vec<String>,
    /// The tokens after the trace, by the id of their place.
    pub marking: BTreeMap<String, u64>,
    /// For `unbounded`: the steps after this many can be repeated forever.
    pub repeat_from: Option<usize>,
    /// For `dead-transition`: those that never fire.
    pub transitions: Option<Vec<String>>,
}

impl Report {
    /// Whether the net or its data is sound, its data is not undecided, and no diagnostic is an
    /// error.
    /// `pnml-lsp check` exits with 0 when every net passes.
    pub fn passes(&self) -> bool {
        let is_error = |diagnostic: &Diagnostic| diagnostic.severity == Severity::Error;
        let is_ruled_out =
            self.verdict == Verdict::Unsound && self.data == Some(DataVerdict::Sound);
        (self.verdict == Verdict::Sound || is_ruled_out)
            && self.data != Some(DataVerdict::Undecided)
            && !self.diagnostics.iter().any(is_error)
    }

    /// The line that `pnml-lsp check --format json` prints, without its line end.
    pub fn to_json(&self) -> String {
        serde_json::to_string(self).expect("a report is plain data")
    }

    /// For a file or a net of which nothing but a verdict is known.
    pub(super) fn bare(file: &str, verdict: Verdict, diagnostics: Vec<Diagnostic>) -> Self {
        Self {
            file: file.to_owned(),
            net: None,
            verdict,
            decided_by: None,
            data: None,
            ends: None,
            as_marked: None,
            free_choice: None,
            cyclic: None,
            places: None,
            transitions: None,
            rules: None,
            residual: None,
            witness: None,
            data_witness: None,
            diagnostics,
            wording: Wording::default(),
        }
    }

    /// For a net that has been analyzed.
    pub(super) fn of_net(file: &str, view: NetView<'_>, diagnostics: Vec<Diagnostic>) -> Self {
        let verdict = view.verdict().expect("the net has been analyzed");
        let mut report = Self::bare(file, verdict.into(), diagnostics);
        report.net = view.names.net_id().map(String::from);
        if report.verdict == Verdict::Invalid {
            return report;
        }
        report.data = data::verdict(view).map(DataVerdict::from);
        report.data_witness = DataWitness::of_net(view).or_else(|| DataWitness::of_colors(view));
        report.as_marked = Some(view.is_as_marked());
        report.free_choice = Some(view.net.clusters().all_free_choice());
        report.cyclic = Some(view.net.graph().is_cyclic());
        report.places = Some(view.net.place_count());
        report.transitions = Some(view.net.transition_count());
        report.wording.caveats = verdict::caveats(view);
        if let Some(flow) = view.known_flow() {
            report.add_control_flow(view, flow);
        }
        report
    }

    fn add_control_flow(&mut self, view: NetView<'_>, flow: &ControlFlow) {
        self.decided_by = flow.decided_by.map(DecidedBy::from);
        self.ends = flow.several_ends().map(|ends| match ends {
            net::Ends::Any => Ends::Any,
            net::Ends::All => Ends::All,
        });
        if flow.reduction.is_some() {
            self.rules = Some(Rules {
                merge: flow.rules.merge,
                iteration: flow.rules.iteration,
                shortcut: flow.rules.shortcut,
            });
            let (places, transitions) = flow.residual_size;
            self.residual = Some(Size {
                places,
                transitions,
            });
        }
        let first_fault = flow.faults.first();
        self.witness = first_fault.map(|fault| Witness::new(view.names, &fault.witness));
        self.wording.details = std::iter::once(verdict::class(view))
            .chain(verdict::remarks(view, flow))
            .collect();
    }
}

impl Size {
    pub(super) fn of(net: &Net) -> Self {
        Self {
            places: net.place_count(),
            transitions: net.transition_count(),
        }
    }
}

impl Witness {
    fn new(names: Names<'_>, witness: &analysis::Witness) -> Self {
        let ids = |transitions: &[TransitionId]| {
            let ids = transitions.iter().map(|&transition| names.id(transition));
            ids.map(String::from).collect()
        };
        let kind = WitnessKind::from(witness.kind);
        let marking = witness.marking.iter();
        Self {
            kind,
            trace: ids(&witness.trace),
            marking: marking
                .map(|&(place, tokens)| (names.id(place).into_owned(), tokens))
                .collect(),
            repeat_from: witness.repeat_from,
            transitions: (kind == WitnessKind::DeadTransition).then(|| ids(&witness.dead)),
        }
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_schema_file_is_that_of_the_types() {
        crate::api::assert_schema_file::<super::Report>("check.schema.json");
    }
}
