//! The requests and notifications beyond LSP. docs/reference/protocol.md describes them.

mod edit;
mod fixes;
mod inspect;
mod play;
mod types;

use tokio::task::spawn_blocking;
use tower_lsp_server::LspServiceBuilder;
use tower_lsp_server::jsonrpc::{Error, ErrorCode, Result};
use tower_lsp_server::ls_types::Uri;
use tower_lsp_server::ls_types::notification::Notification;

use self::types::{
    AnalysisParams, Anchor, Diagram, DiagramParams, Drawing, NetStatus, ReductionParams,
    ReductionStep, RelationParams, Summary, SummaryParams, WitnessParams,
};
use super::files::OpenFile;
use super::server::Server;
use super::session::{REQUEST_FAILED, Session};
use crate::base::cancel::{Cancel, Cancellable};
use crate::ide::diagram;
use crate::ide::playback;
use crate::snapshot::NetView;

pub(super) fn register(builder: LspServiceBuilder<Server>) -> LspServiceBuilder<Server> {
    builder
        .custom_method("pnml/diagram", Server::diagram)
        .custom_method("pnml/witness", Server::witness)
        .custom_method("pnml/fixes", Server::fixes)
        .custom_method("pnml/play", Server::play)
        .custom_method("pnml/reduction", Server::reduction)
        .custom_method("pnml/relation", Server::relation)
        .custom_method("pnml/inspect", Server::inspect)
        .custom_method("pnml/summary", Server::summary)
        .custom_method("pnml/edit", Server::edit_net)
        .custom_method("pnml/copy", Server::copy_nodes)
}

/// What the work on a request gives, unless it is cancelled.
type Answer<T> = Cancellable<Result<T>>;

enum Analysis {}

impl Notification for Analysis {
    type Params = serde_json::Value;
    const METHOD: &'static str = "pnml/analysis";
}

fn wants_analyses(session: &Session) -> bool {
    session
        .capabilities()
        .experimental
        .as_ref()
        .is_some_and(|wishes| wishes["pnmlAnalysis"] == true)
}

/// Takes back the verdicts of a file that the server had to drop.
pub(super) async fn on_lost(session: &Session, uri: Uri, version: i32) {
    if wants_analyses(session) {
        let params = AnalysisParams {
            uri,
            version,
            nets: Vec::new(),
        };
        session
            .client
            .send_notification::<Analysis>(serde_json::json!(params))
            .await;
    }
}

/// Called on the protocol thread each time a file's diagnostics have gone out.
pub(super) async fn on_published(session: &Session, file: OpenFile) {
    if !wants_analyses(session) {
        return;
    }
    let (uri, version) = (file.uri.clone(), file.version);
    let Ok(nets) = spawn_blocking(move || statuses(&file)).await else {
        return;
    };
    if session.file(&uri).is_some_and(|now| now.version == version) {
        session
            .client
            .send_notification::<Analysis>(serde_json::json!(AnalysisParams { uri, version, nets }))
            .await;
    }
}

fn statuses(file: &OpenFile) -> Vec<NetStatus> {
    file.snapshot
        .nets()
        .map(|view| NetStatus::new(&file.lines, diagram::status(view)))
        .collect()
}

fn refusal(code: ErrorCode, message: impl Into<String>) -> Error {
    Error {
        message: message.into().into(),
        ..Error::new(code)
    }
}

fn not_open() -> Error {
    refusal(REQUEST_FAILED, "The file is not open in the server.")
}

impl Server {
    /// Answers from one net of a file, which must still have `version` if that is given.
    async fn about_net<T: Send + 'static>(
        &self,
        (uri, version, net): (&Uri, Option<i32>, usize),
        work: impl FnOnce(&OpenFile, NetView<'_>, &Cancel) -> Answer<T> + Send + 'static,
    ) -> Result<T> {
        let answer = self.session.answer(uri, move |file, cancel| {
            if version.is_some_and(|version| version != file.version) {
                return Ok(Some(Err(refusal(
                    ErrorCode::ContentModified,
                    "The file has changed since it was drawn.",
                ))));
            }
            match file.snapshot.nets().nth(net) {
                Some(view) => work(file, view, cancel).map(Some),
                None => Ok(Some(Err(refusal(
                    REQUEST_FAILED,
                    "The file has no such net.",
                )))),
            }
        });
        answer.await?.ok_or_else(not_open)?
    }

    async fn diagram(&self, params: DiagramParams) -> Result<Diagram> {
        let answer = self.session.answer(&params.uri, move |file, _| {
            let around = params.around.into_iter().map(|anchor| match anchor {
                Anchor::Nodes(ids) => diagram::Anchor::Nodes(ids),
                Anchor::Position(position) => diagram::Anchor::Offset(file.lines.offset(position)),
                Anchor::Fault(index) => diagram::Anchor::Fault(index),
            });
            // Before the faults, so that a verdict never comes without them while an analysis ends.
            let nets = statuses(file);
            let net = params.net.min(nets.len().saturating_sub(1));
            let drawn = file.snapshot.nets().nth(net).map(|view| {
                let faults = diagram::faults(view);
                (
                    diagram::drawing(
                        view,
                        &faults,
                        &around.collect::<Vec<_>>(),
                        params.max_nodes,
                        params.page.as_deref(),
                    ),
                    faults,
                )
            });
            let ((drawing, overview), faults) = drawn.unwrap_or_default();
            Ok(Some(Diagram {
                version: file.version,
                nets,
                net,
                drawing: Drawing::new(&file.lines, drawing),
                faults,
                overview,
            }))
        });
        answer.await?.ok_or_else(not_open)
    }

    async fn witness(&self, params: WitnessParams) -> Result<playback::Witness> {
        let answer = self.about_net(
            (&params.uri, Some(params.version), params.net),
            move |_, view, cancel| {
                let witness = playback::witness(view, params.fault, params.run, cancel)?;
                Ok(witness.map_err(|why| refusal(REQUEST_FAILED, why)))
            },
        );
        answer.await
    }

    async fn reduction(&self, params: ReductionParams) -> Result<ReductionStep> {
        let answer = self.about_net(
            (&params.uri, Some(params.version), params.net),
            move |file, view, cancel| {
                let Some(mut step) =
                    playback::reduction_step(view, params.step, params.max_nodes, cancel)?
                else {
                    return Ok(Err(refusal(
                        REQUEST_FAILED,
                        "The rules need a workflow net that was read whole.",
                    )));
                };
                Ok(Ok(ReductionStep {
                    drawing: Drawing::new(&file.lines, std::mem::take(&mut step.drawing)),
                    step,
                }))
            },
        );
        answer.await
    }

    async fn relation(&self, params: RelationParams) -> Result<playback::Relation> {
        let about = (&params.uri, Some(params.version), params.net);
        let answer = self.about_net(about, move |_, view, cancel| {
            let relation = playback::relation(view, params.step, &params.transition, cancel)?;
            let missing = "The net has no such transition at that step.";
            Ok(relation.ok_or_else(|| refusal(REQUEST_FAILED, missing)))
        });
        answer.await
    }

    async fn summary(&self, params: SummaryParams) -> Result<Summary> {
        let answer = self.about_net((&params.uri, None, params.net), move |_, view, cancel| {
            Ok(diagram::summary(view, params.input.as_deref(), cancel)?
                .map(|text| Summary { text })
                .map_err(|why| refusal(REQUEST_FAILED, why)))
        });
        answer.await
    }
}

#[cfg(test)]
mod tests {
    use serde_json::Value;

    use crate::lsp::settings::Settings;

    /// VS Code sends its manifest's defaults, so those are what its users get.
    #[test]
    fn the_extension_has_the_default_settings_of_the_server() {
        let manifest = std::fs::read(concat!(
            env!("CARGO_MANIFEST_DIR"),
            "/vscode-extension/package.json"
        ))
        .unwrap();
        let manifest: Value = serde_json::from_slice(&manifest).unwrap();
        let settings = manifest["contributes"]["configuration"]["properties"]
            .as_object()
            .unwrap();
        let defaults = settings
            .iter()
            .map(|(name, setting)| (name.clone(), setting["default"].clone()))
            .collect();
        assert_eq!(
            Settings::read(&Value::Object(defaults)),
            (Settings::default(), Vec::new())
        );
    }
}
