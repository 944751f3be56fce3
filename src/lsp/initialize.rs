//! The handshake: what the client can do, and what the server offers in return.

use std::io::ErrorKind;
use std::sync::Arc;

use tower_lsp_server::ls_types as lsp;
use waitpid_any::WaitHandle;

use super::session::Session;
use super::{actions, configuration, editing, synchronization, workspace};
use crate::xml::Columns;

pub(super) fn initialize(
    session: &Arc<Session>,
    params: lsp::InitializeParams,
) -> lsp::InitializeResult {
    let (encoding, columns) = position_encoding(&params.capabilities);
    let folders = workspace::folders(&params);
    let client = Arc::new(params.capabilities);
    {
        let mut state = session.state();
        state.columns = columns;
        state.workspace.folders = folders;
        state.capabilities = Arc::clone(&client);
    }
    configuration::apply(session, &params.initialization_options.unwrap_or_default());
    if let Some(process) = params.process_id {
        watch_client(session, process);
    }
    lsp::InitializeResult {
        capabilities: lsp::ServerCapabilities {
            position_encoding: Some(encoding),
            text_document_sync: Some(synchronization::capability()),
            code_action_provider: Some(actions::capability(&client)),
            execute_command_provider: actions::command_capability(&client),
            workspace: Some(workspace::capability()),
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

/// Ends the server when this process ends, even if another one keeps the server's input open.
///
/// A process that cannot be seen now is not watched: the server may run in a container or on
/// another machine.
fn watch_client(session: &Arc<Session>, process: u32) {
    let Ok(Ok(mut handle)) = i32::try_from(process).map(WaitHandle::open) else {
        return;
    };
    let session = Arc::clone(session);
    std::thread::spawn(move || {
        loop {
            match handle.wait() {
                Ok(()) => return session.client_is_gone.notify_one(),
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(_) => return,
            }
        }
    });
}
