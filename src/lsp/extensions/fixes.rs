//! The `pnml/fixes` request.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use tower_lsp_server::jsonrpc::Result;
use tower_lsp_server::ls_types::{Uri, WorkspaceEdit};

use super::refusal;
use super::types::Drawing;
use crate::ide::diagram::{self, Changes};
use crate::lsp::server::Server;
use crate::lsp::session::REQUEST_FAILED;
use crate::lsp::to_proto;
use crate::lsp::transport::STRAY_BYTE;

/// The `pnml/fixes` request.
#[derive(Debug, Deserialize, JsonSchema)]
pub(super) struct FixesParams {
    #[schemars(with = "String")]
    uri: Uri,
    /// That of the diagram.
    version: i32,
    net: usize,
    /// An index into the diagram's faults.
    fault: usize,
    /// The page that the previews are for. The default is the first.
    #[serde(default)]
    page: String,
}

#[derive(Debug, Serialize, JsonSchema)]
struct Fix {
    /// That of the code action. Plain text, with names in backticks.
    title: String,
    /// An LSP `WorkspaceEdit`, for the client to apply.
    #[schemars(with = "serde_json::Map<String, serde_json::Value>")]
    edit: WorkspaceEdit,
    /// The arcs that come or go, their ends, and the nodes that come, go or change. Its ranges mean
    /// nothing.
    drawing: Drawing,
    #[serde(flatten)]
    changes: Changes,
}

/// The answer to `pnml/fixes`.
#[derive(Debug, Serialize, JsonSchema)]
pub(super) struct Fixes {
    /// The best one first. Empty if none was found.
    fixes: Vec<Fix>,
}

impl Server {
    pub(super) async fn fixes(&self, params: FixesParams) -> Result<Fixes> {
        let client = self.session.capabilities();
        let about = (&params.uri, Some(params.version), params.net);
        let answer = self.about_net(about, move |file, _, cancel| {
            let page = (params.net, params.page.as_str());
            let Some(mut found) = diagram::fixes(&file.snapshot, page, params.fault, cancel)?
            else {
                return Ok(Err(refusal(REQUEST_FAILED, "The net has no such fault.")));
            };
            // Such an edit would write our stand-in for a byte in place of the byte itself.
            found.retain(|fix| fix.edits.iter().all(|edit| !edit.text.contains(STRAY_BYTE)));
            let fixes = found.into_iter().map(|fix| Fix {
                title: fix.title,
                edit: to_proto::workspace_edit(file, fix.edits, &client),
                drawing: Drawing::new(&file.lines, fix.preview.drawing),
                changes: fix.preview.changes,
            });
            Ok(Ok(Fixes {
                fixes: fixes.collect(),
            }))
        });
        answer.await
    }
}
