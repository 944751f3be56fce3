//! Measures the speed and memory targets on the built binary, and prints them as a table.
//!
//! `cargo bench -- WORD` runs only the groups whose name holds that word.

#[path = "../../tests/support/mod.rs"]
mod support;

mod actions;
mod corpus;
mod data;
mod dpn;
mod gestures;
mod patterns;
mod server;
mod shapes;
mod table;
mod workspace;

use table::Table;

type Group = fn(&mut Table);

const GROUPS: &[(&str, Group)] = &[
    ("corpus", corpus::measure),
    ("pm4py", corpus::against_pm4py),
    ("shapes", shapes::against_xmllint),
    ("growth", shapes::growth),
    ("patterns", patterns::measure),
    ("server", server::measure),
    ("workspace", workspace::measure),
    ("data", data::measure),
    ("dpn", dpn::measure),
    ("gestures", gestures::measure),
    ("actions", actions::measure),
    ("classes", corpus::by_class),
];

fn main() {
    let words: Vec<String> = std::env::args()
        .skip(1)
        .filter(|argument| !argument.starts_with('-'))
        .collect();
    let mut table = Table::begin();
    for (name, measure) in GROUPS {
        if words.is_empty() || words.iter().any(|word| name.contains(word)) {
            measure(&mut table);
        }
    }
}
