//! A client that drives the built server over standard input and output.

use std::collections::{HashMap, VecDeque};
use std::io::{BufRead, BufReader, Read, Write};
use std::path::Path;
use std::process::{Child, ChildStdin, Command, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::{Duration, Instant};

use serde_json::{Value, json};

/// Only so that a hang ends the test. No test is about how long something takes.
const GIVE_UP: Duration = Duration::from_secs(120);

pub const URI: &str = "file:///nets/net.pnml";

/// The URI of an absolute Unix path, with all but the unreserved characters escaped.
pub fn file_uri(path: &Path) -> String {
    let escape = |byte: u8| match byte.is_ascii_alphanumeric() || b"/-._~".contains(&byte) {
        true => char::from(byte).to_string(),
        false => format!("%{byte:02X}"),
    };
    let path: String = path.to_str().unwrap().bytes().map(escape).collect();
    format!("file://{path}")
}

/// The position of a byte offset, in UTF-16 code units. Lines end in LF or CRLF.
pub fn position(text: &str, offset: usize) -> Value {
    let line_start = text[..offset].rfind('\n').map_or(0, |newline| newline + 1);
    let character = text[line_start..offset].encode_utf16().count();
    json!({"line": text[..offset].matches('\n').count(), "character": character})
}

pub fn range(text: &str, start: usize, end: usize) -> Value {
    json!({"start": position(text, start), "end": position(text, end)})
}

pub fn offset(text: &str, position: &Value) -> usize {
    let line: usize = text
        .split_inclusive('\n')
        .take(position["line"].as_u64().unwrap() as usize)
        .map(str::len)
        .sum();
    let (mut at, mut units) = (line, position["character"].as_u64().unwrap() as usize);
    while units > 0 {
        let character = text[at..].chars().next().unwrap();
        (at, units) = (at + character.len_utf8(), units - character.len_utf16());
    }
    at
}

/// The text that an LSP range covers.
pub fn covered<'t>(text: &'t str, range: &Value) -> &'t str {
    &text[offset(text, &range["start"])..offset(text, &range["end"])]
}

/// What nearly every editor declares: Markdown, related information and action literals.
fn basic_capabilities() -> Value {
    json!({"textDocument": {
        "hover": {"contentFormat": ["markdown", "plaintext"]},
        "publishDiagnostics": {"relatedInformation": true},
        "codeAction": {
            "codeActionLiteralSupport": {"codeActionKind": {"valueSet": ["quickfix"]}},
            "isPreferredSupport": true,
        },
    }})
}

fn add_missing(value: &mut Value, defaults: &Value) {
    if value.is_null() {
        *value = defaults.clone();
    } else if let Some(defaults) = defaults.as_object() {
        for (name, default) in defaults {
            add_missing(&mut value[name], default);
        }
    }
}

pub struct Client {
    pub child: Child,
    input: Option<ChildStdin>,
    incoming: Receiver<Value>,
    /// Messages that came while another was waited for.
    pub backlog: VecDeque<Value>,
    next_id: u64,
    /// The result of `initialize`.
    pub server: Value,
    /// The answer to `workspace/configuration`.
    pub configuration: Value,
    /// The text and the version of each open file.
    pub files: HashMap<String, (String, i64)>,
}

impl Client {
    /// A basic client, with no pause between an edit and its analysis.
    pub fn start() -> Self {
        Self::with(json!({}), json!({"check": {"delay": 0}}))
    }

    /// A client with these capabilities, and the basic ones.
    pub fn with(capabilities: Value, settings: Value) -> Self {
        Self::of(Command::new(super::BINARY), capabilities, settings)
    }

    pub fn of(command: Command, mut capabilities: Value, settings: Value) -> Self {
        add_missing(&mut capabilities, &basic_capabilities());
        let params = json!({"capabilities": capabilities, "initializationOptions": settings});
        Self::connect(command, params)
    }

    /// A client that sends exactly these parameters in `initialize`.
    pub fn exactly(params: Value) -> Self {
        Self::connect(Command::new(super::BINARY), params)
    }

    fn connect(mut command: Command, params: Value) -> Self {
        let mut child = command
            .args(["serve", "--stdio"])
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let mut output = BufReader::new(child.stdout.take().unwrap());
        let (sender, incoming) = channel();
        std::thread::spawn(move || {
            let mut length = 0;
            loop {
                let mut header = String::new();
                if output.read_line(&mut header).unwrap_or(0) == 0 {
                    return;
                } else if let Some(value) = header.strip_prefix("Content-Length:") {
                    length = value.trim().parse().unwrap();
                } else if header == "\r\n" {
                    let mut body = vec![0; length];
                    if output.read_exact(&mut body).is_err()
                        || sender.send(serde_json::from_slice(&body).unwrap()).is_err()
                    {
                        return;
                    }
                }
            }
        });
        let (input, backlog, files) = (child.stdin.take(), VecDeque::new(), HashMap::new());
        let mut client = Self {
            child,
            input,
            incoming,
            backlog,
            next_id: 0,
            server: Value::Null,
            configuration: Value::Null,
            files,
        };
        client.server = client.request("initialize", params);
        client.notify("initialized", json!({}));
        client
    }

    /// A message as it goes over the wire.
    pub fn frame(mut message: Value) -> String {
        message["jsonrpc"] = json!("2.0");
        if message.get("params").is_some_and(Value::is_null) {
            message.as_object_mut().unwrap().remove("params");
        }
        let body = message.to_string();
        format!("Content-Length: {}\r\n\r\n{body}", body.len())
    }

    pub fn send_frame(&mut self, frame: impl AsRef<[u8]>) {
        self.input
            .as_mut()
            .unwrap()
            .write_all(frame.as_ref())
            .unwrap();
    }

    fn send(&mut self, message: Value) {
        self.send_frame(Self::frame(message));
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send(json!({"method": method, "params": params}));
    }

    /// The first wanted message that has not been taken yet. The server's requests are answered.
    pub fn wait_for(&mut self, is_wanted: impl Fn(&Value) -> bool) -> Value {
        if let Some(index) = self.backlog.iter().position(&is_wanted) {
            return self.backlog.remove(index).unwrap();
        }
        loop {
            let message = self
                .incoming
                .recv_timeout(GIVE_UP)
                .expect("the server answers");
            if message.get("id").is_some() && message.get("method").is_some() {
                let result = if message["method"] == "workspace/configuration" {
                    json!([self.configuration])
                } else {
                    Value::Null
                };
                self.send(json!({"id": message["id"], "result": result}));
            }
            if is_wanted(&message) {
                return message;
            }
            self.backlog.push_back(message);
        }
    }

    /// The next message that has not been taken yet, if one comes in time.
    pub fn message_before(&mut self, deadline: Instant) -> Option<Value> {
        let receive = || {
            let left = deadline.checked_duration_since(Instant::now())?;
            self.incoming.recv_timeout(left).ok()
        };
        self.backlog.pop_front().or_else(receive)
    }

    /// The whole response, which may hold an error.
    pub fn try_request(&mut self, method: &str, params: Value) -> Value {
        self.next_id += 1;
        let id = self.next_id;
        self.send(json!({"id": id, "method": method, "params": params}));
        self.wait_for(|message| message["id"] == id && message.get("method").is_none())
    }

    pub fn request(&mut self, method: &str, params: Value) -> Value {
        let mut response = self.try_request(method, params);
        assert!(response.get("error").is_none(), "{method}: {response}");
        response["result"].take()
    }

    /// A request about a byte offset of a file. `more` adds to its parameters.
    pub fn request_at(&mut self, method: &str, uri: &str, offset: usize, mut more: Value) -> Value {
        more["textDocument"] = json!({"uri": uri});
        more["position"] = position(self.text(uri), offset);
        self.request(method, more)
    }

    pub fn text(&self, uri: &str) -> &str {
        &self.files[uri].0
    }

    pub fn open(&mut self, uri: &str, text: &str) {
        self.backlog
            .retain(|message| message["params"]["uri"] != uri);
        self.files.insert(uri.to_owned(), (text.to_owned(), 1));
        self.notify(
            "textDocument/didOpen",
            json!({"textDocument": {"uri": uri, "languageId": "pnml", "version": 1, "text": text}}),
        );
    }

    /// Sends content changes as they are. The caller keeps `files` in step.
    pub fn send_changes(&mut self, uri: &str, changes: Value) {
        let version = &mut self.files.get_mut(uri).unwrap().1;
        *version += 1;
        let params =
            json!({"textDocument": {"uri": uri, "version": *version}, "contentChanges": changes});
        self.notify("textDocument/didChange", params);
    }

    /// Replaces a range of bytes by an incremental edit.
    pub fn edit(&mut self, uri: &str, bytes: std::ops::Range<usize>, replacement: &str) {
        let range = range(self.text(uri), bytes.start, bytes.end);
        self.files
            .get_mut(uri)
            .unwrap()
            .0
            .replace_range(bytes, replacement);
        self.send_changes(uri, json!([{"range": range, "text": replacement}]));
    }

    /// Replaces the first occurrence of some text by an incremental edit.
    pub fn replace(&mut self, uri: &str, old: &str, new: &str) {
        let start = self
            .text(uri)
            .find(old)
            .unwrap_or_else(|| panic!("the text has no {old}"));
        self.edit(uri, start..start + old.len(), new);
    }

    /// Applies a `WorkspaceEdit` of one file as an editor does: as one change.
    pub fn apply(&mut self, uri: &str, edit: &Value) {
        let edits = edit["changes"][uri]
            .as_array()
            .or(edit["documentChanges"][0]["edits"].as_array())
            .unwrap();
        let text = &mut self.files.get_mut(uri).unwrap().0;
        let bytes = |edit: &Value| {
            offset(text, &edit["range"]["start"])..offset(text, &edit["range"]["end"])
        };
        let mut edits: Vec<_> = edits.iter().map(|edit| (bytes(edit), edit)).collect();
        edits.sort_by_key(|(bytes, _)| bytes.start);
        assert!(
            edits
                .windows(2)
                .all(|pair| pair[0].0.end <= pair[1].0.start),
            "edits overlap: {edit}"
        );
        let mut changes = Vec::new();
        for (bytes, edit) in edits.into_iter().rev() {
            text.replace_range(bytes, edit["newText"].as_str().unwrap());
            changes.push(json!({"range": edit["range"], "text": edit["newText"]}));
        }
        self.send_changes(uri, json!(changes));
    }

    pub fn save(&mut self, uri: &str) {
        self.notify(
            "textDocument/didSave",
            json!({"textDocument": {"uri": uri}}),
        );
    }

    pub fn close(&mut self, uri: &str) {
        self.files.remove(uri);
        self.notify(
            "textDocument/didClose",
            json!({"textDocument": {"uri": uri}}),
        );
    }

    /// The next diagnostics for the file's present version. After a slow analysis more may follow.
    pub fn diagnostics(&mut self, uri: &str) -> Vec<Value> {
        self.diagnostics_until(uri, |_| true)
    }

    /// The next diagnostics for the file's present version that are as wanted.
    pub fn diagnostics_until(
        &mut self,
        uri: &str,
        is_wanted: impl Fn(&[Value]) -> bool,
    ) -> Vec<Value> {
        let version = self.files[uri].1;
        let message = self.wait_for(|message| {
            let params = &message["params"];
            message["method"] == "textDocument/publishDiagnostics"
                && params["uri"] == uri
                && params["version"] == version
                && is_wanted(params["diagnostics"].as_array().unwrap())
        });
        message["params"]["diagnostics"].as_array().unwrap().clone()
    }

    /// Waits for diagnostics with this code, and gives the first of them.
    pub fn diagnostic(&mut self, uri: &str, code: &str) -> Value {
        let all = self.diagnostics_until(uri, |all| all.iter().any(|found| found["code"] == code));
        all.into_iter().find(|found| found["code"] == code).unwrap()
    }

    pub fn close_input(&mut self) {
        self.input = None;
    }

    /// Waits for the process to end.
    pub fn exit_code(&mut self) -> i32 {
        while self.incoming.recv_timeout(GIVE_UP).is_ok() {}
        (0..GIVE_UP.as_millis())
            .find_map(|_| {
                std::thread::sleep(Duration::from_millis(1));
                self.child.try_wait().unwrap()?.code()
            })
            .expect("the server ends")
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        _ = self.child.kill();
        _ = self.child.wait();
    }
}
