//! The output and the exit status of `check`.

use expect_test::expect;
use serde_json::{Value, json};

use crate::support::net::Net;
use crate::support::shapes::hard_to_search;
use crate::support::{check_all, check_with, codes, example, project_file, run_in, run_on};

#[test]
fn the_text_reads_like_a_compilers() {
    let output = run_in(
        &project_file("examples"),
        &["check", "choice-then-join.pnml", "two-ends.pnml"],
    );
    assert_eq!(output.code, 1);
    expect![[r#"
        error[deadlock]: `join` waits for both `p` and `q`, but `q` stays empty when the choice at `i` takes `left`
          --> choice-then-join.pnml:14:23
           |
         6 |       <place id="i">
           |                  - the choice is made here
        ...
         9 |       <place id="p"/>
           |                  - a token waits here
        10 |       <place id="q"/>
           |                  - no token comes here
        11 |       <place id="o"/>
        12 |       <transition id="left"/>
           |                       ---- this branch is taken
        13 |       <transition id="right"/>
           |                       ----- this branch would lead to `q`
        14 |       <transition id="join"/>
           |                       ^^^^ waits forever
           |
           = run: `left`
           = help: if `p` and `q` are alternatives, give each a transition of its own in place of `join`; if both are needed, let the branch through `left` mark `q` too

        choice-then-join.pnml: unsound (free choice, acyclic, 4 places, 3 transitions; no rule applies)

        warning[undeclared-ends]: the net has 2 end places, `accepted` and `rejected`, and the verdict lets a case end in any of them
          --> two-ends.pnml:10:18
           |
        10 |       <place id="accepted"/>
           |                  ^^^^^^^^ no arc leads out of here
        11 |       <place id="rejected"/>
           |                  -------- nor out of here
           |
           = help: if a branch is not finished, join it with the others; if all are meant as ends, declare the final markings, or set `ends` to `any`

        two-ends.pnml: sound, 2 undeclared ends (free choice, acyclic, 4 places, 3 transitions; decided by 3 reduction steps; a case may end in any of its 2 end places)

        checked 2 nets: 1 sound, 1 unsound
    "#]].assert_eq(&output.stdout);
}

#[test]
fn the_status_tells_fine_from_faulty_from_unreadable() {
    let (sound, hard) = (example("two-ends.pnml"), hard_to_search(6).to_pnml());
    let files: &[(&str, &[u8])] = &[
        ("sound.pnml", sound.as_bytes()),
        ("hard.pnml", hard.as_bytes()),
        ("broken.pnml", b"<"),
        ("none/a.txt", b""),
    ];
    let status = |arguments: &str| run_on(files, &arguments.split(' ').collect::<Vec<_>>()).code;
    assert_eq!(status("check sound.pnml hard.pnml"), 0);
    assert_eq!(status("check sound.pnml --ends all"), 1);
    assert_eq!(status("check hard.pnml --max-states 10"), 1);
    assert_eq!(status("check sound.pnml broken.pnml"), 1);
    for wrong in [
        "check",
        "check sound.pnml --format xml",
        "check broken.pnml missing.pnml",
        "check none",
    ] {
        assert_eq!(status(wrong), 2, "{wrong}");
    }
}

#[test]
fn output_follows_the_input_and_a_bad_file_stops_no_other() {
    let net = example("two-ends.pnml");
    let names = [
        "z.pnml",
        "d/b.PNML",
        "d/a.xml",
        "d/sub/c.pnmlx",
        "d/.git/x.pnml",
    ];
    let mut files: Vec<(&str, &[u8])> = names.iter().map(|name| (*name, net.as_bytes())).collect();
    files.extend([
        ("d/bad.apnml", &b"\xff\x00\x01"[..]),
        ("d/pom.xml", b"<project/>"),
    ]);
    let output = run_on(
        &files,
        &["check", "--format", "json", "z.pnml", "missing.pnml", "d"],
    );
    let found: Vec<String> = output
        .json_lines()
        .iter()
        .map(|line| format!("{} {}", line["file"], line["verdict"]).replace('"', ""))
        .collect();
    assert_eq!(
        found,
        [
            "z.pnml sound",
            "d/a.xml sound",
            "d/b.PNML sound",
            "d/bad.apnml invalid",
            "d/sub/c.pnmlx sound"
        ]
    );
    assert!(
        output.code == 2 && output.stderr.contains("cannot read missing.pnml"),
        "{}",
        output.stderr
    );
}

#[test]
fn a_spent_budget_names_the_blocking_cluster_and_the_way_to_raise_it() {
    for (flag, value) in [("--max-states", "100"), ("--max-memory", "1")] {
        let report = check_with(hard_to_search(30).to_pnml(), &[flag, value]);
        assert_eq!(
            (&report["verdict"], &report["decidedBy"]),
            (&json!("undecided"), &Value::Null)
        );
        assert_eq!(codes(&report), ["undecided", "not-free-choice"]);
        let message = report["diagnostics"][0]["message"].as_str().unwrap();
        assert!(
            message.contains(flag) && message.contains("stuck at `lock`"),
            "{message}"
        );
    }
    let free_choice = check_with(example("choice-then-join.pnml"), &["--max-states", "0"]);
    assert_eq!(free_choice["witness"]["kind"], "deadlock");
}

#[test]
fn on_one_long_line_each_label_shows_its_own_tag() {
    let text = example("choice-then-join.pnml").replace('\n', "");
    let output = run_on(&[("net.pnml", text.as_bytes())], &["check", "net.pnml"]);
    let excerpts: Vec<&str> = output
        .stdout
        .lines()
        .filter_map(|line| line.strip_prefix("1 | "))
        .collect();
    expect![[r#"
        <place id="i">
        <place id="p"/>
        <place id="q"/>
        <transition id="left"/>
        <transition id="right"/>
        <transition id="join"/>"#]]
    .assert_eq(&excerpts.join("\n"));
    assert!(
        output.stdout.contains("--> net.pnml:1:515") && !output.stdout.contains(":::"),
        "{}",
        output.stdout
    );
}

#[test]
fn names_cannot_steer_the_terminal_and_one_long_line_is_not_printed_whole() {
    let name = "<name><text>\u{1b}[2J&#x9b;red\u{202e}\nnext</text></name>";
    let text = example("choice-then-join.pnml")
        .replace("id=\"join\"/>", &format!("id=\"join\">{name}</transition>"));
    let one_line = text.replace('\n', &" ".repeat(5000));
    for text in [text, one_line] {
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join("net.pnml"), text).unwrap();
        let mut command = std::process::Command::new(crate::support::BINARY);
        let output = command
            .current_dir(&folder)
            .args(["check", "net.pnml"])
            .env("CLICOLOR_FORCE", "1")
            .env_remove("NO_COLOR")
            .output()
            .unwrap();
        let shown = String::from_utf8(output.stdout).unwrap();
        assert!(
            shown.contains("\u{1b}[1m") && shown.contains("waits for both") && shown.len() < 5000,
            "{shown}"
        );
        assert!(
            !shown.contains("\u{1b}[2J") && !shown.contains(['\u{9b}', '\u{202e}']),
            "{shown}"
        );
    }
}

#[test]
fn a_long_run_is_shortened_in_the_middle() {
    let steps: String = (0..40)
        .map(|n| format!("s{n}: p{n} -> p{};", n + 1))
        .collect();
    let text = Net::sketch(&format!("{steps} l: p40 -> a; r: p40 -> b; join: a b -> o")).to_pnml();
    let shown = run_on(&[("net.pnml", text.as_bytes())], &["check", "net.pnml"]).stdout;
    assert!(shown.contains("`s3` → … 29 more … → `s33`"), "{shown}");
}

#[test]
fn real_output_keeps_to_the_schema() {
    let mut schema: Value =
        serde_json::from_slice(&std::fs::read(project_file("schemas/check.schema.json")).unwrap())
            .unwrap();
    schema["additionalProperties"] = json!(false);
    let validator = jsonschema::validator_for(&schema).unwrap();
    let mut reports = run_in(
        &project_file("examples"),
        &["check", "--format", "json", "."],
    )
    .json_lines();
    let dead = Net::sketch("a: i -> p; b: p -> o; c: i p -> o").to_pnml();
    reports.extend(check_all(
        [
            "",
            "<pnml><net/></pnml>",
            &dead,
            &hard_to_search(9).to_pnml(),
        ],
        &["--max-states", "9"],
    ));
    for mut report in reports {
        assert!(validator.is_valid(&report), "{report}");
        report["verdict"] = json!("fine");
        assert!(!validator.is_valid(&report));
    }
}
