//! Hovers.

use tower_lsp_server::jsonrpc::Result;
use tower_lsp_server::ls_types as lsp;

use crate::ide::hover::hover;
use crate::lsp::session::Session;
use crate::lsp::{from_proto, to_proto};

pub(in crate::lsp) async fn at(
    session: &Session,
    params: lsp::HoverParams,
) -> Result<Option<lsp::Hover>> {
    let at = params.text_document_position_params;
    let answer = session.answer(&at.text_document.uri, move |file, cancel| {
        let offset = from_proto::offset(&file.lines, at.position);
        let found = hover(&file.snapshot, offset, cancel)?;
        Ok(found.map(|found| to_proto::hover(&file.lines, found)))
    });
    answer.await
}
