//! The `pnml/play` request.

use schemars::JsonSchema;
use serde::Deserialize;
use tower_lsp_server::jsonrpc::Result;
use tower_lsp_server::ls_types::Uri;

use super::refusal;
use crate::ide::game::{self, GamePosition};
use crate::ide::playback::Step;
use crate::lsp::server::Server;
use crate::lsp::session::REQUEST_FAILED;

/// The `pnml/play` request.
#[derive(Debug, Deserialize, JsonSchema)]
pub(super) struct PlayParams {
    #[schemars(with = "String")]
    uri: Uri,
    /// That of the diagram.
    version: i32,
    net: usize,
    /// The whole run, from the start.
    steps: Vec<Step>,
    /// A seed. With it, open values of the last step are chosen at random. If there are none to
    /// choose, one more step is made at random.
    random: Option<u32>,
}

impl Server {
    pub(super) async fn play(&self, params: PlayParams) -> Result<GamePosition> {
        let about = (&params.uri, Some(params.version), params.net);
        let answer = self.about_net(about, move |_, view, cancel| {
            let position = game::play(view, &params.steps, params.random.map(u64::from), cancel)?;
            let unread = "This net cannot be played, since a part of it could not be read.";
            Ok(position.ok_or_else(|| refusal(REQUEST_FAILED, unread)))
        });
        answer.await
    }
}
