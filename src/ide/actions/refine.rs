//! Offers the refinements of the node at the cursor.
//!
//! With a step after `p`,
//! ```text
//! p -> ship
//! ```
//! becomes
//! ```text
//! p -> t1 -> p1 -> ship
//! ```

use super::cursor::{Cursor, Target};
use super::{Action, Kind};
use crate::ide::edit::{Draft, Preconditions, Refinement, refine};
use crate::net::Node;
use crate::pnml::edit::Picture;
use crate::snapshot::Snapshot;

/// Some editors have each edit worked out at each move of the cursor, and an edit reads the file
/// several times. So a net of more nodes and arcs than this is offered none.
const LARGEST_NET: usize = 5_000;

fn title(kind: Refinement, node: Node, name: &str) -> String {
    match (kind, node) {
        (Refinement::Step, Node::Place(_)) => format!("Insert a step at {name}"),
        (Refinement::Step, Node::Transition(_)) => format!("Insert a step after {name}"),
        (Refinement::Alternative, _) => format!("Add an alternative to {name}"),
        (Refinement::Parallel, _) => format!("Add a branch parallel to {name}"),
        (Refinement::Repeat, Node::Place(_)) => format!("Add a step that may repeat at {name}"),
        (Refinement::Repeat, Node::Transition(_)) => format!("Allow repeating {name}"),
    }
}

pub(super) fn offer<'s>(snapshot: &'s Snapshot, cursor: &Cursor<'s>) -> Vec<Action<'s>> {
    let (view, cancel) = (cursor.view, cursor.cancel);
    let Target::Node(node) = cursor.target else {
        return Vec::new();
    };
    if view.net.size() > LARGEST_NET {
        return Vec::new();
    }
    let picture = Picture::new(view.names);
    let Ok(shape) = picture.shape(&view.names.id(node)) else {
        return Vec::new();
    };
    let action = |kind: Refinement| {
        let id = shape.id.clone();
        Action {
            kind: Kind::Refine,
            title: title(kind, node, &shape.quoted()),
            resolves: None,
            edits: Ok(Box::new(move || {
                let mut draft = Draft::of(snapshot, view);
                refine(&mut draft, &id, kind, None, false, cancel)?;
                Ok(draft.edits())
            })),
        }
    };
    Preconditions::new(view, &picture)
        .allowed(shape)
        .into_iter()
        .map(action)
        .collect()
}
