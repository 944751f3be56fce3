//! What the client has declared that it can take. Whatever it has not declared, it cannot.

use tower_lsp_server::ls_types as lsp;

/// The client's command that shows a net. It takes the file's URI and the net's index.
pub(super) const OPEN_DIAGRAM: &str = "pnml.openDiagram";

/// The client lists the formats in the order in which it likes them.
pub(super) fn prefers_markdown(client: &lsp::ClientCapabilities) -> bool {
    let document = client.text_document.as_ref();
    let formats = document.and_then(|document| document.hover.as_ref()?.content_format.as_ref());
    formats.and_then(|formats| formats.first()) == Some(&lsp::MarkupKind::Markdown)
}

pub(super) fn related_information(client: &lsp::ClientCapabilities) -> bool {
    let document = client.text_document.as_ref();
    document.and_then(|document| document.publish_diagnostics.as_ref()?.related_information)
        == Some(true)
}

/// `None` for a client that takes only commands, and no `CodeAction` literals.
pub(super) fn action_literals(
    client: &lsp::ClientCapabilities,
) -> Option<&lsp::CodeActionClientCapabilities> {
    let actions = client.text_document.as_ref()?.code_action.as_ref();
    actions.filter(|actions| actions.code_action_literal_support.is_some())
}

/// Whether the server may ask the client to make an edit.
pub(super) fn apply_edit(client: &lsp::ClientCapabilities) -> bool {
    let workspace = client.workspace.as_ref();
    workspace.and_then(|workspace| workspace.apply_edit) == Some(true)
}

/// Whether the client has [`OPEN_DIAGRAM`]. One that follows the analysis for its diagram has.
pub(super) fn diagram_command(client: &lsp::ClientCapabilities) -> bool {
    client.experimental.as_ref().is_some_and(|declared| {
        let commands = declared["commands"]["commands"].as_array();
        declared["pnmlAnalysis"] == true
            || commands.is_some_and(|commands| commands.contains(&OPEN_DIAGRAM.into()))
    })
}

pub(super) fn snippets(client: &lsp::ClientCapabilities) -> bool {
    let document = client.text_document.as_ref();
    let items =
        document.and_then(|document| document.completion.as_ref()?.completion_item.as_ref());
    items.and_then(|items| items.snippet_support) == Some(true)
}

pub(super) fn progress(client: &lsp::ClientCapabilities) -> bool {
    let window = client.window.as_ref();
    window.and_then(|window| window.work_done_progress) == Some(true)
}

pub(super) fn lens_refresh(client: &lsp::ClientCapabilities) -> bool {
    let workspace = client.workspace.as_ref();
    workspace.and_then(|workspace| workspace.code_lens.as_ref()?.refresh_support) == Some(true)
}

/// Whether the server may ask the client to report changes on disk.
pub(super) fn file_watching(client: &lsp::ClientCapabilities) -> bool {
    let workspace = client.workspace.as_ref();
    workspace.and_then(|workspace| workspace.did_change_watched_files?.dynamic_registration)
        == Some(true)
}
