//! Completion, navigation, renaming and the other help with editing, over the protocol.

use tower_lsp_server::ls_types as lsp;

pub(super) fn capabilities() -> lsp::ServerCapabilities {
    lsp::ServerCapabilities::default()
}
