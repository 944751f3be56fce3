//! What the server knows of its client, and how a request gets at an open file.

use std::collections::{HashMap, HashSet};
use std::path::PathBuf;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use tokio::sync::Notify;
use tower_lsp_server::Client;
use tower_lsp_server::jsonrpc::{Error, ErrorCode, Result};
use tower_lsp_server::ls_types::{ClientCapabilities, Uri, error_codes};

use super::files::OpenFile;
use super::publication::Publication;
use super::settings::Settings;
use crate::base::cancel::{Cancel, Cancellable, Cancelled};
use crate::xml::Columns;

/// For a request that is well-formed, but cannot be met.
pub(super) const REQUEST_FAILED: ErrorCode = ErrorCode::ServerError(error_codes::REQUEST_FAILED);

pub(super) struct Session {
    pub(super) client: Client,
    /// Notified when the client's process has ended.
    pub(super) client_is_gone: Notify,
    /// Notified when the settings or [`State::workspace`] have changed.
    pub(super) workspace_changed: Notify,
    state: Mutex<State>,
}

#[derive(Default)]
pub(super) struct State {
    pub(super) capabilities: Arc<ClientCapabilities>,
    pub(super) columns: Columns,
    pub(super) settings: Settings,
    pub(super) files: HashMap<Uri, (OpenFile, Publication)>,
    pub(super) workspace: Workspace,
    pub(super) is_shut_down: bool,
}

/// What the handlers share with the check of the files that are not open.
#[derive(Default)]
pub(super) struct Workspace {
    pub(super) folders: Vec<PathBuf>,
    /// The paths that were opened, closed or changed since the check last looked.
    pub(super) touched: Vec<PathBuf>,
    /// The files for which the client shows problems from that check.
    pub(super) shown: HashSet<PathBuf>,
}

/// Stops a piece of work when its owner goes away.
pub(super) struct CancelOnDrop(pub(super) Cancel);

impl Drop for CancelOnDrop {
    fn drop(&mut self) {
        self.0.raise();
    }
}

impl Session {
    pub(super) fn new(client: Client) -> Self {
        Self {
            client,
            client_is_gone: Notify::new(),
            workspace_changed: Notify::new(),
            state: Mutex::default(),
        }
    }

    /// Never hold it across an `await`.
    pub(super) fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn capabilities(&self) -> Arc<ClientCapabilities> {
        Arc::clone(&self.state().capabilities)
    }

    pub(super) fn file(&self, uri: &Uri) -> Option<OpenFile> {
        self.state().files.get(uri).map(|(file, _)| file.clone())
    }

    /// Answers a request from the file as it is now, on another thread.
    ///
    /// The answer is `None` if the file is not open. A panic fails only this request.
    pub(super) async fn answer<T: Send + 'static>(
        &self,
        uri: &Uri,
        work: impl FnOnce(&OpenFile, &Cancel) -> Cancellable<Option<T>> + Send + 'static,
    ) -> Result<Option<T>> {
        let Some(file) = self.file(uri) else {
            return Ok(None);
        };
        // The transport drops the future of a request that the client cancels.
        let guard = CancelOnDrop(Cancel::default());
        let cancel = guard.0.clone();
        match tokio::task::spawn_blocking(move || work(&file, &cancel)).await {
            Ok(Ok(answer)) => Ok(answer),
            Ok(Err(Cancelled)) => Err(Error::request_cancelled()),
            Err(_) => Err(Error {
                message: "pnml-lsp hit an internal error in this request. Its log has the details."
                    .into(),
                ..Error::internal_error()
            }),
        }
    }
}
