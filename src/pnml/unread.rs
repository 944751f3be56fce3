//! Looks at every label that is not a part of the net itself, and reports those that could change
//! how the net behaves.

use std::borrow::Cow;

use super::dialects::{self, Meaning, Restriction};
use super::label::Label;
use super::namespace::is_foreign;
use super::pages::Pages;
use super::problem::{Anchor, Problem};
use super::{codes, guard};
use crate::base::message::{counted, quoted};
use crate::xml::Element;

/// More kinds than this of labels that no dialect knows are not worth a note each.
const MOST_UNKNOWN: usize = 10;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Kind<'t> {
    Restriction(Restriction),
    Unknown(&'t str),
}

#[derive(Default)]
struct Findings<'t> {
    /// Each kind, where it is first seen, and how often.
    seen: Vec<(Kind<'t>, Anchor, usize)>,
    priorities: Vec<(Cow<'t, str>, Anchor)>,
    token_classes: usize,
    is_high_level: bool,
}

/// The kinds of data, other than our notation, that a net has.
pub(super) struct ForeignData {
    /// Guards or variables, as in a Data Petri net.
    pub(super) has_guards: bool,
    pub(super) is_high_level: bool,
}

/// Reports each kind of label once. The high-level ones are left to their own reader.
pub(super) fn report(pages: &Pages<'_>, problems: &mut Vec<Problem>) -> ForeignData {
    let mut findings = Findings::default();
    for &(owner, _) in pages.nodes.iter().chain(&pages.arcs) {
        findings.labels_of(owner);
    }
    for &element in &pages.others {
        if matches!(element.name(), "token" | "tokenclass" | "variables") {
            findings.label(Label::of_child(pages.net, element));
        }
    }
    findings.compare_priorities(pages);
    let seen = findings.seen.iter();
    problems.extend(seen.map(|&(kind, anchor, count)| describe(kind, anchor, count)));
    let data = Kind::Restriction(Restriction::Data);
    ForeignData {
        has_guards: findings.seen.iter().any(|(kind, ..)| *kind == data),
        is_high_level: findings.is_high_level,
    }
}

fn is_high_level(owner: Element<'_>, label: Element<'_>) -> bool {
    match label.name() {
        "hlinscription" => owner.attribute("source").is_some(),
        "condition" => owner.name() == "transition",
        "hlinitialMarking" => owner.name() == "place",
        "type" => owner.name() == "place" && label.child("structure").is_some(),
        _ => false,
    }
}

impl<'t> Findings<'t> {
    fn labels_of(&mut self, owner: Element<'t>) {
        let is_label = |name: &str| {
            !matches!(name, "id" | "source" | "target" | "ref" | "name" | "xmlns")
                && !name.contains(':')
        };
        for attribute in owner.attributes().filter(|one| is_label(one.name())) {
            self.label(Label::of_attribute(
                owner,
                attribute.name(),
                attribute.value(),
            ));
        }
        for (name, value) in owner.defaults().filter(|(name, _)| is_label(name)) {
            self.label(Label::of_attribute(owner, name, value.into()));
        }
        for child in owner.children() {
            match child.name() {
                "name" | "graphics" => {}
                _ if is_foreign(child, owner) => {}
                "toolspecific" => self.tool_data(child),
                _ if is_high_level(owner, child) => self.is_high_level = true,
                _ => self.label(Label::of_child(owner, child)),
            }
        }
    }

    fn label(&mut self, label: Label<'t>) {
        match (dialects::meaning(&label), label.name) {
            (Some(meaning), _) => self.apply(meaning, label),
            (None, "condition" | "hlinscription" | "hlinitialMarking") => {
                self.restrict(Restriction::Data, label.anchor)
            }
            (
                None,
                "initialMarking" | "finalMarking" | "inscription" | "weight" | "type" | "arctype"
                | "arcType" | "arc_type" | "kind" | "inhibitor" | "reset" | "read",
            ) => {}
            (None, name) => self.add(Kind::Unknown(name), label.anchor),
        }
    }

    /// The standard lets a reader pass over the data of a tool that it does not know.
    fn tool_data(&mut self, tool: Element<'t>) {
        for entry in tool.children() {
            if let Some(meaning) = dialects::tool_meaning(entry) {
                self.apply(meaning, Label::of_child(tool, entry));
            }
        }
    }

    fn apply(&mut self, meaning: Meaning, label: Label<'t>) {
        match meaning {
            Meaning::Neutral => {}
            Meaning::Restricts(restriction) => self.restrict(restriction, label.anchor),
            Meaning::Priority => self.priorities.push((label.text, label.anchor)),
            Meaning::Guard => {
                if !guard::is_trivial(&label.text) || label.parts().next().is_some() {
                    self.restrict(Restriction::Data, label.anchor);
                }
            }
            Meaning::TokenClass => {
                self.token_classes += 1;
                if self.token_classes > 1 {
                    self.restrict(Restriction::TokenClasses, label.anchor);
                }
            }
        }
    }

    /// Priorities that are all the same favor no transition.
    fn compare_priorities(&mut self, pages: &Pages<'_>) {
        let priorities = std::mem::take(&mut self.priorities);
        let Some((first, _)) = priorities.first() else {
            return;
        };
        let nodes = pages.nodes.iter();
        let transitions = nodes.filter(|(node, _)| node.name() == "transition");
        let all_have_one = priorities.len() >= transitions.count();
        let usual = if all_have_one { first } else { "0" };
        for (_, anchor) in priorities.iter().filter(|(level, _)| level != usual) {
            self.restrict(Restriction::Priority, *anchor);
        }
    }

    fn restrict(&mut self, restriction: Restriction, anchor: Anchor) {
        self.add(Kind::Restriction(restriction), anchor);
    }

    fn add(&mut self, kind: Kind<'t>, anchor: Anchor) {
        if let Some(entry) = self.seen.iter_mut().find(|entry| entry.0 == kind) {
            entry.2 += 1;
        } else if self.seen.len() < MOST_UNKNOWN || !matches!(kind, Kind::Unknown(_)) {
            self.seen.push((kind, anchor, 1));
        }
    }
}

fn describe(kind: Kind<'_>, anchor: Anchor, count: usize) -> Problem {
    let more = match count {
        1 => String::new(),
        _ => format!(", here and in {}", counted(count - 1, "more label")),
    };
    let ignored = |what: &str| format!("the verdict ignores {what}{more}");
    let warning = |what, help| Problem::warning(codes::IGNORED_LABEL, anchor, ignored(what), help);
    let note = |what: &str, help| Problem::note(codes::IGNORED_LABEL, anchor, ignored(what), help);
    match kind {
        Kind::Restriction(Restriction::Capacity) => warning(
            "the capacity of a place",
            "places count as unbounded; a complementary place models a limit",
        ),
        Kind::Restriction(Restriction::Priority) => warning(
            "the priority of a transition",
            "any enabled transition may fire, whatever its priority",
        ),
        Kind::Restriction(Restriction::TokenClasses) => {
            warning("token classes", "tokens of all classes count as the same")
        }
        Kind::Restriction(Restriction::Time) => note(
            "time",
            "any enabled transition may fire, however slow it is",
        ),
        Kind::Restriction(Restriction::Data) => Problem::note(
            codes::DATA_NOT_ANALYZED,
            anchor,
            "the verdict is about control flow only: this net's guards and data are not analyzed"
                .to_owned(),
            "a guard can still block a case that the arcs allow",
        ),
        Kind::Unknown(name) => note(
            &format!("the label {}", quoted(name)),
            "if it changes how the net behaves, the verdict does not show that",
        ),
    }
}
