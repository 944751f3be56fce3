//! Hover, over the protocol.

use expect_test::expect;
use serde_json::json;

use crate::support::example;
use crate::support::lsp::{Client, URI, covered};
use crate::{net, single};

fn opened(text: &str) -> Client {
    let mut client = Client::start();
    client.open(URI, text);
    client
}

/// What is shown at the last character of some text, without its blank lines.
fn hover(client: &mut Client, text: &str) -> String {
    let at = client.text(URI).find(text).unwrap() + text.len() - 1;
    let found = client.request_at("textDocument/hover", URI, at, json!({}));
    found["contents"]["value"]
        .as_str()
        .unwrap_or_default()
        .replace("\n\n", "\n")
}

fn insurance() -> Client {
    let mut client = opened(&example("insurance-claim.pnml"));
    client.diagnostic(URI, "property-fails");
    client
}

#[test]
fn on_a_transition() {
    expect![[r#"
        **transition** `processing_OK`
        Takes from `c9: (Claim, Answer, Checked)`
        Puts on `c6: Claim`
        **Transformer**
        ```text
        c9((x, _), _, v) -> c6(x, v) if v != ERR
        ```
        **600 pairs**
        ```text
        c9((x, 1..10), YES | NO | TO, y) -> c6(x, y)   for x in A | B, y in 1..10
        ```
        **Does not accept**
        ```text
        c9((A | B, 1..10), YES | NO | TO, ERR)
        ```
        **Reduces into**
        ```text
        register ; send_questionnaire ; evaluate
          ; (process_questionnaire | time_out)
          ; (no_processing ; archive | processing_required ; process_complaint
            ; check_processing
            ; (processing_NOK ; process_complaint ; check_processing)*
            ; processing_OK ; archive)
        ```"#]]
    .assert_eq(&hover(&mut insurance(), "id=\"processing_OK"));
}

#[test]
fn on_a_place_wherever_it_is_named() {
    let mut client = insurance();
    let shown = hover(&mut client, "id=\"c9");
    expect![[r#"
        **place** `c9`
        Color `(Claim, Answer, Checked)`, which is `((A | B, 1..10), YES | NO | TO, 1..10 | ERR)`
        **Cluster** (free choice): `c9`, taken by `processing_NOK` and `processing_OK`
        **84 values can reach it**
        ```text
        c9((A, x), YES | NO | TO, x)              for x in 4..10
        c9((A | B, 4..10), YES | NO | TO, ERR)
        c9((B, 4..5), YES | NO | TO, 2)
        c9((B, 6..7), YES | NO | TO, 3)
        c9((B, 8..9), YES | NO | TO, 4)
        c9((B, 10), YES | NO | TO, 5)
        ```"#]]
    .assert_eq(&shown);
    assert_eq!(
        [
            hover(&mut client, "-> c9"),
            hover(&mut client, "source=\"c9")
        ],
        [shown.clone(), shown]
    );
    let at = client.text(URI).find("c9\"").unwrap();
    let found = client.request_at("textDocument/hover", URI, at, json!({}));
    assert_eq!(covered(client.text(URI), &found["range"]), "c9");
}

#[test]
fn on_the_net_and_its_declarations() {
    let mut client = insurance();
    expect![[r#"
        **net** `insurance-claim`: **sound**
        - free choice, cyclic, 11 places, 12 transitions
        - decided by 13 reduction steps
        - k-sound for every k, so generalized sound too
        - 2 merges, 1 iteration and 10 shortcuts leave 2 places and 1 transition
        Data: **sound**
        **Summary: 20 pairs**
        ```text
        i(A, x)    -> o(A, x)   for x in 1..10
        i(B, x)    -> o(B, x)   for x in 1..3
        i(B, 4..5) -> o(B, 2)
        i(B, 6..7) -> o(B, 3)
        i(B, 8..9) -> o(B, 4)
        i(B, 10)   -> o(B, 5)
        ```
        Property `never_overpaid` holds.
        Property `fair_to_a` holds.
        Property `fair_to_b` fails for the runs `i(B, 4) -> o(B, 2)` and `i(B, 3) -> o(B, 3)`.
        **Behavior**
        - Bounded: **yes**
        - Reachable markings: **12**
        - Free of deadlocks: **no**. With a token on `o`, nothing can fire. That is a proper end, and no fault.
        - Live: **no**. With a token on `o`, `register` can never fire again.
        - Dead transitions: **none**
        - Reversible: **no**. With tokens on `c1` and `c2`, no run leads back to the start.
        **Soundness**
        - Easy sound: **yes**
        - Weakly sound: **yes**
        - Relaxed sound: **yes**
        **Structure**
        - Free choice: **yes**
        - S-coverable: **yes**
        - Well-structured: **no**. PT-handle: paths that are alternatives at `c5` are joined by `no_processing`."#]]
    .assert_eq(&hover(&mut client, "<net"));
    assert_eq!(
        hover(&mut client, "color Claim"),
        "```text\ncolor Claim = (A | B, 1..10)\n```"
    );
    assert_eq!(
        hover(&mut client, "fair_to_a"),
        "Property `fair_to_a` holds."
    );
    assert_eq!(hover(&mut client, "<page"), "");
}

#[test]
fn a_net_without_colors_shows_the_term() {
    let places = ["i", "p", "q", "o"].map(|id| (id, ""));
    let transitions = [
        ("process", "i", "p", ""),
        ("check", "p", "q", ""),
        ("redo", "q", "p", ""),
        ("accept", "p", "o", ""),
    ];
    let shown = hover(&mut opened(&net("", &places, &transitions)), "id=\"redo");
    assert!(
        shown.ends_with("```text\nprocess ; (check ; redo)* ; accept\n```"),
        "{shown}"
    );
}

#[test]
fn of_a_long_term_the_part_around_the_transition_is_shown() {
    let ids = |prefix: &str| {
        (0..=500)
            .map(|at| format!("{prefix}{at}"))
            .collect::<Vec<_>>()
    };
    let (places, transitions) = (ids("p"), ids("t"));
    let chain: Vec<_> = (0..500)
        .map(|at| (&*transitions[at], &*places[at], &*places[at + 1], ""))
        .collect();
    let text = net(
        "",
        &places.iter().map(|id| (&**id, "")).collect::<Vec<_>>(),
        &chain,
    );
    let shown = hover(&mut opened(&text), "id=\"t250");
    assert!(
        shown.contains("a longer term") && shown.contains("t250 ; t251") && shown.len() < 600,
        "{shown}"
    );
}

#[test]
fn a_composed_transformer_shows_its_term_and_its_pairs() {
    let declarations = "place p: 0..9\ntransition begin: i -> p {\n i(n) -> p(n)\n}\ntransition up: p -> p {\n p(n) -> p(n + 4) if 6 > n\n}\n\
                        transition stop: p -> o {\n p(n) -> o(n) if n > 6\n}";
    let mut client = opened(&single(
        declarations,
        ["0..9", "0..9"],
        "= begin ; up* ; stop",
    ));
    client.diagnostic(URI, "data-stuck");
    expect![[r#"
        **transition** `t`
        Takes from `i: 0..9`
        Puts on `o: 0..9`
        **Transformer**
        ```text
        = begin ; up* ; stop
        ```
        **8 pairs**
        ```text
        i(x) -> o(x + 8)   for x in 0..1
        i(x) -> o(x + 4)   for x in 3..5
        i(x) -> o(x)       for x in 7..9
        ```
        **Does not accept**
        ```text
        i(2)
        i(6)
        ```
        It is the only transition: the net is fully reduced."#]]
    .assert_eq(&hover(&mut client, "id=\"t"));
    assert_eq!(
        hover(&mut client, "; up"),
        "```text\ntransition up: p -> p {\n  p(n) -> p(n + 4) if 6 > n\n}\n```"
    );
}

#[test]
fn names_stay_text() {
    let name = "<name><text>`` [x](http://localhost) *y* &lt;b></text></name>";
    let text = single("", ["Bool", "Bool"], "// ```\n-> o(true)").replace(
        "<transition id=\"t\">",
        &format!("<transition id=\"t\">{name}"),
    );
    let shown = hover(&mut opened(&text), "id=\"t");
    assert!(
        shown.starts_with("**transition** `t`, named ``` `` [x](http://localhost) *y* <b> ```\n"),
        "{shown}"
    );
    assert!(
        shown.contains("````text\n// ```\n-> o(true)\n````"),
        "{shown}"
    );
}

#[test]
fn hover_answers_while_the_data_is_out_of_reach() {
    let text = single(
        "",
        ["(0..4294967295, 0..4294967295)", "0..4294967295"],
        "i(a, b) -> o(a * b) if a * a % 4 == 3",
    );
    let mut client = Client::with(json!({}), json!({"data": {"maxNodes": 4_000_000_000u64}}));
    client.open(URI, &text);
    let [transition, net] = ["id=\"t", "<net"].map(|at| hover(&mut client, at));
    assert!(
        transition.contains("o(a * b)")
            && transition.contains("*What it maps to what: not computed yet.*"),
        "{transition}"
    );
    assert!(
        net.starts_with("**net** `net`: **sound**") && net.contains("Data: *still being checked*"),
        "{net}"
    );
    // An edit cancels that analysis.
    client.replace(URI, "a * b) if a * a % 4 == 3", "a + b)");
    client.diagnostic(URI, "data-stuck");
}

#[test]
fn other_transitions_keep_their_tables_beside_an_error() {
    let mut client = insurance();
    client.replace(URI, "-> c5(TO)", "-> c5(");
    assert!(hover(&mut client, "id=\"time_out").contains("has an error"));
    assert!(hover(&mut client, "id=\"archive").contains("**20 pairs**"));
}
