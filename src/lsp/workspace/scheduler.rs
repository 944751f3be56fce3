//! Decides which file is checked next, and when the folders are surveyed again.
//!
//! It runs on the protocol's thread, and leaves all work on the disk to two workers. One surveys
//! and takes each file first. The other is that of the slow lane.

use std::collections::{BTreeMap, VecDeque};
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use tokio::time::{Instant, timeout_at};
use tower_lsp_server::ls_types::MessageType;

use super::check::{self, Check};
use super::slow_lane::{SlowCheck, SlowLane};
use super::survey::{self, MOST_ENTRIES, Stamp, Survey};
use super::watching::Watching;
use super::worker::Worker;
use crate::api::net_files::{has_net_extension, may_hold_a_net};
use crate::lsp::session::Session;
use crate::snapshot::Options;

/// A check that takes longer starts again in the slow lane. Most take under a millisecond.
const QUICK_TIME: Duration = Duration::from_millis(100);
/// Reading cannot be stopped, and a file of this size takes a good part of that time.
const QUICK_BYTES: u64 = 2 << 20;
/// A larger file needs hundreds of megabytes, which nobody has asked for until it is opened.
const MOST_MEGABYTES: u64 = 32;

/// The time between surveys, if the client reports no changes.
const POLL: Duration = Duration::from_secs(1);
/// The same if it does. Its reports miss excluded folders, links and some network drives.
const POLL_WHILE_WATCHING: Duration = Duration::from_secs(30);
/// In a huge folder, polling waits this many times as long as the last survey took.
const POLL_FACTOR: u32 = 50;
/// So does a survey that a change has asked for, since a build can make changes without end.
const REST_FACTOR: u32 = 3;

struct File {
    stamp: Stamp,
    is_queued: bool,
    slow_check: Option<SlowCheck>,
}

pub(super) struct Scheduler {
    session: Arc<Session>,
    /// Empty while the check is switched off.
    folders: Vec<PathBuf>,
    options: Options,
    watching: Option<Watching>,
    files: BTreeMap<PathBuf, File>,
    queue: VecDeque<PathBuf>,
    quick_worker: Worker,
    slow_lane: SlowLane,
    /// When the last survey ended, and how long it took. `None` if the next cannot wait.
    last_survey: Option<(Instant, Duration)>,
    is_survey_wanted: bool,
    was_cut_short: bool,
}

impl Scheduler {
    pub(super) fn new(session: Arc<Session>) -> Self {
        Self {
            session,
            folders: Vec::new(),
            options: Options::default(),
            watching: None,
            files: BTreeMap::new(),
            queue: VecDeque::new(),
            quick_worker: Worker::default(),
            slow_lane: SlowLane::default(),
            last_survey: None,
            is_survey_wanted: false,
            was_cut_short: false,
        }
    }

    pub(super) async fn run(mut self) {
        while !self.session.state().is_shut_down {
            self.follow_settings().await;
            self.follow_changes().await;
            let next_survey = self.next_survey();
            if self.folders.is_empty() {
                self.session.workspace_changed.notified().await;
            } else if next_survey <= Instant::now() {
                self.survey().await;
            } else if let Some(path) = self.queue.pop_front() {
                self.check(path).await;
            } else {
                _ = timeout_at(next_survey, self.session.workspace_changed.notified()).await;
            }
        }
    }

    async fn follow_settings(&mut self) {
        let (settings, mut folders) = {
            let state = self.session.state();
            (state.settings, state.workspace.folders.clone())
        };
        if !settings.workspace {
            folders.clear();
        }
        if self.options != settings.options {
            self.options = settings.options;
            for (path, stamp) in self.stamps() {
                self.enqueue(path, stamp);
            }
        }
        if self.folders == folders {
            return;
        }
        (self.folders, self.last_survey) = (folders, None);
        if !self.folders.is_empty() {
            let watching = self.watching.take();
            self.watching = watching.or_else(|| Watching::begin(&self.session));
            return;
        }
        if let Some(watching) = self.watching.take() {
            watching.end();
        }
        self.forget(self.stamps().map(|(path, _)| path).collect())
            .await;
    }

    fn stamps(&self) -> impl Iterator<Item = (PathBuf, Stamp)> + use<> {
        let stamp = |(path, file): (&PathBuf, &File)| (path.clone(), file.stamp);
        Vec::from_iter(self.files.iter().map(stamp)).into_iter()
    }

    /// A file that is known is checked again at once. Whether any other counts takes a survey.
    async fn follow_changes(&mut self) {
        let mut touched = std::mem::take(&mut self.session.state().workspace.touched);
        touched.retain(|path| self.folders.iter().any(|folder| path.starts_with(folder)));
        if touched.is_empty() {
            return;
        }
        let look = |path: PathBuf| (fs::metadata(&path).ok(), path);
        let looks = move || Vec::from_iter(touched.into_iter().map(look));
        for (metadata, path) in self.quick_worker.run(looks).await.unwrap_or_default() {
            self.is_survey_wanted |= survey::is_ignore_file(&path);
            let Some(metadata) = metadata else {
                let gone = self.files_under(&path);
                self.is_survey_wanted |= !gone.is_empty();
                self.forget(gone).await;
                continue;
            };
            match Stamp::of(&metadata) {
                Some(stamp) if self.files.contains_key(&path) => {
                    self.queue.push_front(path.clone());
                    self.files.insert(path, File::queued(stamp));
                }
                _ => self.is_survey_wanted |= metadata.is_dir() || may_hold_a_net(&path),
            }
        }
    }

    fn files_under(&self, path: &Path) -> Vec<PathBuf> {
        let later = self.files.range(path.to_owned()..).map(|(file, _)| file);
        later
            .take_while(|file| file.starts_with(path))
            .cloned()
            .collect()
    }

    fn next_survey(&self) -> Instant {
        let Some((ended, took)) = self.last_survey else {
            return Instant::now();
        };
        let poll = match &self.watching {
            Some(watching) if !watching.is_refused() => POLL_WHILE_WATCHING,
            _ => POLL,
        };
        if self.is_survey_wanted {
            ended + took * REST_FACTOR
        } else {
            ended + poll.max(took * POLL_FACTOR)
        }
    }

    async fn survey(&mut self) {
        let (start, folders) = (Instant::now(), self.folders.clone());
        let survey = move || Survey::of(&folders, MOST_ENTRIES);
        let survey = self.quick_worker.run(survey).await.unwrap_or_default();
        self.last_survey = Some((Instant::now(), start.elapsed()));
        self.is_survey_wanted = false;

        let is_gone = |path: &&PathBuf| !survey.files.contains_key(*path);
        self.forget(self.files.keys().filter(is_gone).cloned().collect())
            .await;
        for (path, stamp) in survey.files {
            if self.files.get(&path).is_none_or(|file| file.stamp != stamp) {
                self.enqueue(path, stamp);
            }
        }
        if survey.is_cut_short && !self.was_cut_short {
            self.was_cut_short = true;
            let message = format!(
                "The workspace has over {MOST_ENTRIES} files and folders, so some of its nets may \
                 not be checked until you open them. List other folders in an .ignore file, or \
                 switch off pnml.check.workspace."
            );
            let client = &self.session.client;
            client.show_message(MessageType::WARNING, message).await;
        }
    }

    fn enqueue(&mut self, path: PathBuf, stamp: Stamp) {
        self.queue.push_back(path.clone());
        self.files.insert(path, File::queued(stamp));
    }

    async fn forget(&mut self, paths: Vec<PathBuf>) {
        for path in paths {
            self.files.remove(&path);
            check::show(&self.session, &path, Vec::new()).await;
        }
    }

    async fn check(&mut self, path: PathBuf) {
        let session = Arc::clone(&self.session);
        let Some(file) = self.files.get_mut(&path) else {
            return;
        };
        if !std::mem::take(&mut file.is_queued) || check::is_open(&session, &path) {
            return;
        }
        if file.stamp.bytes > MOST_MEGABYTES << 20 {
            let reason = format!("it has over {MOST_MEGABYTES} MB; open it to check it");
            return match has_net_extension(&path) {
                true => check::skip(&session, &path, &reason).await,
                false => check::show(&session, &path, Vec::new()).await,
            };
        }
        if file.stamp.bytes <= QUICK_BYTES {
            let check = Check::new(&session, &path);
            if let Ok(outcome) = check.run_within(QUICK_TIME, &mut self.quick_worker).await {
                return check::report(&session, &path, outcome).await;
            }
        }
        // The problems of the old text must not stand for as long as this takes.
        check::show(&session, &path, Vec::new()).await;
        file.slow_check = Some(self.slow_lane.check(session, path));
    }
}

impl File {
    fn queued(stamp: Stamp) -> Self {
        Self {
            stamp,
            is_queued: true,
            slow_check: None,
        }
    }
}
