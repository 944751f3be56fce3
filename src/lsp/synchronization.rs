//! Follows the client as it opens, changes and closes files.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

use tower_lsp_server::ls_types as lsp;

use super::files::OpenFile;
use super::publication::Publication;
use super::publisher::{self, Trigger};
use super::session::Session;
use super::{extensions, to_proto, workspace};
use crate::diagnostics;

pub(super) fn capability() -> lsp::TextDocumentSyncCapability {
    let options = lsp::TextDocumentSyncOptions {
        open_close: Some(true),
        change: Some(lsp::TextDocumentSyncKind::INCREMENTAL),
        save: Some(lsp::TextDocumentSyncSaveOptions::Supported(true)),
        ..lsp::TextDocumentSyncOptions::default()
    };
    options.into()
}

pub(super) async fn open(session: &Arc<Session>, item: lsp::TextDocumentItem) {
    let (uri, version) = (item.uri.clone(), item.version);
    let opened = catch_unwind(AssertUnwindSafe(|| {
        let mut state = session.state();
        let file = OpenFile::new(item, state.columns, state.settings.options);
        state
            .files
            .insert(uri.clone(), (file, Publication::default()));
    }));
    workspace::hand_over(session, &uri).await;
    match opened {
        Ok(()) => publisher::start(session, uri, Trigger::Demand),
        Err(_) => give_up(session, uri, version).await,
    }
}

pub(super) async fn change(session: &Arc<Session>, params: lsp::DidChangeTextDocumentParams) {
    let lsp::VersionedTextDocumentIdentifier { uri, version } = params.text_document;
    let changed = catch_unwind(AssertUnwindSafe(|| {
        let mut state = session.state();
        let columns = state.columns;
        if let Some((file, _)) = state.files.get_mut(&uri) {
            file.change(version, &params.content_changes, columns);
        }
    }));
    match changed {
        Ok(()) => publisher::start(session, uri, Trigger::Edit),
        Err(_) => give_up(session, uri, version).await,
    }
}

pub(super) async fn close(session: &Session, uri: lsp::Uri) {
    session.state().files.remove(&uri);
    workspace::touch(session, [&uri]);
    let client = &session.client;
    client.publish_diagnostics(uri, Vec::new(), None).await;
}

/// Drops a file that made the reader panic, and takes back its verdict. Other files stay open.
async fn give_up(session: &Session, uri: lsp::Uri, version: i32) {
    session.state().files.remove(&uri);
    let blank = OpenFile::blank(uri.clone(), version);
    let failure = to_proto::diagnostic(
        &blank,
        &diagnostics::internal_error(),
        &session.capabilities(),
    );
    let message = format!(
        "pnml-lsp hit an internal error in {}. Close it and open it again.",
        uri.as_str()
    );
    let client = &session.client;
    client
        .publish_diagnostics(uri.clone(), vec![failure], Some(version))
        .await;
    extensions::on_lost(session, uri, version).await;
    client.show_message(lsp::MessageType::ERROR, message).await;
}
