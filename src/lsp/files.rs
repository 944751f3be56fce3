//! The text of an open file, kept in step with the client's.

use std::sync::Arc;

use tower_lsp_server::ls_types::{TextDocumentContentChangeEvent, TextDocumentItem, Uri};

use super::from_proto;
use crate::snapshot::{Options, Snapshot};
use crate::xml::{Columns, Lines, Span};

/// Each incremental edit moves the text after it, so for more than these one parse is cheaper.
const MOST_INCREMENTAL_EDITS: usize = 16;

/// One version of a file. Cloning it is cheap, but while a clone lives an edit must copy the tree.
#[derive(Debug, Clone)]
pub(super) struct OpenFile {
    pub(super) uri: Uri,
    pub(super) version: i32,
    pub(super) snapshot: Arc<Snapshot>,
    pub(super) lines: Lines,
}

impl OpenFile {
    pub(super) fn new(item: TextDocumentItem, columns: Columns, options: Options) -> Self {
        let lines = Lines::new(&item.text, columns);
        Self {
            uri: item.uri,
            version: item.version,
            lines,
            snapshot: Arc::new(Snapshot::new(item.text, options)),
        }
    }

    pub(super) fn blank(uri: Uri, version: i32) -> Self {
        let item = TextDocumentItem::new(uri, "pnml".to_owned(), version, String::new());
        Self::new(item, Columns::default(), Options::default())
    }

    pub(super) fn change(
        &mut self,
        version: i32,
        changes: &[TextDocumentContentChangeEvent],
        columns: Columns,
    ) {
        self.version = version;
        let mut edits: Vec<(Span, &str)> = Vec::new();
        for change in changes {
            match change.range {
                Some(range) => {
                    let span = from_proto::span(&self.lines, range);
                    self.lines.edit(span, &change.text);
                    edits.push((span, &change.text));
                }
                None => self.lines = Lines::new(&change.text, columns),
            }
        }
        let snapshot = Arc::make_mut(&mut self.snapshot);
        if edits.len() == changes.len() && edits.len() <= MOST_INCREMENTAL_EDITS {
            snapshot.edit(edits);
        } else {
            snapshot.replace(self.lines.text());
        }
    }
}
