//! What is special to the files of one tool, in one file for each tool.
//!
//! Few files say which tool wrote them, and tools copy each other's labels. So every dialect is
//! asked about every file, and each answers only for what it recognizes.

mod cocomot;
mod common;
pub(super) mod dpn_verifier;
pub(super) mod epnk;
pub(super) mod petri_net_api;
mod pipe;
pub(super) mod prom;
pub(super) mod renew;
mod sepia;
mod snakes;
pub(super) mod tapaal;
pub(super) mod woped;
mod yasper;

use super::label::{self, Label};
use crate::net::ArcKind;
use crate::xml::Element;

/// The first one that answers decides, so the spellings that many tools share come last.
const ALL: &[&dyn Dialect] = &[
    &tapaal::Tapaal,
    &pipe::Pipe,
    &renew::Renew,
    &prom::Prom,
    &woped::Woped,
    &yasper::Yasper,
    &epnk::Epnk,
    &snakes::Snakes,
    &sepia::Sepia,
    &cocomot::Cocomot,
    &petri_net_api::PetriNetApi,
    &common::Common,
];

/// The labels that give the type of an arc as their value, and those that give it as their name.
pub(super) const TYPE_LABELS: [&str; 5] = ["type", "arctype", "arcType", "arc_type", "kind"];
pub(super) const FLAGS: [&str; 3] = ["inhibitor", "reset", "read"];

/// Each method gives `None` for what the tool does not write.
trait Dialect {
    /// What a label of a net, a page, a node or an arc means for firing.
    fn meaning(&self, _label: &Label<'_>) -> Option<Meaning> {
        None
    }

    /// The same for an element in `<toolspecific>`, by its name or its `key`.
    fn tool_meaning(&self, _name: &str, _entry: Element<'_>) -> Option<Meaning> {
        None
    }

    /// What the type of an arc stands for. The name is in lower case.
    fn arc_type(&self, _name: &str) -> Option<ArcType> {
        None
    }

    /// The tokens in a weight or a marking that is not just a number. An answer must account for
    /// all that the label holds.
    fn count(&self, _label: &Label<'_>) -> Option<u32> {
        None
    }

    /// Why such a label has no count, to follow "the weight" in a message.
    fn why_no_count(&self, _label: &Label<'_>) -> Option<&'static str> {
        None
    }
}

/// What a label means for firing.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Meaning {
    /// Nothing more than what is read already: it is about looks, it holds a default, or it is a
    /// marking, a weight or an arc's type.
    Neutral,
    /// It can only keep a transition from firing, so the verdict leaves it out, and says so.
    Restricts(Restriction),
    /// A priority. It restricts firing unless all transitions have the same.
    Priority,
    /// A guard. It restricts firing unless it is always true.
    Guard,
    /// The declaration of a class of tokens. One class alone restricts nothing.
    TokenClass,
    /// A transition uses only some of its arcs, as an XOR split does. If it has several on that
    /// side, soundness cannot be decided.
    Chooses(Sides),
    /// It is a marking in a spelling that is not understood.
    Marks { is_final: bool },
    /// It may change firing in any other way, so the net is undecided.
    Changes,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Sides {
    Inputs,
    Outputs,
    Both,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Restriction {
    Capacity,
    Priority,
    Time,
    TokenClasses,
    /// Guards and variables, as in a Data Petri net.
    Data,
    /// The values of tokens.
    Colors,
    /// Messages from other nets, and transitions that fire together with theirs.
    Partners,
}

impl Meaning {
    fn unless(is_default: bool, restriction: Restriction) -> Self {
        if is_default {
            Meaning::Neutral
        } else {
            Meaning::Restricts(restriction)
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum ArcType {
    /// It takes or puts tokens, by its direction.
    Plain,
    /// It takes tokens and puts them back.
    BothWays,
    Special(ArcKind),
}

pub(super) fn meaning(label: &Label<'_>) -> Option<Meaning> {
    ALL.iter().find_map(|dialect| dialect.meaning(label))
}

/// For a label that no dialect knows: whether its name or its value gives away that it matters.
pub(super) fn guess(label: &Label<'_>) -> Option<Meaning> {
    common::guess(label)
}

/// What an element in the `<toolspecific>` of `owner` means.
pub(super) fn tool_meaning(owner: Element<'_>, entry: Element<'_>) -> Option<Meaning> {
    let name = label::name_of(entry);
    let known = ALL
        .iter()
        .find_map(|dialect| dialect.tool_meaning(&name, entry));
    known.or_else(|| common::tool_choice(owner, &name, entry))
}

/// Case does not matter, nor does an "arc" at the end of the name.
pub(super) fn arc_type(name: &str) -> Option<ArcType> {
    let name = name.trim().to_ascii_lowercase();
    let name = name
        .trim_end_matches("arc")
        .trim_end_matches([' ', '_', '-']);
    ALL.iter().find_map(|dialect| dialect.arc_type(name))
}

/// The number of tokens in a weight or a marking, if all of the label is understood.
pub(super) fn count_of(label: &Label<'_>) -> Option<u32> {
    let number = label.plain_text().and_then(label::whole_number);
    number.or_else(|| ALL.iter().find_map(|dialect| dialect.count(label)))
}

pub(super) fn why_no_count(label: &Label<'_>) -> Option<&'static str> {
    ALL.iter().find_map(|dialect| dialect.why_no_count(label))
}

/// The number of tokens in a text that counts them.
pub(super) fn count(text: &str) -> Option<u32> {
    label::whole_number(text).or_else(|| pipe::sum_of_classes(text))
}

pub(crate) fn is_arc_name(name: &str) -> bool {
    name == "arc" || tapaal::ARC_ELEMENTS.contains(&name)
}
