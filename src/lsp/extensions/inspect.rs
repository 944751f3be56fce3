//! The `pnml/inspect` request.

use schemars::JsonSchema;
use serde::Deserialize;
use tower_lsp_server::jsonrpc::Result;
use tower_lsp_server::ls_types::Uri;

use super::refusal;
use crate::ide::inspect::panel::{self, Inspection};
use crate::lsp::server::Server;
use crate::lsp::session::REQUEST_FAILED;

/// The `pnml/inspect` request.
#[derive(Debug, Deserialize, JsonSchema)]
pub(super) struct InspectParams {
    #[schemars(with = "String")]
    uri: Uri,
    /// That of the diagram.
    version: i32,
    net: usize,
}

impl Server {
    pub(super) async fn inspect(&self, params: InspectParams) -> Result<Inspection> {
        let net = (&params.uri, Some(params.version), params.net);
        let answer = self.about_net(net, |_, view, cancel| {
            let unread = "This net cannot be described, since a part of it could not be read.";
            Ok(panel::inspection(view, cancel)?.ok_or_else(|| refusal(REQUEST_FAILED, unread)))
        });
        answer.await
    }
}
