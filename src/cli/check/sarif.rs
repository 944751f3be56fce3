//! The output for code scanning, in SARIF 2.1.0.

use std::cell::LazyCell;
use std::collections::BTreeSet;
use std::path::{Path, is_separator};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_encode};
use serde_json::{Value, json};

use super::fingerprint::Fingerprints;
use super::shown;
use crate::base::code::Code;
use crate::{Diagnostic, Range, Related, Report, Severity};

const SCHEMA: &str =
    "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json";

/// All but the unreserved characters of RFC 3986. A colon would make a name look like a scheme.
const ESCAPED_IF_RELATIVE: &AsciiSet = &NON_ALPHANUMERIC
    .remove(b'-')
    .remove(b'.')
    .remove(b'_')
    .remove(b'~');
/// The colon of a drive letter stays.
const ESCAPED_IF_ABSOLUTE: &AsciiSet = &ESCAPED_IF_RELATIVE.remove(b':');

pub(super) struct Finding {
    code: Code,
    result: Value,
}

/// A relative path stays relative, since scanners resolve it against the checkout.
fn uri(path: &Path) -> String {
    let (prefix, escaped) = if path.is_absolute() {
        ("file:///", ESCAPED_IF_ABSOLUTE)
    } else {
        ("", ESCAPED_IF_RELATIVE)
    };
    let bytes = path.as_os_str().as_encoded_bytes();
    let names: Vec<String> = bytes
        .split(|&byte| is_separator(byte.into()))
        .filter(|name| !matches!(name, [] | [b'.']))
        .map(|name| percent_encode(name, escaped).to_string())
        .collect();
    format!("{prefix}{}", names.join("/"))
}

/// In SARIF, braces make placeholders (section 3.11.5) and brackets make links (3.11.6).
fn message(text: &str) -> Value {
    let mut escaped = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '{' | '}' => escaped.push(character),
            '[' | ']' | '\\' => escaped.push('\\'),
            _ => {}
        }
        escaped.push(character);
    }
    json!({"text": escaped})
}

fn physical_location(uri: &str, Range { start, end }: Range) -> Value {
    json!({
        "artifactLocation": {"uri": uri},
        "region": {
            "startLine": start.line + 1, "startColumn": start.character + 1,
            "endLine": end.line + 1, "endColumn": end.character + 1,
        },
    })
}

fn location(uri: &str, related: &Related) -> Value {
    json!({
        "physicalLocation": physical_location(uri, related.range),
        "message": message(&related.message),
    })
}

fn result(uri: &str, diagnostic: &Diagnostic, fingerprints: &Fingerprints) -> Value {
    let (related, run) = diagnostic.related.split_at(diagnostic.detail.related.len());
    let related = related.iter().enumerate().map(|(id, related)| {
        let mut location = location(uri, related);
        location["id"] = json!(id);
        location
    });
    let line = diagnostic.range.start.line as usize;
    let mut result = json!({
        "ruleId": diagnostic.code,
        "level": match diagnostic.severity {
            Severity::Error => "error",
            Severity::Warning => "warning",
            Severity::Information | Severity::Hint => "note",
        },
        "message": message(&diagnostic.message),
        "locations": [{"physicalLocation": physical_location(uri, diagnostic.range)}],
        "relatedLocations": related.collect::<Vec<Value>>(),
        "partialFingerprints": {"primaryLocationLineHash": fingerprints.of_line(line)},
    });
    if !run.is_empty() {
        let steps: Vec<Value> = run
            .iter()
            .map(|step| json!({"location": location(uri, step)}))
            .collect();
        result["codeFlows"] = json!([{"threadFlows": [{"locations": steps}]}]);
    }
    result
}

/// The results for one file, which has this text.
pub(super) fn findings(path: &Path, text: &str, reports: &[Report]) -> Vec<Finding> {
    let uri = uri(path);
    let fingerprints = LazyCell::new(|| Fingerprints::new(text));
    let finding = |diagnostic: &Diagnostic| Finding {
        code: diagnostic.detail.code,
        result: result(&uri, diagnostic, &fingerprints),
    };
    reports.iter().flat_map(shown).map(finding).collect()
}

fn rule(code: Code) -> Value {
    json!({
        "id": code.name(),
        "shortDescription": message(&code.name().replace('-', " ")),
        "fullDescription": message(code.meaning()),
        "help": message(&format!("{} {}", code.meaning(), code.advice())),
    })
}

/// `failures` are the messages about paths that could not be read.
pub(super) fn log(findings: &[Finding], failures: &[String]) -> Value {
    let codes: BTreeSet<Code> = findings.iter().map(|finding| finding.code).collect();
    let rules: Vec<Value> = codes.into_iter().map(rule).collect();
    let notifications: Vec<Value> = failures
        .iter()
        .map(|failure| json!({"level": "error", "message": message(failure)}))
        .collect();
    let results: Vec<&Value> = findings.iter().map(|finding| &finding.result).collect();
    json!({
        "$schema": SCHEMA,
        "version": "2.1.0",
        "runs": [{
            "tool": {"driver": {
                "name": "pnml-lsp",
                "version": env!("CARGO_PKG_VERSION"),
                "rules": rules,
            }},
            "columnKind": "utf16CodeUnits",
            "invocations": [{
                "executionSuccessful": failures.is_empty(),
                "toolExecutionNotifications": notifications,
            }],
            "results": results,
        }],
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[cfg(unix)]
    #[test]
    fn a_path_keeps_its_meaning_as_a_uri() {
        for (path, expected) in [
            (".//net.pnml", "net.pnml"),
            ("./././a//./b.pnml", "a/b.pnml"),
            ("../my nets/é#1.pnml", "../my%20nets/%C3%A9%231.pnml"),
            ("c:net.pnml", "c%3Anet.pnml"),
            ("//nets/a:b.pnml", "file:///nets/a:b.pnml"),
        ] {
            assert_eq!(uri(Path::new(path)), expected);
        }
    }

    #[test]
    fn braces_and_brackets_stay_text() {
        let escaped = message(r"({'a'}, {0}) [b](1) \");
        assert_eq!(escaped["text"], r"({{'a'}}, {{0}}) \[b\](1) \\");
    }

    #[test]
    fn each_code_has_descriptions_within_the_limit_of_code_scanning() {
        const LONGEST_DESCRIPTION: usize = 1024;
        for code in crate::diagnostics::catalog::all() {
            let rule = rule(code);
            for field in ["shortDescription", "fullDescription"] {
                let length = rule[field]["text"].as_str().unwrap().chars().count();
                assert!((1..=LONGEST_DESCRIPTION).contains(&length), "{code}");
            }
        }
    }
}
