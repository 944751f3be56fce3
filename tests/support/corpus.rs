//! The corpus that `PNML_CORPUS` names, and the results expected of it.

use std::io::Write;
use std::path::PathBuf;

/// `None`, with a line that says so, if there is no corpus.
pub fn folder() -> Option<PathBuf> {
    let folder =
        std::env::var_os("PNML_CORPUS").map(|path| std::fs::canonicalize(path).expect("PNML_CORPUS is a folder"));
    if folder.is_none() {
        // Straight to the stream, since the test runner hides what a passing test prints.
        let name = std::thread::current().name().unwrap_or_default().to_owned();
        std::io::stderr().write_all(format!("{name}: skipped, since PNML_CORPUS is not set\n").as_bytes()).unwrap();
    }
    folder
}

/// A row of `expected.tsv`. `-` stands for no value.
pub struct Row {
    pub path: PathBuf,
    pub file: String,
    pub verdict: String,
    pub verdict_ends_all: String,
    pub free_choice: String,
    pub cyclic: String,
    pub places: String,
    pub transitions: String,
}

impl Row {
    pub fn text(&self) -> String {
        String::from_utf8_lossy(&std::fs::read(&self.path).unwrap()).into_owned()
    }
}

/// The rows whose file starts with the prefix. `None` if there is no corpus.
pub fn rows(prefix: &str) -> Option<Vec<Row>> {
    let folder = folder()?;
    let table = std::fs::read_to_string(folder.join("expected.tsv")).unwrap();
    let rows = table.lines().skip(1).filter(|line| line.starts_with(prefix)).map(|line| {
        let cells: Vec<String> = line.split('\t').map(str::to_owned).collect();
        let [file, verdict, verdict_ends_all, free_choice, cyclic, places, transitions] = cells.try_into().unwrap();
        Row { path: folder.join(&file), file, verdict, verdict_ends_all, free_choice, cyclic, places, transitions }
    });
    let rows: Vec<Row> = rows.collect();
    assert!(!rows.is_empty(), "the corpus has nothing under {prefix}");
    Some(rows)
}
