//! Keeps the examples of docs/reference/diagnostics/soundness.md true.

use crate::support::net::Net;
use crate::support::{check_with, codes, project_file};

fn blocks<'t>(text: &'t str, language: &str) -> Vec<&'t str> {
    text.split(&format!("```{language}\n"))
        .skip(1)
        .map(|rest| rest.split_once("```").unwrap().0)
        .collect()
}

/// The net of a diff, on the side with this sign. XML lines replace the lines of `base` that the
/// fix restores.
fn side(diff: &str, sign: char, base: &str) -> String {
    let lines = |sign: char| {
        diff.lines()
            .filter(move |line| line.starts_with([sign, ' ']))
            .map(|line| &line[2..])
    };
    let own = lines(sign).collect::<Vec<_>>().join("\n");
    if !diff[2..].starts_with('<') {
        return Net::sketch(&own).to_pnml();
    }
    let start_tag = |line: &str| line.split(['>', '/']).next().unwrap().to_owned();
    let kept: Vec<&str> = base
        .lines()
        .filter(|line| lines('+').all(|fix| start_tag(fix) != start_tag(line)))
        .collect();
    format!(
        "<pnml><net id=\"net\"><page id=\"page\">\n{}\n{own}\n</page></net></pnml>",
        kept.join("\n")
    )
}

#[test]
fn each_example_has_its_code_until_it_is_fixed() {
    let read = |name| {
        std::fs::read_to_string(project_file(&format!(
            "docs/reference/diagnostics/{name}.md"
        )))
        .unwrap()
    };
    let page = (read("soundness") + &read("file")).replace('\r', "");
    let base = blocks(&page, "xml")[0];
    let sections: Vec<&str> = page.split("\n### `").skip(1).collect();
    assert!(sections.len() > 25);
    for section in sections {
        let code = section.split_once('`').unwrap().0;
        let flags = section
            .split_once("is checked with `")
            .map_or("", |(_, after)| after.split_once('`').unwrap().0);
        let flags: &[&str] = &flags.split_whitespace().collect::<Vec<_>>();
        // A sketch cannot declare markings, and no small net is irreducible without a witness.
        let needs_no_example = ["accepting-net", "irreducible"].contains(&code);
        assert!(
            needs_no_example || !blocks(section, "diff").is_empty(),
            "{code} has no example"
        );
        for diff in blocks(section, "diff") {
            let faulty = check_with(side(diff, '-', base), flags);
            assert!(
                faulty["diagnostics"]
                    .as_array()
                    .unwrap()
                    .iter()
                    .any(|found| found["code"] == code),
                "{code}: {faulty}"
            );
            let fixed = check_with(side(diff, '+', base), flags);
            assert_eq!(
                (fixed["verdict"].as_str(), codes(&fixed)),
                (Some("sound"), vec![]),
                "{code}: {fixed}"
            );
        }
    }
}
