//! Checks the files that would hold up the rest, in turns, so that none holds up another here.

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use tokio::sync::Mutex;
use tokio::task::JoinHandle;

use super::check::{self, Check};
use super::worker::Worker;
use crate::lsp::session::Session;

/// Enough for nearly every net under the default budgets.
const FIRST_TURN: Duration = Duration::from_secs(2);
/// Each turn starts from nothing. With this, the lost turns cost a few times the whole check at most.
const TURN_FACTOR: u32 = 4;

#[derive(Default)]
pub(super) struct SlowLane {
    /// This kind of lock goes to those who wait in the order in which they came.
    worker: Arc<Mutex<Worker>>,
}

/// Dropping it stops the check.
pub(super) struct SlowCheck(JoinHandle<()>);

impl Drop for SlowCheck {
    fn drop(&mut self) {
        self.0.abort();
    }
}

impl SlowLane {
    pub(super) fn check(&self, session: Arc<Session>, path: PathBuf) -> SlowCheck {
        let worker = Arc::clone(&self.worker);
        SlowCheck(tokio::spawn(async move {
            let mut turn = FIRST_TURN;
            loop {
                let mut worker = worker.lock().await;
                let check = Check::new(&session, &path);
                if let Ok(outcome) = check.run_within(turn, &mut worker).await {
                    return check::report(&session, &path, outcome).await;
                }
                turn *= TURN_FACTOR;
            }
        }))
    }
}
