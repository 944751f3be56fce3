//! Repairs of soundness faults.

use expect_test::expect;
use serde_json::{Value, json};

use crate::editor::{Editor, REPAIR, replaced, sketch_at, title, with_cursor_on};
use crate::support::accepting::{self, Accepting};
use crate::support::generate::{Features, family, seeds};
use crate::support::net::{Kind, Net};
use crate::support::{check, check_all, diagnostics, example, lsp, oracle, project_file};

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
        Let the branches that bypass `p` and `q` mark them too (makes the net sound)
        Run `left` and `right` in parallel, instead of choosing at `i` (makes the net sound)

        Join the branches of `left` and `right` before `m` (makes the net sound)
        Turn the fork `fork` into a choice of `p` or `q` (makes the net sound)
        Let the branch of `right` end in a place of its own, instead of `m`; this only sweeps up leftover tokens (makes the net sound)

        Let `redo` wait for `r` too (makes the net sound)
        Drop the place `r`, so that nothing waits for it (makes the net sound)

        Let `no` wait for `q` too (makes the net sound)
        Let `no` mark `r` too; join the branches of `join` and `quit` before `o`, as far as they were taken (makes the net sound)
        Turn the join `join` into alternatives, after `q` or `r`; join the branches of `join` before `o`; this changes runs that ended properly (makes the net sound)

        Let `a` put just one token on `p` (makes the net sound)

        Turn the join `join` into alternatives, after `p` or `q`; join the branches of `u` and `v` before `z` (makes the net sound)
        Let the branches that bypass `p` and `q` mark them too; join the branches of `u` and `v` before `z` (makes the net sound)
        Let `r` mark `p` too (a step towards a sound net)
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
              <place id="after_left"/>
              <place id="q"/>
              <place id="after_right"/>
              <place id="m"/>
              <place id="o"/>
              <transition id="fork"/>
              <transition id="left"/>
              <transition id="right"/>
              <transition id="end"/>
              <transition id="join_m"/>
              <arc id="arc0" source="i" target="fork"/>
              <arc id="arc1" source="fork" target="p"/>
              <arc id="arc2" source="fork" target="q"/>
              <arc id="arc3" source="p" target="left"/>
              <arc id="arc4" source="join_m" target="m"/>
              <arc id="arc9" source="left" target="after_left"/>
              <arc id="arc5" source="q" target="right"/>
              <arc id="arc6" source="right" target="after_right"/>
              <arc id="arc7" source="m" target="end"/>
              <arc id="arc8" source="end" target="o"/>
              <arc id="arc10" source="after_left" target="join_m"/>
              <arc id="arc11" source="after_right" target="join_m"/>
            </page>
          </net>
        </pnml>
    "#]]
    .assert_eq(editor.choose("Join the branches"));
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
        "Stop `send_questionnaire` from marking `c6` (makes the control flow sound)"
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
    for (text, _) in texts
        .iter()
        .zip(check_all(&texts, &[]))
        .filter(|(_, report)| report["verdict"] == "unsound")
    {
        for (title, after) in outcomes(&mut editor, text) {
            let after = Net::from_pnml(&after);
            let verdict = oracle::verdict(&after, false);
            promises += usize::from(is_as_promised(&title, verdict, text));
            let mut activities = Net::from_pnml(text).transitions.into_iter();
            assert!(
                activities.all(|id| after.transitions.contains(&id)),
                "{title}\n{text}"
            );
        }
    }
    assert!(promises > 50, "{promises}");
}

/// `false` if the plain listing has no verdict.
fn is_as_promised(title: &str, verdict: Option<&str>, text: &str) -> bool {
    let makes_sound = title.ends_with("(makes the net sound)");
    let promised = if makes_sound { "sound" } else { "unsound" };
    assert!(
        verdict.is_none_or(|verdict| verdict == promised),
        "{verdict:?}: {title}\n{text}"
    );
    verdict.is_some()
}

#[test]
fn repairs_keep_their_promise_for_declared_markings() {
    let nets = accepting::family(seeds(12), Features::default());
    let (mut editor, mut made_sound) = (Editor::start(), 0);
    for before in nets.iter().filter(|net| net.verdict() == Some("unsound")) {
        let text = before.to_pnml();
        if before.initial.is_empty() || check(&text)["asMarked"] != true {
            continue;
        }
        for (title, after) in outcomes(&mut editor, &text) {
            let verdict = Accepting::from_pnml(&after).unwrap().verdict();
            is_as_promised(&title, verdict, &text);
            made_sound += usize::from(verdict == Some("sound"));
        }
    }
    assert!(made_sound > 20, "{made_sound}");
}

/// The title of the first repair, which the plain listing confirms.
fn first_repair(text: &str) -> String {
    let (title, after) = outcomes(&mut Editor::start(), text).remove(0);
    let verdict = match Accepting::from_pnml(&after) {
        Some(accepting) => accepting.verdict(),
        None => oracle::verdict(&Net::from_pnml(&after), false),
    };
    assert!(is_as_promised(&title, verdict, text));
    title + "\n"
}

#[test]
fn faults_that_take_several_edits_get_one_repair() {
    let plain = |sketch| Net::sketch(sketch).to_pnml();
    let marked = |sketch, last| Accepting::sketch(sketch, "i", &[last]).to_pnml();
    let texts = [
        std::fs::read_to_string(project_file("tests/cases/repairs/two-choices.pnml")).unwrap(),
        // Three of the four branches do not mark `q`.
        plain("fork: i -> c p; a: c -> q r; b: c -> r; d: c -> r; e: c -> r; join: p q r -> o"),
        plain("fork: i -> a b c; x: a -> m; y: b -> m; z: c -> m; end: m -> o"),
        marked(
            "quick: i -> o; enter: i -> p; work: p -> q; redo: q -> p",
            "o",
        ),
        // As a miner leaves it: `b` may be skipped, yet `c` waits for it.
        marked("a: i -> p; b: p -> q x; skip: p -> q; c: q x -> o", "o"),
        // To wait for `o` would work too, but would let a case go on after its end.
        marked("close: i -> o; cancel: -> o", "o"),
    ];
    expect![[r#"
        Handle the missing combinations: wait for each choice, and go to `rej` once after `b_no` or `a_no` (makes the net sound)
        Let `b`, `d` and `e` mark `q` too (makes the net sound)
        Join the branches of `x`, `y` and `z` before `m` (makes the net sound)
        Give the loop an exit from `q` to `o` (makes the net sound)
        Let `skip` mark `x` too (makes the net sound)
        Let `cancel` wait for `i` too (makes the net sound)
    "#]].assert_eq(&texts.map(|text| first_repair(&text)).concat());
}

#[test]
fn a_repair_that_only_sweeps_up_tokens_comes_last_and_says_so() {
    let outcomes = outcomes(
        &mut Editor::start(),
        &Net::sketch(FORK_THEN_MERGE).to_pnml(),
    );
    let ends = |text: &str| Net::from_pnml(text).sinks().len();
    let sweeps: Vec<bool> = outcomes.iter().map(|(_, text)| ends(text) > 1).collect();
    assert!(
        sweeps.is_sorted() && !sweeps[0] && sweeps.contains(&true),
        "{outcomes:?}"
    );
    for ((title, _), sweeps) in outcomes.iter().zip(sweeps) {
        assert_eq!(
            title.contains("only sweeps up leftover tokens"),
            sweeps,
            "{title}"
        );
    }
}

#[test]
fn the_lightbulb_has_a_repair_when_the_editor_asks_by_itself() {
    let mut editor = Editor::on(&sketch_at(CHOICE_THEN_JOIN, "join"));
    let range = lsp::range(editor.text(), editor.cursor, editor.cursor);
    let context = json!({"diagnostics": [], "only": [REPAIR], "triggerKind": 2});
    let params = json!({"textDocument": {"uri": lsp::URI}, "range": range, "context": context});
    let actions = editor.client.request("textDocument/codeAction", params);
    assert_eq!(actions[0], editor.actions(&[REPAIR])[0]);
}

#[test]
fn a_repair_of_a_tapaal_net_is_written_as_tapaal_writes() {
    let node = |kind, id| {
        format!("<{kind} id=\"{id}\" name=\"{id}\" positionX=\"90\" positionY=\"90\"/>\n")
    };
    let net = Net::sketch(FORK_THEN_MERGE);
    let places = net.places.iter().map(|id| node("place", id));
    let transitions = net.transitions.iter().map(|id| node("transition", id));
    let arcs = net.arcs.iter().map(|arc| {
        let [from, to] = net.ends(arc);
        let (kind, text) = match arc.kind {
            Kind::Input => ("timed", "[0,inf)"),
            _ => ("normal", "1"),
        };
        format!("<arc id=\"{from}_{to}\" inscription=\"{text}\" source=\"{from}\" target=\"{to}\" type=\"{kind}\" weight=\"1\"/>\n")
    });
    let body: String = places.chain(transitions).chain(arcs).collect();
    let text =
        format!("<pnml><net active=\"true\" id=\"n\" type=\"P/T net\">\n{body}</net></pnml>");
    let (title, after) = outcomes(&mut Editor::start(), &text).remove(0);
    assert!(title.starts_with("Join the branches"), "{title}");
    for element in roxmltree::Document::parse(&after).unwrap().descendants() {
        let needed: &[&str] = match element.tag_name().name() {
            "place" | "transition" => &["name", "positionX", "positionY"],
            "arc" => &["inscription", "type", "weight"],
            _ => &[],
        };
        assert!(
            needed.iter().all(|&name| element.has_attribute(name)),
            "{after}"
        );
    }
}
