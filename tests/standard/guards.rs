//! Data Petri nets.

#[path = "../dpn/mod.rs"]
mod dpn;

use expect_test::expect;

use crate::support::lsp::Client;
use crate::support::{check, corpus, run_in};
use crate::{hover, messages};

const VARIABLES: &str = "<variables>\
    <variable type='java.lang.Long' minValue='0' maxValue='9'><name>a</name></variable>\
    <variable type='Real'><name>b</name></variable>\
    <variable><name>row_r</name></variable></variables>";

fn net(guard: &str, inside: &str, variables: &str) -> String {
    let guard = guard
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('"', "&quot;");
    format!(
        "<pnml><net id='n'><place id='i'/><place id='o'/>\
         <transition id='t' guard=\"{guard}\">{inside}</transition>\
         <transition id='u' guard=\"{guard}\"/>\
         <arc source='i' target='t'/><arc source='t' target='o'/>\
         <arc source='i' target='u'/><arc source='u' target='o'/>{variables}</net></pnml>"
    )
}

/// The part of the hover that is about data.
fn shown(client: &mut Client, guard: &str, inside: &str) -> String {
    let hover = hover(client, &net(guard, inside, VARIABLES), "<transition");
    hover
        .split_once("Puts on `o`")
        .unwrap()
        .1
        .split("**Reduces")
        .next()
        .unwrap()
        .trim()
        .replace("\n\n", "\n")
}

#[test]
fn both_spellings_read_the_same() {
    let mut client = Client::start();
    let primed = shown(
        &mut client,
        "(((a' > (a + 1)) && (b <= 2.5)) || (row_r == false))",
        "",
    );
    assert_eq!(
        primed,
        shown(
            &mut client,
            "a_w > a_r + 1 && b_r <= 2.5 || row_r == False",
            ""
        )
    );
    expect![[r#"
        **Guard** (`x'` is the value written to `x`)
        ```text
           a' > a + 1 and b <= 2.5
        or row_r == false
        ```
        Reads `a: Long from 0 to 9`, `b: Real`, `row_r`
        Writes `a: Long from 0 to 9`"#]]
    .assert_eq(&primed);
}

#[test]
fn read_and_write_sets_count_with_or_without_a_guard() {
    let sets = "<readVariable>b</readVariable><writeVariable>c</writeVariable>";
    assert_eq!(
        shown(&mut Client::start(), "true", sets),
        "Reads `b: Real`\nWrites `c` (not declared)"
    );
}

#[test]
fn only_needless_parentheses_are_dropped() {
    let mut client = Client::start();
    let cases = [
        (
            "((a - (b - 1)) * 2) >= ((a - b) - -1e-3)",
            "(a - (b - 1)) * 2 >= a - b - -1e-3",
        ),
        (
            "(a > 1 || b > 1) && !(a == b)",
            "(a > 1 or b > 1) and not (a == b)",
        ),
        ("!a == b", "(not a) == b"),
        (
            "not a = b AND order <> 'x'",
            "not (a == b) and order != 'x'",
        ),
        ("a < b == b < a", "(a < b) == (b < a)"),
        (
            "min(a,org:role)!=\"a \\\" || b_w\"",
            "min(a, org:role) != \"a \\\" || b_w\"",
        ),
    ];
    for (guard, readable) in cases {
        let shown = shown(&mut client, guard, "");
        assert!(
            shown.contains(&format!("```text\n{readable}\n```")) && !shown.contains("Writes"),
            "{shown}"
        );
    }
}

#[test]
fn a_guard_that_cannot_be_read_is_shown_as_text_with_the_reason() {
    let mut client = Client::start();
    expect![[r#"
        **Guard**, shown as it is written: expected a value, found `[`
        ````text
        a > [link](x) ```
        ````"#]]
    .assert_eq(&shown(&mut client, "a > [link](x) ```", ""));
    for opening in ["(", "!", "-", "f("] {
        assert!(
            shown(&mut client, &opening.repeat(100_000), "")
                .contains("nested more than 256 levels")
        );
    }
    assert!(
        shown(&mut client, &format!("{}b", "a + ".repeat(100_000)), "").contains("Reads `a: Long")
    );
}

#[test]
fn guards_without_declared_variables_or_beside_other_conditions_are_only_displayed() {
    let structured = "<guard><structure><and/></structure></guard>";
    for text in [
        net("a > 1", "", ""),
        net("((", "", ""),
        net("a > 1", structured, VARIABLES),
    ] {
        let report = check(text);
        assert_eq!(
            [&report["verdict"], &report["data"]],
            ["sound", "not-analyzed"]
        );
        let notes = messages(&report, "data-not-analyzed");
        assert!(matches!(notes[..], [only] if only.contains("control flow only")));
    }
    assert_eq!(check(net("True", "", "<variables/>"))["data"], "none");
    assert_eq!(check(net("", "", VARIABLES))["data"], "sound");
}

#[test]
#[ignore = "needs the corpus"]
fn every_guard_of_other_tools_is_parsed() {
    let rows = corpus::rows("tools/");
    let (mut client, mut guards) = (Client::start(), 0);
    for row in rows.iter().filter(|row| row.text().contains("guard=\"")) {
        let report = run_in(
            row.path.parent().unwrap(),
            &["check", "--format", "json", row.path.to_str().unwrap()],
        );
        assert_eq!(
            messages(&report.json_lines()[0], "guard-syntax").len(),
            0,
            "{}",
            row.file
        );
        let text = row.text();
        client.open("file:///dpn.pnml", &text);
        for (at, _) in text
            .match_indices("guard=\"")
            .filter(|&(at, _)| !text[at + 7..].starts_with("true\""))
        {
            let hover = client.request_at(
                "textDocument/hover",
                "file:///dpn.pnml",
                at,
                serde_json::json!({}),
            );
            let shown = hover["contents"]["value"].as_str().unwrap();
            assert!(
                shown.contains("**Guard**") && !shown.contains("as it is written"),
                "{}: {shown}",
                row.file
            );
            guards += 1;
        }
        client.close("file:///dpn.pnml");
    }
    assert!(guards > 100);
}
