//! The code actions that do away with one of the diagram's faults, each with its preview.

use super::faults::shown;
use super::preview::{Preview, Views, preview};
use crate::base::cancel::{Cancel, Cancellable};
use crate::diagnostics::Diagnostic;
use crate::ide::actions::{self, Action, Kind};
use crate::snapshot::Snapshot;
use crate::xml::{Span, TextEdit};

pub(crate) struct Fix {
    pub(crate) title: String,
    pub(crate) edits: Vec<TextEdit>,
    pub(crate) preview: Preview,
}

/// The actions at the diagnostic that resolve it. Where several faults share a spot and the repairs
/// there name another of them, those are taken.
fn actions_for<'s>(
    snapshot: &'s Snapshot,
    fault: &Diagnostic,
    cancel: &'s Cancel,
) -> Cancellable<Vec<Action<'s>>> {
    let spot = Span {
        end: fault.span.start,
        ..fault.span
    };
    let resolves_it = |action: &Action<'_>| {
        let resolved = action.resolves.as_ref();
        resolved.is_some_and(|other| (other.code, other.span) == (fault.code, fault.span))
    };
    let mut found = actions::at(snapshot, spot, &[Kind::Fix, Kind::Repair], cancel)?;
    match found.iter().any(resolves_it) {
        true => found.retain(resolves_it),
        false => found.retain(|action| action.kind == Kind::Repair),
    }
    Ok(found)
}

/// `None` if the net has no such fault. The previews are of this page.
pub(crate) fn fixes(
    snapshot: &Snapshot,
    (net, page): (usize, &str),
    fault: usize,
    cancel: &Cancel,
) -> Cancellable<Option<Vec<Fix>>> {
    let view = snapshot.nets().nth(net);
    let Some((view, fault)) = view.zip(view.and_then(|view| shown(view).nth(fault))) else {
        return Ok(None);
    };
    let (before, mut fixes) = (Views::new(view, page), Vec::new());
    for action in actions_for(snapshot, &fault, cancel)? {
        cancel.check()?;
        let Ok(mut edits) = action.edits.and_then(|edits| edits()) else {
            continue;
        };
        edits.sort_by_key(|edit| edit.span.start);
        let mut edited = snapshot.clone();
        edited.edit(
            edits
                .iter()
                .rev()
                .map(|edit| (edit.span, edit.text.as_str())),
        );
        let after = edited.nets().nth(net).map(|view| Views::new(view, page));
        fixes.extend(after.map(|after| Fix {
            title: action.title,
            edits,
            preview: preview(&before, &after),
        }));
    }
    Ok(Some(fixes))
}
