//! Keeps the examples of docs/reference/diagnostics/data-petri-nets.md true.

use super::report;
use crate::support::project_file;

#[test]
fn each_example_has_its_code_until_it_is_fixed() {
    let path = project_file("docs/reference/diagnostics/data-petri-nets.md");
    let page = std::fs::read_to_string(path).unwrap().replace('\r', "");
    let sections: Vec<&str> = page.split("\n### `").skip(1).collect();
    assert_eq!(sections.len(), 8);
    for section in sections {
        let code = section.split_once('`').unwrap().0;
        let diff = section.split("```").nth(1).unwrap();
        let side = |sign: char| {
            let lines = diff.lines().filter(|line| line.starts_with([sign, ' ']));
            report(
                &lines
                    .map(|line| &line[2..])
                    .collect::<Vec<&str>>()
                    .join("\n"),
            )
        };
        let has_code = |report: &serde_json::Value| {
            report["diagnostics"]
                .as_array()
                .unwrap()
                .iter()
                .any(|found| found["code"] == code)
        };
        let (faulty, fixed) = (side('-'), side('+'));
        assert!(has_code(&faulty), "{code}: {faulty}");
        assert!(
            !has_code(&fixed) && fixed["data"] == "sound",
            "{code}: {fixed}"
        );
    }
}
