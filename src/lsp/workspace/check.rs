//! Checks one file as it is on disk, and shows its problems.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use tokio::time::error::Elapsed;
use tokio::time::timeout;
use tower_lsp_server::ls_types as lsp;

use super::worker::Worker;
use crate::api::Analysis;
use crate::api::diagnostic::Diagnostic;
use crate::api::net_files::holds_a_net;
use crate::api::options::Options;
use crate::lsp::paths::{path_of, uri_of};
use crate::lsp::session::{CancelOnDrop, Session};
use crate::lsp::to_proto;
use crate::xml::{Columns, Lines};

/// What came of a check. `None` after a panic.
pub(super) type Outcome = Option<io::Result<Vec<lsp::Diagnostic>>>;

/// All that another thread needs for it.
pub(super) struct Check {
    path: PathBuf,
    options: Options,
    columns: Columns,
    client: Arc<lsp::ClientCapabilities>,
}

impl Check {
    pub(super) fn new(session: &Session, path: &Path) -> Self {
        let state = session.state();
        Self {
            path: path.to_owned(),
            options: Options::of_snapshot(state.settings.options),
            columns: state.columns,
            client: Arc::clone(&state.capabilities),
        }
    }

    /// Stops the check when the time is up, or when the future is dropped.
    pub(super) async fn run_within(
        self,
        time: Duration,
        worker: &mut Worker,
    ) -> Result<Outcome, Elapsed> {
        // The time of a stopped check that is still winding down does not count against this one.
        worker.run(|| ()).await;
        let _stops_it = CancelOnDrop(self.options.cancel.flag());
        timeout(time, worker.run(|| self.run())).await
    }

    fn run(self) -> io::Result<Vec<lsp::Diagnostic>> {
        let Some(uri) = uri_of(&self.path).filter(|_| holds_a_net(&self.path)) else {
            return Ok(Vec::new());
        };
        let analysis = Analysis::from_path(&self.path, &self.options)?;
        let reports = analysis.check().map_err(io::Error::other)?;
        let all = reports.iter().flat_map(|report| &report.diagnostics);
        let problems = all.filter(|found| found.is_listed());
        let mut lines = None;
        let convert = |found: &Diagnostic| {
            let lines = lines.get_or_insert_with(|| Lines::new(analysis.text(), self.columns));
            to_proto::diagnostic_in(&uri, lines, &found.detail, &self.client)
        };
        Ok(problems.map(convert).collect())
    }
}

pub(super) fn is_open(session: &Session, path: &Path) -> bool {
    let state = session.state();
    let mut open = state.files.keys().filter_map(path_of);
    open.any(|open| open == path)
}

pub(super) async fn report(session: &Session, path: &Path, outcome: Outcome) {
    let reason = match outcome {
        Some(Ok(problems)) => return show(session, path, problems).await,
        Some(Err(error)) if error.kind() == io::ErrorKind::NotFound => {
            return show(session, path, Vec::new()).await;
        }
        Some(Err(error)) => error.to_string(),
        None => "pnml-lsp hit an internal error".to_owned(),
    };
    skip(session, path, &reason).await;
}

/// Says in the client's log why a file is not checked.
pub(super) async fn skip(session: &Session, path: &Path, reason: &str) {
    show(session, path, Vec::new()).await;
    let message = format!("{} is not checked: {reason}", path.display());
    let client = &session.client;
    client.log_message(lsp::MessageType::WARNING, message).await;
}

/// Replaces the problems that the client shows for a file, unless that is open.
pub(super) async fn show(session: &Session, path: &Path, problems: Vec<lsp::Diagnostic>) {
    if is_open(session, path) {
        return;
    }
    let is_news = if problems.is_empty() {
        session.state().workspace.shown.remove(path)
    } else {
        session.state().workspace.shown.insert(path.to_owned());
        true
    };
    if let Some(uri) = uri_of(path).filter(|_| is_news) {
        let client = &session.client;
        client.publish_diagnostics(uri, problems, None).await;
    }
}
