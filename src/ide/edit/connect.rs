//! The quick-fixes that turn a net into a workflow net: they add a start or an end, merge starts,
//! and connect what is loose.
//!
//! ```text
//! arrive: -> dirty    leave: dirty ->
//! ```
//! becomes
//! ```text
//! arrive: start -> dirty    leave: dirty -> end
//! ```

use super::patch::{End, Patch};
use super::refine::notation_errors;
use crate::analysis::Verdict;
use crate::base::cancel::Cancel;
use crate::base::message::listed;
use crate::diagnostics::{Diagnostic, Namer, structure};
use crate::net::{Direction, Net, NetArc, Node, PlaceId, TransitionId, Violation};
use crate::snapshot::{NetView, Snapshot, data};
use crate::xml::TextEdit;

/// A longer list would crowd the other actions out of the menu.
const MOST_FIXES: usize = 3;
/// A loose node is tried with so many partners of each kind, the nearest first.
const MOST_PARTNERS: usize = 2;
/// Each fix that is tried reads the file again. In a longer text than this, only the first few are.
const LONG_TEXT: usize = 1 << 20;

type Proposal = (String, Patch);

/// The title and the edits of each fix, those that leave the least to do first.
pub(super) fn fixes(
    snapshot: &Snapshot,
    view: NetView<'_>,
    diagnostic: &Diagnostic,
) -> Vec<(String, Vec<TextEdit>)> {
    let workflow = view.workflow();
    let Err(violations) = &*workflow else {
        return Vec::new();
    };
    let mut proposals = Parts::new(view, violations).proposals(diagnostic);
    if view.tree.text().len() > LONG_TEXT {
        proposals.truncate(MOST_FIXES);
    }
    let judged = proposals.into_iter().filter_map(|(title, patch)| {
        let draft = patch.write(snapshot, view).ok()?;
        let after = draft.view();
        let left = after
            .workflow()
            .as_ref()
            .as_ref()
            .map_or_else(|all| flaws(all), |_| 0);
        if left >= flaws(violations) || notation_errors(after) > notation_errors(view) {
            return None;
        }
        let flow = after.quick_flow(&Cancel::default()).ok().flatten();
        let is_sound = flow.is_some_and(|flow| flow.verdict == Verdict::Sound);
        let effect = match is_sound {
            true if view.model.has_foreign_data || data::has_data(view) => {
                " (makes the control flow sound)"
            }
            true => " (makes the net sound)",
            false if left == 0 => " (makes it a workflow net)",
            false => "",
        };
        let rank = (!patch.removed.is_empty(), !is_sound, left);
        Some((rank, title + effect, draft.edits()))
    });
    let mut judged: Vec<_> = judged.collect();
    judged.sort_by_key(|(rank, ..)| *rank);
    let is_solved = (judged.iter()).any(|&((removes, _, left), ..)| !removes && left == 0);
    judged.retain(|&((_, _, left), ..)| left == 0 || !is_solved);
    let ranked = judged.into_iter().enumerate();
    let kept = ranked.filter(|&(index, ((removes, ..), ..))| index < MOST_FIXES || removes);
    kept.map(|(_, (_, title, edits))| (title, edits)).collect()
}

/// How much is wrong. A missing start or end hides what is cut off from it, and so counts for more
/// than all of that.
fn flaws(violations: &[Violation]) -> u64 {
    let count = |violation: &Violation| match violation {
        Violation::NoStartPlace | Violation::NoEndPlace => u64::from(u32::MAX),
        Violation::Isolated(_) => 1,
        Violation::SeveralStartPlaces(all) | Violation::SeveralEndPlaces(all) => {
            all.len() as u64 - 1
        }
        Violation::Unreachable(group) | Violation::DeadEnd(group) => group.len() as u64,
    };
    violations.iter().map(count).sum()
}

/// The nodes at which the flow of a net begins and stops.
struct Parts<'a> {
    view: NetView<'a>,
    net: &'a Net,
    violations: &'a [Violation],
    /// The marked ones first.
    starts: Vec<PlaceId>,
    ends: Vec<PlaceId>,
    without_input: Vec<TransitionId>,
    without_output: Vec<TransitionId>,
}

impl<'a> Parts<'a> {
    fn new(view: NetView<'a>, violations: &'a [Violation]) -> Self {
        let (net, initial) = (view.net, view.criterion().initial);
        let only = |some: &[NetArc], none: &[NetArc]| !some.is_empty() && none.is_empty();
        let places = |is_wanted: &dyn Fn(PlaceId) -> bool| -> Vec<PlaceId> {
            net.places().filter(|&one| is_wanted(one)).collect()
        };
        let mut starts = places(&|one| only(net.consumers(one), net.producers(one)));
        starts.sort_by_key(|&start| initial.tokens(start) == 0);
        Self {
            view,
            net,
            violations,
            starts,
            ends: places(&|one| only(net.producers(one), net.consumers(one))),
            without_input: net.open_transitions(Direction::Backward),
            without_output: net.open_transitions(Direction::Forward),
        }
    }

    fn proposals(&self, diagnostic: &Diagnostic) -> Vec<Proposal> {
        let is_at = |node: Node| self.view.names.span(node) == diagnostic.span;
        let of = |violation: &Violation| match (violation, diagnostic.code) {
            (Violation::NoStartPlace, structure::NO_SOURCE) => self.start_and_end(false),
            (Violation::NoEndPlace, structure::NO_SINK) => self.start_and_end(true),
            (Violation::SeveralStartPlaces(_), structure::SEVERAL_SOURCES) => self.one_start(),
            (&Violation::Isolated(node), structure::UNCONNECTED_NODE) if is_at(node) => {
                self.loose(node)
            }
            (Violation::Unreachable(group), structure::UNREACHABLE_NODE) if is_at(group[0]) => {
                self.way_in(group)
            }
            (Violation::DeadEnd(group), structure::DEAD_END) if is_at(group[0]) => {
                self.way_out(group)
            }
            _ => Vec::new(),
        };
        self.violations.iter().flat_map(of).collect()
    }

    fn list<N: Into<Node> + Copy>(&self, nodes: &[N], conjunction: &str) -> String {
        let namer = Namer::of_some(self.view.names, nodes);
        let names = nodes.iter().map(|&node| namer.name(node));
        listed(names, conjunction)
    }

    fn name(&self, node: impl Into<Node>) -> String {
        self.list(&[node.into()], "and")
    }

    /// In the drawing, or else in the text.
    fn nearest<N: Into<Node> + Copy>(&self, to: impl Into<Node>, nodes: &[N]) -> Vec<N> {
        let (names, to) = (self.view.names, to.into());
        let distance = |&node: &N| {
            let drawn = names.position(to).zip(names.position(node));
            let drawn = drawn.map(|(a, b)| (a.x - b.x).hypot(a.y - b.y) as u64);
            let written = names.span(to).start.abs_diff(names.span(node).start);
            (drawn.unwrap_or(u64::MAX), written)
        };
        let mut nodes = nodes.to_vec();
        nodes.sort_by_cached_key(distance);
        nodes.truncate(MOST_PARTNERS);
        nodes
    }

    fn arc(&self, from: impl Into<Node>, to: impl Into<Node>) -> Proposal {
        let (from, to) = (from.into(), to.into());
        let namer = Namer::new(self.view.names, vec![from, to]);
        let title = format!("Add an arc from {} to {}", namer.name(from), namer.name(to));
        let mut patch = Patch::default();
        patch.arc(from, to);
        (title, patch)
    }

    /// Adds whichever the net lacks, in one fix. A system that goes round by design gets none.
    fn start_and_end(&self, is_at_end: bool) -> Vec<Proposal> {
        let (lacks_start, lacks_end) = (self.starts.is_empty(), self.ends.is_empty());
        let is_closed = self.without_input.is_empty() && self.without_output.is_empty();
        if lacks_start && lacks_end && is_closed {
            return Vec::new();
        }
        let (mut patch, mut parts) = (Patch::default(), Vec::new());
        parts.extend(lacks_start.then(|| self.add_start(&mut patch)).flatten());
        parts.extend(lacks_end.then(|| self.add_end(&mut patch)).flatten());
        let mut proposals = Vec::new();
        if !parts.is_empty() {
            proposals.push((format!("Add {}", parts.join(", and ")), patch));
        }
        // A missing arc may be all that keeps a place from being the start or the end.
        let loose = self.violations.iter().filter_map(|one| match one {
            &Violation::Isolated(Node::Place(place)) => Some(place),
            _ => None,
        });
        let loose: Vec<PlaceId> = loose.collect();
        let open = if is_at_end {
            &self.without_output
        } else {
            &self.without_input
        };
        let arcs = open.iter().take(1).flat_map(|&one| {
            let places = self.nearest(one, &loose).into_iter();
            places.map(move |place| match is_at_end {
                true => self.arc(one, place),
                false => self.arc(place, one),
            })
        });
        proposals.extend(arcs);
        proposals
    }

    fn add_start(&self, patch: &mut Patch) -> Option<String> {
        if let Some(&first) = self.without_input.first() {
            let start = patch.start_place(first, 1);
            (self.without_input.iter()).for_each(|&one| patch.arc(start, one));
            return Some(format!(
                "a start place before {}",
                self.list(&self.without_input, "or")
            ));
        }
        let (graph, initial) = (self.net.graph(), self.view.criterion().initial);
        let mut first: Vec<PlaceId> = initial.places().collect();
        if first.is_empty() {
            first.extend(self.net.places().min_by_key(|&place| graph.rank(place)));
        }
        let start = patch.start_place(*first.first()?, 2);
        self.lead_to(patch, start, &first);
        Some(format!("a start place before {}", self.list(&first, "and")))
    }

    /// Through a new silent transition. The places hand their initial tokens over to the start.
    fn lead_to(&self, patch: &mut Patch, start: End, places: &[PlaceId]) {
        let step = patch.silent_step("begin", places[0], -1);
        patch.arc(start, step);
        places.iter().for_each(|&place| patch.arc(step, place));
        patch.unmarked.extend(places);
    }

    fn add_end(&self, patch: &mut Patch) -> Option<String> {
        if let Some(&first) = self.without_output.first() {
            let end = patch.place("end", first, 1);
            (self.without_output.iter()).for_each(|&one| patch.arc(one, end));
            return Some(format!(
                "an end place after {}",
                self.list(&self.without_output, "or")
            ));
        }
        let last = (self.net.places()).max_by_key(|&place| self.net.graph().rank(place))?;
        let (step, end) = (
            patch.silent_step("finish", last, 1),
            patch.place("end", last, 2),
        );
        patch.arc(last, step);
        patch.arc(step, end);
        Some(format!("an end place after {}", self.name(last)))
    }

    fn one_start(&self) -> Vec<Proposal> {
        let mut proposals = Vec::new();
        for &other in self.starts[1..].iter().take(MOST_PARTNERS) {
            let feeders = self.nearest(other, &self.without_output).into_iter();
            proposals.extend(feeders.map(|feeder| self.arc(feeder, other)));
        }
        for (size, conjunction, how) in [
            (1, "or", "a case begins at one of"),
            (self.starts.len(), "and", "a case begins at all of"),
        ] {
            let mut patch = Patch::default();
            let start = patch.start_place(self.starts[0], 2);
            (self.starts.chunks(size)).for_each(|group| self.lead_to(&mut patch, start, group));
            let starts = self.list(&self.starts, conjunction);
            proposals.push((format!("Merge the start places: {how} {starts}"), patch));
        }
        // Where the author marked them all, they are meant to start together.
        if self.view.criterion().initial.tokens(self.starts[1]) > 0 {
            proposals.reverse();
        }
        proposals
    }

    fn way_in(&self, group: &[Node]) -> Vec<Proposal> {
        let (net, start) = (self.net, self.starts[0]);
        let Some(first) = group[0]
            .transition()
            .filter(|&one| net.inputs(one).is_empty())
        else {
            let entry = places_of(group).next();
            return Vec::from_iter(entry.map(|entry| self.step("enter", "a way in", start, entry)));
        };
        let outputs = net.outputs(first).iter();
        let siblings = outputs.flat_map(|arc| net.producers(arc.place));
        let beside = siblings.flat_map(|arc| net.inputs(arc.transition));
        let beside: Vec<PlaceId> = beside.map(|arc| arc.place).collect();
        let spare_ends = if self.ends.len() > 1 {
            &self.ends[..]
        } else {
            &[]
        };
        let mut places = [
            self.nearest(first, spare_ends),
            self.nearest(first, &beside),
        ]
        .concat();
        places.push(start);
        let is_new = |index: &usize| !places[..*index].contains(&places[*index]);
        let places = (0..places.len()).filter(is_new).map(|index| places[index]);
        places.map(|place| self.arc(place, first)).collect()
    }

    fn way_out(&self, group: &[Node]) -> Vec<Proposal> {
        let is_open = |&one: &TransitionId| self.net.outputs(one).is_empty();
        let Some(last) = group[0].transition().filter(is_open) else {
            let exits = places_of(group).last().into_iter().flat_map(|from| {
                let ends = self.nearest(from, &self.ends).into_iter();
                ends.map(move |end| self.step("leave", "a way out", from, end))
            });
            return exits.collect();
        };
        let spare_starts = self.starts.get(1..).unwrap_or_default();
        let places = [
            self.nearest(last, spare_starts),
            self.nearest(last, &self.ends),
        ]
        .concat();
        let mut proposals: Vec<Proposal> = places.iter().map(|&to| self.arc(last, to)).collect();
        let mut patch = Patch::default();
        let end = patch.place("end", last, 1);
        patch.arc(last, end);
        proposals.push((format!("Add an end place after {}", self.name(last)), patch));
        proposals
    }

    fn step(&self, id: &'static str, what: &str, from: PlaceId, to: PlaceId) -> Proposal {
        let mut patch = Patch::default();
        let step = patch.silent_step(id, from, 1);
        patch.arc(from, step);
        patch.arc(step, to);
        let (from, to) = (self.name(from), self.name(to));
        (format!("Give the loop {what}, from {from} to {to}"), patch)
    }

    fn loose(&self, node: Node) -> Vec<Proposal> {
        let mut proposals = match node {
            Node::Place(place) => self.loose_place(place),
            Node::Transition(transition) => self.loose_transition(transition),
        };
        let removal = Patch {
            removed: vec![node],
            ..Patch::default()
        };
        // A read, inhibitor or reset arc would go with it, and change what fires.
        let has_arcs = match node {
            Node::Place(place) => !self.net.observers(place).is_empty(),
            Node::Transition(transition) => !self.net.arcs_of(transition).is_empty(),
        };
        proposals.extend((!has_arcs).then(|| (format!("Remove {}", self.name(node)), removal)));
        proposals
    }

    fn between(&self, node: Node, from: impl Into<Node>, to: impl Into<Node>) -> Proposal {
        let (mut patch, ends) = (Patch::default(), [from.into(), to.into()]);
        patch.arc(ends[0], node);
        patch.arc(node, ends[1]);
        let (node, ends) = (self.name(node), self.list(&ends, "and"));
        (format!("Connect {node} between {ends}"), patch)
    }

    fn loose_place(&self, place: PlaceId) -> Vec<Proposal> {
        let before = self.nearest(place, &self.without_output);
        let after = self.nearest(place, &self.without_input);
        let pairs = before
            .iter()
            .flat_map(|&from| after.iter().map(move |&to| (from, to)));
        let mut proposals: Vec<Proposal> = pairs
            .map(|(from, to)| self.between(place.into(), from, to))
            .collect();
        proposals.extend(before.iter().map(|&from| self.arc(from, place)));
        proposals.extend(after.iter().map(|&to| self.arc(place, to)));
        proposals
    }

    fn loose_transition(&self, transition: TransitionId) -> Vec<Proposal> {
        let (net, name) = (self.net, self.name(transition));
        let ends = self.nearest(transition, &self.ends);
        let mut proposals = Vec::new();
        for to in self.nearest(transition, self.starts.get(1..).unwrap_or_default()) {
            proposals.extend(
                ends.iter()
                    .map(|&from| self.between(transition.into(), from, to)),
            );
        }
        let is_connected = |&one: &TransitionId| {
            !net.inputs(one).is_empty()
                && !net.outputs(one).is_empty()
                && net.arcs_of(one).iter().all(NetArc::is_plain)
        };
        let connected: Vec<TransitionId> = net.transitions().filter(is_connected).collect();
        if let Some(&other) = self.nearest(transition, &connected).first() {
            let mut patch = Patch::default();
            for arc in net.arcs_of(other) {
                let (from, to) = NetArc { transition, ..*arc }.ends();
                patch.arc(from, to);
            }
            let title = format!("Connect {name} as an alternative to {}", self.name(other));
            proposals.push((title, patch));
        }
        if self.starts.is_empty() && self.ends.is_empty() && connected.is_empty() {
            let mut patch = Patch::default();
            let (start, end) = (
                patch.start_place(transition, 1),
                patch.place("end", transition, 1),
            );
            patch.arc(start, transition);
            patch.arc(transition, end);
            proposals.push((
                format!("Add a start place and an end place around {name}"),
                patch,
            ));
        }
        if let Some(&last) = ends.first() {
            let mut patch = Patch::default();
            let end = patch.place("end", transition, 1);
            patch.arc(last, transition);
            patch.arc(transition, end);
            let title = format!("Connect {name} as the last step, after {}", self.name(last));
            proposals.push((title, patch));
        }
        proposals
    }
}

fn places_of(group: &[Node]) -> impl Iterator<Item = PlaceId> {
    group.iter().filter_map(|node| match node {
        Node::Place(place) => Some(*place),
        Node::Transition(_) => None,
    })
}
