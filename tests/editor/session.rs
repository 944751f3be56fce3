//! A server with one open file, whose every message is held against the schema.

use std::sync::LazyLock;

use jsonschema::Validator;
use serde_json::{Value, json};

use crate::support::lsp::{Client, URI};
use crate::support::project_file;

static SCHEMA: LazyLock<Validator> = LazyLock::new(|| {
    let text = std::fs::read_to_string(project_file("schemas/protocol.schema.json")).unwrap();
    jsonschema::validator_for(&serde_json::from_str(&text).unwrap()).unwrap()
});

fn valid(message: String, value: Value) -> Value {
    let named = json!({ &message: value });
    SCHEMA
        .validate(&named)
        .unwrap_or_else(|error| panic!("{message}: {error}"));
    value
}

pub struct Session(pub Client);

impl Session {
    pub fn with(settings: Value) -> Self {
        Self(Client::with(
            json!({"experimental": {"pnmlAnalysis": true}}),
            settings,
        ))
    }

    /// Returns once the file has been analyzed.
    pub fn on(text: &str) -> Self {
        let mut session = Self::with(json!({"check": {"delay": 0}}));
        session.reopen(text);
        session
    }

    pub fn reopen(&mut self, text: &str) -> Value {
        // An answer on the closed file comes after all that was still to be said about it.
        self.0.close(URI);
        self.0
            .try_request("pnml/summary", json!({"uri": URI, "net": 0}));
        self.0.open(URI, text);
        self.analysis(|net| {
            !net["verdict"].is_null()
                && (!net["data"].is_null() || net["errors"] != 0 || net["verdict"] == "invalid")
        })
    }

    /// The next notification for the present version in which all nets are as wanted.
    pub fn analysis(&mut self, is_wanted: impl Fn(&Value) -> bool) -> Value {
        let version = self.0.files[URI].1;
        let mut message = self.0.wait_for(|message| {
            let params = &message["params"];
            message["method"] == "pnml/analysis"
                && params["version"] == version
                && params["nets"].as_array().unwrap().iter().all(&is_wanted)
        });
        valid("pnml/analysis params".to_owned(), message["params"].take())
    }

    /// The whole response to a request on the file's first net and present version, unless
    /// `params` says otherwise.
    pub fn try_ask(&mut self, method: &str, params: Value) -> Value {
        let mut all = json!({"uri": URI, "net": 0, "version": self.0.files[URI].1, "maxNodes": 1000, "around": []});
        all.as_object_mut()
            .unwrap()
            .extend(params.as_object().unwrap().clone());
        self.0
            .try_request(method, valid(format!("{method} params"), all))
    }

    pub fn ask(&mut self, method: &str, params: Value) -> Value {
        let mut response = self.try_ask(method, params);
        assert!(response.get("error").is_none(), "{method}: {response}");
        valid(format!("{method} result"), response["result"].take())
    }

    pub fn diagram(&mut self) -> Value {
        self.ask("pnml/diagram", json!({}))
    }
}

pub fn items(array: &Value) -> &[Value] {
    array.as_array().unwrap()
}

/// One field of each item.
pub fn column(array: &Value, field: &str) -> Value {
    items(array)
        .iter()
        .map(|item| item[field].clone())
        .collect()
}

/// A net from paths such as `i A p B o`. Ids that begin with a capital are transitions.
pub fn net_of(paths: &[&str]) -> String {
    let (mut seen, mut text) = (
        std::collections::HashSet::new(),
        String::from("<pnml><net id=\"net\">\n"),
    );
    for (path, ids) in paths
        .iter()
        .map(|path| path.split(' ').collect::<Vec<_>>())
        .enumerate()
    {
        for id in ids.iter().filter(|id| seen.insert(**id)) {
            let kind = if id.starts_with(char::is_uppercase) {
                "transition"
            } else {
                "place"
            };
            text += &format!("<{kind} id=\"{id}\"/>\n");
        }
        for (at, pair) in ids.windows(2).enumerate() {
            text += &format!(
                "<arc id=\"arc-{path}-{at}\" source=\"{}\" target=\"{}\"/>\n",
                pair[0], pair[1]
            );
        }
    }
    text + "</net></pnml>\n"
}
