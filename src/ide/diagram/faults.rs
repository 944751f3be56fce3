//! The diagnostics that a picture can point at.

use schemars::JsonSchema;
use serde::Serialize;

use super::{cluster_of, ids, nodes_called};
use crate::analysis;
use crate::analysis::data::{DataVerdict, FaultKind};
use crate::base::message::Severity;
use crate::data::{Counterexample, Outcome};
use crate::diagnostics::{self, Diagnostic};
use crate::net::{Direction, Fragment, Net, Node};
use crate::snapshot::{NetView, data};

/// More would not be paged through, and each costs a few walks of the net.
const MOST_FAULTS: usize = 50;
/// Each path costs a walk of the net, and more of them would mark most of the picture.
const MOST_PATHS: usize = 8;

#[derive(Debug, Serialize, JsonSchema)]
#[serde(rename_all = "camelCase")]
#[schemars(rename = "Fault")]
pub(crate) struct DrawnFault {
    /// That of the diagnostic.
    code: &'static str,
    /// Plain text, with names in backticks.
    message: String,
    /// What to try. May be empty.
    help: String,
    /// The nodes that the diagnostic names, the one most to blame first. None for a property.
    pub(super) nodes: Vec<String>,
    /// The loop fragment, or else the cluster, that blocks the reduction.
    blocking: Vec<String>,
    /// The nodes on the shortest paths that link `nodes`, such as those from a split to its join.
    between: Vec<String>,
    /// Whether `pnml/witness` has a run for it.
    has_witness: bool,
    /// How many runs it has. A property can compare two.
    runs: usize,
    /// Whether it only says that the net is not connected yet.
    unfinished: bool,
}

/// What the analysis has behind a diagnostic.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Evidence<'s> {
    ControlFlow(&'s analysis::Fault),
    Data(&'s analysis::data::DataFault),
    /// A run of a Data Petri net.
    Variables(&'s analysis::dpn::Run),
    /// The two ends of each run that breaks a property of a colored net.
    Property(&'s Counterexample),
}

fn property_evidence<'s>(view: NetView<'s>, diagnostic: &Diagnostic) -> Option<Evidence<'s>> {
    let report = data::report(view).filter(|_| diagnostic.code.name() == "property-fails")?;
    let mut locate = view.model.notation.locator(view.tree);
    let mut outcomes = data::model(view)
        .properties()
        .iter()
        .zip(&report.properties);
    match outcomes.find(|(property, _)| locate(&property.site) == diagnostic.span)? {
        (_, Some(Ok(Outcome::Fails(runs)))) => Some(Evidence::Property(runs)),
        _ => None,
    }
}

fn data_evidence<'s>(view: NetView<'s>, diagnostic: &Diagnostic) -> Option<Evidence<'s>> {
    let DataVerdict::Unsound(faults) = &data::report(view)?.verdict else {
        return None;
    };
    let kind = match diagnostic.code.name() {
        "data-stuck" => FaultKind::Stuck,
        "data-endless-loop" => FaultKind::Endless,
        "data-dead-transition" => FaultKind::Dead,
        _ => return None,
    };
    let named = nodes_called(view, &diagnostic.nodes);
    let is_behind = |fault: &&analysis::data::DataFault| {
        let plays_a_part = |node: &Node| match *node {
            Node::Place(place) => fault.tokens.iter().any(|token| token.place == place),
            Node::Transition(transition) => fault.transitions.contains(&transition),
        };
        let names_first = fault
            .transitions
            .first()
            .is_none_or(|&first| named.contains(&first.into()));
        fault.kind == kind && names_first && named.iter().all(plays_a_part)
    };
    faults.iter().find(is_behind).map(Evidence::Data)
}

fn evidence<'s>(view: NetView<'s>, diagnostic: &Diagnostic) -> Option<Evidence<'s>> {
    let is_behind = |fault: &&analysis::Fault| {
        crate::diagnostics::soundness::code_of(fault.witness.kind) == diagnostic.code
            && ids(view, fault.cause.nodes()) == diagnostic.nodes
    };
    view.known_flow()?
        .faults
        .iter()
        .find(is_behind)
        .map(Evidence::ControlFlow)
        .or_else(|| data_evidence(view, diagnostic))
        .or_else(|| property_evidence(view, diagnostic))
        .or_else(|| diagnostics::dpn::run_behind(view, diagnostic).map(Evidence::Variables))
}

fn blocking(net: &Net, fault: &analysis::Fault) -> Vec<Node> {
    let fragment = fault.cause.around().and_then(|around| {
        Fragment::around(
            net,
            &around
                .transitions
                .iter()
                .map(|&member| member.into())
                .collect::<Vec<Node>>(),
        )
    });
    fragment.map_or_else(
        || cluster_of(net, fault.cause.nodes()[0]).collect(),
        |fragment| fragment.nodes,
    )
}

/// For each node, the way to it from the nearest of the others that come before it.
fn between(net: &Net, nodes: &[Node]) -> Vec<Node> {
    let graph = net.graph();
    let mut found = Vec::new();
    for &last in nodes.iter().take(MOST_PATHS) {
        let distances = graph.distances([graph.vertex(last)], Direction::Backward, |_| true);
        let earlier = nodes
            .iter()
            .filter(|&&node| graph.rank(node) < graph.rank(last))
            .map(|&node| graph.vertex(node));
        let first = earlier
            .filter(|&vertex| distances[vertex] != u32::MAX)
            .min_by_key(|&vertex| distances[vertex]);
        let onward = |&at: &usize| {
            graph
                .neighbours(at, Direction::Forward)
                .find(|&next| distances[next] < distances[at])
        };
        found.extend(std::iter::successors(first, onward).map(|vertex| graph.node(vertex)));
    }
    found.sort_unstable();
    found.dedup();
    found.retain(|node| !nodes.contains(node));
    found
}

/// The errors, and the warning of an undecided net, which names those that block the rules.
pub(super) fn shown(view: NetView<'_>) -> impl Iterator<Item = Diagnostic> {
    let is_fault =
        |found: &Diagnostic| found.severity == Severity::Error || found.code.name() == "undecided";
    let all = if view.is_read_whole() {
        diagnostics::of_net(view)
    } else {
        Vec::new()
    };
    all.into_iter().filter(is_fault).take(MOST_FAULTS)
}

/// The fault with this index among [`faults`], and what is behind it.
pub(crate) fn evidence_of(view: NetView<'_>, fault: usize) -> Option<(Diagnostic, Evidence<'_>)> {
    let diagnostic = shown(view).nth(fault)?;
    evidence(view, &diagnostic).map(|evidence| (diagnostic, evidence))
}

fn is_unfinished(view: NetView<'_>, diagnostic: &Diagnostic) -> bool {
    match diagnostic.code.name() {
        "unconnected-node" | "unreachable-node" | "dead-end" | "several-sources" => true,
        // Otherwise an arc leads back into the start, or out of the end.
        "no-source" | "no-sink" => !view.net.graph().is_cyclic(),
        _ => false,
    }
}

pub(crate) fn faults(view: NetView<'_>) -> Vec<DrawnFault> {
    let faults = shown(view).map(|diagnostic| {
        let evidence = evidence(view, &diagnostic);
        let (blocking, between) = match evidence {
            Some(Evidence::ControlFlow(fault)) => (
                blocking(view.net, fault),
                between(view.net, &fault.cause.nodes()),
            ),
            Some(Evidence::Data(_) | Evidence::Variables(_)) => (
                Vec::new(),
                between(view.net, &nodes_called(view, &diagnostic.nodes)),
            ),
            None if matches!(diagnostic.code.name(), "undecided" | "irreducible") => {
                let blockers = nodes_called(view, &diagnostic.nodes).into_iter();
                (
                    blockers
                        .flat_map(|node| cluster_of(view.net, node))
                        .collect(),
                    Vec::new(),
                )
            }
            Some(Evidence::Property(_)) | None => Default::default(),
        };
        let runs = evidence.map_or(0, Evidence::runs);
        DrawnFault {
            unfinished: is_unfinished(view, &diagnostic),
            code: diagnostic.code.name(),
            message: diagnostic.message,
            help: diagnostic.help,
            nodes: diagnostic.nodes,
            blocking: ids(view, blocking),
            between: ids(view, between),
            has_witness: runs > 0,
            runs,
        }
    });
    faults.collect()
}

impl Evidence<'_> {
    pub(crate) fn runs(self) -> usize {
        match self {
            Evidence::ControlFlow(fault) => fault.witness.dead.is_empty().into(),
            Evidence::Variables(_) => 1,
            Evidence::Data(fault) => fault.run.as_ref().is_some_and(|run| run.is_whole).into(),
            Evidence::Property(runs) => runs.0.len(),
        }
    }
}
