//! Fixes for nets that are no workflow nets.

use expect_test::expect;
use serde_json::Value;

use crate::editor::{Editor, title};
use crate::support::net::Net;
use crate::support::{check, codes, diagnostics, oracle, project_file};

/// The title of each fix of the first error, with the text that it leaves.
fn outcomes(editor: &mut Editor, text: &str) -> Vec<(String, String)> {
    editor.open(text);
    let error = editor.faults()[0];
    let mut fixes = editor.actions_at(error, &["quickfix"]);
    fixes.retain(|action| action["kind"] == "quickfix");
    let outcome = |fix: &Value| {
        editor.open(text);
        (title(fix).to_owned(), editor.apply(fix).to_owned())
    };
    fixes.iter().map(outcome).collect()
}

/// The titles, each of which the plain listing confirms.
fn menu(text: &str) -> String {
    let confirmed = |(title, after): (String, String)| {
        let verdict = oracle::verdict(&Net::from_pnml(&after), false).unwrap();
        let promised = match &*title {
            title if title.ends_with("(makes the net sound)") => "sound",
            title if title.ends_with("(makes it a workflow net)") => "unsound",
            _ => "not-workflow",
        };
        assert_eq!(verdict, promised, "{title}\n{after}");
        title + "\n"
    };
    outcomes(&mut Editor::start(), text)
        .into_iter()
        .map(confirmed)
        .collect()
}

fn case(name: &str) -> String {
    std::fs::read_to_string(project_file("tests/cases/repairs").join(name)).unwrap()
}

#[test]
fn one_fix_adds_a_marked_start_place_and_an_end_place() {
    let text = case("starts-with-transition.pnml");
    let [(title, after)] = &outcomes(&mut Editor::start(), &text)[..] else {
        panic!("{}", menu(&text))
    };
    assert_eq!(
        title,
        "Add a start place before `arrive`, and an end place after `leave` (makes the net sound)"
    );
    let report = check(after);
    assert_eq!(report["verdict"], "sound");
    assert_eq!(codes(&report), [""; 0]);
}

#[test]
fn a_transition_without_output_is_itself_blamed() {
    let text = case("transition-without-output.pnml");
    assert_eq!(
        diagnostics(&check(&text), "error")[0]["message"],
        "`file` has no output place, so the net has no end place\n\
         help: a workflow net ends in a place: add one after it"
    );
    assert_eq!(
        menu(&text),
        "Add an end place after `file` (makes the net sound)\n"
    );
}

#[test]
fn each_way_to_be_no_workflow_net_gets_its_fixes() {
    let sketches = [
        "a: i -> o; b: j -> o",
        "a: i -> p; b: j -> q; join: p q -> o",
        "a: i -> ; b: p -> o",
        "a: i -> p; back: p -> i; b: p -> o",
        "a: i -> p; work: p -> p",
        "a: i -> p; yes: p -> o; no: p ->",
        "a: i -> p; yes: p -> o; no: -> o",
        "work: i -> o; enter: i -> p; spin: p -> q; back: q -> p",
        "work: i -> o; spin: p -> q; back: q -> p; out: q -> o",
        "a: i -> p; b: p -> o; loose: ->",
    ];
    let menus =
        sketches.map(|sketch| format!("{sketch}\n{}", menu(&Net::sketch(sketch).to_pnml())));
    expect![[r#"
        a: i -> o; b: j -> o
        Merge the start places: a case begins at one of `i` or `j` (makes the net sound)
        Merge the start places: a case begins at all of `i` and `j` (makes it a workflow net)

        a: i -> p; b: j -> q; join: p q -> o
        Merge the start places: a case begins at all of `i` and `j` (makes the net sound)
        Merge the start places: a case begins at one of `i` or `j` (makes it a workflow net)

        a: i -> ; b: p -> o
        Add an arc from `a` to `p` (makes the net sound)

        a: i -> p; back: p -> i; b: p -> o
        Add a start place before `i` (makes the net sound)

        a: i -> p; work: p -> p
        Add an end place after `p` (makes the net sound)

        a: i -> p; yes: p -> o; no: p ->
        Add an arc from `no` to `o` (makes the net sound)
        Add an end place after `no` (makes the net sound)

        a: i -> p; yes: p -> o; no: -> o
        Add an arc from `p` to `no` (makes the net sound)
        Add an arc from `i` to `no` (makes the net sound)

        work: i -> o; enter: i -> p; spin: p -> q; back: q -> p
        Give the loop a way out, from `q` to `o` (makes the net sound)

        work: i -> o; spin: p -> q; back: q -> p; out: q -> o
        Give the loop a way in, from `i` to `p` (makes the net sound)

        a: i -> p; b: p -> o; loose: ->
        Connect `loose` as an alternative to `b` (makes the net sound)
        Connect `loose` as the last step, after `o` (makes the net sound)
        Remove `loose` (makes the net sound)
    "#]]
    .assert_eq(&menus.join("\n"));
}

#[test]
fn a_loose_place_closes_the_gap_that_it_was_drawn_for() {
    let mut net = Net::sketch("a: i -> ; b: -> o");
    net.places.push("p".to_owned());
    expect![[r#"
        Connect `p` between `a` and `b` (makes the net sound)
    "#]]
    .assert_eq(&menu(&net.to_pnml()));
}

#[test]
fn merged_starts_hand_their_tokens_to_the_new_one() {
    let net = Net::sketch("a: i -> p; b: j -> q; join: p q -> o");
    let marked = net.sources().into_iter().map(|start| (start, 1)).collect();
    let outcomes = outcomes(&mut Editor::start(), &net.to_pnml_from(&marked));
    let report = check(&outcomes[0].1);
    assert_eq!(report["verdict"], "sound");
    assert_eq!(codes(&report), [""; 0], "{}", outcomes[0].1);
}

#[test]
fn a_cyclic_system_is_left_as_it_is() {
    let text = Net::sketch("on: dark -> lit; off: lit -> dark").to_pnml();
    let at_net = text.find("<net id=\"").unwrap() + "<net id=\"".len();
    let actions = Editor::on(&text).actions_at(at_net, &["quickfix"]);
    assert!(actions.iter().all(|action| action["kind"] != "quickfix"));
}
