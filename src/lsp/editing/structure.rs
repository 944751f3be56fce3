//! The outline, and folding.

use tower_lsp_server::jsonrpc::Result;
use tower_lsp_server::ls_types as lsp;

use crate::ide::editing::folding::{Fold, folds};
use crate::ide::editing::outline::{Entry, Kind, outline};
use crate::lsp::files::OpenFile;
use crate::lsp::session::Session;
use crate::lsp::to_proto;
use crate::xml::Lines;

pub(in crate::lsp) async fn symbols(
    session: &Session,
    params: lsp::DocumentSymbolParams,
) -> Result<Option<lsp::DocumentSymbolResponse>> {
    let client = session.capabilities();
    let support = client
        .text_document
        .as_ref()
        .and_then(|document| document.document_symbol.as_ref());
    let is_nested =
        support.and_then(|support| support.hierarchical_document_symbol_support) == Some(true);
    let answer = session.answer(&params.text_document.uri, move |file, _| {
        let entries = outline(&file.snapshot);
        Ok(Some(if is_nested {
            nested(&file.lines, entries).into()
        } else {
            flat(file, &entries).into()
        }))
    });
    answer.await
}

/// A client that names no kinds knows only those up to `Array`.
fn symbol_kind(kind: Kind) -> lsp::SymbolKind {
    match kind {
        Kind::Net => lsp::SymbolKind::MODULE,
        Kind::Page => lsp::SymbolKind::NAMESPACE,
        Kind::Place => lsp::SymbolKind::FIELD,
        Kind::Transition => lsp::SymbolKind::FUNCTION,
        Kind::Arc => lsp::SymbolKind::INTERFACE,
        Kind::Color => lsp::SymbolKind::ENUM,
        Kind::Property => lsp::SymbolKind::PROPERTY,
    }
}

#[expect(deprecated, reason = "the field `deprecated` must be given")]
fn nested(lines: &Lines, entries: Vec<Entry>) -> Vec<lsp::DocumentSymbol> {
    // From the last entry to the first, so that each finds its children done.
    let mut children = vec![Vec::new(); entries.len()];
    let mut tops = Vec::new();
    for (index, entry) in entries.into_iter().enumerate().rev() {
        let mut own = std::mem::take(&mut children[index]);
        own.reverse();
        entry
            .parent
            .map_or(&mut tops, |parent| &mut children[parent])
            .push(lsp::DocumentSymbol {
                name: entry.name,
                detail: entry.detail,
                kind: symbol_kind(entry.kind),
                tags: None,
                deprecated: None,
                range: to_proto::range(lines, entry.span),
                selection_range: to_proto::range(lines, entry.focus),
                children: Some(own).filter(|own| !own.is_empty()),
            });
    }
    tops.reverse();
    tops
}

#[expect(deprecated, reason = "the field `deprecated` must be given")]
fn flat(file: &OpenFile, entries: &[Entry]) -> Vec<lsp::SymbolInformation> {
    let symbol = |entry: &Entry| lsp::SymbolInformation {
        name: entry.name.clone(),
        kind: symbol_kind(entry.kind),
        tags: None,
        deprecated: None,
        location: to_proto::location(file, entry.span),
        container_name: entry.parent.map(|parent| entries[parent].name.clone()),
    };
    entries.iter().map(symbol).collect()
}

pub(in crate::lsp) async fn folding(
    session: &Session,
    params: lsp::FoldingRangeParams,
) -> Result<Option<Vec<lsp::FoldingRange>>> {
    let client = session.capabilities();
    let support = client
        .text_document
        .as_ref()
        .and_then(|document| document.folding_range.clone())
        .unwrap_or_default();
    let answer = session.answer(&params.text_document.uri, move |file, _| {
        let whole_lines = support.line_folding_only == Some(true);
        let mut ranges: Vec<(usize, lsp::FoldingRange)> = folds(file.snapshot.tree())
            .iter()
            .filter_map(|fold| Some((fold.depth, folding_range(&file.lines, fold, whole_lines)?)))
            .collect();
        // A line has room for one handle, and a client with a limit is best served by the outer
        // ranges.
        ranges.dedup_by_key(|(_, range)| range.start_line);
        ranges.sort_by_key(|(depth, _)| *depth);
        ranges.truncate(
            support
                .range_limit
                .map_or(usize::MAX, |limit| limit as usize),
        );
        ranges.sort_by_key(|(_, range)| range.start_line);
        Ok(Some(ranges.into_iter().map(|(_, range)| range).collect()))
    });
    answer.await
}

fn folding_range(lines: &Lines, fold: &Fold, whole_lines: bool) -> Option<lsp::FoldingRange> {
    let lsp::Range { start, end } = to_proto::range(lines, fold.hidden);
    // The line of the end tag stays in sight: the next element may start on it.
    let end_line = end.line.saturating_sub(u32::from(whole_lines));
    (end_line > start.line).then(|| lsp::FoldingRange {
        start_line: start.line,
        start_character: (!whole_lines).then_some(start.character),
        end_line,
        end_character: (!whole_lines).then_some(end.character),
        kind: fold.is_comment.then_some(lsp::FoldingRangeKind::Comment),
        collapsed_text: None,
    })
}
