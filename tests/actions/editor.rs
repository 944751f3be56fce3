//! An editor with one open file, as the tests of code actions use it.

use serde_json::{Value, json};

use crate::support::lsp::{self, Client, URI};
use crate::support::net::Net;

pub const RULES: [&str; 3] = [
    "quickfix.pnml.merge",
    "quickfix.pnml.iteration",
    "quickfix.pnml.shortcut",
];
pub const REDUCE: &str = "quickfix.pnml.reduce";
pub const REPAIR: &str = "quickfix.pnml.repair";

pub struct Editor {
    pub client: Client,
    pub cursor: usize,
}

pub fn title(action: &Value) -> &str {
    action["title"].as_str().unwrap()
}

pub fn is_enabled(action: &Value) -> bool {
    action.get("disabled").is_none()
}

/// The file of a sketch, with the cursor on the node that has this id.
pub fn sketch_at(sketch: &str, id: &str) -> String {
    with_cursor_on(&Net::sketch(sketch).to_pnml(), id)
}

pub fn with_cursor_on(text: &str, id: &str) -> String {
    replaced(text, &format!(" id=\"{id}\""), &format!(" id=\"$0{id}\""))
}

pub fn replaced(text: &str, old: &str, new: &str) -> String {
    assert!(text.contains(old), "the text has no {old}");
    text.replacen(old, new, 1)
}

/// Where each element with one of these names starts.
pub fn offsets_of(text: &str, names: &[&str]) -> Vec<usize> {
    let tags = names.iter().map(|name| format!("<{name} "));
    tags.flat_map(|tag| {
        text.match_indices(&tag)
            .map(|(at, _)| at + 1)
            .collect::<Vec<_>>()
    })
    .collect()
}

impl Editor {
    /// One that announces all that VS Code does.
    pub fn start() -> Self {
        Self::with(json!({
            "textDocument": {"codeAction": {"disabledSupport": true, "resolveSupport": {"properties": ["edit"]}}},
            "workspace": {"workspaceEdit": {"documentChanges": true}},
        }))
    }

    pub fn with(capabilities: Value) -> Self {
        Self {
            client: Client::with(capabilities, json!({"check": {"delay": 0}})),
            cursor: 0,
        }
    }

    pub fn on(fixture: &str) -> Self {
        let mut editor = Self::start();
        editor.open(fixture);
        editor
    }

    /// `$0` marks the cursor.
    pub fn open(&mut self, fixture: &str) {
        if self.client.files.contains_key(URI) {
            self.client.close(URI);
            // The answer comes after all that was said about the old text.
            self.client.request(
                "textDocument/hover",
                json!({"textDocument": {"uri": URI}, "position": lsp::position("", 0)}),
            );
            self.client.backlog.clear();
        }
        self.cursor = fixture.find("$0").unwrap_or(0);
        self.client.open(URI, &fixture.replacen("$0", "", 1));
    }

    pub fn text(&self) -> &str {
        self.client.text(URI)
    }

    /// Of all kinds if `only` is empty.
    pub fn actions_at(&mut self, offset: usize, only: &[&str]) -> Vec<Value> {
        let context = json!({"diagnostics": [], "only": (!only.is_empty()).then_some(only)});
        let range = lsp::range(self.text(), offset, offset);
        let params = json!({"textDocument": {"uri": URI}, "range": range, "context": context});
        let mut actions: Vec<Value> =
            serde_json::from_value(self.client.request("textDocument/codeAction", params)).unwrap();
        // Refinements have their tests with the other edits.
        actions.retain(|action| action["kind"] != "refactor.pnml.refine");
        actions
    }

    pub fn actions(&mut self, only: &[&str]) -> Vec<Value> {
        self.actions_at(self.cursor, only)
    }

    /// One action a line, as a menu shows them.
    pub fn menu(&mut self, only: &[&str]) -> String {
        let line = |action: &Value| match action["disabled"]["reason"].as_str() {
            Some(reason) => format!("{} -- {reason}\n", title(action)),
            None => format!("{}\n", title(action)),
        };
        self.actions(only).iter().map(line).collect()
    }

    pub fn apply(&mut self, action: &Value) -> &str {
        let resolved = match action.get("edit") {
            Some(_) => action.clone(),
            None => self.client.request("codeAction/resolve", action.clone()),
        };
        self.client.apply(URI, &resolved["edit"]);
        self.text()
    }

    /// Applies the first action at the cursor whose title holds these words.
    pub fn choose(&mut self, words: &str) -> &str {
        let actions = self.actions(&[]);
        let action = actions
            .iter()
            .find(|action| title(action).contains(words) && is_enabled(action));
        self.apply(action.unwrap_or_else(|| panic!("no action has {words:?}: {actions:#?}")))
    }

    /// Where the soundness faults of a net that is known to be unsound are shown.
    pub fn faults(&mut self) -> Vec<usize> {
        let is_error = |diagnostic: &Value| diagnostic["severity"] == 1;
        let diagnostics = self
            .client
            .diagnostics_until(URI, |all| all.iter().any(is_error));
        let errors = diagnostics.iter().filter(|diagnostic| is_error(diagnostic));
        errors
            .map(|error| lsp::offset(self.text(), &error["range"]["start"]))
            .collect()
    }
}
