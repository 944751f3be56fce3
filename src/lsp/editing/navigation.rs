//! Go to definition, references, highlights and rename.

use tower_lsp_server::jsonrpc::{Error, Result};
use tower_lsp_server::ls_types as lsp;

use super::answer_at;
use crate::ide::editing::navigation;
use crate::ide::editing::rename::{self, Refusal};
use crate::lsp::session::{REQUEST_FAILED, Session};
use crate::lsp::to_proto;

pub(in crate::lsp) async fn definition(
    session: &Session,
    params: lsp::GotoDefinitionParams,
) -> Result<Option<lsp::GotoDefinitionResponse>> {
    let answer = answer_at(
        session,
        params.text_document_position_params,
        |file, offset| {
            Some(to_proto::location(file, navigation::definition(&file.snapshot, offset)?).into())
        },
    );
    answer.await
}

pub(in crate::lsp) async fn references(
    session: &Session,
    params: lsp::ReferenceParams,
) -> Result<Option<Vec<lsp::Location>>> {
    let answer = answer_at(
        session,
        params.text_document_position,
        move |file, offset| {
            let found = navigation::references(&file.snapshot, offset).into_iter();
            let wanted =
                found.filter(|found| params.context.include_declaration || !found.is_definition);
            Some(
                wanted
                    .map(|found| to_proto::location(file, found.span))
                    .collect(),
            )
        },
    );
    answer.await
}

pub(in crate::lsp) async fn highlights(
    session: &Session,
    params: lsp::DocumentHighlightParams,
) -> Result<Option<Vec<lsp::DocumentHighlight>>> {
    use lsp::DocumentHighlightKind as Kind;
    let answer = answer_at(
        session,
        params.text_document_position_params,
        |file, offset| {
            let highlight = |found: navigation::Occurrence| lsp::DocumentHighlight {
                range: to_proto::range(&file.lines, found.span),
                kind: Some(if found.is_definition {
                    Kind::WRITE
                } else {
                    Kind::READ
                }),
            };
            Some(
                navigation::references(&file.snapshot, offset)
                    .into_iter()
                    .map(highlight)
                    .collect(),
            )
        },
    );
    answer.await
}

/// The protocol allows options only for a client that can prepare a rename.
pub(super) fn rename_capability(
    client: &lsp::ClientCapabilities,
) -> lsp::OneOf<bool, lsp::RenameOptions> {
    match client
        .text_document
        .as_ref()
        .and_then(|document| document.rename.as_ref()?.prepare_support)
    {
        Some(true) => lsp::OneOf::Right(lsp::RenameOptions {
            prepare_provider: Some(true),
            work_done_progress_options: lsp::WorkDoneProgressOptions::default(),
        }),
        _ => lsp::OneOf::Left(true),
    }
}

fn refused(reason: Refusal) -> Error {
    Error {
        code: REQUEST_FAILED,
        message: reason.into(),
        data: None,
    }
}

pub(in crate::lsp) async fn prepare_rename(
    session: &Session,
    params: lsp::TextDocumentPositionParams,
) -> Result<Option<lsp::PrepareRenameResponse>> {
    let answer = answer_at(session, params, |file, offset| {
        Some(
            rename::prepare(&file.snapshot, offset)
                .transpose()?
                .map(
                    |(span, placeholder)| lsp::PrepareRenameResponse::RangeWithPlaceholder {
                        range: to_proto::range(&file.lines, span),
                        placeholder,
                    },
                ),
        )
    });
    answer.await?.transpose().map_err(refused)
}

pub(in crate::lsp) async fn rename(
    session: &Session,
    params: lsp::RenameParams,
) -> Result<Option<lsp::WorkspaceEdit>> {
    let client = session.capabilities();
    let answer = answer_at(
        session,
        params.text_document_position,
        move |file, offset| {
            let edits = rename::rename(&file.snapshot, offset, &params.new_name);
            Some(edits.map(|edits| to_proto::workspace_edit(file, edits, &client)))
        },
    );
    answer.await?.transpose().map_err(refused)
}
