//! What the editor shows between the user's text: inlay hints and code lenses.

use tower_lsp_server::jsonrpc::Result;
use tower_lsp_server::ls_types as lsp;

use crate::ide::editing::code_lens::{Lens, lenses};
use crate::ide::editing::inlay_hints::{Hint, hints};
use crate::lsp::session::Session;
use crate::lsp::{from_proto, support, to_proto};

pub(in crate::lsp) async fn inlay_hints(
    session: &Session,
    params: lsp::InlayHintParams,
) -> Result<Option<Vec<lsp::InlayHint>>> {
    let answer = session.answer(&params.text_document.uri, move |file, _| {
        let hint = |hint: Hint| lsp::InlayHint {
            position: to_proto::position(&file.lines, hint.offset),
            label: hint.label.into(),
            kind: None,
            text_edits: None,
            tooltip: None,
            padding_left: Some(true),
            padding_right: None,
            data: None,
        };
        Ok(Some(
            hints(&file.snapshot, from_proto::span(&file.lines, params.range))
                .into_iter()
                .map(hint)
                .collect(),
        ))
    });
    answer.await
}

pub(in crate::lsp) async fn code_lenses(
    session: &Session,
    params: lsp::CodeLensParams,
) -> Result<Option<Vec<lsp::CodeLens>>> {
    let has_diagram = support::diagram_command(&session.capabilities());
    let answer = session.answer(&params.text_document.uri, move |file, cancel| {
        let lens = |(net, lens): (usize, Lens)| {
            let command = if has_diagram {
                let arguments = vec![file.uri.as_str().into(), net.into()];
                lsp::Command::new(
                    lens.title,
                    support::OPEN_DIAGRAM.to_owned(),
                    Some(arguments),
                )
            } else {
                // Only a command can give a lens its title. One without a name does nothing.
                lsp::Command::new(lens.title, String::new(), None)
            };
            lsp::CodeLens {
                range: to_proto::range(&file.lines, lens.span),
                command: Some(command),
                data: None,
            }
        };
        Ok(Some(
            lenses(&file.snapshot, cancel)?
                .into_iter()
                .enumerate()
                .map(lens)
                .collect(),
        ))
    });
    answer.await
}
