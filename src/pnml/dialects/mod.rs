//! What is special to the files of one tool, in one file for each tool.
//!
//! Few files say which tool wrote them, and tools copy each other's labels. So every dialect is
//! asked about every file, and each answers only for what it recognizes.

mod common;
pub(super) mod pipe;
pub(super) mod prom;
pub(super) mod tapaal;
pub(super) mod woped;

use super::label::{self, Label};
use crate::net::ArcKind;
use crate::xml::Element;

/// The first one that answers decides, so the spellings that many tools share come last.
const ALL: &[&dyn Dialect] = &[
    &tapaal::Tapaal,
    &pipe::Pipe,
    &prom::Prom,
    &woped::Woped,
    &common::Common,
];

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
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Restriction {
    Capacity,
    Priority,
    Time,
    TokenClasses,
    /// Guards and variables, as in a Data Petri net.
    Data,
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
    Special(ArcKind),
}

pub(super) fn meaning(label: &Label<'_>) -> Option<Meaning> {
    ALL.iter().find_map(|dialect| dialect.meaning(label))
}

pub(super) fn tool_meaning(entry: Element<'_>) -> Option<Meaning> {
    let name = label::name_of(entry);
    ALL.iter()
        .find_map(|dialect| dialect.tool_meaning(&name, entry))
}

/// Case does not matter, nor does an "arc" at the end of the name.
pub(super) fn arc_type(name: &str) -> Option<ArcType> {
    let name = name.trim().to_ascii_lowercase();
    let name = name
        .trim_end_matches("arc")
        .trim_end_matches([' ', '_', '-']);
    ALL.iter().find_map(|dialect| dialect.arc_type(name))
}

/// A number of tokens, in any spelling.
pub(super) fn count(text: &str) -> Option<u32> {
    label::whole_number(text).or_else(|| pipe::sum_of_classes(text))
}

pub(crate) fn is_arc_name(name: &str) -> bool {
    name == "arc" || tapaal::ARC_ELEMENTS.contains(&name)
}
