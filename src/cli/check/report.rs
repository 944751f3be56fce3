//! The outcome of checking one net, and its JSON form.

use std::borrow::Cow;
use std::collections::BTreeMap;

use schemars::JsonSchema;
use serde::Serialize;

use crate::analysis::{DecidedBy, Verdict, Witness, WitnessKind};
use crate::base::message::Severity;
use crate::cli::render::Source;
use crate::diagnostics::Diagnostic;
use crate::net::{Ends, TransitionId};
use crate::pnml::Names;
use crate::snapshot::NetView;
use crate::snapshot::data::{self, DataVerdict};
use crate::xml::Range;

pub(super) struct Checked<'s> {
    /// `None` for a file in which no net was found.
    pub(super) view: Option<NetView<'s>>,
    pub(super) verdict: Verdict,
    pub(super) diagnostics: Vec<Diagnostic>,
    pub(super) is_one_of_several: bool,
}

impl Checked<'_> {
    pub(super) fn data(&self) -> Option<DataVerdict> {
        self.view
            .filter(|_| self.verdict != Verdict::Invalid)
            .and_then(data::verdict)
    }

    /// Whether it makes the command exit with 1.
    pub(super) fn is_faulty(&self) -> bool {
        self.verdict != Verdict::Sound
            || self.data() == Some(DataVerdict::Undecided)
            || self
                .diagnostics
                .iter()
                .any(|diagnostic| diagnostic.severity == Severity::Error)
    }
}

/// One line of `pnml-lsp check --format json`. A field that does not apply is null.
#[derive(Serialize, JsonSchema)]
#[serde(rename_all = "camelCase")]
pub(super) struct Report<'a> {
    file: &'a str,
    /// The id of the net.
    net: Option<Cow<'a, str>>,
    /// About control flow, from one token on the start place.
    verdict: Verdict,
    /// A search that only finds a witness leaves it at `reduction`.
    decided_by: Option<DecidedBy>,
    data: Option<DataVerdict>,
    /// The reading of the ends that was used, if the net has several.
    #[schemars(extend("enum" = ["any", "all", null]))]
    ends: Option<&'static str>,
    /// This and the next three describe the net with its pages flattened.
    free_choice: Option<bool>,
    cyclic: Option<bool>,
    places: Option<usize>,
    transitions: Option<usize>,
    /// How often each rule was applied.
    rules: Option<Rules>,
    /// What the rules left.
    residual: Option<Size>,
    /// Shows the first fault of an unsound net.
    witness: Option<WitnessReport<'a>>,
    /// The most severe first.
    diagnostics: Vec<DiagnosticReport<'a>>,
}

#[derive(Serialize, JsonSchema)]
struct Rules {
    merge: usize,
    iteration: usize,
    shortcut: usize,
}

#[derive(Serialize, JsonSchema)]
struct Size {
    places: usize,
    transitions: usize,
}

#[derive(Serialize, JsonSchema)]
#[serde(rename_all = "camelCase")]
#[schemars(rename = "Witness")]
struct WitnessReport<'a> {
    kind: WitnessKind,
    /// The ids of transitions that fire in this order, from one token on the start place.
    trace: Vec<Cow<'a, str>>,
    /// The tokens after the trace, by the id of their place.
    marking: BTreeMap<Cow<'a, str>, u64>,
    /// For `unbounded`: the steps after this many can be repeated forever.
    repeat_from: Option<usize>,
    /// For `dead-transition`: those that never fire.
    transitions: Option<Vec<Cow<'a, str>>>,
}

#[derive(Serialize, JsonSchema)]
#[schemars(rename = "Diagnostic")]
struct DiagnosticReport<'a> {
    code: &'static str,
    severity: Severity,
    /// What is wrong, and on a second line what to try.
    message: String,
    /// The ids of the nodes that it names, the one most to blame first.
    nodes: &'a [String],
    /// As in LSP: lines from 0, and UTF-16 code units from 0.
    range: Range,
    /// The other places that play a part, and then the steps of the run.
    related: Vec<RelatedReport>,
}

#[derive(Serialize, JsonSchema)]
#[schemars(rename = "Related")]
struct RelatedReport {
    message: String,
    range: Range,
}

impl<'a> WitnessReport<'a> {
    fn new(names: Names<'a>, witness: &Witness) -> Self {
        let ids = |transitions: &[TransitionId]| {
            transitions
                .iter()
                .map(|&transition| names.id(transition))
                .collect()
        };
        Self {
            kind: witness.kind,
            trace: ids(&witness.trace),
            marking: witness
                .marking
                .iter()
                .map(|&(place, tokens)| (names.id(place), tokens))
                .collect(),
            repeat_from: witness.repeat_from,
            transitions: (witness.kind == WitnessKind::DeadTransition).then(|| ids(&witness.dead)),
        }
    }
}

impl<'a> Report<'a> {
    pub(super) fn new(source: &Source<'a>, checked: &'a Checked<'a>) -> Self {
        let net = checked
            .view
            .filter(|_| checked.verdict != Verdict::Invalid)
            .map(|view| view.net);
        let flow = checked.view.and_then(NetView::known_flow);
        let reduced = flow.filter(|flow| flow.reduction.is_some());
        let several_ends = flow.filter(|flow| {
            flow.workflow
                .as_ref()
                .is_ok_and(|workflow| workflow.end_places.len() > 1)
        });
        let witness = checked.view.zip(flow.and_then(|flow| flow.faults.first()));
        let diagnostics = checked
            .diagnostics
            .iter()
            .map(|diagnostic| DiagnosticReport {
                code: diagnostic.code.name(),
                severity: diagnostic.severity,
                message: diagnostic.full_message(),
                nodes: &diagnostic.nodes,
                range: source.lines.range(diagnostic.span),
                related: diagnostic
                    .locations()
                    .map(|at| RelatedReport {
                        message: at.message,
                        range: source.lines.range(at.span),
                    })
                    .collect(),
            });
        Self {
            file: source.path,
            net: checked.view.and_then(|view| view.names.net_id()),
            verdict: checked.verdict,
            decided_by: flow.and_then(|flow| flow.decided_by),
            data: checked.data(),
            ends: several_ends.map(|flow| if flow.ends == Ends::All { "all" } else { "any" }),
            free_choice: net.map(|net| net.clusters().all_free_choice()),
            cyclic: net.map(|net| net.graph().is_cyclic()),
            places: net.map(|net| net.place_count()),
            transitions: net.map(|net| net.transition_count()),
            rules: reduced.map(|flow| Rules {
                merge: flow.rules.merge,
                iteration: flow.rules.iteration,
                shortcut: flow.rules.shortcut,
            }),
            residual: reduced.map(|flow| Size {
                places: flow.residual_size.0,
                transitions: flow.residual_size.1,
            }),
            witness: witness.map(|(view, fault)| WitnessReport::new(view.names, &fault.witness)),
            diagnostics: diagnostics.collect(),
        }
    }
}

#[cfg(test)]
mod tests {
    use schemars::generate::SchemaSettings;

    #[test]
    fn the_schema_file_is_that_of_the_types() {
        let schema = SchemaSettings::draft2020_12()
            .for_serialize()
            .into_generator()
            .into_root_schema_for::<super::Report>();
        let text = serde_json::to_string_pretty(&schema).unwrap() + "\n";
        expect_test::expect_file![concat!(
            env!("CARGO_MANIFEST_DIR"),
            "/schemas/check.schema.json"
        )]
        .assert_eq(&text);
    }
}
