//! Runs work without the interpreter's lock, and stops it on Ctrl+C.

use std::sync::mpsc::{RecvTimeoutError, channel};
use std::thread;
use std::time::Duration;

use pnml_lsp::CancelToken;
use pyo3::prelude::*;

use crate::answers::Error;

/// Short enough that Ctrl+C seems to act at once.
const BETWEEN_SIGNAL_CHECKS: Duration = Duration::from_millis(50);
/// As much as the command's main thread has on Linux.
const STACK_BYTES: usize = 8 << 20;

/// Python handles a signal only when its main thread asks, so the work gets a thread of its own.
pub(crate) fn run<T: Send + 'static>(
    python: Python<'_>,
    cancel: &CancelToken,
    work: impl FnOnce() -> T + Send + 'static,
) -> PyResult<T> {
    let (sender, mut results) = channel();
    let worker = thread::Builder::new().stack_size(STACK_BYTES);
    worker.spawn(move || _ = sender.send(work()))?;
    loop {
        // A receiver can be lent to another thread only as a unique reference.
        let results = &mut results;
        match python.detach(move || results.recv_timeout(BETWEEN_SIGNAL_CHECKS)) {
            Ok(result) => return Ok(result),
            Err(RecvTimeoutError::Timeout) => {
                python.check_signals().inspect_err(|_| cancel.cancel())?
            }
            Err(RecvTimeoutError::Disconnected) => {
                let message = "pnml-lsp hit an internal error; please report it, with the net";
                return Err(Error::new_err(message));
            }
        }
    }
}
