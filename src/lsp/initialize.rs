//! The handshake: what the client can do, and what the server offers in return.

use std::sync::Arc;

use tower_lsp_server::ls_types as lsp;

use super::session::Session;
use super::{actions, configuration, editing, synchronization};
use crate::xml::Columns;

pub(super) fn initialize(
    session: &Arc<Session>,
    params: lsp::InitializeParams,
) -> lsp::InitializeResult {
    let (encoding, columns) = position_encoding(&params.capabilities);
    let client = Arc::new(params.capabilities);
    {
        let mut state = session.state();
        state.columns = columns;
        state.capabilities = Arc::clone(&client);
    }
    configuration::apply(session, &params.initialization_options.unwrap_or_default());
    lsp::InitializeResult {
        capabilities: lsp::ServerCapabilities {
            position_encoding: Some(encoding),
            text_document_sync: Some(synchronization::capability()),
            code_action_provider: actions::capability(),
            ..editing::capabilities(&client)
        },
        server_info: Some(lsp::ServerInfo {
            name: "pnml-lsp".to_owned(),
            version: Some(env!("CARGO_PKG_VERSION").to_owned()),
        }),
        ..lsp::InitializeResult::default()
    }
}

/// The first that we know of those that the client offers. Every client must know UTF-16.
fn position_encoding(client: &lsp::ClientCapabilities) -> (lsp::PositionEncodingKind, Columns) {
    let known = [
        (lsp::PositionEncodingKind::UTF16, Columns::Utf16),
        (lsp::PositionEncodingKind::UTF8, Columns::Utf8),
    ];
    let general = client.general.iter();
    let mut offered = general.flat_map(|general| general.position_encodings.iter().flatten());
    let preferred = offered.find_map(|offer| known.iter().find(|(kind, _)| kind == offer));
    preferred.unwrap_or(&known[0]).clone()
}
