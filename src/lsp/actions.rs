//! Code actions over the protocol.

use tower_lsp_server::jsonrpc::Result;
use tower_lsp_server::ls_types as lsp;

use super::session::Session;

pub(super) fn capability() -> Option<lsp::CodeActionProviderCapability> {
    None
}

pub(super) async fn list(
    _session: &Session,
    _params: lsp::CodeActionParams,
) -> Result<Option<lsp::CodeActionResponse>> {
    Ok(None)
}

pub(super) async fn resolve(_session: &Session, action: lsp::CodeAction) -> Result<lsp::CodeAction> {
    Ok(action)
}
