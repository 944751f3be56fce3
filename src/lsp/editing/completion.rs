//! Completion, and the end tag that follows a typed `</`.

use tower_lsp_server::jsonrpc::Result;
use tower_lsp_server::ls_types as lsp;

use super::answer_at;
use crate::ide::editing::closing_tag;
use crate::ide::editing::completion::{Item, Kind, Piece, completions};
use crate::lsp::session::Session;
use crate::lsp::{support, to_proto};

pub(super) fn capability() -> lsp::CompletionOptions {
    let triggers = ["<", "/", "\"", "'", "(", "`", "."];
    lsp::CompletionOptions {
        trigger_characters: Some(triggers.map(str::to_owned).into()),
        ..Default::default()
    }
}

pub(super) fn on_type_capability() -> lsp::DocumentOnTypeFormattingOptions {
    lsp::DocumentOnTypeFormattingOptions {
        first_trigger_character: "/".to_owned(),
        more_trigger_character: None,
    }
}

pub(in crate::lsp) async fn list(
    session: &Session,
    params: lsp::CompletionParams,
) -> Result<Option<lsp::CompletionResponse>> {
    let takes_snippets = support::snippets(&session.capabilities());
    let trigger = params
        .context
        .and_then(|context| context.trigger_character?.chars().next());
    let answer = answer_at(
        session,
        params.text_document_position,
        move |file, offset| {
            let found = completions(&file.snapshot, offset, trigger)?;
            let range = to_proto::range(&file.lines, found.span);
            let items = found
                .items
                .into_iter()
                .enumerate()
                .map(|(rank, found)| item(found, rank, range, takes_snippets));
            Some(
                lsp::CompletionList {
                    is_incomplete: found.is_partial,
                    items: items.collect(),
                }
                .into(),
            )
        },
    );
    answer.await
}

fn item(item: Item, rank: usize, range: lsp::Range, takes_snippets: bool) -> lsp::CompletionItem {
    let is_snippet = takes_snippets
        && item
            .pieces
            .iter()
            .any(|piece| matches!(piece, Piece::Blank(_)));
    let text = if is_snippet {
        snippet(&item.pieces)
    } else {
        item.text()
    };
    lsp::CompletionItem {
        label: item.label,
        // A client that names no kinds knows only those up to `Reference`.
        kind: Some(match item.kind {
            Kind::Element => lsp::CompletionItemKind::CLASS,
            Kind::Attribute => lsp::CompletionItemKind::PROPERTY,
            Kind::Place | Kind::Field => lsp::CompletionItemKind::FIELD,
            Kind::Transition => lsp::CompletionItemKind::FUNCTION,
            Kind::Color => lsp::CompletionItemKind::ENUM,
            Kind::Constant => lsp::CompletionItemKind::VALUE,
            Kind::Variable => lsp::CompletionItemKind::VARIABLE,
            Kind::Keyword => lsp::CompletionItemKind::KEYWORD,
            Kind::Pattern => lsp::CompletionItemKind::SNIPPET,
        }),
        detail: item.detail,
        sort_text: Some(format!("{rank:04}")),
        filter_text: Some(item.filter),
        insert_text_format: is_snippet.then_some(lsp::InsertTextFormat::SNIPPET),
        text_edit: Some(lsp::TextEdit::new(range, text).into()),
        ..lsp::CompletionItem::default()
    }
}

fn snippet(pieces: &[Piece]) -> String {
    let escaped = |text: &str| text.replace('\\', "\\\\").replace('$', "\\$");
    let mut stop = 0;
    let written = pieces.iter().map(|piece| match piece {
        Piece::Text(text) => escaped(text),
        Piece::Echo(number) => format!("${{{number}}}"),
        // Editors indent the lines of a snippet themselves.
        Piece::LineBreak(_) => "\n".to_owned(),
        Piece::Blank(text) => {
            stop += 1;
            match escaped(text).replace('}', "\\}") {
                text if text.is_empty() => format!("${{{stop}}}"),
                text => format!("${{{stop}:{text}}}"),
            }
        }
    });
    written.collect()
}

pub(in crate::lsp) async fn on_type(
    session: &Session,
    params: lsp::DocumentOnTypeFormattingParams,
) -> Result<Option<Vec<lsp::TextEdit>>> {
    let answer = answer_at(session, params.text_document_position, |file, offset| {
        let edit = closing_tag::after_slash(file.snapshot.tree(), offset)?;
        Some(vec![lsp::TextEdit::new(
            to_proto::range(&file.lines, edit.span),
            edit.text,
        )])
    });
    answer.await
}
