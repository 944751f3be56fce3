//! Labels that could change how a net behaves, but that the verdict does not take into account.

use std::borrow::Cow;
use std::cell::LazyCell;

use super::pages::Pages;
use super::{Anchor, Problem, guard, label};
use crate::base::message::{counted, quoted};
use crate::pnml::codes;
use crate::xml::Element;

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
    is_high_level: bool,
}

/// The kinds of data, other than our notation, that a net has.
pub(super) struct ForeignData {
    /// Guards or variables, as in a data Petri net.
    pub(super) has_guards: bool,
    pub(super) is_high_level: bool,
}

/// Reports each kind of label once. The high-level ones are left to their own reader.
pub(super) fn report(pages: &Pages<'_>, problems: &mut Vec<Problem>) -> ForeignData {
    let mut findings = Findings::default();
    for &(owner, _) in pages.nodes.iter().chain(&pages.arcs) {
        let timed = LazyCell::new(|| owner.child("timed"));
        let says_if_timed = || timed.is_some();
        for attribute in owner
            .attributes()
            .filter(|attribute| !matches!(attribute.name(), "id" | "source" | "target"))
        {
            if !attribute.name().contains(':') && attribute.name() != "xmlns" {
                findings.label(
                    &says_if_timed,
                    attribute.name(),
                    || attribute.value(),
                    owner.into(),
                );
            }
        }
        for child in owner.children() {
            if child.name() == "toolspecific" {
                findings.tool_data(child);
            } else if is_high_level(owner, child) {
                findings.is_high_level = true;
            } else if child.name() == "guard" && child.child("structure").is_some() {
                findings.add(Kind::Data, child.into());
            } else {
                findings.label(
                    &says_if_timed,
                    child.name(),
                    || label::text(child),
                    child.into(),
                );
            }
        }
    }
    let named = |name: &'static str| {
        pages
            .others
            .iter()
            .filter(move |other| other.name() == name)
    };
    for &class in named("token").chain(named("tokenclass")).skip(1) {
        findings.add(Kind::TokenClasses, class.into());
    }
    for &list in named("variables").filter(|list| list.child("variable").is_some()) {
        findings.add(Kind::Data, list.into());
    }
    // Priorities that are all the same favour nobody.
    let transitions = pages
        .nodes
        .iter()
        .filter(|(node, _)| node.name() == "transition")
        .count();
    let priorities = std::mem::take(&mut findings.priorities);
    let usual = priorities
        .first()
        .filter(|_| priorities.len() >= transitions)
        .map_or("0", |first| &first.0);
    priorities
        .iter()
        .filter(|(level, _)| level != usual)
        .for_each(|(_, anchor)| findings.add(Kind::Priority, *anchor));
    problems.extend(
        findings
            .seen
            .iter()
            .map(|(kind, anchor, count)| describe(kind, *anchor, *count)),
    );
    let has_guards = findings.seen.iter().any(|(kind, ..)| *kind == Kind::Data);
    ForeignData {
        has_guards,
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

fn is_unset(value: &str) -> bool {
    matches!(
        value.trim(),
        "" | "0" | "0.0" | "false" | "inf" | "< inf" | "[0,inf)" | "IMMEDIATE"
    )
}

impl<'t> Findings<'t> {
    fn add(&mut self, kind: Kind<'t>, anchor: Anchor) {
        if let Some(entry) = self.seen.iter_mut().find(|entry| entry.0 == kind) {
            entry.2 += 1;
        } else if self.seen.len() < MOST_UNKNOWN || !matches!(kind, Kind::Unknown(_)) {
            self.seen.push((kind, anchor, 1));
        }
    }

    fn label(
        &mut self,
        says_if_timed: &dyn Fn() -> bool,
        name: &'t str,
        value: impl Fn() -> Cow<'t, str>,
        anchor: Anchor,
    ) {
        let kind = match name {
            "priority" => return self.priorities.push((value(), anchor)),
            "capacity" | "bound" => Some(Kind::Capacity).filter(|_| !is_unset(&value())),
            "timed" | "time" | "delay" | "duration" | "invariant" | "urgent" | "interval" => {
                Some(Kind::Time).filter(|_| !is_unset(&value()) || name == "delay")
            }
            // PIPE gives every transition a rate, and says in `timed` whether it counts.
            "rate" => Some(Kind::Time).filter(|_| !says_if_timed()),
            "inscription" => {
                Some(Kind::Time).filter(|_| value().starts_with(['[', '(']) && !is_unset(&value()))
            }
            "guard" => Some(Kind::Data).filter(|_| !guard::is_trivial(&value())),
            "readVariable" | "writeVariable" | "condition" | "hlinscription"
            | "hlinitialMarking" => Some(Kind::Data),
            _ if UNDERSTOOD.contains(&name) => None,
            _ => Some(Kind::Unknown(name)),
        };
        kind.into_iter().for_each(|kind| self.add(kind, anchor));
    }

    /// WoPeD's times, and the properties of ProM's stochastic nets.
    fn tool_data(&mut self, tool: Element<'t>) {
        for entry in tool.children() {
            match &*label::name_of(entry) {
                "priority" => self.priorities.push((entry.text(), entry.into())),
                "time" | "distributionType" if !is_unset(&entry.text()) => {
                    self.add(Kind::Time, entry.into())
                }
                "capacity" if !is_unset(&label::text(entry)) => {
                    self.add(Kind::Capacity, entry.into())
                }
                _ => {}
            }
        }
    }
}

fn describe(kind: &Kind<'_>, anchor: Anchor, count: usize) -> Problem {
    let more = if count > 1 {
        format!(", here and in {}", counted(count - 1, "more label"))
    } else {
        String::new()
    };
    let ignored = |what: &str| format!("the verdict ignores {what}{more}");
    let code = codes::IGNORED_LABEL;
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
        Kind::TokenClasses => Problem::warning(
            code,
            anchor,
            ignored("token classes"),
            "tokens of all classes count as the same",
        ),
        Kind::Time => Problem::note(
            code,
            anchor,
            ignored("time"),
            "any enabled transition may fire, however slow it is",
        ),
        Kind::Unknown(name) => Problem::note(
            code,
            anchor,
            ignored(&format!("the label {}", quoted(name))),
            "if it changes how the net behaves, the verdict does not show that",
        ),
        Kind::Data => {
            let message =
                "the verdict is about control flow only: this net's guards and data are not analyzed".to_owned();
            Problem::note(
                codes::DATA_NOT_ANALYZED,
                anchor,
                message,
                "a guard can still block a case that the arcs allow",
            )
        }
    }
}
