//! Points at the clusters that the rules cannot remove, and says so where they leave a net
//! undecided.

use super::{Diagnostic, Namer, Related, say_what_is_left_out};
use crate::analysis::{ControlFlow, Limit, Verdict};
use crate::base::code::codes;
use crate::base::message::{Severity, counted};
use crate::net::{NetArc, Node, UnevenChoice};
use crate::snapshot::NetView;

codes! {
    NOT_FREE_CHOICE {
        name: "not-free-choice",
        meaning: "Two transitions compete for a place, and one of them needs another place too.",
        advice: "This is no fault, but the net needs a search.",
    }
    UNDECIDED {
        name: "undecided",
        meaning: "The search used up its budget before it had an answer.",
        advice: "Raise the budget that the message names.",
    }
    IRREDUCIBLE {
        name: "irreducible",
        meaning: "The rules prove the net unsound, but no run that shows it was found within the \
            budget.",
        advice: "Look at the places where the rules get stuck, or raise the budget.",
    }
}

/// More hints than this only clutter the file.
const MOST_CLUSTERS: usize = 20;
/// How many of the places at which the rules get stuck are pointed at.
const MOST_BLOCKERS: usize = 8;

pub(super) fn describe(view: NetView<'_>, flow: &ControlFlow) -> Vec<Diagnostic> {
    let uneven = view
        .net
        .clusters()
        .ids()
        .filter_map(|cluster| view.net.uneven_choice(cluster));
    let mut uneven: Vec<UnevenChoice> = uneven.collect();
    uneven.sort_by_key(|choice| view.net.graph().rank(choice.shared));
    let left_out = uneven.len().saturating_sub(MOST_CLUSTERS);
    uneven.truncate(MOST_CLUSTERS);
    let severity = if flow.verdict == Verdict::Undecided {
        Severity::Information
    } else {
        Severity::Hint
    };
    let mut diagnostics: Vec<Diagnostic> = uneven
        .iter()
        .map(|&choice| not_free_choice(view, choice, severity))
        .collect();
    say_what_is_left_out(&mut diagnostics, left_out, "such choice");
    diagnostics.extend(
        flow.limit
            .map(|limit| out_of_budget(view, flow, limit, &uneven)),
    );
    diagnostics
}

fn not_free_choice(view: NetView<'_>, choice: UnevenChoice, severity: Severity) -> Diagnostic {
    let UnevenChoice {
        needy,
        rival,
        shared,
        extra,
    } = choice;
    let namer = Namer::new(
        view.names,
        vec![needy.into(), extra.into(), rival.into(), shared.into()],
    );
    let [needy_name, rival_name] = [needy, rival].map(|transition| namer.name(transition));
    let message = format!(
        "the choice at {} is not free: {needy_name} competes with {rival_name} there, but also \
         needs {}",
        namer.name(shared),
        namer.name(extra)
    );
    let help =
        "that need not be a fault; no rule removes such a cluster, so the net is decided by a \
         search"
            .to_owned();
    Diagnostic {
        span: namer.arc_span(NetArc::input(extra, needy)),
        label: "this arc makes it so".to_owned(),
        related: vec![
            namer.at(shared, "both take from here"),
            namer.at(needy, format!("{needy_name} has the further input")),
            namer.at(rival, format!("{rival_name} does without it")),
        ],
        ..namer.diagnostic(NOT_FREE_CHOICE, severity, message, help)
    }
}

/// One place of each cluster that is left, those that are not free choice first.
fn blockers(view: NetView<'_>, flow: &ControlFlow, uneven: &[UnevenChoice]) -> Vec<Node> {
    let mut places: Vec<Node> = uneven.iter().map(|choice| choice.shared.into()).collect();
    if let Some(residual) = flow
        .reduction
        .as_ref()
        .map(|reduction| &reduction.residual)
        .filter(|_| places.is_empty())
    {
        let clusters = residual.net.clusters();
        let inner = clusters
            .ids()
            .filter(|&cluster| !clusters.transitions(cluster).is_empty());
        let first_places = inner.filter_map(|cluster| clusters.places(cluster).first());
        let fed = first_places.filter(|&&place| !residual.net.producers(place).is_empty());
        places.extend(fed.map(|place| Node::from(residual.places[place.index()])));
        places.sort_by_key(|&place| view.net.graph().rank(place));
    }

    places
}

fn out_of_budget(
    view: NetView<'_>,
    flow: &ControlFlow,
    limit: Limit,
    uneven: &[UnevenChoice],
) -> Diagnostic {
    let blockers = blockers(view, flow, uneven);
    let namer = Namer::new(
        view.names,
        blockers.iter().copied().take(MOST_BLOCKERS).collect(),
    );
    let budget = view.options.search;
    let more_states =
        "raise the budget with `--max-states`, or the setting `pnml.search.maxStates`";
    let (stop, help) = match limit {
        Limit::States => (
            format!("used up its budget of {}", counted(budget.states, "state")),
            more_states,
        ),
        Limit::Memory => (
            format!("used up its budget of {} MB", budget.megabytes),
            "raise the budget with `--max-memory`, or the setting `pnml.search.maxMemory`",
        ),
        Limit::Tokens(place) => (
            format!(
                "cannot follow the tokens that pile up on {}, in a net with inhibitor, reset or \
                 read arcs",
                namer.name(place)
            ),
            "if their number is bounded, raise the budget with `--max-states`, or the setting \
             `pnml.search.maxStates`",
        ),
    };
    let place = if blockers.is_empty() {
        String::new()
    } else {
        format!(" at {}", namer.list(blockers.iter().copied()))
    };
    let (code, severity, message) = if flow.verdict == Verdict::Unsound {
        (
            IRREDUCIBLE,
            Severity::Error,
            format!(
                "the net is unsound, since the rules get stuck{place}; the search for a run \
                 that shows it {stop}"
            ),
        )
    } else {
        (
            UNDECIDED,
            Severity::Warning,
            format!(
                "soundness is undecided: the rules get stuck{place}, and the search of the \
                 residual net {stop}"
            ),
        )
    };
    let related: Vec<Related> = namer.at_others("the rules get stuck here too");
    Diagnostic {
        related,
        ..namer.diagnostic(code, severity, message, help.to_owned())
    }
}
