//! Hover, editing help and the witness player, over the protocol.

use serde_json::{Value, json};

use super::{CASINO, pnml};
use crate::hover;
use crate::support::lsp::{Client, URI, covered, position};

fn opened(text: &str) -> Client {
    let mut client = Client::start();
    client.open(URI, text);
    client
}

#[test]
fn hover_gives_the_values_that_reach_a_place_and_the_end() {
    let (mut client, text) = (Client::start(), pnml(CASINO));
    let place = hover(&mut client, &text, "<place id=\"p\"");
    assert!(
        place.contains("    1 <= age <= 120\nand tier != \"banned\"\n"),
        "{place}"
    );
    let net = hover(&mut client, &text, "<net");
    assert!(
        net.contains("**Values that a case can end with**") && net.contains("21 <= age"),
        "{net}"
    );
}

#[test]
fn an_error_is_at_its_characters_also_after_entities() {
    let text = pnml(&CASINO.replace("tier ==", "teir =="));
    let mut client = opened(&text);
    assert_eq!(
        covered(
            &text,
            &client.diagnostic(URI, "guard-unknown-name")["range"]
        ),
        "teir"
    );
    client.replace(URI, "teir ==", "tier == &lt;");
    let found = client.diagnostic(URI, "guard-syntax");
    assert_eq!(covered(client.text(URI), &found["range"]), "&lt;");
}

#[test]
fn the_verdict_follows_an_edit_of_a_guard() {
    let mut client = opened(&pnml(CASINO));
    client.diagnostic(URI, "data-stuck");
    client.replace(URI, "age > 20", "age >= 18");
    client.replace(URI, "age &lt; 18 || tier == &quot;gold&quot;", "age &lt; 0");
    client.diagnostic(URI, "data-dead-transition");
}

#[test]
fn completion_offers_the_forms_of_the_dialect() {
    let labels = |sketch: &str, after: &str| {
        let text = pnml(sketch);
        let at = text.find(after).unwrap() + after.len();
        let list = opened(&text).request_at("textDocument/completion", URI, at, json!({}));
        let items = list["items"]
            .as_array()
            .or(list.as_array())
            .cloned()
            .unwrap_or_default();
        let label = |item: &Value| item["label"].as_str().unwrap().to_owned();
        items.iter().map(label).collect::<Vec<String>>().join(" ")
    };
    assert_eq!(labels(CASINO, "18 || ti"), "age age' tier tier' true false");
    assert_eq!(labels(CASINO, "&quot;go"), "");
    assert_eq!(
        labels("var a: Real\nt: i -> o if a_w > 0", "a_w > "),
        "a_r a_w true false"
    );
}

#[test]
fn a_rename_reaches_every_use_and_refuses_a_clash() {
    let sketch = format!(
        "{}\nproperty adult: ensures age > 0",
        CASINO.replace("age > 20", "age_r > 20")
    );
    let listed = "><readVariable> age </readVariable></transition>";
    let text = pnml(&sketch).replace("20\"/>", &format!("20\"{listed}"));
    let (mut client, at) = (opened(&text), text.find("age'").unwrap());
    for name in ["tier", "1st", "not", "age_r x"] {
        let params =
            json!({"textDocument": {"uri": URI}, "position": position(&text, at), "newName": name});
        assert!(
            client.try_request("textDocument/rename", params)["error"].is_object(),
            "{name}"
        );
    }
    let edit = client.request_at("textDocument/rename", URI, at, json!({"newName": "years"}));
    client.apply(URI, &edit);
    assert_eq!(
        client.text(URI),
        text.replace("age", "years").replace("pyears", "page")
    );
}

#[test]
fn the_witness_replays_with_its_values() {
    let mut client = opened(&pnml(CASINO));
    client.diagnostic(URI, "data-stuck");
    let witness = client.request(
        "pnml/witness",
        json!({"uri": URI, "net": 0, "version": client.files[URI].1, "fault": 0}),
    );
    assert_eq!(
        witness["variables"][0],
        json!({"name": "age", "value": "0"})
    );
    assert_eq!(
        witness["firings"][0]["variables"][0],
        json!({"name": "age", "value": "18"})
    );
    assert_eq!(witness["culprits"], json!(["p"]));
}
