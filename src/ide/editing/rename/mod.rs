//! Gives a node, or anything that the notation declares, a new name everywhere.
//!
//! A rename that could miss a use, or change what the file means, is refused.

mod meaning;
mod new_id;
mod obstacles;

use super::notation::{self, Writer};
use super::subject::Subject;
use crate::base::message::quoted;
use crate::snapshot::{Snapshot, data};
use crate::xml::{Span, TextEdit, escape};

/// Why not, in the user's words.
pub(crate) type Refusal = String;

fn renamable(snapshot: &Snapshot, offset: usize) -> Result<Option<Subject<'_>>, Refusal> {
    Subject::at(snapshot, offset)
        .map(|subject| obstacles::check(snapshot, &subject).map(|()| subject))
        .transpose()
}

/// The name at the cursor: where it stands, and what it says. `None` if there is none.
pub(crate) fn prepare(
    snapshot: &Snapshot,
    offset: usize,
) -> Result<Option<(Span, String)>, Refusal> {
    Ok(renamable(snapshot, offset)?.map(|subject| (subject.span, subject.name)))
}

/// The edits are in the order of the file. `name` is plain text, without entities or backticks.
pub(crate) fn rename(
    snapshot: &Snapshot,
    offset: usize,
    name: &str,
) -> Result<Vec<TextEdit>, Refusal> {
    let subject =
        renamable(snapshot, offset)?.ok_or("there is no node, color or variable here to rename")?;
    if name == subject.name {
        return Ok(Vec::new());
    }
    if !subject.mentions.is_empty() {
        new_id::check(&subject, name)?;
    }
    new_id::check_characters(name)?;
    let in_notation = subject
        .symbol
        .as_ref()
        .map(|symbol| data::model(subject.view).renamed(symbol, name));
    let edits = edits(
        &subject,
        &escape(name, true),
        &in_notation.transpose()?.unwrap_or_default(),
    );
    if !meaning::is_kept(snapshot, subject.view.options, &edits) {
        let (old, new) = (quoted(&subject.name), quoted(name));
        return Err(format!(
            "with {new} in place of {old}, the file would be read differently"
        ));
    }
    Ok(edits)
}

fn edits(subject: &Subject<'_>, in_attribute: &str, in_notation: &str) -> Vec<TextEdit> {
    let mut edits = Vec::new();
    for neighbours in subject.occurrences().chunk_by(|a, b| a.origin == b.origin) {
        let holder = neighbours[0]
            .origin
            .and_then(|origin| notation::holder(subject.view, origin));
        let writer = holder.map(|holder| Writer::new(subject.view.tree, holder));
        edits.extend(neighbours.iter().map(|occurrence| TextEdit {
            span: occurrence.span,
            text: match &writer {
                Some(writer) => writer.replacement(occurrence.span, in_notation),
                None => in_attribute.to_owned(),
            },
        }));
    }
    edits
}
