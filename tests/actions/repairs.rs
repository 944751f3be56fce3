//! Repairs of soundness faults.

use expect_test::expect;
use serde_json::Value;

use crate::editor::{Editor, REPAIR, replaced, sketch_at, title, with_cursor_on};
use crate::support::generate::{Features, family, seeds};
use crate::support::net::Net;
use crate::support::{check, check_all, diagnostics, example, oracle};

const CHOICE_THEN_JOIN: &str = "left: i -> p; right: i -> q; join: p q -> o";
const FORK_THEN_MERGE: &str = "fork: i -> p q; left: p -> m; right: q -> m; end: m -> o";

/// The title of each repair of the first fault, with the text that it leaves.
fn outcomes(editor: &mut Editor, text: &str) -> Vec<(String, String)> {
    editor.open(text);
    let fault = editor.faults()[0];
    let outcome = |action: &Value| {
        editor.open(text);
        (title(action).to_owned(), editor.apply(action).to_owned())
    };
    let actions = Editor::on(text).actions_at(fault, &[REPAIR]);
    actions.iter().map(outcome).collect()
}

#[test]
fn the_usual_faults_get_the_usual_repairs() {
    let menu = |(sketch, id)| Editor::on(&sketch_at(sketch, id)).menu(&[REPAIR]);
    let faults = [
        (CHOICE_THEN_JOIN, "join"),
        (FORK_THEN_MERGE, "m"),
        (
            "go: i -> p; work: p -> q r; redo: q -> p; end: q r -> o",
            "r",
        ),
        (
            "fork: i -> p q; yes: p -> r; no: p -> s; late: s -> t; join: r q -> o; quit: t -> o",
            "join",
        ),
        ("a: i -> p*2; b: p -> o", "p"),
        (
            "l: i -> p; r: i -> q; join: p q -> m; fork: m -> x y; u: x -> z; v: y -> z; end: z \
             -> o",
            "join",
        ),
    ];
    expect![[r#"
        Turn the join `join` into alternatives, after `p` or `q` (makes the net sound)
        Turn the choice at `i` into a fork to `left` and `right` (makes the net sound)
        Remove the arc from `p` to `join`, so that `p` is an end place (makes the net sound)

        Turn the alternatives `left` and `right` into a join before `m` (makes the net sound)
        Turn the fork `fork` into a choice of `p` or `q` (makes the net sound)

        Add an arc from `r` to `redo` (makes the net sound)

        Add an arc from `q` to `no` (makes the net sound)
        Add an arc from `q` to `late` (makes the net sound)
        Add an arc from `q` to `quit` (makes the net sound)

        Leave one arc of weight 1 from `a` to `p` (makes the net sound)

        Turn the join `join` into alternatives, after `p` or `q` (removes this fault)
        Turn the choice at `i` into a fork to `l` and `r` (removes this fault)
    "#]]
    .assert_eq(&faults.map(menu).join("\n"));
}

#[test]
fn a_repair_names_its_diagnostic_and_is_offered_at_each_blamed_node() {
    let at_join = Editor::on(&sketch_at(CHOICE_THEN_JOIN, "join")).actions(&[REPAIR]);
    assert_eq!(at_join[0]["diagnostics"][0]["code"], "deadlock");
    assert!(
        at_join
            .iter()
            .all(|action| action.get("isPreferred").is_none())
    );
    assert_eq!(
        Editor::on(&sketch_at(CHOICE_THEN_JOIN, "left")).actions(&[REPAIR]),
        at_join
    );
    assert!(
        Editor::on(&sketch_at(CHOICE_THEN_JOIN, "o"))
            .actions(&[REPAIR])
            .is_empty()
    );
}

#[test]
fn a_new_join_gets_places_of_its_own() {
    let mut editor = Editor::on(&sketch_at(FORK_THEN_MERGE, "m"));
    expect![[r#"
        <?xml version="1.0" encoding="UTF-8"?>
        <pnml xmlns="http://www.pnml.org/version-2009/grammar/pnml">
          <net id="net" type="http://www.pnml.org/version-2009/grammar/ptnet">
            <page id="page">
              <place id="i"><initialMarking><text>1</text></initialMarking></place>
              <place id="p"/>
              <place id="q"/>
              <place id="m"/>
              <place id="after_left"/>
              <place id="after_right"/>
              <place id="o"/>
              <transition id="fork"/>
              <transition id="left"/>
              <transition id="join_m"/>
              <transition id="right"/>
              <transition id="end"/>
              <arc id="arc0" source="i" target="fork"/>
              <arc id="arc1" source="fork" target="p"/>
              <arc id="arc2" source="fork" target="q"/>
              <arc id="arc3" source="p" target="left"/>
              <arc id="arc4" source="join_m" target="m"/>
              <arc id="arc9" source="left" target="after_left"/>
              <arc id="arc10" source="after_left" target="join_m"/>
              <arc id="arc11" source="after_right" target="join_m"/>
              <arc id="arc5" source="q" target="right"/>
              <arc id="arc6" source="right" target="after_right"/>
              <arc id="arc7" source="m" target="end"/>
              <arc id="arc8" source="end" target="o"/>
            </page>
          </net>
        </pnml>
    "#]]
    .assert_eq(editor.choose("into a join"));
}

#[test]
fn a_reduced_net_can_still_be_repaired() {
    let mut editor = Editor::on(&sketch_at(
        "left: i -> p; right: i -> q; join: p q -> r; end: r -> o",
        "join",
    ));
    editor.choose("Reduce the whole net");
    let reduced = editor.text().to_owned();
    let outcomes = outcomes(&mut editor, &reduced);
    assert!(
        outcomes[0].0.starts_with("Turn the join `join ; end`"),
        "{outcomes:?}"
    );
    for (_, text) in outcomes {
        assert!(diagnostics(&check(&text), "error").is_empty(), "{text}");
    }
}

#[test]
fn a_repair_of_a_colored_net_leaves_its_transformers_valid() {
    let stray = "<arc id=\"stray\" source=\"send_questionnaire\" target=\"c6\"/></page>";
    let broken = with_cursor_on(
        &replaced(&example("insurance-claim.pnml"), "</page>", stray),
        "stray",
    );
    let outcomes = outcomes(&mut Editor::start(), &broken);
    assert_eq!(
        outcomes[0].0,
        "Remove the arc from `send_questionnaire` to `c6` (makes the control flow sound)"
    );
    for (_, text) in outcomes {
        assert_ne!(check(&text)["data"], "undecided", "{text}");
    }
}

#[test]
fn every_repair_keeps_the_promise_in_its_title() {
    let features = Features {
        several_ends: true,
        not_free_choice: true,
        odd_arcs: true,
    };
    let nets = [Features::default(), features]
        .into_iter()
        .flat_map(|features| family(seeds(8), features));
    let texts: Vec<String> = nets.map(|net| net.to_pnml()).collect();
    let (mut editor, mut promises) = (Editor::start(), 0);
    for (text, before) in texts
        .iter()
        .zip(check_all(&texts, &[]))
        .filter(|(_, report)| report["verdict"] == "unsound")
    {
        for (title, after) in outcomes(&mut editor, text) {
            promises += 1;
            if title.ends_with("(makes the net sound)") {
                assert_ne!(
                    oracle::verdict(&Net::from_pnml(&after), false),
                    Some("unsound"),
                    "{title}\n{text}"
                );
                assert!(
                    oracle::is_workflow_net(&Net::from_pnml(&after)),
                    "{title}\n{text}"
                );
            } else {
                assert!(
                    diagnostics(&check(&after), "error").len()
                        < diagnostics(&before, "error").len(),
                    "{title}\n{text}"
                );
            }
        }
    }
    assert!(promises > 50, "{promises}");
}
