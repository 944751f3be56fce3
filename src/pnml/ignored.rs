//! Labels that could change how a net behaves, but that the verdict does not take into account.

use std::borrow::Cow;

use super::pages::Pages;
use super::{Anchor, Problem, label};
use crate::message::{counted, quoted};
use crate::syntax::Element;

/// Labels that are read elsewhere, or that only say how the net looks.
const UNDERSTOOD: &[&str] = &[
    "id",
    "ref",
    "source",
    "target",
    "name",
    "graphics",
    "initialMarking",
    "finalMarking",
    "inscription",
    "weight",
    "type",
    "arctype",
    "arcType",
    "arc_type",
    "kind",
    "inhibitor",
    "reset",
    "read",
    "invisible",
    "arcpath",
    "orientation",
    "tagged",
    "infiniteServer",
    "description",
    "documentation",
    "comment",
    "label",
    "position",
    "positionX",
    "positionY",
    "angle",
    "nameOffsetX",
    "nameOffsetY",
    "markingOffsetX",
    "markingOffsetY",
    "displayName",
    "x",
    "y",
];

/// More kinds than this of labels that we do not know are not worth a note each.
const MOST_UNKNOWN: usize = 10;

#[derive(Debug, Clone, PartialEq, Eq)]
enum Kind<'t> {
    Capacity,
    Priority,
    Time,
    TokenClasses,
    Data,
    Unknown(&'t str),
}

#[derive(Default)]
struct Findings<'t> {
    /// Each kind, where it is first seen, and how often.
    seen: Vec<(Kind<'t>, Anchor, usize)>,
    priorities: Vec<(Cow<'t, str>, Anchor)>,
}

/// Reports each kind of label once. Returns whether the net has data that is only displayed.
pub(super) fn report(pages: &Pages<'_>, problems: &mut Vec<Problem>) -> bool {
    let mut findings = Findings::default();
    for &(owner, _) in pages.nodes.iter().chain(&pages.arcs) {
        for attribute in owner.attributes().filter(|attribute| !matches!(attribute.name(), "id" | "source" | "target"))
        {
            if !attribute.name().contains(':') && attribute.name() != "xmlns" {
                findings.label(owner, attribute.name(), || attribute.value(), owner.into());
            }
        }
        for child in owner.children() {
            if child.name() == "toolspecific" {
                findings.tool_data(child);
            } else {
                findings.label(owner, child.name(), || label::text(child), child.into());
            }
        }
    }
    let named = |name: &'static str| pages.others.iter().filter(move |other| other.name() == name);
    for &class in named("token").chain(named("tokenclass")).skip(1) {
        findings.add(Kind::TokenClasses, class.into());
    }
    // Priorities that are all the same favour nobody.
    let transitions = pages.nodes.iter().filter(|(node, _)| node.name() == "transition").count();
    let priorities = std::mem::take(&mut findings.priorities);
    let usual = priorities.first().filter(|_| priorities.len() >= transitions).map_or("0", |first| &first.0);
    priorities.iter().filter(|(level, _)| level != usual).for_each(|(_, anchor)| findings.add(Kind::Priority, *anchor));
    problems.extend(findings.seen.iter().map(|(kind, anchor, count)| describe(kind, *anchor, *count)));
    findings.seen.iter().any(|(kind, ..)| *kind == Kind::Data)
}

fn is_unset(value: &str) -> bool {
    matches!(value.trim(), "" | "0" | "0.0" | "false" | "inf" | "< inf" | "[0,inf)" | "IMMEDIATE")
}

impl<'t> Findings<'t> {
    fn add(&mut self, kind: Kind<'t>, anchor: Anchor) {
        if let Some(entry) = self.seen.iter_mut().find(|entry| entry.0 == kind) {
            entry.2 += 1;
        } else if self.seen.len() < MOST_UNKNOWN || !matches!(kind, Kind::Unknown(_)) {
            self.seen.push((kind, anchor, 1));
        }
    }

    fn label(&mut self, owner: Element<'t>, name: &'t str, value: impl Fn() -> Cow<'t, str>, anchor: Anchor) {
        let kind = match name {
            "priority" => return self.priorities.push((value(), anchor)),
            "capacity" | "bound" => Some(Kind::Capacity).filter(|_| !is_unset(&value())),
            "timed" | "time" | "delay" | "duration" | "invariant" | "urgent" | "interval" => {
                Some(Kind::Time).filter(|_| !is_unset(&value()) || name == "delay")
            }
            // PIPE gives every transition a rate, and says in `timed` whether it counts.
            "rate" => Some(Kind::Time).filter(|_| owner.child("timed").is_none()),
            "inscription" => Some(Kind::Time).filter(|_| value().starts_with(['[', '(']) && !is_unset(&value())),
            "guard" => Some(Kind::Data).filter(|_| !matches!(value().trim(), "" | "true")),
            "readVariable" | "writeVariable" | "condition" | "hlinscription" | "hlinitialMarking" => Some(Kind::Data),
            _ if UNDERSTOOD.contains(&name) => None,
            _ => Some(Kind::Unknown(name)),
        };
        kind.into_iter().for_each(|kind| self.add(kind, anchor));
    }

    /// WoPeD's times, and the properties of ProM's stochastic nets.
    fn tool_data(&mut self, tool: Element<'t>) {
        for entry in tool.children() {
            match entry.value("key").as_deref().unwrap_or(entry.name()) {
                "priority" => self.priorities.push((entry.text(), entry.into())),
                "time" | "distributionType" if !is_unset(&entry.text()) => self.add(Kind::Time, entry.into()),
                "capacity" if !is_unset(&label::text(entry)) => self.add(Kind::Capacity, entry.into()),
                _ => {}
            }
        }
    }
}

fn describe(kind: &Kind<'_>, anchor: Anchor, count: usize) -> Problem {
    let more = if count > 1 { format!(", here and in {}", counted(count - 1, "more label")) } else { String::new() };
    let ignored = |what: &str| format!("the verdict ignores {what}{more}");
    let code = "ignored-label";
    match kind {
        Kind::Capacity => Problem::warning(
            code,
            anchor,
            ignored("the capacity of a place"),
            "places count as unbounded; a complementary place models a limit",
        ),
        Kind::Priority => Problem::warning(
            code,
            anchor,
            ignored("the priority of a transition"),
            "any enabled transition may fire, whatever its priority",
        ),
        Kind::TokenClasses => {
            Problem::warning(code, anchor, ignored("token classes"), "tokens of all classes count as the same")
        }
        Kind::Time => {
            Problem::note(code, anchor, ignored("time"), "any enabled transition may fire, however slow it is")
        }
        Kind::Unknown(name) => Problem::note(
            code,
            anchor,
            ignored(&format!("the label {}", quoted(name))),
            "if it changes how the net behaves, the verdict does not show that",
        ),
        Kind::Data => {
            let message =
                "the verdict is about control flow only: this net's guards and data are not analyzed".to_owned();
            Problem::note("data-not-analyzed", anchor, message, "a guard can still block a case that the arcs allow")
        }
    }
}
