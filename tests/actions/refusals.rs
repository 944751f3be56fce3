//! Where a rule has its shape but is not applied, and the reason that is given.

use expect_test::expect;

use crate::editor::{Editor, REDUCE, RULES, replaced, sketch_at, with_cursor_on};
use crate::support::{check, example};

const SEQUENCE: &str = "a: i -> p; b: p -> q; c: q -> o";

fn menus(fixtures: impl IntoIterator<Item = String>) -> String {
    let mut editor = Editor::start();
    let menu = |fixture: String| {
        editor.open(&fixture);
        editor.menu(&RULES)
    };
    fixtures.into_iter().map(menu).collect()
}

/// Puts labels into the empty element with this id.
fn labelled(text: &str, element: &str, id: &str, labels: &str) -> String {
    let start = text.find(&format!("<{element} id=\"{id}\"")).unwrap();
    format!(
        "{}{}",
        &text[..start],
        replaced(&text[start..], "/>", &format!(">{labels}</{element}>"))
    )
}

fn woped(labels: &str) -> String {
    format!(
        "<toolspecific tool=\"WoPeD\" \
         version=\"1.0\">{labels}<time>0</time><timeUnit>1</timeUnit></toolspecific>"
    )
}

#[test]
fn where_the_verdict_could_change() {
    let fixtures = [
        sketch_at("a: i -> p q; b: p -> q; c: q -> o", "p"),
        sketch_at("a: i -> p*2; b: p*2 -> o", "a"),
        sketch_at("a: i -> p r; b: p -> q; c: r !p -> s; d: q s -> o", "p"),
        sketch_at("a: i -> p q; b: p q -> o; c: p -> r; d: r -> o", "a"),
        sketch_at("a: i -> p q; b: p q -> r; c: r -> p; d: r -> o", "a"),
        sketch_at("a: i -> p; redo: p q -> p q; b: p q -> o", "redo"),
        sketch_at("a: i -> p; b: p -> o; stray: j -> o", "a"),
        sketch_at(SEQUENCE, "a").replace("target=\"o\"", "target=\"nowhere\""),
    ];
    expect![[r#"
        Fuse `a` with `b` (d-shortcut) -- The two would put two tokens on `q`, and the fused transition only one
        Fuse `a` with `b` (d-shortcut) -- The rules assume plain arcs, but a weighted, inhibitor, reset or read arc plays a part
        Fuse `a` with `b` (d-shortcut) -- The rules assume plain arcs, but a weighted, inhibitor, reset or read arc plays a part
        Fuse `a` with each of `b` and `c` (shortcut) -- The choice is not free: its transitions do not all take from the same places
        Fuse `a` with `b` (d-shortcut) -- No path from the start would lead to `q`
        Fold the self-loop `redo` into `b` (iteration) -- No path from the start would lead to `q`
        Fuse `a` with `b` (d-shortcut) -- This is not a workflow net, so no rule applies
        Fuse `a` with `b` (d-shortcut) -- The file has errors
    "#]].assert_eq(&menus(fixtures));
}

#[test]
fn where_the_data_could_change() {
    let first = |name: &str| example(name).replacen("<transition id", "<transition $0id", 1);
    let insurance = example("insurance-claim.pnml");
    let fixtures = [
        first("guard-gap.pnml"),
        with_cursor_on(&example("endless-retry.pnml"), "retry"),
        first("mixed-tokens.pnml"),
        with_cursor_on(&replaced(&insurance, "c5(TO)", "c5(TOO)"), "c6"),
        replaced(
            &sketch_at(SEQUENCE, "a"),
            "id=\"c\"",
            "id=\"c\" guard=\"x' &gt; 1\"",
        ),
        labelled(
            &sketch_at(SEQUENCE, "a"),
            "arc",
            "arc5",
            "<hlinscription><text>x</text></hlinscription>",
        ),
    ];
    expect![[r#"
        Fuse `receive` with each of `small` and `large` (shortcut) -- This would hide that a value gets stuck before `small` and `large`
        Fold the self-loop `retry` into `done` (iteration) -- This would hide that a value loops forever through `retry`
        Fuse `start` with `one` (d-shortcut) -- A place may hold two tokens, and this would lose the runs that mix their values
        Fuse `start` with `two` (d-shortcut) -- A place may hold two tokens, and this would lose the runs that mix their values
        Fuse `no_processing` with `archive` (d-shortcut) -- The colors or transformers have errors
        Fuse `processing_OK` with `archive` (d-shortcut) -- The colors or transformers have errors
        Fuse `a` with `b` (d-shortcut) -- The net has guards or data that are only displayed, and cannot be composed
        Fuse `a` with `b` (d-shortcut) -- This is a high-level net, and other tools could not read a composed transformer
    "#]].assert_eq(&menus(fixtures));
}

#[test]
fn where_a_label_would_be_lost() {
    let text = sketch_at(SEQUENCE, "a");
    let after_page = |markup: &str| replaced(&text, "</page>", &format!("</page>{markup}"));
    let fixtures = [
        labelled(&text, "place", "p", "<capacity><value>1</value></capacity>"),
        labelled(&text, "place", "q", "<capacity><value>1</value></capacity>"),
        labelled(
            &text,
            "place",
            "p",
            "<initialMarking><text>1</text></initialMarking>",
        ),
        labelled(
            &text,
            "transition",
            "b",
            "<priority><value>3</value></priority>",
        ),
        labelled(&text, "transition", "b", &woped("<time>15</time>")),
        after_page(
            "<finalmarkings><marking><place \
             idref=\"p\"><text>1</text></place></marking></finalmarkings>",
        ),
        labelled(
            &text,
            "place",
            "o",
            "<toolspecific tool=\"x\" version=\"1\"><twin of=\"b\"/></toolspecific>",
        ),
        after_page(
            "<toolspecific tool=\"nupn\" version=\"1\"><places>i p q</places></toolspecific>",
        ),
    ];
    expect![[r#"
        Fuse `a` with `b` (d-shortcut) -- `a` is bound by the capacity of `p`
        Fuse `a` with `b` (d-shortcut) -- `b` is bound by the capacity of `q`
        Fuse `a` with `b` (d-shortcut) -- `p` has an initial token, which would be lost
        Fuse `a` with `b` (d-shortcut) -- `b` has the label `priority`, which would be lost
        Fuse `a` with `b` (d-shortcut) -- `b` has the label `time`, which would be lost
        Fuse `a` with `b` (d-shortcut) -- The declared markings depend on `p`
        Fuse `a` with `b` (d-shortcut) -- Another tool's `<twin>` refers to `b`
        Fuse `a` with `b` (d-shortcut) -- Another tool's `<places>` refers to `p`
    "#]]
    .assert_eq(&menus(fixtures));
}

#[test]
fn the_defaults_of_other_tools_are_no_loss() {
    let pipe = "<rate><value>1.0</value></rate><timed><value>false</value></timed><priority><value>1</value></priority>";
    let text = labelled(
        &sketch_at(SEQUENCE, "a"),
        "place",
        "p",
        "<capacity><value>0</value></capacity>",
    );
    let text = labelled(
        &labelled(&text, "transition", "$0a", pipe),
        "transition",
        "b",
        &woped(""),
    );
    assert!(
        Editor::on(&text)
            .choose("d-shortcut")
            .contains("<priority><value>1</value></priority>")
    );
}

#[test]
fn other_tools_notes_go_with_their_node_and_stay_on_the_others() {
    let (trigger, cost) = (
        woped("<trigger id=\"\" type=\"200\"/>"),
        "<toolspecific tool=\"costs\" version=\"1\"><euro>5</euro></toolspecific>",
    );
    let text = labelled(
        &labelled(&sketch_at(SEQUENCE, "a"), "transition", "b", &trigger),
        "place",
        "p",
        cost,
    );
    let reduced = Editor::on(&labelled(&text, "place", "o", cost))
        .choose("d-shortcut")
        .to_owned();
    assert_eq!(
        (
            reduced.matches("<trigger").count(),
            reduced.matches(cost).count()
        ),
        (0, 1)
    );
}

#[test]
fn the_whole_net_is_reduced_around_what_must_stay() {
    let time = woped("<time>15</time>");
    let text = sketch_at(
        "a: i -> p; b: p -> q; c: q -> r; d: r -> s; e: s -> o",
        "net",
    );
    let mut editor = Editor::on(&labelled(&text, "transition", "c", &time));
    assert!(
        editor
            .choose("Reduce the whole net to 3 transitions")
            .contains(&format!("<transition id=\"c\">{time}"))
    );
    assert_eq!(
        editor.menu(&[REDUCE]),
        "Reduce the whole net -- `c` has the label `time`, which would be lost\n"
    );
}

#[test]
fn a_woped_operator_goes_whole_or_not_at_all() {
    let mut text = sketch_at("x_op_1: i -> p; x_op_2: i -> q; a: p -> o; b: q -> o", "p");
    for part in ["x_op_1", "x_op_2"] {
        text = labelled(
            &text,
            "transition",
            part,
            &woped("<operator id=\"x\" type=\"104\"/>"),
        );
    }
    let mut editor = Editor::on(&text);
    expect![[r#"
        Fuse `x` with `a` (d-shortcut) -- `x` is a WoPeD operator, of which only a part would be left
        Reduce the whole net to 1 transition
    "#]]
    .assert_eq(&editor.menu(&[]));
    assert!(!editor.choose("Reduce the whole net").contains("<operator"));
}

#[test]
fn a_subprocess_is_reduced_within_its_page() {
    let inner = r#"<transition id="sub"/><arc id="in" source="p" target="sub"/><arc id="out" source="sub" target="q"/>
        <page id="sub"><net><place id="p"/><place id="m"/><place id="q"/><transition id="x"/><transition id="y"/>
        <arc id="s1" source="p" target="x"/><arc id="s2" source="x" target="m"/>
        <arc id="s3" source="m" target="y"/><arc id="s4" source="y" target="q"/></net></page></page>"#;
    let mut editor = Editor::on(&replaced(
        &sketch_at("a: i -> p; skip: p -> q; c: q -> o", "a"),
        "</page>",
        inner,
    ));
    expect![[r#"
        Fuse `a` with each of `skip` and `x` (shortcut) -- `p` joins a subprocess to the net around it
        Reduce the whole net to 4 transitions
    "#]]
    .assert_eq(&editor.menu(&[]));
    let text = editor.choose("Reduce the whole net");
    let page = &text[text.find("<page id=\"sub\">").unwrap()..];
    assert!(
        page.contains("<place id=\"p\"/><place id=\"q\"/><transition id=\"x_to_y\">"),
        "{text}"
    );
    assert!(
        text.contains("<transition id=\"skip\"/>") && check(text)["verdict"] == "sound",
        "{text}"
    );
}
