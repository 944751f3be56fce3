//! Words the problems of the notation, the data verdict and the properties.

pub(crate) mod faults;
mod halt;
pub(super) mod properties;

pub(crate) use halt::explain;
pub(crate) use properties::describe as describe_outcome;

use super::{Diagnostic, Namer};
use crate::analysis::Verdict;
use crate::analysis::data::{self, Halt, Report};
use crate::base::code::codes;
use crate::base::message::Severity;
use crate::data::{Count, Origin, Problem, ProblemKind};

use crate::pnml::notation::Text;
use crate::snapshot::NetView;
use crate::snapshot::data::{DataVerdict, model, report, verdict, warnings};

codes! {
    DATA_UNDECIDED {
        name: "data-undecided",
        meaning: "The data analysis has no answer.",
        advice: "The message says why, and which budget to raise.",
    }
}

/// After so many, more problems in the notation only get in the way.
const MOST_PROBLEMS: usize = 200;

pub(crate) fn of_problems<'a>(
    view: NetView<'a>,
    problems: &'a [Problem],
) -> impl Iterator<Item = Diagnostic> + 'a {
    let mut locate = view.model.notation.locator(view.tree);
    // A symmetric net says which names are constants, so none of them is a slip for a color.
    let is_real = move |problem: &&Problem| {
        problem.kind != ProblemKind::LikelyTypo
            || !matches!(
                view.model.notation.text(problem.site.origin),
                Some(Text::Translated(..))
            )
    };
    problems
        .iter()
        .filter(is_real)
        .take(MOST_PROBLEMS)
        .map(move |problem| {
            let severity = if problem.kind.is_error() {
                Severity::Error
            } else {
                Severity::Warning
            };
            let owner = match problem.site.origin {
                Origin::Declarations(_) => None,
                Origin::Color(place) => Some(view.names.id(place).into_owned()),
                Origin::Transformer(transition) => Some(view.names.id(transition).into_owned()),
            };
            let (message, help) = (
                problem.message.clone(),
                problem.help.clone().unwrap_or_default(),
            );
            Diagnostic {
                nodes: Vec::from_iter(owner),
                ..Diagnostic::new(
                    problem.kind.code(),
                    severity,
                    locate(&problem.site),
                    message,
                    help,
                )
            }
        })
}

fn of_report(view: NetView<'_>, report: &Report) -> Vec<Diagnostic> {
    let is_unsound = view.verdict() == Some(Verdict::Unsound);
    let mut diagnostics = match &report.verdict {
        data::DataVerdict::Sound | data::DataVerdict::Undecided(Halt::Errors) => Vec::new(),
        data::DataVerdict::Unsound(found) => {
            let news = found
                .iter()
                .filter(|fault| !is_unsound || faults::is_caused_by_data(fault));
            news.map(|fault| faults::describe(view, fault)).collect()
        }
        &data::DataVerdict::Undecided(halt) => {
            let (reason, help, node) = explain(view, halt);
            let severity = if is_unsound {
                Severity::Information
            } else {
                Severity::Warning
            };
            let message = format!("the data is undecided: {reason}");
            vec![Namer::new(view.names, Vec::from_iter(node)).diagnostic(
                DATA_UNDECIDED,
                severity,
                message,
                help,
            )]
        }
    };
    diagnostics.extend(properties::diagnostics(view, report));
    diagnostics
}

/// Where the data is sound, a fault of the net without its data is only a note, and has no run.
pub(super) fn in_view_of_guards(view: NetView<'_>, fault: Diagnostic) -> Diagnostic {
    if fault.severity != Severity::Error || verdict(view) != Some(DataVerdict::Sound) {
        return fault;
    }
    Diagnostic {
        severity: Severity::Information,
        message: format!(
            "the guards rule out this fault of the net without data: {}",
            fault.message
        ),
        help: "with its data the net is sound; a tool that ignores the data reports a fault here"
            .to_owned(),
        run: Vec::new(),
        ..fault
    }
}

/// The errors in the notation, and whatever else the cache knows by now. It runs on each keystroke.
pub(super) fn diagnostics(view: NetView<'_>) -> Vec<Diagnostic> {
    // In a net that was not read whole, a missing arc or element would show as errors in the
    // notation.
    if view.model.notation.is_empty() || !view.is_read_whole() {
        return Vec::new();
    }
    let mut diagnostics: Vec<Diagnostic> = of_problems(view, model(view).problems()).collect();
    if let Some(warnings) = warnings(view) {
        let found = of_problems(view, warnings).chain(
            report(view)
                .into_iter()
                .flat_map(|report| of_report(view, report)),
        );
        diagnostics.extend(found.map(|diagnostic| Diagnostic {
            is_from_analysis: true,
            ..diagnostic
        }));
    }
    diagnostics
}

/// "1 pair" or "20 pairs".
pub(crate) fn pairs(count: &Count) -> String {
    counted(count, "pair")
}

/// "1 value" or "20 values".
pub(crate) fn counted(count: &Count, noun: &str) -> String {
    match count {
        _ if count.is(1) => format!("1 {noun}"),
        Count::Exactly(number) => format!("{number} {noun}s"),
        Count::Infinite => format!("infinitely many {noun}s"),
        Count::Unknown => format!("many {noun}s"),
    }
}
