//! Tests of `inspect`, and of the nets that only the symbolic search decides.

mod command;
mod corpus;
mod editor;
mod patterns;
mod random_nets;
mod structure;

use serde_json::Value;

use crate::support::net::Net;
use crate::support::run_in;

/// The JSON lines of many files, from one process.
fn inspect_all(files: impl IntoIterator<Item = String>, flags: &[&str]) -> Vec<Value> {
    let folder = tempfile::tempdir().unwrap();
    for (index, text) in files.into_iter().enumerate() {
        std::fs::write(folder.path().join(format!("{index:06}.pnml")), text).unwrap();
    }
    let arguments = [&["inspect", "--format", "json", "."], flags].concat();
    run_in(folder.path(), &arguments).json_lines()
}

/// The net as a file whose only tokens are these.
fn marked(net: &Net, tokens: &[(&str, u64)]) -> String {
    let label = |count| format!("><initialMarking><text>{count}</text></initialMarking></place>");
    let mut text = net.to_pnml().replace(&label(1), "/>");
    for &(place, count) in tokens {
        let tag = format!("<place id=\"{place}\"");
        text = text.replace(&format!("{tag}/>"), &(tag + &label(count)));
    }
    text
}

fn evidence<'a>(report: &'a Value, property: &str) -> Vec<&'a Value> {
    let all = report["evidence"].as_array().unwrap().iter();
    all.filter(|one| one["property"] == property).collect()
}
