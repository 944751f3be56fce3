//! Reduces the innermost loop at the cursor, with its exits, and leaves all other nodes alone.
//!
//! ```text
//! start: i -> p    work: p -> q    redo: q -> p    accept: q -> o
//! ```
//! becomes
//! ```text
//! start: i -> p    work_to_accept: p -> o    = (work ; redo)* ; work ; accept
//! ```

use rustc_hash::FxHashSet;

use super::Action;
use super::cursor::Cursor;
use crate::base::cancel::Cancellable;
use crate::diagnostics::Namer;
use crate::net::{Fragment, Node};

pub(super) fn offer<'s>(cursor: &Cursor<'s>) -> Cancellable<Option<Action<'s>>> {
    let net = cursor.view.net;
    let Some(fragment) = Fragment::around(net, &cursor.nodes()) else {
        return Ok(None);
    };
    let clusters: FxHashSet<_> = fragment
        .nodes
        .iter()
        .map(|&node| net.clusters().of(node))
        .collect();
    let ends: Vec<Node> = fragment
        .transitions()
        .take(1)
        .chain(fragment.transitions().last())
        .map(Node::from)
        .collect();
    let title = format!(
        "Reduce the loop through {}",
        Namer::new(cursor.view.names, ends.clone()).list(ends)
    );
    cursor.offer_many(
        |node| !clusters.contains(&net.clusters().of(node)),
        |_| title,
    )
}
