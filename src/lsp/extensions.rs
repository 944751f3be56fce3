//! The requests and notifications beyond LSP. docs/protocol.md describes them.

use tower_lsp_server::LspServiceBuilder;

use super::files::OpenFile;
use super::server::Server;
use super::session::Session;

pub(super) fn register(builder: LspServiceBuilder<Server>) -> LspServiceBuilder<Server> {
    builder
}

/// Called on the protocol thread each time a file's diagnostics have gone out.
pub(super) async fn on_published(_session: &Session, _file: OpenFile) {}
