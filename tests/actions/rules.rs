//! Which reductions are offered where, and what they make of the net.

use expect_test::expect;
use serde_json::json;

use crate::editor::{Editor, REDUCE, RULES, is_enabled, offsets_of, sketch_at, with_cursor_on};
use crate::support::lsp::URI;
use crate::support::net::{Kind, Net};
use crate::support::{check, example};

const LOOP: &str =
    "start: i -> a; enter: a -> p; work: p -> q; redo: q -> p; accept: q -> r; finish: r -> o";

/// One transition a line, in the form of a sketch.
fn sketch_of(text: &str) -> String {
    let net = Net::from_pnml(text);
    let side = |transition, kind| {
        net.around(transition, kind)
            .iter()
            .map(|&place| &*net.places[place])
            .collect::<Vec<_>>()
    };
    let line = |(index, id)| {
        format!(
            "{id}: {} -> {}\n",
            side(index, Kind::Input).join(" "),
            side(index, Kind::Output).join(" ")
        )
    };
    net.transitions.iter().enumerate().map(line).collect()
}

#[test]
fn a_transition_a_place_and_an_arc_each_offer_their_rules() {
    let insurance = example("insurance-claim.pnml");
    let menu = |id| Editor::on(&with_cursor_on(&insurance, id)).menu(&[]);
    expect![[r#"
        Merge `time_out` and `process_questionnaire`
        Reduce the whole net to 1 transition

        Fuse `check_processing` with each of `processing_NOK` and `processing_OK` (shortcut)
        Reduce the loop through `process_complaint` and `processing_NOK`
        Reduce the whole net to 1 transition

        Fuse `process_complaint` with `check_processing` (d-shortcut)
        Reduce the loop through `process_complaint` and `processing_NOK`
        Reduce the whole net to 1 transition

        Reduce the whole net to 1 transition
    "#]]
    .assert_eq(
        &["time_out", "c9", "a19", "insurance-claim"]
            .map(menu)
            .join("\n"),
    );
    assert_eq!(menu("page"), "");
}

#[test]
fn a_cursor_in_the_indentation_means_the_element_of_its_line() {
    let text = Net::sketch("a: i -> o; b: i -> o")
        .to_pnml()
        .replace("      <transition id=\"b\"", "$0      <transition id=\"b\"");
    assert_eq!(Editor::on(&text).menu(&RULES), "Merge `b` and `a`\n");
}

#[test]
fn each_rule_does_what_its_title_says() {
    let cases = [
        ("a: i -> o; b: i -> o; c: i -> o", "a", "Merge `a` and `c`"),
        (
            "go: i -> p; redo: p -> p; yes: p -> o; no: p -> o",
            "redo",
            "(iteration)",
        ),
        (
            "split: i -> p q; left: p -> r; join: r q -> o",
            "split",
            "(d-shortcut)",
        ),
        (
            "check: i -> p; yes: p -> o; no: p -> n",
            "check",
            "(shortcut)",
        ),
        ("a: i -> p; b: i -> p; end: p -> o", "a", "(d-shortcut)"),
        (LOOP, "work", "Reduce the loop"),
        (LOOP, "work", "Reduce the whole net"),
    ];
    let outcome = |(sketch, id, words): (&str, &str, &str)| {
        let mut editor = Editor::on(&sketch_at(sketch, id));
        let title = editor
            .menu(&[])
            .lines()
            .find(|line| line.contains(words))
            .unwrap()
            .to_owned();
        format!("{title}\n{}", sketch_of(editor.choose(words)))
    };
    expect![[r#"
        Merge `a` and `c`
        a_or_c: i -> o
        b: i -> o

        Fold the self-loop `redo` into `yes` and `no` (iteration)
        go: i -> p
        redo_to_yes: p -> o
        redo_to_no: p -> o

        Fuse `split` with `left` (d-shortcut)
        split_to_left: i -> q r
        join: q r -> o

        Fuse `check` with each of `yes` and `no` (shortcut)
        check_to_yes: i -> o
        check_to_no: i -> n

        Fuse `a` with `end` (d-shortcut)
        a_to_end: i -> o
        b: i -> p
        end: p -> o

        Reduce the loop through `work` and `redo`
        start: i -> a
        enter: a -> p
        work_to_accept: p -> r
        finish: r -> o

        Reduce the whole net to 1 transition
        start_to_finish: i -> o
    "#]]
    .assert_eq(&cases.map(outcome).join("\n"));
}

#[test]
fn only_a_node_of_a_loop_offers_to_reduce_it() {
    assert_eq!(
        Editor::on(&sketch_at(LOOP, "start")).menu(&[REDUCE]),
        "Reduce the whole net to 1 transition\n"
    );
    assert_eq!(Editor::on(&sketch_at("only: i -> o", "only")).menu(&[]), "");
}

#[test]
fn single_rules_take_the_insurance_net_to_one_transition_that_shows_the_summary() {
    let mut editor = Editor::on(&example("insurance-claim.pnml"));
    for _ in 0..100 {
        let transitions = offsets_of(editor.text(), &["transition"]);
        let offered: Vec<_> = transitions
            .iter()
            .flat_map(|&at| editor.actions_at(at, &RULES))
            .collect();
        // Shortcuts alone could go round the loop forever.
        let rank = |action: &&serde_json::Value| {
            (
                RULES.iter().position(|&kind| action["kind"] == kind),
                !crate::editor::title(action).contains("(d-"),
            )
        };
        let Some(action) = offered
            .iter()
            .filter(|action| is_enabled(action))
            .min_by_key(rank)
        else {
            break;
        };
        editor.apply(action);
    }
    let [only] = offsets_of(editor.text(), &["transition"])[..] else {
        panic!("{}", editor.text())
    };
    editor.client.diagnostic(URI, "property-fails");
    let hover = editor.client.request_at(
        "textDocument/hover",
        URI,
        only + "transition id=\"".len(),
        json!({}),
    );
    let hover = hover["contents"]["value"].as_str().unwrap();
    assert!(hover.contains("**20 pairs**"), "{hover}");
    let report = check(editor.text());
    assert_eq!(
        (&report["verdict"], &report["data"], &report["places"]),
        (&json!("sound"), &json!("sound"), &json!(2))
    );
    let summaries =
        crate::walks::summaries(&[example("insurance-claim.pnml"), editor.text().to_owned()]);
    assert_eq!(
        (&summaries[0]["count"], &summaries[0]),
        (&json!(20), &summaries[1])
    );
}

#[test]
fn names_and_ids_stay_short_however_many_steps_follow_each_other() {
    let step = |index| {
        format!(
            "a_rather_long_name_for_step_number_{index}: p{index} -> p{};",
            index + 1
        )
    };
    let mut editor = Editor::on(&Net::sketch(&(0..12).map(step).collect::<String>()).to_pnml());
    for _ in 1..12 {
        editor.cursor = offsets_of(editor.text(), &["transition"])[0];
        editor.choose("d-shortcut");
    }
    let lines = editor
        .text()
        .lines()
        .filter(|line| line.contains("<transition ") || line.contains("<name>"));
    expect![[r#"
        <transition id="a_rather_long_name_for_ste_to_a_rather_long_name_for_ste">
        <name><text>a_rather_long_name_for_ste ... a_rather_long_name_for_ste</text></name>
    "#]]
    .assert_eq(
        &lines
            .map(|line| format!("{}\n", line.trim()))
            .collect::<String>(),
    );
}
