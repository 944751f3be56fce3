//! Says what a repair does to the process, and what is known of the result.

use std::cell::RefCell;

use crate::analysis::repair::{MOST_EDITS_TOLD, NetEdit, Outcome, Repair, Variant};
use crate::base::message::{counted, listed};
use crate::diagnostics::Namer;
use crate::net::{ArcKind, NetArc, Node, PlaceId, TransitionId};
use crate::snapshot::{NetView, data};

pub(super) fn of(view: NetView<'_>, repair: &Repair<'_>) -> String {
    // The first wording only collects the nodes whose names must tell them apart.
    let mut teller = Teller {
        variant: repair.variant,
        namer: Namer::new(view.names, Vec::new()),
        named: RefCell::default(),
    };
    teller.repair(repair);
    teller.namer = Namer::new(view.names, teller.named.take());
    let what = teller.repair(repair);
    let effect = match repair.outcome {
        Outcome::Sound if view.model.has_foreign_data || data::has_data(view) => {
            "makes the control flow sound"
        }
        Outcome::Sound => "makes the net sound",
        Outcome::Step => "a step towards a sound net",
        Outcome::Better => "helps, but the net stays unsound",
    };
    format!("{}{} ({effect})", what[..1].to_uppercase(), &what[1..])
}

struct Teller<'a> {
    variant: &'a Variant,
    namer: Namer<'a>,
    named: RefCell<Vec<Node>>,
}

fn distinct<T: PartialEq>(items: impl Iterator<Item = T>) -> Vec<T> {
    let mut distinct = Vec::new();
    for item in items {
        if !distinct.contains(&item) {
            distinct.push(item);
        }
    }
    distinct
}

impl Teller<'_> {
    fn name(&self, node: impl Into<Node>) -> String {
        let node = node.into();
        let origin = self.variant.origin(node);
        self.named.borrow_mut().push(origin);
        let name = self.namer.name(origin);
        match node {
            Node::Transition(one) if self.variant.activity(one).is_none() => {
                format!("the new transition at {name}")
            }
            Node::Place(_) if node != origin => format!("the new place at {name}"),
            _ => name,
        }
    }

    fn list<N: Into<Node> + Copy>(&self, nodes: &[N], conjunction: &str) -> String {
        let names = distinct(nodes.iter().map(|&node| self.name(node)));
        listed(names, conjunction)
    }

    fn one_of(&self, groups: &[Vec<PlaceId>]) -> String {
        let group = |places: &Vec<PlaceId>| match places[..] {
            [only] => self.name(only),
            [first, second] => format!("{} with {}", self.name(first), self.name(second)),
            _ => format!("{} with {} others", self.name(places[0]), places.len() - 1),
        };
        listed(groups.iter().map(group), "or")
    }

    /// A clause that starts with a word in lower case.
    fn repair(&self, repair: &Repair<'_>) -> String {
        let edits = &self.variant.edits;
        let mut text = match edits.len() {
            ..=MOST_EDITS_TOLD => {
                let clauses: Vec<String> = edits.iter().map(|edit| self.edit(edit)).collect();
                clauses.join("; ")
            }
            count => format!(
                "repair the whole net: {}, and make {}",
                self.edit(&edits[0]),
                counted(count - 1, "more change")
            ),
        };
        let mut ends = repair.new_ends.clone();
        ends.retain(|&end| self.variant.addition(end).is_none());
        if !ends.is_empty() && edits.len() <= MOST_EDITS_TOLD {
            text += &format!(", so that a branch ends at {}", self.list(&ends, "and"));
        }
        if repair.sweeps {
            text += match edits.len() {
                1 => "; this only sweeps up leftover tokens",
                _ => "; part of this only sweeps up leftover tokens",
            };
        }
        if repair.loses_runs {
            text += "; this changes runs that ended properly";
        }
        text
    }

    /// The transitions of the arcs, and their places.
    fn ends(&self, arcs: &[NetArc]) -> (String, String) {
        let transitions: Vec<TransitionId> = distinct(arcs.iter().map(|arc| arc.transition));
        let places: Vec<PlaceId> = distinct(arcs.iter().map(|arc| arc.place));
        (self.list(&transitions, "and"), self.list(&places, "and"))
    }

    fn edit(&self, edit: &NetEdit) -> String {
        match edit {
            NetEdit::Add(arcs) => self.addition(arcs),
            NetEdit::Remove(arcs) => match (self.ends(arcs), arcs[0].kind) {
                ((who, what), ArcKind::Output) => format!("stop {who} from marking {what}"),
                ((who, what), ArcKind::Reset) => format!("stop {who} from emptying {what}"),
                ((who, what), ArcKind::Inhibitor) => format!("stop {what} from holding back {who}"),
                ((who, what), _) => format!("let {who} go ahead without {what}"),
            },
            NetEdit::Replace { old, new } if old.place != new.place => {
                let (who, was, is) = (
                    self.name(old.transition),
                    self.name(old.place),
                    self.name(new.place),
                );
                format!("let {who} {} {is} instead of {was}", verb(old))
            }
            NetEdit::Replace { old, new } if old.transition == new.transition => {
                let (who, what) = (self.name(old.transition), self.name(old.place));
                match old.kind {
                    ArcKind::Output => format!("let {who} put just one token on {what}"),
                    _ => format!("let {who} take just one token from {what}"),
                }
            }
            NetEdit::Replace { old, new } => self.shift(old, &[new.transition]),
            NetEdit::Shift { old, to } => format!("{}, once the loop is over", self.shift(old, to)),
            NetEdit::Alternatives {
                transition,
                side,
                groups,
            } => {
                let (who, groups) = (self.name(*transition), self.one_of(groups));
                match side {
                    ArcKind::Input => {
                        format!("turn the join {who} into alternatives, after {groups}")
                    }
                    _ => format!("turn the fork {who} into a choice of {groups}"),
                }
            }
            NetEdit::Either { join, groups } => format!(
                "merge the branches at {}, so that {} waits for just one of them",
                self.one_of(groups).replacen(" or ", " and ", 1),
                self.name(*join)
            ),
            NetEdit::Fork { place, transitions } => format!(
                "run {} in parallel, instead of choosing at {}",
                self.list(transitions, "and"),
                self.name(*place)
            ),
            NetEdit::Join { place, branches } => {
                let arrivals: Vec<TransitionId> =
                    branches.iter().map(|one| one.arrivals[0]).collect();
                let may_skip = branches.iter().any(|branch| !branch.skips.is_empty());
                format!(
                    "join the branches of {} before {}{}",
                    self.list(&arrivals, "and"),
                    self.name(*place),
                    if may_skip {
                        ", as far as they were taken"
                    } else {
                        ""
                    }
                )
            }
            NetEdit::Combine { place, choices } => {
                let arrivals: Vec<TransitionId> = choices.iter().map(|one| one.0[0]).collect();
                format!(
                    "handle the missing combinations: wait for each choice, and go to {} once after {}",
                    self.name(*place),
                    self.list(&arrivals, "or")
                )
            }
            NetEdit::Guard {
                place,
                rivals,
                after,
            } => format!(
                "let {} happen only after {}, when no token is coming to {}",
                self.list(rivals, "and"),
                self.list(after, "or"),
                self.name(*place)
            ),
            NetEdit::Drop(place @ Node::Place(_)) => {
                format!(
                    "drop the place {}, so that nothing waits for it",
                    self.name(*place)
                )
            }
            NetEdit::Drop(step) => format!("drop the silent step {}", self.name(*step)),
            NetEdit::Exit { from, to } => format!(
                "give the loop an exit from {} to {}",
                self.list(from, "and"),
                self.list(to, "and")
            ),
            NetEdit::Sweep { from, to } => format!(
                "add a silent step from {} to {}",
                self.list(from, "and"),
                self.list(to, "and")
            ),
            NetEdit::End(arc) => format!(
                "let the branch of {} end in a place of its own, instead of {}",
                self.name(arc.transition),
                self.name(arc.place)
            ),
        }
    }

    fn addition(&self, arcs: &[NetArc]) -> String {
        let (who, what) = self.ends(arcs);
        let transitions = distinct(arcs.iter().map(|arc| arc.transition)).len();
        let places = distinct(arcs.iter().map(|arc| arc.place)).len();
        match arcs[0].kind {
            _ if transitions * places == arcs.len() => {
                format!("let {who} {} {what} too", verb(&arcs[0]))
            }
            ArcKind::Output => format!("let the branches that bypass {what} mark them too"),
            _ => format!("let the branches that leave {what} behind wait for them too"),
        }
    }

    fn shift(&self, old: &NetArc, to: &[TransitionId]) -> String {
        format!(
            "let {} {} {} in place of {}",
            self.list(to, "and"),
            verb(old),
            self.name(old.place),
            self.name(old.transition)
        )
    }
}

fn verb(arc: &NetArc) -> &'static str {
    match arc.kind {
        ArcKind::Output => "mark",
        _ => "wait for",
    }
}
