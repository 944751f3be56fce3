//! Words the problems, the data verdict and the properties of a Data Petri net.

pub(crate) mod faults;
mod wording;

pub(crate) use wording::outcome;

use super::data::DATA_UNDECIDED;
use super::data::properties::{PROPERTY_FAILS, PROPERTY_UNDECIDED, PROPERTY_UNMATCHED};
use super::{Diagnostic, Namer, Related};
use crate::analysis::dpn::{EarlyRead, Obstacle, Outcome, Report, Run, Verdict};
use crate::base::code::codes;
use crate::base::message::{Severity, quoted};
use crate::data::dpn::problem::GUARD_SYNTAX;
use crate::data::dpn::{Field, Origin, Problem};
use crate::net::{Node, TransitionId};
use crate::pnml::guard::Labels;
use crate::snapshot::{NetView, dpn};
use crate::xml::escape;

codes! {
    READ_BEFORE_WRITE {
        name: "read-before-write",
        meaning: "A guard can read a variable that has no initial value and has not been written.",
        advice: "Give the variable an `initialValue`, or write it earlier.",
    }
}

/// After so many, more problems only get in the way.
const MOST_PROBLEMS: usize = 200;
const MOST_RELATED: usize = 6;

/// Why there is no answer, as a clause; what to try; and the transition that it is about.
pub(crate) fn explain(
    view: NetView<'_>,
    obstacle: Obstacle,
) -> (String, String, Option<TransitionId>) {
    let say = |transition: TransitionId| quoted(&view.names.short_label(transition));
    let raise = format!(
        "raise the budget of {} with `--max-nodes` or the setting `pnml.data.maxNodes`",
        view.options.max_nodes
    );
    match obstacle {
        Obstacle::Problems => (
            "a guard or a variable has a problem".to_owned(),
            "fix that first".to_owned(),
            None,
        ),
        Obstacle::NotLinear(transition) => (
            format!(
                "the guard of {} multiplies or divides by a variable",
                say(transition)
            ),
            "make one operand a whole number with a narrow `minValue` and `maxValue`".to_owned(),
            Some(transition),
        ),
        Obstacle::Mixed => (
            "a guard compares whole numbers with reals in a way that cannot be followed exactly"
                .to_owned(),
            "give the variables that it compares the same type".to_owned(),
            None,
        ),
        Obstacle::Loop(transition) => (
            format!(
                "the loop through {} keeps making new values",
                say(transition)
            ),
            format!("give its variables a `minValue` and a `maxValue`, or {raise}"),
            Some(transition),
        ),
        Obstacle::LongRun => (
            "a run that may show a fault is too long to work out".to_owned(),
            raise,
            None,
        ),
        Obstacle::Size => (
            "the net has too many markings or its guards too many cases".to_owned(),
            raise,
            None,
        ),
    }
}

/// The problems in one guard. Of a guard that is only displayed, just the syntax counts.
pub(crate) fn guard_problems(
    view: NetView<'_>,
    transition: TransitionId,
) -> impl Iterator<Item = &Problem> {
    dpn::model(view).problems().iter().filter(move |problem| {
        problem.site.origin == Origin::Guard(transition)
            && (dpn::applies(view) || problem.code == GUARD_SYNTAX)
    })
}

fn of_problems(view: NetView<'_>, labels: &Labels<'_>) -> Vec<Diagnostic> {
    let mut locate = labels.locator();
    let describe = |problem: &Problem| {
        let severity = problem.severity();
        let owner = problem.site.origin.transition();
        let (message, help) = (problem.message.clone(), problem.help.clone());
        Diagnostic {
            nodes: Vec::from_iter(owner.map(|owner| view.names.id(owner).into_owned())),
            replacement: problem.suggestion.as_ref().map(|text| escape(text, true)),
            ..Diagnostic::new(problem.code, severity, locate(&problem.site), message, help)
        }
    };
    dpn::model(view)
        .problems()
        .iter()
        .take(MOST_PROBLEMS)
        .map(describe)
        .collect()
}

fn of_early_read(view: NetView<'_>, labels: &Labels<'_>, read: &EarlyRead) -> Diagnostic {
    let (model, first) = (dpn::model(view), read.readers[0]);
    let variable = model.variable(read.variable);
    let readers = &read.readers[..read.readers.len().min(MOST_RELATED)];
    let namer = Namer::new(
        view.names,
        readers.iter().map(|&one| Node::from(one)).collect(),
    );
    let name = quoted(&variable.name);
    let mut locate = labels.locator();
    let mut reading = |reader| {
        let mentions = model
            .mentions()
            .iter()
            .filter(|one| one.variable == read.variable && !one.is_written);
        let mut sites = mentions.map(|one| &one.site);
        sites
            .find(|site| site.origin == Origin::Guard(reader))
            .map_or_else(|| view.names.span(reader), &mut locate)
    };
    let mut related: Vec<Related> = Vec::new();
    for &reader in &readers[1..] {
        related.push(Related {
            span: reading(reader),
            message: format!("so can {}", namer.name(reader)),
        });
    }
    let span = reading(first);
    related.push(Related {
        span: locate(&Origin::Variable(read.variable, Field::Name).at(0..variable.name.len())),
        message: format!("{name} has no `initialValue`"),
    });
    let message = match model.writers(read.variable).next() {
        Some(_) => format!(
            "{} can read {name} before any transition has written it",
            namer.name(first)
        ),
        None => format!(
            "{} reads {name}, which no transition writes",
            namer.name(first)
        ),
    };
    let help = format!(
        "the verdict takes it to start as {}, while ProM leaves it undefined; \
         give it an `initialValue`",
        quoted(&variable.initial.to_string())
    );
    Diagnostic {
        span,
        related,
        ..namer.diagnostic(READ_BEFORE_WRITE, Severity::Warning, message, help)
    }
}

fn of_obstacle(view: NetView<'_>, obstacle: Obstacle) -> Diagnostic {
    let (reason, help, transition) = explain(view, obstacle);
    let namer = Namer::new(view.names, Vec::from_iter(transition.map(Node::from)));
    namer.diagnostic(
        DATA_UNDECIDED,
        Severity::Warning,
        format!("the data is undecided: {reason}"),
        help,
    )
}

/// Each diagnostic with the run that shows it.
fn of_report<'r>(
    view: NetView<'_>,
    labels: &Labels<'_>,
    report: &'r Report,
) -> Vec<(Diagnostic, Option<&'r Run>)> {
    let mut found = match &report.verdict {
        Verdict::Undecided(Obstacle::Problems) => return Vec::new(),
        Verdict::Sound => Vec::new(),
        Verdict::Undecided(obstacle) => vec![(of_obstacle(view, *obstacle), None)],
        Verdict::Unsound(all) => {
            let shown = all.iter().take(MOST_PROBLEMS);
            shown
                .map(|fault| (faults::describe(view, labels, fault), fault.run.as_ref()))
                .collect()
        }
    };
    let mut locate = labels.locator();
    for (property, result) in dpn::model(view).properties().iter().zip(&report.properties) {
        let summary = "`pnml-lsp summary` gives all values that a case can end with".to_owned();
        let (code, severity, help, run) = match result {
            Outcome::Holds => continue,
            Outcome::Fails(run) => (PROPERTY_FAILS, Severity::Error, summary, Some(run)),
            Outcome::Unmatched => (PROPERTY_UNMATCHED, Severity::Warning, summary, None),
            // A property that could not be checked must not pass for one that holds.
            Outcome::Undecided(obstacle) => (
                PROPERTY_UNDECIDED,
                Severity::Error,
                explain(view, *obstacle).1,
                None,
            ),
        };
        let message = format!(
            "the property {} {}",
            quoted(&property.name),
            outcome(view, property, result)
        );
        let namer = Namer::new(view.names, Vec::new());
        let diagnostic = Diagnostic {
            run: run
                .map(|run| wording::steps(view, &namer, run))
                .unwrap_or_default(),
            ..Diagnostic::new(code, severity, locate(&property.site), message, help)
        };
        found.push((diagnostic, run));
    }
    found
}

/// The problems in the guards, and whatever else the cache knows by now.
pub(super) fn diagnostics(view: NetView<'_>) -> Vec<Diagnostic> {
    if !dpn::applies(view) || !view.is_read_whole() {
        return Vec::new();
    }
    let labels = Labels::new(view.names);
    let mut diagnostics = of_problems(view, &labels);
    if let Some(report) = dpn::report(view) {
        let reads = dpn::early_reads(view);
        let reads = reads
            .iter()
            .take(MOST_PROBLEMS)
            .map(|read| of_early_read(view, &labels, read));
        let found = of_report(view, &labels, report)
            .into_iter()
            .map(|(found, _)| found);
        diagnostics.extend(found.chain(reads).map(|found| Diagnostic {
            is_from_analysis: true,
            ..found
        }));
    }
    diagnostics
}

/// The run with concrete values that shows this diagnostic.
pub(crate) fn run_behind<'s>(view: NetView<'s>, diagnostic: &Diagnostic) -> Option<&'s Run> {
    let report = dpn::report(view)?;
    let mut all = of_report(view, &Labels::new(view.names), report).into_iter();
    all.find(|(own, _)| (own.span, &own.message) == (diagnostic.span, &diagnostic.message))?
        .1
}
