//! Completion, navigation, renaming and the other help with editing, over the protocol.

pub(super) mod annotations;
pub(super) mod completion;
pub(super) mod formatting;
pub(super) mod hover;
pub(super) mod navigation;
pub(super) mod semantic_tokens;
pub(super) mod structure;

use tower_lsp_server::jsonrpc::Result;
use tower_lsp_server::ls_types as lsp;

use super::files::OpenFile;
use super::from_proto;
use super::session::Session;

pub(super) fn capabilities(client: &lsp::ClientCapabilities) -> lsp::ServerCapabilities {
    lsp::ServerCapabilities {
        hover_provider: Some(true.into()),
        completion_provider: Some(completion::capability()),
        document_on_type_formatting_provider: Some(completion::on_type_capability()),
        document_formatting_provider: Some(lsp::OneOf::Left(true)),
        definition_provider: Some(lsp::OneOf::Left(true)),
        references_provider: Some(lsp::OneOf::Left(true)),
        document_highlight_provider: Some(lsp::OneOf::Left(true)),
        rename_provider: Some(navigation::rename_capability(client)),
        document_symbol_provider: Some(lsp::OneOf::Left(true)),
        folding_range_provider: Some(lsp::FoldingRangeProviderCapability::Simple(true)),
        semantic_tokens_provider: Some(semantic_tokens::capability()),
        inlay_hint_provider: Some(lsp::OneOf::Left(true)),
        code_lens_provider: Some(lsp::CodeLensOptions {
            resolve_provider: Some(false),
        }),
        ..lsp::ServerCapabilities::default()
    }
}

/// Answers a request about a position, which `work` gets as an offset.
async fn answer_at<T: Send + 'static>(
    session: &Session,
    at: lsp::TextDocumentPositionParams,
    work: impl FnOnce(&OpenFile, usize) -> Option<T> + Send + 'static,
) -> Result<Option<T>> {
    let lsp::TextDocumentPositionParams {
        text_document,
        position,
    } = at;
    session
        .answer(&text_document.uri, move |file, _| {
            Ok(work(file, from_proto::offset(&file.lines, position)))
        })
        .await
}
