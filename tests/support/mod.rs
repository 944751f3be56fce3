//! What the tests and benchmarks share. None of it uses the product's code: it drives the built
//! binary.

// Each test crate uses a different part.
#![allow(dead_code)]

pub mod accepting;
pub mod corpus;
pub mod data_repairs;
pub mod generate;
pub mod lsp;
pub mod net;
pub mod oracle;
pub mod shapes;

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;

pub const BINARY: &str = env!("CARGO_BIN_EXE_pnml-lsp");

/// Straight to the stream, since the test runner hides what a passing test prints.
pub fn say(line: &str) {
    std::io::stderr()
        .write_all(format!("{line}\n").as_bytes())
        .unwrap();
}

/// A Python with pm4py and Z3. A test that calls this is marked `#[ignore = "needs Python"]`.
pub fn python() -> PathBuf {
    std::env::var_os("PNML_PYTHON")
        .expect("this needs a Python with pm4py and z3-solver: set PNML_PYTHON")
        .into()
}

pub struct Output {
    pub code: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Output {
    pub fn json_lines(&self) -> Vec<Value> {
        self.stdout
            .lines()
            .map(|line| serde_json::from_str(line).unwrap())
            .collect()
    }
}

pub fn project_file(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

pub fn example(name: &str) -> String {
    std::fs::read_to_string(project_file("examples").join(name)).unwrap()
}

/// Runs the binary in a folder.
pub fn run_in(folder: &Path, arguments: &[&str]) -> Output {
    let output = Command::new(BINARY)
        .current_dir(folder)
        .args(arguments)
        .output()
        .unwrap();
    let stderr = String::from_utf8(output.stderr).unwrap();
    assert!(!stderr.contains("panicked"), "{stderr}");
    Output {
        code: output.status.code().unwrap(),
        stdout: String::from_utf8_lossy(&output.stdout).into_owned(),
        stderr,
    }
}

/// Runs the binary in a fresh folder that holds these files.
pub fn run_on(files: &[(&str, &[u8])], arguments: &[&str]) -> Output {
    let folder = tempfile::tempdir().unwrap();
    for (name, bytes) in files {
        let path = folder.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, bytes).unwrap();
    }
    run_in(folder.path(), arguments)
}

/// The JSON reports of many files, from one process.
pub fn check_all(files: impl IntoIterator<Item = impl AsRef<[u8]>>, flags: &[&str]) -> Vec<Value> {
    let folder = tempfile::tempdir().unwrap();
    for (index, bytes) in files.into_iter().enumerate() {
        std::fs::write(folder.path().join(format!("{index:06}.pnml")), bytes).unwrap();
    }
    run_in(
        folder.path(),
        &[&["check", "--format", "json", "."], flags].concat(),
    )
    .json_lines()
}

/// The JSON report of a file with one net.
pub fn check(file: impl AsRef<[u8]>) -> Value {
    check_with(file, &[])
}

pub fn check_with(file: impl AsRef<[u8]>, flags: &[&str]) -> Value {
    let [report] = <[Value; 1]>::try_from(check_all([file], flags)).unwrap();
    report
}

/// The diagnostics of a report that have this severity.
pub fn diagnostics<'a>(report: &'a Value, severity: &str) -> Vec<&'a Value> {
    report["diagnostics"]
        .as_array()
        .unwrap()
        .iter()
        .filter(|found| found["severity"] == severity)
        .collect()
}

/// The codes of a report's diagnostics, hints aside.
pub fn codes(report: &Value) -> Vec<&str> {
    let all = report["diagnostics"].as_array().unwrap();
    all.iter()
        .filter(|found| found["severity"] != "hint")
        .map(|found| found["code"].as_str().unwrap())
        .collect()
}

pub fn strings(array: &Value) -> Vec<&str> {
    array
        .as_array()
        .unwrap()
        .iter()
        .map(|item| item.as_str().unwrap())
        .collect()
}
