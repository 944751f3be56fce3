//! Keeps the examples in the docs true.

use std::collections::BTreeMap;

use crate::support::{check_all, codes, example, project_file, run_on};

fn page(name: &str) -> String {
    std::fs::read_to_string(project_file("docs").join(name)).unwrap()
}

/// The language and the lines of each block of code.
fn blocks(markdown: &str) -> impl Iterator<Item = (&str, &str)> {
    markdown
        .split("\n```")
        .skip(1)
        .step_by(2)
        .map(|block| block.split_once('\n').unwrap())
}

fn texts<'a>(lines: impl Iterator<Item = &'a str>) -> BTreeMap<&'a str, String> {
    let mut texts: BTreeMap<&str, String> = BTreeMap::new();
    for (key, text) in lines.map(|line| line.split_once(": ").unwrap()) {
        *texts.entry(key).or_default() += &format!("{text}\n");
    }
    texts
}

#[test]
fn each_example_has_its_diagnostic_and_its_fix_has_none() {
    let page = page("reference/diagnostics/data.md");
    let mut sections = page.split("\n### `");
    let base = texts(blocks(sections.next().unwrap()).last().unwrap().1.lines());
    let net = |diff: &str, sign: char| {
        let mut all = base.clone();
        all.extend(texts(
            diff.lines()
                .filter(|line| line.starts_with([' ', sign]))
                .map(|line| &line[2..]),
        ));
        let transitions = [
            ("start", "i", "p"),
            ("retry", "p", "p"),
            ("finish", "p", "o"),
        ];
        let transitions = transitions.map(|(id, from, to)| (id, from, to, &*all[id]));
        crate::net(
            &all["declarations"],
            &["i", "p", "o"].map(|id| (id, &*all[id])),
            &transitions,
        )
    };
    let examples: Vec<(&str, &str)> = sections
        .map(|section| {
            (
                section.split('`').next().unwrap(),
                blocks(section).next().unwrap().1,
            )
        })
        .collect();
    let nets = examples
        .iter()
        .flat_map(|(_, diff)| [net(diff, '-'), net(diff, '+')]);
    let reports = check_all(nets, &["--max-nodes", "500000"]);
    for ((code, _), reports) in examples.iter().zip(reports.chunks(2)) {
        assert_eq!(codes(&reports[0]), [*code], "{}", reports[0]);
        assert!(
            codes(&reports[1]).is_empty() && reports[1]["data"] == "sound",
            "{code}: {}",
            reports[1]
        );
    }
    assert_eq!(examples.len(), 19);
}

#[test]
fn the_tutorial_shows_what_the_commands_print() {
    let (page, mut net, mut commands) =
        (page("guide/colors.md"), example("insurance-claim.pnml"), 0);
    for (language, block) in blocks(&page) {
        let lines: Vec<&str> = block.lines().collect();
        if language == "diff" {
            for change in lines.chunks(2) {
                assert!(net.contains(&change[0][2..]), "{change:?}");
                net = net.replace(&change[0][2..], &change[1][2..]);
            }
        } else if language == "console" {
            let parts = lines[0]
                .strip_prefix("$ pnml-lsp ")
                .unwrap()
                .split('\'')
                .enumerate();
            let words = parts.flat_map(|(at, part)| {
                if at % 2 == 1 {
                    vec![part]
                } else {
                    part.split_whitespace().collect()
                }
            });
            let printed = run_on(
                &[("claim.pnml", net.as_bytes())],
                &words.collect::<Vec<_>>(),
            )
            .stdout;
            assert!(
                printed.starts_with(block.split_once('\n').unwrap().1),
                "{block}\n{printed}"
            );
            commands += 1;
        }
    }
    assert_eq!(commands, 5);
}

#[test]
#[ignore = "needs jing"]
fn the_schema_accepts_the_examples_and_refuses_a_misplaced_element() {
    let is_valid = |text: &str| {
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&file, text).unwrap();
        let mut jing = std::process::Command::new("jing");
        jing.arg(project_file("schemas/toolspecific.rng"))
            .arg(file.path())
            .output()
            .ok()
            .map(|run| run.status.success())
    };
    assert_eq!(is_valid(&example("insurance-claim.pnml")), Some(true));
    assert_eq!(
        is_valid(&crate::single("", ["Bool", "<transformer/>"], "")),
        Some(false)
    );
}
