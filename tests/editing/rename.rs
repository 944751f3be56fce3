use serde_json::{Value, json};

use crate::editor::{Editor, SUBPROCESS, colored, notation, page, with_cursor};
use crate::support::lsp::{URI, covered};
use crate::support::{check_all, codes, corpus, example, generate};

const N: &str = "color N = 0..9";

/// The text afterwards, or the reason for the refusal.
fn rename_in(editor: &mut Editor, name: &str) -> Result<String, String> {
    let response = editor.try_ask("rename", json!({"newName": name}));
    if let Some(error) = response.get("error") {
        assert_eq!(error["code"], -32803, "{error}");
        return Err(error["message"].as_str().unwrap().to_owned());
    }
    editor.client.apply(URI, &response["result"]);
    Ok(editor.text().to_owned())
}

fn renamed(fixture: &str, name: &str) -> String {
    rename_in(&mut Editor::new(fixture), name).unwrap()
}

#[track_caller]
fn assert_refused(fixture: &str, name: &str, reason: &str) {
    let given = rename_in(&mut Editor::new(fixture), name).unwrap_err();
    assert!(given.contains(reason), "{name}: {given}");
}

#[test]
fn a_node_is_followed_into_arcs_references_and_markings_and_nothing_else() {
    let net = |id: &str| {
        page(&format!(
            r#"<place id="{id}"><name><text>p</text></name></place><!-- id="p" -->
<transition id="t"><toolspecific tool="other"><arc source="p"/></toolspecific></transition>
<page id="inner"><referencePlace id="r" ref='{id}'/></page>
<arc id="a" source="t" target="{id}"/>
<x:arc xmlns:x="urn:other" source="p"/>
<finalmarkings><marking><place idref="{id}"/></marking></finalmarkings>"#
        ))
    };
    assert_eq!(
        renamed(&with_cursor(&net("p"), "ref='$0p'"), "done"),
        net("done")
    );
    assert_eq!(
        renamed(&with_cursor(&net("p"), "id=\"p$0\""), "<'😀\"&"),
        net("&lt;&#39;😀&#34;&amp;")
    );
}

#[test]
fn a_subprocess_keeps_its_page_and_the_page_its_places() {
    assert_eq!(
        renamed(&with_cursor(SUBPROCESS, "target=\"$0sub"), "s"),
        SUBPROCESS.replace("\"sub\"", "\"s\"")
    );
    assert_eq!(
        renamed(&with_cursor(SUBPROCESS, "source=\"$0i"), "in"),
        SUBPROCESS.replace("\"i\"", "\"in\"")
    );
}

#[test]
fn a_place_is_followed_into_the_notation() {
    let net = |id: &str, plain: &str, verbatim: &str| {
        let property = format!("{N}\nproperty p: {plain}(x) -> z(y) ensures y >= 0");
        let cases = format!("{plain}(1) ->\r\n<![CDATA[{verbatim}(x) -> if x < 3]]>");
        colored(&property, &cases).replace("\"i\"", &format!("\"{id}\""))
    };
    let before = with_cursor(&net("i", "i", "i"), "[$0i(x)");
    assert_eq!(renamed(&before, "start"), net("start", "start", "start"));
    assert_eq!(renamed(&before, "if"), net("if", "`if`", "`if`"));
    assert_eq!(
        renamed(&before, "a<`b"),
        net("a&lt;`b", "`a&lt;``b`", "`a<``b`")
    );
    assert_eq!(
        renamed(&before, "]]>"),
        net("]]&gt;", "`]]&gt;`", "`]]]]><![CDATA[>`")
    );
    let split = with_cursor(&net("]]&gt;", "`]]&gt;`", "`]]]]><![CDATA[>`"), "id=\"$0]]");
    assert_eq!(renamed(&split, "i"), net("i", "i", "i"));
}

#[test]
fn a_word_may_cross_the_edge_of_a_cdata_section() {
    let before = colored(N, "i(a$0<![CDATA[b) -> if a]]>b > 1");
    assert_eq!(
        renamed(&before, "x"),
        colored(N, "i(x<![CDATA[) -> if x]]> > 1")
    );
}

#[test]
fn colors_constants_and_variables_are_renamed_in_their_scope() {
    let net = colored(
        "color N = 0..9 | ERR // N",
        "i(x) -> `o-1`(x) if x != ERR\ni(x) -> `o-1`(ERR)",
    );
    let expected = net
        .replace("color N", "color Cost")
        .replace(">N<", ">Cost<");
    assert_eq!(renamed(&with_cursor(&net, ">N$0<"), "Cost"), expected);
    assert_eq!(
        renamed(&with_cursor(&net, "!= $0ERR"), "Failed"),
        net.replace("ERR", "Failed")
    );
    assert_eq!(
        renamed(&with_cursor(&net, "if x$0"), "k"),
        net.replace("(x) -> `o-1`(x) if x", "(k) -> `o-1`(k) if k")
    );
}

#[test]
fn a_half_typed_file_is_renamed_too() {
    let net = |id: &str| {
        format!("<pnml><net>\n<place id=\"{id}\">\n<arc source=\"{id}\" tar\n<arc target=\"{id}")
    };
    assert_eq!(renamed(&(net("p") + "$0"), "q"), net("q"));
    assert_eq!(
        renamed(&colored(N, "i(x$0) -> `o-1`(x +"), "y"),
        colored(N, "i(y) -> `o-1`(y +")
    );
}

#[test]
fn a_name_that_clashes_or_is_not_allowed_is_refused() {
    let net = colored(
        "color N = 0..9 | ERR\ncolor M = Bool\nplace gone",
        "i(x) -> `o-1`(y)",
    )
    .replace("</page>", "<arc source=\"typo\"/></page>");
    for (cursor, name, reason) in [
        (
            "id=\"i$0\"",
            "t",
            "`t` is already the id of a `<transition>`",
        ),
        ("id=\"i$0\"", "a1", "`a1` is already the id of an `<arc>`"),
        ("id=\"t$0\"", "typo", "an `<arc>` already names `typo`"),
        ("id=\"i$0\"", "gone", "already in use"),
        ("id=\"t$0\"", "", "cannot be empty"),
        ("id=\"t$0\"", "a\nb", "line break"),
        (">N$0<", "M", "already in use"),
        (">N$0<", "ERR", "already in use"),
        (">N$0<", "Bool", "already in use"),
        (">N$0<", "cost", "upper-case"),
        ("(x$0)", "y", "already in use"),
        ("(x$0)", "X", "lower-case"),
        ("(x$0)", "not", "keyword"),
        ("<pla$0ce", "x", "no node, color or variable here"),
        ("ty$0po", "x", "`typo` is not declared"),
    ] {
        assert_refused(&with_cursor(&net, cursor), name, reason);
    }
}

#[test]
fn a_standard_file_keeps_standard_ids() {
    let net = with_cursor(&example("guard-gap.pnml"), "id=\"$0p\"");
    for name in ["two words", "1st", "a:b", "a&b"] {
        assert_refused(&net, name, "not an id in standard PNML");
    }
    assert!(renamed(&net, "geprüft-1.a").contains("<transformer>i(n) -> `geprüft-1.a`(n)<"));
}

#[test]
fn a_rename_that_could_damage_the_file_is_refused() {
    let operator = r#"<toolspecific tool="WoPeD"><operator id="t1" type="104"/></toolspecific>"#;
    let stray = format!(
        "<transition>{}</transition></page>",
        notation("transformer", "i(x) ->")
    );
    let entity = r#"<!DOCTYPE pnml [<!ENTITY case "i(x) ->">]>"#.to_owned() + &colored(N, "&case;");
    let with_tool = |data: &str| {
        page(&format!(
            r#"<place id="p$0"/><toolspecific tool="other">{data}</toolspecific>"#
        ))
    };
    assert!(renamed(&with_tool(r#"<role Name="p">p</role>"#), "q").contains(r#"<place id="q"/>"#));
    for (fixture, reason) in [
        (
            with_tool("<unit><places>o p</places></unit>"),
            "another tool's `<places>` refers to `p`",
        ),
        (
            with_tool(r#"<step placeID="p"/>"#),
            "another tool's `<step>` refers to `p`",
        ),
        (
            page(r#"<place id="p$0"/><transition id="p"/>"#),
            "two nodes have the id `p`",
        ),
        (
            page(&format!(
                r#"<transition id="t1_op_1$0">{operator}</transition>"#
            )),
            "part of the operator `t1`",
        ),
        (
            page(r#"<place id="p$0"/><!-- <arc source="p"/>"#),
            "an error in the XML hides a use of `p`",
        ),
        (
            page(r#"<place id="p$0"/></net><arc source="p"/>"#),
            "an error in the XML hides a use of `p`",
        ),
        (
            colored(N, "i$0(x) ->").replace("</page>", &stray),
            "notation that is misplaced",
        ),
        (
            with_cursor(&entity, "id=\"i$0\""),
            "would be read differently",
        ),
    ] {
        assert_refused(&fixture, "fresh", reason);
    }
}

#[test]
fn preparing_gives_the_plain_name_or_says_why_not() {
    let mut editor = Editor::new(&colored(N, "-> `o$0-1`(1)"));
    assert_eq!(
        editor.client.server["capabilities"]["renameProvider"]["prepareProvider"],
        true
    );
    let prepared = editor.ask("prepareRename", json!({}));
    assert_eq!(
        (
            covered(editor.text(), &prepared["range"]),
            prepared["placeholder"].as_str()
        ),
        ("`o-1`", Some("o-1"))
    );
    editor.open(&colored("color N = Bo$0ol", "->"));
    assert_eq!(editor.ask("prepareRename", json!({})), Value::Null);
    editor.open(&page(r#"<arc source="p$0"/>"#));
    assert_eq!(
        editor.try_ask("prepareRename", json!({}))["error"]["code"],
        -32803
    );
}

#[test]
fn the_edit_is_bound_to_the_version_where_the_client_can_take_that() {
    let (fixture, name) = (page(r#"<place id="p$0"/>"#), json!({"newName": "q"}));
    assert_eq!(
        Editor::new(&fixture).ask("rename", name.clone())["documentChanges"][0]["textDocument"]["version"],
        1
    );
    let mut plain = Editor::with(json!({}), &fixture);
    assert_eq!(plain.client.server["capabilities"]["renameProvider"], true);
    assert_eq!(plain.ask("rename", name)["changes"][URI][0]["newText"], "q");
}

/// Renames at random words, and checks that each file on the way gets the report of the first.
/// Gives how many renames were done.
fn rename_at_random(
    editor: &mut Editor,
    rng: &mut fastrand::Rng,
    text: &str,
    tries: usize,
) -> usize {
    const NAMES: [&str; 14] = [
        "x",
        "k",
        "B",
        "Cost",
        "and",
        "color",
        "otherwise",
        "_",
        "a-b",
        "a b",
        "`",
        "]]>",
        "<&\"'",
        "𝒳😀",
    ];
    editor.open(text);
    let mut versions = vec![text.to_owned()];
    for _ in 0..tries {
        let openings = [
            "id=\"",
            "source=\"",
            "idref=\"",
            "(",
            "-> ",
            "<color>",
            "color ",
        ];
        let starts = openings
            .iter()
            .flat_map(|opening| editor.text().match_indices(opening));
        editor.cursor = rng
            .choice(
                starts
                    .map(|(at, opening)| at + opening.len())
                    .collect::<Vec<_>>(),
            )
            .unwrap_or(0);
        let suffix = if rng.bool() {
            String::new()
        } else {
            rng.u16(..).to_string()
        };
        versions.extend(rename_in(
            editor,
            &format!("{}{suffix}", rng.choice(NAMES).unwrap()),
        ));
    }
    let facts = |report: &Value| {
        let mut errors = codes(report);
        errors.retain(|&code| code != "likely-typo");
        errors.sort();
        json!([
            report["verdict"],
            report["data"],
            report["places"],
            report["transitions"],
            report["rules"],
            errors
        ])
    };
    let reports = check_all(&versions, &[]);
    let nets = reports.len() / versions.len();
    for (index, report) in reports.iter().enumerate() {
        assert_eq!(
            facts(report),
            facts(&reports[index % nets]),
            "{}",
            versions[index / nets]
        );
    }
    versions.len() - 1
}

#[test]
fn random_renames_never_change_a_report() {
    let mut editor = Editor::new("");
    // Outside the standard's namespace, any id is allowed.
    let free = |name: &str| example(name).replace(" xmlns=", " xmlns:unused=");
    let texts = [
        free("insurance-claim.pnml"),
        free("guard-gap.pnml"),
        free("double-token.pnml"),
        SUBPROCESS.into(),
    ];
    for seed in generate::seeds(4) {
        let text = &texts[seed as usize % texts.len()];
        assert!(
            rename_at_random(&mut editor, &mut fastrand::Rng::with_seed(seed), text, 30) >= 5,
            "seed {seed}"
        );
    }
}

#[test]
#[ignore = "needs the corpus"]
fn random_renames_never_change_the_report_of_another_tools_file() {
    let rows = corpus::rows("tools");
    let (mut editor, mut rng) = (Editor::new(""), fastrand::Rng::with_seed(0));
    let texts = rows
        .iter()
        .map(|row| row.text().replace("\r\n", "\n").replace('\r', "\n"));
    let small = texts.filter(|text| text.len() < 20_000);
    assert!(
        small
            .map(|text| rename_at_random(&mut editor, &mut rng, &text, 6))
            .sum::<usize>()
            > 50
    );
}
