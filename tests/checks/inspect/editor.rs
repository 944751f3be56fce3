//! The same facts in the editor: on the net's hover, and by `pnml/inspect`.

use serde_json::{Value, json};

use super::marked;
use crate::support::lsp::{Client, URI};
use crate::support::net::Net;
use crate::support::shapes::hard_to_search;
use crate::support::{example, project_file};

fn opened(text: &str) -> Client {
    let mut client = Client::with(json!({}), json!({"search": {"maxStates": 5000}}));
    client.open(URI, text);
    client
}

fn params(client: &Client) -> Value {
    json!({"uri": URI, "version": client.files[URI].1, "net": 0})
}

fn fact(client: &mut Client, property: &str) -> Value {
    let answer = client.request("pnml/inspect", params(client));
    let schema = std::fs::read(project_file("schemas/protocol.schema.json")).unwrap();
    let schema = jsonschema::validator_for(&serde_json::from_slice(&schema).unwrap()).unwrap();
    schema
        .validate(&json!({"pnml/inspect result": answer}))
        .unwrap();
    let mut facts = answer["facts"].as_array().unwrap().iter();
    facts
        .find(|fact| fact["property"] == property)
        .unwrap()
        .clone()
}

fn hover(client: &mut Client) -> String {
    let offset = client.text(URI).find("<net id=\"").unwrap() + "<net id=\"".len();
    let hover = client.request_at("textDocument/hover", URI, offset, json!({}));
    hover["contents"]["value"].as_str().unwrap().to_owned()
}

#[test]
fn evidence_has_a_run_to_play_or_paths_to_highlight() {
    let mut client = opened(&example("choice-then-join.pnml"));
    let deadlock = fact(&mut client, "deadlockFree");
    assert_eq!(
        (&deadlock["holds"], &deadlock["value"]),
        (&json!(false), &json!("no"))
    );
    let run = &deadlock["evidence"][0]["run"];
    assert_eq!(run["firings"][0]["transition"], "left");
    assert_eq!(run["culprits"], json!(["p"]));
    assert_eq!(
        fact(&mut client, "wellStructured")["evidence"][0]["paths"],
        json!([["i", "left", "p", "join"], ["i", "right", "q", "join"]])
    );
}

#[test]
fn the_facts_follow_an_edit_of_the_tokens() {
    let net = Net::sketch("go: here -> there; back: there -> here");
    let mut client = opened(&marked(&net, &[("here", 1)]));
    assert!(hover(&mut client).contains("- Reachable markings: **2**\n"));
    assert_eq!(fact(&mut client, "live")["holds"], true);
    let old = params(&client);
    client.replace(URI, "<text>1</text>", "<text>4</text>");
    assert!(hover(&mut client).contains("- Reachable markings: **5**\n"));
    assert_eq!(fact(&mut client, "markings")["value"], "5");
    assert_eq!(
        client.try_request("pnml/inspect", old)["error"]["code"],
        -32801
    );
    client.replace(URI, "target=\"go\"", "target=\"nowhere\"");
    assert_eq!(
        client.try_request("pnml/inspect", params(&client))["error"]["code"],
        -32803
    );
}

#[test]
fn a_hover_says_why_and_where_to_find_more() {
    let text = hover(&mut opened(&example("choice-then-join.pnml")));
    assert!(text.contains("- Free of deadlocks: **no**. With a token on `p`, nothing can fire."));
    assert!(!text.contains("pnml-lsp inspect"));
    let text = hover(&mut opened(&hard_to_search(30).to_pnml()));
    assert!(
        text.contains("`pnml-lsp inspect`") && !text.contains("Bounded"),
        "{text}"
    );
}
