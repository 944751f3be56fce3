//! All that is wrong with a file, in the modeller's words.
//!
//! Nothing here starts an analysis: each function words what the snapshot knows so far.

#[cfg(test)]
pub(crate) mod catalog;
mod clusters;
pub(crate) mod data;
pub(crate) mod dpn;
pub(crate) mod markings;

mod namer;
pub(crate) mod soundness;

pub(crate) mod structure;

pub(crate) use namer::Namer;

use crate::analysis::Verdict;
use crate::base::code::{Code, codes};
use crate::base::failpoint;
use crate::base::message::{Severity, counted};
use crate::pnml::Problem;
use crate::snapshot::{NetView, Snapshot};
use crate::xml::{Span, SyntaxErrorKind, Tree, escape};

codes! {
    INTERNAL_ERROR {
        name: "internal-error",
        meaning: "pnml-lsp hit an internal error, so the file is undecided.",
        advice: "Report it, with the file.",
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Diagnostic {
    /// Stable: scripts depend on it.
    pub(crate) code: Code,
    pub(crate) severity: Severity,
    pub(crate) span: Span,
    /// What is wrong.
    pub(crate) message: String,
    /// What to try. May be empty.
    pub(crate) help: String,
    /// A few words to put under the span. May be empty.
    pub(crate) label: String,
    /// The other places that play a part.
    pub(crate) related: Vec<Related>,
    /// The steps of a run that shows the fault, shortened in the middle if it is long.
    pub(crate) run: Vec<Step>,
    /// The ids of the nodes that it names, the one most to blame first.
    pub(crate) nodes: Vec<String>,
    /// The source text that was probably meant in place of the span.
    pub(crate) replacement: Option<String>,
    /// Whether it is missing while the analysis of a changed net is still to come.
    pub(crate) is_from_analysis: bool,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Related {
    pub(crate) span: Span,
    pub(crate) message: String,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Step {
    /// From 1. Where steps are left out, the numbers jump.
    pub(crate) number: usize,
    pub(crate) span: Span,
    /// The transition that fires, quoted.
    pub(crate) name: String,
}

impl Diagnostic {
    pub(crate) fn new(
        code: Code,
        severity: Severity,
        span: Span,
        message: String,
        help: String,
    ) -> Self {
        let (related, run, nodes) = Default::default();
        Self {
            code,
            severity,
            span,
            message,
            help,
            label: String::new(),
            related,
            run,
            nodes,
            replacement: None,
            is_from_analysis: false,
        }
    }

    /// What is wrong, and on a second line what to try.
    pub(crate) fn full_message(&self) -> String {
        if self.help.is_empty() {
            self.message.clone()
        } else {
            format!("{}\nhelp: {}", self.message, self.help)
        }
    }

    /// The steps of the run, each with a sentence of its own.
    pub(crate) fn run_locations(&self) -> impl Iterator<Item = Related> {
        let total = self.run.last().map_or(0, |last| last.number);
        self.run.iter().map(move |step| Related {
            span: step.span,
            message: format!("step {} of {total}: {} fires", step.number, step.name),
        })
    }

    /// The related places, and then the run.
    pub(crate) fn locations(&self) -> impl Iterator<Item = Related> {
        self.related.iter().cloned().chain(self.run_locations())
    }
}

/// Where a list of diagnostics was cut off, its last one says how many are not shown.
fn say_what_is_left_out(diagnostics: &mut [Diagnostic], count: usize, noun: &str) {
    if let Some(last) = diagnostics.last_mut().filter(|_| count > 0) {
        last.message += &format!(" (not shown: {})", counted(count, &format!("more {noun}")));
    }
}

fn of_problem(tree: &Tree, problem: &Problem) -> Diagnostic {
    let related = problem.related.iter().map(|(anchor, message)| Related {
        span: anchor.span(tree),
        message: message.clone(),
    });
    Diagnostic {
        related: related.collect(),
        nodes: problem.nodes.clone(),
        replacement: problem
            .suggestion
            .as_ref()
            .map(|suggestion| escape(suggestion, true)),
        ..Diagnostic::new(
            problem.code,
            problem.severity,
            problem.anchor.span(tree),
            problem.message.clone(),
            problem.help.clone(),
        )
    }
}

/// Those about the markup, and about the file as a whole.
pub(crate) fn of_file(snapshot: &Snapshot) -> Vec<Diagnostic> {
    let tree = snapshot.tree();
    let problems = snapshot
        .document()
        .problems
        .iter()
        .map(|problem| of_problem(tree, problem));
    // Flaws in the markup of a file that holds no net are beside the point.
    let is_foreign = !snapshot.document().problems.is_empty();
    let is_xml = tree
        .text()
        .trim_start_matches('\u{feff}')
        .trim_start()
        .starts_with('<');
    let errors = tree
        .described_errors()
        .into_iter()
        .filter(|(error, ..)| !is_foreign || is_xml && error.kind.is_fatal())
        .map(|(error, message, help)| {
            let severity = if error.kind.is_fatal() {
                Severity::Error
            } else {
                Severity::Warning
            };
            let replacement = match error.kind {
                SyntaxErrorKind::BareLessThan | SyntaxErrorKind::LessThanInValue => {
                    Some("&lt;".to_owned())
                }
                SyntaxErrorKind::BareAmpersand => Some("&amp;".to_owned()),
                SyntaxErrorKind::MisspeltEndTag(opened) => {
                    Some(tree.text()[opened.range()].to_owned())
                }
                _ => None,
            };
            Diagnostic {
                replacement,
                ..Diagnostic::new(error.kind.code(), severity, error.span, message, help)
            }
        });
    problems.chain(errors).collect()
}

/// Those of a net that need no analysis.
fn of_structure(view: NetView<'_>) -> Vec<Diagnostic> {
    let mut diagnostics: Vec<Diagnostic> = view
        .model
        .problems
        .iter()
        .map(|problem| of_problem(view.tree, problem))
        .collect();
    diagnostics.sort_by_key(|diagnostic| diagnostic.span);
    if view.is_read_whole() || view.verdict() == Some(Verdict::NotWorkflow) {
        match &*view.workflow() {
            Ok(workflow) => diagnostics.extend(markings::check(view, workflow)),
            Err(violations) if view.scope().is_some() => {
                diagnostics.push(structure::note(view, violations))
            }
            Err(violations) => diagnostics.extend(structure::describe(view, violations)),
        }
    }
    diagnostics
}

/// The most severe first.
pub(crate) fn of_net(view: NetView<'_>) -> Vec<Diagnostic> {
    failpoint::pass("wording", view.tree.text());
    let mut diagnostics = of_structure(view);
    if let Some(flow) = view.known_flow().filter(|flow| flow.scope.is_some()) {
        let found = soundness::describe_all(view, flow)
            .into_iter()
            .map(|fault| data::in_view_of_guards(view, fault))
            .chain(clusters::describe(view, flow));
        diagnostics.extend(found.map(|diagnostic| Diagnostic {
            is_from_analysis: true,
            ..diagnostic
        }));
    }
    diagnostics.extend(data::diagnostics(view));
    diagnostics.extend(dpn::diagnostics(view));
    diagnostics.sort_by_key(|diagnostic| diagnostic.severity);
    diagnostics
}

pub(crate) fn all(snapshot: &Snapshot) -> Vec<Diagnostic> {
    let mut diagnostics: Vec<Diagnostic> = of_file(snapshot)
        .into_iter()
        .chain(snapshot.nets().flat_map(of_net))
        .collect();
    diagnostics.sort_by_key(|diagnostic| diagnostic.severity);
    diagnostics
}

/// Stands in for the verdict when the analysis itself has failed.
pub(crate) fn internal_error() -> Diagnostic {
    let message = "pnml-lsp hit an internal error in this file, so it is undecided".to_owned();
    Diagnostic::new(
        INTERNAL_ERROR,
        Severity::Error,
        Span::default(),
        message,
        "please report it, with the file".to_owned(),
    )
}
