//! An editor with one open file and a cursor in it.

use serde_json::{Value, json};

use crate::support::lsp::{Client, URI, offset, position};
pub(crate) use crate::texts::{SUBPROCESS, colored, notation, page, with_cursor};

pub struct Editor {
    pub client: Client,
    pub cursor: usize,
}

/// What an editor such as VS Code announces.
pub fn rich_capabilities() -> Value {
    json!({
        "experimental": {"pnmlAnalysis": true},
        "workspace": {"workspaceEdit": {"documentChanges": true}},
        "textDocument": {
            "completion": {"completionItem": {"snippetSupport": true}},
            "documentSymbol": {"hierarchicalDocumentSymbolSupport": true},
            "foldingRange": {"lineFoldingOnly": true},
            "rename": {"prepareSupport": true},
            "codeAction": {
                "codeActionLiteralSupport": {"codeActionKind": {"valueSet": ["quickfix"]}},
                "dataSupport": true,
                "disabledSupport": true,
                "resolveSupport": {"properties": ["edit"]},
            },
        },
    })
}

pub fn items(list: &Value) -> &[Value] {
    list.as_array().map_or(&[], Vec::as_slice)
}

impl Editor {
    pub fn new(fixture: &str) -> Self {
        Self::with(rich_capabilities(), fixture)
    }

    pub fn with(capabilities: Value, fixture: &str) -> Self {
        let mut editor = Self {
            client: Client::with(capabilities, json!({"check": {"delay": 0}})),
            cursor: 0,
        };
        editor.open(fixture);
        editor
    }

    pub fn open(&mut self, fixture: &str) {
        if self.client.files.contains_key(URI) {
            self.client.close(URI);
        }
        self.cursor = fixture.find("$0").unwrap_or(0);
        self.client.open(URI, &fixture.replacen("$0", "", 1));
    }

    pub fn text(&self) -> &str {
        self.client.text(URI)
    }

    /// The whole response to `textDocument/{method}` at the cursor. `more` adds to the parameters.
    pub fn try_ask(&mut self, method: &str, mut more: Value) -> Value {
        more["textDocument"] = json!({"uri": URI});
        more["position"] = position(self.text(), self.cursor);
        self.client
            .try_request(&format!("textDocument/{method}"), more)
    }

    pub fn ask(&mut self, method: &str, more: Value) -> Value {
        self.client
            .request_at(&format!("textDocument/{method}"), URI, self.cursor, more)
    }

    pub fn bytes(&self, range: &Value) -> std::ops::Range<usize> {
        offset(self.text(), &range["start"])..offset(self.text(), &range["end"])
    }

    /// The text after one `TextEdit`.
    pub fn edited(&self, edit: &Value) -> String {
        let mut text = self.text().to_owned();
        text.replace_range(
            self.bytes(&edit["range"]),
            edit["newText"].as_str().unwrap(),
        );
        text
    }
}
