//! Tests of colored nets: the notation, the data verdict, the summary and hover.

#[path = "../support/mod.rs"]
mod support;

mod docs;
mod hover;
// The product's own tests use the rest of it.
#[allow(dead_code)]
mod listing;
mod notation;
mod summary;
mod verdicts;

use serde_json::Value;

fn ours(element: &str, text: &str) -> String {
    let inside = if text.starts_with("<color") || text.starts_with("<transformer") {
        text.to_owned()
    } else {
        format!("<{element}>{text}</{element}>")
    };
    if text.is_empty() {
        String::new()
    } else {
        format!("<toolspecific tool=\"pnml-lsp\" version=\"1\">{inside}</toolspecific>")
    }
}

/// A net from its places with their colors, and its transitions with their inputs, outputs and
/// transformers. The texts are XML, and an empty one is left out.
fn net(
    declarations: &str,
    places: &[(&str, &str)],
    transitions: &[(&str, &str, &str, &str)],
) -> String {
    let mut lines = vec![
        "<pnml><net id=\"net\">".to_owned(),
        ours("declarations", declarations),
    ];
    for &(id, color) in places {
        let marking = if id == "i" {
            "<initialMarking><text>1</text></initialMarking>"
        } else {
            ""
        };
        lines.push(format!(
            "<place id=\"{id}\">{marking}{}</place>",
            ours("color", color)
        ));
    }
    for &(id, inputs, outputs, transformer) in transitions {
        lines.push(format!(
            "<transition id=\"{id}\">{}</transition>",
            ours("transformer", transformer)
        ));
        let arcs = inputs
            .split(' ')
            .map(|place| (place, id))
            .chain(outputs.split(' ').map(|place| (id, place)));
        for (from, to) in arcs {
            lines.push(format!(
                "<arc id=\"a{}\" source=\"{from}\" target=\"{to}\"/>",
                lines.len()
            ));
        }
    }
    lines.join("\n") + "\n</net></pnml>\n"
}

/// One transition `t` from `i` to `o`.
fn single(declarations: &str, colors: [&str; 2], transformer: &str) -> String {
    net(
        declarations,
        &[("i", colors[0]), ("o", colors[1])],
        &[("t", "i", "o", transformer)],
    )
}

fn run_summary(text: &str, flags: &[&str]) -> support::Output {
    support::run_on(
        &[("net.pnml", text.as_bytes())],
        &[&["summary", "net.pnml"], flags].concat(),
    )
}

fn summary(text: &str, flags: &[&str]) -> Value {
    let output = run_summary(text, &[&["--format", "json"], flags].concat());
    assert_eq!(output.code, 0, "{}", output.stderr);
    serde_json::from_str(&output.stdout).unwrap()
}

/// The errors and warnings about a net, each with its code and the text that it is on.
fn messages(text: &str) -> String {
    let report = support::check(text);
    let found = ["error", "warning"]
        .into_iter()
        .flat_map(|severity| support::diagnostics(&report, severity));
    let line = |found: &Value| {
        let [code, message] = ["code", "message"].map(|field| found[field].as_str().unwrap());
        format!(
            "{code} at «{}»: {}\n",
            support::lsp::covered(text, &found["range"]),
            message.replace("\nhelp:", "\n  help:")
        )
    };
    found.map(line).collect()
}
