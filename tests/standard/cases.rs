//! The verdicts on files as people have them: small cases, and files from public repositories.

use serde_json::Value;

use crate::support::{codes, corpus, project_file, run_in};

/// In the table, `a|b` allows either verdict, and the code is one that must appear.
#[test]
fn each_case_gets_its_verdict() {
    let folder = project_file("tests/cases/reading");
    let table = std::fs::read_to_string(folder.join("expected.tsv")).unwrap();
    let reports = run_in(&folder, &["check", "--format", "json", "."]).json_lines();
    let rows: Vec<&str> = table.lines().skip(1).collect();
    assert_eq!(
        reports.len(),
        rows.len(),
        "each file is one net, and has a row"
    );
    for row in rows {
        let [file, verdicts, code] = row.split('\t').collect::<Vec<_>>().try_into().unwrap();
        let is_its_report = |report: &&Value| {
            let path = std::path::Path::new(report["file"].as_str().unwrap());
            path.ends_with(file)
        };
        let report = reports.iter().find(is_its_report).unwrap();
        let is_expected = verdicts
            .split('|')
            .any(|verdict| report["verdict"] == verdict);
        assert!(is_expected, "{row}: {report}");
        assert!(
            code == "-" || codes(report).contains(&code),
            "{row}: {report}"
        );
    }
}

/// These files declare a final marking after `</net>`, as the Petri Net API does. The corpus's table
/// overlooks it. The verdicts here come from a separate listing of all reachable markings.
const CORRECTED: [(&str, &str); 7] = [
    (
        "StochasticPetriNets/002_CAISE_16_main_process.pnml",
        "unsound",
    ),
    (
        "StochasticPetriNets/009_Race_A_parallelTo_B_Loop.pnml",
        "unsound",
    ),
    ("StochasticPetriNets/014_loopy_free_choice.pnml", "sound"),
    ("service-technology.org/000_module.pnml", "sound"),
    ("service-technology.org/003_cyclicFullCoffee.pnml", "sound"),
    ("service-technology.org/042_prom-bla.pnml", "sound"),
    ("service-technology.org/064_cyclicFullCoffee.pnml", "sound"),
];

#[test]
#[ignore = "needs the corpus"]
fn files_from_public_repositories_get_their_verdicts() {
    let mut rows = corpus::table("wild");
    rows.retain(|row| row["verdict"] != "-");
    assert!(rows.len() > 550);
    for (file, verdict) in CORRECTED {
        let row = rows.iter_mut().find(|row| row["file"].ends_with(file));
        row.unwrap()
            .insert("verdict".to_owned(), verdict.to_owned());
    }
    let mut arguments = vec!["check", "--format", "json"];
    arguments.extend(rows.iter().map(|row| row["file"].as_str()));
    let reports = run_in(&corpus::folder(), &arguments).json_lines();
    assert_eq!(reports.len(), rows.len());
    let wrong: Vec<String> = rows
        .iter()
        .zip(&reports)
        .filter(|(row, report)| report["verdict"] != row["verdict"])
        .map(|(row, report)| format!("{} is {}", row["file"], report["verdict"]))
        .collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}
