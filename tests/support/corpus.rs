//! The corpus that `PNML_CORPUS` names, and the results expected of it.

use std::path::PathBuf;

/// `None`, with a line that says so, if there is no corpus.
pub fn folder() -> Option<PathBuf> {
    let folder = std::env::var_os("PNML_CORPUS")
        .map(|path| std::fs::canonicalize(path).expect("PNML_CORPUS is a folder"));
    if folder.is_none() {
        super::skip("the corpus", "PNML_CORPUS is not set");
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
    Some(rows)
}
