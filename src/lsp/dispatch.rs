//! Hands each message of LSP to the module that handles it.
//!
//! Handlers run concurrently, so each one that changes state does so before its first `await`.

use tower_lsp_server::jsonrpc::Result;
use tower_lsp_server::{LanguageServer, ls_types as lsp};

use super::publisher::{self, Trigger};
use super::server::Server;
use super::{actions, configuration, editing, initialize, synchronization, workspace};

impl Server {
    /// `LanguageServer` has no method for this notification, so it is registered by name.
    pub(super) async fn cancel_progress(&self, params: lsp::WorkDoneProgressCancelParams) {
        for (_, publication) in self.session.state().files.values() {
            if publication.progress.as_ref() == Some(&params.token) {
                publication.analysis.raise();
            }
        }
    }
}

impl LanguageServer for Server {
    async fn initialize(&self, params: lsp::InitializeParams) -> Result<lsp::InitializeResult> {
        Ok(initialize::initialize(&self.session, params))
    }

    async fn initialized(&self, _: lsp::InitializedParams) {
        workspace::start(&self.session, configuration::pull(&self.session));
    }

    async fn shutdown(&self) -> Result<()> {
        let mut state = self.session.state();
        state.is_shut_down = true;
        state.files.clear();
        self.session.workspace_changed.notify_one();
        Ok(())
    }

    async fn did_change_configuration(&self, params: lsp::DidChangeConfigurationParams) {
        configuration::changed(&self.session, &params.settings);
    }

    async fn did_change_workspace_folders(&self, params: lsp::DidChangeWorkspaceFoldersParams) {
        workspace::change_folders(&self.session, &params.event);
    }

    async fn did_change_watched_files(&self, params: lsp::DidChangeWatchedFilesParams) {
        let changed = params.changes.iter().map(|change| &change.uri);
        workspace::touch(&self.session, changed);
    }

    async fn did_open(&self, params: lsp::DidOpenTextDocumentParams) {
        synchronization::open(&self.session, params.text_document).await;
    }

    async fn did_change(&self, params: lsp::DidChangeTextDocumentParams) {
        synchronization::change(&self.session, params).await;
    }

    async fn did_save(&self, params: lsp::DidSaveTextDocumentParams) {
        publisher::start(&self.session, params.text_document.uri, Trigger::Demand);
    }

    async fn did_close(&self, params: lsp::DidCloseTextDocumentParams) {
        synchronization::close(&self.session, params.text_document.uri).await;
    }

    async fn hover(&self, params: lsp::HoverParams) -> Result<Option<lsp::Hover>> {
        editing::hover::at(&self.session, params).await
    }

    async fn code_action(
        &self,
        params: lsp::CodeActionParams,
    ) -> Result<Option<lsp::CodeActionResponse>> {
        actions::list(&self.session, params).await
    }

    async fn code_action_resolve(&self, action: lsp::CodeAction) -> Result<lsp::CodeAction> {
        actions::resolve(&self.session, action).await
    }

    async fn execute_command(
        &self,
        params: lsp::ExecuteCommandParams,
    ) -> Result<Option<lsp::LSPAny>> {
        actions::execute(&self.session, params).await?;
        Ok(None)
    }

    async fn completion(
        &self,
        params: lsp::CompletionParams,
    ) -> Result<Option<lsp::CompletionResponse>> {
        editing::completion::list(&self.session, params).await
    }

    async fn formatting(
        &self,
        params: lsp::DocumentFormattingParams,
    ) -> Result<Option<Vec<lsp::TextEdit>>> {
        editing::formatting::document(&self.session, params).await
    }

    async fn on_type_formatting(
        &self,
        params: lsp::DocumentOnTypeFormattingParams,
    ) -> Result<Option<Vec<lsp::TextEdit>>> {
        editing::completion::on_type(&self.session, params).await
    }

    async fn goto_definition(
        &self,
        params: lsp::GotoDefinitionParams,
    ) -> Result<Option<lsp::GotoDefinitionResponse>> {
        editing::navigation::definition(&self.session, params).await
    }

    async fn references(&self, params: lsp::ReferenceParams) -> Result<Option<Vec<lsp::Location>>> {
        editing::navigation::references(&self.session, params).await
    }

    async fn document_highlight(
        &self,
        params: lsp::DocumentHighlightParams,
    ) -> Result<Option<Vec<lsp::DocumentHighlight>>> {
        editing::navigation::highlights(&self.session, params).await
    }

    async fn prepare_rename(
        &self,
        params: lsp::TextDocumentPositionParams,
    ) -> Result<Option<lsp::PrepareRenameResponse>> {
        editing::navigation::prepare_rename(&self.session, params).await
    }

    async fn rename(&self, params: lsp::RenameParams) -> Result<Option<lsp::WorkspaceEdit>> {
        editing::navigation::rename(&self.session, params).await
    }

    async fn document_symbol(
        &self,
        params: lsp::DocumentSymbolParams,
    ) -> Result<Option<lsp::DocumentSymbolResponse>> {
        editing::structure::symbols(&self.session, params).await
    }

    async fn folding_range(
        &self,
        params: lsp::FoldingRangeParams,
    ) -> Result<Option<Vec<lsp::FoldingRange>>> {
        editing::structure::folding(&self.session, params).await
    }

    async fn semantic_tokens_full(
        &self,
        params: lsp::SemanticTokensParams,
    ) -> Result<Option<lsp::SemanticTokensResult>> {
        editing::semantic_tokens::list(&self.session, &params.text_document.uri, None).await
    }

    async fn semantic_tokens_range(
        &self,
        params: lsp::SemanticTokensRangeParams,
    ) -> Result<Option<lsp::SemanticTokensRangeResult>> {
        editing::semantic_tokens::list(&self.session, &params.text_document.uri, Some(params.range))
            .await
    }

    async fn inlay_hint(
        &self,
        params: lsp::InlayHintParams,
    ) -> Result<Option<Vec<lsp::InlayHint>>> {
        editing::annotations::inlay_hints(&self.session, params).await
    }

    async fn code_lens(&self, params: lsp::CodeLensParams) -> Result<Option<Vec<lsp::CodeLens>>> {
        editing::annotations::code_lenses(&self.session, params).await
    }
}
