//! Format Document.

use tower_lsp_server::jsonrpc::Result;
use tower_lsp_server::ls_types as lsp;

use crate::lsp::session::Session;
use crate::lsp::to_proto;
use crate::pnml::format::{WIDEST_INDENT, format};
use crate::xml::TextEdit;

/// A broken file gets no edits and no error: editors ask on each save, and its diagnostics say why.
pub(in crate::lsp) async fn document(
    session: &Session,
    params: lsp::DocumentFormattingParams,
) -> Result<Option<Vec<lsp::TextEdit>>> {
    let indent = match params.options.insert_spaces {
        true => " ".repeat((params.options.tab_size as usize).clamp(1, WIDEST_INDENT)),
        false => "\t".to_owned(),
    };
    let answer = session.answer(&params.text_document.uri, move |file, _| {
        let convert =
            |edit: TextEdit| lsp::TextEdit::new(to_proto::range(&file.lines, edit.span), edit.text);
        let edits = format(file.snapshot.tree(), Some(&indent)).ok();
        Ok(edits.map(|edits| edits.into_iter().map(convert).collect()))
    });
    answer.await
}
