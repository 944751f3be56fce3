//! `pnml/fixes`: each preview is held against the drawings before and after its edit.

use serde_json::{Value, json};

use crate::session::{Session, column, items, net_of};
use crate::support::generate::{self, Features};
use crate::support::lsp::URI;
use crate::support::{example, strings};

/// The ids of the nodes and the ends of the arcs, sorted.
fn parts<'v>(
    nodes: impl IntoIterator<Item = &'v Value>,
    arcs: impl IntoIterator<Item = &'v Value>,
) -> Vec<String> {
    let arc = |arc: &Value| {
        format!(
            "{} {} {} {}",
            arc["source"], arc["target"], arc["kind"], arc["weight"]
        )
    };
    let nodes = nodes.into_iter().map(Value::to_string);
    let mut parts: Vec<String> = nodes.chain(arcs.into_iter().map(arc)).collect();
    parts.sort();
    parts
}

impl Session {
    fn picture(&mut self) -> Vec<String> {
        let drawing = self.ask("pnml/diagram", json!({"page": ""}))["drawing"].take();
        parts(
            items(&column(&drawing["nodes"], "id")),
            items(&drawing["arcs"]),
        )
    }

    fn fixes(&mut self) -> Vec<Value> {
        items(&self.ask("pnml/fixes", json!({"fault": 0}))["fixes"]).to_vec()
    }
}

/// Applies each fix of the net's first fault. Returns how many there are.
fn assert_previews_come_true(session: &mut Session, text: &str) -> usize {
    session.reopen(text);
    if items(&session.diagram()["faults"]).is_empty() {
        return 0;
    }
    let count = session.fixes().len();
    for index in 0..count {
        session.reopen(text);
        let (before, fix) = (session.picture(), session.fixes().remove(index));
        let arcs = items(&fix["drawing"]["arcs"]).iter().enumerate();
        let (old, new): (Vec<_>, Vec<_>) =
            arcs.partition(|(at, _)| items(&fix["removedArcs"]).contains(&json!(at)));
        let goes = parts(items(&fix["removed"]), old.into_iter().map(|arc| arc.1));
        let comes = parts(items(&fix["added"]), new.into_iter().map(|arc| arc.1));
        assert!(
            goes.len() + comes.len() + items(&fix["rewrites"]).len() > 0,
            "{fix}"
        );
        let drawn = column(&fix["drawing"]["nodes"], "id");
        for arc in items(&fix["drawing"]["arcs"]) {
            assert!(
                [&arc["source"], &arc["target"]]
                    .iter()
                    .all(|end| items(&drawn).contains(end))
            );
        }
        session.0.apply(URI, &fix["edit"]);
        let [mut left, mut right] = [[before, comes].concat(), [session.picture(), goes].concat()];
        left.sort();
        right.sort();
        assert_eq!(left, right, "{fix}\n{text}");
    }
    count
}

#[test]
fn each_preview_on_random_nets_shows_just_what_its_edit_does() {
    let mut session = Session::on("");
    let nets = generate::family(generate::seeds(8), Features::default());
    let previews = nets
        .iter()
        .map(|net| assert_previews_come_true(&mut session, &net.to_pnml()));
    assert!(previews.sum::<usize>() >= 20);
}

#[test]
fn the_fixes_are_the_repairs_of_the_lightbulb_in_its_order() {
    let text = example("choice-then-join.pnml");
    let mut session = Session::on(&text);
    let at = crate::support::lsp::position(&text, text.find("\"join\"").unwrap() + 1);
    let context = json!({"diagnostics": [], "only": ["quickfix.pnml.repair"]});
    let params = json!({"textDocument": {"uri": URI}, "range": {"start": at, "end": at}, "context": context});
    let titles = column(
        &session.0.request("textDocument/codeAction", params),
        "title",
    );
    assert!(!strings(&titles).is_empty());
    assert_eq!(column(&json!(session.fixes()), "title"), titles);
}

#[test]
fn a_fault_that_is_not_there_or_no_longer_is_refused() {
    let mut session = Session::on(&net_of(&["i Left p Join o", "i Right q Join"]));
    let mut message =
        |params: Value| session.try_ask("pnml/fixes", params)["error"]["message"].take();
    assert_eq!(message(json!({"fault": 7})), "The net has no such fault.");
    assert_eq!(
        message(json!({"fault": 0, "version": 0})),
        "The file has changed since it was drawn."
    );
}

#[test]
fn a_failing_property_has_no_fix() {
    let fixes = Session::on(&example("insurance-claim.pnml")).fixes();
    assert!(fixes.is_empty(), "{fixes:?}");
}

#[test]
fn a_repair_of_the_data_is_previewed_as_a_text_before_and_after() {
    let text = example("guard-gap.pnml");
    let mut session = Session::on(&text);
    assert!(assert_previews_come_true(&mut session, &text) > 0);
    session.reopen(&text);
    let fix = session.fixes().remove(0);
    let mut text_of_the_node = |edit: Option<&Value>| {
        if let Some(edit) = edit {
            session.0.apply(URI, edit);
        }
        let diagram = session.ask("pnml/diagram", json!({"page": ""}));
        let mut nodes = items(&diagram["drawing"]["nodes"]).iter();
        let node = nodes.find(|node| node["id"] == fix["rewritten"][0]);
        node.unwrap()["text"]["text"].clone()
    };
    let subject = format!("The transformer of `{}`", strings(&fix["rewritten"])[0]);
    let (before, after) = (text_of_the_node(None), text_of_the_node(Some(&fix["edit"])));
    let rewrite = json!({"subject": subject, "before": before, "after": after});
    assert_eq!(fix["rewrites"], json!([rewrite]));
}

#[test]
fn a_gap_between_guards_has_fixes_that_show_the_new_guard() {
    let mut session = Session::on(&example("guard-gap.pnml"));
    let fixes = session.fixes();
    assert!(fixes.len() >= 2);
    for fix in fixes {
        let title = fix["title"].as_str().unwrap();
        assert!(title.ends_with("(makes the data sound)"), "{fix}");
        assert_eq!(items(&fix["rewrites"]).len(), 1, "{fix}");
    }
}

#[test]
fn a_net_that_is_no_workflow_net_has_fixes_too() {
    let text = net_of(&["i A p Join o", "j B q Join"]);
    assert!(assert_previews_come_true(&mut Session::on(""), &text) > 0);
}
