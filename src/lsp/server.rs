//! Dispatches the protocol's messages.
//!
//! Handlers run concurrently, so each one that changes state does so before its first `await`.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

use serde_json::Value;
use tower_lsp_server::jsonrpc::Result;
use tower_lsp_server::{Client, LanguageServer, ls_types as lsp};

use super::files::OpenFile;
use super::publisher::{self, Publication, Trigger};
use super::session::Session;
use super::settings::Settings;
use super::{actions, editing, extensions, from_proto, to_proto};
use crate::diagnostics;
use crate::ide::hover::hover;
use crate::xml::Columns;

pub(super) struct Server {
    pub(super) session: Arc<Session>,
}

fn apply_settings(session: &Arc<Session>, value: &Value) {
    let (settings, complaints) = Settings::read(value);
    let mut state = session.state();
    let before = std::mem::replace(&mut state.settings, settings);
    if before.options != settings.options {
        state
            .files
            .values_mut()
            .for_each(|(file, _)| Arc::make_mut(&mut file.snapshot).set_options(settings.options));
    }
    let affected: Vec<lsp::Uri> = state
        .files
        .keys()
        .filter(|_| before != settings)
        .cloned()
        .collect();
    drop(state);
    affected
        .into_iter()
        .for_each(|uri| publisher::start(session, uri, Trigger::Demand));
    for complaint in complaints {
        let client = session.client.clone();
        tokio::spawn(async move {
            client
                .show_message(lsp::MessageType::WARNING, complaint)
                .await
        });
    }
}

impl Server {
    pub(super) fn new(client: Client) -> Self {
        Self {
            session: Arc::new(Session::new(client)),
        }
    }

    pub(super) async fn cancel_progress(&self, params: lsp::WorkDoneProgressCancelParams) {
        let state = self.session.state();
        let shown = state
            .files
            .values()
            .filter(|(_, publication)| publication.progress.as_ref() == Some(&params.token));
        shown.for_each(|(_, publication)| publication.analysis.raise());
    }

    /// In a task of its own, since a handler that waits for the client would outlive a closed input.
    fn pull_settings(&self) {
        if self
            .session
            .capabilities()
            .workspace
            .as_ref()
            .and_then(|workspace| workspace.configuration)
            != Some(true)
        {
            return;
        }
        let session = Arc::clone(&self.session);
        tokio::spawn(async move {
            let item = lsp::ConfigurationItem {
                scope_uri: None,
                section: Some("pnml".to_owned()),
            };
            let answer = session
                .client
                .configuration(vec![item])
                .await
                .unwrap_or_default();
            if let Some(section) = answer.first().filter(|section| says_something(section)) {
                apply_settings(&session, section);
            }
        });
    }

    /// A file that the reader fails on is dropped, and its last verdict with it. The others stay served.
    async fn report_lost(&self, uri: &lsp::Uri, version: i32) {
        self.session.state().files.remove(uri);
        let blank = OpenFile::blank(uri.clone(), version);
        let failure = to_proto::diagnostic(&blank, &diagnostics::internal_error());
        self.session
            .client
            .publish_diagnostics(uri.clone(), vec![failure], Some(version))
            .await;
        extensions::on_lost(&self.session, uri.clone(), version).await;
        let message = format!(
            "pnml-lsp failed on {} through a fault of its own. Close it and open it again.",
            uri.as_str()
        );
        self.session
            .client
            .show_message(lsp::MessageType::ERROR, message)
            .await;
    }
}

fn says_something(settings: &Value) -> bool {
    settings
        .as_object()
        .is_some_and(|object| !object.is_empty())
}

impl LanguageServer for Server {
    async fn initialize(&self, params: lsp::InitializeParams) -> Result<lsp::InitializeResult> {
        let offered = params
            .capabilities
            .general
            .as_ref()
            .and_then(|general| general.position_encodings.as_ref());
        let known = [
            (lsp::PositionEncodingKind::UTF16, Columns::Utf16),
            (lsp::PositionEncodingKind::UTF8, Columns::Utf8),
        ];
        let preferred = offered
            .into_iter()
            .flatten()
            .find_map(|offer| known.iter().find(|(kind, _)| kind == offer));
        let (encoding, columns) = preferred.unwrap_or(&known[0]).clone();
        {
            let mut state = self.session.state();
            (state.columns, state.capabilities) = (columns, Arc::new(params.capabilities));
        }
        apply_settings(
            &self.session,
            &params.initialization_options.unwrap_or_default(),
        );
        let sync = lsp::TextDocumentSyncOptions {
            open_close: Some(true),
            change: Some(lsp::TextDocumentSyncKind::INCREMENTAL),
            save: Some(lsp::TextDocumentSyncSaveOptions::Supported(true)),
            ..lsp::TextDocumentSyncOptions::default()
        };
        Ok(lsp::InitializeResult {
            capabilities: lsp::ServerCapabilities {
                position_encoding: Some(encoding),
                text_document_sync: Some(sync.into()),
                hover_provider: Some(true.into()),
                code_action_provider: actions::capability(),
                ..editing::capabilities(&self.session.capabilities())
            },
            server_info: Some(lsp::ServerInfo {
                name: "pnml-lsp".to_owned(),
                version: Some(env!("CARGO_PKG_VERSION").to_owned()),
            }),
            ..lsp::InitializeResult::default()
        })
    }

    async fn initialized(&self, _: lsp::InitializedParams) {
        self.pull_settings();
    }

    async fn shutdown(&self) -> Result<()> {
        let mut state = self.session.state();
        state.is_shut_down = true;
        state.files.clear();
        Ok(())
    }

    async fn did_change_configuration(&self, params: lsp::DidChangeConfigurationParams) {
        if says_something(&params.settings) {
            apply_settings(&self.session, &params.settings);
        } else {
            self.pull_settings();
        }
    }

    async fn did_open(&self, params: lsp::DidOpenTextDocumentParams) {
        let (uri, version) = (
            params.text_document.uri.clone(),
            params.text_document.version,
        );
        let opened = catch_unwind(AssertUnwindSafe(|| {
            let mut state = self.session.state();
            let file = OpenFile::new(params.text_document, state.columns, state.settings.options);
            state
                .files
                .insert(uri.clone(), (file, Publication::default()));
        }));
        if opened.is_ok() {
            publisher::start(&self.session, uri, Trigger::Demand)
        } else {
            self.report_lost(&uri, version).await
        }
    }

    async fn did_change(&self, params: lsp::DidChangeTextDocumentParams) {
        let lsp::VersionedTextDocumentIdentifier { uri, version } = params.text_document;
        let changed = catch_unwind(AssertUnwindSafe(|| {
            let mut state = self.session.state();
            let columns = state.columns;
            if let Some((file, _)) = state.files.get_mut(&uri) {
                file.change(version, &params.content_changes, columns);
            }
        }));
        if changed.is_ok() {
            publisher::start(&self.session, uri, Trigger::Edit)
        } else {
            self.report_lost(&uri, version).await
        }
    }

    async fn did_save(&self, params: lsp::DidSaveTextDocumentParams) {
        publisher::start(&self.session, params.text_document.uri, Trigger::Demand);
    }

    async fn did_close(&self, params: lsp::DidCloseTextDocumentParams) {
        self.session.state().files.remove(&params.text_document.uri);
        self.session
            .client
            .publish_diagnostics(params.text_document.uri, Vec::new(), None)
            .await;
    }

    async fn hover(&self, params: lsp::HoverParams) -> Result<Option<lsp::Hover>> {
        let lsp::TextDocumentPositionParams {
            text_document,
            position,
        } = params.text_document_position_params;
        let answer = self
            .session
            .answer(&text_document.uri, move |file, cancel| {
                let found = hover(
                    &file.snapshot,
                    from_proto::offset(&file.lines, position),
                    cancel,
                )?;
                Ok(found.map(|found| to_proto::hover(&file.lines, found)))
            });
        answer.await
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

    async fn completion(
        &self,
        params: lsp::CompletionParams,
    ) -> Result<Option<lsp::CompletionResponse>> {
        editing::completion::list(&self.session, params).await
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
