//! The verdict on Data Petri nets, and their support in the editor.

mod editor;
mod manual;
mod repairs;
mod verdicts;

use serde_json::Value;

use crate::support::check_with;

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('"', "&quot;")
}

/// The file for lines such as `var x: Long minValue=0`, `t: i -> p q if x' > 0` and `property …`.
/// A case starts on `i` and ends on `o`.
fn pnml(sketch: &str) -> String {
    let (mut places, mut nodes, mut variables, mut properties) =
        (vec!["i", "o"], String::new(), String::new(), String::new());
    for line in sketch
        .lines()
        .map(str::trim)
        .filter(|line| !line.is_empty())
    {
        let (head, body) = line.split_once(": ").unwrap();
        if head.starts_with("property ") {
            properties += &(escaped(line) + "\n");
        } else if let Some(name) = head.strip_prefix("var ") {
            let attributes = format!("type={body} ")
                .replace('=', "=\"")
                .replace(' ', "\" ");
            variables += &format!("<variable {attributes}><name>{name}</name></variable>\n");
        } else {
            let (arcs, guard) = body.split_once(" if ").unwrap_or((body, "true"));
            let (inputs, outputs) = arcs.split_once("->").unwrap();
            nodes += &format!("<transition id=\"{head}\" guard=\"{}\"/>\n", escaped(guard));
            let from = inputs.split_whitespace().map(|place| (place, head));
            for (source, target) in
                from.chain(outputs.split_whitespace().map(|place| (head, place)))
            {
                nodes += &format!(
                    "<arc id=\"{source}-{target}\" source=\"{source}\" target=\"{target}\"/>\n"
                );
                let place = if source == head { target } else { source };
                if !places.contains(&place) {
                    places.push(place);
                }
            }
        }
    }
    let places: String = places[1..]
        .iter()
        .map(|id| format!("<place id=\"{id}\"/>\n"))
        .collect();
    if !properties.is_empty() {
        properties = format!(
            "<toolspecific tool=\"pnml-lsp\" version=\"1\">\
             <declarations>\n{properties}</declarations></toolspecific>"
        );
    }
    format!(
        "<pnml><net id=\"n\"><page id=\"page\">\n\
         <place id=\"i\"><initialMarking><text>1</text></initialMarking></place>\n\
         {places}{nodes}</page>\n<finalmarkings>\
         <marking><place idref=\"o\"><text>1</text></place></marking></finalmarkings>\n\
         <variables>\n{variables}</variables>{properties}</net></pnml>"
    )
}

fn report(sketch: &str) -> Value {
    check_with(pnml(sketch), &["--ends", "auto"])
}

/// An application that gets stuck between 18 and 20.
const CASINO: &str = "var age: java.lang.Long minValue=0 maxValue=120
    var tier: java.lang.String
    enter: i -> p if age' > 0 && tier' != \"banned\"
    play: p -> o if age > 20
    leave: p -> o if age < 18 || tier == \"gold\"";
