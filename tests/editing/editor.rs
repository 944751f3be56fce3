//! An editor with one open file and a cursor in it.

use serde_json::{Value, json};

use crate::support::lsp::{Client, URI, offset, position};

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

/// A file of no particular tool, with this on its page. The body starts on line 2.
pub fn page(body: &str) -> String {
    format!("<pnml><net id=\"net\">\n<page id=\"page\">\n{body}\n</page>\n</net></pnml>\n")
}

/// Our `<toolspecific>` around one element of the notation.
pub fn notation(tag: &str, text: &str) -> String {
    format!("<toolspecific tool=\"pnml-lsp\" version=\"1\"><{tag}>{text}</{tag}></toolspecific>")
}

/// A net in which `t` leads from `i` to `o-1`, and `u` on to `z`. Each place has the color `N`.
pub fn colored(declarations: &str, transformer: &str) -> String {
    let color = notation("color", "N");
    page(&format!(
        r#"{}
<place id="i"><initialMarking><text>1</text></initialMarking>{color}</place>
<place id="o-1">{color}</place>
<place id="z">{color}</place>
<transition id="t">{}</transition>
<transition id="u"/>
<arc id="a1" source="i" target="t"/>
<arc id="a2" source="t" target="o-1"/>
<arc id="a3" source="o-1" target="u"/>
<arc id="a4" source="u" target="z"/>"#,
        notation("declarations", declarations),
        notation("transformer", transformer),
    ))
}

/// A net as WoPeD saves it, in which the transition `sub` has a page that repeats `i` and `o`.
pub const SUBPROCESS: &str = r#"<pnml><net id="noID">
<place id="i"/><place id="o"/>
<transition id="sub"><name><text>Handle claim</text></name></transition>
<arc id="a1" source="i" target="sub"/><arc id="a2" source="sub" target="o"/>
<page id="sub"><net>
<place id="i"/><place id="o"/><transition id="inner"/>
<arc id="a1" source="i" target="inner"/><arc id="a2" source="inner" target="o"/>
</net></page>
</net></pnml>"#;

/// The text with the cursor put in where `marked`, which holds a `$0`, first matches.
pub fn with_cursor(text: &str, marked: &str) -> String {
    let plain = marked.replace("$0", "");
    assert!(text.contains(&plain), "the text has no {plain}");
    text.replacen(&plain, marked, 1)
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
