//! A thread for background work, which gives way to all other threads.

use std::sync::mpsc::{self, Sender};

use thread_priority::{ThreadPriority, set_current_thread_priority};
use tokio::sync::oneshot;

use crate::api::contained;

type Task = Box<dyn FnOnce() + Send>;

/// Runs its tasks one by one. The thread starts with the first, and ends after the last.
#[derive(Default)]
pub(super) struct Worker {
    tasks: Option<Sender<Task>>,
}

impl Worker {
    /// Queues the work at once. The result is `None` after a panic.
    pub(super) fn run<T, F>(&mut self, work: F) -> impl Future<Output = Option<T>> + use<T, F>
    where
        T: Send + 'static,
        F: FnOnce() -> T + Send + 'static,
    {
        let (sender, result) = oneshot::channel();
        let task = Box::new(move || _ = sender.send(contained(work)));
        _ = self.tasks.get_or_insert_with(spawn).send(task);
        async { result.await.ok().flatten() }
    }
}

fn spawn() -> Sender<Task> {
    let (sender, tasks) = mpsc::channel::<Task>();
    std::thread::spawn(move || {
        // Where the system refuses, the work is still done.
        _ = set_current_thread_priority(ThreadPriority::Min);
        tasks.into_iter().for_each(|task| task());
    });
    sender
}
