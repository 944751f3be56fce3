//! Broken and half-typed files, and the limits.

use serde_json::Value;

use crate::support::lsp::covered;
use crate::support::net::Net;
use crate::support::{check, check_all, codes, diagnostics};

fn simple() -> String {
    Net::sketch("first: start -> middle; second: middle -> end").to_pnml()
}

/// The code of each error, and the text under it.
fn errors(text: &str) -> Vec<(String, &str)> {
    let report = check(text);
    assert_eq!(report["verdict"], "invalid", "{report}");
    diagnostics(&report, "error")
        .iter()
        .map(|error| {
            (
                error["code"].as_str().unwrap().to_owned(),
                covered(text, &error["range"]),
            )
        })
        .collect()
}

fn message(report: &Value) -> &str {
    report["diagnostics"][0]["message"].as_str().unwrap()
}

#[test]
fn every_error_is_reported_on_its_own_text() {
    let text = simple()
        .replace("<transition id=\"first\"/>", "<transition id=\"first\">")
        .replace(
            "<place id=\"end\"/>",
            "<place id=\"end\"/><place id=\"😀\"/><transition id=\"😀\"/>",
        )
        .replace(
            "source=\"first\" target=\"middle\"",
            "source=\"first\" target=\"midle\"",
        )
        .replace("source=\"second\"", "source=\"start\"");
    let expected = [
        ("xml-syntax", "transition"),
        ("duplicate-id", "😀"),
        ("unknown-node", "midle"),
        ("same-kind-arc", "end"),
    ];
    assert_eq!(
        errors(&text),
        expected.map(|(code, text)| (code.to_owned(), text))
    );
}

#[test]
fn a_half_typed_line_is_one_error_and_hides_no_node_after_it() {
    let lines = [
        "<",
        "<plac",
        "<place id=\"x\"",
        "<place id=\"x\">",
        "<place id=\"x\"><name></place>",
        "</place>",
        "<place id=\"x/>",
        "<place id=x/>",
    ];
    for line in lines {
        let text = simple().replace(
            "      <place id=\"middle\"/>",
            &format!("      {line}\n      <place id=\"middle\"/>"),
        );
        let found = errors(&text);
        assert!(
            found
                .iter()
                .all(|(code, _)| code == "xml-syntax" || code == "bare-less-than"),
            "{line}: {found:?}"
        );
        assert_eq!(found.len(), 1, "{line}: {found:?}");
    }
}

#[test]
fn no_truncated_file_gets_a_verdict() {
    let text = simple();
    let reports = check_all(
        (0..text.trim_end().len()).map(|length| &text[..length]),
        &[],
    );
    assert_eq!(reports.len(), text.trim_end().len());
    for report in reports {
        assert!(
            report["verdict"] == "invalid" && !diagnostics(&report, "error").is_empty(),
            "{report}"
        );
    }
}

#[test]
fn the_suggestion_is_the_nearest_id_of_the_right_kind_or_a_node_of_that_name() {
    let with_target = |target: &str| {
        let named = simple().replace(
            "<place id=\"end\"/>",
            "<place id=\"end\"><name><text>All done</text></name></place>",
        );
        message(&check(
            named.replace("target=\"end\"", &format!("target=\"{target}\"")),
        ))
        .to_owned()
    };
    assert!(with_target("Midle").ends_with("did you mean `middle`?"));
    assert!(with_target("All done").ends_with("did you mean `end`?"));
    assert!(!with_target("secnd").contains("`second`"));
}

#[test]
fn flaws_that_leave_the_net_clear_are_warnings() {
    let text = format!("\n\n{}", simple())
        .replace(
            "<page id=\"page\">",
            "<!-- a -- b --><page id=\"page\"><name><text>R&D &nbsp;</text></name>",
        )
        .replace(
            "<transition id=\"first\"/>",
            "<transition id=\"first\" name=\"x < 3\"/>",
        );
    let report = check(text + "\0\0");
    assert_eq!(
        (report["verdict"].as_str(), codes(&report)),
        (Some("sound"), vec!["xml-flaw"; 6])
    );
}

#[test]
fn a_comparison_in_text_is_told_how_to_write_its_sign() {
    for condition in ["k < 3", "k <= l", "k <l ensures v >= w", "k<3"] {
        let text = simple().replace(
            "<page id=\"page\">",
            &format!("<page id=\"page\"><name><text>if {condition}</text></name>"),
        );
        assert_eq!(
            errors(&text),
            [("bare-less-than".to_owned(), "<")],
            "{condition}"
        );
        assert!(message(&check(text)).contains("&lt;"));
    }
}

#[test]
fn a_file_of_another_kind_is_told_what_it_is() {
    let kinds: [(&[u8], &str); 8] = [
        (b"", "empty"),
        (b" \n", "empty"),
        (
            b"<bpmn:definitions xmlns:bpmn=\"http://www.omg.org/spec/BPMN/20100524/MODEL\"/>",
            "BPMN",
        ),
        (
            b"<?xml version=\"1.0\"?>\
            <!DOCTYPE workspaceElements PUBLIC \"-//CPN//DTD\" \"cpn.dtd\"><workspaceElements/>",
            "CPN Tools",
        ),
        (
            b"<html><body><br></body></html>",
            "root element is `<html>`",
        ),
        (b"{\"places\": []}", "no XML element"),
        (b"<pnml/>", "no `<net>`"),
        (b"PK\x03\x04\xff", "archive"),
    ];
    for (bytes, expected) in kinds {
        let report = check(bytes);
        assert!(
            report["verdict"] == "invalid" && message(&report).contains(expected),
            "{report}"
        );
    }
}

fn with_entities(declarations: &str, id: &str) -> String {
    let doctype = format!("<!DOCTYPE pnml [{declarations}]>\n<pnml ");
    simple()
        .replace("<pnml ", &doctype)
        .replace("<place id=\"end\"/>", &format!("<place id=\"{id}\"/>"))
}

#[test]
fn small_entities_are_expanded_and_no_others() {
    assert_eq!(
        check(with_entities(
            "<!ENTITY n 'n'><!ENTITY last \"e&n;&#x64;\">",
            "&last;"
        ))["verdict"],
        "sound"
    );
    let secret = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&secret, "end").unwrap();
    let external = format!("<!ENTITY e9 SYSTEM \"{}\">", secret.path().display());
    let tenfold: String = (1..10)
        .map(|n| format!("<!ENTITY e{n} \"{}\">", format!("&e{};", n - 1).repeat(10)))
        .collect();
    for declarations in [
        external,
        format!("<!ENTITY e0 'ha'>{tenfold}"),
        "<!ENTITY e9 '&e9;'>".to_owned(),
        "<!ENTITY e9 '<a/>'>".to_owned(),
    ] {
        assert_eq!(
            errors(&with_entities(&declarations, "&e9;"))[0],
            ("limit-exceeded".to_owned(), "&e9;")
        );
    }
}

#[test]
fn each_limit_is_refused_by_name() {
    let pages = |depth: usize| {
        simple()
            .replace("<page id=\"page\">", &"<page>".repeat(depth))
            .replace("</page>", &"</page>".repeat(depth))
    };
    assert_eq!(check(pages(2000))["verdict"], "sound");
    let attributes: String = (0..300).map(|n| format!(" a{n}=''")).collect();
    let past = [
        (pages(100_000), "2048 levels"),
        (format!("<pnml><net{attributes}/></pnml>"), "255 attributes"),
        (format!("<pnml><net>{}", "</x>".repeat(5000)), "1000 errors"),
    ];
    for (text, limit) in past {
        let report = check(text);
        let refusal = diagnostics(&report, "error")
            .into_iter()
            .find(|error| error["code"] == "limit-exceeded")
            .unwrap();
        assert!(
            report["verdict"] == "invalid" && refusal["message"].as_str().unwrap().contains(limit),
            "{refusal}"
        );
    }

    let folder = tempfile::tempdir().unwrap();
    std::fs::File::create(folder.path().join("huge.pnml"))
        .unwrap()
        .set_len(257 << 20)
        .unwrap();
    let output = crate::support::run_in(folder.path(), &["check", "huge.pnml"]);
    assert!(
        output.code == 1 && output.stdout.contains("limit of 256 MB"),
        "{}",
        output.stdout
    );
}
