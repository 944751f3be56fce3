//! Decides when a file is analyzed and when its diagnostics go out.
//!
//! Each change starts a [`Job`] and cancels the one before. A job publishes only while it is the
//! latest, and the protocol runs on one thread, so a result for an old version never goes out.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

use tokio::task::{JoinError, JoinHandle, spawn_blocking};
use tokio::time::{sleep, timeout};
use tower_lsp_server::ls_types::{self as lsp, ProgressToken, Uri};

use super::files::OpenFile;
use super::session::Session;
use super::{extensions, to_proto};
use crate::analysis::Watch;
use crate::base::cancel::{Cancel, Cancellable, Cancelled};
use crate::diagnostics::{self, Diagnostic};
use crate::snapshot::{NetView, data};

/// An analysis that ends within this time is waited for, so that diagnostics do not flicker.
const PATIENCE: Duration = Duration::from_millis(250);

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Trigger {
    Edit,
    /// The file was opened or saved, or the settings changed.
    Demand,
}

pub(super) fn start(session: &Arc<Session>, uri: Uri, trigger: Trigger) {
    let mut state = session.state();
    let Some((_, publication)) = state.files.get_mut(&uri) else {
        return;
    };
    publication.restart();
    let (outdated, watch) = (
        publication.outdated.clone(),
        Watch::new(publication.analysis.clone()),
    );
    tokio::spawn(
        Job {
            session: Arc::clone(session),
            uri,
            outdated,
            watch,
        }
        .run(trigger),
    );
}

struct Job {
    session: Arc<Session>,
    uri: Uri,
    outdated: Cancel,
    watch: Watch,
}

/// The diagnostics that a file has so far.
struct Known {
    diagnostics: Vec<lsp::Diagnostic>,
    plain_messages: Vec<String>,
}

impl Known {
    fn new(file: &OpenFile, found: &[Diagnostic]) -> Self {
        Self {
            diagnostics: found
                .iter()
                .map(|found| to_proto::diagnostic(file, found))
                .collect(),
            plain_messages: found
                .iter()
                .filter(|found| !found.is_from_analysis)
                .map(|found| found.message.clone())
                .collect(),
        }
    }
}

type Stage = fn(NetView<'_>, &Watch) -> Cancellable<()>;

fn is_flow_pending(file: &OpenFile) -> bool {
    file.snapshot.nets().any(|net| net.verdict().is_none())
}

fn is_data_pending(file: &OpenFile) -> bool {
    file.snapshot.nets().any(data::is_pending)
}

impl Job {
    /// Not kept across a wait, so that the next edit can change the tree in place.
    fn file(&self) -> Cancellable<OpenFile> {
        self.outdated.check()?;
        self.session.file(&self.uri).ok_or(Cancelled)
    }

    async fn run(self, trigger: Trigger) -> Cancellable<()> {
        let settings = self.session.state().settings;
        let is_pending = self
            .file()
            .map(|file| is_flow_pending(&file) || is_data_pending(&file))?;
        if !is_pending || trigger == Trigger::Edit && !settings.on_type {
            let known = self.diagnostics().await?;
            return self.publish(known).await;
        }
        if trigger == Trigger::Edit && !settings.delay.is_zero() {
            let known = self.diagnostics().await?;
            if self.is_news(&known.plain_messages) {
                self.publish(known).await?;
            }
            sleep(settings.delay).await;
        }
        let mut outcome = self
            .stage("Checking soundness", |net, watch| net.flow(watch).map(drop))
            .await?;
        if outcome.is_ok() && is_data_pending(&self.file()?) {
            outcome = self
                .stage("Checking the data", |net, watch| {
                    data::analyze(net, &watch.cancel)
                })
                .await?;
        }
        let mut known = self.diagnostics().await?;
        if outcome.is_err() {
            known.diagnostics.push(to_proto::diagnostic(
                &self.file()?,
                &diagnostics::internal_error(),
            ));
        }
        self.publish(known).await
    }

    /// Publishing the same plain messages again would only blank out the verdict until the pause is over.
    fn is_news(&self, plain_messages: &[String]) -> bool {
        self.session
            .state()
            .files
            .get(&self.uri)
            .is_some_and(|(_, publication)| publication.plain_messages != plain_messages)
    }

    /// Runs one stage on every net. If that takes long, what is known goes out meanwhile.
    async fn stage(&self, title: &str, stage: Stage) -> Cancellable<Result<(), JoinError>> {
        let (file, watch) = (self.file()?, self.watch.clone());
        let mut work =
            spawn_blocking(move || _ = file.snapshot.nets().try_for_each(|net| stage(net, &watch)));
        if let Ok(outcome) = timeout(PATIENCE, &mut work).await {
            return Ok(outcome);
        }
        let known = self.diagnostics().await?;
        self.publish(known).await?;
        Ok(self.wait_with_progress(title, work).await)
    }

    async fn wait_with_progress(
        &self,
        title: &str,
        mut work: JoinHandle<()>,
    ) -> Result<(), JoinError> {
        static TOKENS: AtomicU64 = AtomicU64::new(0);
        if self
            .session
            .capabilities()
            .window
            .as_ref()
            .and_then(|window| window.work_done_progress)
            != Some(true)
        {
            return work.await;
        }
        let token =
            ProgressToken::String(format!("pnml/{}", TOKENS.fetch_add(1, Ordering::Relaxed)));
        let client = self.session.client.clone();
        // In a task of its own: the client may never answer, and the transport insists on someone waiting.
        let created = tokio::spawn({
            let (client, token) = (client.clone(), token.clone());
            async move { client.create_work_done_progress(token).await }
        });
        tokio::select! {
            outcome = &mut work => return outcome,
            created = created => if !matches!(created, Ok(Ok(()))) { return work.await },
        }
        if let Some((_, publication)) = self
            .session
            .state()
            .files
            .get_mut(&self.uri)
            .filter(|_| self.outdated.check().is_ok())
        {
            publication.progress = Some(token.clone());
        }
        let progress = client
            .progress(token, title)
            .with_cancel_button()
            .begin()
            .await;
        loop {
            if let Ok(outcome) = timeout(PATIENCE, &mut work).await {
                progress.finish().await;
                return outcome;
            }
            if self.file().is_ok_and(|file| is_flow_pending(&file)) {
                progress
                    .report_with_message(format!("{} states", self.watch.states()), None)
                    .await;
            }
        }
    }

    async fn diagnostics(&self) -> Cancellable<Known> {
        let file = self.file()?;
        match spawn_blocking(move || Known::new(&file, &diagnostics::all(&file.snapshot))).await {
            Ok(known) => self.outdated.check().map(|()| known),
            Err(_) => Ok(Known::new(&self.file()?, &[diagnostics::internal_error()])),
        }
    }

    async fn publish(
        &self,
        Known {
            diagnostics,
            plain_messages,
        }: Known,
    ) -> Cancellable<()> {
        let version = self.file()?.version;
        if let Some((_, publication)) = self.session.state().files.get_mut(&self.uri) {
            publication.plain_messages = plain_messages;
        }
        let client = &self.session.client;
        client
            .publish_diagnostics(self.uri.clone(), diagnostics, Some(version))
            .await;
        extensions::on_published(&self.session, self.file()?).await;
        let workspace = self
            .session
            .capabilities()
            .workspace
            .clone()
            .unwrap_or_default();
        if workspace.code_lens.and_then(|lens| lens.refresh_support) == Some(true) {
            let client = client.clone();
            tokio::spawn(async move { client.code_lens_refresh().await });
        }
        Ok(())
    }
}
