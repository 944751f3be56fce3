//! The reader's rule: nothing that could change how a net fires is passed over in silence.
//!
//! Each label is one of these:
//! - read into the net, or known to mean nothing for firing;
//! - able only to restrict firing, or unknown: it gets a note;
//! - able to change firing in another way: soundness is not decided.

mod wording;

use std::borrow::Cow;

use super::dialects::{self, FLAGS, Meaning, Restriction, Sides, TYPE_LABELS};
use super::label::{Label, whole_number};
use super::namespace::is_foreign;
use super::nodes::{Nodes, Target};
use super::pages::{self, Pages};
use super::problem::{Anchor, Problem};
use super::{UnreadMarkings, guard, markings};
use crate::net::{Net, Node};
use crate::xml::Element;

/// More kinds than this of labels that no dialect knows are not worth a note each.
const MOST_UNKNOWN: usize = 10;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Kind<'t> {
    Restriction(Restriction),
    Unknown(&'t str),
    MoreUnknown,
}

/// What the labels show about the net as a whole.
#[derive(Default)]
pub(super) struct Unread {
    /// Guards or variables, as in a Data Petri net.
    pub(super) has_guards: bool,
    /// Tokens with values, in some tool's own spelling.
    pub(super) has_colors: bool,
    pub(super) is_high_level: bool,
    pub(super) markings: UnreadMarkings,
}

struct Findings<'a, 't> {
    pages: &'a Pages<'t>,
    nodes: &'a Nodes<'t>,
    net: &'a Net,
    problems: &'a mut Vec<Problem>,
    /// Each kind, where it is first seen, and how often.
    seen: Vec<(Kind<'t>, Anchor, usize)>,
    priorities: Vec<(Cow<'t, str>, Anchor)>,
    token_classes: usize,
    unread: Unread,
}

/// Reports each kind of label once. The high-level ones are left to their own reader.
pub(super) fn report<'t>(
    pages: &Pages<'t>,
    nodes: &Nodes<'t>,
    net: &Net,
    problems: &mut Vec<Problem>,
) -> Unread {
    let mut findings = Findings {
        pages,
        nodes,
        net,
        problems,
        seen: Vec::new(),
        priorities: Vec::new(),
        token_classes: 0,
        unread: Unread::default(),
    };
    for &(owner, _) in pages.nodes.iter().chain(&pages.arcs) {
        findings.labels_of(owner);
    }
    for &owner in &pages.components.shared {
        findings.labels_of(owner);
    }
    for &element in &pages.others {
        if !matches!(element.name(), "name" | "graphics" | "toolspecific") && !element.is_unclosed()
        {
            findings.label(Label::of_child(pages.net, element));
        }
    }
    findings.compare_priorities();
    findings.finish()
}

fn is_place(owner: Element<'_>) -> bool {
    matches!(owner.name(), "place" | "referencePlace" | "shared-place")
}

/// Whether another part of the reader reads this label whole, or reports that it cannot.
fn is_read_elsewhere(label: &Label<'_>) -> bool {
    let name = label.name;
    match label.owner.name() {
        "net" => ["declaration", "initialmarking", "finalmarking"]
            .iter()
            .any(|known| name.trim_end_matches('s').eq_ignore_ascii_case(known)),
        owner if dialects::is_arc_name(owner) => {
            matches!(name, "inscription" | "weight")
                || TYPE_LABELS.contains(&name)
                || FLAGS.contains(&name)
        }
        _ => is_place(label.owner) && matches!(name, "initialMarking" | "finalMarking"),
    }
}

impl<'t> Findings<'_, 't> {
    fn labels_of(&mut self, owner: Element<'t>) {
        let is_label = |name: &str| {
            !matches!(name, "id" | "source" | "target" | "ref" | "name" | "xmlns")
                && !name.bytes().any(|byte| byte == b':')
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
        // The children of an element that lacks its end tag may be the nodes after it.
        for child in owner.children().filter(|_| !owner.is_unclosed()) {
            match child.name() {
                "name" | "graphics" => {}
                "toolspecific" => self.tool_data(owner, child),
                _ if is_foreign(child, owner) => {}
                _ if self.is_high_level(owner, child) => self.unread.is_high_level = true,
                _ => self.label(Label::of_child(owner, child)),
            }
        }
    }

    fn is_high_level(&self, owner: Element<'_>, label: Element<'_>) -> bool {
        let is_in_high_level_net = || {
            let grammar = self.pages.net.value("type").unwrap_or_default();
            ["symmetricnet", "highlevelnet", "hlpng"]
                .iter()
                .any(|name| grammar.contains(name))
        };
        let has_sort = || {
            label
                .child("structure")
                .or_else(|| label.child("dot"))
                .is_some()
        };
        match label.name() {
            "hlinscription" => dialects::is_arc_name(owner.name()),
            "condition" => owner.name() == "transition",
            "hlinitialMarking" => is_place(owner),
            "type" => is_place(owner) && (has_sort() || is_in_high_level_net()),
            _ => false,
        }
    }

    fn label(&mut self, label: Label<'t>) {
        // Most labels are plain numbers of tokens, on which no dialect has anything to add.
        let is_number = || label.plain_text().and_then(whole_number).is_some();
        if matches!(label.name, "inscription" | "initialMarking")
            && is_number()
            && is_read_elsewhere(&label)
        {
            return;
        } else if let Some(meaning) = dialects::meaning(&label) {
            return self.apply(meaning, label);
        } else if is_read_elsewhere(&label) {
            return;
        }
        let holds_nodes = !label.is_attribute() && pages::unread_structure(label.element).is_some();
        match (label.name, dialects::guess(&label)) {
            ("condition" | "hlinscription" | "hlinitialMarking", _) => {
                self.restrict(Restriction::Data, label.anchor)
            }
            _ if holds_nodes => self.apply(Meaning::Changes, label),
            (_, Some(meaning)) => self.apply(meaning, label),
            (name, None) => self.add(Kind::Unknown(name), label.anchor),
        }
    }

    /// The standard lets a reader pass over the data of a tool that it does not know.
    fn tool_data(&mut self, owner: Element<'t>, tool: Element<'t>) {
        for entry in tool.children() {
            if let Some(meaning) = dialects::tool_meaning(owner, entry) {
                self.apply(meaning, Label::of_child(owner, entry));
            }
        }
    }

    fn apply(&mut self, meaning: Meaning, label: Label<'t>) {
        match meaning {
            Meaning::Neutral => {}
            Meaning::Restricts(restriction) => self.restrict(restriction, label.anchor),
            Meaning::Priority => self.priorities.push((label.text, label.anchor)),
            Meaning::Guard => {
                if !label.plain_text().is_some_and(guard::is_trivial) {
                    self.restrict(Restriction::Data, label.anchor);
                }
            }
            Meaning::TokenClass => {
                self.token_classes += 1;
                if self.token_classes > 1 {
                    self.restrict(Restriction::TokenClasses, label.anchor);
                }
            }
            Meaning::Chooses(sides) => {
                if self.has_choice(label.owner, sides) {
                    self.problems.push(wording::chooses(&label, sides));
                }
            }
            Meaning::Marks { is_final } => {
                self.unread.markings.finals |= is_final;
                self.unread.markings.initial |= !is_final;
                self.problems
                    .push(markings::unreadable(label.anchor, wording::marks(&label)));
            }
            Meaning::Changes => {
                let is_on_arc = dialects::is_arc_name(label.owner.name());
                self.problems.push(wording::changes(&label, is_on_arc));
            }
        }
    }

    /// Whether the transition has several arcs to choose from.
    fn has_choice(&self, element: Element<'t>, sides: Sides) -> bool {
        let id = element.value("id").unwrap_or_default();
        let Some((Target::Node(Node::Transition(transition)), _)) = self.nodes.get(element, &id)
        else {
            return true;
        };
        let outputs = self.net.outputs(transition).len();
        let inputs = self.net.arcs_of(transition).len() - outputs;
        sides != Sides::Outputs && inputs > 1 || sides != Sides::Inputs && outputs > 1
    }

    /// Priorities that are all the same favor no transition.
    fn compare_priorities(&mut self) {
        let priorities = std::mem::take(&mut self.priorities);
        let Some((first, _)) = priorities.first() else {
            return;
        };
        let nodes = self.pages.nodes.iter();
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
        } else if self.seen.len() >= MOST_UNKNOWN && matches!(kind, Kind::Unknown(_)) {
            self.add(Kind::MoreUnknown, anchor);
        } else {
            self.seen.push((kind, anchor, 1));
        }
    }

    fn finish(mut self) -> Unread {
        let has = |wanted| {
            self.seen
                .iter()
                .any(|seen| seen.0 == Kind::Restriction(wanted))
        };
        self.unread.has_guards = has(Restriction::Data);
        self.unread.has_colors = has(Restriction::Colors);
        for (kind, anchor, count) in self.seen {
            // The note on guards covers all data.
            if !(self.unread.has_guards && kind == Kind::Restriction(Restriction::Colors)) {
                self.problems.push(wording::ignored(kind, anchor, count));
            }
        }
        let inactive = self.pages.components.inactive.iter();
        self.problems
            .extend(inactive.map(|&net| wording::inactive(net)));
        self.unread
    }
}

#[cfg(test)]
mod tests {
    use crate::pnml::fixture::Read;

    #[test]
    fn an_unknown_label_gets_a_note_wherever_it_stands() {
        for read in [Read::place, Read::transition, Read::arc, Read::net] {
            read("<cost>5</cost>").says(&["ignored-label"]);
            read("<cost xmlns='urn:money'>5</cost><description/>").says(&[]);
        }
    }

    #[test]
    fn a_label_is_not_read_just_because_another_owner_has_one_of_its_name() {
        Read::transition("<inscription>x = 1</inscription>").says(&["ignored-label"]);
        Read::place("<reset/>").says(&["ignored-label"]);
    }

    #[test]
    fn a_guard_made_of_elements_is_a_guard() {
        let read = Read::transition("<guard><expression>x != 1</expression></guard>");
        assert!(
            read.says(&["data-not-analyzed"])
                .model
                .has_unanalyzed_data()
        );
    }

    #[test]
    fn nodes_that_are_not_read_leave_the_net_undecided() {
        Read::transition("<page><place id='inner'/></page>").is_undecided();
        Read::net("<instance id='copy' ref='module'/>").is_undecided();
    }

    #[test]
    fn unknown_labels_that_are_not_listed_are_counted() {
        let labels: String = (0..15).map(|n| format!("<label{n}/>")).collect();
        let read = Read::place(&labels);
        let last = &read.says(&["ignored-label"; 11]).model.problems[10];
        assert!(
            last.message
                .ends_with("not listed, here and in 4 more labels")
        );
    }
}
