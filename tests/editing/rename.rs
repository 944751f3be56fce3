//! Renaming in the protocol's terms, and at random. Single cases are tested beside the code.

use serde_json::{Value, json};

use crate::editor::{Editor, SUBPROCESS, colored, page};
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
    let edit = Editor::new(&fixture).ask("rename", name.clone());
    assert_eq!(edit["documentChanges"][0]["textDocument"]["version"], 1);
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
