//! The code actions that add to a net.

use expect_test::expect;
use serde_json::{Value, json};

use super::{NEW_NET, Session, changed_lines};
use crate::session::{items, net_of};
use crate::support::lsp::{URI, range};
use crate::support::{check_with, codes};

/// The title of each action of this kind at a text, and the file that it leaves.
fn outcomes(text: &str, at: &str, kind: &str) -> Vec<(String, String)> {
    let mut session = Session::with(json!({"ends": "auto", "check": {"delay": 0}}));
    session.reopen(text);
    let offset = text.find(at).unwrap();
    let params = json!({"textDocument": {"uri": URI}, "range": range(text, offset, offset), "context": {"diagnostics": [], "only": [kind]}});
    let actions = session.0.request("textDocument/codeAction", params);
    let outcome = |action: &Value| {
        session.load(text);
        session.0.apply(URI, &action["edit"]);
        (action["title"].as_str().unwrap().to_owned(), session.text())
    };
    items(&actions)
        .iter()
        .filter(|action| action["kind"] == kind)
        .map(outcome)
        .collect()
}

/// The titles, after a check that each action leaves a sound net with no warning.
fn titles_of_sound(outcomes: Vec<(String, String)>) -> String {
    let title = |(title, text): (String, String)| {
        let report = check_with(&text, &["--ends", "auto"]);
        assert_eq!(
            (&report["verdict"], codes(&report)),
            (&json!("sound"), vec![]),
            "{text}"
        );
        title + "\n"
    };
    outcomes.into_iter().map(title).collect()
}

#[test]
fn an_unknown_node_is_created_as_the_kind_that_fits_its_arc() {
    let text = NEW_NET.replace("      <transition id=\"task\"/>\n", "");
    let created = outcomes(&text, "task", "quickfix");
    assert_eq!(
        created,
        [("Create transition `task`".to_owned(), NEW_NET.to_owned())]
    );

    let text = NEW_NET.replace(
        "source=\"task\" target=\"end\"",
        "source=\"left\" target=\"right\"",
    );
    let both = outcomes(&text, "left", "quickfix")
        .into_iter()
        .map(|(title, new)| format!("{title}\n{}", changed_lines(&text, &new)));
    expect![[r#"
        Create place `left`
        +      <place id="left"/>
        Create transition `left`
        +      <transition id="left"/>
        Create place `right`
        +      <place id="right"/>
        Create transition `right`
        +      <transition id="right"/>
    "#]]
    .assert_eq(&both.collect::<String>());
}

#[test]
fn several_ends_are_joined_or_declared_in_the_way_that_is_sound() {
    let marked = |paths| {
        net_of(paths).replace(
            "id=\"i\"/>",
            "id=\"i\"><initialMarking><text>1</text></initialMarking></place>",
        )
    };
    let fixes = [&["i A x", "i B y"], &["i A x", "A y"]]
        .map(|paths| titles_of_sound(outcomes(&marked(paths), "\"x\"", "quickfix")));
    expect![[r#"
        Join the end places as alternatives
        Declare each end place as a final marking
        Join the end places in a transition that waits for all
        Declare the end places together as the final marking
    "#]]
    .assert_eq(&fixes.concat());
}

#[test]
fn a_node_is_offered_its_refinements() {
    let offers = ["\"task\"", "\"start\""]
        .map(|at| titles_of_sound(outcomes(NEW_NET, at, "refactor.pnml.refine")));
    expect![[r#"
        Insert a step after `task`
        Add an alternative to `task`
        Add a branch parallel to `task`
        Allow repeating `task`
        Insert a step at `start`
    "#]]
    .assert_eq(&offers.concat());
}
