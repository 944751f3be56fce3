//! Asks the client to report changes on disk.

use std::sync::Arc;

use serde_json::json;
use tokio::task::JoinHandle;
use tower_lsp_server::ls_types::{self as lsp, WatchKind};

use super::survey::IGNORE_FILES;
use crate::api::net_files::NET_EXTENSIONS;
use crate::lsp::session::Session;
use crate::lsp::support;

const ID: &str = "pnml/workspace";
const METHOD: &str = "workspace/didChangeWatchedFiles";

/// Lasts as long as the reports are wanted.
pub(super) struct Watching {
    session: Arc<Session>,
    /// Ends only if the client refuses.
    request: JoinHandle<()>,
}

impl Watching {
    /// `None` if the client cannot watch files.
    pub(super) fn begin(session: &Arc<Session>) -> Option<Self> {
        if !support::file_watching(&session.capabilities()) {
            return None;
        }
        let client = session.client.clone();
        let request = tokio::spawn(async move {
            let answer = client.register_capability(vec![registration()]).await;
            if answer.is_ok() {
                std::future::pending().await
            }
        });
        let session = Arc::clone(session);
        Some(Self { session, request })
    }

    pub(super) fn is_refused(&self) -> bool {
        self.request.is_finished()
    }

    pub(super) fn end(self) {
        self.request.abort();
        let ours = lsp::Unregistration {
            id: ID.to_owned(),
            method: METHOD.to_owned(),
        };
        tokio::spawn(async move { self.session.client.unregister_capability(vec![ours]).await });
    }
}

fn registration() -> lsp::Registration {
    let watchers = json!([
        // A folder that is moved or deleted is reported by its own name alone.
        {"globPattern": "**/*", "kind": WatchKind::Create | WatchKind::Delete},
        {"globPattern": format!("**/*.{{{},xml}}", NET_EXTENSIONS.join(",")), "kind": WatchKind::Change},
        {"globPattern": format!("**/{{{}}}", IGNORE_FILES.join(",")), "kind": WatchKind::Change},
    ]);
    lsp::Registration {
        id: ID.to_owned(),
        method: METHOD.to_owned(),
        register_options: Some(json!({"watchers": watchers})),
    }
}
