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
use super::{extensions, support, to_proto};
use crate::analysis::Watch;
use crate::base::cancel::{Cancel, Cancellable, Cancelled};
use crate::diagnostics::{self, Diagnostic};
use crate::snapshot::Stage;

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
    fn new(file: &OpenFile, found: &[Diagnostic], client: &lsp::ClientCapabilities) -> Self {
        Self {
            diagnostics: found
                .iter()
                .map(|found| to_proto::diagnostic(file, found, client))
                .collect(),
            plain_messages: found
                .iter()
                .filter(|found| !found.is_from_analysis)
                .map(|found| found.message.clone())
                .collect(),
        }
    }
}

fn is_pending(file: &OpenFile, stage: Stage) -> bool {
    file.snapshot.nets().any(|net| net.is_pending(stage))
}

fn progress_title(stage: Stage) -> &'static str {
    match stage {
        Stage::ControlFlow => "Checking soundness",
        Stage::Data => "Checking the data",
    }
}

impl Job {
    /// Not kept across a wait, so that the next edit can change the tree in place.
    fn file(&self) -> Cancellable<OpenFile> {
        self.outdated.check()?;
        self.session.file(&self.uri).ok_or(Cancelled)
    }

    async fn run(self, trigger: Trigger) -> Cancellable<()> {
        let settings = self.session.state().settings;
        let has_work = self.file().map(|file| {
            let mut stages = Stage::IN_ORDER.into_iter();
            stages.any(|stage| is_pending(&file, stage))
        })?;
        if !has_work || trigger == Trigger::Edit && !settings.on_type {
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
        let outcome = self.analyze().await?;
        let mut known = self.diagnostics().await?;
        if outcome.is_err() {
            known.diagnostics.extend(self.failure()?.diagnostics);
        }
        self.publish(known).await
    }

    /// Runs the stages that are still to do. The inner error is a panic.
    async fn analyze(&self) -> Cancellable<Result<(), JoinError>> {
        for stage in Stage::IN_ORDER {
            if is_pending(&self.file()?, stage)
                && let Err(panic) = self.run_stage(stage).await?
            {
                return Ok(Err(panic));
            }
        }
        Ok(Ok(()))
    }

    /// What the user sees after a panic.
    fn failure(&self) -> Cancellable<Known> {
        let (file, client) = (self.file()?, self.session.capabilities());
        Ok(Known::new(&file, &[diagnostics::internal_error()], &client))
    }

    /// Sending the same messages again would only hide the verdict until the pause is over.
    fn is_news(&self, plain_messages: &[String]) -> bool {
        self.session
            .state()
            .files
            .get(&self.uri)
            .is_some_and(|(_, publication)| publication.plain_messages != plain_messages)
    }

    /// Runs one stage on every net. If that takes long, what is known goes out meanwhile.
    async fn run_stage(&self, stage: Stage) -> Cancellable<Result<(), JoinError>> {
        let (file, watch) = (self.file()?, self.watch.clone());
        let mut work = spawn_blocking(move || {
            _ = file
                .snapshot
                .nets()
                .try_for_each(|net| net.run(stage, &watch))
        });
        if let Ok(outcome) = timeout(PATIENCE, &mut work).await {
            return Ok(outcome);
        }
        let known = self.diagnostics().await?;
        self.publish(known).await?;
        Ok(self.wait_with_progress(stage, work).await)
    }

    async fn wait_with_progress(
        &self,
        stage: Stage,
        mut work: JoinHandle<()>,
    ) -> Result<(), JoinError> {
        static TOKENS: AtomicU64 = AtomicU64::new(0);
        if !support::progress(&self.session.capabilities()) {
            return work.await;
        }
        let token =
            ProgressToken::String(format!("pnml/{}", TOKENS.fetch_add(1, Ordering::Relaxed)));
        let client = self.session.client.clone();
        // In a task of its own, since the client may answer late or never.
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
            .progress(token, progress_title(stage))
            .with_cancel_button()
            .begin()
            .await;
        loop {
            if let Ok(outcome) = timeout(PATIENCE, &mut work).await {
                progress.finish().await;
                return outcome;
            }
            if stage == Stage::ControlFlow && self.outdated.check().is_ok() {
                progress
                    .report_with_message(format!("{} states", self.watch.states()), None)
                    .await;
            }
        }
    }

    async fn diagnostics(&self) -> Cancellable<Known> {
        let (file, client) = (self.file()?, self.session.capabilities());
        let collect = move || Known::new(&file, &diagnostics::all(&file.snapshot), &client);
        match spawn_blocking(collect).await {
            Ok(known) => self.outdated.check().map(|()| known),
            Err(_) => self.failure(),
        }
    }

    async fn publish(&self, known: Known) -> Cancellable<()> {
        let version = self.file()?.version;
        if let Some((_, publication)) = self.session.state().files.get_mut(&self.uri) {
            publication.plain_messages = known.plain_messages;
        }
        let client = &self.session.client;
        client
            .publish_diagnostics(self.uri.clone(), known.diagnostics, Some(version))
            .await;
        extensions::on_published(&self.session, self.file()?).await;
        if support::lens_refresh(&self.session.capabilities()) {
            let client = client.clone();
            tokio::spawn(async move { client.code_lens_refresh().await });
        }
        Ok(())
    }
}
