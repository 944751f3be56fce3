//! Names nodes within one diagnostic.

use super::{Diagnostic, Related, Step};
use crate::base::code::Code;
use crate::base::message::{Severity, listed, quoted};
use crate::net::{NetArc, Node, TransitionId};
use crate::pnml::{Anchor, Names};
use crate::xml::Span;

/// A longer run keeps this many steps at its start, and this many at its end.
const RUN_HEAD: usize = 4;
const RUN_TAIL: usize = 8;

/// Of a larger group of nodes, only so many are pointed at.
const MOST_POINTED_AT: usize = 12;

/// Gives the nodes of one diagnostic names that tell them apart.
pub(crate) struct Namer<'a> {
    pub(crate) names: Names<'a>,
    /// The few nodes that the diagnostic is about, the one most to blame first.
    named: Vec<Node>,
}

impl<'a> Namer<'a> {
    pub(crate) fn new(names: Names<'a>, named: Vec<Node>) -> Self {
        Self { names, named }
    }

    /// For a diagnostic about a group of any size.
    pub(crate) fn of_some<N: Into<Node> + Copy>(names: Names<'a>, group: &[N]) -> Self {
        Self::new(
            names,
            group
                .iter()
                .take(MOST_POINTED_AT)
                .map(|&node| node.into())
                .collect(),
        )
    }

    /// Points at each node but the first, which the diagnostic itself stands on.
    pub(crate) fn at_others(&self, message: &str) -> Vec<Related> {
        self.named
            .iter()
            .skip(1)
            .map(|&node| self.at(node, message))
            .collect()
    }

    /// The node's name, quoted, with its id if another of the named nodes has the same name.
    pub(crate) fn name(&self, node: impl Into<Node>) -> String {
        let (node, names) = (node.into(), self.names);
        let (label, id) = (names.label(node), names.id(node));
        let is_namesake = |&other: &Node| {
            other != node && names.label(other) == label && !self.are_one_operator(node, other)
        };
        let name = quoted(&names.short_label(node));
        if label != id && self.named.iter().any(is_namesake) {
            format!("{name} ({})", quoted(&names.short_id(node)))
        } else {
            name
        }
    }

    /// Whether the user drew the two as a single WoPeD operator.
    pub(crate) fn are_one_operator(&self, a: impl Into<Node>, b: impl Into<Node>) -> bool {
        self.names
            .operator(a)
            .is_some_and(|operator| Some(operator) == self.names.operator(b))
    }

    pub(crate) fn list<N: Into<Node>>(&self, nodes: impl IntoIterator<Item = N>) -> String {
        let mut nodes = nodes.into_iter();
        let mut said: Vec<String> = nodes
            .by_ref()
            .take(MOST_POINTED_AT)
            .map(|node| self.name(node))
            .collect();
        said.dedup();
        // The others only count, so their names are not looked up.
        said.extend(nodes.map(|_| String::new()));
        listed(said, "and")
    }

    pub(crate) fn at(&self, node: impl Into<Node>, message: impl Into<String>) -> Related {
        Related {
            span: self.names.span(node),
            message: message.into(),
        }
    }

    pub(crate) fn arc_span(&self, arc: NetArc) -> Span {
        let element = self.names.model.elements_of_arc(arc).next();
        element.map_or_else(
            || self.names.span(arc.transition),
            |element| Anchor::Element(element).span(self.names.tree),
        )
    }

    pub(crate) fn run(&self, trace: &[TransitionId]) -> Vec<Step> {
        let is_shown = |index: usize| {
            index < RUN_HEAD
                || index + RUN_TAIL >= trace.len()
                || trace.len() == RUN_HEAD + RUN_TAIL + 1
        };
        let shown = trace
            .iter()
            .enumerate()
            .filter(|&(index, _)| is_shown(index));
        shown
            .map(|(index, &step)| Step {
                number: index + 1,
                span: self.names.span(step),
                name: self.name(step),
            })
            .collect()
    }

    /// A diagnostic on the first of the named nodes, or on the net if there is none.
    pub(crate) fn diagnostic(
        &self,
        code: Code,
        severity: Severity,
        message: String,
        help: String,
    ) -> Diagnostic {
        let span = self
            .named
            .first()
            .map_or_else(|| self.names.net_span(), |&node| self.names.span(node));
        let nodes = self
            .named
            .iter()
            .map(|&node| self.names.id(node).into_owned())
            .collect();
        Diagnostic {
            nodes,
            ..Diagnostic::new(code, severity, span, message, help)
        }
    }
}
