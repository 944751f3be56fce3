//! What the transport calls. `dispatch` gives it the methods of LSP, and `extensions` our own.

use std::sync::Arc;

use super::session::Session;

pub(super) struct Server {
    /// Shared with the tasks that outlive the message that started them.
    pub(super) session: Arc<Session>,
}
