//! Each answer as two texts of JSON: the line that the command prints, and what that line lacks.

use pnml_lsp::cli::wording;
use pnml_lsp::{ErrorKind, Inspection, ReducedNet, Report, Summary};
use pyo3::exceptions::PyValueError;
use pyo3::{PyErr, import_exception};
use serde_json::{Value, json};

import_exception!(pnml_lsp._errors, Error);
import_exception!(pnml_lsp._errors, InvalidNetError);
import_exception!(pnml_lsp._errors, NoAnswerError);

/// The most errors in the file that an exception's message lists.
const MOST_CAUSES: usize = 3;

pub(crate) fn exception(error: pnml_lsp::Error) -> PyErr {
    // The library names the command's flags.
    let mut message = error.message;
    for (flag, keyword) in [
        ("`--input`", "`input`"),
        ("`--limit`", "`limit`"),
        ("`--max-nodes`", "`max_nodes`"),
    ] {
        message = message.replace(flag, keyword);
    }
    for cause in error.diagnostics.iter().take(MOST_CAUSES) {
        message += &format!("\nline {}: {}", cause.range.start.line + 1, cause.message);
    }
    if error.diagnostics.len() > MOST_CAUSES {
        message += "\n… and more, which `check` lists";
    }
    match error.kind {
        ErrorKind::Invalid => InvalidNetError::new_err(message),
        ErrorKind::NoAnswer => NoAnswerError::new_err(message),
        ErrorKind::BadOption => PyValueError::new_err(message),
        _ => Error::new_err(message),
    }
}

pub(crate) fn report(report: &Report) -> (String, String) {
    let more = json!({
        "passes": report.passes(),
        "headline": wording::verdict(report),
        "runs": Vec::from_iter(report.diagnostics.iter().map(wording::run_of)),
    });
    (report.to_json(), more.to_string())
}

pub(crate) fn inspection(net: &Inspection) -> (String, String) {
    let more = json!({"headline": wording::headline(net), "facts": wording::facts(net)});
    (net.to_json(), more.to_string())
}

pub(crate) fn summary(summary: &Summary) -> (String, String) {
    let pairs = summary.pairs.iter();
    let more = json!({
        "net": summary.net,
        "verdict": summary.verdict,
        "start": summary.start_place,
        "outputs": Vec::from_iter(pairs.map(|pair| &pair.outputs)),
        "text": wording::summary(summary),
    });
    (summary.to_json(), more.to_string())
}

/// The command has no JSON for these.
pub(crate) fn reduced(nets: &[ReducedNet]) -> String {
    let fields = |net: &ReducedNet| {
        json!({
            "net": net.net,
            "before": net.before,
            "after": net.after,
            "stepCount": net.step_count,
            "steps": net.steps,
            "heldBack": net.held_back,
            "refusal": net.refusal,
            "headline": wording::reduction(net),
        })
    };
    Value::from_iter(nets.iter().map(fields)).to_string()
}
