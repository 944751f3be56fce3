//! Offers changes of guards, cases and colors that do away with the data fault at the cursor.
//!
//! ```text
//! small: p(x) -> o(x) if x < 100     large: p(x) -> o(x) if x > 100
//! ```
//! becomes, for one
//! ```text
//! small: p(x) -> o(x) if x <= 100    large: p(x) -> o(x) if x > 100
//! ```

mod title;

use super::cursor::Cursor;
use super::{Action, Kind};
use crate::analysis::data::DataVerdict;
use crate::analysis::dpn as variables;
use crate::base::cancel::Cancellable;
use crate::data::proposal::{Effect, Gain, Proposal};
use crate::diagnostics::{self, Diagnostic};
use crate::ide::edit::Draft;
use crate::net::Node;
use crate::pnml::guard::Labels;
use crate::snapshot::{NetView, Snapshot, data, dpn};
use title::title;

/// Each proposal that is tried costs an analysis of the data.
const MOST_TRIED: usize = 12;
/// After so many analyses that used up their budget, the next ones most likely will too.
const MOST_UNKNOWN: usize = 2;
const MOST_OFFERED: usize = 5;

/// It waits for no analysis: an editor asks again when the fault appears.
pub(super) fn offer<'s>(
    snapshot: &'s Snapshot,
    cursor: &Cursor<'s>,
) -> Cancellable<Vec<Action<'s>>> {
    let (view, cancel) = (cursor.view, cursor.cancel);
    if cursor.is_large() {
        return Ok(Vec::new());
    }
    if let Some((report, boundary)) = dpn::report(view).zip(view.boundary())
        && let variables::Verdict::Unsound(faults) = &report.verdict
    {
        let labels = Labels::new(view.names);
        let describe = |fault| diagnostics::dpn::faults::describe(view, &labels, fault);
        let Some((fault, diagnostic)) = at_cursor(cursor, faults, describe) else {
            return Ok(Vec::new());
        };
        let subject = dpn::subject(view, &boundary);
        let judge = |_: &Effect, new: NetView<'_>| match dpn::applies(new) {
            true => variables::repair::gain(subject, (report, fault), dpn::model(new), cancel),
            false => Ok(Gain::Nothing),
        };
        let proposals = variables::repair::proposals(subject, fault, cancel)?;
        return verified(snapshot, view, proposals, &diagnostic, judge);
    }
    if let Some(report) = data::report(view)
        && let DataVerdict::Unsound(faults) = &report.verdict
        && let Some(net) = data::of(view)
        && let Some((fault, diagnostic)) = at_cursor(cursor, faults, |fault| {
            diagnostics::data::faults::describe(view, fault)
        })
    {
        let judge = |effect: &Effect, new: NetView<'_>| {
            net.gain((report, fault), (effect, data::solvers(new)), cancel)
        };
        return verified(
            snapshot,
            view,
            net.proposals(fault, cancel)?,
            &diagnostic,
            judge,
        );
    }
    Ok(Vec::new())
}

/// The fault that is shown on the node at the cursor, or else one that the node has a part in.
fn at_cursor<'f, F>(
    cursor: &Cursor<'_>,
    faults: &'f [F],
    describe: impl Fn(&'f F) -> Diagnostic,
) -> Option<(&'f F, Diagnostic)> {
    let here = Vec::from_iter(
        cursor
            .nodes()
            .into_iter()
            .map(|node| cursor.view.names.id(node)),
    );
    let near = faults.iter().filter_map(|fault| {
        let diagnostic = describe(fault);
        let rank = diagnostic
            .nodes
            .iter()
            .position(|id| here.iter().any(|own| own == id))?;
        Some((rank, fault, diagnostic))
    });
    let (_, fault, diagnostic) = near.min_by_key(|&(rank, ..)| rank)?;
    Some((fault, diagnostic))
}

/// Each proposal is written into a copy of the file, and `judge` gets the net that is read from it.
fn verified<'s>(
    snapshot: &'s Snapshot,
    view: NetView<'s>,
    proposals: Vec<Proposal>,
    diagnostic: &Diagnostic,
    judge: impl Fn(&Effect, NetView<'_>) -> Cancellable<Gain>,
) -> Cancellable<Vec<Action<'s>>> {
    let mut found: Vec<(Gain, Proposal, Action<'s>)> = Vec::new();
    let mut unknown = 0;
    for proposal in proposals.into_iter().take(MOST_TRIED) {
        // One that adds to a change which is enough by itself changes more than it must.
        let is_needless = found.iter().any(|(gain, other, _)| {
            let is_within = other.texts.iter().all(|text| proposal.texts.contains(text));
            other.texts == proposal.texts || is_within && *gain == Gain::Sound
        });
        let Some(draft) = (!is_needless)
            .then(|| written(snapshot, view, &proposal))
            .flatten()
        else {
            continue;
        };
        let gain = judge(&proposal.effect, draft.view())?;
        unknown += usize::from(gain == Gain::Unknown);
        if unknown == MOST_UNKNOWN {
            break;
        }
        if matches!(gain, Gain::Sound | Gain::FaultGone) {
            let (edits, title) = (draft.edits(), title(view, &proposal.effect, gain));
            let action = Action {
                kind: Kind::Repair,
                title,
                resolves: Some(diagnostic.clone()),
                edits: Ok(Box::new(|| Ok(edits))),
            };
            if found.iter().all(|(.., other)| other.title != action.title) {
                found.push((gain, proposal, action));
            }
        }
    }
    found.sort_by_key(|&(gain, ..)| gain);
    Ok(found
        .into_iter()
        .take(MOST_OFFERED)
        .map(|(.., action)| action)
        .collect())
}

/// `None` if the file cannot hold the new texts.
fn written<'s>(
    snapshot: &'s Snapshot,
    view: NetView<'s>,
    proposal: &Proposal,
) -> Option<Draft<'s>> {
    let mut draft = Draft::of(snapshot, view);
    let revised = draft.revise(|revision| {
        proposal.texts.iter().try_for_each(|(node, text)| {
            let id = view.names.id(*node);
            match node {
                Node::Place(_) => revision.set_color(&id, text),
                Node::Transition(_) if dpn::applies(view) => revision.set_guard(&id, text),
                Node::Transition(_) => revision.set_transformer(&id, text),
            }
        })
    });
    (revised.is_ok() && draft.view().is_read_whole()).then_some(draft)
}
