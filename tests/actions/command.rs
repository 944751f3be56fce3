//! `pnml-lsp reduce`

use std::fs;

use expect_test::expect;
use serde_json::Value;

use crate::editor::{Editor, replaced, with_cursor_on};
use crate::support::net::Net;
use crate::support::shapes::{SHAPES, shape};
use crate::support::{Output, check, check_all, example, run_in, run_on};
use crate::{other_tools, sample};

fn reduce(text: &str, flags: &[&str]) -> Output {
    run_on(
        &[("net.pnml", text.as_bytes())],
        &[&["reduce", "net.pnml"], flags].concat(),
    )
}

/// The bytes that reducing a file in place leaves.
fn reduced_in_place(bytes: &[u8]) -> Vec<u8> {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("net.pnml"), bytes).unwrap();
    let output = run_in(folder.path(), &["reduce", "net.pnml", "-o", "net.pnml"]);
    assert!(
        output.code < 2 && fs::read_dir(folder.path()).unwrap().count() == 1,
        "{}",
        output.stderr
    );
    fs::read(folder.path().join("net.pnml")).unwrap()
}

#[test]
fn it_writes_what_the_editor_does() {
    let insurance = example("insurance-claim.pnml");
    let output = reduce(&insurance, &[]);
    assert_eq!(
        output.stdout,
        Editor::on(&with_cursor_on(&insurance, "insurance-claim")).choose("Reduce the whole net")
    );
    assert_eq!(
        (output.code, reduce(&output.stdout, &[]).stdout),
        (0, output.stdout)
    );
}

#[test]
fn steps_never_mix_with_the_net() {
    let text =
        Net::sketch("go: i -> p; work: p -> q; redo: q -> p; yes: q -> o; no: q -> o").to_pnml();
    let (to_file, to_stream) = (
        reduce(&text, &["--steps", "-o", "out.pnml"]),
        reduce(&text, &["--steps"]),
    );
    assert_eq!(
        (&to_stream.stdout, &to_stream.stderr),
        (
            &reduce(&text, &[]).stdout,
            &(to_file.stdout + &to_file.stderr)
        )
    );
    expect![[r#"
        1. Merge `yes` and `no`
        2. Fuse `go` with `work` (d-shortcut)
        3. Fuse `redo` with `work` (d-shortcut)
        4. Fold the self-loop `redo ; work` into `yes | no` (iteration)
        5. Fuse `go ; work` with `(redo ; work)* ; (yes | no)` (d-shortcut)
        net.pnml: reduced from 4 places and 5 transitions to 2 places and 1 transition in 5 steps
    "#]]
    .assert_eq(&to_stream.stderr);
}

#[test]
fn it_says_what_it_leaves_and_why() {
    let texts = [
        example("guard-gap.pnml"),
        example("choice-then-join.pnml"),
        Net::sketch("a: i -> o; b: j -> o").to_pnml(),
    ];
    let said = texts.map(|text| {
        let output = reduce(&text, &[]);
        assert_eq!(output.stdout, text);
        format!("{} {}", output.code, output.stderr)
    });
    expect![[r#"
        0 net.pnml: no rule can safely be applied to its 3 places and 3 transitions
          held back: this would hide that a value gets stuck before `small` and `large`
        0 net.pnml: no rule applies to its 4 places and 3 transitions
        1 net.pnml: left as it is: this is not a workflow net, so no rule applies
    "#]]
    .assert_eq(&said.concat());
}

#[test]
fn nothing_is_written_for_a_broken_file_or_to_a_bad_path() {
    let folder = tempfile::tempdir().unwrap();
    let good = example("two-ends.pnml");
    for (name, text) in [
        ("good.pnml", &*good),
        (
            "bad.pnml",
            &replaced(&good, "target=\"p\"", "target=\"pp\""),
        ),
        ("out.pnml", "old"),
    ] {
        fs::write(folder.path().join(name), text).unwrap();
    }
    let cases = [
        ("bad.pnml", "out.pnml", 1, "bad.pnml:16:"),
        ("missing.pnml", "out.pnml", 2, "cannot read missing.pnml"),
        (
            "good.pnml",
            "missing/out.pnml",
            2,
            "cannot write missing/out.pnml",
        ),
        ("good.pnml", ".", 2, "cannot write ."),
    ];
    for (file, out, code, words) in cases {
        let output = run_in(folder.path(), &["reduce", file, "-o", out]);
        assert!(
            output.code == code && output.stderr.contains(words),
            "{}",
            output.stderr
        );
    }
    assert_eq!(
        fs::read_to_string(folder.path().join("out.pnml")).unwrap(),
        "old"
    );
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 3);
}

#[test]
fn the_encoding_is_kept() {
    type Encode = fn(&str) -> Vec<u8>;
    let encodings: [(&str, Encode); 4] = [
        ("ISO-8859-1", |text| {
            text.chars().map(|character| character as u8).collect()
        }),
        ("UTF-8", |text| format!("\u{feff}{text}").into_bytes()),
        ("UTF-16", |text| {
            format!("\u{feff}{text}")
                .encode_utf16()
                .flat_map(u16::to_le_bytes)
                .collect()
        }),
        ("UTF-16", |text| {
            format!("\u{feff}{text}")
                .encode_utf16()
                .flat_map(u16::to_be_bytes)
                .collect()
        }),
    ];
    let text = Net::sketch("prüfen: i -> café; zahlen: café -> o").to_pnml();
    let reduced = reduce(&text, &[]).stdout;
    assert!(reduced.contains("prüfen ; zahlen"));
    for (label, encode) in encodings {
        assert_eq!(
            reduced_in_place(&encode(&text.replace("UTF-8", label))),
            encode(&reduced.replace("UTF-8", label))
        );
    }
}

#[test]
fn each_net_of_a_file_is_reduced_and_new_ids_are_unique_among_them() {
    let text = Net::sketch("a: i -> p; b: p -> o").to_pnml();
    let net = &text[text.find("  <net").unwrap()..text.find("</pnml>").unwrap()];
    let output = reduce(
        &replaced(
            &text,
            "</pnml>",
            &(net.replace("id=\"net\"", "id=\"second\"") + "</pnml>"),
        ),
        &[],
    );
    assert!(
        output.stdout.contains("id=\"a_to_b\"") && output.stdout.contains("id=\"a_to_b_2\""),
        "{}",
        output.stdout
    );
    assert!(
        output.stderr.contains("net.pnml, net `second`: reduced"),
        "{}",
        output.stderr
    );
}

#[test]
fn deep_and_wide_nets_reduce_to_a_file_of_linear_size() {
    for &(name, build) in SHAPES {
        let text = shape(build, 4_000, None).to_pnml();
        let reduced = reduce(&text, &[]).stdout;
        let report = check(&reduced);
        assert_eq!(
            (&report["verdict"], &report["transitions"]),
            (&Value::from("sound"), &Value::from(1)),
            "{name}"
        );
        assert!(
            reduced.len() < 2 * text.len(),
            "{name}: {} bytes from {}",
            reduced.len(),
            text.len()
        );
    }
}

#[test]
#[ignore = "needs the corpus"]
fn the_corpus_keeps_its_verdicts() {
    let mut for_pm4py = Vec::new();
    for (folder, every) in [
        ("tools", 1),
        ("industrial", 50),
        ("unstructured", 50),
        ("large", 5),
    ] {
        let rows = sample(folder, &["sound", "unsound"], every);
        let files: Vec<Vec<u8>> = rows
            .iter()
            .map(|row| reduced_in_place(&fs::read(&row.path).unwrap()))
            .collect();
        let [before, after] = [
            rows.iter()
                .map(|row| fs::read(&row.path).unwrap())
                .collect(),
            files.clone(),
        ]
        .map(|files: Vec<Vec<u8>>| check_all(files, &[]));
        for (index, row) in rows.iter().enumerate() {
            let (before, after) = (&before[index], &after[index]);
            assert_eq!(
                (&after["verdict"], &after["data"]),
                (&Value::from(&*row.verdict), &before["data"]),
                "{}",
                row.file
            );
            if folder == "unstructured" && row.verdict == "sound" && row.free_choice == "true" {
                assert_eq!(after["transitions"], 1, "{}", row.file);
            }
            for_pm4py.extend(
                row.file
                    .starts_with("tools/pm4py")
                    .then(|| files[index].clone()),
            );
        }
    }
    other_tools::assert_pm4py_opens(&for_pm4py);
}
