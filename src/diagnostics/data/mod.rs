//! Words the problems of the notation, the data verdict and the properties.

pub(super) mod faults;
pub(super) mod properties;

pub(crate) use properties::describe as describe_outcome;

use super::{Diagnostic, Namer};
use crate::analysis::Verdict;
use crate::analysis::data::{self, Halt, Report, Work};
use crate::base::code::codes;
use crate::base::message::{Severity, quoted};
use crate::data::{Count, Origin, Problem, ProblemKind};
use crate::net::Node;
use crate::pnml::notation::Text;
use crate::snapshot::NetView;
use crate::snapshot::data::{model, report, warnings};

codes! {
    DATA_UNDECIDED {
        name: "data-undecided",
        meaning: "The data analysis has no answer.",
        advice: "The message says why, and which budget to raise.",
    }
}

/// After so many, more problems in the notation only get in the way.
const MOST_PROBLEMS: usize = 200;

/// Why there is no answer, as a clause; what to try; and the node that it is about.
pub(crate) fn explain(view: NetView<'_>, halt: Halt) -> (String, String, Option<Node>) {
    let say = |node: Node| quoted(&view.names.label(node));
    let (reason, help, node) = match halt {
        Halt::Errors => (
            "the colors or transformers have errors".to_owned(),
            "fix those first",
            None,
        ),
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
            format!(
                "the colored place {} gets too many tokens to keep their values apart",
                say(place.into())
            ),
            "let fewer tokens wait there at once, or take its color away",
            Some(place.into()),
        ),
        Halt::Cancelled | Halt::OverBudget(None) => (
            "the budget of decision diagram nodes ran out".to_owned(),
            "",
            None,
        ),
        Halt::OverBudget(Some((work, transition))) => {
            let name = say(transition.into());
            let work = match work {
                Work::Transformer => format!("in the transformer of {name}"),
                Work::Composition => {
                    format!("when {name} was composed with the transitions before it")
                }
                Work::Loop => format!("when the loop through {name} was repeated"),
                Work::Search => format!("when the values that reach {name} were followed"),
            };
            (
                format!("the budget of decision diagram nodes ran out {work}"),
                "",
                Some(transition.into()),
            )
        }
    };
    let raise = format!(
        "use smaller ranges, above all where two variables are multiplied or divided, or raise the budget of {} with \
         `--max-nodes` or the setting `pnml.data.maxNodes`",
        view.options.max_nodes
    );
    let help = match help {
        _ if view.verdict() == Some(Verdict::Unsound) && halt != Halt::Errors => {
            "repair the control flow first"
        }
        "" => &raise,
        help => help,
    };
    (reason, help.to_owned(), node)
}

fn of_problems<'a>(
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

/// The errors in the notation, and whatever else the cache knows by now. It runs on each keystroke.
pub(super) fn diagnostics(view: NetView<'_>) -> Vec<Diagnostic> {
    // In a net that was not read whole, a missing arc or element would show as errors in the notation.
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
    }
}
