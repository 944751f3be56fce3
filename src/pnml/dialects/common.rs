//! Spellings that the standard lacks but that several tools share, and the signs by which a label
//! of an unknown tool gives away that it changes firing.

use super::{ArcType, Dialect, Meaning, Restriction, Sides};
use crate::net::ArcKind;
use crate::pnml::label::{self, Label};
use crate::xml::Element;

/// The types of a node that fires, or holds tokens, as usual.
const USUAL_TYPES: &[&str] = &[
    "normal",
    "regular",
    "ordinary",
    "standard",
    "default",
    "plain",
    "simple",
    "none",
    "place",
    "transition",
    "discrete",
    "and",
    "task",
    "activity",
    "visible",
    "invisible",
    "silent",
    "tau",
    "start",
    "source",
    "initial",
    "end",
    "sink",
    "final",
    "internal",
];
const TIMED_TYPES: &[&str] = &[
    "timed",
    "immediate",
    "exponential",
    "deterministic",
    "stochastic",
];

/// A label with one of these words in its value makes a transition choose among its arcs.
const CHOICES: &[&str] = &["xor", "or", "exclusive", "inclusive"];

/// Unless it is unset, a label with one of these in its name changes what an arc does.
const ARC_EFFECTS: &[&str] = &[
    "multiplicit",
    "cardinalit",
    "weight",
    "inscription",
    "inhibit",
    "reset",
    "flush",
    "direction",
];
/// The same for a node: it is one with another node, or stands for a whole net.
const NODE_EFFECTS: &[&str] = &[
    "fusion",
    "fused",
    "subnet",
    "subpage",
    "substitut",
    "refinement",
];

pub(super) struct Common;

impl Dialect for Common {
    fn meaning(&self, label: &Label<'_>) -> Option<Meaning> {
        Some(match (label.owner.name(), label.name) {
            (_, "description" | "documentation" | "comment" | "label" | "position" | "x" | "y")
            | ("net" | "page", "type" | "source" | "note" | "text") => Meaning::Neutral,
            (_, "priority") => Meaning::Priority,
            (_, "capacity" | "bound") => Meaning::unless(label.is_unset(), Restriction::Capacity),
            (_, "timed" | "time" | "duration" | "interval") => {
                Meaning::unless(label.is_unset(), Restriction::Time)
            }
            (_, "delay" | "rate") => Meaning::Restricts(Restriction::Time),
            // How likely it is to fire. With 0 it never does, and with `inf` no other does.
            ("transition", "weight") => {
                Meaning::unless(!label.says(&["0", "0.0", "inf"]), Restriction::Priority)
            }
            ("place" | "transition", "type" | "kind") => node_type(label),
            // Modular PNML: a copy of a module, whose nodes are not in this net.
            ("net" | "page", "instance") => Meaning::Changes,
            _ => return None,
        })
    }

    fn tool_meaning(&self, name: &str, entry: Element<'_>) -> Option<Meaning> {
        match name {
            "priority" => Some(Meaning::Priority),
            "capacity" => {
                let is_unset = label::is_unset(&label::text(entry));
                Some(Meaning::unless(is_unset, Restriction::Capacity))
            }
            _ => None,
        }
    }

    fn why_no_count(&self, label: &Label<'_>) -> Option<&'static str> {
        let number: f64 = label.text.trim().parse().ok()?;
        let is_probability = label.name == "inscription" && 0.0 < number && number < 1.0;
        is_probability.then_some("looks like a probability, not like a whole number of tokens")
    }

    fn arc_type(&self, name: &str) -> Option<ArcType> {
        Some(match name {
            "normal" | "regular" | "standard" | "default" | "plain" | "input" | "output"
            | "ptot" | "ttop" => ArcType::Plain,
            "inhibitor" | "inhibit" | "inhibition" | "inhibitory" => {
                ArcType::Special(ArcKind::Inhibitor)
            }
            "reset" => ArcType::Special(ArcKind::Reset),
            "read" | "test" => ArcType::Special(ArcKind::Read),
            _ => return None,
        })
    }
}

fn node_type(label: &Label<'_>) -> Meaning {
    if label.is_blank() || label.says(USUAL_TYPES) {
        Meaning::Neutral
    } else if label.owner.name() == "transition" && label.says(TIMED_TYPES) {
        Meaning::Restricts(Restriction::Time)
    } else if label.owner.name() == "transition" {
        choice(label.name, label).unwrap_or(Meaning::Changes)
    } else {
        Meaning::Changes
    }
}

fn has_any(text: &str, parts: &[&str]) -> bool {
    let text = text.to_ascii_lowercase();
    parts.iter().any(|part| text.contains(part))
}

/// Whether a label of a transition makes it choose, as `type="XOR-split"` or `<join>or</join>` do.
/// A word in a sentence does not count.
fn choice(name: &str, label: &Label<'_>) -> Option<Meaning> {
    let value = label.text.to_ascii_lowercase();
    let routing = ["split", "join", "gateway", "choice"];
    let bare = routing
        .iter()
        .fold(value.clone(), |rest, word| rest.replace(word, ""));
    let bare = bare.trim_matches([' ', '-', '_']);
    let is_flag = label.says(&["", "true", "1"]) && CHOICES.contains(&&*name.to_ascii_lowercase());
    if !CHOICES.contains(&bare) && !is_flag {
        return None;
    }
    let mentions = |word| has_any(name, &[word]) || value.contains(word);
    Some(Meaning::Chooses(
        match (mentions("join"), mentions("split")) {
            (true, false) => Sides::Inputs,
            (false, true) => Sides::Outputs,
            _ => Sides::Both,
        },
    ))
}

/// The same for a tool's own data, in which only some names are worth a look.
pub(super) fn tool_choice(owner: Element<'_>, name: &str, entry: Element<'_>) -> Option<Meaning> {
    let endings = ["type", "kind", "split", "join", "gateway", "routing"];
    let ends_with = |ending: &&str| {
        let tail = name.as_bytes().rchunks(ending.len()).next();
        tail.is_some_and(|tail| tail.eq_ignore_ascii_case(ending.as_bytes()))
    };
    if owner.name() != "transition" || !endings.iter().any(ends_with) {
        return None;
    }
    choice(name, &Label::of_child(owner, entry))
}

/// What the name and the value of a label that no dialect knows give away.
pub(super) fn guess(label: &Label<'_>) -> Option<Meaning> {
    let (owner, name) = (label.owner.name(), label.name);
    let is_set = !label.says(&["false", "no", "none"]);
    if owner == "transition"
        && let Some(choice) = choice(name, label)
    {
        Some(choice)
    } else if owner == "place" && has_any(name, &["marking", "tokens"]) && !label.is_unset() {
        let is_final = has_any(name, &["final"]);
        Some(Meaning::Marks { is_final })
    } else if owner == "arc" {
        let is_special = matches!(super::arc_type(&label.text), Some(ArcType::Special(_)));
        let is_usual = label.says(&["1"]) && !has_any(name, &["inhibit", "reset", "flush"]);
        (is_special || has_any(name, ARC_EFFECTS) && is_set && !is_usual)
            .then_some(Meaning::Changes)
    } else {
        (has_any(name, NODE_EFFECTS) && is_set).then_some(Meaning::Changes)
    }
}

#[cfg(test)]
mod tests {
    use crate::pnml::fixture::Read;

    fn split(labels: &str) -> Read {
        Read::transition(labels).with(
            "</net>",
            "<place id='p'/><arc source='t' target='p'/></net>",
        )
    }

    #[test]
    fn an_unknown_label_that_names_a_choice_is_undecided() {
        for labels in [
            "<type>or</type>",
            "<gateway>Exclusive</gateway>",
            "<routing value='XOR-split'/>",
            "<xor/>",
            "<toolspecific tool='x'><property key='split'>XOR</property></toolspecific>",
        ] {
            split(labels).says(&["unsupported-label"]).is_undecided();
        }
        split("<gateway>XOR-join</gateway>").says(&[]);
        split("<remark>accept or reject</remark>").says(&["ignored-label"]);
    }

    #[test]
    fn an_unknown_type_of_node_is_undecided() {
        Read::place("<type>continuous</type>").is_undecided();
        Read::place("<fusionSet>a</fusionSet>").is_undecided();
        Read::transition("<kind>batch</kind>").is_undecided();
        Read::transition("<type>Normal</type>").says(&[]);
        Read::transition("<type>immediate</type>").says(&["ignored-label"]);
    }

    #[test]
    fn an_unknown_label_that_sounds_like_a_weight_or_a_kind_of_arc_is_undecided() {
        for labels in [
            "<multiplicity>2</multiplicity>",
            "<isInhibitor/>",
            "<style>reset</style>",
        ] {
            Read::arc(labels).says(&["unsupported-arc"]).is_undecided();
        }
        for labels in [
            "<multiplicity>1</multiplicity>",
            "<isInhibitor>false</isInhibitor>",
        ] {
            Read::arc(labels).says(&["ignored-label"]);
        }
    }
}
