//! The corpus's patterns, and its files from public repositories.

use serde_json::Value;

use crate::support::corpus::{folder, table};
use crate::support::run_in;

const FIELDS: [&str; 6] = [
    "bounded",
    "markings",
    "bound",
    "deadlockFree",
    "live",
    "reversible",
];

#[test]
#[ignore = "needs the corpus"]
fn every_pattern_is_sound() {
    let reports = run_in(&folder(), &["check", "--format", "json", "patterns"]).json_lines();
    assert_eq!(reports.len(), 36);
    for report in reports {
        assert_eq!(report["verdict"], "sound", "{}", report["file"]);
    }
}

#[test]
#[ignore = "needs the corpus"]
fn the_fields_of_wild_files_are_right() {
    let mut rows = table("wild");
    rows.retain(|row| row["bounded"] != "-");
    // A seventh of the default budget keeps the test short, and makes it no easier to pass.
    let mut arguments = vec!["inspect", "--format", "json", "--max-states", "300000"];
    arguments.extend(rows.iter().map(|row| row["file"].as_str()));
    let reports = run_in(&folder(), &arguments).json_lines();
    let (mut fields, mut unknown) = (0, Vec::new());
    for row in &rows {
        let report = reports.iter().find(|report| report["file"] == row["file"]);
        for field in FIELDS.into_iter().filter(|&field| row[field] != "-") {
            fields += 1;
            match &report.unwrap()[field] {
                Value::Null => unknown.push((&row["file"], field)),
                value => {
                    let value = value.to_string();
                    assert_eq!(
                        value.trim_matches('"'),
                        row[field],
                        "{field} of {}",
                        row["file"]
                    );
                }
            }
        }
    }
    assert!(
        fields > 1000 && unknown.len() * 100 <= fields,
        "{unknown:?}"
    );
}
