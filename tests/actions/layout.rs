//! An edit changes what it must, in the file's own layout, and nothing else.

use expect_test::expect;

use crate::editor::{Editor, replaced, sketch_at};
use crate::support::{check_with, codes};

const DRAWN: &str = r#"<?xml version="1.0"?>
<!-- kept -->
<p:pnml xmlns:p="http://www.pnml.org/version-2009/grammar/pnml">
	<p:net id="n" type="http://www.pnml.org/version-2009/grammar/ptnet">
		<p:page id="page">
			<p:place id='i'><p:initialMarking><p:text>1</p:text></p:initialMarking></p:place>
			<p:place id='p'/> <!-- about p -->
			<p:place id='o'>
				<p:toolspecific tool="other" version="2"><keep me="yes"/></p:toolspecific>
			</p:place>
			<p:transition id='$0a'>
				<p:name><p:text>Prüfen &amp; &lt;b&gt; 🙂</p:text></p:name>
				<p:graphics><p:position x="100" y="40"/><p:dimension x="30" y="30"/></p:graphics>
			</p:transition>
			<p:transition id='b'><p:graphics><p:position x="200" y="40"/></p:graphics></p:transition>
			<p:arc id='x1' source='i' target='a'><p:graphics><p:position x="50" y="9"/></p:graphics></p:arc>
			<p:arc id='x2' source='a' target='p'/>  <p:arc id='x3' source='p' target='b'/>
			<p:arc id='x4' source='b' target='o'/>
		</p:page>
		<p:finalmarkings>
			<p:marking>
				<p:place idref="p"><p:text>0</p:text></p:place>
				<p:place idref="o"><p:text>1</p:text></p:place>
			</p:marking>
		</p:finalmarkings>
	</p:net>
</p:pnml>
"#;

const PAGES: &str = r#"<pnml xmlns="http://www.pnml.org/version-2009/grammar/pnml">
  <net id="n" type="http://www.pnml.org/version-2009/grammar/ptnet">
    <page id="one">
      <place id="i"><initialMarking><text>1</text></initialMarking></place>
      <place id="p"/>
      <transition id="$0a"/>
      <arc id="a1" source="i" target="a"/>
      <arc id="a2" source="a" target="p"/>
    </page>
    <page id="two">
      <referencePlace id="near" ref="far"/>
      <referencePlace id="far" ref="p"/>
      <place id="o"/>
      <transition id="b"/>
      <referenceTransition id="also_b" ref="b"/>
      <arc id="a3" source="near" target="b"/>
      <arc id="a4" source="also_b" target="o"/>
    </page>
  </net>
</pnml>
"#;

fn fused(fixture: &str) -> String {
    let text = Editor::on(fixture).choose("shortcut)").to_owned();
    roxmltree::Document::parse(&text).unwrap();
    let report = check_with(&text, &["--ends", "any"]);
    assert_eq!(
        (report["verdict"].as_str(), codes(&report)),
        (Some("sound"), vec![]),
        "{text}"
    );
    text
}

#[test]
fn comments_prefixes_graphics_and_other_tools_data_stay() {
    expect![[r#"
        <?xml version="1.0"?>
        <!-- kept -->
        <p:pnml xmlns:p="http://www.pnml.org/version-2009/grammar/pnml">
        → <p:net id="n" type="http://www.pnml.org/version-2009/grammar/ptnet">
        → → <p:page id="page">
        → → → <p:place id='i'><p:initialMarking><p:text>1</p:text></p:initialMarking></p:place>
        → → → <!-- about p -->
        → → → <p:place id='o'>
        → → → → <p:toolspecific tool="other" version="2"><keep me="yes"/></p:toolspecific>
        → → → </p:place>
        → → → <p:transition id="Prüfen_b_to_b">
        → → → → <p:name><p:text>Prüfen &amp; &lt;b> 🙂 ; b</p:text></p:name>
        → → → → <p:graphics><p:position x="100" y="40"/><p:dimension x="30" y="30"/></p:graphics>
        → → → → <p:toolspecific tool="pnml-lsp" version="1">
        → → → → → <p:transformer>= a ; b</p:transformer>
        → → → → </p:toolspecific>
        → → → </p:transition>
        → → → <p:arc id='x1' source='i' target='Prüfen_b_to_b'><p:graphics><p:position x="50" y="9"/></p:graphics></p:arc>
        → → → <p:arc id='x4' source='Prüfen_b_to_b' target='o'/>
        → → </p:page>
        → → <p:finalmarkings>
        → → → <p:marking>
        → → → → <p:place idref="o"><p:text>1</p:text></p:place>
        → → → </p:marking>
        → → </p:finalmarkings>
        → → <p:toolspecific tool="pnml-lsp" version="1">
        → → → <p:declarations>
        → → → → place p
        → → → → // Prüfen &amp; &lt;b> 🙂
        → → → → transition a: i -> p
        → → → → transition b: p -> o
        → → → </p:declarations>
        → → </p:toolspecific>
        → </p:net>
        </p:pnml>
    "#]].assert_eq(&fused(DRAWN).replace('\t', "→ "));
}

#[test]
fn line_ends_are_those_of_the_file() {
    assert_eq!(
        fused(&DRAWN.replace('\n', "\r\n")),
        fused(DRAWN).replace('\n', "\r\n")
    );
}

#[test]
fn a_file_on_one_line_gets_line_breaks_only_in_the_notation() {
    let one_line: String = sketch_at("a: i -> p; b: p -> o", "a")
        .lines()
        .skip(1)
        .map(str::trim)
        .collect();
    expect![[r#"
        <pnml xmlns="http://www.pnml.org/version-2009/grammar/pnml"><net id="net" type="http://www.pnml.org/version-2009/grammar/ptnet"><page id="page"><place id="i"><initialMarking><text>1</text></initialMarking></place><place id="o"/><transition id="a_to_b"><name><text>a ; b</text></name><toolspecific tool="pnml-lsp" version="1"><transformer>= a ; b</transformer></toolspecific></transition><arc id="arc0" source="i" target="a_to_b"/><arc id="arc3" source="a_to_b" target="o"/></page><toolspecific tool="pnml-lsp" version="1"><declarations>
        place p
        transition a: i -> p
        transition b: p -> o
        </declarations></toolspecific></net></pnml>"#]].assert_eq(&fused(&one_line));
}

#[test]
#[ignore = "needs the corpus and jing"]
fn references_go_with_their_node_and_arcs_stay_within_their_page() {
    let text = fused(PAGES);
    expect![[r#"
        <pnml xmlns="http://www.pnml.org/version-2009/grammar/pnml">
          <net id="n" type="http://www.pnml.org/version-2009/grammar/ptnet">
            <page id="one">
              <place id="i"><initialMarking><text>1</text></initialMarking></place>
              <transition id="a_to_b">
                <name><text>a ; b</text></name>
                <toolspecific tool="pnml-lsp" version="1">
                  <transformer>= a ; b</transformer>
                </toolspecific>
              </transition>
              <referencePlace id="ref_o" ref="o"/>
              <arc id="a1" source="i" target="a_to_b"/>
              <arc id="a2" source="a_to_b" target="ref_o"/>
            </page>
            <page id="two">
              <place id="o"/>
            </page>
    "#]]
    .assert_eq(&text[..text.rfind("    <toolspecific").unwrap()]);
    crate::other_tools::assert_valid(&[text]);
}

#[test]
fn a_new_transition_covers_no_other() {
    let mut text = sketch_at("a: i -> p; other: i -> p; yes: p -> o; no: p -> n", "a");
    for (id, x, y) in [
        ("$0a", 100, 40),
        ("other", 100, 90),
        ("yes", 200, 40),
        ("no", 200, 90),
    ] {
        let drawn = format!(
            "id=\"{id}\"><graphics><position x=\"{x}\" y=\"{y}\"/></graphics></transition>"
        );
        text = replaced(&text, &format!("id=\"{id}\"/>"), &drawn);
    }
    let text = fused(&text);
    let positions: Vec<&str> = text
        .split("<position ")
        .skip(1)
        .map(|rest| rest.split_once("/>").unwrap().0)
        .collect();
    assert_eq!(
        positions[..3],
        [
            r#"x="100" y="40""#,
            r#"x="100" y="140""#,
            r#"x="100" y="90""#
        ]
    );
}

#[test]
#[ignore = "needs the corpus and jing"]
fn a_new_id_is_valid_and_unused() {
    let mut editor = Editor::on(&sketch_at(
        "1<: i -> a_or_b; 日本: i -> a_or_b; a: a_or_b -> o; b: a_or_b -> o",
        "a",
    ));
    assert!(
        editor
            .choose("Merge")
            .contains("<transition id=\"a_or_b_2\">")
    );
    editor.cursor = editor.text().find("<transition ").unwrap();
    let text = editor.choose("Merge").to_owned();
    assert!(
        text.contains("<transition id=\"n1_or\">") && text.contains("<text>1&lt; | 日本</text>"),
        "{text}"
    );
    crate::other_tools::assert_valid(&[text]);
}

#[test]
fn a_character_that_the_file_only_refers_to_stays_a_reference() {
    let text = sketch_at("a: i -> p; b: p -> o", "a").replace("UTF-8", "US-ASCII");
    let text = fused(&replaced(
        &text,
        "id=\"b\"/>",
        "id=\"b\"><name><text>caf&#233;</text></name></transition>",
    ));
    assert!(
        text.is_ascii() && text.contains("<text>a ; caf&#233;</text>"),
        "{text}"
    );
}

#[test]
fn declarations_are_added_to_in_whatever_form_they_have() {
    for declarations in [
        "<declarations/>",
        "<declarations>// a comment</declarations>",
        "<declarations><![CDATA[ color A = X ]]></declarations>",
    ] {
        let ours = format!(
            "<toolspecific tool=\"pnml-lsp\" version=\"1\">{declarations}</toolspecific>\n    \
             <page "
        );
        let text = fused(&replaced(
            &sketch_at("a: i -> p; b: p -> o", "a"),
            "<page ",
            &ours,
        ));
        assert_eq!(text.matches("<declarations").count(), 1, "{text}");
    }
}

#[test]
fn only_silent_transitions_make_a_silent_one() {
    let silent = |text: &str, id: &str| {
        let label = "<toolspecific tool=\"ProM\" version=\"6.4\" activity=\"$invisible$\"/>";
        replaced(
            text,
            &format!("id=\"{id}\"/>"),
            &format!("id=\"{id}\">{label}</transition>"),
        )
    };
    let one = silent(&sketch_at("a: i -> p; b: p -> o", "a"), "$0a");
    assert!(!fused(&one).contains("$invisible$"));
    assert_eq!(fused(&silent(&one, "b")).matches("$invisible$").count(), 1);
}
