//! The corpus that `PNML_CORPUS` names, and the results expected of it.

use std::collections::HashMap;
use std::path::PathBuf;

/// A test that calls this is marked `#[ignore = "needs the corpus"]`.
pub fn folder() -> PathBuf {
    let path = std::env::var_os("PNML_CORPUS").expect("this needs the corpus: set PNML_CORPUS");
    std::fs::canonicalize(path).expect("PNML_CORPUS is a folder")
}

/// The rows of the `expected.tsv` in one folder of the corpus, each by the names of its columns.
pub fn table(name: &str) -> Vec<HashMap<String, String>> {
    let text = std::fs::read_to_string(folder().join(name).join("expected.tsv")).unwrap();
    let mut lines = text.lines().map(|line| line.split('\t').map(str::to_owned));
    let columns = lines.next().unwrap();
    lines
        .map(|cells| columns.clone().zip(cells).collect())
        .collect()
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

/// The rows whose file starts with the prefix.
pub fn rows(prefix: &str) -> Vec<Row> {
    let folder = folder();
    let table = std::fs::read_to_string(folder.join("expected.tsv")).unwrap();
    let rows = table
        .lines()
        .skip(1)
        .filter(|line| line.starts_with(prefix))
        .map(|line| {
            let cells: Vec<String> = line.split('\t').map(str::to_owned).collect();
            let [
                file,
                verdict,
                verdict_ends_all,
                free_choice,
                cyclic,
                places,
                transitions,
            ] = cells.try_into().unwrap();
            Row {
                path: folder.join(&file),
                file,
                verdict,
                verdict_ends_all,
                free_choice,
                cyclic,
                places,
                transitions,
            }
        });
    let rows: Vec<Row> = rows.collect();
    assert!(!rows.is_empty(), "the corpus has nothing under {prefix}");
    rows
}
