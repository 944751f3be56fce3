//! Words what became of the properties.

use super::halt::explain;
use crate::analysis::data::{Answer, DataVerdict, Report};
use crate::base::code::codes;
use crate::base::message::{Severity, listed, quoted};
use crate::data::{Counterexample, Outcome, Value};
use crate::diagnostics::Diagnostic;
use crate::net::PlaceId;
use crate::snapshot::NetView;
use crate::snapshot::data::model;

codes! {
    PROPERTY_FAILS {
        name: "property-fails",
        meaning: "A declared property does not hold for some runs.",
        advice: "Look at the runs in the message, and correct the net or the property.",
    }
    PROPERTY_UNMATCHED {
        name: "property-unmatched",
        meaning: "No run matches a declared property, so it says nothing.",
        advice: "Compare its patterns with the summary of the net.",
    }
    PROPERTY_UNDECIDED {
        name: "property-undecided",
        meaning: "A declared property could not be checked.",
        advice: "The message says why, and which budget to raise.",
    }
}

/// `` `i(B, 4) -> o(B, 2)` and `i(B, 3) -> o(B, 3)` ``.
fn runs(view: NetView<'_>, Counterexample(runs): &Counterexample) -> String {
    let token = |(place, value): &(PlaceId, Value)| value.on(&view.names.short_id(*place));
    let run = |tokens: &Vec<(PlaceId, Value)>| {
        let (input, outputs) = (
            token(&tokens[0]),
            tokens[1..].iter().map(token).collect::<Vec<String>>(),
        );
        if outputs.is_empty() {
            format!("from {}", quoted(&input))
        } else {
            quoted(&format!("{input} -> {}", outputs.join(", ")))
        }
    };
    format!(
        "the {} {}",
        if runs.len() == 1 { "run" } else { "runs" },
        listed(runs.iter().map(run), "and")
    )
}

/// What follows the property's name in a sentence about it.
pub(crate) fn describe(view: NetView<'_>, outcome: &Answer<Outcome>) -> String {
    match outcome {
        Ok(Outcome::Holds) => "holds".to_owned(),
        Ok(Outcome::Vacuous) => "says nothing: no run matches it".to_owned(),
        Ok(Outcome::Fails(example)) => format!("fails for {}", runs(view, example)),
        &Err(halt) => format!("is undecided: {}", explain(view, halt).0),
    }
}

pub(super) fn diagnostics(view: NetView<'_>, report: &Report) -> Vec<Diagnostic> {
    let mut locate = view.model.notation.locator(view.tree);
    let mut diagnostics = Vec::new();
    for (property, outcome) in model(view).properties().iter().zip(&report.properties) {
        let Some(outcome) = outcome else { continue };
        let (code, severity, help) = match outcome {
            Ok(Outcome::Holds) => continue,
            Ok(Outcome::Fails(_)) => {
                let help = "the summary lists all that each input can give: hover the net, or run \
                     `pnml-lsp summary`";
                (PROPERTY_FAILS, Severity::Error, help.to_owned())
            }
            Ok(Outcome::Vacuous) => {
                let help = "compare its patterns and its `if` part with the summary, which hovering \
                     the net shows";
                (PROPERTY_UNMATCHED, Severity::Warning, help.to_owned())
            }
            Err(_) if matches!(report.verdict, DataVerdict::Undecided(_)) => continue,
            // A property that could not be checked must not pass for one that holds.
            &Err(halt) => (PROPERTY_UNDECIDED, Severity::Error, explain(view, halt).1),
        };
        let message = format!(
            "the property {} {}",
            quoted(&property.name),
            describe(view, outcome)
        );
        diagnostics.push(Diagnostic::new(
            code,
            severity,
            locate(&property.site),
            message,
            help,
        ));
    }
    diagnostics
}
