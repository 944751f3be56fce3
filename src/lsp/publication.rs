//! How far the analysis of one open file has come, and how to stop it.

use tower_lsp_server::ls_types::ProgressToken;

use crate::base::cancel::Cancel;

/// Dropping it stops the file's job.
#[derive(Debug, Default)]
pub(super) struct Publication {
    /// Raised when the job is no longer the latest.
    pub(super) outdated: Cancel,
    /// Raised then too, and also when the user stops the analysis.
    pub(super) analysis: Cancel,
    /// The progress bar that the client shows for the analysis.
    pub(super) progress: Option<ProgressToken>,
    /// Of the messages that went out last, those that need no analysis.
    pub(super) plain_messages: Vec<String>,
}

impl Publication {
    /// Stops the running job, and makes fresh flags for the next one.
    pub(super) fn restart(&mut self) {
        self.cancel();
        self.outdated = Cancel::default();
        self.analysis = Cancel::default();
    }

    fn cancel(&self) {
        self.outdated.raise();
        self.analysis.raise();
    }
}

impl Drop for Publication {
    fn drop(&mut self) {
        self.cancel();
    }
}
