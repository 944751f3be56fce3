//! Checks the nets of the workspace that are not open, in the background.
//!
//! The handlers here only note what has happened. One task, in `scheduler`, acts on it.

mod check;
mod scheduler;
mod slow_lane;
mod survey;
mod watching;
mod worker;

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use tokio::task::JoinHandle;
use tokio::time::timeout;
use tower_lsp_server::ls_types as lsp;

use self::scheduler::Scheduler;
use super::paths::{path_of, uri_of};
use super::session::Session;

/// The settings may switch the check off, so it waits for them. But a client may never answer.
const WAIT_FOR_SETTINGS: Duration = Duration::from_secs(2);

pub(super) fn capability() -> lsp::WorkspaceServerCapabilities {
    lsp::WorkspaceServerCapabilities {
        workspace_folders: Some(lsp::WorkspaceFoldersServerCapabilities {
            supported: Some(true),
            change_notifications: Some(lsp::OneOf::Left(true)),
        }),
        ..lsp::WorkspaceServerCapabilities::default()
    }
}

fn paths_of(folders: &[lsp::WorkspaceFolder]) -> Vec<PathBuf> {
    let uris = folders.iter().map(|folder| &folder.uri);
    uris.filter_map(path_of).collect()
}

/// The folders that the client starts with.
pub(super) fn folders(params: &lsp::InitializeParams) -> Vec<PathBuf> {
    match params.workspace_folders.as_deref() {
        Some(folders @ [_, ..]) => paths_of(folders),
        #[expect(deprecated, reason = "a client with one folder may send only this")]
        _ => params.root_uri.iter().filter_map(path_of).collect(),
    }
}

/// `settings` is the task that asks the client for them, if there is one.
pub(super) fn start(session: &Arc<Session>, settings: Option<JoinHandle<()>>) {
    let session = Arc::clone(session);
    tokio::spawn(async move {
        if let Some(settings) = settings {
            _ = timeout(WAIT_FOR_SETTINGS, settings).await;
        }
        Scheduler::new(session).run().await;
    });
}

pub(super) fn change_folders(session: &Session, event: &lsp::WorkspaceFoldersChangeEvent) {
    let removed = paths_of(&event.removed);
    let folders = &mut session.state().workspace.folders;
    folders.retain(|folder| !removed.contains(folder));
    folders.extend(paths_of(&event.added));
    session.workspace_changed.notify_one();
}

/// Has these files or folders looked at again.
pub(super) fn touch<'u>(session: &Session, uris: impl IntoIterator<Item = &'u lsp::Uri>) {
    let paths = uris.into_iter().filter_map(path_of);
    session.state().workspace.touched.extend(paths);
    session.workspace_changed.notify_one();
}

/// Leaves a file that was just opened to the analysis of open files.
pub(super) async fn hand_over(session: &Session, uri: &lsp::Uri) {
    touch(session, [uri]);
    let shown = path_of(uri).filter(|path| session.state().workspace.shown.remove(path));
    // A client may take two spellings for two files, and would then show each problem twice.
    if let Some(ours) = shown.and_then(|path| uri_of(&path))
        && ours != *uri
    {
        let client = &session.client;
        client.publish_diagnostics(ours, Vec::new(), None).await;
    }
}
