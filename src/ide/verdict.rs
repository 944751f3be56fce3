//! The verdict in words.

use crate::analysis::{ControlFlow, DecidedBy, Verdict};
use crate::base::message::counted;
use crate::diagnostics::markings::has_undeclared_ends;
use crate::net::Ends;
use crate::pnml::codes;
use crate::snapshot::NetView;

pub(crate) fn headline(verdict: Verdict) -> &'static str {
    match verdict {
        Verdict::NotWorkflow => "not a workflow net",
        other => other.name(),
    }
}

/// Such as "free choice, cyclic, 9 places, 10 transitions".
pub(crate) fn class(view: NetView<'_>) -> String {
    let net = view.net;
    format!(
        "{}, {}, {}, {}",
        if net.clusters().all_free_choice() {
            "free choice"
        } else {
            "not free choice"
        },
        if net.graph().is_cyclic() {
            "cyclic"
        } else {
            "acyclic"
        },
        counted(net.place_count(), "place"),
        counted(net.transition_count(), "transition"),
    )
}

/// How the verdict was reached, and what it means beyond itself. Each is a clause.
pub(crate) fn remarks(view: NetView<'_>, flow: &ControlFlow) -> Vec<String> {
    let Some(scope) = &flow.scope else {
        return Vec::new();
    };
    let count = flow.rules.merge + flow.rules.iteration + flow.rules.shortcut;
    let steps = counted(count, "reduction step");
    let mut remarks = vec![match (flow.decided_by, count) {
        (Some(DecidedBy::Search), 0) => "decided by a search, since no rule applies".to_owned(),
        (Some(DecidedBy::Search), _) => {
            format!("decided by {steps} and a search of the residual net")
        }
        (Some(_), 0) if flow.verdict == Verdict::Sound => "fully reduced as it is".to_owned(),
        (Some(_), 0) => "no rule applies".to_owned(),
        (Some(_), _) => format!("decided by {steps}"),
        (None, _) => format!("{steps} and a search of the residual net did not decide it"),
    }];
    let Some(workflow) = &scope.workflow else {
        if view.is_as_marked() {
            remarks.push("judged by its declared markings".to_owned());
        }
        return remarks;
    };
    match (workflow.end_places.len(), scope.ends()) {
        (1, _) if flow.verdict == Verdict::Sound && view.net.is_plain_free_choice() => {
            remarks.push("k-sound for every k, so generalized sound too".to_owned());
        }
        (1, _) => {}
        (ends, Ends::Any) => {
            remarks.push(format!("a case may end in any of its {ends} end places"))
        }
        (ends, Ends::All) => {
            remarks.push(format!("a case must end in all of its {ends} end places"))
        }
    }
    remarks
}

/// What the verdict assumes or leaves out, each in a few words.
pub(crate) fn caveats(view: NetView<'_>) -> Vec<String> {
    let mut caveats = Vec::new();
    if let Ok(workflow) = &*view.workflow()
        && view.is_read_whole()
        && has_undeclared_ends(view, workflow)
    {
        caveats.push(format!("{} undeclared ends", workflow.end_places.len()));
    }
    if view.model.has_unanalyzed_data() {
        caveats.push("data not analyzed".to_owned());
    }
    if view
        .model
        .problems
        .iter()
        .any(|problem| problem.code == codes::IGNORED_LABEL)
    {
        caveats.push("time or other labels ignored".to_owned());
    }
    caveats
}
