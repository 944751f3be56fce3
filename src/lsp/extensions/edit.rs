//! The requests that change a net, or copy a part of it.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use tower_lsp_server::jsonrpc::{Error, Result};
use tower_lsp_server::ls_types::{Uri, WorkspaceEdit};

use super::refusal;
use crate::ide::diagram::sentence;
use crate::ide::edit::panel::TextProblem;
use crate::ide::edit::{self, Operation};
use crate::lsp::server::Server;
use crate::lsp::session::REQUEST_FAILED;
use crate::lsp::to_proto;

/// The `pnml/edit` request.
#[derive(Debug, Deserialize, JsonSchema)]
pub(super) struct EditParams {
    #[schemars(with = "String")]
    uri: Uri,
    /// That of the file. The edit is for this version alone.
    version: i32,
    net: usize,
    /// They are made in this order: all of them, or none.
    operations: Vec<Operation>,
}

/// The answer to `pnml/edit`.
#[derive(Debug, Serialize, JsonSchema)]
pub(super) struct EditResult {
    /// An LSP `WorkspaceEdit`, for the client to apply.
    #[schemars(with = "serde_json::Map<String, serde_json::Value>")]
    edit: WorkspaceEdit,
    /// For each operation, the ids of its new nodes and then of its new arcs.
    created: Vec<String>,
    /// Those of the last color, transformer, guard or declarations that the request sets.
    problems: Vec<TextProblem>,
}

/// The `pnml/copy` request.
#[derive(Debug, Deserialize, JsonSchema)]
pub(super) struct CopyParams {
    #[schemars(with = "String")]
    uri: Uri,
    /// That of the diagram.
    version: i32,
    net: usize,
    /// The nodes to copy. The arcs among them come along.
    ids: Vec<String>,
    page: Option<String>,
}

/// The answer to `pnml/copy`.
#[derive(Debug, Serialize, JsonSchema)]
pub(super) struct CopyResult {
    /// A PNML file, for the operation `paste`.
    text: String,
}

fn failed(reason: String) -> Error {
    refusal(REQUEST_FAILED, sentence(&reason))
}

impl Server {
    pub(super) async fn edit_net(&self, params: EditParams) -> Result<EditResult> {
        let client = self.session.capabilities();
        let about = (&params.uri, Some(params.version), params.net);
        let answer = self.about_net(about, move |file, view, cancel| {
            let outcome = edit::apply(&file.snapshot, view, params.operations, cancel)?;
            Ok(outcome.map_err(failed).map(|outcome| EditResult {
                edit: to_proto::workspace_edit(file, outcome.edits, &client),
                created: outcome.created,
                problems: outcome.problems,
            }))
        });
        answer.await
    }

    pub(super) async fn copy_nodes(&self, params: CopyParams) -> Result<CopyResult> {
        let about = (&params.uri, Some(params.version), params.net);
        let answer = self.about_net(about, move |_, view, _| {
            let text = edit::copy(view, &params.ids, params.page.as_deref());
            Ok(text.map(|text| CopyResult { text }).map_err(failed))
        });
        answer.await
    }
}
