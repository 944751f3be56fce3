//! What the cursor is on, and what the reductions that are offered there share.

use std::cell::OnceCell;

use super::reduction::{self, Reducer};
use super::{Action, Edits, Kind, edits_of};
use crate::analysis::Budget;
use crate::base::cancel::{Cancel, Cancellable};
use crate::base::message::quoted;
use crate::net::{NetArc, Node, TransitionId};
use crate::reduce::{Reduction, Refusal, Rule, WorkingNet};
use crate::snapshot::{NetView, Snapshot};
use crate::xml::Span;

/// Editors ask at each move of the cursor, and each action takes a pass over the net. So a net of
/// more nodes and arcs than this is offered fewer.
const LARGE_NET: usize = 20_000;
const MOST_OF_A_RULE: usize = 24;
const MOST_OF_A_RULE_IF_LARGE: usize = 3;
/// The markings that a search may visit to show that a reduction keeps the verdict.
const MOST_STATES: usize = 20_000;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Target {
    /// Its start tag.
    Net,
    Node(Node),
    Arc(NetArc),
}

pub(super) struct Cursor<'s> {
    pub(super) view: NetView<'s>,
    pub(super) target: Target,
    pub(super) cancel: &'s Cancel,
    unchanged: OnceCell<WorkingNet<'s>>,
    reducer: OnceCell<Cancellable<Result<Reducer<'s>, String>>>,
}

impl<'s> Cursor<'s> {
    pub(super) fn at(snapshot: &'s Snapshot, selection: Span, cancel: &'s Cancel) -> Option<Self> {
        // A cursor in the indentation means the element of its line.
        let (text, start) = (snapshot.tree().text(), selection.start as usize);
        let ahead = text.get(start..)?.trim_start_matches([' ', '\t']);
        let offset = if ahead.starts_with('<') {
            text.len() - ahead.len()
        } else {
            start
        };
        let (view, element) = (
            snapshot.net_at(offset)?,
            snapshot.tree().element_at(offset)?,
        );
        let on_part = element.ancestors().find_map(|element| {
            view.model
                .node_of(element.id())
                .map(Target::Node)
                .or(view.model.arc_of(element.id()).map(Target::Arc))
        });
        let target = on_part.or(view
            .names
            .net_element()
            .start_tag()
            .touches(offset)
            .then_some(Target::Net))?;
        Some(Self {
            view,
            target,
            cancel,
            unchanged: OnceCell::new(),
            reducer: OnceCell::new(),
        })
    }

    /// The node at the cursor, or both ends of the arc.
    pub(super) fn nodes(&self) -> Vec<Node> {
        match self.target {
            Target::Net => Vec::new(),
            Target::Node(node) => vec![node],
            Target::Arc(arc) => vec![arc.transition.into(), arc.place.into()],
        }
    }

    /// The arc at the cursor, or those that move tokens to and from the node.
    pub(super) fn arcs(&self) -> Vec<NetArc> {
        let net = self.view.net;
        match self.target {
            Target::Net => Vec::new(),
            Target::Node(Node::Place(place)) => {
                [net.consumers(place), net.producers(place)].concat()
            }
            Target::Node(Node::Transition(transition)) => {
                [net.inputs(transition), net.outputs(transition)].concat()
            }
            Target::Arc(arc) => vec![arc],
        }
    }

    /// The transitions of those arcs, each once and in order.
    pub(super) fn transitions(&self) -> Vec<TransitionId> {
        let mut transitions: Vec<TransitionId> =
            self.arcs().iter().map(|arc| arc.transition).collect();
        transitions.sort_unstable();
        transitions.dedup();
        transitions
    }

    pub(super) fn is_large(&self) -> bool {
        self.view.net.size() > LARGE_NET
    }

    fn reducer(&self) -> Cancellable<Result<&Reducer<'s>, String>> {
        let search = Budget {
            states: self.view.options.search.states.min(MOST_STATES),
            ..self.view.options.search
        };
        let reducer = self
            .reducer
            .get_or_init(|| Reducer::new(self.view, search, self.cancel));
        Ok(reducer
            .as_ref()
            .map_err(|&cancelled| cancelled)?
            .as_ref()
            .map_err(String::clone))
    }

    fn edits(&self, reduction: Reduction) -> Edits<'s> {
        let view = self.view;
        Box::new(move || edits_of(view.names, &reduction::change_of(view, &reduction)?))
    }

    /// An action for each of these rules whose shape the net has.
    pub(super) fn offer_rules(
        &self,
        kind: Kind,
        rules: impl Iterator<Item = Rule>,
    ) -> Cancellable<Vec<Action<'s>>> {
        let unchanged = || {
            self.unchanged
                .get_or_init(|| WorkingNet::new(self.view.net, |_| false))
        };
        let most = if self.is_large() {
            MOST_OF_A_RULE_IF_LARGE
        } else {
            MOST_OF_A_RULE
        };
        let rules = rules
            .filter(|&rule| unchanged().check(rule) != Err(Refusal::NoMatch))
            .take(most);
        let action = |rule| {
            let edits = self.apply(rule)?.map(|reduction| self.edits(reduction));
            Ok(Action {
                kind,
                title: reduction::rule_title(self.view, rule),
                resolves: None,
                edits,
            })
        };
        rules.map(action).collect()
    }

    /// An action that applies the rules wherever `is_outside` does not hold, if one applies.
    pub(super) fn offer_many(
        &self,
        is_outside: impl Fn(Node) -> bool,
        title: impl FnOnce(Option<&Reduction>) -> String,
    ) -> Cancellable<Option<Action<'s>>> {
        let reduction = match self.reducer()? {
            Ok(reducer) => match reducer.reduce(is_outside)? {
                (reduction, _) if !reduction.steps.is_empty() => Ok(reduction),
                (_, reasons) => match reasons.into_iter().next() {
                    Some(reason) => Err(reason),
                    None => return Ok(None),
                },
            },
            Err(reason) => Err(reason),
        };
        let title = title(reduction.as_ref().ok());
        let edits = reduction.map(|reduction| self.edits(reduction));
        Ok(Some(Action {
            kind: Kind::Reduce,
            title,
            resolves: None,
            edits,
        }))
    }

    fn apply(&self, rule: Rule) -> Cancellable<Result<Reduction, String>> {
        self.cancel.check()?;
        let mut working = WorkingNet::new(self.view.net, |_| false);
        if let Err(refusal) = working.apply(rule) {
            return Ok(Err(match refusal {
                Refusal::NoMatch => "the rule does not apply here".to_owned(),
                Refusal::NotFreeChoice => {
                    "the choice is not free: its transitions do not all take from the same \
                     places"
                        .to_owned()
                }
                Refusal::Pinned => {
                    "the rules assume plain arcs, but a weighted, inhibitor, reset or read arc \
                     plays a part"
                        .to_owned()
                }
                Refusal::Overlap(place) => format!(
                    "the two would put two tokens on {}, and the fused transition only one",
                    quoted(&self.view.names.short_label(place))
                ),
            }));
        }
        match self.reducer()? {
            Ok(reducer) => reducer.approve(working.finish()),
            Err(reason) => Ok(Err(reason)),
        }
    }
}
