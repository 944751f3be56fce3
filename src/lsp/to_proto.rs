//! From our types to the protocol's.

use tower_lsp_server::ls_types as lsp;

use super::files::OpenFile;
use crate::base::message::Severity;
use crate::diagnostics::Diagnostic;
use crate::ide::hover::Hover;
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

pub(super) fn diagnostic(file: &OpenFile, diagnostic: &Diagnostic) -> lsp::Diagnostic {
    let related = diagnostic
        .locations()
        .map(|related| lsp::DiagnosticRelatedInformation {
            location: location(file, related.span),
            message: related.message,
        });
    lsp::Diagnostic {
        range: range(&file.lines, diagnostic.span),
        severity: Some(match diagnostic.severity {
            Severity::Error => lsp::DiagnosticSeverity::ERROR,
            Severity::Warning => lsp::DiagnosticSeverity::WARNING,
            Severity::Information => lsp::DiagnosticSeverity::INFORMATION,
            Severity::Hint => lsp::DiagnosticSeverity::HINT,
        }),
        code: Some(lsp::NumberOrString::String(diagnostic.code.to_string())),
        source: Some("pnml".to_owned()),
        message: diagnostic.full_message(),
        related_information: Some(related.collect::<Vec<_>>())
            .filter(|related| !related.is_empty()),
        ..lsp::Diagnostic::default()
    }
}

pub(super) fn hover(lines: &Lines, hover: Hover) -> lsp::Hover {
    let content = lsp::MarkupContent {
        kind: lsp::MarkupKind::Markdown,
        value: hover.markdown,
    };
    lsp::Hover {
        contents: lsp::HoverContents::Markup(content),
        range: Some(range(lines, hover.span)),
    }
}
