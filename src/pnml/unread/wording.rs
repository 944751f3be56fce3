//! What is said about labels that the verdict does not take into account.

use super::Kind;
use crate::base::message::{counted, quoted};
use crate::pnml::codes;
use crate::pnml::dialects::{Restriction, Sides};
use crate::pnml::label::Label;
use crate::pnml::problem::{Anchor, Problem};
use crate::xml::Element;

/// One problem for all `count` labels of a kind.
pub(super) fn ignored(kind: Kind<'_>, anchor: Anchor, count: usize) -> Problem {
    let more = match count {
        1 => String::new(),
        _ => format!(", here and in {}", counted(count - 1, "more label")),
    };
    let ignored = |what: &str| format!("the verdict ignores {what}{more}");
    let warning = |what, help| Problem::warning(codes::IGNORED_LABEL, anchor, ignored(what), help);
    let note = |what: &str, help| Problem::note(codes::IGNORED_LABEL, anchor, ignored(what), help);
    let data_note = |what: &str, help| {
        let message = format!("the verdict is about control flow only: {what} are not analyzed");
        Problem::note(codes::DATA_NOT_ANALYZED, anchor, message, help)
    };
    let if_it_matters = "if it changes how the net behaves, the verdict does not show that";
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
        Kind::Restriction(Restriction::Partners) => note(
            "what this net exchanges with other nets",
            "a transition never waits for a message or a partner",
        ),
        Kind::Restriction(Restriction::Data) => data_note(
            "this net's guards and data",
            "a guard can still block a case that the arcs allow",
        ),
        Kind::Restriction(Restriction::Colors) => data_note(
            "the colors of this net's tokens",
            "tokens are only counted; their colors can still block a case that the arcs allow",
        ),
        Kind::Unknown(name) => note(&format!("the label {}", quoted(name)), if_it_matters),
        Kind::MoreUnknown => note("still other labels, which are not listed", if_it_matters),
    }
}

fn named(label: &Label<'_>) -> String {
    match label.plain_text().map(str::trim) {
        Some("") | None => format!("the label {}", quoted(label.name)),
        Some(text) => format!(
            "the label {} with the value {}",
            quoted(label.name),
            quoted(text)
        ),
    }
}

pub(super) fn changes(label: &Label<'_>, is_on_arc: bool) -> Problem {
    let code = if is_on_arc {
        codes::UNSUPPORTED_ARC
    } else {
        codes::UNSUPPORTED_LABEL
    };
    let message = format!(
        "{} may change how the net fires, and is not understood, so the net is undecided",
        named(label)
    );
    let help = "model what it means with places, transitions and arcs, and then remove it";
    Problem::undecided(code, label.anchor, message, help)
}

pub(super) fn chooses(label: &Label<'_>, sides: Sides) -> Problem {
    let arcs = match sides {
        Sides::Inputs => "input arcs",
        Sides::Outputs => "output arcs",
        Sides::Both => "arcs",
    };
    let reason = format!(
        "{} lets a transition use only some of its {arcs}",
        named(label)
    );
    let help = "a transition of a Petri net uses all its arcs; draw one transition for each choice";
    Problem::firing_unknown(codes::UNSUPPORTED_LABEL, label.anchor, &reason, help)
}

pub(super) fn marks(label: &Label<'_>) -> String {
    format!(
        "{} looks like a marking, but is not understood",
        named(label)
    )
}

pub(super) fn inactive(component: Element<'_>) -> Problem {
    let id = quoted(&component.value("id").unwrap_or_default());
    let message = format!("the verdict ignores the component {id}, which is not active");
    let help = "to make it a part of the net, write `active=\"true\"`";
    Problem::note(codes::IGNORED_LABEL, component, message, help)
}
