//! From our types to the protocol's.

use tower_lsp_server::ls_types as lsp;

use super::files::OpenFile;
use super::support;
use crate::base::message::Severity;
use crate::diagnostics::Diagnostic;
use crate::xml::{Lines, Span, TextEdit};

pub(super) fn position(lines: &Lines, offset: usize) -> lsp::Position {
    let position = lines.position(offset);
    lsp::Position::new(position.line, position.character)
}

pub(super) fn range(lines: &Lines, span: Span) -> lsp::Range {
    lsp::Range::new(
        position(lines, span.start as usize),
        position(lines, span.end as usize),
    )
}

pub(super) fn location(file: &OpenFile, span: Span) -> lsp::Location {
    lsp::Location::new(file.uri.clone(), range(&file.lines, span))
}

/// Bound to the file's version where the client can take that.
pub(super) fn workspace_edit(
    file: &OpenFile,
    edits: Vec<TextEdit>,
    client: &lsp::ClientCapabilities,
) -> lsp::WorkspaceEdit {
    let edits = edits
        .into_iter()
        .map(|edit| lsp::TextEdit::new(range(&file.lines, edit.span), edit.text));
    let support = client
        .workspace
        .as_ref()
        .and_then(|workspace| workspace.workspace_edit.as_ref());
    if support.and_then(|support| support.document_changes) != Some(true) {
        return lsp::WorkspaceEdit::new([(file.uri.clone(), edits.collect())].into());
    }
    let text_document =
        lsp::OptionalVersionedTextDocumentIdentifier::new(file.uri.clone(), file.version);
    let change = lsp::TextDocumentEdit {
        text_document,
        edits: edits.map(lsp::OneOf::Left).collect(),
    };
    lsp::WorkspaceEdit {
        document_changes: Some(lsp::DocumentChanges::Edits(vec![change])),
        ..lsp::WorkspaceEdit::default()
    }
}

pub(super) fn diagnostic(
    file: &OpenFile,
    diagnostic: &Diagnostic,
    client: &lsp::ClientCapabilities,
) -> lsp::Diagnostic {
    diagnostic_in(&file.uri, &file.lines, diagnostic, client)
}

/// Also for a file that is not open.
pub(super) fn diagnostic_in(
    uri: &lsp::Uri,
    lines: &Lines,
    diagnostic: &Diagnostic,
    client: &lsp::ClientCapabilities,
) -> lsp::Diagnostic {
    let mut message = diagnostic.full_message();
    let mut related = Vec::new();
    if support::related_information(client) {
        related.extend(
            diagnostic
                .locations()
                .map(|other| lsp::DiagnosticRelatedInformation {
                    location: lsp::Location::new(uri.clone(), range(lines, other.span)),
                    message: other.message,
                }),
        );
    } else {
        message.push_str(&related_as_text(lines, diagnostic));
    }
    lsp::Diagnostic {
        range: range(lines, diagnostic.span),
        severity: Some(match diagnostic.severity {
            Severity::Error => lsp::DiagnosticSeverity::ERROR,
            Severity::Warning => lsp::DiagnosticSeverity::WARNING,
            Severity::Information => lsp::DiagnosticSeverity::INFORMATION,
            Severity::Hint => lsp::DiagnosticSeverity::HINT,
        }),
        code: Some(lsp::NumberOrString::String(diagnostic.code.to_string())),
        source: Some("pnml".to_owned()),
        message,
        related_information: (!related.is_empty()).then_some(related),
        ..lsp::Diagnostic::default()
    }
}

/// More lines for the message, with the related places and the run.
fn related_as_text(lines: &Lines, diagnostic: &Diagnostic) -> String {
    let mut text = String::new();
    for related in &diagnostic.related {
        let line = lines.position(related.span.start as usize).line + 1;
        text += &format!("\nline {line}: {}", related.message);
    }
    let mut previous = 0;
    for step in &diagnostic.run {
        text += if previous == 0 { "\nrun: " } else { ", " };
        if step.number > previous + 1 {
            text += "…, ";
        }
        text += &step.name;
        previous = step.number;
    }
    text
}
