//! Takes the settings that the client sends, or asks it for them.

use std::sync::Arc;

use serde_json::Value;
use tokio::task::JoinHandle;
use tower_lsp_server::ls_types as lsp;

use super::publisher::{self, Trigger};
use super::session::Session;
use super::settings::Settings;

/// Handles `workspace/didChangeConfiguration`.
pub(super) fn changed(session: &Arc<Session>, settings: &Value) {
    // Some clients send every server the settings of all, and some only a sign to ask for them.
    if Settings::are_in(settings) {
        apply(session, settings);
    } else {
        pull(session);
    }
}

/// Replaces all settings, and analyzes the open files again if any has changed.
pub(super) fn apply(session: &Arc<Session>, value: &Value) {
    let (settings, complaints) = Settings::read(value);
    let mut state = session.state();
    let before = std::mem::replace(&mut state.settings, settings);
    if before.options != settings.options {
        for (file, _) in state.files.values_mut() {
            Arc::make_mut(&mut file.snapshot).set_options(settings.options);
        }
    }
    let open: Vec<lsp::Uri> = state.files.keys().cloned().collect();
    drop(state);
    if before != settings {
        session.workspace_changed.notify_one();
        for uri in open {
            publisher::start(session, uri, Trigger::Demand);
        }
    }
    for complaint in complaints {
        let client = session.client.clone();
        tokio::spawn(async move {
            client
                .show_message(lsp::MessageType::WARNING, complaint)
                .await
        });
    }
}

/// Asks the client for the settings, if it can be asked. The task ends once they are taken.
pub(super) fn pull(session: &Arc<Session>) -> Option<JoinHandle<()>> {
    let client = session.capabilities();
    let workspace = client.workspace.as_ref();
    if workspace.and_then(|workspace| workspace.configuration) != Some(true) {
        return None;
    }
    let session = Arc::clone(session);
    // A handler that waited for the client itself would keep the server alive after its input ends.
    Some(tokio::spawn(async move {
        let item = lsp::ConfigurationItem {
            scope_uri: None,
            section: Some("pnml".to_owned()),
        };
        let answer = session.client.configuration(vec![item]).await;
        let sections = answer.unwrap_or_default();
        if let Some(section) = sections.first().filter(|section| Settings::are_in(section)) {
            apply(&session, section);
        }
    }))
}
