//! The library, through its public API alone.

use std::fs;
use std::path::Path;
use std::process::Command;

use pnml_lsp::{
    Analysis, CancelToken, Error, ErrorKind, Options, ReduceOptions, ReducedFile, Report, Summary,
    SummaryOptions, Verdict,
};

use crate::support::net::Net;
use crate::support::{example, project_file, run_in};

fn of_text(text: impl Into<String>) -> Analysis {
    Analysis::from_text("net.pnml", text, &Options::default())
}

fn summary(analysis: &Analysis, input: Option<&str>) -> Result<Summary, Error> {
    let mut options = SummaryOptions::default();
    options.input = input.map(String::from);
    analysis.summarize(&options).remove(0)
}

fn reduce(analysis: &Analysis) -> Result<ReducedFile, Error> {
    analysis.reduce(&ReduceOptions::default())
}

/// One `Analysis` answers all three, so what it keeps from one answer must not change the next.
#[test]
fn the_answers_are_those_that_the_command_prints() {
    for name in [
        "choice-then-join",
        "guard-gap",
        "insurance-claim",
        "mixed-tokens",
        "two-ends",
    ] {
        let path = project_file(&format!("examples/{name}.pnml"));
        let printed = |command: &[&str]| {
            let arguments = [command, &[path.to_str().unwrap()]].concat();
            run_in(&project_file(""), &arguments).stdout
        };
        let analysis = Analysis::from_path(&path, &Options::default()).unwrap();
        let reports = analysis.check().unwrap();
        let lines: String = reports.iter().map(|net| net.to_json() + "\n").collect();
        assert_eq!(lines, printed(&["check", "--format", "json"]));
        let line = summary(&analysis, None).map(|summary| summary.to_json() + "\n");
        assert_eq!(
            line.unwrap_or_default(),
            printed(&["summary", "--format", "json"])
        );
        let reduced = reduce(&analysis).map(|reduced| reduced.text);
        assert_eq!(
            reduced.unwrap_or_default(),
            printed(&["reduce"]),
            "{path:?}"
        );
    }
}

#[test]
fn bytes_are_read_and_written_in_their_own_encoding() {
    let text = Net::sketch("prüfen: i -> p; zahlen: p -> o").to_pnml();
    let latin1 = |text: &str| -> Vec<u8> { text.chars().map(|letter| letter as u8).collect() };
    let bytes = latin1(&text.replace("UTF-8", "ISO-8859-1"));
    let reduced = reduce(&Analysis::from_bytes("net", bytes, &Options::default())).unwrap();
    assert!(reduced.text.contains("prüfen ; zahlen"));
    assert_eq!(reduced.bytes, latin1(&reduced.text));
}

#[test]
fn what_is_no_net_gets_a_report_and_otherwise_an_error_with_its_cause() {
    let dangling = example("two-ends.pnml").replace("target=\"p\"", "target=\"nowhere\"");
    for (bytes, code) in [
        (&b""[..], "not-pnml"),
        (b"PK\x03\x04", "encoding"),
        (b"<pnml><net id='a'><page>", "xml-syntax"),
        (dangling.as_bytes(), "unknown-node"),
    ] {
        let analysis = Analysis::from_bytes("net", bytes, &Options::default());
        let report = &analysis.check().unwrap()[0];
        assert_eq!(
            (report.verdict, report.diagnostics[0].code),
            (Verdict::Invalid, code)
        );
        for error in [
            summary(&analysis, None).unwrap_err(),
            reduce(&analysis).unwrap_err(),
        ] {
            assert_eq!(
                (error.kind, error.diagnostics[0].code),
                (ErrorKind::Invalid, code)
            );
        }
    }
    let missing = Analysis::from_path("missing.pnml", &Options::default());
    assert_eq!(missing.unwrap_err().kind(), std::io::ErrorKind::NotFound);
}

#[test]
fn a_refusal_tells_the_net_from_the_options() {
    let two_starts = of_text(Net::sketch("a: i -> o; b: j -> o").to_pnml());
    assert_eq!(
        summary(&two_starts, None).unwrap_err().kind,
        ErrorKind::NoAnswer
    );
    assert!(reduce(&two_starts).unwrap().nets[0].refusal.is_some());
    let insurance = of_text(example("insurance-claim.pnml"));
    assert_eq!(
        summary(&insurance, Some("(C, 1)")).unwrap_err().kind,
        ErrorKind::BadOption
    );
}

#[test]
fn a_value_can_be_taken_apart() {
    let summary = summary(&of_text(example("insurance-claim.pnml")), Some("(B, 4)")).unwrap();
    let parts = summary.pairs[0].outputs[0].1.parts().unwrap();
    assert_eq!((parts[0].as_str(), parts[1].as_i64()), (Some("B"), Some(2)));
    assert_eq!((parts[0].as_i64(), parts[1].as_bool()), (None, None));
}

#[test]
fn a_cancelled_token_stops_each_question() {
    let options = Options::default();
    let analysis = Analysis::from_text("net", example("insurance-claim.pnml"), &options);
    options.cancel.cancel();
    let errors = [
        analysis.check().unwrap_err(),
        summary(&analysis, None).unwrap_err(),
        reduce(&analysis).unwrap_err(),
    ];
    assert_eq!(errors.map(|error| error.kind), [ErrorKind::Cancelled; 3]);
}

#[test]
fn threads_can_share_an_analysis_and_keep_its_answers() {
    fn can_be_sent<T: Send + Sync + 'static>() {}
    can_be_sent::<(Options, CancelToken, Report, Summary, ReducedFile, Error)>();
    let analysis = of_text(example("guard-gap.pnml"));
    let [first, second] = std::thread::scope(|scope| {
        let threads = [(); 2].map(|()| scope.spawn(|| analysis.check().unwrap()));
        threads.map(|thread| thread.join().unwrap())
    });
    assert_eq!(first, second);
}

/// It shares the lock file, the profile and the target folder, so that little is built again.
fn cargo_in(folder: &Path, arguments: &[&str]) -> String {
    let output = Command::new(env!("CARGO"))
        .current_dir(folder)
        .env(
            "CARGO_TARGET_DIR",
            Path::new(env!("CARGO_TARGET_TMPDIR")).parent().unwrap(),
        )
        .args(["--quiet", "--offline"])
        .args(arguments)
        .output()
        .unwrap();
    let warnings = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success() && warnings.is_empty(), "{warnings}");
    String::from_utf8(output.stdout).unwrap()
}

#[test]
#[ignore = "needs Cargo to build the library once more, without its features"]
fn a_crate_outside_the_checkout_checks_a_net_in_ten_lines() {
    let manual = fs::read_to_string(project_file("docs/reference/library.md")).unwrap();
    let program = manual.split("```rust").nth(1).unwrap();
    let program = program.split_once("```").unwrap().0.trim();
    assert!(program.lines().count() <= 10);
    let manifest = format!(
        r#"
        package = {{ name = "outside", edition = "2024" }}
        bin = [{{ name = "outside", path = "main.rs" }}]
        dependencies.pnml-lsp = {{ path = {:?}, default-features = false }}
        [profile.dev]
        debug = false
        package."*".opt-level = 1
        package.pnml-lsp.opt-level = 0
        "#,
        env!("CARGO_MANIFEST_DIR")
    );
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    fs::write(folder.join("Cargo.toml"), manifest).unwrap();
    fs::write(folder.join("main.rs"), program).unwrap();
    fs::copy(project_file("Cargo.lock"), folder.join("Cargo.lock")).unwrap();

    let net = project_file("examples/choice-then-join.pnml");
    let printed = cargo_in(folder, &["run", "--", net.to_str().unwrap()]);
    assert_eq!(printed, "choice-then-join: unsound\n");
    let tree = cargo_in(folder, &["tree", "--prefix", "none"]);
    let crates: Vec<&str> = tree
        .lines()
        .filter_map(|line| line.split(' ').next())
        .collect();
    assert!(crates.contains(&"petgraph"), "{tree}");
    for unwanted in [
        "tokio",
        "tower-lsp-server",
        "clap",
        "anstream",
        "indicatif",
        "rayon",
    ] {
        assert!(!crates.contains(&unwanted), "{unwanted}");
    }
}
