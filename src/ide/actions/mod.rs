//! Code actions: reductions, repairs of soundness faults, and fixes of plain mistakes.

mod cursor;
mod data_repair;
mod fixes;
mod fragment;
mod iteration;
mod merge;
mod reduction;
mod refine;
mod repair;
mod shortcut;
mod whole_net;

pub(crate) use crate::analysis::repair::Effort;
pub(crate) use reduction::{Reducer, change_of, step_titles};

use crate::base::cancel::{Cancel, Cancellable};
use crate::diagnostics::Diagnostic;
use crate::pnml::Names;
use crate::pnml::edit::{Change, Editor};
use crate::snapshot::Snapshot;
use crate::xml::{Span, TextEdit};
use cursor::Cursor;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    Fix,
    Repair,
    Merge,
    Iteration,
    Shortcut,
    /// Many steps: a loop fragment, or the whole net.
    Reduce,
    /// A rule run backwards.
    Refine,
}

impl Kind {
    pub(crate) const ALL: [Kind; 7] = [
        Kind::Fix,
        Kind::Repair,
        Kind::Merge,
        Kind::Iteration,
        Kind::Shortcut,
        Kind::Reduce,
        Kind::Refine,
    ];

    /// Stable: scripts and key bindings depend on it.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Kind::Fix => "quickfix",
            Kind::Repair => "quickfix.pnml.repair",
            Kind::Merge => "quickfix.pnml.merge",
            Kind::Iteration => "quickfix.pnml.iteration",
            Kind::Shortcut => "quickfix.pnml.shortcut",
            Kind::Reduce => "quickfix.pnml.reduce",
            Kind::Refine => "refactor.pnml.refine",
        }
    }
}

/// Works out the edits, or says why it cannot.
pub(crate) type Edits<'s> = Box<dyn FnOnce() -> Result<Vec<TextEdit>, String> + 's>;

pub(crate) struct Action<'s> {
    pub(crate) kind: Kind,
    pub(crate) title: String,
    /// The diagnostic that it does away with.
    pub(crate) resolves: Option<Diagnostic>,
    /// An error says why the action is refused, as a clause that starts in lower case.
    pub(crate) edits: Result<Edits<'s>, String>,
}

fn edits_of(names: Names<'_>, change: &Change) -> Result<Vec<TextEdit>, String> {
    let mut editor = Editor::new(names.tree);
    editor.write(names, change)?;
    Ok(editor.finish()?.edits)
}

/// The actions of these kinds at a selection.
pub(crate) fn at<'s>(
    snapshot: &'s Snapshot,
    selection: Span,
    kinds: &[Kind],
    cancel: &'s Cancel,
) -> Cancellable<Vec<Action<'s>>> {
    with_effort(snapshot, selection, kinds, Effort::Full, cancel)
}

/// Like [`at`], with a say in how long repairs are sought.
pub(crate) fn with_effort<'s>(
    snapshot: &'s Snapshot,
    selection: Span,
    kinds: &[Kind],
    effort: Effort,
    cancel: &'s Cancel,
) -> Cancellable<Vec<Action<'s>>> {
    let mut actions = if kinds.contains(&Kind::Fix) {
        fixes::offer(snapshot, selection)
    } else {
        Vec::new()
    };
    if kinds.contains(&Kind::Fix) {
        actions.extend(reduction::forms::offer(snapshot, selection));
    }
    let Some(cursor) = Cursor::at(snapshot, selection, cancel) else {
        return Ok(actions);
    };
    for kind in kinds {
        match kind {
            Kind::Fix => {}
            Kind::Refine => actions.extend(refine::offer(snapshot, &cursor)),
            Kind::Repair => {
                actions.extend(repair::offer(&cursor, effort)?);
                actions.extend(data_repair::offer(snapshot, &cursor)?);
            }
            Kind::Merge => actions.extend(merge::offer(&cursor)?),
            Kind::Iteration => actions.extend(iteration::offer(&cursor)?),
            Kind::Shortcut => actions.extend(shortcut::offer(&cursor)?),
            Kind::Reduce => actions.extend(
                fragment::offer(&cursor)?
                    .into_iter()
                    .chain(whole_net::offer(&cursor)?),
            ),
        }
    }
    Ok(actions)
}
