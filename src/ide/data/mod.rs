//! The data analysis of a colored net: its cache, its verdict and its diagnostics.

mod faults;
mod properties;

use std::sync::{Arc, OnceLock};

pub(crate) use properties::describe as describe_outcome;
use schemars::JsonSchema;
use serde::Serialize;

use super::NetView;
use super::diagnostics::{Diagnostic, Speaker};
use crate::cancel::{Cancel, Cancellable};
use crate::color::{self, Budget, Origin, Problem, ProblemKind, Relations};
use crate::message::{Severity, quoted};
use crate::net::Node;
use crate::pnml::notation::Text;
use crate::pnml::{Model, Names};
use crate::verify::Verdict;
use crate::verify::data::{self, Data, Halt, Report, Work};

pub(crate) const DEFAULT_MAX_NODES: usize = data::NODE_BUDGET as usize;

/// A net with unsound control flow is often unbounded, and needs mending anyway.
const SHARE_IF_UNSOUND: u64 = 10;
/// After so many, more problems in the notation only get in the way.
const MOST_PROBLEMS: usize = 200;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum DataVerdict {
    /// The net has no colors.
    None,
    Sound,
    Unsound,
    Undecided,
    /// The file has data of a kind that is only displayed.
    NotAnalyzed,
}

/// What has been worked out about one net's data. Snapshots share it while the net stays the same.
#[derive(Default)]
pub(crate) struct Cache {
    relations: OnceLock<Arc<Relations>>,
    data: OnceLock<Data>,
    findings: OnceLock<Findings>,
}

struct Findings {
    warnings: Vec<Problem>,
    /// `None` if the net is no workflow net, or has data that is only displayed.
    report: Option<Report>,
}

impl std::fmt::Debug for Cache {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.debug_struct("Cache").finish_non_exhaustive()
    }
}

/// The relations of the net's notation. Every net has them, even a plain or a broken one.
pub(crate) fn relations(view: NetView<'_>) -> &Arc<Relations> {
    view.data
        .relations
        .get_or_init(|| Relations::new(color::Model::new(view.net, view.model.notation.sources(view.names))))
}

/// The net's notation, parsed and checked.
pub(crate) fn model(view: NetView<'_>) -> &color::Model {
    relations(view).model()
}

/// Whether the net has colors, cases or properties of ours. It costs nothing for a plain net.
pub(crate) fn has_data(view: NetView<'_>) -> bool {
    !view.model.notation.is_empty() && model(view).has_data()
}

/// The net as a colored workflow net. `None` if it is none, or its control flow is not yet analyzed.
pub(crate) fn of(view: NetView<'_>) -> Option<&Data> {
    let flow = view.known_flow()?;
    let workflow = flow.workflow.as_ref().ok()?;
    let is_sound = flow.verdict == Verdict::Sound;
    Some(
        view.data.data.get_or_init(|| {
            Data::new(relations(view).clone(), view.net.clone(), workflow.clone(), flow.ends, is_sound)
        }),
    )
}

/// The budget that the user has set.
pub(crate) fn budget<'c>(view: NetView<'_>, cancel: &'c Cancel) -> Budget<'c> {
    Budget::new(view.options.max_nodes as u64, cancel)
}

/// Whether [`analyze`] has anything left to do.
pub(crate) fn is_pending(view: NetView<'_>) -> bool {
    view.is_read_whole() && has_data(view) && view.data.findings.get().is_none()
}

/// Fills the cache. It is called after the control flow has been analyzed.
pub(crate) fn analyze(view: NetView<'_>, cancel: &Cancel) -> Cancellable<()> {
    if is_pending(view) && view.known_flow().is_some() {
        let warnings = data::lint(relations(view), view.options.max_nodes as u64, cancel)?;
        let data = of(view).filter(|_| !view.model.has_unanalyzed_data());
        let report = data.map(|data| data.report(nodes_for_verdict(view), cancel)).transpose()?;
        view.data.findings.get_or_init(|| Findings { warnings, report });
    }
    Ok(())
}

fn nodes_for_verdict(view: NetView<'_>) -> u64 {
    view.options.max_nodes as u64 / if view.verdict() == Some(Verdict::Unsound) { SHARE_IF_UNSOUND } else { 1 }
}

/// The verdict with its faults, and the properties, once [`analyze`] has run.
pub(crate) fn report(view: NetView<'_>) -> Option<&Report> {
    view.data.findings.get()?.report.as_ref().filter(|_| view.is_read_whole())
}

/// As far as the cache knows. `None` if there is nothing to say, as for an invalid net.
pub(crate) fn verdict(view: NetView<'_>) -> Option<DataVerdict> {
    Some(match report(view).map(|report| &report.verdict) {
        _ if view.model.has_unanalyzed_data() => DataVerdict::NotAnalyzed,
        _ if !has_data(view) => DataVerdict::None,
        Some(data::DataVerdict::Sound) => DataVerdict::Sound,
        Some(data::DataVerdict::Unsound(_)) => DataVerdict::Unsound,
        Some(data::DataVerdict::Undecided(_)) => DataVerdict::Undecided,
        None if view.verdict() == Some(Verdict::Undecided) && !view.is_read_whole() => DataVerdict::Undecided,
        None => return None,
    })
}

/// Why there is no answer, as a clause; what to try; and the node that it is about.
pub(crate) fn explain(view: NetView<'_>, halt: Halt) -> (String, String, Option<Node>) {
    let say = |node: Node| quoted(&view.names.label(node));
    let (reason, help, node) = match halt {
        Halt::Errors => ("the colors or transformers have errors".to_owned(), "mend those first", None),
        Halt::Weighted(arc) => (
            format!(
                "{} moves {} tokens of the colored place {} at once",
                say(arc.transition.into()),
                arc.weight,
                say(arc.place.into())
            ),
            "a case names one token for each place; move the tokens one by one, or through places of their own",
            Some(arc.transition.into()),
        ),
        Halt::Crowded(place) => (
            format!("the colored place {} gets too many tokens to keep their values apart", say(place.into())),
            "let fewer tokens wait there at once, or take its color away",
            Some(place.into()),
        ),
        Halt::Cancelled | Halt::OverBudget(None) => {
            ("the budget of decision diagram nodes ran out".to_owned(), "", None)
        }
        Halt::OverBudget(Some((work, transition))) => {
            let name = say(transition.into());
            let work = match work {
                Work::Transformer => format!("in the transformer of {name}"),
                Work::Composition => format!("when {name} was composed with the transitions before it"),
                Work::Loop => format!("when the loop through {name} was repeated"),
                Work::Search => format!("when the values that reach {name} were followed"),
            };
            (format!("the budget of decision diagram nodes ran out {work}"), "", Some(transition.into()))
        }
    };
    let raise = format!(
        "use smaller ranges, above all where two variables are multiplied or divided, or raise the budget of {} with \
         `--max-nodes` or the setting `pnml.data.maxNodes`",
        view.options.max_nodes
    );
    let help = match help {
        _ if view.verdict() == Some(Verdict::Unsound) && halt != Halt::Errors => "mend the control flow first",
        "" => &raise,
        help => help,
    };
    (reason, help.to_owned(), node)
}

fn of_problems<'a>(view: NetView<'a>, problems: &'a [Problem]) -> impl Iterator<Item = Diagnostic> + 'a {
    let mut locate = view.model.notation.locator(view.tree);
    // A symmetric net says which names are constants, so none of them is a slip for a color.
    let is_real = move |problem: &&Problem| {
        problem.kind != ProblemKind::LikelyTypo
            || !matches!(view.model.notation.text(problem.site.origin), Some(Text::Translated(..)))
    };
    problems.iter().filter(is_real).take(MOST_PROBLEMS).map(move |problem| {
        let severity = if problem.kind.is_error() { Severity::Error } else { Severity::Warning };
        let owner = match problem.site.origin {
            Origin::Declarations(_) => None,
            Origin::Color(place) => Some(view.names.id(place).into_owned()),
            Origin::Transformer(transition) => Some(view.names.id(transition).into_owned()),
        };
        let (message, help) = (problem.message.clone(), problem.help.clone().unwrap_or_default());
        Diagnostic {
            nodes: Vec::from_iter(owner),
            ..Diagnostic::new(problem.kind.code(), severity, locate(&problem.site), message, help)
        }
    })
}

fn of_report(view: NetView<'_>, report: &Report) -> Vec<Diagnostic> {
    let is_unsound = view.verdict() == Some(Verdict::Unsound);
    let mut diagnostics = match &report.verdict {
        data::DataVerdict::Sound | data::DataVerdict::Undecided(Halt::Errors) => Vec::new(),
        data::DataVerdict::Unsound(found) => {
            let news = found.iter().filter(|fault| !is_unsound || faults::is_caused_by_data(fault));
            news.map(|fault| faults::describe(view, fault)).collect()
        }
        &data::DataVerdict::Undecided(halt) => {
            let (reason, help, node) = explain(view, halt);
            let severity = if is_unsound { Severity::Information } else { Severity::Warning };
            let message = format!("the data is undecided: {reason}");
            vec![Speaker::new(view.names, Vec::from_iter(node)).diagnostic("data-undecided", severity, message, help)]
        }
    };
    diagnostics.extend(properties::diagnostics(view, report));
    diagnostics
}

/// The errors in the notation, and whatever else the cache knows by now. It runs on each keystroke.
pub(super) fn diagnostics(view: NetView<'_>) -> Vec<Diagnostic> {
    // In a net that was not read whole, a missing arc or element would show as errors in the notation.
    if view.model.notation.is_empty() || !view.is_read_whole() {
        return Vec::new();
    }
    let mut diagnostics: Vec<Diagnostic> = of_problems(view, model(view).problems()).collect();
    if let Some(Findings { warnings, report }) = view.data.findings.get() {
        let found = of_problems(view, warnings).chain(report.iter().flat_map(|report| of_report(view, report)));
        diagnostics.extend(found.map(|diagnostic| Diagnostic { is_from_analysis: true, ..diagnostic }));
    }
    diagnostics
}

impl Cache {
    /// Whether it still holds for a model with the same control flow, read after an edit.
    pub(super) fn holds_for(&self, old: &Model, new: Names<'_>) -> bool {
        let has_same_notation =
            |relations: &Arc<Relations>| *relations.model().sources() == new.model.notation.sources(new);
        old.has_unanalyzed_data() == new.model.has_unanalyzed_data()
            && self.relations.get().is_some_and(has_same_notation)
    }
}

/// "1 pair" or "20 pairs".
pub(crate) fn pairs(count: &num_bigint::BigUint) -> String {
    format!("{count} {}", if *count == 1u8.into() { "pair" } else { "pairs" })
}
