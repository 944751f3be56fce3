//! Every kind of request, at random positions of broken documents. `PNML_THOROUGH` multiplies the
//! seeds.

use std::collections::BTreeSet;

use fastrand::Rng;
use serde_json::{Value, json};

use crate::annotations::unpacked;
use crate::damage::{documents, random_edit, somewhere};
use crate::editor::{items, rich_capabilities};
use crate::support::generate::seeds;
use crate::support::lsp::{Client, URI, position};

const AT_A_POSITION: [&str; 9] = [
    "textDocument/hover",
    "textDocument/completion",
    "textDocument/onTypeFormatting",
    "textDocument/definition",
    "textDocument/references",
    "textDocument/documentHighlight",
    "textDocument/prepareRename",
    "textDocument/rename",
    "textDocument/codeAction",
];
const ABOUT_THE_FILE: [&str; 13] = [
    "textDocument/documentSymbol",
    "textDocument/foldingRange",
    "textDocument/semanticTokens/full",
    "textDocument/semanticTokens/range",
    "textDocument/inlayHint",
    "textDocument/codeLens",
    "textDocument/formatting",
    "pnml/diagram",
    "pnml/witness",
    "pnml/fixes",
    "pnml/play",
    "pnml/reduction",
    "pnml/summary",
];

/// The codes with which the server declines a request. A panic gives another.
const REFUSALS: [i64; 2] = [-32803, -32801];

struct Run {
    client: Client,
    rng: Rng,
    seed: u64,
    /// The methods that have given an answer with something in it.
    answered: BTreeSet<&'static str>,
    /// To be resolved again once the text has changed under it.
    earlier_action: Option<Value>,
}

impl Drop for Run {
    fn drop(&mut self) {
        if std::thread::panicking() {
            eprintln!("seed {}, text {:?}", self.seed, self.client.text(URI));
        }
    }
}

fn key(position: &Value) -> (u64, u64) {
    (
        position["line"].as_u64().unwrap(),
        position["character"].as_u64().unwrap(),
    )
}

/// Each range in the value runs forwards, and each position is between two characters of a line.
fn assert_within(lines: &[&str], value: &Value) {
    if value["line"].is_u64() && value["character"].is_u64() {
        let (line, character) = key(value);
        let units: Vec<u16> = lines[line as usize]
            .trim_end_matches('\r')
            .encode_utf16()
            .collect();
        assert!(
            units
                .get(..character as usize)
                .is_some_and(|before| String::from_utf16(before).is_ok()),
            "{value}"
        );
    } else if value["start"]["line"].is_u64() {
        assert!(key(&value["start"]) <= key(&value["end"]), "{value}");
    }
    if let Some(focus) = value.get("selectionRange") {
        assert!(
            holds(&value["range"], &focus["start"]) && holds(&value["range"], &focus["end"]),
            "{value}"
        );
    }
    // An action's `data` is the server's own business, and repeats what it was asked.
    let fields = value
        .as_object()
        .into_iter()
        .flatten()
        .filter(|(name, _)| *name != "data")
        .map(|(_, field)| field);
    items(value)
        .iter()
        .chain(fields)
        .for_each(|inner| assert_within(lines, inner));
}

fn holds(range: &Value, position: &Value) -> bool {
    (key(&range["start"])..=key(&range["end"])).contains(&key(position))
}

impl Run {
    fn assert_within_text(&self, value: &Value) {
        assert_within(
            &self.client.text(URI).split('\n').collect::<Vec<_>>(),
            value,
        );
    }

    fn ask(&mut self, method: &'static str, params: &Value) -> Value {
        let mut response = self.client.try_request(method, params.clone());
        let is_failure = response["error"]["code"]
            .as_i64()
            .is_some_and(|code| !REFUSALS.contains(&code));
        assert!(!is_failure, "{method} {params}: {response}");
        let result = response["result"].take();
        self.assert_within_text(&result);
        if !result.is_null() && result != json!([]) && result["data"] != json!([]) {
            self.answered.insert(method);
        }
        result
    }

    fn position(&mut self) -> Value {
        let text = self.client.text(URI);
        position(text, somewhere(&mut self.rng, text))
    }

    /// Perhaps inside a character, or past the end of its line or of the file.
    fn wild_position(&mut self) -> Value {
        let (line, character) = key(&self.position());
        let mut beyond = |number: u64| {
            self.rng
                .choice([number, number, number + 1, number + 500, i32::MAX as u64])
        };
        json!({"line": beyond(line), "character": beyond(character)})
    }

    /// One object serves all requests, since each ignores the fields of the others.
    fn params(&mut self, at: &Value) -> Value {
        let mut ends = [
            at.clone(),
            if self.rng.bool() {
                at.clone()
            } else {
                self.wild_position()
            },
        ];
        ends.sort_by_key(key);
        let anchors = [
            json!({"position": at}),
            json!({"nodes": ["😀", "t"]}),
            json!({"fault": self.rng.usize(..3)}),
        ];
        json!({
            "uri": URI,
            "version": self.client.files[URI].1,
            "net": self.rng.choice([0, 0, 0, 0, 0, 1]),
            "fault": self.rng.choice([0, 0, 0, 1, 99]),
            "step": self.rng.choice([0, 1, 2, 5, 9999]),
            "steps": [],
            "random": self.seed as u32,
            "maxNodes": self.rng.choice([0, 1, 4, 500]),
            "around": [self.rng.choice(anchors)],
            "textDocument": {"uri": URI},
            "position": at,
            "range": {"start": ends[0], "end": ends[1]},
            "context": {"includeDeclaration": true, "diagnostics": [], "triggerKind": 1},
            "newName": self.rng.choice(["fresh", "Fresh", "😀 <`", "", "i"]),
            "ch": "/",
            "options": {"tabSize": 2, "insertSpaces": true},
        })
    }

    /// Gives the edits that were offered.
    fn ask_at_a_position(&mut self) -> Vec<Value> {
        let is_wild = self.rng.u8(..5) == 0;
        let at = if is_wild {
            self.wild_position()
        } else {
            self.position()
        };
        let params = self.params(&at);
        let [_, completions, .., renaming, actions] =
            AT_A_POSITION.map(|method| self.ask(method, &params));
        for range in items(&completions["items"])
            .iter()
            .map(|item| &item["textEdit"]["range"])
        {
            assert!(
                range["start"]["line"] == range["end"]["line"] && (is_wild || holds(range, &at)),
                "{at}: {range}"
            );
        }
        let mut edits = vec![renaming];
        for action in items(&actions)
            .iter()
            .filter(|action| action.get("disabled").is_none())
        {
            let is_lazy = action.get("edit").is_none();
            let mut resolved = if is_lazy {
                self.ask("codeAction/resolve", action)
            } else {
                action.clone()
            };
            edits.push(resolved["edit"].take());
            self.earlier_action = is_lazy.then(|| action.clone());
        }
        edits.retain(|edit| !edit.is_null());
        edits
    }

    fn ask_about_the_file(&mut self) {
        let at = self.position();
        let params = self.params(&at);
        let [_, _, tokens, ..] = ABOUT_THE_FILE.map(|method| self.ask(method, &params));
        let ranges: Vec<Value> = unpacked(&tokens)
            .into_iter()
            .map(|(range, ..)| range)
            .collect();
        assert!(
            ranges
                .windows(2)
                .all(|pair| key(&pair[0]["end"]) <= key(&pair[1]["start"])),
            "{tokens}"
        );
        self.assert_within_text(&ranges.into());
    }

    /// A panic in the analysis, or while the file is read, is told by a message.
    fn assert_no_failure_was_told(&mut self) {
        let diagnostics = self.client.diagnostics(URI).into();
        self.assert_within_text(&diagnostics);
        for message in self.client.backlog.drain(..).chain([diagnostics]) {
            assert!(message["method"] != "window/showMessage", "{message}");
            assert!(!message.to_string().contains("internal-error"), "{message}");
        }
    }

    /// Gives the edits that were offered.
    fn ask_everything(&mut self) -> Vec<Value> {
        // Half of the time, the requests race the analysis.
        let waits_first = self.rng.bool();
        if waits_first {
            self.assert_no_failure_was_told();
        }
        if let Some(action) = self.earlier_action.take() {
            self.ask("codeAction/resolve", &action);
        }
        self.ask_about_the_file();
        let edits = (0..4).flat_map(|_| self.ask_at_a_position()).collect();
        if !waits_first {
            self.assert_no_failure_was_told();
        }
        edits
    }

    fn break_further(&mut self, offered: Vec<Value>) {
        match self.rng.choice(offered) {
            Some(edit) if self.rng.u8(..3) == 0 => self.client.apply(URI, &edit),
            _ => {
                let (bytes, replacement) = random_edit(&mut self.rng, self.client.text(URI));
                self.client.edit(URI, bytes, &replacement);
            }
        }
    }
}

/// Runs `scenario` with each seed on each document. Gives the methods that were not always empty.
fn on_each_document(rounds: u64, scenario: impl Fn(&mut Run, &str)) -> BTreeSet<&'static str> {
    let mut answered = BTreeSet::new();
    for seed in seeds(rounds) {
        let capabilities = if seed % 2 == 0 {
            rich_capabilities()
        } else {
            json!({})
        };
        let client = Client::with(capabilities, json!({"check": {"delay": 0}}));
        let mut run = Run {
            client,
            rng: Rng::with_seed(seed),
            seed,
            answered: BTreeSet::new(),
            earlier_action: None,
        };
        documents().iter().for_each(|text| scenario(&mut run, text));
        answered.append(&mut run.answered);
    }
    answered
}

#[test]
fn truncated_documents_fail_no_request() {
    let answered = on_each_document(2, |run, text| {
        for _ in 0..4 {
            let end = somewhere(&mut run.rng, text);
            run.client.open(URI, &text[..end]);
            run.ask_everything();
            let params = run.params(&position(text, end));
            AT_A_POSITION
                .into_iter()
                .for_each(|method| drop(run.ask(method, &params)));
        }
    });
    assert!(
        answered.is_superset(
            &[
                "textDocument/onTypeFormatting",
                "textDocument/completion",
                "pnml/diagram"
            ]
            .into()
        )
    );
}

#[test]
fn randomly_edited_documents_fail_no_request() {
    let answered = on_each_document(2, |run, text| {
        run.client.open(URI, text);
        for _ in 0..5 {
            let offered = run.ask_everything();
            run.break_further(offered);
        }
        run.ask_everything();
    });
    // The end tag that follows a `</` is left to the truncated documents.
    for method in AT_A_POSITION
        .into_iter()
        .chain(ABOUT_THE_FILE)
        .chain(["codeAction/resolve"])
    {
        assert!(
            answered.contains(method) || method.ends_with("onTypeFormatting"),
            "{method} never had an answer"
        );
    }
}

#[test]
fn no_feature_that_the_server_announces_is_left_out() {
    let client = Client::with(rich_capabilities(), Value::Null);
    let announced = client.server["capabilities"].as_object().unwrap().keys();
    for feature in announced.filter_map(|capability| capability.strip_suffix("Provider")) {
        let name = feature
            .replace("documentOnType", "onType")
            .replace("documentFormatting", "formatting");
        assert!(
            AT_A_POSITION
                .iter()
                .chain(&ABOUT_THE_FILE)
                .any(|method| method.contains(&name)),
            "{feature}"
        );
    }
}
