//! Offers the edits that do away with the soundness fault at the cursor.
//!
//! ```text
//! left: i -> p    right: i -> q    join: p q -> o
//! ```
//! becomes, for one
//! ```text
//! left: i -> p    right: i -> q    join: p -> o    join_2: q -> o
//! ```

mod change;
mod title;

use super::cursor::Cursor;
use super::{Action, Kind};
use crate::analysis::Watch;
use crate::analysis::repair::{self, Effort, Outcome, Repair, UnsoundNet};
use crate::base::cancel::Cancellable;
use crate::diagnostics;
use crate::pnml::edit::Editor;
use crate::snapshot::{NetView, Snapshot};
use crate::xml::Tree;
use change::Writer;

pub(super) fn offer<'s>(cursor: &Cursor<'s>, effort: Effort) -> Cancellable<Vec<Action<'s>>> {
    let (view, here) = (cursor.view, cursor.nodes());
    let Some(flow) = view.quick_flow(cursor.cancel)? else {
        return Ok(Vec::new());
    };
    let anchored = flow
        .faults
        .iter()
        .find(|fault| here.contains(&fault.cause.anchor()));
    let blamed = || {
        flow.faults
            .iter()
            .find(|fault| fault.cause.nodes().iter().any(|node| here.contains(node)))
    };
    let Some(fault) = anchored.or_else(blamed) else {
        return Ok(Vec::new());
    };
    let diagnostic = diagnostics::of_net(view).into_iter().find(|diagnostic| {
        diagnostic.code == crate::diagnostics::soundness::code_of(fault.witness.kind)
            && diagnostic.span == view.names.span(fault.cause.anchor())
    });
    let writer = Writer::new(view);
    let action = |repair: &Repair<'_>| {
        let mut editor = Editor::new(view.tree);
        editor
            .write(view.names, &writer.change(repair.variant)?)
            .ok()?;
        let edited = editor.finish().ok()?;
        (repair.outcome == Outcome::Sound || is_progress(view, &edited.tree)).then(|| Action {
            kind: Kind::Repair,
            title: title::of(view, repair),
            resolves: diagnostic.clone(),
            edits: Ok(Box::new(|| Ok(edited.edits))),
        })
    };
    let unsound = UnsoundNet {
        net: view.net,
        flow,
        criterion: &view.criterion(),
        allows: &|before, after| writer.allows(before, after),
    };
    unsound.repairs(fault, effort, action, &Watch::new(cursor.cancel.clone()))
}

/// Asks the edited text, since the next step will start from the net as that is read.
fn is_progress(view: NetView<'_>, edited: &Tree) -> bool {
    let spots = |view: NetView<'_>| Some(repair::spots(view.net, &view.boundary()?));
    let edited = Snapshot::new(edited.text().to_owned(), view.options);
    let after = edited.net_at(view.names.net_element().span().start as usize);
    (after.and_then(spots).zip(spots(view))).is_some_and(|(after, before)| after < before)
}
