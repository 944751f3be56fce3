//! Builds the files of colored nets.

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
pub fn net(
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
pub fn single(declarations: &str, colors: [&str; 2], transformer: &str) -> String {
    net(
        declarations,
        &[("i", colors[0]), ("o", colors[1])],
        &[("t", "i", "o", transformer)],
    )
}

pub fn in_version_2(file: &str) -> String {
    file.replace("version=\"1\"", "version=\"2\"")
}
