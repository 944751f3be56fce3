//! Decides what becomes of one message from the client.

use serde::Deserialize;
use serde_json::{Value, json};
use tower_lsp_server::jsonrpc::{Error, Id, Request, Response};
use tower_lsp_server::ls_types as lsp;

use super::aliases::Aliases;
use super::{pruning, unicode};

pub(super) struct Checked {
    /// A body that the library can decode.
    pub(super) for_server: Option<Vec<u8>>,
    /// What the client is told about a message that could not be read.
    pub(super) for_client: Vec<Value>,
}

impl Checked {
    fn pass(body: impl Into<Vec<u8>>) -> Self {
        Self {
            for_server: Some(body.into()),
            for_client: Vec::new(),
        }
    }

    fn refuse(id: Id, error: Error) -> Self {
        Self {
            for_server: None,
            for_client: vec![json!(Response::from_error(id, error))],
        }
    }
}

pub(super) fn check(body: Vec<u8>, aliases: &mut Aliases) -> Checked {
    if let Ok(message) = serde_json::from_slice(&body) {
        return check_json(message, body, aliases);
    }
    let body = unicode::make_valid(&body);
    match serde_json::from_str(&body) {
        Ok(message) => check_json(message, body.into(), aliases),
        Err(error) => {
            let mut checked = Checked::refuse(Id::Null, Error::parse_error());
            if body.contains("didChange") || body.contains("didOpen") {
                checked.for_client.push(lost_text("a file", &error));
            }
            checked
        }
    }
}

fn check_json(mut message: Value, body: Vec<u8>, aliases: &mut Aliases) -> Checked {
    let id = Id::deserialize(&message["id"]).unwrap_or_default();
    if message.get("method").is_none() && id != Id::Null {
        return match Response::deserialize(&message) {
            Ok(_) => Checked::pass(body),
            // The task that waits for this answer must still get one.
            Err(_) => {
                Checked::pass(json!(Response::from_error(id, Error::parse_error())).to_string())
            }
        };
    }
    let mut params = message.get_mut("params").map(Value::take);
    let request = Request::deserialize(&message).ok();
    let Some(request) = request.filter(|request| !request.method().is_empty()) else {
        return Checked::refuse(id, Error::invalid_request());
    };
    let has_alias = params
        .as_mut()
        .is_some_and(|params| aliases.introduce(params));
    let is_adapted = adapt(request.method(), &mut params);
    if let Some(refused) = check_text(request.method(), params.as_ref().unwrap_or_default()) {
        return refused;
    }
    if !is_adapted && !has_alias {
        return Checked::pass(body);
    }
    message["params"] = params.unwrap_or_default();
    Checked::pass(message.to_string())
}

/// Removes the parts that the server does not need and the library might fail on. Returns whether
/// the parameters may have changed.
fn adapt(method: &str, params: &mut Option<Value>) -> bool {
    match method {
        "initialize" => *params = Some(pruning::readable(params.take().unwrap_or_default())),
        "initialized" => *params = Some(json!({})),
        "shutdown" | "exit" => *params = None,
        "workspace/didChangeConfiguration" => {
            let settings = params.as_ref().and_then(|params| params.get("settings"));
            *params = Some(json!({"settings": settings}));
        }
        // These may be diagnostics of other servers.
        "textDocument/codeAction" => {
            let context = params.as_mut().and_then(|params| params.get_mut("context"));
            if let Some(Value::Object(context)) = context {
                context.insert("diagnostics".to_owned(), json!([]));
            }
        }
        _ => return false,
    }
    true
}

/// After a lost change, our text would differ from the client's, and our edits would damage the
/// file. So the file is closed instead. `None` if the message is fine.
fn check_text(method: &str, params: &Value) -> Option<Checked> {
    let error = match method {
        "textDocument/didOpen" => lsp::DidOpenTextDocumentParams::deserialize(params).err()?,
        "textDocument/didChange" => lsp::DidChangeTextDocumentParams::deserialize(params).err()?,
        _ => return None,
    };
    let uri = params["textDocument"]["uri"].as_str();
    let close = |uri| {
        let params = json!({"textDocument": {"uri": uri}});
        notification("textDocument/didClose", params).to_string()
    };
    Some(Checked {
        for_server: uri.map(close).map(String::into_bytes),
        for_client: vec![lost_text(uri.unwrap_or("a file"), &error)],
    })
}

fn lost_text(file: &str, error: &serde_json::Error) -> Value {
    let message = format!(
        "pnml-lsp could not read what the editor sent about {file}: {error}. \
         Close the file and open it again."
    );
    let params = json!({"type": lsp::MessageType::ERROR, "message": message});
    notification("window/showMessage", params)
}

fn notification(method: &'static str, params: Value) -> Value {
    json!(Request::build(method).params(params).finish())
}
