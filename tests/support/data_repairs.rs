//! Asks a server for the repairs of faults in the data.

use serde_json::{Value, json};

use super::lsp::{Client, URI};
use super::{check, check_all, diagnostics, say};

pub struct Repair {
    pub title: String,
    /// The whole file after it.
    pub text: String,
}

impl Repair {
    pub fn claims_soundness(&self) -> bool {
        self.title.ends_with("(makes the data sound)")
    }
}

fn is_data_fault(diagnostic: &Value) -> bool {
    let code = diagnostic["code"].as_str().unwrap();
    code.starts_with("data-") && code != "data-undecided"
}

/// The repairs of the first fault in the data that has any.
pub fn repairs(text: &str) -> Vec<Repair> {
    let report = check(text);
    if !diagnostics(&report, "error").into_iter().any(is_data_fault) {
        return Vec::new();
    }
    let mut client = Client::with(json!({}), json!({"check": {"delay": 0}}));
    client.open(URI, text);
    let is_error = |found: &Value| found["severity"] == 1 && is_data_fault(found);
    let all = client.diagnostics_until(URI, |all| all.iter().any(is_error));
    for fault in all.iter().filter(|found| is_error(found)) {
        let context = json!({"diagnostics": [], "only": ["quickfix.pnml.repair"]});
        let params =
            json!({"textDocument": {"uri": URI}, "range": fault["range"], "context": context});
        let actions = client.request("textDocument/codeAction", params);
        let actions = actions.as_array().unwrap().iter();
        let own = actions.filter(|action| action["diagnostics"][0]["code"] == fault["code"]);
        let repair = |action: &Value| {
            client.apply(URI, &action["edit"]);
            let repaired = client.text(URI).to_owned();
            client.edit(URI, 0..repaired.len(), text);
            Repair {
                title: action["title"].as_str().unwrap().to_owned(),
                text: repaired,
            }
        };
        let found: Vec<Repair> = own.map(repair).collect();
        if !found.is_empty() {
            return found;
        }
    }
    Vec::new()
}

/// Each title, and under it what the repair has made of the lines that it changes.
pub fn menu(text: &str) -> String {
    let show = |repair: &Repair| {
        let new = repair
            .text
            .lines()
            .filter(|line| text.lines().all(|old| old != *line));
        let lines = new.map(|line| {
            let guard = line
                .split("guard=\"")
                .nth(1)
                .and_then(|rest| rest.split('"').next());
            let notation = ["<transformer>", "<color>"]
                .iter()
                .find_map(|tag| line.split(tag).nth(1));
            let inside = guard
                .or(notation)
                .unwrap_or(line)
                .split('<')
                .next()
                .unwrap()
                .trim();
            let entities = [
                ("&lt;", "<"),
                ("&gt;", ">"),
                ("&#34;", "\""),
                ("&#39;", "'"),
                ("&amp;", "&"),
            ];
            entities
                .iter()
                .fold(inside.to_owned(), |text, (old, new)| text.replace(old, new))
        });
        let lines = lines.filter(|line| !line.is_empty());
        lines.fold(repair.title.clone(), |all, line| {
            format!("{all}\n    {line}")
        }) + "\n"
    };
    repairs(text).iter().map(show).collect()
}

/// No net of the corpus has more faults than this.
const MOST_ROUNDS: usize = 8;

/// Of these files with unsound data: how many get a repair, and how many the first repair on offer,
/// taken again and again, makes sound. `PNML_THOROUGH` also lists the repairs.
pub fn shares(what: &str, files: &[(String, String)]) -> (usize, usize) {
    let (mut repaired, mut sound) = (0, 0);
    for (name, text) in files {
        if std::env::var_os("PNML_THOROUGH").is_some() {
            say(&format!("## {name}\n{}", menu(text)));
        }
        let mut text = text.clone();
        for round in 0..MOST_ROUNDS {
            let all = repairs(&text);
            let reports = check_all(all.iter().map(|repair| &repair.text), &[]);
            for (repair, report) in all.iter().zip(&reports) {
                let expected = if repair.claims_soundness() {
                    "sound"
                } else {
                    "unsound"
                };
                assert_eq!(report["data"], expected, "{name}: {}", repair.title);
            }
            let Some(first) = all.into_iter().next() else {
                break;
            };
            repaired += usize::from(round == 0);
            sound += usize::from(first.claims_soundness());
            if first.claims_soundness() {
                break;
            }
            text = first.text;
        }
    }
    say(&format!(
        "of {} {what}, {repaired} get a repair, and {sound} become sound",
        files.len()
    ));
    (repaired, sound)
}
