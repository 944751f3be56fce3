//! The output for code scanning, in SARIF 2.1.0.

use std::collections::BTreeSet;
use std::path::{MAIN_SEPARATOR, Path};

use serde_json::{Value, json};

use super::report::Checked;
use crate::base::message::Severity;
use crate::cli::render::Source;
use crate::diagnostics::{Diagnostic, Related};
use crate::xml::{Range, Span};

pub(super) struct Finding {
    code: &'static str,
    result: Value,
}

/// A relative path stays relative, since scanners resolve it against the checkout.
fn uri(path: &str) -> String {
    let slashed = path.replace(MAIN_SEPARATOR, "/");
    let is_absolute = Path::new(path).is_absolute();
    let mut uri = String::from(if is_absolute { "file:///" } else { "" });
    for byte in slashed
        .trim_start_matches('/')
        .trim_start_matches("./")
        .bytes()
    {
        if byte.is_ascii_alphanumeric() || b"/-._~".contains(&byte) || byte == b':' && is_absolute {
            uri.push(char::from(byte));
        } else {
            uri += &format!("%{byte:02X}");
        }
    }
    uri
}

/// In SARIF, brackets make links, so those in a user's names are escaped.
fn message(text: &str) -> Value {
    json!({"text": text.replace('\\', "\\\\").replace('[', "\\[").replace(']', "\\]")})
}

fn physical_location(source: &Source<'_>, span: Span) -> Value {
    let Range { start, end } = source.lines.range(span);
    json!({
        "artifactLocation": {"uri": uri(source.path)},
        "region": {
            "startLine": start.line + 1, "startColumn": start.character + 1,
            "endLine": end.line + 1, "endColumn": end.character + 1,
        },
    })
}

fn result(source: &Source<'_>, diagnostic: &Diagnostic) -> Value {
    let location = |at: &Related| json!({"physicalLocation": physical_location(source, at.span), "message": message(&at.message)});
    let related = diagnostic.related.iter().enumerate().map(|(id, at)| {
        let mut location = location(at);
        location["id"] = json!(id);
        location
    });
    let mut result = json!({
        "ruleId": diagnostic.code.name(),
        "level": match diagnostic.severity {
            Severity::Error => "error",
            Severity::Warning => "warning",
            Severity::Information | Severity::Hint => "note",
        },
        "message": message(&diagnostic.full_message()),
        "locations": [{"physicalLocation": physical_location(source, diagnostic.span)}],
        "relatedLocations": related.collect::<Vec<Value>>(),
    });
    if !diagnostic.run.is_empty() {
        let steps: Vec<Value> = diagnostic
            .run_locations()
            .map(|step| json!({"location": location(&step)}))
            .collect();
        result["codeFlows"] = json!([{"threadFlows": [{"locations": steps}]}]);
    }
    result
}

pub(super) fn findings(source: &Source<'_>, checked: &Checked<'_>) -> Vec<Finding> {
    let shown = checked
        .diagnostics
        .iter()
        .filter(|diagnostic| diagnostic.severity != Severity::Hint);
    shown
        .map(|diagnostic| Finding {
            code: diagnostic.code.name(),
            result: result(source, diagnostic),
        })
        .collect()
}

/// `failures` are the messages about paths that could not be read.
pub(super) fn log(findings: &[Finding], failures: &[String]) -> Value {
    let codes: BTreeSet<&str> = findings.iter().map(|finding| finding.code).collect();
    let rules = codes
        .iter()
        .map(|code| json!({"id": code, "shortDescription": {"text": code.replace('-', " ")}}));
    let notifications = failures
        .iter()
        .map(|failure| json!({"level": "error", "message": message(failure)}));
    json!({
        "$schema": "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json",
        "version": "2.1.0",
        "runs": [{
            "tool": {"driver": {"name": "pnml-lsp", "version": env!("CARGO_PKG_VERSION"), "rules": rules.collect::<Vec<Value>>()}},
            "columnKind": "utf16CodeUnits",
            "invocations": [{
                "executionSuccessful": failures.is_empty(),
                "toolExecutionNotifications": notifications.collect::<Vec<Value>>(),
            }],
            "results": findings.iter().map(|finding| &finding.result).collect::<Vec<&Value>>(),
        }],
    })
}
