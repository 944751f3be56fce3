//! No message, however malformed, ends the server or makes it lose its place in a text.

use serde_json::{Value, json};

use crate::editor::{items, page};
use crate::support::lsp::{Client, URI, range};
use crate::support::net::Net;

fn framed(body: &[u8]) -> Vec<u8> {
    [
        format!("Content-Length: {}\r\n\r\n", body.len()).as_bytes(),
        body,
    ]
    .concat()
}

/// Opens the text, but sends these bytes in place of each `#`.
fn open_with(client: &mut Client, text: &str, bytes: &[u8]) {
    let item = json!({"uri": URI, "languageId": "pnml", "version": 1, "text": text});
    let params = json!({"textDocument": item});
    let body = json!({"jsonrpc": "2.0", "method": "textDocument/didOpen", "params": params});
    let body = body.to_string();
    let parts: Vec<&[u8]> = body.split('#').map(str::as_bytes).collect();
    client.send_frame(framed(&parts.join(bytes)));
    client.files.insert(URI.to_owned(), (text.to_owned(), 1));
}

fn assert_serves(client: &mut Client) {
    client.open(URI, &page(r#"<arc source="p" target="q"/>"#));
    client.diagnostic(URI, "unknown-node");
}

#[test]
fn half_a_pair_and_a_stray_byte_keep_their_width() {
    let line = r#"<place id="p"/><!-- # --><arc id="a" source="p" target="x"/>"#;
    let cases: [(&[u8], &str, usize); 6] = [
        (br"\ud83d", "utf-16", 1),
        (br"\ude00", "utf-8", 3),
        (b"\xfc", "utf-16", 1),
        (b"\xfc", "utf-8", 1),
        (b"\xe2\x82", "utf-16", 2),
        (b"\xed\xa0\xbd", "utf-16", 1),
    ];
    for (bytes, encoding, width) in cases {
        let capabilities = json!({"general": {"positionEncodings": [encoding]}});
        let mut client = Client::with(capabilities, Value::Null);
        open_with(&mut client, &page(line), bytes);
        let found = client.diagnostic(URI, "unknown-node");
        let column = line.find('x').unwrap() - 1 + width;
        assert_eq!(found["range"]["start"]["character"], column, "{bytes:?}");
    }
}

#[test]
fn no_action_writes_the_stand_in_for_a_stray_byte() {
    let text = Net::sketch("a: i -> p; b: p -> q END; c: q END -> o").to_pnml();
    let edits_with = |bytes: &[u8]| {
        let mut client = Client::start();
        open_with(&mut client, &text.replace("END", "x#y"), bytes);
        let at = client.text(URI).find("id=\"a\"").unwrap() + 4;
        let params = json!({"range": range(client.text(URI), at, at), "context": {}});
        let actions = client.request_at("textDocument/codeAction", URI, at, params);
        let edits = items(&actions).iter().map(|action| &action["edit"]);
        edits.map(Value::to_string).collect::<String>()
    };
    assert!(edits_with(b"-").contains("x-y"));
    let edits = edits_with(b"\xfc");
    assert!(
        !edits.contains(r"\u001a") && !edits.contains("&#"),
        "{edits}"
    );
}

#[test]
fn a_message_that_is_no_request_gets_an_error() {
    let mut client = Client::start();
    let deep = "[".repeat(100_000);
    for (body, id, code) in [
        ("", json!(null), -32700),
        (r#"{"jsonrpc": "2.0", "id": 7"#, json!(null), -32700),
        (&deep, json!(null), -32700),
        ("[]", json!(null), -32600),
        ("{}", json!(null), -32600),
        (r#"{"id": "a", "method": "shutdown"}"#, json!("a"), -32600),
        (
            r#"{"jsonrpc": "2.0", "id": "b", "method": 1}"#,
            json!("b"),
            -32600,
        ),
        (
            r#"{"jsonrpc": "2.0", "id": 0.5, "method": "a"}"#,
            json!(null),
            -32600,
        ),
    ] {
        client.send_frame(framed(body.as_bytes()));
        let answer = client.wait_for(|message| message.get("error").is_some());
        assert_eq!(
            (&answer["id"], &answer["error"]["code"]),
            (&id, &json!(code))
        );
    }
    assert_serves(&mut client);
}

#[test]
fn odd_headers_and_bytes_between_messages_are_skipped() {
    let mut client = Client::start();
    let body = r#"{"jsonrpc": "2.0", "id": "odd", "method": "unknown"}"#;
    let length = body.len();
    for headers in [
        format!("content-length:{length}\n\n"),
        format!("A: 1\r\nContent-Type: application/json\r\nContent-Length: {length}\r\n\r\n"),
        format!("\r\n\r\n\0}}Content-Length: {length}\r\n\r\n"),
    ] {
        client.send_frame([b"\xff", headers.as_bytes(), body.as_bytes()].concat());
        let answer = client.wait_for(|message| message["id"] == "odd");
        assert_eq!(answer["error"]["code"], -32601, "{headers}");
    }
}

#[test]
fn a_change_that_cannot_be_read_closes_the_file_and_says_so() {
    let mut client = Client::start();
    assert_serves(&mut client);
    let start = json!({"line": -1, "character": 0});
    client.send_changes(
        URI,
        json!([{"range": {"start": start, "end": start}, "text": "x"}]),
    );
    let told = client.wait_for(|message| message["method"] == "window/showMessage");
    assert!(told["params"]["message"].as_str().unwrap().contains(URI));
    client.wait_for(|message| message["params"]["diagnostics"] == json!([]));
    let outline = client.request_at("textDocument/documentSymbol", URI, 0, json!({}));
    assert_eq!(outline, Value::Null);
    assert_serves(&mut client);
}

#[test]
fn shutdown_and_exit_may_have_empty_parameters() {
    let mut client = Client::start();
    client.request("shutdown", json!({}));
    client.notify("exit", json!([]));
    assert_eq!(client.exit_code(), 0);
}
